/*
 * Clipping piles up on one value all that should have lain beyond it. A rounded peak piles up too,
 * but within bounds: a sine's top value is 2.4 times as common as the next, or twice that where the
 * stretch ends on the peak and has only one of its shoulders.
 */
#include "analysis/rails.h"

#include <stdlib.h>

#include "base/number.h"

#define PILE_RATIO      5           /* just over the 4.8 that a sine can reach */
#define HARD_CLIP_RATIO 3           /* is enough for one exact value with no shoulders */
#define LEAST_PILE      6           /* samples; fewer tie by chance */
#define NEAR_STEPS      4.5         /* of the converter: the noise on a saturated amplifier */
#define NEAR_SHARE      (1.0 / 128) /* ...and at most this much of the signal's span */
#define LEAST_SWING     0.1 /* of the samples must leave a noisy rail, or it is a quiet signal */

static const struct rails NO_RAILS = {-INFINITY, INFINITY};

/* The good samples, as distances from one extreme in rising order. */
struct depths {
    double *values;
    size_t count;
    double step; /* of the converter, which may be many of the file's counts */
};

/* The index after the samples from `from` on that lie within `width` of it. */
static size_t end_of_group(const struct depths *depths, size_t from, double width)
{
    size_t to = from;
    while (to < depths->count && depths->values[to] <= depths->values[from] + width)
        to++;
    return to;
}

/* Are the samples within `width` of the extreme far more than any such group next to them? */
static bool is_pile(const struct depths *depths, double width)
{
    size_t pile = end_of_group(depths, 0, width);
    size_t near = end_of_group(depths, 0, width + NEAR_STEPS * depths->step) - pile;
    size_t far = depths->count - pile - near;
    if (pile < LEAST_PILE || far <= near ||
        (width > 0 && (double)far < LEAST_SWING * (double)depths->count))
        return false;

    size_t ratio = width == 0 && 2 * near < pile ? HARD_CLIP_RATIO : PILE_RATIO;
    size_t most_in_group = (pile - 1) / ratio; /* the most that another group may hold */
    double other_rail = depths->values[depths->count - 1] - width;
    for (size_t i = pile; i < 2 * pile && i + most_in_group < depths->count; i++) {
        double last = depths->values[i + most_in_group];
        if (last < other_rail && last <= depths->values[i] + width)
            return false;
    }
    return true;
}

/* How far from the extreme its rail reaches, or -INFINITY if it is none. */
static double rail_width(const struct depths *depths)
{
    double span = depths->values[depths->count - 1];
    double noise = fmin(NEAR_STEPS * depths->step, NEAR_SHARE * span);
    if (noise >= depths->step && is_pile(depths, noise))
        return noise;
    return is_pile(depths, 0) ? 0 : -INFINITY;
}

static bool is_full_scale(double counts)
{
    double bits = round(log2(counts + 1));
    return bits >= 10 && bits <= 24 && fabs(counts + 1 - exp2(bits)) < 0.01;
}

/* 0 unless the values span exactly the range of a converter. */
static double step_of_full_scale(const struct channel *channel, double span)
{
    return is_full_scale(span)                         ? 1
           : is_full_scale(span / fabs(channel->gain)) ? fabs(channel->gain)
                                                       : 0;
}

/* 0 if no value lies well inside the extremes, as with a trigger or a signal of a few counts. */
static double find_step(const struct channel *channel, const double *sorted, size_t count)
{
    double least = sorted[0], most = sorted[count - 1],
           step = step_of_full_scale(channel, most - least);
    if (step > 0)
        return step;
    step = most - least;
    for (size_t i = 1; i < count; i++) {
        if (sorted[i] > sorted[i - 1])
            step = fmin(step, sorted[i] - sorted[i - 1]);
    }
    for (size_t i = 0; i < count; i++) {
        if (fmin(sorted[i] - least, most - sorted[i]) > 2 * NEAR_STEPS * step)
            return step;
    }
    return 0;
}

static struct rails find_by_sorting(const struct channel *channel, const struct samples *samples)
{
    g_autofree double *sorted = g_new(double, 2 * samples->count);
    size_t count = 0;
    for (size_t i = 0; i < samples->count; i++) {
        if (sample_is_good(samples->status[i]))
            sorted[count++] = samples->values[i];
    }
    if (count < LEAST_PILE)
        return NO_RAILS;
    qsort(sorted, count, sizeof *sorted, number_compare);

    struct depths depths = {sorted + count, count, find_step(channel, sorted, count)};
    if (depths.step == 0)
        return NO_RAILS;
    struct rails rails = {sorted[0], sorted[count - 1]};
    for (size_t i = 0; i < count; i++)
        depths.values[i] = sorted[i] - sorted[0];
    rails.low += rail_width(&depths);
    for (size_t i = 0; i < count; i++)
        depths.values[i] = sorted[count - 1] - sorted[count - 1 - i];
    rails.high -= rail_width(&depths);
    return rails;
}

struct rails rails_find(const struct channel *channel, const struct samples *samples,
                        double least_share)
{
    double least = INFINITY, most = -INFINITY;
    size_t good = 0, outer = 0;
    for (size_t i = 0; i < samples->count; i++) {
        if (sample_is_good(samples->status[i])) {
            least = MIN(least, samples->values[i]);
            most = MAX(most, samples->values[i]);
            good++;
        }
    }
    /* Nearly every stretch of EEG has too few samples near its extremes to be worth sorting. */
    struct rails widest = {least + NEAR_SHARE * (most - least), most - NEAR_SHARE * (most - least)};
    for (size_t i = 0; i < samples->count; i++)
        outer += sample_is_good(samples->status[i]) && rails_hold(widest, samples->values[i]);
    return most > least && outer >= LEAST_PILE && (double)outer > least_share * (double)good
               ? find_by_sorting(channel, samples)
               : NO_RAILS;
}
