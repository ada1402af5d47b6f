/* The speller and its calibration, large and in high contrast. */
#ifndef PLOT_SPELLER_VIEW_H
#define PLOT_SPELLER_VIEW_H

#include "eyes/calibration_guide.h"
#include "plot/canvas.h"
#include "speller/typing.h"

void plot_speller(cairo_t *cairo, double width, double height, const struct typing *typing);
void plot_guide_prompt(cairo_t *cairo, double width, double height, struct guide_prompt prompt);

#endif
