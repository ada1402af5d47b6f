/* A device's bytes in, blocks out: the one path for ports, captures and bare bytes. */
#ifndef SOURCE_RECEIVER_H
#define SOURCE_RECEIVER_H

#include "base/reader.h"
#include "source/deframer.h"

struct arrival_meter;

struct receiver_setup {
    const char *name; /* of the port or file, for messages */
    const struct device *device;
    double rate_hz;      /* 0: the device's own */
    bool is_timed;       /* arrival times are real */
    bool is_live;        /* a port: the survey may end before the device has shown itself */
    const char *columns; /* the user's --columns, or NULL */

    struct arrival_meter *arrivals; /* or NULL */
};

struct receiver;

/* It fills in the reader's info and adds to its events. */
struct receiver *receiver_new(struct reader *reader, const struct receiver_setup *setup);
void receiver_free(struct receiver *receiver);

/*
 * Some devices show their channels and rate only by sending. Feed the receiver while it is
 * surveying, or until the input ends, then end the survey. Only then is the info complete.
 */
bool receiver_is_surveying(const struct receiver *receiver);
bool receiver_end_survey(struct receiver *receiver, GError **error);

/* Times are microseconds on one monotonic clock. */
void receiver_feed(struct receiver *receiver, const uint8_t *bytes, size_t length, int64_t time_us);
void receiver_mark(struct receiver *receiver, int64_t time_us, const char *text);

/* For a live receiver, time_us must be the present. */
void receiver_set_wall_clock(struct receiver *receiver, int64_t time_us, int64_t local_time_us);

/* No more bytes will come. A link that was silent at stop_us (or -1) leaves a gap up to then. */
void receiver_finish(struct receiver *receiver, int64_t stop_us);

/* Are there frames that the last block had no room for? */
bool receiver_is_behind(const struct receiver *receiver);

/* Is a full block ready? Then take it before feeding more. */
bool receiver_is_full(const struct receiver *receiver);

enum source_result receiver_take(struct receiver *receiver, struct samples **channels,
                                 GError **error);

/* The time in the stream that the device acquires at time_us; 0 before the first frame. */
double receiver_stream_time(const struct receiver *receiver, int64_t time_us);

struct byte_counts receiver_counts(const struct receiver *receiver);
int64_t receiver_sample_count(const struct receiver *receiver); /* frames, less mere reports */

/* NULL unless the measured rate contradicts the assumed one. */
const char *receiver_rate_alarm(const struct receiver *receiver);

#endif
