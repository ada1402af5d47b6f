/* radioeeg calibrate PORT */
#include "cli/calibrate.h"
#include "cli/calibration_screen.h"
#include "cli/command.h"
#include "cli/input.h"
#include "speller/showing.h"

struct sitting {
    struct source *source;
    struct calibration_guide *guide;
    struct calibration_screen screen;
    int64_t started_us;
    bool is_cut_off;
};

/* A stream has no time until its first sample has come. */
static double now_s(const struct sitting *sitting)
{
    double stream_s = source_progress(sitting->source).now_s;
    return stream_s > 0 ? stream_s : (double)(g_get_monotonic_time() - sitting->started_us) * 1e-6;
}

static bool take(void *data, const struct block *block, G_GNUC_UNUSED GError **error)
{
    struct sitting *sitting = data;
    struct calibration_guide *guide = sitting->guide;
    struct wearer *wearer = source_wearer(sitting->source);
    if (sitting->is_cut_off || calibration_guide_is_over(guide))
        return true;
    calibration_guide_add(guide, block);
    sitting->is_cut_off = calibration_guide_is_cut_off(guide, now_s(sitting));
    if (sitting->is_cut_off || calibration_guide_take_bell(guide))
        ring_bell(wearer);

    bool ends = sitting->is_cut_off || calibration_guide_is_over(guide);
    if (ends)
        source_stop(sitting->source);
    if (ends || block->event_count > 0)
        calibration_screen_erase(&sitting->screen);
    else
        calibration_screen_draw(&sitting->screen, calibration_guide_prompt(guide), wearer);
    show_wearer_prompt(wearer, calibration_guide_prompt(guide));
    return true;
}

static bool sit(struct sitting *sitting, const char *port, GError **error)
{
    sitting->started_us = g_get_monotonic_time();
    bool ok = input_read_all(sitting->source, port, take, sitting, error);
    calibration_screen_erase(&sitting->screen);
    if (sitting->is_cut_off) {
        struct bulletin *bulletin = bulletin_of_lost_signal();
        print_bulletin(bulletin);
        bulletin_free(bulletin);
    }
    return ok && (calibration_guide_is_over(sitting->guide) ||
                  fail(error, "%s: stopped before the end, so no profile was made", port));
}

bool calibrate_guided(const char *port, struct profile *profile, struct guide_outcome *outcome,
                      GError **error)
{
    struct source_options options = common.source;
    say_if_unused(options.duration_s > 0, "--duration", "on the guided steps, which are timed");
    options.duration_s = 0;
    struct sitting sitting = {.source = input_open_port(port, &options, error)};
    bool ok = sitting.source &&
              (sitting.guide = calibration_guide_new(source_info(sitting.source), port, error)) &&
              sit(&sitting, port, error);
    if (ok)
        *outcome = calibration_guide_finish(sitting.guide, profile);
    g_clear_pointer(&sitting.guide, calibration_guide_free);
    source_close(sitting.source);
    return ok;
}
