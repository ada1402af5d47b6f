#include "lsl/stamp_pace.h"

#include <glib.h>
#include <math.h>
#include <stdlib.h>

#include "base/quantile.h"

#define PARTS       8
#define FEW_MISFITS 3
#define ORDINARY    4 /* times the noise */
#define MOST_ROUNDS 3
#define STRIDES     (PARTS - 1)

static double step_before(const struct stamped *samples, size_t at)
{
    double step_s = samples[at].stamp_s - samples[at - 1].stamp_s;
    return isfinite(step_s) ? step_s : 0;
}

/* The period of stamps that advance by whole periods, or else 0. */
static double even_period(const struct stamped *samples, size_t count)
{
    g_autofree double *steps = g_new(double, count - 1);
    for (size_t i = 1; i < count; i++)
        steps[i - 1] = step_before(samples, i);
    double usual_s = median(steps, count - 1, QUANTILE_LOWER), sum_s = 0;
    if (!(usual_s > 0) || steps[0] < (1 - STAMP_EVEN_SHARE) * usual_s)
        return 0;
    size_t single = 0, misfits = 0;
    while (single < count - 1 && steps[single] < (1 + STAMP_EVEN_SHARE) * usual_s)
        sum_s += steps[single++];
    double period_s = sum_s / (double)single;

    /* Chunks that are dated back at too high a rate leave odd pauses, which are no gaps. */
    for (size_t i = single; i < count - 1; i++)
        misfits += fabs(remainder(steps[i], period_s)) > STAMP_WHOLE_SHARE * period_s;
    return misfits > FEW_MISFITS && 2 * misfits > count - 1 - single ? 0 : period_s;
}

struct part {
    size_t promptest;
    double spread_s, pause_s;
};

static struct part measure_part(const struct stamped *samples, size_t from, size_t to,
                                double period_s, bool is_even)
{
    struct part part = {from, 0, 0};
    double late_s = 0, least_s = 0, most_s = 0;
    for (size_t i = MAX(from, 1); i < to; i++) {
        double step_s = step_before(samples, i);
        if (i > from)
            late_s += is_even ? remainder(step_s, period_s) : step_s - period_s;
        part.promptest = late_s < least_s ? i : part.promptest;
        least_s = fmin(least_s, late_s);
        most_s = fmax(most_s, late_s);
        part.pause_s = fmax(part.pause_s, samples[i].arrival_s - samples[i - 1].arrival_s);
    }
    part.spread_s = most_s - least_s;
    return part;
}

/*
 * Corrects the period by the strides from each part's promptest stamp to the next one's, of which
 * a gap spoils only one. False if the period fits as well as they can tell.
 */
static bool correct_period(const struct stamped *samples, const struct part *parts,
                           struct stamp_pace *pace)
{
    double errors_s[STRIDES], counts[STRIDES], sorted[STRIDES];
    for (size_t i = 0; i < STRIDES; i++) {
        errors_s[i] = 0;
        for (size_t k = parts[i].promptest + 1; k <= parts[i + 1].promptest; k++)
            errors_s[i] += step_before(samples, k) - pace->period_s;
        counts[i] = (double)(parts[i + 1].promptest - parts[i].promptest);
        sorted[i] = errors_s[i] / counts[i];
    }
    double usual_s = median(sorted, STRIDES, QUANTILE_LOWER), sum_s = 0, count = 0;
    for (size_t i = 0; i < STRIDES; i++)
        sorted[i] = fabs(errors_s[i] - counts[i] * usual_s);
    pace->noise_s = median(sorted, STRIDES, QUANTILE_LOWER);
    double doubt_s = fmax(ORDINARY * pace->noise_s, STAMP_TICK_S);
    for (size_t i = 0; i < STRIDES; i++) {
        bool is_ordinary = fabs(errors_s[i] - counts[i] * usual_s) <= 1.5 * doubt_s;
        sum_s += is_ordinary ? errors_s[i] : 0;
        count += is_ordinary ? counts[i] : 0;
    }
    pace->period_s += fabs(sum_s) > doubt_s ? sum_s / count : 0;
    return fabs(sum_s) > doubt_s;
}

struct stamp_pace stamp_pace_measure(const struct stamped *samples, size_t count,
                                     double nominal_period_s)
{
    struct stamp_pace pace = {.period_s = nominal_period_s, .pause_s = nominal_period_s};
    if (count < PARTS)
        return pace;
    double even_s = even_period(samples, count), spreads_s[PARTS], pauses_s[PARTS];
    pace.period_s = even_s > 0 ? even_s : nominal_period_s;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        struct part parts[PARTS];
        for (size_t i = 0; i < PARTS; i++) {
            parts[i] = measure_part(samples, count * i / PARTS, count * (i + 1) / PARTS,
                                    pace.period_s, even_s > 0);
            spreads_s[i] = parts[i].spread_s;
            pauses_s[i] = parts[i].pause_s;
        }
        if (even_s > 0 || !correct_period(samples, parts, &pace))
            break;
    }
    pace.spread_s = fmax(median(spreads_s, PARTS, QUANTILE_LOWER), even_s > 0 ? 0 : pace.period_s);
    pace.pause_s = median(pauses_s, PARTS, QUANTILE_LOWER);
    return pace;
}
