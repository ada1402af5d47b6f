/* Markers on their way into records. Those that find no room wait for the next, in order. */
#ifndef FORMAT_EDF_WRITE_EDF_MARKERS_H
#define FORMAT_EDF_WRITE_EDF_MARKERS_H

#include "base/stream.h"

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

/* What becomes of the first marker for a record, if it does not fit. */
enum edf_overflow {
    EDF_OVERFLOW_WAITS,
    EDF_OVERFLOW_IS_CUT, /* into pieces, for this record and the next */
    EDF_OVERFLOW_GOES_IN,
};

/* Appends those that begin before that time, until the area has `most` bytes. */
void edf_markers_put(struct edf_markers *markers, GString *area, double before_s, size_t most,
                     enum edf_overflow overflow);

#endif
