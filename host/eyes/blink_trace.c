#include "eyes/blink_trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/quantile.h"

#define LEAST_COVERAGE 0.2 /* a point with less of its samples is a gap */

static struct trace_sums *sums_of(struct blink_trace *trace, int64_t point)
{
    return &trace->open[point % (2 * TRACE_REACH)];
}

static struct trace_point point_from(const struct trace_sums *sums, double rate_hz)
{
    double coverage = fmin(1, sums->weight * TRACE_HZ / (2 * TRACE_REACH * rate_hz));
    if (coverage < LEAST_COVERAGE)
        return (struct trace_point){.level = NAN};
    double t = sums->t / sums->weight, x = sums->x / sums->weight;
    double tt = sums->tt / sums->weight - t * t, tx = sums->tx / sums->weight - t * x;
    double of_slope = tt > 1e-6 ? tx * tx / tt : 0;
    return (struct trace_point){sums->origin + x,
                                fmax(0, sums->xx / sums->weight - x * x - of_slope), coverage};
}

bool blink_trace_take(struct blink_trace *trace, double time_s, struct trace_point *point)
{
    if (time_s * TRACE_HZ < (double)(trace->next + TRACE_REACH))
        return false;
    struct trace_sums *sums = sums_of(trace, trace->next++);
    *point = point_from(sums, trace->rate_hz);
    *sums = (struct trace_sums){0};
    return true;
}

void blink_trace_add(struct blink_trace *trace, double time_s, double value)
{
    for (int64_t point = trace->next; point < trace->next + 2 * TRACE_REACH; point++) {
        double t = (time_s * TRACE_HZ - (double)point) / TRACE_REACH;
        if (fabs(t) >= 1)
            continue;
        struct trace_sums *sums = sums_of(trace, point);
        if (sums->weight == 0)
            sums->origin = value;
        double weight = 1 + cos(M_PI * t), x = value - sums->origin;
        sums->weight += weight;
        sums->t += weight * t;
        sums->tt += weight * t * t;
        sums->x += weight * x;
        sums->tx += weight * t * x;
        sums->xx += weight * x * x;
    }
}

double lower_third(const double *values, size_t count)
{
    double sorted[LOWER_THIRD_MOST] = {0};
    count = count < LOWER_THIRD_MOST ? count : LOWER_THIRD_MOST;
    memcpy(sorted, values, count * sizeof *values);
    return count ? quantile(sorted, count, 1.0 / 3, QUANTILE_PAST_CDF) : 0;
}
