/* The fit is weighted by a Hann window, so that hum and harmonics hardly leak into it. */
#include "dsp/tone.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "dsp/welch.h"

#define EDGE_BINS         0.9  /* nearer to an end, a sine cannot be told from drift or its alias */
#define RESOLUTION_BINS   1e-4 /* at which the search for the frequency stops */
#define LEAST_DETERMINANT 1e-4 /* 0.25 when the samples cover all phases */
#define MOST_CANDIDATES   3    /* peaks that are refined */
#define CANDIDATE_SHARE   0.6  /* between two bins, a tone shows 0.72 of its power */

struct tone_fitter {
    size_t length;
    double rate_hz;
    struct welch *welch;
    double *scratch;
    double weights[];
};

static const struct tone no_tone = {NAN, NAN, 0};

struct tone_fitter *tone_fitter_new(size_t length, double rate_hz)
{
    struct tone_fitter *fitter = malloc(sizeof *fitter + 2 * length * sizeof(double));
    if (!fitter)
        return NULL;
    *fitter =
        (struct tone_fitter){length, rate_hz, welch_new(length, rate_hz), fitter->weights + length};
    if (!fitter->welch) {
        free(fitter);
        return NULL;
    }
    for (size_t i = 0; i < length; i++)
        fitter->weights[i] = 0.5 - 0.5 * cos(2 * M_PI * ((double)i + 0.5) / (double)length);
    return fitter;
}

void tone_fitter_free(struct tone_fitter *fitter)
{
    if (fitter)
        welch_free(fitter->welch);
    free(fitter);
}

/* Weighted sums of a cosine c, a sine s, the values y, and their products. */
struct sums {
    double weight, c, s, y, cc, ss, cs, yc, ys, yy;
};

static struct sums sum_up(const struct tone_fitter *fitter, const double *values, double hz)
{
    double step = 2 * M_PI * hz / fitter->rate_hz, step_c = cos(step), step_s = sin(step);
    double c = 1, s = 0, origin = NAN;
    struct sums sum = {0};
    for (size_t i = 0; i < fitter->length; i++) {
        if (isnan(origin))
            origin = values[i]; /* keeps a large offset from swamping a small tone */
        if (!isnan(values[i])) {
            double w = fitter->weights[i], y = values[i] - origin;
            sum.weight += w;
            sum.c += w * c;
            sum.s += w * s;
            sum.y += w * y;
            sum.cc += w * c * c;
            sum.ss += w * s * s;
            sum.cs += w * c * s;
            sum.yc += w * y * c;
            sum.ys += w * y * s;
            sum.yy += w * y * y;
        }
        double next_c = c * step_c - s * step_s;
        s = s * step_c + c * step_s;
        c = next_c;
    }
    return sum;
}

static double covariance(double ab, double a, double b, double weight)
{
    return (ab - a * b / weight) / weight;
}

struct tone tone_at(const struct tone_fitter *fitter, const double *values, double hz)
{
    struct sums sum = sum_up(fitter, values, hz);
    double cc = covariance(sum.cc, sum.c, sum.c, sum.weight);
    double ss = covariance(sum.ss, sum.s, sum.s, sum.weight);
    double cs = covariance(sum.cs, sum.c, sum.s, sum.weight);
    double yc = covariance(sum.yc, sum.y, sum.c, sum.weight);
    double ys = covariance(sum.ys, sum.y, sum.s, sum.weight);
    double yy = covariance(sum.yy, sum.y, sum.y, sum.weight);
    double determinant = cc * ss - cs * cs;
    if (!(determinant > LEAST_DETERMINANT))
        return no_tone;
    double a = (yc * ss - ys * cs) / determinant, b = (ys * cc - yc * cs) / determinant;
    return (struct tone){hz, hypot(a, b), yy > 0 ? (a * yc + b * ys) / yy : 0};
}

/* A golden-section search for the best fit between two frequencies. */
static struct tone refine(const struct tone_fitter *fitter, const double *values, double low_hz,
                          double high_hz, double resolution_hz)
{
    const double golden = (sqrt(5) - 1) / 2;
    double kept_hz = low_hz + golden * (high_hz - low_hz), near_hz = high_hz, far_hz = low_hz;
    struct tone kept = tone_at(fitter, values, kept_hz);
    while (fabs(near_hz - far_hz) > resolution_hz) {
        double tried_hz = near_hz + golden * (far_hz - near_hz);
        struct tone tried = tone_at(fitter, values, tried_hz);
        if (tried.share > kept.share) {
            near_hz = kept_hz;
            kept_hz = tried_hz;
            kept = tried;
        } else {
            far_hz = near_hz;
            near_hz = tried_hz;
        }
    }
    return kept;
}

/* Missing values count as the mean here; the fit itself leaves them out. */
static struct spectrum coarse_spectrum(struct tone_fitter *fitter, const double *values)
{
    double total = 0, count = 0;
    for (size_t i = 0; i < fitter->length; i++) {
        total += isnan(values[i]) ? 0 : values[i];
        count += !isnan(values[i]);
    }
    for (size_t i = 0; i < fitter->length; i++)
        fitter->scratch[i] = isnan(values[i]) ? total / count : values[i];
    welch_reset(fitter->welch);
    welch_add_segment(fitter->welch, fitter->scratch);
    return welch_result(fitter->welch);
}

/* The highest bin under `ceiling` that no neighbour exceeds; 0 if there is none. */
static size_t next_peak(const struct spectrum *spectrum, double ceiling)
{
    const double *density = spectrum->density;
    size_t best = 0;
    for (size_t bin = 1; bin < spectrum->bins; bin++) {
        bool is_peak = (bin == 1 || density[bin] >= density[bin - 1]) &&
                       (bin + 1 == spectrum->bins || density[bin] >= density[bin + 1]);
        if (is_peak && density[bin] < ceiling && density[bin] > (best ? density[best] : 0))
            best = bin;
    }
    return best;
}

struct tone tone_strongest(struct tone_fitter *fitter, const double *values)
{
    struct spectrum spectrum = coarse_spectrum(fitter, values);
    double bin_hz = spectrum.bin_hz, resolution_hz = RESOLUTION_BINS * bin_hz;
    double least_hz = EDGE_BINS * bin_hz, most_hz = fitter->rate_hz / 2 - least_hz;
    struct tone best = no_tone;
    size_t highest = spectrum.segments ? next_peak(&spectrum, INFINITY) : 0, bin = highest;
    for (int i = 0; i < MOST_CANDIDATES && bin &&
                    spectrum.density[bin] >= CANDIDATE_SHARE * spectrum.density[highest];
         i++) {
        double hz = (double)bin * bin_hz;
        struct tone tone = refine(fitter, values, fmax(hz - bin_hz, least_hz),
                                  fmin(hz + bin_hz, most_hz), resolution_hz);
        if (tone.share > best.share)
            best = tone;
        bin = next_peak(&spectrum, spectrum.density[bin]);
    }
    return best.hz > least_hz + resolution_hz && best.hz < most_hz - resolution_hz ? best : no_tone;
}
