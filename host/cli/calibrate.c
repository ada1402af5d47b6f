/* radioeeg calibrate */
#include <stdio.h>

#include "base/number.h"
#include "cli/calibration_screen.h"
#include "cli/command.h"
#include "cli/input.h"
#include "eyes/calibration_part.h"
#include "os/outfile.h"
#include "os/terminal.h"
#include "speller/wearer_display.h"
#include "wearer/simulated_port.h"

static char *inputs[PART_COUNT], *output;
static gboolean force;

struct calibration_run {
    struct source *source;
    struct calibration_guide *guide;
    struct calibration_screen screen;
    int64_t started_us;
    bool is_cut_off;
};

/* A stream has no time until its first sample has come. */
static double now_s(const struct calibration_run *run)
{
    double stream_s = source_progress(run->source).now_s;
    return stream_s > 0 ? stream_s : (double)(g_get_monotonic_time() - run->started_us) * 1e-6;
}

static bool take_guided(void *data, const struct block *block, G_GNUC_UNUSED GError **error)
{
    struct calibration_run *run = data;
    struct calibration_guide *guide = run->guide;
    struct wearer *wearer = source_wearer(run->source);
    if (run->is_cut_off || calibration_guide_is_over(guide))
        return true;
    calibration_guide_add(guide, block);
    run->is_cut_off = calibration_guide_is_cut_off(guide, now_s(run));
    if (run->is_cut_off || calibration_guide_take_bell(guide))
        ring_bell(wearer);

    bool ends = run->is_cut_off || calibration_guide_is_over(guide);
    if (ends)
        source_stop(run->source);
    if (ends || block->event_count > 0)
        calibration_screen_erase(&run->screen);
    else
        calibration_screen_draw(&run->screen, calibration_guide_prompt(guide), wearer);
    show_wearer_prompt(wearer, calibration_guide_prompt(guide));
    return true;
}

static bool follow_guide(struct calibration_run *run, const char *port, GError **error)
{
    run->started_us = g_get_monotonic_time();
    bool ok = input_read_all(run->source, port, take_guided, run, error);
    calibration_screen_erase(&run->screen);
    if (run->is_cut_off) {
        struct result_message *result = result_message_of_lost_signal();
        print_result_message(result);
        result_message_free(result);
    }
    return ok && (calibration_guide_is_over(run->guide) ||
                  fail(error, "%s: stopped before the end, so no profile was made", port));
}

/*
 * One run at a port, led by the same prompts as in the window. False if the port could not be read
 * to the end; how the calibration itself went is in the outcome.
 */
static bool calibrate_guided(const char *port, struct profile *profile,
                             struct guide_outcome *outcome, GError **error)
{
    struct source_options options = common.source;
    say_if_unused(options.duration_s > 0, "--duration", "on the guided steps, which are timed");
    options.duration_s = 0;
    struct calibration_run run = {.source = input_open_port(port, &options, error)};
    bool ok = run.source &&
              (run.guide = calibration_guide_new(source_info(run.source), port, error)) &&
              follow_guide(&run, port, error);
    if (ok)
        *outcome = calibration_guide_finish(run.guide, profile);
    g_clear_pointer(&run.guide, calibration_guide_free);
    source_close(run.source);
    return ok;
}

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

static bool read_part(struct calibration_part *part, GError **error)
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
static bool read_parts(struct calibration_part *parts, struct profile *profile,
                       struct guide_outcome *outcome, GError **error)
{
    struct calibration_part *open = &parts[PART_OPEN], *closed = &parts[PART_CLOSED];
    if (!read_part(open, error) || !read_part(closed, error))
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
    if (!read_part(&parts[PART_BLINKS], error))
        return false;
    guide_outcome_learn_blinks(outcome, profile, open->blinks, parts[PART_BLINKS].blinks);
    return true;
}

