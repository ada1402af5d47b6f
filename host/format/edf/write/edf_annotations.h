/*
 * What goes into each record's annotations: its time, gaps, markers and notes. A live file's must
 * fit the room that was planned. Any other file gets as much room as it needs.
 */
#ifndef FORMAT_EDF_WRITE_EDF_ANNOTATIONS_H
#define FORMAT_EDF_WRITE_EDF_ANNOTATIONS_H

#include "format/edf/header/edf_gaps.h"
#include "format/edf/write/edf_store.h"

/* Those that find no room wait for the next record, in order. */
struct edf_markers {
    GArray *events; /* struct event, by onset; those before `next` are written */
    guint next;
    size_t waiting_bytes;
    size_t begun; /* bytes of the next one's text that are written */
    double zero_s;
    double time_scale; /* not quite 1 where the header can only come near the rate */
};

void edf_markers_add(struct edf_markers *markers, const struct event *event);

/* Do more than `count` wait that begin before that time? */
bool edf_markers_wait(const struct edf_markers *markers, double before_s, guint count);

struct edf_annotations {
    struct edf_store *store;
    struct edf_timing timing;
    struct edf_markers markers;
    int64_t records;    /* that were added */
    bool is_ending;     /* so that a marker cannot wait for the record of its time */
    struct edf_gap gap; /* the last one that reaches the end of a record */

    /* Private. */
    GString *area, *gaps; /* of the record being made */
    int64_t gap_record;
    size_t gap_offset;
};

/* The caller then sets the timing, and the markers' zero and scale. */
void edf_annotations_init(struct edf_annotations *self, struct edf_store *store);
void edf_annotations_clear(struct edf_annotations *self);

static inline double edf_record_end_s(struct edf_timing timing, int64_t record)
{
    return (double)(record + 1) * timing.record_s;
}

/* The lead channel's first sample in the next record. */
static inline int64_t edf_annotations_next_sample(const struct edf_annotations *self)
{
    return self->records * (int64_t)self->timing.record_samples;
}

/*
 * Adds the next record to the store, and returns where its samples go, or NULL. Of the lead
 * channel's statuses, `known` have come, from this record's first on.
 */
uint8_t *edf_annotations_add_record(struct edf_annotations *self, const uint8_t *status,
                                    size_t known, GError **error);

/* With no signals, records have no length, and there are as many as the markers need. */
bool edf_annotations_add_marker_records(struct edf_annotations *self, GError **error);

/* For a file that is not live: adds the markers that still wait, and the notes. */
bool edf_annotations_finish(struct edf_annotations *self, GError **error);

#endif
