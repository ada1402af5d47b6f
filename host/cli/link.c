/* radioeeg link */
#include <inttypes.h>
#include <stdio.h>

#include "base/number.h"
#include "base/word_wrap.h"
#include "cli/command.h"
#include "cli/input.h"
#include "radio/link_verdict.h"

#define PROGRESS_EVERY_S 10
#define LABEL_WIDTH      9
#define LINE_WIDTH       80

struct run {
    struct link_test *test;
    double shown_left_s;
};

/* The label, then the text wrapped beside it. */
G_GNUC_PRINTF(2, 3) static void print_row(const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *padded = g_strdup_printf("%-*s", LABEL_WIDTH, label);
    g_autofree char *row = word_wrap(padded, text, LINE_WIDTH);
    puts(row);
}

static void print_bursts(const struct link_figures *figures)
{
    if (figures->longest_burst_s == 0)
        return;
    const char *label = "bursts";
    for (int kind = 0; kind < BURST_KINDS; kind++) {
        int64_t count = figures->bursts[kind].count;
        if (count == 0)
            continue;
        struct number_text least = number_short(kind > 0 ? burst_limits_s[kind - 1] : 0, 2);
        if (kind == BURST_OUTAGE)
            print_row(label, "%" PRId64 " of over %s s", count, least.text);
        else
            print_row(label, "%" PRId64 " of %s to %s s", count, kind > 0 ? least.text : "up",
                      number_short(burst_limits_s[kind], 2).text);
        label = "";
    }
    print_row("", "the longest lasted %s s", number_short(figures->longest_burst_s, 3).text);
}

static void print_report(const struct link_figures *figures, const struct link_verdict *verdict)
{
    const int64_t *with = figures->with_status;
    print_row("tested", "%s s%s", number_short(figures->duration_s, 1).text,
              !figures->is_radio_eeg  ? ""
              : figures->is_protected ? " of the protected link"
                                      : " of the plain link");
    print_row("lost", "%s %% (%" PRId64 " of %" PRId64 " samples)",
              number_short(100 * link_lost_share(figures), 2).text, with[SAMPLE_LOST],
              figures->samples);
    if (figures->is_protected)
        print_row("repaired", "%" PRId64 " samples", with[SAMPLE_REPAIRED]);
    print_bursts(figures);
    if (isfinite(figures->pause.median_s))
        print_row("arrivals", "usually every %s ms; the longest wait was %s ms",
                  number_short(1e3 * figures->pause.median_s, 0).text,
                  number_short(1e3 * figures->pause.longest_s, 0).text);
    if (isfinite(figures->delay.median_s)) {
        print_row("delay", "usually %s ms, 99 %% within %s ms, at most %s ms",
                  number_short(1e3 * figures->delay.median_s, 0).text,
                  number_short(1e3 * figures->delay.p99_s, 0).text,
                  number_short(1e3 * figures->delay.longest_s, 0).text);
        print_row("", "on top of the link's least delay, which one end cannot measure");
    }
    if (isfinite(figures->measured_hz))
        print_row("rate", "%s samples a second", number_short(figures->measured_hz, 1).text);
    print_row("verdict", "%s: %s", verdict->grade, verdict->reason);
    for (guint i = 0; i < verdict->advice->len; i++)
        print_row("try", "%s", (char *)verdict->advice->pdata[i]);
}

static void put_times(struct json *json, const char *key, struct link_times times)
{
    json_open(json, key, '{');
    json_number(json, "median", times.median_s);
    json_number(json, "p99", times.p99_s);
    json_number(json, "longest", times.longest_s);
    json_close(json, '}');
}

