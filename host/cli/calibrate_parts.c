/* radioeeg calibrate --open IN --closed IN */
#include <stdio.h>

#include "base/number.h"
#include "cli/calibrate.h"
#include "cli/calibration_screen.h"
#include "cli/command.h"
#include "cli/input.h"
#include "os/terminal.h"
#include "speller/showing.h"
#include "wearer/simulated_port.h"

#define SETTLE_S 2 /* between the key and the signal that counts */

static const struct {
    enum guide_task task;
    const char *instruction;
} TASKS[PART_COUNT] = {
    {GUIDE_WATCH, "keep your eyes open and blink as usual"},
    {GUIDE_CLOSE_EYES, "close your eyes and relax until the bell rings"},
    {GUIDE_BLINK_ON_CUE, "blink hard about every 2 s"},
};

/* What one input gave. */
struct part {
    struct eyes_sample *sample;
    GArray *blinks; /* NULL unless they are wanted */
    double seconds;

    struct source *source;
    struct blink_detector *detector;
    size_t forehead;
    double settle_s;
    struct guide_prompt prompt;
    struct calibration_screen screen;
};

static void count_down(struct part *part, const struct block *block)
{
    struct wearer *wearer = source_wearer(part->source);
    part->prompt.done_s = fmax(0, part->seconds);
    part->prompt.is_cue =
        part->prompt.task == GUIDE_BLINK_ON_CUE && part->seconds > 0 && guide_is_cue(part->seconds);
    if (block->event_count > 0)
        calibration_screen_erase(&part->screen);
    else
        calibration_screen_draw(&part->screen, part->prompt, wearer);
    show_wearer_prompt(wearer, part->prompt);
}

static bool take(void *data, const struct block *block, G_GNUC_UNUSED GError **error)
{
    struct part *part = data;
    const struct samples *samples = &block->channels[part->forehead];
    if (part->seconds >= 0)
        eyes_sample_add(part->sample, block);
    if (part->detector && part->seconds >= 0 && part->seconds < EYES_MOST_CALIBRATION_S)
        blink_detector_add(part->detector, samples, part->blinks);
    part->seconds = (double)(samples->first + (int64_t)samples->count) /
                        source_info(part->source)->channels[part->forehead].rate_hz -
                    part->settle_s;
    if (source_is_live(part->source))
        count_down(part, block);
    return true;
}

static bool read_source(struct part *part, const char *name, GError **error)
{
    const struct stream_info *info = source_info(part->source);
    part->sample = eyes_sample_new(info, name, error);
    if (!part->sample)
        return false;
    bool has_waveform = forehead_channel(info, &part->forehead);
    if (part->blinks && !has_waveform)
        return fail(error, "%s: has no raw signal to find blinks in; leave out --blinks", name);
    if (part->blinks)
        part->detector = blink_detector_new(&info->channels[part->forehead], 0);
    return input_read_all(part->source, name, take, part, error);
}

static void ask(struct part *part, int which, const char *name)
{
    bool can_ask = terminal_gives_input();
    double seconds = common.source.duration_s > 0 ? common.source.duration_s : EYES_CALIBRATION_S;
    say("%sfor %s s, %s", can_ask ? "press Enter; then, " : "", number_short(seconds, 1).text,
        TASKS[which].instruction);
    for (int key = 0; can_ask && key != '\n' && key != EOF;)
        key = getchar();
    part->prompt = (struct guide_prompt){.task = TASKS[which].task, .length_s = seconds};
    part->settle_s = can_ask || port_is_simulated(name) ? SETTLE_S : 0;
    part->seconds = -part->settle_s;
}

static bool read_part(struct part *part, int which, const char *name, GError **error)
{
    struct source_options options = common.source;
    bool is_live = source_name_is_live(name);
    if (is_live) {
        ask(part, which, name);
        options.duration_s = part->settle_s + part->prompt.length_s;
    }
    part->source = input_open(name, &options, error);
    bool ok = part->source && read_source(part, name, error);
    g_clear_pointer(&part->source, source_close);
    calibration_screen_erase(&part->screen);
    if (is_live)
        ring_bell(NULL);
    if (ok && is_live && part->seconds + 1 < part->prompt.length_s)
        return fail(error, "%s: stopped after %s s, so no profile was made", name,
                    number_short(fmax(0, part->seconds), 0).text);
    return ok;
}

/* Nobody is asked for blinks once the eyes have failed. */
static bool learn(struct part *parts, char *const inputs[PART_COUNT], struct profile *profile,
                  struct guide_outcome *outcome, GError **error)
{
    struct part *open = &parts[PART_OPEN], *closed = &parts[PART_CLOSED];
    if (!read_part(open, PART_OPEN, inputs[PART_OPEN], error) ||
        !read_part(closed, PART_CLOSED, inputs[PART_CLOSED], error))
        return false;
    outcome->open_s = eyes_sample_seconds(open->sample);
    outcome->closed_s = eyes_sample_seconds(closed->sample);
    outcome->has_learnt =
        eyes_calibrate(profile, open->sample, closed->sample, &outcome->eyes_problem);
    if (!outcome->has_learnt)
        return true;
    outcome->doubt = eyes_calibration_doubt(profile);
    if (!g_str_equal(profile->eyes.channel, eyes_sample_channel(closed->sample)))
        say("warning: open is from channel \"%s\" and closed from \"%s\"; they must be one "
            "electrode",
            profile->eyes.channel, eyes_sample_channel(closed->sample));

    outcome->has_blinks = inputs[PART_BLINKS] != NULL;
    if (!outcome->has_blinks)
        return true;
    if (!read_part(&parts[PART_BLINKS], PART_BLINKS, inputs[PART_BLINKS], error))
        return false;
    strong_blink_calibrate(profile, open->blinks, parts[PART_BLINKS].blinks,
                           &outcome->blink_problem);
    return true;
}

bool calibrate_from_parts(char *const inputs[PART_COUNT], struct profile *profile,
                          struct guide_outcome *outcome, GError **error)
{
    struct part parts[PART_COUNT] = {0};
    for (int i = 0; i < PART_COUNT && inputs[PART_BLINKS]; i++)
        parts[i].blinks = g_array_new(false, false, sizeof(struct blink));
    bool ok = learn(parts, inputs, profile, outcome, error);
    for (int i = 0; i < PART_COUNT; i++) {
        eyes_sample_free(parts[i].sample);
        g_clear_pointer(&parts[i].detector, blink_detector_free);
        g_clear_pointer(&parts[i].blinks, g_array_unref);
    }
    return ok;
}
