/* What the eyelids did in a window of one second. Offsets and the rate play no part. */
#ifndef EYES_LIDS_H
#define EYES_LIDS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    LIDS_UP, /* of the signal; which way closing lids take it depends on the wiring */
    LIDS_DOWN,
    LIDS_DIRECTIONS
};

/* Heights in the window's unit, each within one quarter of it, so that no two windows share one. */
struct lid_motion {
    double bump[LIDS_DIRECTIONS]; /* there and back within 0.4 s, like a blink */
    double step[LIDS_DIRECTIONS]; /* there, and still there 0.3 s later */
};

/*
 * Takes out a jump that is too sudden for lids: an electrode's, or a cut in a file. Returns whether
 * there was one. Both functions need `sums` to have room for count + 1 values.
 */
bool lids_remove_jump(double *window, size_t count, double *sums);

struct lid_motion lids_measure(const double *window, size_t count, double *sums);

#endif
