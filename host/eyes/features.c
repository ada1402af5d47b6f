/* After any change here, run `make eyes-model`. */
#include "eyes/features.h"

#include <math.h>
#include <string.h>

#include "eyes/discriminant.h"

/* Time constants of the running means. The networks were fitted with these. */
#define FAST_S       1.25
#define SLOW_S       12.0
#define PEAK_S       1.5
#define BACKGROUND_S 10.0
#define START_S      2.0
#define BLINK_S      4.0
#define OWN_BLINK_S  3.0
#define LID_STEP_S   1.5

#define USUAL_BLINK   12.0 /* times the background, for a bump that is a blink as often as not */
#define LEAST_SCATTER 0.1  /* the variance of a level that 20 s are too short to show */
#define RARE_BLINKS   0.05 /* a second: so many may pass unseen in a calibration */

struct feature_writer {
    struct feature_memory *memory;
    float *next;
};

/* The bound keeps an artefact, or a signal unlike any person's, from weighing much. */
static void put(struct feature_writer *to, double value, double bound)
{
    *to->next++ = (float)fmax(-bound, fmin(value, bound));
}

/* A plain mean at first, so that the first frame weighs no more than the others. */
static double follow(const struct feature_writer *to, double *mean, double value, double seconds)
{
    return *mean += (value - *mean) / fmin(to->memory->frames, seconds * EYES_STEPS);
}

static struct trend follow_trend(const struct feature_writer *to, struct trend *trend, double value)
{
    follow(to, &trend->fast, value, FAST_S);
    follow(to, &trend->slow, value, SLOW_S);
    return *trend;
}

static double faded(double value, double seconds)
{
    return value * exp(-1 / (seconds * EYES_STEPS));
}

static double larger_direction(const double heights[LIDS_DIRECTIONS])
{
    return fmax(heights[LIDS_UP], heights[LIDS_DOWN]);
}

static double mean_of(const double *logs, enum eyes_band first, enum eyes_band last)
{
    double sum = 0;
    for (enum eyes_band band = first; band <= last; band++)
        sum += logs[band];
    return sum / (last - first + 1);
}

static void put_spectrum(struct feature_writer *to, const struct eyes_frame *frame)
{
    const double *logs = frame->logs;
    for (int band = 0; band < SHAPE_FEATURES; band++)
        put(to, logs[band] - mean_of(logs, EYES_THETA, EYES_HIGH_BETA), 6);

    double flanks = (logs[EYES_THETA] + logs[EYES_LOW_BETA]) / 2;
    double peak = -INFINITY, lasting = -INFINITY;
    for (int i = 1; i < EYES_PEAK_COUNT - 1; i++) {
        peak = fmax(peak, frame->peaks[i]);
        lasting =
            fmax(lasting, follow(to, &to->memory->peaks[i], frame->peaks[i] - flanks, PEAK_S));
    }
    put(to, peak - flanks, 4);
    put(to, lasting, 4);

    const double levels[FEATURE_TRENDS] = {peak, logs[EYES_THETA], logs[EYES_LOW_BETA],
                                           logs[EYES_HIGH_BETA], logs[EYES_MUSCLE]};
    for (int i = 0; i < FEATURE_TRENDS; i++) {
        struct trend trend = follow_trend(to, &to->memory->bands[i], levels[i]);
        put(to, levels[i] - trend.slow, 3);
        put(to, trend.fast - trend.slow, 3);
    }
}

static void put_lids(struct feature_writer *to, const struct eyes_frame *frame)
{
    struct feature_memory *memory = to->memory;
    double power = mean_of(frame->logs, EYES_LOW_ALPHA, EYES_LOW_BETA);
    double background = exp(follow(to, &memory->background, power, BACKGROUND_S) / 2);
    double bump = larger_direction(frame->lids.bump) / background;
    double blink = 1 - 1 / (1 + pow(bump / USUAL_BLINK, 3));
    memory->blink = fmax(blink, faded(memory->blink, BLINK_S));
    put(to, log1p(bump / 3), 3.5);
    put(to, log1p(larger_direction(frame->lids.step) / background / 3), 3.5);
    put(to, blink, 1);
    put(to, memory->blink, 1);
}

static double rise_of(const struct eyes_traits *traits, int level)
{
    return traits->closed[level] - traits->open[level];
}

static double variance_of(const struct eyes_traits *traits, int level)
{
    return pow(traits->spread[level], 2) + LEAST_SCATTER;
}

