/* An epoch's coarse features beside its neighbours' and the whole recording's. */
#include "sleep/model.h"

#define REACH 5 /* epochs each side, with weights that fall off in a line */

/* A nap's mean says more about its stages than about the sleeper, and so counts for less. */
#define HALF_TRUST_EPOCHS 120

struct sleep_context sleep_context_of(const struct sleep_features *epochs, size_t count)
{
    struct sleep_context context = {.epochs = epochs, .count = count};
    double usable = 0, squares[COARSE_COUNT] = {0};
    for (size_t i = 0; i < count; i++) {
        if (!sleep_features_are_usable(&epochs[i]))
            continue;
        usable++;
        for (size_t k = 0; k < COARSE_COUNT; k++) {
            double step = epochs[i].coarse[k] - context.mean[k];
            context.mean[k] += step / usable;
            squares[k] += step * (epochs[i].coarse[k] - context.mean[k]);
        }
    }
    for (size_t k = 0; k < COARSE_COUNT; k++)
        context.spread[k] = sqrt(squares[k] / fmax(usable, 1));
    context.trust = usable / (usable + HALF_TRUST_EPOCHS);
    return context;
}

void sleep_context_inputs(const struct sleep_context *context, size_t epoch,
                          float inputs[CONTEXT_COUNT])
{
    double sums[COARSE_COUNT] = {0}, steps[COARSE_COUNT] = {0}, weights = 0, step_weights = 0;
    const float *own = context->epochs[epoch].coarse, *before = NULL;
    for (size_t i = epoch - MIN(epoch, REACH); i <= epoch + REACH && i < context->count; i++) {
        if (!sleep_features_are_usable(&context->epochs[i]))
            continue;
        const float *other = context->epochs[i].coarse;
        double weight = REACH + 1 - fabs((double)i - (double)epoch);
        for (size_t k = 0; k < COARSE_COUNT; k++) {
            sums[k] += weight * (other[k] - own[k]);
            steps[k] += before ? weight * fabsf(other[k] - before[k]) : 0;
        }
        weights += weight;
        step_weights += before ? weight : 0;
        before = other;
    }
    for (size_t k = 0; k < COARSE_SHAPE_COUNT; k++)
        inputs[CONTEXT_SHAPE + k] = own[k];
    for (size_t k = 0; k < COARSE_COUNT; k++) {
        inputs[CONTEXT_DEVIATION + k] = (float)(context->trust * (own[k] - context->mean[k]));
        inputs[CONTEXT_NEIGHBOURS + k] = (float)(sums[k] / weights);
        inputs[CONTEXT_UNREST + k] = step_weights > 0 ? (float)(steps[k] / step_weights) : NAN;
        inputs[CONTEXT_SPREAD + k] = (float)context->spread[k];
    }
    inputs[CONTEXT_TRUST] = (float)context->trust;
}
