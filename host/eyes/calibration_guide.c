#include "eyes/calibration_guide.h"

#include "eyes/forehead_channel.h"

#define CUE_EVERY_S 2.5 /* six cues in the step of strong blinks */
#define CUE_S       1.0 /* for which a cue is lit */
#define CUT_OFF_S   5.0 /* without signal; then calibration stops, and says so */

enum step {
    READY,
    OPEN,
    CLOSING,
    CLOSED,
    OPENING,
    BLINKING,
    STEP_COUNT
};

static const struct {
    double until_s;
    enum guide_task task;
    const char *title, *detail;
} STEPS[STEP_COUNT] = {
    {4, GUIDE_WATCH, "Sit still and relax", "Calibration takes about a minute"},
    {24, GUIDE_WATCH, "Keep your eyes open", "Look at the dot, and blink as you always do"},
    {29, GUIDE_CLOSE_EYES, "Now close your eyes",
     "Open them at the next beep, or after counting slowly to 25"},
    {49, GUIDE_CLOSE_EYES, "Keep your eyes closed", "Stay relaxed"},
    {56, GUIDE_WATCH, "Open your eyes", "Next, blink hard each time the dot lights up"},
    {71, GUIDE_BLINK_ON_CUE, "Blink hard when the dot lights up",
     "Once each time, and try not to blink in between"},
};

struct calibration_guide {
    const struct stream_info *info;
    size_t channel;
    double now_s, last_good_s;
    struct eyes_sample *open, *closed;
    struct blink_detector *detector;
    GArray *blinks;
    unsigned bells; /* taken so far */
};

struct calibration_guide *calibration_guide_new(const struct stream_info *info, const char *name,
                                                GError **error)
{
    struct calibration_guide *guide = g_new0(struct calibration_guide, 1);
    guide->info = info;
    guide->blinks = g_array_new(FALSE, FALSE, sizeof(struct blink));
    if (forehead_channel(info, &guide->channel))
        guide->detector = blink_detector_new(&info->channels[guide->channel], 0);
    if (!(guide->open = eyes_sample_new(info, name, error)) ||
        !(guide->closed = eyes_sample_new(info, name, error)))
        g_clear_pointer(&guide, calibration_guide_free);
    return guide;
}

void calibration_guide_free(struct calibration_guide *guide)
{
    g_clear_pointer(&guide->open, eyes_sample_free);
    g_clear_pointer(&guide->closed, eyes_sample_free);
    g_clear_pointer(&guide->detector, blink_detector_free);
    g_array_unref(guide->blinks);
    g_free(guide);
}

static enum step step_at(double time_s)
{
    enum step step = READY;
    while (step < STEP_COUNT && time_s >= STEPS[step].until_s)
        step++;
    return step;
}

void calibration_guide_add(struct calibration_guide *guide, const struct block *block)
{
    const struct samples *samples = &block->channels[guide->channel];
    enum step step = step_at(guide->now_s);
    if (step == OPEN || step == CLOSED)
        eyes_sample_add(step == OPEN ? guide->open : guide->closed, block);
    if (guide->detector)
        blink_detector_add(guide->detector, samples, guide->blinks);
    guide->now_s = (double)(samples->first + (int64_t)samples->count) /
                   guide->info->channels[guide->channel].rate_hz;
    if (samples->count > 0 && samples->status[samples->count - 1] != SAMPLE_LOST)
        guide->last_good_s = guide->now_s;
}

bool calibration_guide_is_over(const struct calibration_guide *guide)
{
    return step_at(guide->now_s) > (guide->detector ? BLINKING : CLOSED);
}

bool guide_is_cue(double done_s)
{
    return fmod(done_s, CUE_EVERY_S) < CUE_S;
}

struct guide_prompt calibration_guide_prompt(const struct calibration_guide *guide)
{
    enum step step = MIN(step_at(guide->now_s), BLINKING);
    double from_s = step ? STEPS[step - 1].until_s : 0, done_s = guide->now_s - from_s;
    return (struct guide_prompt){STEPS[step].title,
                                 STEPS[step].detail,
                                 STEPS[step].task,
                                 done_s,
                                 STEPS[step].until_s - from_s,
                                 step == BLINKING && guide_is_cue(done_s)};
}

/* None rings between closing the eyes and keeping them closed. */
bool calibration_guide_take_bell(struct calibration_guide *guide)
{
    enum step step = step_at(guide->now_s);
    unsigned taken = guide->bells;
    guide->bells = step + (step < CLOSED);
    return guide->bells != taken;
}

bool calibration_guide_is_cut_off(const struct calibration_guide *guide, double now_s)
{
    return now_s - guide->last_good_s > CUT_OFF_S;
}

static GArray *blinks_during(const struct calibration_guide *guide, enum step step)
{
    GArray *blinks = g_array_new(FALSE, FALSE, sizeof(struct blink));
    for (guint i = 0; i < guide->blinks->len; i++) {
        if (step_at(g_array_index(guide->blinks, struct blink, i).time_s) == step)
            g_array_append_vals(blinks, &g_array_index(guide->blinks, struct blink, i), 1);
    }
    return blinks;
}

struct guide_outcome calibration_guide_finish(const struct calibration_guide *guide,
                                              struct profile *profile)
{
    struct guide_outcome outcome = {0};
    guide_outcome_learn_eyes(&outcome, profile, guide->open, guide->closed);
    g_autoptr(GArray) natural = blinks_during(guide, OPEN), strong = blinks_during(guide, BLINKING);
    if (guide->detector)
        guide_outcome_learn_blinks(&outcome, profile, natural, strong);
    return outcome;
}

void guide_outcome_learn_eyes(struct guide_outcome *outcome, struct profile *profile,
                              const struct eyes_sample *open, const struct eyes_sample *closed)
{
    outcome->open_s = eyes_sample_seconds(open);
    outcome->closed_s = eyes_sample_seconds(closed);
    struct diagnosis *diagnosis = NULL;
    bool has_learnt = eyes_calibrate(profile, open, closed, &diagnosis);
    outcome->has_learnt |= has_learnt;
    outcome->doubt = has_learnt ? diagnosis : NULL;
    outcome->eyes_problem = has_learnt ? NULL : diagnosis;
}

void guide_outcome_learn_blinks(struct guide_outcome *outcome, struct profile *profile,
                                const GArray *natural, const GArray *strong)
{
    outcome->has_blinks = true;
    outcome->has_learnt |=
        strong_blink_calibrate(profile, natural, strong, &outcome->blink_problem);
}

void guide_outcome_clear(struct guide_outcome *outcome)
{
    g_clear_pointer(&outcome->eyes_problem, diagnosis_free);
    g_clear_pointer(&outcome->blink_problem, diagnosis_free);
    g_clear_pointer(&outcome->doubt, diagnosis_free);
}
