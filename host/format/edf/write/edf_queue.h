/* One channel's samples on their way into EDF records: encoded, and waiting for the others. */
#ifndef FORMAT_EDF_WRITE_EDF_QUEUE_H
#define FORMAT_EDF_WRITE_EDF_QUEUE_H

#include "format/edf/header/edf_header.h"

struct edf_queue {
    struct edf_signal *signal;
    size_t sample_size;
    GByteArray *bytes;

    size_t to_skip;   /* samples still to come whose places are already filled */
    int64_t too_late; /* good ones among those that came */

    bool passes_limits; /* as some files do with those in their header */
    int64_t clipped;
    int64_t unmarked;   /* lost samples that no gap annotation covers */
    bool fill_is_taken; /* by a real value */
};

static inline size_t edf_queue_length(const struct edf_queue *queue)
{
    return queue->bytes->len / queue->sample_size;
}

/* What is left of them after those whose places were padded. */
struct samples edf_queue_skip_late(struct edf_queue *queue, struct samples samples);

bool edf_queue_add(struct edf_queue *queue, const struct samples *samples, const char *path,
                   GError **error);

/* Fills it up to this length, in the place of the samples that are still to come. */
void edf_queue_pad(struct edf_queue *queue, size_t length);

/* Copies out the record that lies `ahead` records into the queue, filled up where that runs out. */
void edf_queue_copy(const struct edf_queue *queue, int64_t ahead, uint8_t *record);

/* Declares the fill to mean "lost" if that is needed and true, and tells what was not kept. */
void edf_queue_finish(struct edf_queue *queue, const struct edf_header *header, const char *path,
                      GArray *notices);

#endif
