/* A text device's lines as frames, by the grammar that also reads them from a file. */
#ifndef SOURCE_SKETCH_H
#define SOURCE_SKETCH_H

#include "base/error.h"
#include "source/survey.h"

struct sketch;

/* `columns` is the user's --columns, or NULL. */
struct sketch *sketch_new(const char *name, const char *columns);
void sketch_free(struct sketch *sketch);

/*
 * Understands the survey's lines, and makes frames of those that are samples. It can be done again
 * when there are more. Afterwards, the next line to take is the survey's first.
 */
bool sketch_understand(struct sketch *sketch, struct survey *survey, GError **error);

/* For a device that has sent nothing yet: one whole number a line. */
void sketch_assume_plain_lines(struct sketch *sketch);

/*
 * Settles the channels and says what was understood. Their rate is the given one, or a known app's,
 * or the measured one; any of these may be 0.
 */
bool sketch_describe(struct sketch *sketch, double given_hz, double measured_hz,
                     struct frame_layout *layout, struct stream_info *info, GArray *notices,
                     GError **error);

/* True if the line is a sample; the frame comes with its arrival time. Markers may follow. */
bool sketch_take_line(struct sketch *sketch, const char *line, struct frame *frame,
                      GArray *notices);
const char *sketch_next_marker(struct sketch *sketch);

#endif
