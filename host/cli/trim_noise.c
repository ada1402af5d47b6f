#include "cli/trim_noise.h"

#include <stdio.h>

#include "analysis/noise_check.h"
#include "base/number.h"
#include "base/text.h"
#include "base/word_wrap.h"
#include "cli/command.h"
#include "cli/input.h"

#define LINE_WIDTH 78

struct run {
    struct source *source;
    struct noise_check *check;
    double duration_s, measured_s;
};

static const char *unit_of(const struct channel *channel)
{
    return channel_microvolts_per_unit(channel) > 0 ? "uV" : channel->unit;
}

static struct number_text fixed(double value, int decimals)
{
    struct number_text number;
    number_put_fixed(number.text, value, decimals);
    return number;
}

static void print_tone(const struct noise_tone *tone, const struct channel *channel,
                       const char *unit)
{
    static const char *const causes[] = {"cause unknown", "mains", "the radio's bursts",
                                         "mains or the radio's bursts"};
    printf("  tone at %s Hz, %s %s rms: %s", fixed(tone->hz, 2).text, fixed(tone->rms, 2).text,
           unit, causes[tone->causes]);
    bool is_folded = noise_tone_unfolded_hz(tone) > channel->rate_hz / 2;
    if (tone->harmonic > 1 || is_folded)
        printf(" (%d x %s Hz%s)", tone->harmonic, number_short(tone->base_hz, 1).text,
               is_folded ? ", folded" : "");
    putchar('\n');
}

static void print_channel(const struct judged_noise *judged)
{
    const struct noise *noise = &judged->noise;
    const size_t *of = noise->stretches_of;
    g_autofree char *label = text_to_one_line(noise->channel->label);
    g_autofree char *unit =
        text_to_one_line(*unit_of(noise->channel) ? unit_of(noise->channel) : "units");
    printf("%s: ", label);
    if (of[STRETCH_USABLE] > 0)
        printf("%s %s rms, %s %s peak to peak: ", fixed(noise->rms, 2).text, unit,
               fixed(noise->peak_to_peak, 2).text, unit);
    fputs(noise_verdict_name(judged->verdict), stdout);
    if (judged->reason)
        printf(" (%s)", judged->reason);
    putchar('\n');
    if (of[STRETCH_USABLE] > 0 && of[STRETCH_USABLE] < noise->stretches)
        printf("  stretches left out: %zu lost, %zu railed and %zu flat, of %zu\n",
               of[STRETCH_LOST], of[STRETCH_RAILED], of[STRETCH_FLAT], noise->stretches);
    for (size_t i = 0; i < noise->tones.count; i++)
        print_tone(&noise->tones.list[i], noise->channel, unit);
    if (noise->tones.count > 0)
        printf("  without tones: %s %s rms\n", fixed(noise->rms_without_tones, 2).text, unit);
}

static void print_bullet(const char *text)
{
    g_autofree char *bullet = word_wrap("-", text, LINE_WIDTH);
    puts(bullet);
}

static void print_report(const struct noise_report *report)
{
    for (size_t i = 0; i < report->channel_count; i++)
        print_channel(&report->channels[i]);
    size_t stretches = report->channels[0].noise.stretches;
    printf("\nVerdict: %s. The limit is %s uV peak to peak", noise_verdict_name(report->verdict),
           number_short(NOISE_LIMIT_UV, 1).text);
    if (stretches > 1)
        printf(", for the median of %zu x %d s", stretches, NOISE_STRETCH_S);
    puts(".");
    for (int finding = 0; finding < NOISE_FINDING_COUNT; finding++) {
        if (report->findings & 1U << finding)
            print_bullet(noise_finding_advice(finding));
    }
}

