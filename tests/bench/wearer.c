/* How often the simulated wearer calibrates and then types two words, in each mode. */
#include <glib/gstdio.h>
#include <stdio.h>

#include "base/number.h"
#include "wearer_run.h"

#define SEEDS  20
#define WORDS  "HELLO WORLD"
#define MOST_S 300

static void run_mode(const char *selection, bool calibrates)
{
    int calibrated = 0, finished = 0;
    double seconds = 0;
    for (uint32_t seed = 1; seed <= SEEDS; seed++) {
        struct wearer_run run;
        wearer_run_begin(&run, seed, NULL, selection);
        if (calibrates) {
            speller_session_calibrate(&run.session);
            run_until(&run, MOST_S, !run.session.guide);
            calibrated += run.session.result->tone == RESULT_GOOD;
            speller_session_press(&run.session);
        }
        double start_s = run.now_s;
        run_until(&run, MOST_S, g_str_equal(wearer_run_text(&run), WORDS));
        if (g_str_equal(wearer_run_text(&run), WORDS)) {
            finished++;
            seconds += run.now_s - start_s;
        }
        wearer_run_end(&run);
        g_autofree char *profile = default_profile_path(true);
        g_unlink(profile);
    }
    printf("%-9s %10s %8d %7.0f\n", selection,
           calibrates ? number_short(calibrated, 0).text : "not tried", finished,
           seconds / finished);
}

int main(void)
{
    g_autofree char *folder = g_dir_make_tmp("radioeeg-XXXXXX", NULL);
    if (!folder || g_chdir(folder) != 0)
        return 1;
    printf("Of %d simulated wearers who type \"" WORDS "\":\n"
           "selection calibrated finished seconds\n",
           SEEDS);
    run_mode("blink", false);
    run_mode("double", false);
    run_mode("blink", true);
    run_mode("double", true);
    run_mode("strong", true);
    g_rmdir("radioeeg");
    return g_rmdir(folder) != 0;
}
