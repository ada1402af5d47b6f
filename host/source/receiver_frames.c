/* Frames, reports and annotations, on their way into the timeline. */
#include "source/receiver_parts.h"

#define LONGEST_STAMP_STEP_S 3600 /* a longer one is a garbled number, or the clock sizes it */

int64_t receiver_index_at(const struct receiver *receiver, int64_t time_us)
{
    const struct device_clock *clock = &receiver->timeline.clock;
    double due_s = (double)time_us * 1e-6 + receiver->device->latency_s;
    return clock->started ? llround(fmax(0, device_clock_index(clock, due_s))) : 0;
}

/* The stamps are rounded, mostly to milliseconds, so a step must be long by more than that. */
static void count_missed_by_stamp(struct receiver *receiver, struct frame *frame)
{
    double step_s = (double)(frame->stamp_us - receiver->last_stamp_us) * 1e-6,
           period_s = receiver->layout.stamp_period_s;
    double tick_s = fmax(receiver->layout.stamp_tick_s, 0.001);
    if (receiver->has_stamp && period_s > 0 && step_s - tick_s >= 1.499 * period_s &&
        step_s < LONGEST_STAMP_STEP_S)
        frame->missed = (int32_t)lround(step_s / period_s) - 1;
    /* A quick restart would pass for jitter. The timeline sizes a slow one better. */
    double pause_s =
        (double)(frame->arrival_us - receiver->timeline.previous.frame.arrival_us) * 1e-6;
    if (receiver->has_stamp && step_s < 0) {
        frame->missed = (int32_t)fmax(
            1,
            round((pause_s < 2 * TIMELINE_PAUSE_S ? pause_s : 0) * receiver_rate_hz(receiver)) - 1);
        receiver->timeline.restarts++;
    }
    receiver->has_stamp = true;
    receiver->last_stamp_us = frame->stamp_us;
}

/* A report with no sample close behind it goes with the one before, if that has not left yet. */
void receiver_attach_report(struct receiver *receiver)
{
    struct frame_list *held = &receiver->timeline.held, *placed = &receiver->timeline.placed;
    struct frame_list *list = held->count > 0 ? held : placed;
    if (held->count > 0 || placed->count > receiver->taken) {
        frame_merge(&list->items[list->count - 1].frame, &receiver->report);
        receiver->report.present = 0;
    }
}

void receiver_take_frame(struct receiver *receiver, struct frame *frame)
{
    if (frame->present & ~receiver->layout.known && !receiver->told_of_new_channel) {
        receiver->told_of_new_channel = true;
        event_list_notice(receiver->reader->events, 0,
                          "%s: now sends values that it did not in its first seconds; they are "
                          "left out of this recording",
                          receiver->name);
    }
    if (!(frame->present & receiver->layout.lead)) {
        frame_merge(&receiver->report, frame);
        receiver->report.arrival_us = frame->arrival_us;
        return;
    }
    if (receiver->report.present &&
        (double)(frame->arrival_us - receiver->report.arrival_us) * 1e-6 >
            1 / receiver_rate_hz(receiver) + TIMELINE_PAUSE_S) {
        receiver_attach_report(receiver);
        receiver->report.present = 0;
    }
    if (receiver->report.present) {
        frame_merge(&receiver->report, frame);
        frame_merge(frame, &receiver->report);
        receiver->report.present = 0;
    }
    if (frame->has_stamp)
        count_missed_by_stamp(receiver, frame);
    timeline_add(&receiver->timeline, frame);
}

void receiver_take_annotation(struct receiver *receiver, int64_t arrival_us, const char *text)
{
    const struct timeline *timeline = &receiver->timeline;
    bool is_in_doubt = timeline->held.count > 0 ||
                       (double)arrival_us * 1e-6 - timeline->last_arrival_s > 1 + TIMELINE_PAUSE_S;
    int64_t index = receiver->is_timed && is_in_doubt ? receiver_index_at(receiver, arrival_us)
                                                      : timeline->last_index + 1;
    event_list_add(receiver->reader->events, EVENT_ANNOTATION,
                   (double)index / receiver_rate_hz(receiver), 0, text);
}

void receiver_take_line(struct receiver *receiver, const char *line, int64_t arrival_us,
                        bool is_late)
{
    struct frame frame = {.arrival_us = arrival_us};
    bool is_sample = sketch_take_line(receiver->sketch, line, &frame, receiver->reader->events);
    for (const char *text; (text = sketch_next_marker(receiver->sketch));)
        receiver_take_annotation(receiver, arrival_us, text);
    frame.decided_late = is_late;
    receiver->samples += is_sample;
    if (is_sample)
        receiver_take_frame(receiver, &frame);
}
