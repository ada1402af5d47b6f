/* The limits on live markers, so that no sender can fill the memory or the disk. */
#ifndef SOURCE_MARKER_GATE_H
#define SOURCE_MARKER_GATE_H

#include "base/reader.h"

#define MARKERS_A_SECOND 100  /* more than any experiment's events */
#define MARKERS_AT_ONCE  1000 /* a script may bring a list */

/* One for each sender, so that a flood from one costs no marker of another. */
struct marker_gate;

struct marker_gate *marker_gate_new(struct reader *live, const char *sender);
void marker_gate_free(struct marker_gate *gate);

/* From any thread. The text is UTF-8; one over MARKER_MOST_BYTES becomes several markers. */
void marker_gate_pass(struct marker_gate *gate, const char *text, int64_t ago_us, int64_t now_us);

/*
 * On the reader's thread. What was left out is told to the user, counted in the reader's progress,
 * and marked in the recording once a second, or at once if the recording is ending.
 */
void marker_gate_tell(struct marker_gate *gate, int64_t now_us, bool is_ending);

#endif
