#include "eyes/blink_shape.h"

#include <math.h>
#include <stdlib.h>

#define LEAST_FALL      0.5  /* of the rise; a glance up stays up */
#define LEAST_RISE      0.35 /* of the fall, which a headset's high-pass doubles */
#define LEAST_KEPT      0.4  /* of a step behind a high-pass, so that no more than 0.8 must fall */
#define LEAST_FROM_REST 0.7  /* of the rise */
#define LEAST_WIDTH     6.0  /* points, at half height; an alpha wave has 5 */
#define MOST_MUSCLE     0.25 /* r.m.s., of the height */
#define MOST_STEP       0.2  /* likewise; a sheer step has 0.28 */

#define BOTH_FLANKS (2 * BLINK_FLANK + 1)

/* How far the trace drops on one side before it passes the peak, meets a gap or runs out. */
static double drop(const struct trace_point *top, int sign, int direction, int reach)
{
    double most = 0;
    for (int i = direction; abs(i) <= reach; i += direction) {
        double below = sign * (top->level - top[i].level);
        if (isnan(below) || below < 0)
            break;
        most = fmax(most, below);
    }
    return most;
}

/* How many points the trace takes to drop by `depth` on one side. It must get that deep. */
static double time_to_drop(const struct trace_point *top, int sign, int direction, double depth)
{
    double before = 0;
    for (int i = direction;; i += direction) {
        double below = sign * (top->level - top[i].level);
        if (below >= depth)
            return abs(i) - (below - depth) / (below - before);
        before = below;
    }
}

static double width_at(const struct trace_point *top, int sign, double depth)
{
    return time_to_drop(top, sign, -1, depth) + time_to_drop(top, sign, 1, depth);
}

/* A high-pass brings even a glance down, so a blink must come that much further. */
static double least_fall(double high_pass_hz)
{
    double kept = exp(-2 * M_PI * high_pass_hz * BLINK_FALL / TRACE_HZ);
    return 1 - (1 - LEAST_FALL) * fmax(kept, LEAST_KEPT);
}

bool blink_shape_measure(const struct trace_point *history, double high_pass_hz,
                         struct blink_shape *shape)
{
    const struct trace_point *top = &history[BLINK_PEAK];
    int sign = top->level > top[-1].level ? 1 : -1;
    double rise = drop(top, sign, -1, BLINK_RISE), fall = drop(top, sign, 1, BLINK_FALL);
    if (rise <= 0 || fall < least_fall(high_pass_hz) * rise || rise < LEAST_RISE * fall)
        return false;
    double from_rest = sign * (top->level - history[0].level);
    double half = fmin((rise + fall) / 4, fmin(rise, fall));
    *shape = (struct blink_shape){sign,
                                  top->level,
                                  rise,
                                  fall,
                                  width_at(top, sign, half / 2),
                                  isnan(from_rest) || from_rest >= LEAST_FROM_REST * rise};
    return width_at(top, sign, half) >= LEAST_WIDTH;
}

/*
 * An eyelid is slow. Muscle is rough all through the peak, and a step is rough where it is
 * steepest. Steady hum is excused, but not beside a gap, where it gets into the level.
 */
bool blink_shape_is_smooth(const struct trace_point *history, const struct blink_shape *shape,
                           double usual_roughness)
{
    const struct trace_point *points = &history[BLINK_PEAK - BLINK_FLANK], *steepest = points;
    double nearby[BOTH_FLANKS], muscle = 0, most_slope = 0;
    for (int i = 0; i < BOTH_FLANKS; i++) {
        const struct trace_point *point = &points[i];
        nearby[i] = point->roughness;
        muscle += (point->roughness - usual_roughness * point->coverage) / BOTH_FLANKS;
        double slope = fabs(point[1].level - point[-1].level);
        if (slope > most_slope) {
            most_slope = slope;
            steepest = point;
        }
    }
    double step = steepest->roughness - lower_third(nearby, BOTH_FLANKS) * steepest->coverage;
    double height = fmax(shape->rise, shape->fall);
    return muscle <= pow(MOST_MUSCLE * height, 2) && step <= pow(MOST_STEP * height, 2);
}
