/* The dashboard's panel of traces, with all that is drawn over them. */
#ifndef PLOT_LANES_H
#define PLOT_LANES_H

#include "plot/dashboard.h"

void lanes_draw(struct dashboard *dashboard, const struct canvas *canvas, struct box panel);

/* As last drawn. NULL if the point is in none. */
const struct drawn_lane *lanes_find(const struct dashboard *dashboard, double x, double y);
double lanes_time_at(const struct dashboard *dashboard, double x);

#endif
