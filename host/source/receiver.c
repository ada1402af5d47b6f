/* A receiver's life: the survey of the first frames, then each finding to its place. */
#include "base/number.h"
#include "os/clock.h"
#include "source/receiver_parts.h"
#include "source/stale.h"

#define SILENT_END_S 1.0 /* a shorter lag at the end is just the link's delay */

static void adopt_layout(struct receiver *receiver)
{
    const struct frame_layout *layout = &receiver->layout;
    struct stream_info *info = &receiver->reader->info;
    info->channel_count = layout->count;
    info->channels = g_memdup2(layout->channels, layout->count * sizeof *layout->channels);
    assembler_init(&receiver->assembler, layout);
    timeline_init(&receiver->timeline, receiver->device->counter_period,
                  layout->channels[0].rate_hz, receiver->is_timed);
    receiver->timeline.meter = receiver->arrivals;
}

struct receiver *receiver_new(struct reader *reader, const struct receiver_setup *setup)
{
    struct receiver *receiver = g_new0(struct receiver, 1);
    receiver->reader = reader;
    receiver->name = g_strdup(setup->name);
    receiver->device = setup->device;
    receiver->given_rate_hz = setup->rate_hz;
    receiver->is_timed = receiver->doubts_first_frames = setup->is_timed;
    receiver->is_live = setup->is_live;
    receiver->rate = (struct rate_watch){receiver->name, .is_live = setup->is_live};
    receiver->arrivals = setup->arrivals;
    deframer_init(&receiver->deframer, setup->device);
    receiver->has_columns_option = setup->columns && *setup->columns;
    if (setup->device->sends_lines)
        receiver->sketch = sketch_new(setup->name, setup->columns);
    if (device_is_surveyed(setup->device) || setup->is_timed)
        receiver->survey = survey_new();
    receiver->lines = (struct line_survey){.sketch = receiver->sketch, .survey = receiver->survey};
    if (!device_is_surveyed(setup->device)) {
        layout_of_fixed_device(&receiver->layout, setup->device, setup->rate_hz);
        adopt_layout(receiver);
    }
    return receiver;
}

void receiver_free(struct receiver *receiver)
{
    if (!receiver)
        return;
    survey_free(receiver->survey);
    sketch_free(receiver->sketch);
    assembler_clear(&receiver->assembler);
    timeline_clear(&receiver->timeline);
    deframer_clear(&receiver->deframer);
    g_free(receiver->name);
    g_free(receiver);
}

bool receiver_is_surveying(const struct receiver *receiver)
{
    if (receiver->layout.count > 0 || survey_is_full(receiver->survey))
        return false;
    if (receiver->sketch && (receiver->survey->frames > 0 || receiver->lines.has_enough))
        return !receiver->lines.has_enough;
    return !survey_is_enough(receiver->survey, receiver->deframer.counts.bytes) ||
           (receiver->doubts_first_frames && receiver->survey->frames > 0);
}

static void judge_first_frames(struct receiver *receiver)
{
    double rate_hz = device_is_surveyed(receiver->device) ? 0 : receiver_rate_hz(receiver);
    if (receiver->doubts_first_frames)
        stale_drop(receiver->survey, receiver->device->counter_period, rate_hz);
    receiver->doubts_first_frames = false;
}

static void take_surveyed(struct receiver *receiver)
{
    struct survey *survey = g_steal_pointer(&receiver->survey);
    for (guint i = 0; i < survey->items->len; i++) {
        struct survey_item *item = &g_array_index(survey->items, struct survey_item, i);
        if (survey_line(item))
            receiver_take_line(receiver, item->text, item->frame.arrival_us, false);
        else if (item->kind == SURVEY_FRAME)
            receiver_take_frame(receiver, &item->frame);
        else
            (item->kind == SURVEY_MARKER ? receiver_mark : receiver_take_annotation)(
                receiver, item->frame.arrival_us, item->text);
    }
    survey_free(survey);
}

static bool fail_without_rate(const struct receiver *receiver, GError **error)
{
    return receiver->deframer.counts.frames == 0
               ? receiver_fail_without_frames(receiver, error)
               : fail(error,
                      "%s: too little arrived to measure the sample rate; give it with --rate",
                      receiver->name);
}

static bool adopt_lines(struct receiver *receiver, GError **error)
{
    bool is_silent = receiver->deframer.counts.bytes == 0;
    if (is_silent && (receiver->given_rate_hz == 0 || receiver->has_columns_option))
        return receiver_fail_without_frames(receiver, error);
    if (is_silent)
        sketch_assume_plain_lines(receiver->sketch);
    else if (!line_survey_end(&receiver->lines, receiver->name, error))
        return false;
    double measured_hz = survey_measure_rate(receiver->survey, &receiver->layout);
    return sketch_describe(receiver->sketch, receiver->given_rate_hz, measured_hz,
                           &receiver->layout, &receiver->reader->info, receiver->reader->events,
                           error) &&
           (receiver_rate_hz(receiver) > 0 || fail_without_rate(receiver, error));
}