/* What a distance in one level counts for closed eyes, by this person's calibration alone. */
static double vote_of(const struct eyes_traits *traits, int level, double distance)
{
    double rise = rise_of(traits, level);
    double vote = distance * rise / (variance_of(traits, level) + rise * rise / 4);
    return CLAMP(vote, -3, 3);
}

/* A distance gets the population's weight, and a vote the person's own. The network mixes them. */
static void put_own_levels(struct feature_writer *to, const struct eyes_model *model,
                           const struct eyes_frame *frame)
{
    const struct eyes_traits *traits = &model->traits;
    double levels[LEVEL_COUNT], votes[LEVEL_COUNT];
    traits_levels(traits, frame, levels);
    for (int i = 0; i < LEVEL_COUNT; i++) {
        double distance = levels[i] - (traits->open[i] + traits->closed[i]) / 2;
        votes[i] = vote_of(traits, i, distance);
        put(to, distance, 3);
        put(to, votes[i], 3);
    }
    double joint = discriminant_evidence(model, frame) * CLAMP(model->separation, 0, 2) / 2;
    put(to, joint, 2);

    const double lasting[FEATURE_VOTES] = {votes[LEVEL_OWN_ALPHA], votes[LEVEL_PROMINENCE], joint};
    const int drifting[FEATURE_VOTES] = {LEVEL_OWN_ALPHA, EYES_HIGH_BETA, EYES_MUSCLE};
    const int separating[FEATURE_VOTES] = {LEVEL_OWN_ALPHA, LEVEL_PROMINENCE, EYES_MUSCLE};
    for (int i = 0; i < FEATURE_VOTES; i++) {
        struct trend trend = follow_trend(to, &to->memory->votes[i], lasting[i]);
        put(to, trend.fast, 3);
        put(to, trend.slow, 3);
        double level = levels[drifting[i]];
        trend = follow_trend(to, &to->memory->own_levels[i], level);
        put(to, vote_of(traits, drifting[i], level - trend.slow), 3);
        put(to, rise_of(traits, separating[i]) / sqrt(variance_of(traits, separating[i])), 4);
    }
    put(to, model->separation, 4);
}

/* The absence of blinks says more of someone who blinks often. */
static void put_own_blinks(struct feature_writer *to, const struct eyes_traits *traits,
                           const struct eyes_frame *frame)
{
    struct feature_memory *memory = to->memory;
    double blink = traits_blink(traits, frame);
    double rate_ratio =
        log((traits->blinks_open + RARE_BLINKS) / (traits->blinks_closed + RARE_BLINKS));
    memory->own_blink = fmax(blink, faded(memory->own_blink, OWN_BLINK_S));
    put(to, blink, 1);
    put(to, rate_ratio, 3);
    put(to, blink * rate_ratio, 3);
    put(to, memory->own_blink, 1);
    put(to, traits->blinks_open * (1 - memory->own_blink), 1);
    put(to, log1p(larger_direction(frame->lids.bump) / traits->baseline), 4);
}

/* Closing lids take the signal the way that blinks do, and opening lids the other way. */
static void put_own_lids(struct feature_writer *to, const struct eyes_traits *traits,
                         const struct lid_motion *lids)
{
    double unit = fmax(traits->blink / 3, 3 * traits->baseline);
    double bump = tanh(lids->bump[LIDS_UP] / unit / 2) - tanh(lids->bump[LIDS_DOWN] / unit / 2);
    double step = traits->polarity * (tanh(pow(lids->step[LIDS_UP] / unit, 2)) -
                                      tanh(pow(lids->step[LIDS_DOWN] / unit, 2)));
    to->memory->lid_step = faded(to->memory->lid_step, LID_STEP_S) + step;
    put(to, traits->polarity * bump, 1);
    put(to, fmax(step, 0), 1);
    put(to, fmax(-step, 0), 1);
    put(to, to->memory->lid_step, 1);
}

void features_next(struct feature_memory *memory, const struct eyes_model *model, bool is_at_back,
                   const struct eyes_frame *frame, float features[FEATURE_COUNT])
{
    struct feature_writer to = {memory, memset(features, 0, FEATURE_COUNT * sizeof *features)};
    memory->frames++;
    put_spectrum(&to, frame);
    put_lids(&to, frame);
    put(&to, exp(-memory->frames / (START_S * EYES_STEPS)), 1);
    put(&to, is_at_back, 1);
    g_assert(to.next == features + COMMON_FEATURES);
    if (!model)
        return;
    put_own_levels(&to, model, frame);
    put_own_blinks(&to, &model->traits, frame);
    put_own_lids(&to, &model->traits, &frame->lids);
    g_assert(to.next == features + FEATURE_COUNT);
}
