/* A Blackman-windowed sinc, cut off at half the lower of the two rates. */
#include "dsp/resampler.h"

#include <glib.h>
#include <math.h>
#include <stdint.h>

#define LOBES          16  /* each side; flat to 0.41 of the lower rate */
#define STEPS_PER_LOBE 512 /* of the kernel's table */
#define KERNEL_STEPS   (LOBES * STEPS_PER_LOBE)
#define TRIM_AFTER     4096  /* inputs; dropping them in batches saves copying */
#define MOST_KEPT      65536 /* weights */

struct resampler {
    double from_hz, to_hz;
    double reach; /* of the kernel each side, in inputs */
    float kernel[KERNEL_STEPS + 2];

    /* Between whole rates the outputs fall on a few phases in turn, whose weights are kept. */
    size_t taps, phases; /* no phases: one row is worked out afresh for each output */
    double *weights;

    GArray *inputs;
    int64_t first_input, next_output;
    double latest;
    bool input_ended;
};

/* For an output that lies `fraction` of a period after the input at tap `taps / 2 - 1`. */
static void put_weights(const struct resampler *resampler, double fraction, double *weights)
{
    double steps_per_input = KERNEL_STEPS / resampler->reach, sum = 0;
    double centre = (double)resampler->taps / 2 - 1 + fraction;
    for (size_t i = 0; i < resampler->taps; i++) {
        double step = MIN(fabs((double)i - centre) * steps_per_input, KERNEL_STEPS);
        const float *near = &resampler->kernel[(int)step];
        weights[i] = near[0] + (step - (int)step) * (near[1] - near[0]);
        sum += weights[i];
    }
    double scale = 1 / sum; /* so that an electrode's offset leaves no ripple */
    for (size_t i = 0; i < resampler->taps; i++)
        weights[i] *= scale;
}

static size_t count_phases(const struct resampler *resampler)
{
    if (resampler->from_hz != floor(resampler->from_hz))
        return 0;
    for (size_t phases = 1; phases * resampler->taps <= MOST_KEPT; phases++) {
        if (fmod((double)phases * resampler->from_hz, resampler->to_hz) == 0)
            return phases;
    }
    return 0;
}

static double position_of(const struct resampler *resampler, int64_t output)
{
    return (double)output * resampler->from_hz / resampler->to_hz;
}

struct resampler *resampler_new(double from_hz, double to_hz)
{
    struct resampler *resampler = g_new0(struct resampler, 1);
    resampler->from_hz = from_hz;
    resampler->to_hz = to_hz;
    resampler->reach = LOBES * fmax(1, from_hz / to_hz);
    resampler->inputs = g_array_new(false, false, sizeof(double));

    resampler->kernel[0] = 1;
    for (int i = 1; i < KERNEL_STEPS; i++) {
        double x = G_PI * i / STEPS_PER_LOBE;
        double window = 0.42 + 0.5 * cos(x / LOBES) + 0.08 * cos(2 * x / LOBES);
        resampler->kernel[i] = (float)(window * sin(x) / x);
    }

    resampler->taps = 2 * (size_t)ceil(resampler->reach);
    resampler->phases = count_phases(resampler);
    resampler->weights = g_new(double, MAX(resampler->phases, 1) * resampler->taps);
    for (size_t i = 0; i < resampler->phases; i++)
        put_weights(resampler, fmod(position_of(resampler, (int64_t)i), 1),
                    resampler->weights + i * resampler->taps);
    return resampler;
}

void resampler_free(struct resampler *resampler)
{
    g_array_unref(resampler->inputs);
    g_free(resampler->weights);
    g_free(resampler);
}

void resampler_reset(struct resampler *resampler)
{
    g_array_set_size(resampler->inputs, 0);
    resampler->first_input = resampler->next_output = 0;
    resampler->latest = 0;
    resampler->input_ended = false;
}

void resampler_put(struct resampler *resampler, double value)
{
    if (isfinite(value))
        resampler->latest = value;
    g_array_append_val(resampler->inputs, resampler->latest);
}

void resampler_end_input(struct resampler *resampler)
{
    resampler->input_ended = true;
}

/* Beyond either end of the input, its nearest value goes on. */
static double interpolate(struct resampler *resampler, double position)
{
    double *weights = resampler->weights;
    if (resampler->phases > 0)
        weights += (size_t)(resampler->next_output % (int64_t)resampler->phases) * resampler->taps;
    else
        put_weights(resampler, position - floor(position), weights);

    const double *inputs = &g_array_index(resampler->inputs, double, 0);
    int taps = (int)resampler->taps, last_input = (int)resampler->inputs->len - 1;
    int first = (int)position + 1 - taps / 2;
    double even = 0, odd = 0; /* two sums, so that neither waits for the other */
    if (first < 0 || first + taps > last_input) {
        for (int i = 0; i < taps; i++)
            even += weights[i] * inputs[CLAMP(first + i, 0, last_input)];
        return even;
    }
    for (int i = 0; i < taps; i += 2) {
        even += weights[i] * inputs[first + i];
        odd += weights[i + 1] * inputs[first + i + 1];
    }
    return even + odd;
}

enum resampler_state resampler_get(struct resampler *resampler, double *value)
{
    double position =
        position_of(resampler, resampler->next_output) - (double)resampler->first_input;
    if (!resampler->input_ended && position + resampler->reach >= resampler->inputs->len)
        return RESAMPLER_HUNGRY;
    if (position >= resampler->inputs->len)
        return RESAMPLER_ENDED;

    *value = interpolate(resampler, position);
    resampler->next_output++;
    if (position - resampler->reach > TRIM_AFTER) {
        g_array_remove_range(resampler->inputs, 0, TRIM_AFTER);
        resampler->first_input += TRIM_AFTER;
    }
    return RESAMPLER_READY;
}
