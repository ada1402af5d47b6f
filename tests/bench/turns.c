/* Timing on links that deliver in turns, as a table for link.py. Takes SECONDS RUNS [FIRST_SEED].
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "turn_link.h"

static void keep_worst(double *worst, double value)
{
    *worst = fabs(value) > fabs(*worst) ? value : *worst;
}

/* The runs take the plain and the protected link by turns, and none, some or much loss. */
static struct turn_result run_all(struct turn_trial trial, int runs)
{
    static const double block_losses[] = {0.01, 0.01, 0, 0, 0.2, 0.2};
    struct turn_result all = {0};
    for (int i = 0; i < runs; i++, trial.seed++) {
        trial.is_protected = i % 2;
        trial.block_loss = block_losses[i % G_N_ELEMENTS(block_losses)];
        struct turn_result one = turn_trial_run(&trial);
        all.outages += one.outages;
        all.slips += one.slips;
        all.worst_slip = MAX(all.worst_slip, one.worst_slip);
        all.restarts += one.restarts;
        all.rate_alarms += one.rate_alarms;
        all.false_alarms += one.false_alarms + one.missed_alarms;
        keep_worst(&all.worst_marker_s, one.worst_marker_s);
        keep_worst(&all.rate_error_ppm, one.rate_error_ppm);
        keep_worst(&all.start_error_s, one.start_error_s);
    }
    return all;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    struct turn_trial trial = {.seconds = strtod(argv[1], NULL),
                               .seed = argc > 3 ? strtoul(argv[3], NULL, 10) : 1,
                               .outage_interval_s = 15};
    int runs = (int)strtol(argv[2], NULL, 10);
    printf("%44s %7s %5s %5s %8s %6s %6s %6s %6s %8s %12s\n", "", "outages", "slips", "worst",
           "restarts", "rate", "other", "marker", "start", "rate", "a true");
    printf("%44s %7s %5s %5s %8s %6s %6s %6s %6s %8s %12s\n", "", "", "", "ms", "told", "alarms",
           "alarms", "ms", "ms", "ppm", "restart, ms");
    for (trial.habit = turn_habits; trial.habit < turn_habits + TURN_HABITS; trial.habit++) {
        struct turn_result all = run_all(trial, runs);
        struct turn_result restarted = run_all(
            (struct turn_trial){trial.habit, trial.seed, .seconds = 40, .restart_at_s = 15}, runs);
        printf("%-44s %7d %5d %5d %8d %6d %6d %6.0f %6.0f %8.2f %12d\n", trial.habit->name,
               all.outages, all.slips, 5 * all.worst_slip, all.restarts,
               all.rate_alarms + restarted.rate_alarms, all.false_alarms, 1e3 * all.worst_marker_s,
               1e3 * all.start_error_s, all.rate_error_ppm, 5 * restarted.worst_slip);
        fflush(stdout);
    }
    return 0;
}
