/* The window's whole picture: the overview, traces, spectrogram, spectrum and band powers. */
#ifndef PLOT_DASHBOARD_H
#define PLOT_DASHBOARD_H

#include "plot/overview.h"
#include "plot/ruler.h"

#define DASHBOARD_MAX_LANES 12
#define EPOCHS_SHOWN_TO_S   300 /* in a wider view, single epochs are too small to judge */

struct lane_choice {
    bool is_hidden;
    double half_range; /* in the channel's unit; 0: the common one */
};

struct dashboard {
    const struct trace_cache *traces; /* NULL shows `message` alone */
    struct viewport view;
    int64_t start_us;            /* 0: the axes show elapsed time */
    double half_range_uv;        /* 0: automatic */
    struct lane_choice *choices; /* one for each channel, or NULL */
    size_t channel;              /* the one analysed; the lanes are those around it */
    bool follows_live;           /* the spectrum is then of the last seconds, not of all in view */
    bool is_stale;               /* live, and nothing is arriving */
    bool hides_spectra, has_overview, has_guide;
    const char *note; /* beside the title, such as the filters in use */
    const char *message[2];

    struct overview overview;
    double cursor_s; /* its epoch is the current one */
    struct trace_selection selection;
    bool has_pointer;
    double pointer_x, pointer_y;

    /* Set by drawing. */
    struct box lanes_box;
    struct drawn_lane lanes[DASHBOARD_MAX_LANES];
    size_t lane_count;
    bool is_draft; /* draw it again soon */

    struct spectrogram spectrogram;
    struct spectrum_estimator estimators[2];
};

/* Forgets what was computed from the old one. */
void dashboard_set_traces(struct dashboard *dashboard, const struct trace_cache *traces);

void dashboard_draw(struct dashboard *dashboard, cairo_t *cairo, const struct theme *theme,
                    double width, double height);

/* As last drawn. NULL if the point is in none. */
const struct drawn_lane *lanes_find(const struct dashboard *dashboard, double x, double y);
double lanes_time_at(const struct dashboard *dashboard, double x);

#endif
