/* The stretch of time in view. */
#ifndef VIEW_VIEWPORT_H
#define VIEW_VIEWPORT_H

#include <math.h>

#define VIEWPORT_MIN_S 0.05 /* ten samples at 200 Hz */

struct viewport {
    double start_s, span_s;
};

/* Keeps it between the two times as far as its span allows. */
static inline void viewport_confine(struct viewport *view, double first_s, double last_s)
{
    view->start_s = fmax(first_s, fmin(view->start_s, last_s - view->span_s));
}

/* The time at `pivot`, from 0 at the left edge to 1 at the right, stays where it is. */
static inline void viewport_zoom(struct viewport *view, double span_s, double pivot)
{
    span_s = fmax(span_s, VIEWPORT_MIN_S);
    view->start_s += (view->span_s - span_s) * pivot;
    view->span_s = span_s;
}

#endif
