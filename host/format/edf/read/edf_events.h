/* Reads the records' annotations: markers go to the reader's events, and gaps to a list. */
#ifndef FORMAT_EDF_READ_EDF_EVENTS_H
#define FORMAT_EDF_READ_EDF_EVENTS_H

#include "base/reader.h"
#include "format/edf/read/edf_file.h"

struct edf_span {
    double start_s, end_s;
};

struct edf_events {
    /* The reader sets these once it has the header. */
    double lead_rate_hz;  /* 0 with no channels */
    double first_onset_s; /* of the first record, which becomes time zero */
    uint8_t *record;      /* room for one, which reading overwrites */

    GArray *gaps;         /* struct edf_span */
    int64_t next_marked;  /* the first record whose markers are not taken */
    double last_marker_s; /* in the record before that; INFINITY if it has none */

    /* Private. */
    const struct edf_file *edf;
    struct reader *reader;
    GArray *parsed;
    GString *pieces; /* of a marker's text that goes on in the next record */
    double pieces_onset_s, pieces_duration_s;
    bool has_reported_damage;
};

void edf_events_init(struct edf_events *self, const struct edf_file *edf, struct reader *reader);
void edf_events_clear(struct edf_events *self);

/* Its markers, unless they were read ahead, and its gaps if the file is ours. */
void edf_events_take_record(struct edf_events *self, int64_t index, const uint8_t *record);

/* Those of the record next_marked. */
bool edf_events_read_markers_ahead(struct edf_events *self, GError **error);

/* We mark a gap in the record where it starts. Other programs may do so anywhere. */
bool edf_events_find_all_gaps(struct edf_events *self, GError **error);
void edf_events_sort_gaps(struct edf_events *self);

#endif
