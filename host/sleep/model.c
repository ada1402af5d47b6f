#include "sleep/model.h"

#include <string.h>

#include "sleep/context.h"
#include "sleep/muscle.h"
#include "sleep/recording_lda.h"

/* No single vote rules a stage out: it can be overconfident on an unfamiliar lead. */
#define LEAST_PROBABILITY 0.005

/* The votes are not independent evidence, so the posteriors are overconfident. No stage changes. */
#define CONFIDENCE_POWER 0.4

#define LONG_WAKE_EPOCHS 30  /* after so many, the penalty on REM is full */
#define LONG_WAKE_WEIGHT 2.0 /* that penalty, in log probability */

/* These classifiers need a long recording. At this length they have half their weight. */
#define CONTEXT_HALF_WEIGHT_EPOCHS 60
#define LDA_HALF_WEIGHT_EPOCHS     120

/* The usable epochs of a recording, without the unusable ones between them. */
struct ensemble {
    const struct sleep_model *model;
    size_t count;
    size_t *epoch_numbers; /* in the recording */
    struct sleep_features *epochs;
    struct odds *votes;  /* the sum of their logarithms so far */
    struct odds *stages; /* the probabilities, as last smoothed */
};

static double shrinkage(const struct ensemble *ensemble, double half_weight_epochs)
{
    return (double)ensemble->count / ((double)ensemble->count + half_weight_epochs);
}

/* Frees the odds. */
static void add_votes(struct ensemble *ensemble, struct odds *odds, double weight)
{
    for (size_t i = 0; i < ensemble->count; i++) {
        for (size_t stage = 0; stage < STAGE_COUNT; stage++)
            ensemble->votes[i].of[stage] += weight * log(odds[i].of[stage] + LEAST_PROBABILITY);
    }
    g_free(odds);
}

static void add_context_network(struct ensemble *ensemble, double weight)
{
    g_autofree float *inputs = g_new(float, ensemble->count *CONTEXT_COUNT);
    sleep_context_inputs(ensemble->epochs, ensemble->count, inputs);
    add_votes(ensemble,
              sleep_network_run(&ensemble->model->context_network, inputs, ensemble->count),
              weight);
}

/* Its examples of W and of N1 come from different labs, so it gives the two one probability. */
static void add_epoch_network(struct ensemble *ensemble, double weight)
{
    g_autofree float *inputs = g_new(float, ensemble->count *FINE_COUNT);
    for (size_t i = 0; i < ensemble->count; i++)
        memcpy(inputs + i * FINE_COUNT, ensemble->epochs[i].fine, sizeof ensemble->epochs[i].fine);
    struct odds *odds = sleep_network_run(&ensemble->model->epoch_network, inputs, ensemble->count);
    for (struct odds *one = odds; one < odds + ensemble->count; one++)
        one->of[STAGE_W] = one->of[STAGE_N1] = (one->of[STAGE_W] + one->of[STAGE_N1]) / 2;
    add_votes(ensemble, odds, weight);
}

static void add_muscle_tone(struct ensemble *ensemble, const float *muscle_rms)
{
    g_autofree float *levels = g_new(float, ensemble->count);
    for (size_t i = 0; i < ensemble->count; i++)
        levels[i] = muscle_rms[ensemble->epoch_numbers[i]];
    for (size_t i = 0; i < ensemble->count; i++)
        ensemble->votes[i].of[STAGE_R] -=
            ensemble->model->muscle_weight *
            sleep_muscle_excess(levels, ensemble->stages, ensemble->count, i);
}

/* Drowsy wake looks much like REM, but after a long time awake REM seldom comes before N2. */
static void penalise_rem_after_wake(struct ensemble *ensemble)
{
    double awake = 0; /* epochs since the last N2 or N3 */
    for (size_t i = 0; i < ensemble->count; i++) {
        const double *stage = ensemble->stages[i].of;
        awake = (awake + stage[STAGE_W]) * (1 - stage[STAGE_N2] - stage[STAGE_N3]);
        ensemble->votes[i].of[STAGE_R] -= LONG_WAKE_WEIGHT * fmin(awake / LONG_WAKE_EPOCHS, 1);
    }
}

