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

struct part_run {
    struct calibration_part *part;
    struct source *source;
    struct calibration_screen screen;
};

static bool take_part(void *data, const struct block *block, G_GNUC_UNUSED GError **error)
{
    struct part_run *run = data;
    calibration_part_add(run->part, block);
    if (!source_is_live(run->source))
        return true;
    struct wearer *wearer = source_wearer(run->source);
    struct guide_prompt prompt = calibration_part_prompt(run->part);
    if (block->event_count > 0)
        calibration_screen_erase(&run->screen);
    else
        calibration_screen_draw(&run->screen, prompt, wearer);
    show_wearer_prompt(wearer, prompt);
    return true;
}

/* Returns how long to read the port. */
static double instruct(struct calibration_part *part, const char *port)
{
    bool can_ask = terminal_gives_input();
    double duration_s = calibration_part_set_length(part, common.source.duration_s,
                                                    can_ask || port_is_simulated(port));
    say("%sfor %s s, %s", can_ask ? "press Enter; then, " : "",
        number_short(part->length_s, 1).text, calibration_part_instruction(part));
    for (int key = 0; can_ask && key != '\n' && key != EOF;)
        key = getchar();
    return duration_s;
}

static bool read_part(struct calibration_part *part, char *const inputs[PART_COUNT], GError **error)
{
    const char *name = inputs[part->kind];
    struct source_options options = common.source;
    bool is_live = source_name_is_live(name), wants_blinks = inputs[PART_BLINKS] != NULL;
    if (is_live)
        options.duration_s = instruct(part, name);
    struct part_run run = {part, .source = input_open(name, &options, error)};
    bool ok = run.source &&
              calibration_part_begin(part, source_info(run.source), name, wants_blinks, error) &&
              input_read_all(run.source, name, take_part, &run, error);
    source_close(run.source);
    calibration_screen_erase(&run.screen);
    if (is_live)
        ring_bell(NULL);
    if (ok && is_live && calibration_part_is_cut_short(part))
        return fail(error, "%s: stopped after %s s, so no profile was made", name,
                    number_short(fmax(0, part->done_s), 0).text);
    return ok;
}

/* Nobody is asked for blinks once the eyes have failed. */
static bool read_parts(struct calibration_part *parts, char *const inputs[PART_COUNT],
                       struct profile *profile, struct guide_outcome *outcome, GError **error)
{
    struct calibration_part *open = &parts[PART_OPEN], *closed = &parts[PART_CLOSED];
    if (!read_part(open, inputs, error) || !read_part(closed, inputs, error))
        return false;
    guide_outcome_learn_eyes(outcome, profile, open->sample, closed->sample);
    if (!outcome->has_learnt)
        return true;
    if (!g_str_equal(profile->eyes.channel, eyes_sample_channel(closed->sample)))
        say("warning: open is from channel \"%s\" and closed from \"%s\"; they must be one "
            "electrode",
            profile->eyes.channel, eyes_sample_channel(closed->sample));
    if (!inputs[PART_BLINKS])
        return true;
    if (!read_part(&parts[PART_BLINKS], inputs, error))
        return false;
    guide_outcome_learn_blinks(outcome, profile, open->blinks, parts[PART_BLINKS].blinks);
    return true;
}

bool calibrate_from_parts(char *const inputs[PART_COUNT], struct profile *profile,
                          struct guide_outcome *outcome, GError **error)
{
    struct calibration_part parts[PART_COUNT] = {
        {.kind = PART_OPEN}, {.kind = PART_CLOSED}, {.kind = PART_BLINKS}};
    bool ok = read_parts(parts, inputs, profile, outcome, error);
    for (int i = 0; i < PART_COUNT; i++)
        calibration_part_clear(&parts[i]);
    return ok;
}
