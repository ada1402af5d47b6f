/* The speller and its calibration, large and in high contrast. */
#ifndef PLOT_SPELLER_VIEW_H
#define PLOT_SPELLER_VIEW_H

#include "plot/canvas.h"
#include "speller/session.h"

/* Whichever of the grid, a prompt and a result message the session shows. */
void plot_speller_session(cairo_t *cairo, double width, double height,
                          const struct speller_session *session);

#endif
