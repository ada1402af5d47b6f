/* The JSON half of sleep/description.h. */
#include "base/local_time.h"
#include "sleep/description.h"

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
    json_number(json, "sleep_end_s", statistics.sleep_end_s);
}

static void put_agreement(struct json *json, struct sleep_agreement agreement)
{
    json_open(json, "comparison", '{');
    json_integer(json, "epochs", (int64_t)agreement.epochs);
    json_integer(json, "left_out", (int64_t)agreement.left_out);
    json_number(json, "accuracy", agreement.accuracy);
    json_number(json, "kappa", agreement.kappa);
    json_number(json, "baseline_accuracy", agreement.baseline_accuracy);
    json_number(json, "wake_recall", agreement.wake_recall);
    json_number(json, "rem_precision", agreement.rem_precision);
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

static void put_events(struct json *json, const char *key, struct event_summary events)
{
    json_open(json, key, '{');
    json_integer(json, "count", (int64_t)events.count);
    json_number(json, "per_minute", events.per_minute);
    json_number(json, "duration_s", events.duration_s);
    json_number(json, "amplitude", events.amplitude);
    json_number(json, "frequency_hz", events.frequency_hz);
    json_close(json, '}');
}

static void put_bands(struct json *json, const char *key, const double values[SLEEP_BANDS])
{
    json_open(json, key, '{');
    for (size_t band = 0; band < SLEEP_BANDS; band++)
        json_number(json, SLEEP_BAND_EDGES[band].name, values[band]);
    json_close(json, '}');
}

static void put_profile(struct json *json, const char *key, const struct stage_profile *profile)
{
    json_open(json, key, '{');
    json_number(json, "searched_s", profile->searched_s);
    put_events(json, "spindles", profile->events[SLEEP_SPINDLE]);
    put_events(json, "slow_waves", profile->events[SLEEP_SLOW_WAVE]);
    put_bands(json, "band_power", profile->band_power);
    put_bands(json, "band_share", profile->band_share);
    json_number(json, "muscle_rms", profile->muscle_rms);
    json_close(json, '}');
}

void sleep_put_json_summary(const struct night *night, struct json *json)
{
    const struct sleep_result *model = night->model;
    g_autofree char *start = model->info.start_us ? local_time_to_iso(model->info.start_us) : NULL;
    json_string(json, "channel", model->info.channels->label);
    put_statistics(json, night->statistics);
    json_string(json, "start", start);
    json_number(json, "skipped_s", model->info.skipped_s);
    json_integer(json, "user_epochs", (int64_t)night->user_epochs);
    json_integer(json, "changed_epochs", (int64_t)night->changed_epochs);
    json_open(json, "doubts", '[');
    for (int i = 0; i < night->doubts.count; i++) {
        json_open(json, NULL, '{');
        json_string(json, "kind", doubt_name(night->doubts.list[i].kind));
        json_string(json, "text", night->doubts.list[i].text);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_string(json, "unit", *night->unit ? night->unit : NULL);
    json_string(json, "slow_wave_criterion", night->knows_unit ? "microvolts" : "largest_quarter");
    json_string(json, "muscle_channel", model->muscle ? model->muscle->label : NULL);
    json_string(json, "muscle_unit",
                model->muscle && *model->muscle->unit ? model->muscle->unit : NULL);
    json_open(json, "by_stage", '{');
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++)
        put_profile(json, stage_name(stage), &night->by_stage[stage]);
    put_profile(json, "N2+N3", &night->in_n2_and_n3);
    json_close(json, '}');
}

static void put_markers(struct json *json, const GArray *markers)
{
    json_open(json, "markers", '[');
    for (guint i = 0; i < markers->len; i++) {
        const struct event *marker = &g_array_index(markers, struct event, i);
        json_open(json, NULL, '{');
        json_number(json, "onset_s", marker->onset_s);
        json_number(json, "duration_s", marker->duration_s);
        json_string(json, "text", marker->text);
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void put_epochs(struct json *json, const struct night *night)
{
    json_open(json, "epochs", '[');
    for (size_t i = 0; i < night->stages.count; i++) {
        json_open(json, NULL, '{');
        json_integer(json, "start_s", (int64_t)i * EPOCH_S);
        json_string(json, "stage", stage_name(night->stages.epochs[i].stage));
        json_number(json, "confidence", rint(100.0 * night->stages.epochs[i].confidence) / 100);
        if (night->user_epochs > 0)
            json_string(json, "scored_by", night_is_users(night, i) ? "user" : "model");
        json_close(json, '}');
    }
    json_close(json, ']');
}

void sleep_put_json(const struct night *night, const struct stage_list *reference,
                    struct json *json)
{
    sleep_put_json_summary(night, json);
    if (reference) {
        put_agreement(json, sleep_agreement_of(&night->stages, reference));
        json_open(json, "reference", '{');
        put_statistics(json, sleep_statistics_over(reference, night->stages.count));
        json_close(json, '}');
    }
    put_markers(json, night->markers);
    put_epochs(json, night);
}