static void print_json(const struct link_figures *figures, const struct link_verdict *verdict)
{
    struct json json = json_begin();
    json_string(&json, "verdict", verdict->grade);
    json_string(&json, "reason", verdict->reason);
    json_string(&json, "link",
                !figures->is_radio_eeg  ? NULL
                : figures->is_protected ? "protected"
                                        : "plain");
    json_number(&json, "duration_s", figures->duration_s);
    json_integer(&json, "samples", figures->samples);
    json_integer(&json, "lost_samples", figures->with_status[SAMPLE_LOST]);
    json_integer(&json, "suspect_samples", figures->with_status[SAMPLE_SUSPECT]);
    json_integer(&json, "repaired_samples", figures->with_status[SAMPLE_REPAIRED]);
    json_number(&json, "lost_percent", 100 * link_lost_share(figures));
    json_open(&json, "bursts", '[');
    for (int kind = 0; kind < BURST_KINDS; kind++) {
        json_open(&json, NULL, '{');
        json_number(&json, "up_to_s", kind < BURST_KINDS - 1 ? burst_limits_s[kind] : NAN);
        json_integer(&json, "count", figures->bursts[kind].count);
        json_integer(&json, "samples", figures->bursts[kind].samples);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_number(&json, "longest_burst_s", figures->longest_burst_s);
    json_boolean(&json, "loss_is_steady", figures->is_damage_steady);
    put_times(&json, "arrival_interval_s", figures->pause);
    put_times(&json, "extra_delay_s", figures->delay);
    json_number(&json, "measured_rate_hz", figures->measured_hz);
    json_integer(&json, "restarts", figures->restarts);
    json_open(&json, "advice", '[');
    for (guint i = 0; i < verdict->advice->len; i++)
        json_string(&json, NULL, verdict->advice->pdata[i]);
    json_close(&json, ']');
    json_print(&json);
}

static bool take(void *data, const struct block *block, GError **error)
{
    struct run *run = data;
    double left_s = PROGRESS_EVERY_S * ceil(link_test_seconds_left(run->test) / PROGRESS_EVERY_S);
    if (left_s > 0 && left_s < run->shown_left_s)
        say("%s s to go", number_short(run->shown_left_s = left_s, 0).text);
    return link_test_add(run->test, block, error);
}

static bool test_link(const char *name, const struct source_options *options, GError **error)
{
    struct run run = {.test = link_test_open(name, options, error)};
    if (!run.test)
        return false;
    struct source *source = link_test_source(run.test);
    bool is_live = source_is_live(source);
    if (is_live) {
        run.shown_left_s = link_test_seconds_left(run.test);
        say("testing %s for %s s; lie where you will sleep, and turn over; Ctrl-C ends it", name,
            number_short(run.shown_left_s, 1).text);
    }
    g_autoptr(GError) problem = NULL;
    input_read_all(source, name, take, &run, &problem);
    struct link_figures figures = link_test_finish(run.test);
    if (problem || figures.samples == 0)
        return fail_wrapping(
            error, problem ? error_notice(problem) : (struct notice){.text = "no sample arrived"},
            "{}%s",
            is_live && figures.is_radio_eeg && figures.samples == 0 ? link_no_data_advice : "");

    struct link_verdict verdict = link_judge_figures(&figures);
    (common.json ? print_json : print_report)(&figures, &verdict);
    link_verdict_clear(&verdict);
    return true;
}

static bool run(char **operands, GError **error)
{
    say_if_unused(g_steal_pointer(&common.source.channels), "--channel", "on a test of the link");
    return input_use_as_recorder_would(operands[0], test_link, error);
}

const struct command link_command = {
    .name = "link",
    .operands = "[PORT|FILE.cap]",
    .most_operands = 1,
    .summary = "Test the radio link for loss and delay, before a night",
    .details =
        "Listens for a minute, or reads a whole capture, and gives a verdict with what to try.\n"
        "Wear the unit where you will sleep, with the receiver where it will stand, and turn\n"
        "over a few times. Nothing is recorded. With no operand, the port is chosen as for\n"
        "record. The exit status is 0 whatever the verdict.\n\n"
        "The unit sends no time of day, so the delay that all samples share cannot be known.\n"
        "The delay shown is how much later samples come than the promptest ones.\n\n"
        "Examples:\n"
        "  radioeeg link\n"
        "  radioeeg link /dev/ttyUSB0 --duration 10min\n"
        "  radioeeg link night.cap --json\n",
    .takes_input = true,
    .is_live_only = true,
    .run = run,
};
