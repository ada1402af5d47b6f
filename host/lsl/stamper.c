#include "lsl/stamper.h"

#define SLEW_S            2.0  /* the time constant */
#define MAX_SLEW          0.01 /* seconds a second */
#define MAX_SLEWED_STEP_S 0.25 /* a larger step is a clock that has stood still */
#define LEAST_STEP_S      1e-6 /* keeps the stamps strictly rising */

static double on_line(struct acquisition line, double time_s)
{
    return line.zero_s + time_s * line.pace;
}

void stamper_follow(struct stamper *stamper, struct acquisition line, bool may_step)
{
    double lag_s = on_line(line, stamper->last_s) - stamper_at(stamper, stamper->last_s);
    stamper->lag_s =
        may_step || stamper->line.pace == 0 || fabs(lag_s) > MAX_SLEWED_STEP_S ? 0 : lag_s;
    stamper->line = line;
    if (may_step)
        stamper->last_stamp_s = 0;
}

double stamper_next(struct stamper *stamper, double time_s)
{
    double passed_s = time_s - stamper->last_s, most_s = MAX_SLEW * passed_s;
    double slew_s = stamper->lag_s * fmin(passed_s / SLEW_S, 1);
    stamper->lag_s -= CLAMP(slew_s, -most_s, most_s);
    stamper->last_s = time_s;
    stamper->last_stamp_s = fmax(stamper_at(stamper, time_s), stamper->last_stamp_s + LEAST_STEP_S);
    return stamper->last_stamp_s;
}

double stamper_at(const struct stamper *stamper, double time_s)
{
    return on_line(stamper->line, time_s) - stamper->lag_s;
}
