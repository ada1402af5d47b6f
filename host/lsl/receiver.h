/* A signal's stamped samples in, blocks out. */
#ifndef LSL_RECEIVER_H
#define LSL_RECEIVER_H

#include "base/reader.h"
#include "lsl/stamp_timeline.h"
#include "lsl/subscription.h"

struct lsl_receiver {
    struct reader *reader; /* whose info is filled in, and whose events are added to */
    const char *name;
    struct lsl_stream stream;
    struct lsl_channel *described;
    double rate_hz;

    struct stamp_timeline timeline;
    double offset_s; /* from a stamp to our clock, or NAN */
    GArray *values;  /* row after row, from the first in timeline.placed */
    size_t taken;    /* of those rows */
    int64_t received;
    int64_t end_index; /* once it is finished, lost samples run at least up to this */
    struct samples *channels;
    int jumps_told;
    bool has_told_of_range, has_told_of_nan;
};

/* `rate_hz` is the user's, or 0. */
void lsl_receiver_init(struct lsl_receiver *receiver, struct reader *reader, const char *name,
                       const struct lsl_inlet *inlet, double rate_hz);
void lsl_receiver_clear(struct lsl_receiver *receiver);

void lsl_receiver_add(struct lsl_receiver *receiver, const struct lsl_message *samples);

/* Completes the reader's info, once the timeline's survey is over. */
void lsl_receiver_describe(struct lsl_receiver *receiver);

/* The sample that is acquired at that time on our clock; 0 before the first. */
int64_t lsl_receiver_index_at(const struct lsl_receiver *receiver, double time_s);

/* Are there samples that the last block had no room for? */
bool lsl_receiver_is_behind(const struct lsl_receiver *receiver);

enum source_result lsl_receiver_take(struct lsl_receiver *receiver, bool is_finished,
                                     struct samples **channels, GError **error);

#endif
