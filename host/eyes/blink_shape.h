/* Has the latest half second of the trace the shape of a blink? Size and polarity play no part. */
#ifndef EYES_BLINK_SHAPE_H
#define EYES_BLINK_SHAPE_H

#include "eyes/blink_trace.h"

/* In points of the trace: hundredths of a second. */
#define BLINK_RISE  25 /* how far back the foot of a peak is looked for */
#define BLINK_FALL  22 /* with the trace's reach, this is the detector's delay */
#define BLINK_FLANK 15 /* each side of a peak that must be smooth */

/* A history of the trace, the newest last, and the place in it that is judged. */
#define BLINK_PEAK    (BLINK_FLANK + BLINK_RISE)
#define BLINK_HISTORY (BLINK_PEAK + 1 + BLINK_FALL)

struct blink_shape {
    int sign;
    double top, rise, fall;
    double tip_width;  /* points, a quarter of the way down */
    bool is_from_rest; /* an undershoot is not: it starts at the peak of its blink */
};

/* False unless the place is a peak or a trough that comes back, and is wide enough. */
bool blink_shape_measure(const struct trace_point *history, double high_pass_hz,
                         struct blink_shape *shape);

/* False for muscle and for an electrode's step. */
bool blink_shape_is_smooth(const struct trace_point *history, const struct blink_shape *shape,
                           double usual_roughness);

#endif
