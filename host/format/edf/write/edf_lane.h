/* One channel's samples on their way into EDF records: encoded, and waiting for the others. */
#ifndef FORMAT_EDF_WRITE_EDF_LANE_H
#define FORMAT_EDF_WRITE_EDF_LANE_H

#include "format/edf/header/edf_header.h"

struct edf_lane {
    struct edf_signal *signal;
    size_t sample_size;
    GByteArray *queued;

    size_t owed;      /* samples still to come whose places are already filled */
    int64_t too_late; /* good ones among those that came */

    bool passes_limits; /* as some files do with those in their header */
    int64_t clipped;
    int64_t unmarked;   /* lost samples that no gap annotation covers */
    bool fill_is_taken; /* by a real value */
};

static inline size_t edf_lane_length(const struct edf_lane *lane)
{
    return lane->queued->len / lane->sample_size;
}

/* What is left of them after those that are owed. */
struct samples edf_lane_skip_owed(struct edf_lane *lane, struct samples samples);

bool edf_lane_add(struct edf_lane *lane, const struct samples *samples, const char *path,
                  GError **error);

/* Fills it up to this length, in the place of the samples that are still to come. */
void edf_lane_give_up(struct edf_lane *lane, size_t length);

/* Copies out the record that lies `ahead` records into the queue, filled up where that runs out. */
void edf_lane_copy(const struct edf_lane *lane, int64_t ahead, uint8_t *record);

/* Declares the fill to mean "lost" if that is needed and true, and tells what was not kept. */
void edf_lane_finish(struct edf_lane *lane, const struct edf_header *header, const char *path,
                     GArray *notices);

#endif
