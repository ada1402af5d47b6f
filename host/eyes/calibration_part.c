#include "eyes/calibration_part.h"

#include "eyes/forehead_channel.h"

#define SETTLE_S    2 /* time to follow the instruction before the signal counts */
#define SHORTFALL_S 1 /* a live input that ends no earlier than this is whole */

static const struct {
    enum guide_task task;
    const char *instruction;
} TASKS[PART_COUNT] = {
    {GUIDE_WATCH, "keep your eyes open and blink as usual"},
    {GUIDE_CLOSE_EYES, "close your eyes and relax until the bell rings"},
    {GUIDE_BLINK_ON_CUE, "blink hard about every 2 s"},
};

double calibration_part_set_length(struct calibration_part *part, double length_s,
                                   bool needs_settling)
{
    part->length_s = length_s > 0 ? length_s : EYES_CALIBRATION_S;
    part->settle_s = needs_settling ? SETTLE_S : 0;
    part->done_s = -part->settle_s;
    return part->settle_s + part->length_s;
}

bool calibration_part_begin(struct calibration_part *part, const struct stream_info *info,
                            const char *name, bool wants_blinks, GError **error)
{
    part->info = info;
    part->sample = eyes_sample_new(info, name, error);
    if (!part->sample)
        return false;
    bool has_waveform = forehead_channel(info, &part->channel);
    if (!wants_blinks)
        return true;
    if (!has_waveform)
        return fail(error, "%s: has no raw signal to find blinks in; leave out --blinks", name);
    part->blinks = g_array_new(false, false, sizeof(struct blink));
    part->detector = blink_detector_new(&info->channels[part->channel], 0);
    return true;
}

void calibration_part_add(struct calibration_part *part, const struct block *block)
{
    const struct samples *samples = &block->channels[part->channel];
    if (part->done_s >= 0)
        eyes_sample_add(part->sample, block);
    if (part->detector && part->done_s >= 0 && part->done_s < EYES_MOST_CALIBRATION_S)
        blink_detector_add(part->detector, samples, part->blinks);
    part->done_s = (double)(samples->first + (int64_t)samples->count) /
                       part->info->channels[part->channel].rate_hz -
                   part->settle_s;
}

void calibration_part_clear(struct calibration_part *part)
{
    g_clear_pointer(&part->sample, eyes_sample_free);
    g_clear_pointer(&part->detector, blink_detector_free);
    g_clear_pointer(&part->blinks, g_array_unref);
}

const char *calibration_part_instruction(const struct calibration_part *part)
{
    return TASKS[part->kind].instruction;
}

struct guide_prompt calibration_part_prompt(const struct calibration_part *part)
{
    return (struct guide_prompt){
        .task = TASKS[part->kind].task,
        .done_s = fmax(0, part->done_s),
        .length_s = part->length_s,
        .is_cue = part->kind == PART_BLINKS && part->done_s > 0 && guide_is_cue(part->done_s),
    };
}

bool calibration_part_is_cut_short(const struct calibration_part *part)
{
    return part->done_s + SHORTFALL_S < part->length_s;
}
