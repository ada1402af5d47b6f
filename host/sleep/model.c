#include "sleep/model.h"

/* No single vote rules a stage out: a network can be sure and wrong on a lead it has not seen. */
#define LEAST_PROBABILITY 0.002

/* Neighbours are not independent evidence, so the smoothed odds are too sure. No stage changes. */
#define CONFIDENCE_POWER 0.3

struct odds {
    double of[STAGE_COUNT];
};

static struct odds normalised(struct odds odds)
{
    double sum = 0;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        sum += odds.of[stage];
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        odds.of[stage] /= sum;
    return odds;
}

static struct odds product(struct odds one, struct odds other)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        one.of[stage] *= other.of[stage];
    return normalised(one);
}

static struct odds run_network(const struct sleep_network *network, const float *inputs)
{
    struct odds odds = {0};
    for (size_t unit = 0; unit <= network->hidden; unit++) {
        double activity = 1; /* the last unit carries the bias */
        if (unit < network->hidden) {
            const float *weights = network->hidden_weights + unit * (network->inputs + 1);
            activity = weights[network->inputs];
            for (size_t i = 0; i < network->inputs; i++)
                activity +=
                    weights[i] * (isfinite(inputs[i]) ? inputs[i] : network->typical_inputs[i]);
        }
        for (size_t stage = 0; stage < STAGE_COUNT; stage++)
            odds.of[stage] +=
                fmax(activity, 0) * network->output_weights[stage * (network->hidden + 1) + unit];
    }
    double highest = -INFINITY;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        highest = fmax(highest, odds.of[stage]);
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        odds.of[stage] = exp(odds.of[stage] - highest);
    return normalised(odds);
}

/* What one epoch says for each stage. An unusable one says nothing. */
static struct odds weigh_evidence(const struct sleep_model *model,
                                  const struct sleep_context *context, size_t epoch)
{
    struct odds evidence = {{1, 1, 1, 1, 1}};
    if (!sleep_features_are_usable(&context->epochs[epoch]))
        return evidence;
    float inputs[CONTEXT_COUNT];
    sleep_context_inputs(context, epoch, inputs);
    struct odds in_context = run_network(&model->context_network, inputs);
    struct odds alone = run_network(&model->epoch_network, context->epochs[epoch].fine);
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        evidence.of[stage] = pow(in_context.of[stage] + LEAST_PROBABILITY, model->context_weight) *
                             pow(alone.of[stage] + LEAST_PROBABILITY, model->epoch_weight) *
                             expf(model->bias[stage]);
    return evidence;
}

static struct odds step_forward(const struct sleep_model *model, struct odds now)
{
    struct odds later = {0};
    for (size_t from = 0; from < STAGE_COUNT; from++) {
        for (size_t to = 0; to < STAGE_COUNT; to++)
            later.of[to] += now.of[from] * model->next[from][to];
    }
    return later;
}

static struct odds step_back(const struct sleep_model *model, struct odds now)
{
    struct odds earlier = {0};
    for (size_t from = 0; from < STAGE_COUNT; from++) {
        for (size_t to = 0; to < STAGE_COUNT; to++)
            earlier.of[from] += model->next[from][to] * now.of[to];
    }
    return earlier;
}

static struct scored_epoch likeliest(struct odds odds)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        odds.of[stage] = pow(odds.of[stage], CONFIDENCE_POWER);
    odds = normalised(odds);
    enum stage best = STAGE_W;
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++)
        best = odds.of[stage] > odds.of[best] ? stage : best;
    return (struct scored_epoch){best, (float)odds.of[best]};
}

/* The forward-backward algorithm. Evidence is cheap, so it is weighed twice rather than kept. */
void sleep_model_score(const struct sleep_model *model, const struct sleep_features *epochs,
                       size_t count, struct scored_epoch *scores)
{
    struct sleep_context context = sleep_context_of(epochs, count);
    g_autofree struct odds *so_far = g_new(struct odds, count);
    struct odds expected, from_later = {{1, 1, 1, 1, 1}};
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        expected.of[stage] = model->first[stage];
    for (size_t i = 0; i < count; i++) {
        so_far[i] = product(expected, weigh_evidence(model, &context, i));
        expected = step_forward(model, so_far[i]);
    }
    for (size_t i = count; i-- > 0;) {
        scores[i] = sleep_features_are_usable(&epochs[i])
                        ? likeliest(product(so_far[i], from_later))
                        : (struct scored_epoch){STAGE_UNSCORED, 0};
        from_later = step_back(model, product(from_later, weigh_evidence(model, &context, i)));
    }
}