static void add_recording_lda(struct ensemble *ensemble)
{
    add_votes(ensemble,
              sleep_recording_lda_run(ensemble->epochs, ensemble->stages, ensemble->count),
              shrinkage(ensemble, LDA_HALF_WEIGHT_EPOCHS) * ensemble->model->lda_weight);
}

static struct odds product(struct odds one, struct odds other)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        one.of[stage] *= other.of[stage];
    return odds_normalised(one);
}

static struct odds emission_of(const struct ensemble *ensemble, size_t epoch)
{
    struct odds votes = ensemble->votes[epoch];
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        votes.of[stage] += ensemble->model->bias[stage];
    return odds_from_logarithms(votes);
}

/* Across the time between a usable epoch and the one before it, in either direction. */
static struct odds propagate(const struct ensemble *ensemble, struct odds odds, size_t epoch,
                             bool forward)
{
    for (size_t at = ensemble->epoch_numbers[epoch - 1]; at < ensemble->epoch_numbers[epoch];
         at++) {
        struct odds propagated = {0};
        for (size_t from = 0; from < STAGE_COUNT; from++) {
            for (size_t to = 0; to < STAGE_COUNT; to++)
                propagated.of[forward ? to : from] +=
                    odds.of[forward ? from : to] * ensemble->model->next[from][to];
        }
        odds = odds_normalised(propagated);
    }
    return odds;
}

/* The forward-backward algorithm. */
static void smooth(struct ensemble *ensemble)
{
    struct odds *stages = ensemble->stages, first, backward = {{1, 1, 1, 1, 1}};
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        first.of[stage] = sqrtf(ensemble->model->first[stage]); /* flattened, as the votes are */
    for (size_t i = 0; i < ensemble->count; i++)
        stages[i] = product(i > 0 ? propagate(ensemble, stages[i - 1], i, true) : first,
                            emission_of(ensemble, i));
    for (size_t i = ensemble->count - 1; i > 0; i--) {
        backward = propagate(ensemble, product(backward, emission_of(ensemble, i)), i, false);
        stages[i - 1] = product(stages[i - 1], backward);
    }
}

static struct scored_epoch likeliest(struct odds odds)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        odds.of[stage] = pow(odds.of[stage], CONFIDENCE_POWER);
    odds = odds_normalised(odds);
    enum stage best = STAGE_W;
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++)
        best = odds.of[stage] > odds.of[best] ? stage : best;
    return (struct scored_epoch){best, (float)odds.of[best]};
}

static void run_ensemble(struct ensemble *ensemble, const float *muscle_rms)
{
    /* A short recording gives little context, so the epoch network takes some of its weight. */
    const struct sleep_model *model = ensemble->model;
    double moved_weight =
        fmin(model->context_weight,
             model->epoch_weight * (1 - shrinkage(ensemble, CONTEXT_HALF_WEIGHT_EPOCHS)));
    if (model->context_weight > 0)
        add_context_network(ensemble, model->context_weight - moved_weight);
    if (model->epoch_weight > 0)
        add_epoch_network(ensemble, model->epoch_weight + moved_weight);
    smooth(ensemble);
    penalise_rem_after_wake(ensemble);
    if (muscle_rms)
        add_muscle_tone(ensemble, muscle_rms);
    smooth(ensemble);
    add_recording_lda(ensemble);
    smooth(ensemble);
}

void sleep_model_score(const struct sleep_model *model, const struct sleep_features *epochs,
                       const float *muscle_rms, size_t count, struct scored_epoch *scores)
{
    g_autofree size_t *epoch_numbers = g_new(size_t, count);
    g_autofree struct sleep_features *usable = g_new(struct sleep_features, count);
    g_autofree struct odds *votes = g_new0(struct odds, count);
    g_autofree struct odds *stages = g_new(struct odds, count);
    struct ensemble ensemble = {model, 0, epoch_numbers, usable, votes, stages};
    for (size_t i = 0; i < count; i++) {
        scores[i] = (struct scored_epoch){STAGE_UNSCORED, 0};
        if (sleep_features_are_usable(&epochs[i])) {
            epoch_numbers[ensemble.count] = i;
            usable[ensemble.count++] = epochs[i];
        }
    }
    if (ensemble.count > 0)
        run_ensemble(&ensemble, muscle_rms);
    for (size_t i = 0; i < ensemble.count; i++)
        scores[epoch_numbers[i]] = likeliest(stages[i]);
}
