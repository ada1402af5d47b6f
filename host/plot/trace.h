/* Channels against time, with their gaps and markers. */
#ifndef PLOT_TRACE_H
#define PLOT_TRACE_H

#include "plot/canvas.h"
#include "tape/tape.h"
#include "tape/viewport.h"

/* `reach` is the distance from the middle to the top, in microvolts for a voltage; 0 fits it. */
void plot_trace(const struct canvas *canvas, struct box box, const struct tape *tape,
                size_t channel, struct viewport view, double reach);

/* The channel's name and unit, over the top left corner of its trace. */
void plot_trace_label(const struct canvas *canvas, struct box box, const struct channel *channel,
                      size_t index);

/* Lines across the box, and labels in the strip above it. Crowded labels are joined. */
void plot_markers(const struct canvas *canvas, struct box box, const GArray *markers,
                  struct viewport view);

/* Shades the time from from_s on. */
void plot_missing_end(const struct canvas *canvas, struct box box, struct viewport view,
                      double from_s);

#endif