/* As calibrate_guided(), with a file or a port for each part. */
static bool calibrate_from_parts(struct profile *profile, struct guide_outcome *outcome,
                                 GError **error)
{
    struct calibration_part parts[PART_COUNT] = {
        {.kind = PART_OPEN}, {.kind = PART_CLOSED}, {.kind = PART_BLINKS}};
    bool ok = read_parts(parts, profile, outcome, error);
    for (int i = 0; i < PART_COUNT; i++)
        calibration_part_clear(&parts[i]);
    return ok;
}

struct job {
    const char *port; /* NULL when the parts have inputs of their own */
    bool is_live, is_simulated;
    char *path;
    struct profile profile;
    struct guide_outcome outcome;
};

static bool check_inputs(const struct job *job, GError **error)
{
    if (job->port && (inputs[PART_OPEN] || inputs[PART_CLOSED] || inputs[PART_BLINKS]))
        return fail_usage(error, "name either a port or --open and --closed, not both");
    if (job->port && !job->is_live && g_file_test(job->port, G_FILE_TEST_IS_REGULAR))
        return fail_usage(error, "%s: is a file; name recordings with --open and --closed",
                          job->port);
    if (!job->port && (!inputs[PART_OPEN] || !inputs[PART_CLOSED]))
        return fail_usage(
            error, "name a port, or both --open and --closed; see \"radioeeg calibrate --help\"");
    int piped = 0;
    for (int i = 0; i < PART_COUNT && inputs[i]; i++) {
        if (g_str_equal(inputs[i], "-"))
            piped++;
        else if (paths_are_one_file(inputs[i], job->path))
            return fail(error, "%s: is an input too; choose another name for the profile",
                        job->path);
    }
    return piped <= 1 || fail_usage(error, "only one input can be standard input; name files");
}

/* Checked first, so that no calibration is wasted. */
static bool check_profile_name(const char *path, GError **error)
{
    if (common.json && g_str_equal(path, "-"))
        return fail_usage(error, "--json and the profile cannot share standard output");
    if (!output && !g_file_test(path, G_FILE_TEST_EXISTS))
        return true; /* its folder may be yet to be made */
    return outfile_check(path, force, error);
}

static void print_json(const struct job *job)
{
    const struct profile *profile = &job->profile;
    struct json json = json_begin();
    json_string(&json, "file", job->path);
    json_string(&json, "channel",
                profile->has_eyes && profile->eyes.kind != POWERS_OF_HEADSET ? profile->eyes.channel
                                                                             : NULL);
    json_integer(&json, "open_s", job->outcome.open_s);
    json_integer(&json, "closed_s", job->outcome.closed_s);
    json_number(&json, "separation", profile->has_eyes ? profile->eyes.separation : NAN);
    json_string(&json, "warning", job->outcome.doubt ? job->outcome.doubt->text : NULL);
    json_number(&json, "strong_blink", profile->strong_blink > 0 ? profile->strong_blink : NAN);
    json_print(&json);
}

static void say_written(const struct job *job)
{
    const struct eyes_model *model = &job->profile.eyes;
    g_autofree char *from = model->kind == POWERS_OF_HEADSET
                                ? g_strdup("the headset's own band powers")
                                : g_strdup_printf("channel \"%s\"", model->channel);
    if (job->outcome.eyes_problem)
        say("wrote %s", job->path);
    else
        say("wrote %s from %s; the separation of open and closed is %s", job->path, from,
            number_short(model->separation, 1).text);
    if (job->outcome.has_blinks && !job->outcome.blink_problem)
        say("a blink counts as strong from %s%s", number_short(job->profile.strong_blink, 0).text,
            model->kind == POWERS_OF_COUNTS ? "" : " uV");
}

/* A live calibration has already shown the reasons in its result message. */
static bool judge(const struct job *job, GError **error)
{
    const struct guide_outcome *outcome = &job->outcome;
    if (!outcome->eyes_problem && !outcome->blink_problem)
        return true;
    if (job->is_live && !outcome->has_learnt)
        return fail(error, "no profile was made");
    if (job->is_live)
        return fail(error, "no %s learnt",
                    outcome->eyes_problem ? "closed eyes were" : "strong blink was");
    if (outcome->eyes_problem && g_str_equal(inputs[PART_OPEN], inputs[PART_CLOSED]))
        return fail(error, "%s: %s", inputs[PART_OPEN], outcome->eyes_problem->text);
    if (outcome->eyes_problem)
        return fail(error, "%s and %s: %s", inputs[PART_OPEN], inputs[PART_CLOSED],
                    outcome->eyes_problem->text);
    return fail(error, "%s: %s. The profile has no strong blink", inputs[PART_BLINKS],
                outcome->blink_problem->text);
}