static bool adopt_frames(struct receiver *receiver, GError **error)
{
    judge_first_frames(receiver);
    receiver->survey->was_cut_short = receiver->is_live && receiver_is_surveying(receiver);
    return layout_from_survey(&receiver->layout, receiver->survey, receiver->device,
                              receiver->deframer.state, receiver->given_rate_hz) ||
           fail_without_rate(receiver, error);
}

bool receiver_end_survey(struct receiver *receiver, GError **error)
{
    if (receiver->layout.count > 0)
        return true;
    bool ok = (receiver->sketch ? adopt_lines : adopt_frames)(receiver, error);
    if (ok)
        adopt_layout(receiver);

    double stamped_hz =
        receiver->layout.stamp_period_s > 0 ? 1 / receiver->layout.stamp_period_s : 0;
    if (ok && receiver->given_rate_hz == 0 && receiver->device->rate_hz == 0)
        event_list_notice(receiver->reader->events, 0,
                          "%s: measured %s samples a second; --rate sets another", receiver->name,
                          number_short(receiver_rate_hz(receiver), 2).text);
    else if (ok && stamped_hz > 0)
        rate_watch_update(&receiver->rate, stamped_hz, receiver_rate_hz(receiver),
                          receiver->reader->events);
    if (ok)
        take_surveyed(receiver);
    return ok;
}

static void take_finding(void *data, const struct finding *finding)
{
    struct receiver *receiver = data;
    struct frame *frame = finding->frame;
    const char *annotation = finding->annotation;
    int64_t arrival_us = finding->arrival_us;
    if (finding->line && receiver->survey) {
        survey_add_line(receiver->survey, arrival_us, finding->line);
        receiver->samples++;
    } else if (finding->line) {
        receiver_take_line(receiver, finding->line, arrival_us, finding->is_late);
    }
    receiver->samples +=
        frame && (receiver->layout.count == 0 || frame->present & receiver->layout.lead);
    if (annotation && receiver->survey)
        survey_add_text(receiver->survey, SURVEY_ANNOTATION, arrival_us, annotation);
    else if (annotation)
        receiver_take_annotation(receiver, arrival_us, annotation);
    if (frame && receiver->survey)
        survey_add_frame(receiver->survey, frame);
    else if (frame)
        receiver_take_frame(receiver, frame);
}

void receiver_feed(struct receiver *receiver, const uint8_t *bytes, size_t length, int64_t time_us)
{
    deframer_feed(&receiver->deframer, bytes, length, time_us, take_finding, receiver);
    if (receiver->sketch && receiver->survey)
        line_survey_watch(&receiver->lines, bytes, length, time_us);
    if (receiver->sketch || !receiver->doubts_first_frames ||
        !(stale_can_be_judged(receiver->survey, receiver->device->counter_period) ||
          survey_is_full(receiver->survey)))
        return;
    judge_first_frames(receiver);
    if (receiver->layout.count > 0)
        take_surveyed(receiver);
}

int64_t receiver_sample_count(const struct receiver *receiver)
{
    return receiver->samples;
}

double receiver_stream_time(const struct receiver *receiver, int64_t time_us)
{
    return (double)receiver_index_at(receiver, time_us) / receiver_rate_hz(receiver);
}

void receiver_mark(struct receiver *receiver, int64_t time_us, const char *text)
{
    if (receiver->survey && (receiver->layout.count == 0 || receiver->survey->frames > 0)) {
        survey_add_text(receiver->survey, SURVEY_MARKER, time_us, text);
        return;
    }
    int64_t index = receiver_index_at(receiver, time_us);
    receiver->end_index = MAX(receiver->end_index, index + 1);
    event_list_add(receiver->reader->events, EVENT_ANNOTATION,
                   (double)index / receiver_rate_hz(receiver), 0, text);
}

void receiver_set_wall_clock(struct receiver *receiver, int64_t time_us, int64_t local_time_us)
{
    receiver->clock_offset_s = (double)(clock_now_us() - time_us) * 1e-6;
    if (!receiver->wall_offset_us) /* a later change of the wall clock moves nothing */
        receiver->wall_offset_us = local_time_us - time_us;
}

void receiver_finish(struct receiver *receiver, int64_t stop_us)
{
    receiver->finished = true;
    deframer_finish(&receiver->deframer, take_finding, receiver);
    if (receiver->survey) {
        judge_first_frames(receiver);
        take_surveyed(receiver);
    }
    receiver_attach_report(receiver);
    timeline_finish(&receiver->timeline);

    int64_t stop_index = stop_us < 0 ? 0 : receiver_index_at(receiver, stop_us);
    if ((double)(stop_index - receiver->timeline.last_index) >
        SILENT_END_S * receiver_rate_hz(receiver))
        receiver->end_index = MAX(receiver->end_index, stop_index);
}

bool receiver_is_full(const struct receiver *receiver)
{
    return receiver->timeline.placed.count - receiver->taken > BLOCK_SAMPLES;
}

struct byte_counts receiver_counts(const struct receiver *receiver)
{
    return receiver->deframer.counts;
}
