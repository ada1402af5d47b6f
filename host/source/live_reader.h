/*
 * The one loop that reads a port or an LSL stream. A port buffers only seconds, so the loop runs on
 * a thread that no disk, pipe or terminal holds up. It keeps the computer awake, queues markers,
 * follows the link and decides when to end; an input supplies the samples and their times.
 */
#ifndef SOURCE_LIVE_READER_H
#define SOURCE_LIVE_READER_H

#include <stdatomic.h>

#include "lsl/marker_feed.h"
#include "source/link_watch.h"

/* How long past its duration a recording waits for late samples. */
#define LIVE_OVERTIME_S 2.0

struct live_input;

/* What differs between inputs. Times are microseconds since `opened_us`. */
struct live_input_ops {
    /* Waits briefly for data, takes it in, and reports what has arrived so far. */
    struct link_activity (*receive)(struct live_input *input);
    void (*wake)(struct live_input *input); /* ends that wait, from a signal too; may be NULL */
    bool (*has_backlog)(const struct live_input *input); /* more than the last block could hold */

    bool (*defers_markers)(const struct live_input *input); /* may be NULL */
    void (*place_marker)(struct live_input *input, int64_t time_us, const char *text);

    double (*stream_time_s)(const struct live_input *input, int64_t time_us);
    const char *(*check_rate)(struct live_input *input); /* the alarm that stands, or NULL */

    /* Has it been silent past its duration, or for longer than a gap may last? */
    bool (*is_overdue)(const struct live_input *input, double silence_s);
    void (*finish)(struct live_input *input, int64_t time_us, double silence_s);
};

/* The first member of an input's own struct. Its reader's `read` only takes what is ready. */
struct live_input {
    struct reader reader;
    const struct live_input_ops *ops;
    double duration_s; /* 0 for no limit */
    int64_t opened_us; /* by os/clock.h */
    struct link_watch link;
    bool is_finished;

    struct awake *awake;
    GAsyncQueue *markers;
    atomic_bool is_asked_to_stop;
    int64_t stop_us; /* when the loop ends; 0 until it has seen the request */
};

void live_input_init(struct live_input *input, const struct live_input_ops *ops, const char *name,
                     double duration_s);
void live_input_free(struct live_input *input);

/* May take two seconds. If the system refuses, the reader's events say so. */
void live_input_stay_awake(struct live_input *input);

int64_t live_input_now_us(const struct live_input *input);

/* One wait for data, which updates the link's state. An input's survey calls this itself. */
void live_input_receive(struct live_input *input);

/*
 * Starts the loop. It takes over the input and the marker feed; each may be NULL. For `batch_us`,
 * see block_queue_new().
 */
struct reader *live_reader_open(struct live_input *input, struct marker_feed *feed,
                                int64_t batch_us);

#endif
