/* radioeeg eyes */
#include "eyes/switch.h"

#include <stdio.h>

#include "base/number.h"
#include "cli/command.h"
#include "cli/input.h"
#include "os/failure.h"
#include "wearer/simulated_port.h"

static char *profile_path, *rule;

struct job {
    const struct source *source;
    struct eyes_switch *eyes;
    GArray *readings;
    struct eyes_tally tally;
    bool has_warned;
};

static void print_row(const struct eyes_reading *reading)
{
    const struct thinkgear_indices *of = &reading->indices;
    const float indices[] = {of->attention, of->concentration, of->stress,
                             of->kec,       of->keo,           of->ku};
    printf("%s,%s", number_short(reading->time_s, 0).text, eyes_state_name(reading->state));
    for (size_t i = 0; i < G_N_ELEMENTS(indices); i++)
        printf(",%s", reading->has_indices ? number_short(indices[i], 2).text : "");
    printf(",%s,%s\n", isnan(reading->score) ? "" : number_short(reading->score, 2).text,
           reading->reason ? reading->reason : "");
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct job *job = data;
    g_array_set_size(job->readings, 0);
    eyes_switch_add(job->eyes, block, job->readings);
    struct source_progress progress = source_progress(job->source);
    if (progress.link != LINK_NONE && progress.link != LINK_UP)
        eyes_switch_wait(job->eyes, progress.now_s, job->readings);
    for (guint i = 0; i < job->readings->len; i++) {
        const struct eyes_reading *reading = &g_array_index(job->readings, struct eyes_reading, i);
        eyes_tally_add(&job->tally, reading->state);
        if (!job->has_warned && reading->is_unlike_profile) {
            say("warning: the signal is far stronger or weaker than at calibration; check the "
                "electrodes and the gain, or calibrate again");
            job->has_warned = true;
        }
        if (!common.json)
            print_row(reading);
    }
    return fflush(stdout) == 0 || fail_errno(error, "standard output", "write");
}

static void print_summary(const struct job *job)
{
    struct json json = json_begin();
    json_string(&json, "rule", eyes_rule_name(eyes_switch_rule(job->eyes)));
    json_string(&json, "channel", eyes_switch_channel(job->eyes));
    json_number(&json, "open_s", (double)job->tally.seconds[EYES_OPEN]);
    json_number(&json, "closed_s", (double)job->tally.seconds[EYES_CLOSED]);
    json_number(&json, "unknown_s", (double)job->tally.seconds[EYES_UNKNOWN]);
    json_number(&json, "switches", (double)job->tally.switches);
    json_print(&json);
}

static void name_channel(const char *channel, const struct profile *profile, bool had_choice)
{
    if (!channel)
        say("using the headset's own band powers");
    else if (profile && !g_str_equal(channel, profile->eyes.channel))
        say("warning: using channel \"%s\", but the profile was made from \"%s\"; calibrate again "
            "unless they are the same electrode",
            channel, profile->eyes.channel);
    else if (had_choice)
        say("using channel \"%s\"; --channel chooses another", channel);
}

static bool rule_is(enum eyes_rule asked)
{
    return eyes_rule_named(rule) == asked;
}

/* With no profile, the rule depends on what the input has. */
static bool check_rule(const struct eyes_switch *eyes, const char *in, GError **error)
{
    enum eyes_rule used = eyes_switch_rule(eyes);
    if (rule && !rule_is(used))
        return fail(error,
                    "%s: has only a headset's band powers, and the population model needs "
                    "the raw signal; run radioeeg calibrate",
                    in);
    if (!rule && used == EYES_BY_POPULATION)
        say("with no profile this is the population model, which is slower and errs more; "
            "run \"radioeeg calibrate\" first");
    if (!rule && used == EYES_BY_PUBLISHED_RULE)
        say("warning: with no profile and no raw signal this is the published rule, which seldom "
            "sees closed eyes; run \"radioeeg calibrate\" first");
    return true;
}

static bool follow(struct source *source, const char *in, const struct profile *profile,
                   GError **error)
{
    const struct stream_info *info = source_info(source);
    g_autoptr(GArray) readings = g_array_new(false, false, sizeof(struct eyes_reading));
    struct job job = {.source = source, .readings = readings};
    job.eyes = rule_is(EYES_BY_PUBLISHED_RULE) ? eyes_switch_new_published(info, in, error)
                                               : eyes_switch_new(info, in, profile, error);
    if (!job.eyes || !check_rule(job.eyes, in, error)) {
        eyes_switch_free(job.eyes);
        return false;
    }
    name_channel(eyes_switch_channel(job.eyes), profile, info->channel_count > 1);
    if (!common.json)
        puts("time_s,state,attention,concentration,stress,Kec,Keo,Ku,score,reason");
    bool ok = input_read_all(source, in, take, &job, error);
    if (ok && job.tally.last_known == EYES_UNKNOWN)
        say("%s: had no second of usable signal; check the electrodes and the link", in);
    if (ok && common.json)
        print_summary(&job);
    eyes_switch_free(job.eyes);
    return ok;
}

/* Leaves the profile with no part for the eyes if none is to be used. */
static bool choose_profile(struct profile *profile, const char *in, GError **error)
{
    if (rule_is(EYES_BY_PUBLISHED_RULE) || rule_is(EYES_BY_POPULATION)) {
        if (profile_path)
            say("the %s rule needs no profile, so --profile is ignored", rule);
        return true;
    }
    if (rule && !rule_is(EYES_BY_PROFILE))
        return fail_usage(error, "--rule is profile, population or published, not \"%s\"", rule);

    g_autofree char *path = NULL;
    if (!profile_choose(profile, profile_path, port_is_simulated(in), &path, error))
        return false;
    if (!path)
        return !rule ||
               fail(error, "there is no profile; run radioeeg calibrate, or give --profile");
    if (!profile_path && profile->has_eyes)
        say("using the profile %s", path);
    return profile->has_eyes || (!rule && !profile_path) ||
           fail(error, "%s: knows nothing of open and closed eyes; run radioeeg calibrate", path);
}

static bool run(char **operands, GError **error)
{
    struct profile profile = {0};
    if (!choose_profile(&profile, operands[0], error))
        return false;
    struct source *source = input_open(operands[0], &common.source, error);
    if (!source)
        return false;
    bool ok = follow(source, operands[0], profile.has_eyes ? &profile : NULL, error);
    source_close(source);
    return ok;
}

const struct command eyes_command = {
    .name = "eyes",
    .operands = "IN",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Tell each second whether the eyes are open or closed",
    .details = "Prints CSV: the time, the state (open, closed, or ? with no contact or no data),\n"
               "the published indices in percent, a score from -1 (open) to 1 (closed), and\n"
               "the reason for a ?.\n"
               "Make a profile with \"radioeeg calibrate\" first. Without --profile your default\n"
               "one is used, and if there is none, a model of the population.\n"
               "The published rule is: closed when Ku > 0.\n\n"
               "Examples:\n"
               "  radioeeg eyes /dev/ttyUSB0\n"
               "  radioeeg eyes rest.edf --profile me.profile > eyes.csv\n"
               "  radioeeg eyes /dev/rfcomm0 --device thinkgear --rule published\n",
    .options =
        (const GOptionEntry[]){
            OPTION_TEXT("profile", 0, &profile_path, "What calibrate wrote", "PROFILE"),
            OPTION_TEXT("rule", 0, &rule, "profile (the default), population or published", "RULE"),
            G_OPTION_ENTRY_NULL,
        },
    .takes_input = true,
    .run = run,
};
