/* What the mouse does in the picture. */
#ifndef WINDOW_POINTER_H
#define WINDOW_POINTER_H

#include "window/reviewing.h"

/* Zeros are a valid start. */
struct pointer {
    enum {
        DRAG_NOTHING,
        DRAG_VIEW,
        DRAG_OVERVIEW,
        DRAG_NOTE,
        DRAG_MEASURE,
    } drag;
    bool has_moved;
    double from_x, from_s; /* the time is that of the view's start, or of the note */
    int note;
    struct drawn_lane lane;
};

/* With NAN, it has left the picture. */
void pointer_hover(struct picture *picture, double x, double y);

/* A plain drag measures a stored recording, and moves a live one. */
void pointer_press(struct pointer *pointer, struct reviewing *reviewing, double x, double y,
                   bool moves_view);
void pointer_drag(struct pointer *pointer, struct reviewing *reviewing, double x, double y);

#endif
