#include "dsp/spectral_lines.h"

#include <math.h>
#include <stdlib.h>

#include "base/quantile.h"

#define FIRST_BIN   10 /* lower bins have too few neighbours for a noise floor */
#define FLOOR_BINS  20 /* on each side */
#define LOBE_BINS   2  /* likewise, of a Hann window */
#define DEVIATIONS  6  /* with a floor that is itself estimated */
#define LEAST_RATIO 3  /* over the floor, however many segments there are */

/* Above half the rate, a spectrum is its own mirror image. */
static double density_at(const struct spectrum *spectrum, size_t bin)
{
    size_t last = spectrum->bins - 1;
    return spectrum->density[bin <= last ? bin : 2 * last - bin];
}

/* As many bins on each side, so that a slope does not bias the median. */
static double floor_at(const struct spectrum *spectrum, size_t bin)
{
    double nearby[2 * FLOOR_BINS + 1];
    size_t reach = bin < FLOOR_BINS ? bin : FLOOR_BINS;
    for (size_t i = 0; i <= 2 * reach; i++)
        nearby[i] = density_at(spectrum, bin - reach + i);
    return median(nearby, 2 * reach + 1, QUANTILE_MIDPOINT);
}

/* What noise stays under, as a multiple of its median. A chi-squared's cube root is normal. */
static double chance_ratio(size_t segments)
{
    double variance = 1 / (9 * (double)segments);
    return fmax(LEAST_RATIO, pow(1 + DEVIATIONS * sqrt(variance) / (1 - variance), 3));
}

static bool is_peak(const struct spectrum *spectrum, size_t bin)
{
    for (size_t other = bin - LOBE_BINS; other <= bin + LOBE_BINS; other++) {
        if (density_at(spectrum, other) > spectrum->density[bin])
            return false;
    }
    return true;
}

/* A line is its main lobe, and the skirts of a strong one for as long as they fall. */
static bool line_continues(const struct spectrum *spectrum, size_t peak, size_t edge, size_t next)
{
    return (next > peak ? next - peak : peak - next) <= LOBE_BINS ||
           spectrum->density[next] < spectrum->density[edge];
}

/* Takes no bin under *unused, and moves that past the line. */
static struct spectral_line measure(const struct spectrum *spectrum, size_t peak, size_t *unused)
{
    size_t low = peak, high = peak, last = spectrum->bins - 1;
    while (low > *unused && line_continues(spectrum, peak, low, low - 1))
        low--;
    while (high < last && line_continues(spectrum, peak, high, high + 1))
        high++;
    *unused = high + 1;

    double noise = fmin(floor_at(spectrum, peak), floor_at(spectrum, high)), sum = 0, moment = 0;
    for (size_t bin = low; bin <= high; bin++) {
        sum += spectrum->density[bin] - noise;
        moment += (spectrum->density[bin] - noise) * (double)bin;
    }
    return (struct spectral_line){spectrum->bin_hz * (peak == last ? (double)last : moment / sum),
                                  spectrum->bin_hz * sum};
}

static void keep_if_strong(struct spectral_lines *lines, struct spectral_line line)
{
    size_t at = lines->count;
    for (; at > 0 && lines->strongest[at - 1].power < line.power; at--) {
        if (at < MOST_SPECTRAL_LINES)
            lines->strongest[at] = lines->strongest[at - 1];
    }
    if (at < MOST_SPECTRAL_LINES)
        lines->strongest[at] = line;
    lines->count += lines->count < MOST_SPECTRAL_LINES;
}

struct spectral_lines spectral_lines_find(const struct spectrum *spectrum)
{
    struct spectral_lines lines = {.other_power = spectrum_power(spectrum, 0, INFINITY)};
    if (spectrum->segments == 0)
        return lines;
    double ratio = chance_ratio(spectrum->segments);
    size_t unused = FIRST_BIN - LOBE_BINS;
    for (size_t bin = FIRST_BIN; bin < spectrum->bins; bin++) {
        if (bin < unused || !is_peak(spectrum, bin) ||
            spectrum->density[bin] <= ratio * floor_at(spectrum, bin))
            continue;
        struct spectral_line line = measure(spectrum, bin, &unused);
        if (line.power > 0) {
            keep_if_strong(&lines, line);
            lines.other_power = fmax(0, lines.other_power - line.power);
        }
    }
    return lines;
}
