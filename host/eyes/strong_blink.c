/* The amplitude that parts one person's deliberate blinks from their natural ones. */
#include <stdlib.h>

#include "base/number.h"
#include "base/quantile.h"
#include "eyes/blinks.h"
#include "eyes/profile.h"

#define LEAST_STRONG  3
#define LEAST_NATURAL 2
#define LEAST_RATIO   1.2

static double *sorted_amplitudes(const GArray *blinks)
{
    double *amplitudes = g_new(double, blinks->len);
    for (guint i = 0; i < blinks->len; i++)
        amplitudes[i] = g_array_index(blinks, struct blink, i).amplitude;
    qsort(amplitudes, blinks->len, sizeof *amplitudes, number_compare);
    return amplitudes;
}

bool strong_blink_calibrate(struct profile *profile, const GArray *natural, const GArray *strong,
                            GError **error)
{
    if (strong->len < LEAST_STRONG)
        return fail(error, "too few strong blinks were found (%u); blink hard about every 2 s",
                    strong->len);
    if (natural->len < LEAST_NATURAL)
        return fail(error,
                    "too few natural blinks were found (%u) to compare the strong ones with; "
                    "blink as usual while the eyes are open",
                    natural->len);
    g_autofree double *usual = sorted_amplitudes(natural), *hard = sorted_amplitudes(strong);

    /* One natural blink in ten may be an outlier, and a third of the strong ones may be natural. */
    double most_natural = quantile_of_sorted(usual, natural->len, 0.9, QUANTILE_CDF);
    guint weakest = 0;
    while (weakest < strong->len / 3 && hard[weakest] < LEAST_RATIO * most_natural)
        weakest++;
    if (hard[weakest] < LEAST_RATIO * most_natural)
        return fail(error,
                    "strong and natural blinks overlap: natural ones reach %s, and strong ones "
                    "start at %s; blink harder, or select by double blink",
                    number_short(most_natural, 0).text, number_short(hard[weakest], 0).text);
    profile->strong_blink = sqrt(most_natural * hard[weakest]);
    return true;
}
