#include "sleep/description.h"

#include "sleep/figures.h"

static void append_figures(GString *text, struct sleep_figures figures)
{
    for (size_t i = 0; i < figures.count; i++)
        g_string_append_printf(text, "%-22s%s\n", figures.rows[i].name, figures.rows[i].value);
}

static void append_confusion(GString *text, const struct sleep_agreement *agreement)
{
    g_string_append(text, "\nReference \\ ours");
    for (enum stage ours = STAGE_W; ours < STAGE_COUNT; ours++)
        g_string_append_printf(text, "%7s", stage_name(ours));
    for (enum stage theirs = STAGE_W; theirs < STAGE_COUNT; theirs++) {
        g_string_append_printf(text, "\n%-16s", stage_name(theirs));
        for (enum stage ours = STAGE_W; ours < STAGE_COUNT; ours++)
            g_string_append_printf(text, "%7zu", agreement->confusion[theirs][ours]);
    }
    g_string_append_c(text, '\n');
}

char *sleep_describe(const struct sleep_result *result, const struct stage_list *reference)
{
    GString *text = g_string_new("");
    struct sleep_statistics statistics = sleep_statistics_of(&result->stages);
    append_figures(text, sleep_figures_of_night(&statistics));
    g_string_append_c(text, '\n');
    append_figures(text, sleep_figures_of_stages(&statistics));
    if (reference) {
        struct sleep_agreement agreement = sleep_agreement_of(&result->stages, reference);
        g_string_append_c(text, '\n');
        append_figures(text, sleep_figures_of_agreement(&agreement));
        append_confusion(text, &agreement);
    }
    return g_string_free(text, FALSE);
}

void sleep_add_notices(const struct sleep_result *result, GArray *notices)
{
    for (enum quality quality = 0; quality < QUALITY_COUNT; quality++) {
        const char *advice = quality_advice(quality);
        if (quality != QUALITY_GOOD && result->by_quality[quality] > 0)
            event_list_notice(notices, 0, "%zu of %zu epochs are unscored: there \"%s\" %s",
                              result->by_quality[quality], result->stages.count,
                              result->info.channels->label,
                              advice ? advice : "has lost too many samples");
    }
}

static void put_by_stage(struct json *json, const char *key, const double *values, enum stage from,
                         enum stage to)
{
    json_open(json, key, '{');
    for (enum stage stage = from; stage <= to; stage++)
        json_number(json, stage_name(stage), values[stage]);
    json_close(json, '}');
}

static void put_statistics(struct json *json, struct sleep_statistics statistics)
{
    json_number(json, "recording_s", statistics.recording_s);
    json_number(json, "sleep_s", statistics.sleep_s);
    json_number(json, "efficiency_percent", 100 * statistics.efficiency);
    json_number(json, "sleep_latency_s", statistics.sleep_latency_s);
    json_number(json, "wake_after_onset_s", statistics.wake_after_onset_s);
    json_integer(json, "awakenings", (int64_t)statistics.awakenings);
    put_by_stage(json, "stage_s", statistics.stage_s, STAGE_W, STAGE_UNSCORED);
    put_by_stage(json, "stage_latency_s", statistics.stage_latency_s, STAGE_N1, STAGE_R);
}

static void put_agreement(struct json *json, struct sleep_agreement agreement)
{
    json_open(json, "comparison", '{');
    json_integer(json, "epochs", (int64_t)agreement.epochs);
    json_integer(json, "left_out", (int64_t)agreement.left_out);
    json_number(json, "accuracy", agreement.accuracy);
    json_number(json, "kappa", agreement.kappa);
    json_number(json, "baseline_accuracy", agreement.baseline_accuracy);
    json_open(json, "confusion", '[');
    for (size_t theirs = 0; theirs < STAGE_COUNT; theirs++) {
        json_open(json, NULL, '[');
        for (size_t ours = 0; ours < STAGE_COUNT; ours++)
            json_integer(json, NULL, (int64_t)agreement.confusion[theirs][ours]);
        json_close(json, ']');
    }
    json_close(json, ']');
    json_close(json, '}');
}

void sleep_put_json(const struct sleep_result *result, const struct stage_list *reference,
                    struct json *json)
{
    json_string(json, "channel", result->info.channels->label);
    put_statistics(json, sleep_statistics_of(&result->stages));
    if (reference)
        put_agreement(json, sleep_agreement_of(&result->stages, reference));
    json_open(json, "epochs", '[');
    for (size_t i = 0; i < result->stages.count; i++) {
        json_open(json, NULL, '{');
        json_integer(json, "start_s", (int64_t)i * EPOCH_S);
        json_string(json, "stage", stage_name(result->stages.epochs[i].stage));
        json_number(json, "confidence", rint(100.0 * result->stages.epochs[i].confidence) / 100);
        json_close(json, '}');
    }
    json_close(json, ']');
}
