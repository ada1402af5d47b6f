/* Channels against time, with their gaps and markers. */
#ifndef PLOT_TRACE_H
#define PLOT_TRACE_H

#include "plot/canvas.h"
#include "view/trace_cache.h"
#include "view/viewport.h"

/* The values at the bottom and the top of a trace. */
struct value_range {
    double low, high;
};

/* `half_range` is the distance from the middle to the top, in the channel's unit; 0 fits it. */
struct value_range plot_trace(const struct canvas *canvas, struct box box,
                              const struct trace_cache *traces, size_t channel,
                              struct viewport view, double half_range);

/* Where a time lies across the box, not far outside it. */
double plot_x_of(struct box box, struct viewport view, double time_s);

/* The channel's name and unit, over the top left corner of its trace. */
void plot_trace_label(const struct canvas *canvas, struct box box, const struct channel *channel,
                      size_t index);

/* Lines across the box, and labels in the strip above it. Crowded labels are joined. */
void plot_markers(const struct canvas *canvas, struct box box, const GArray *markers,
                  struct viewport view);

/* Likewise for a user's notes, with their labels inside the box, and their lengths shaded. */
void plot_notes(const struct canvas *canvas, struct box box, const GArray *notes,
                struct viewport view);

/* Shades the time from from_s on. */
void plot_missing_end(const struct canvas *canvas, struct box box, struct viewport view,
                      double from_s);

#endif
