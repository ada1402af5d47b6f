/* The same estimate as SciPy's welch with its defaults, made as the samples arrive. */
#include "dsp/welch.h"

#include <fftw3.h>
#include <glib.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct welch {
    size_t length, bins;
    double rate_hz;
    double *window, window_energy;

    double *tapered;
    fftw_complex *transform;
    fftw_plan plan;

    double *waiting; /* the stream's next segment, so far */
    size_t waiting_count;
    double *power_sum, *density;
    size_t segments;
};

/* Of FFTW's functions, only fftw_execute may run in two threads at once. */
static GMutex fftw_lock;

static bool make_plan(struct welch *welch)
{
    g_mutex_lock(&fftw_lock);
    welch->tapered = fftw_alloc_real(welch->length);
    welch->transform = fftw_alloc_complex(welch->bins);
    /* A measured plan would depend on timing, and the result's last digits with it. */
    if (welch->tapered && welch->transform)
        welch->plan = fftw_plan_dft_r2c_1d((int)welch->length, welch->tapered, welch->transform,
                                           FFTW_ESTIMATE);
    g_mutex_unlock(&fftw_lock);
    return welch->plan != NULL;
}

struct welch *welch_new(size_t segment_length, double rate_hz)
{
    if (segment_length < 2 || segment_length > INT_MAX || !isfinite(rate_hz) || rate_hz <= 0)
        return NULL;
    struct welch *welch = calloc(1, sizeof *welch);
    if (!welch)
        return NULL;
    welch->length = segment_length;
    welch->bins = segment_length / 2 + 1;
    welch->rate_hz = rate_hz;
    welch->window = calloc(welch->length, sizeof(double));
    welch->waiting = calloc(welch->length, sizeof(double));
    welch->power_sum = calloc(welch->bins, sizeof(double));
    welch->density = calloc(welch->bins, sizeof(double));
    if (!welch->window || !welch->waiting || !welch->power_sum || !welch->density ||
        !make_plan(welch)) {
        welch_free(welch);
        return NULL;
    }
    for (size_t i = 0; i < segment_length; i++) {
        welch->window[i] = 0.5 - 0.5 * cos(2 * M_PI * (double)i / (double)segment_length);
        welch->window_energy += welch->window[i] * welch->window[i];
    }
    return welch;
}

void welch_free(struct welch *welch)
{
    if (!welch)
        return;
    g_mutex_lock(&fftw_lock);
    if (welch->plan)
        fftw_destroy_plan(welch->plan);
    fftw_free(welch->tapered);
    fftw_free(welch->transform);
    g_mutex_unlock(&fftw_lock);
    free(welch->window);
    free(welch->waiting);
    free(welch->power_sum);
    free(welch->density);
    free(welch);
}

void welch_reset(struct welch *welch)
{
    memset(welch->power_sum, 0, welch->bins * sizeof(double));
    welch->segments = welch->waiting_count = 0;
}

bool welch_add_segment(struct welch *welch, const double *values)
{
    double sum = 0;
    for (size_t i = 0; i < welch->length; i++)
        sum += values[i];
    if (!isfinite(sum))
        return false;

    double mean = sum / (double)welch->length;
    for (size_t i = 0; i < welch->length; i++)
        welch->tapered[i] = (values[i] - mean) * welch->window[i];
    fftw_execute(welch->plan);
    for (size_t bin = 0; bin < welch->bins; bin++) {
        double real = welch->transform[bin][0], imaginary = welch->transform[bin][1];
        welch->power_sum[bin] += real * real + imaginary * imaginary;
    }
    welch->segments++;
    return true;
}

void welch_add(struct welch *welch, const double *values, size_t count)
{
    size_t overlap = welch->length / 2;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            welch->waiting_count = 0;
            continue;
        }
        welch->waiting[welch->waiting_count++] = values[i];
        if (welch->waiting_count == welch->length) {
            welch_add_segment(welch, welch->waiting);
            memcpy(welch->waiting, welch->waiting + welch->length - overlap,
                   overlap * sizeof(double));
            welch->waiting_count = overlap;
        }
    }
}

struct spectrum welch_result(struct welch *welch)
{
    double divisor = welch->rate_hz * welch->window_energy * fmax(1, (double)welch->segments);
    for (size_t bin = 0; bin < welch->bins; bin++) {
        bool has_mirror_image = bin > 0 && 2 * bin < welch->length;
        welch->density[bin] = (has_mirror_image ? 2 : 1) * welch->power_sum[bin] / divisor;
    }
    return (struct spectrum){
        .density = welch->density,
        .bins = welch->bins,
        .bin_hz = welch->rate_hz / (double)welch->length,
        .segments = welch->segments,
    };
}

/* How many bins, and what part of the next, lie below a frequency. */
static double bins_below(const struct spectrum *spectrum, double hz)
{
    const double rounding = 1e-9;
    double index = hz / spectrum->bin_hz, bins = (double)spectrum->bins;
    if (index >= bins - 1 - rounding)
        return bins;
    return index > 0 ? index + 0.5 : 0;
}

double spectrum_power(const struct spectrum *spectrum, double low_hz, double high_hz)
{
    double from = bins_below(spectrum, low_hz), to = bins_below(spectrum, high_hz);
    double sum = 0;
    for (size_t bin = (size_t)from; from < to && (double)bin < to; bin++)
        sum += spectrum->density[bin] * (fmin(to, (double)bin + 1) - fmax(from, (double)bin));
    return sum * spectrum->bin_hz;
}
