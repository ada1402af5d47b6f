/*
 * Gives each sample of a stream its index, from the time stamps. Many senders stamp a sample when
 * they get round to it, so a stamp can be late but not early, and the true clock is the line under
 * the promptest stamps. Late samples are held until the stamps either return to that line (nothing
 * was lost) or stay above it for a second (that much was).
 */
#ifndef LSL_STAMP_TIMELINE_H
#define LSL_STAMP_TIMELINE_H

#include <glib.h>
#include <stdint.h>

#include "lsl/stamp_clock.h"

struct stamp_place {
    int64_t index;
    bool is_suspect; /* it may belong on the other side of a gap */
};

struct stamp_point {
    double index, time_s;
};

struct stamp_timeline {
    GArray *placed; /* struct stamp_place, one for each sample in order; the caller empties it */
    bool is_surveying;
    bool uses_arrivals; /* the stamps are no times in seconds */
    struct stamp_pace pace;
    struct stamp_clock clock;
    int64_t next_index;

    /* Set by the caller for a sender whose stamps skip `extra_packets` too many at each loss. */
    int packet_samples, extra_packets;
    double last_step_s;
    struct stamp_point first_arrival; /* its stamps bend, so the arrivals give the rate from here */

    double nominal_period_s;
    GArray *held;      /* struct stamped */
    double judged_s;   /* the newest stamp when they were last judged */
    size_t deliveries; /* in the survey */
    double delivered_s;

    /* The line runs through the promptest point of the last one or two windows. */
    struct stamp_point anchor, promptest, last_promptest;
    double window_start_s, window_spread_s;
    bool window_has_gap;
    struct stamp_point measured; /* the samples and the seconds that give the period */
};

void stamp_timeline_init(struct stamp_timeline *timeline, double rate_hz);
void stamp_timeline_clear(struct stamp_timeline *timeline);

/* Nothing is placed during the survey of the first seconds. */
void stamp_timeline_add(struct stamp_timeline *timeline, struct stamped sample);

/* The connection has ended: ends the survey, and places all that is held. */
void stamp_timeline_break(struct stamp_timeline *timeline);

/* The shortest gap that would be found now. */
double stamp_timeline_least_gap_s(const struct stamp_timeline *timeline);
bool stamp_timeline_is_even(const struct stamp_timeline *timeline);

/* The measured rate over the nominal one, or 0 while too little has been seen. */
double stamp_timeline_ratio(const struct stamp_timeline *timeline);

/*
 * When that sample was acquired, on our clock. `offset_s` leads from a stamp to our clock. Where it
 * is NAN, the promptest arrivals are taken to have had no delay.
 */
double stamp_timeline_time_of(const struct stamp_timeline *timeline, double index, double offset_s);

#endif
