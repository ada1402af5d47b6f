#include "sleep/model.h"

#include <string.h>

#include "sleep/context.h"
#include "sleep/muscle.h"
#include "sleep/sleeper.h"

/* No single vote rules a stage out: it can be sure and wrong on a lead that it has not seen. */
#define LEAST_PROBABILITY 0.005

/* The votes are not independent evidence, so the smoothed odds are too sure. No stage changes. */
#define CONFIDENCE_POWER 0.4

#define LONG_WAKE_EPOCHS          30
#define LONG_WAKE_WEIGHT          2.0
#define CONTEXT_HALF_TRUST_EPOCHS 60
#define SLEEPER_HALF_TRUST_EPOCHS 120

/* The usable epochs of a recording, closed up. */
struct ballot {
    const struct sleep_model *model;
    size_t count;
    size_t *places; /* in the recording */
    struct sleep_features *epochs;
    struct odds *votes;  /* the sum of their logarithms so far */
    struct odds *stages; /* the probabilities, as last smoothed */
};

static double trust_in(const struct ballot *ballot, double half_trust_epochs)
{
    return (double)ballot->count / ((double)ballot->count + half_trust_epochs);
}

/* Frees the odds. */
static void add_votes(struct ballot *ballot, struct odds *odds, double weight)
{
    for (size_t i = 0; i < ballot->count; i++) {
        for (size_t stage = 0; stage < STAGE_COUNT; stage++)
            ballot->votes[i].of[stage] += weight * log(odds[i].of[stage] + LEAST_PROBABILITY);
    }
    g_free(odds);
}

static void ask_context_network(struct ballot *ballot, double weight)
{
    g_autofree float *inputs = g_new(float, ballot->count *CONTEXT_COUNT);
    sleep_context_inputs(ballot->epochs, ballot->count, inputs);
    add_votes(ballot, sleep_network_run(&ballot->model->context_network, inputs, ballot->count),
              weight);
}

/* Its examples of W and of N1 come from different labs, so it has no say between the two. */
static void ask_epoch_network(struct ballot *ballot, double weight)
{
    g_autofree float *inputs = g_new(float, ballot->count *FINE_COUNT);
    for (size_t i = 0; i < ballot->count; i++)
        memcpy(inputs + i * FINE_COUNT, ballot->epochs[i].fine, sizeof ballot->epochs[i].fine);
    struct odds *odds = sleep_network_run(&ballot->model->epoch_network, inputs, ballot->count);
    for (struct odds *one = odds; one < odds + ballot->count; one++)
        one->of[STAGE_W] = one->of[STAGE_N1] = (one->of[STAGE_W] + one->of[STAGE_N1]) / 2;
    add_votes(ballot, odds, weight);
}

static void ask_muscle(struct ballot *ballot, const float *muscle_rms)
{
    g_autofree float *levels = g_new(float, ballot->count);
    for (size_t i = 0; i < ballot->count; i++)
        levels[i] = muscle_rms[ballot->places[i]];
    for (size_t i = 0; i < ballot->count; i++)
        ballot->votes[i].of[STAGE_R] -=
            ballot->model->muscle_weight *
            sleep_muscle_excess(levels, ballot->stages, ballot->count, i);
}

/* Drowsy wake looks much like REM, but after a long time awake REM seldom comes before N2. */
static void doubt_rem_after_wake(struct ballot *ballot)
{
    double awake = 0; /* epochs since the last N2 or N3 */
    for (size_t i = 0; i < ballot->count; i++) {
        const double *stage = ballot->stages[i].of;
        awake = (awake + stage[STAGE_W]) * (1 - stage[STAGE_N2] - stage[STAGE_N3]);
        ballot->votes[i].of[STAGE_R] -= LONG_WAKE_WEIGHT * fmin(awake / LONG_WAKE_EPOCHS, 1);
    }
}

static void ask_sleeper(struct ballot *ballot)
{
    add_votes(ballot, sleep_sleeper_odds(ballot->epochs, ballot->stages, ballot->count),
              trust_in(ballot, SLEEPER_HALF_TRUST_EPOCHS) * ballot->model->sleeper_weight);
}

static struct odds product(struct odds one, struct odds other)
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        one.of[stage] *= other.of[stage];
    return odds_normalised(one);
}

static struct odds evidence_of(const struct ballot *ballot, size_t epoch)
{
    struct odds votes = ballot->votes[epoch];
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        votes.of[stage] += ballot->model->bias[stage];
    return odds_from_logarithms(votes);
}

/* Across the time between a usable epoch and the one before it, in either direction. */
static struct odds carry(const struct ballot *ballot, struct odds odds, size_t epoch, bool forward)
{
    for (size_t at = ballot->places[epoch - 1]; at < ballot->places[epoch]; at++) {
        struct odds carried = {0};
        for (size_t from = 0; from < STAGE_COUNT; from++) {
            for (size_t to = 0; to < STAGE_COUNT; to++)
                carried.of[forward ? to : from] +=
                    odds.of[forward ? from : to] * ballot->model->next[from][to];
        }
        odds = odds_normalised(carried);
    }
    return odds;
}

/* The forward-backward algorithm. */
static void smooth(struct ballot *ballot)
{
    struct odds *stages = ballot->stages, first, from_later = {{1, 1, 1, 1, 1}};
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        first.of[stage] = sqrtf(ballot->model->first[stage]); /* as soft as the votes are */
    for (size_t i = 0; i < ballot->count; i++)
        stages[i] =
            product(i > 0 ? carry(ballot, stages[i - 1], i, true) : first, evidence_of(ballot, i));
    for (size_t i = ballot->count - 1; i > 0; i--) {
        from_later = carry(ballot, product(from_later, evidence_of(ballot, i)), i, false);
        stages[i - 1] = product(stages[i - 1], from_later);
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

static void hold_ballot(struct ballot *ballot, const float *muscle_rms)
{
    /* A short recording gives little context, so the epoch network takes over some of its say. */
    const struct sleep_model *model = ballot->model;
    double handed = fmin(model->context_weight,
                         model->epoch_weight * (1 - trust_in(ballot, CONTEXT_HALF_TRUST_EPOCHS)));
    if (model->context_weight > 0)
        ask_context_network(ballot, model->context_weight - handed);
    if (model->epoch_weight > 0)
        ask_epoch_network(ballot, model->epoch_weight + handed);
    smooth(ballot);
    doubt_rem_after_wake(ballot);
    if (muscle_rms)
        ask_muscle(ballot, muscle_rms);
    smooth(ballot);
    ask_sleeper(ballot);
    smooth(ballot);
}

void sleep_model_score(const struct sleep_model *model, const struct sleep_features *epochs,
                       const float *muscle_rms, size_t count, struct scored_epoch *scores)
{
    g_autofree size_t *places = g_new(size_t, count);
    g_autofree struct sleep_features *usable = g_new(struct sleep_features, count);
    g_autofree struct odds *votes = g_new0(struct odds, count);
    g_autofree struct odds *stages = g_new(struct odds, count);
    struct ballot ballot = {model, 0, places, usable, votes, stages};
    for (size_t i = 0; i < count; i++) {
        scores[i] = (struct scored_epoch){STAGE_UNSCORED, 0};
        if (sleep_features_are_usable(&epochs[i])) {
            places[ballot.count] = i;
            usable[ballot.count++] = epochs[i];
        }
    }
    if (ballot.count > 0)
        hold_ballot(&ballot, muscle_rms);
    for (size_t i = 0; i < ballot.count; i++)
        scores[places[i]] = likeliest(stages[i]);
}
