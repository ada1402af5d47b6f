/* What is in view, and moving about in it. */
#ifndef WINDOW_PICTURE_H
#define WINDOW_PICTURE_H

#include "plot/dashboard.h"
#include "window/choice.h"

/* Zeros are a valid start. */
struct picture {
    struct dashboard dashboard;
    struct choice channel;
    bool is_live, is_frozen;
    bool shows_elapsed; /* on the axes, though the clock is known */
    int64_t start_us;
    double now_s;            /* while live */
    unsigned openings;       /* how many recordings it has begun to show */
    unsigned focus_requests; /* for the keys to come back to it */

    void (*on_change)(void *data); /* for whoever draws it; may be NULL */
    void *data;
};

void picture_clear(struct picture *picture);

/* Another trace cache of the same recording, which keeps the place in view; or NULL. */
void picture_show(struct picture *picture, const struct trace_cache *traces);
void picture_open_stored(struct picture *picture, const struct trace_cache *traces,
                         int64_t start_us, bool keeps_place);
void picture_open_live(struct picture *picture, const struct trace_cache *traces, double span_s);

void picture_advance(struct picture *picture, double now_s, int64_t start_us, bool is_stale);
void picture_end_live(struct picture *picture);
void picture_set_half_range(struct picture *picture, double half_range_uv);

/* The times that can be looked at. These two need a trace cache. */
double picture_first_s(const struct picture *picture);
double picture_last_s(const struct picture *picture);
bool picture_shows_all(const struct picture *picture);

/* The time at `pivot`, from 0 at the left edge to 1 at the right, stays where it is. */
void picture_zoom(struct picture *picture, double span_s, double pivot);
void picture_move_to(struct picture *picture, double start_s); /* freezes a live picture */
void picture_move_by(struct picture *picture, double spans);
void picture_toggle_freeze(struct picture *picture);

/* With a span of 30 s, a stored recording is paged by whole epochs. */
bool picture_shows_one_epoch(const struct picture *picture);
void picture_show_epoch(struct picture *picture, double time_s);
void picture_show_current_epoch(struct picture *picture); /* the first, if all is in view */

/* Puts the cursor there, and the view around it; from a wide view, its epoch. */
void picture_go_to(struct picture *picture, double time_s);

void picture_toggle_clock(struct picture *picture);
void picture_focus(struct picture *picture);
void picture_drop_selection(struct picture *picture);
void picture_redraw(struct picture *picture); /* after a change to the dashboard */

/* The last channel in view cannot be hidden. A half range that is no number gives false. */
void picture_hide_channel(struct picture *picture, size_t channel, bool is_hidden);
void picture_hide_others(struct picture *picture, bool are_hidden);
bool picture_type_half_range(struct picture *picture, size_t channel, const char *text);
void picture_step_channel(struct picture *picture, int direction); /* among those not hidden */

/* A channel that is not there is not chosen. */
void picture_choose_channel(struct picture *picture, size_t channel);

#endif