static bool save(const struct job *job, GError **error)
{
    return output ? profile_save(&job->profile, job->path, force, error)
                  : default_profile_save(&job->profile, job->is_simulated, force, error);
}

/* One part is worth keeping even if the other fails. */
static bool calibrate(struct job *job, GError **error)
{
    /* As in the window, a guided part that fails leaves the earlier result. */
    if (job->port && g_file_test(job->path, G_FILE_TEST_IS_REGULAR) &&
        !profile_load(&job->profile, job->path, NULL))
        job->profile = (struct profile){0};
    if (job->is_simulated)
        say("the wearer is simulated, and follows the prompts in your place");
    if (!(job->port ? calibrate_guided(job->port, &job->profile, &job->outcome, error)
                    : calibrate_from_parts(&job->profile, &job->outcome, error)) ||
        (job->outcome.has_learnt && !save(job, error)))
        return false;
    if (job->is_live) {
        struct result_message *result =
            result_message_of_calibration(&job->outcome, job->is_simulated);
        print_result_message(result);
        result_message_free(result);
    } else if (job->outcome.doubt) {
        say("warning: %s", job->outcome.doubt->text);
    }
    if (job->outcome.has_learnt)
        (common.json ? print_json : say_written)(job);
    if (job->outcome.has_learnt && job->is_simulated && !output)
        say("now watch the wearer type, with \"radioeeg spell simulated\"");
    return judge(job, error);
}

static bool run(char **operands, GError **error)
{
    struct job job = {.port = operands[0]};
    for (int i = -1; i < PART_COUNT; i++) {
        const char *name = i < 0 ? job.port : inputs[i];
        job.is_live |= name && source_name_is_live(name);
        job.is_simulated |= port_is_simulated(name);
    }
    job.path = output ? g_strdup(output) : default_profile_path(job.is_simulated);
    bool ok = check_inputs(&job, error) && check_profile_name(job.path, error) &&
              source_options_check(&common.source, error) && calibrate(&job, error);
    guide_outcome_clear(&job.outcome);
    g_free(job.path);
    return ok;
}

const struct command calibrate_command = {
    .name = "calibrate",
    .operands = "PORT | --open IN --closed IN",
    .most_operands = 1,
    .summary = "Learn how one person's open and closed eyes look",
    .details = "With a PORT, prompts lead you through open eyes, closed eyes and strong blinks\n"
               "in 71 s. The port \"simulated\" has a made-up wearer who follows them.\n"
               "Each IN is a recording, or a port that is read for 20 s after a prompt.\n"
               "Without -o, the profile becomes your default one. Without --channel, the\n"
               "likeliest forehead channel is taken, or else a headset's own band powers.\n"
               "Calibrate again whenever the electrodes have been moved.\n\n"
               "Examples:\n"
               "  radioeeg calibrate /dev/ttyUSB0\n"
               "  radioeeg calibrate simulated\n"
               "  radioeeg calibrate --open open.edf --closed closed.edf -o me.profile\n"
               "  radioeeg calibrate --open a.edf --closed b.edf --blinks hard.edf --force\n",
    .options =
        (const GOptionEntry[]){
            OPTION_TEXT("open", 0, &inputs[PART_OPEN], "Signal with the eyes open", "IN"),
            OPTION_TEXT("closed", 0, &inputs[PART_CLOSED], "Signal with the eyes closed", "IN"),
            OPTION_TEXT("blinks", 0, &inputs[PART_BLINKS], "Signal with deliberately strong blinks",
                        "IN"),
            OPTION_TEXT("output", 'o', &output, "Write the profile to this file", "PROFILE"),
            OPTION_FORCE(&force),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