static void add_tones(struct json *json, const struct noise_tones *tones)
{
    json_open(json, "tones", '[');
    for (size_t i = 0; i < tones->count; i++) {
        const struct noise_tone *tone = &tones->list[i];
        json_open(json, NULL, '{');
        json_number(json, "frequency_hz", tone->hz);
        json_number(json, "rms", tone->rms);
        json_string(json, "cause", tone_causes_name(tone->causes));
        json_number(json, "unfolded_hz", noise_tone_unfolded_hz(tone));
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void add_channel(struct json *json, const struct judged_noise *judged)
{
    static const char *const kinds[STRETCH_KIND_COUNT] = {"used", "lost", "railed", "flat"};
    const struct noise *noise = &judged->noise;
    json_open(json, NULL, '{');
    json_string(json, "label", noise->channel->label);
    json_string(json, "verdict", noise_verdict_name(judged->verdict));
    json_string(json, "reason", judged->reason);
    json_string(json, "unit", unit_of(noise->channel));
    json_number(json, "rms", noise->rms);
    json_number(json, "peak_to_peak", noise->peak_to_peak);
    json_number(json, "worst_peak_to_peak", noise->worst_peak_to_peak);
    json_number(json, "rms_without_tones", noise->rms_without_tones);
    json_open(json, "stretches", '{');
    for (int kind = 0; kind < STRETCH_KIND_COUNT; kind++)
        json_integer(json, kinds[kind], (int64_t)noise->stretches_of[kind]);
    json_close(json, '}');
    add_tones(json, &noise->tones);
    json_close(json, '}');
}

static void print_json(const struct noise_report *report)
{
    struct json json = json_begin();
    json_string(&json, "verdict", noise_verdict_name(report->verdict));
    json_number(&json, "limit_uV", NOISE_LIMIT_UV);
    json_open(&json, "channels", '[');
    for (size_t i = 0; i < report->channel_count; i++)
        add_channel(&json, &report->channels[i]);
    json_close(&json, ']');
    json_open(&json, "advice", '[');
    for (int finding = 0; finding < NOISE_FINDING_COUNT; finding++) {
        if (report->findings & 1U << finding)
            json_string(&json, NULL, noise_finding_advice(finding));
    }
    json_close(&json, ']');
    json_print(&json);
}

static bool take(void *data, const struct block *block, G_GNUC_UNUSED GError **error)
{
    struct run *run = data;
    const struct stream_info *info = source_info(run->source);
    size_t lead = stream_lead_channel(info);
    const struct samples *samples = &block->channels[lead];
    double now_s =
        (double)(samples->first + (int64_t)samples->count) / info->channels[lead].rate_hz;
    double done_s = NOISE_STRETCH_S * floor(now_s / NOISE_STRETCH_S);
    noise_check_add(run->check, block);
    if (source_is_live(run->source) && done_s > run->measured_s && done_s < run->duration_s)
        say("%s of %s s", number_short(done_s, 0).text, number_short(run->duration_s, 0).text);
    run->measured_s = done_s;
    return true;
}

bool check_noise(const char *name, const struct source_options *options, GError **error)
{
    struct source_options chosen = *options;
    if (chosen.duration_s > NOISE_LONGEST_S)
        return fail_usage(error, "--noise measures for an hour at most; give a shorter --duration");
    if (chosen.duration_s == 0 && source_name_is_live(name))
        chosen.duration_s = NOISE_LIVE_S;
    struct run run = {source_open(name, &chosen, error), .duration_s = chosen.duration_s};
    if (!run.source)
        return false;
    run.check = noise_check_new(source_info(run.source), name, error);
    if (run.check && source_is_live(run.source))
        say("measuring %s for %s s; all inputs must be joined, and nobody may wear them", name,
            number_short(run.duration_s, 1).text);
    bool ok = run.check && input_read_all(run.source, name, take, &run, error);
    if (ok) {
        if (run.measured_s > NOISE_LONGEST_S)
            say("%s: only the first hour counts; --start chooses another", name);
        struct noise_report report = noise_check_report(run.check);
        (common.json ? print_json : print_report)(&report);
    }
    noise_check_free(run.check);
    source_close(run.source);
    return ok;
}
