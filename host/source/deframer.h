/* Runs a device's decoder over bytes as they come, and remembers when each of them came. */
#ifndef SOURCE_DEFRAMER_H
#define SOURCE_DEFRAMER_H

#include "wire/wire.h"

#define DEFRAMER_FEED_SIZE 4096

struct byte_counts {
    int64_t frames, bytes, bytes_since_frame;
};

/* The bytes before `end` arrived at `time_us`, if no earlier entry claims them. */
struct arrival {
    size_t end;
    int64_t time_us;
};

struct deframer {
    const struct device *device;
    void *state; /* the decoder's */
    struct byte_counts counts;

    uint8_t pending[WIRE_MAX_LOOKAHEAD + DEFRAMER_FEED_SIZE];
    size_t pending_length;
    struct arrival arrivals[WIRE_MAX_LOOKAHEAD + 2];
    size_t arrival_count;
    int64_t newest_us;
};

/* It has a line, or else a frame, an annotation or both. */
struct decoded {
    struct frame *frame;
    const char *annotation, *line;
    int64_t arrival_us;
    bool is_late; /* as a frame's decided_late */
};

typedef void decoded_fn(void *data, const struct decoded *decoded);

void deframer_init(struct deframer *deframer, const struct device *device);
void deframer_clear(struct deframer *deframer);
void deframer_feed(struct deframer *deframer, const uint8_t *bytes, size_t length, int64_t time_us,
                   decoded_fn *take, void *data);
void deframer_finish(struct deframer *deframer, decoded_fn *take, void *data);

#endif
