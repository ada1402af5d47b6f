#include "eyes/calibration_guide.h"

#define CUE_EVERY_S 2.5
#define CUE_S       1.0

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
    const char *title, *detail;
} STEPS[STEP_COUNT] = {
    {4, "Sit still and relax", "Calibration takes about a minute"},
    {24, "Keep your eyes open", "Look at the dot, and blink as you always do"},
    {29, "Now close your eyes", "Open them at the next beep, or after counting slowly to 25"},
    {49, "Keep your eyes closed", "Stay relaxed"},
    {56, "Open your eyes", "Next, blink hard each time the dot lights up"},
    {71, "Blink hard when the dot lights up", "Once each time, and try not to blink in between"},
};

struct calibration_guide {
    const struct stream_info *info;
    size_t channel;
    double now_s;
    struct eyes_sample *open, *closed;
    struct blink_detector *detector;
    GArray *blinks;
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
}

struct guide_prompt calibration_guide_prompt(const struct calibration_guide *guide)
{
    enum step step = step_at(guide->now_s);
    if (step == STEP_COUNT)
        return (struct guide_prompt){"", "", -1, 1, false};
    double from_s = step ? STEPS[step - 1].until_s : 0, into_s = guide->now_s - from_s;
    return (struct guide_prompt){STEPS[step].title, STEPS[step].detail,
                                 step == CLOSED ? CLOSING : (int)step, /* no beep in between */
                                 into_s / (STEPS[step].until_s - from_s),
                                 step == BLINKING && fmod(into_s, CUE_EVERY_S) < CUE_S};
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

char *calibration_guide_finish(const struct calibration_guide *guide, struct profile *profile,
                               bool *has_changed)
{
    g_autoptr(GArray) natural = blinks_during(guide, OPEN), strong = blinks_during(guide, BLINKING);
    g_autoptr(GError) eyes_problem = NULL, blink_problem = NULL;
    struct profile fresh = {0};
    if (eyes_calibrate(&fresh, guide->open, guide->closed, &eyes_problem)) {
        profile->has_eyes = true;
        profile->eyes = fresh.eyes;
    }
    if (strong_blink_calibrate(&fresh, natural, strong, &blink_problem))
        profile->strong_blink = fresh.strong_blink;
    *has_changed = !eyes_problem || !blink_problem;

    const char *doubt = eyes_problem ? NULL : eyes_calibration_doubt(&fresh);
    return g_strdup_printf("Standby: %s%s%s. Strong blink: %s.",
                           eyes_problem ? eyes_problem->message : "calibrated",
                           doubt ? ", but " : "", doubt ? doubt : "",
                           blink_problem ? blink_problem->message : "calibrated");
}
