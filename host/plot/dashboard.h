/* The window's whole picture: traces, spectrogram, spectrum and band powers. */
#ifndef PLOT_DASHBOARD_H
#define PLOT_DASHBOARD_H

#include "plot/canvas.h"
#include "tape/spectrogram.h"

#define DASHBOARD_MAX_LANES 8

struct dashboard {
    const struct tape *tape; /* NULL shows `message` alone */
    struct viewport view;
    double reach_uv;   /* 0: automatic */
    size_t channel;    /* the one analysed; the lanes are those around it */
    bool follows_live; /* the spectrum is then of the last seconds, not of all in view */
    bool is_stale;     /* live, and nothing is arriving */
    const char *note;  /* beside the title, such as the filters in use */
    const char *message[2];

    /* Set by drawing. */
    struct box lanes_box;
    size_t first_lane, lane_count;

    struct spectrogram spectrogram;
    struct spectrum_probe probes[DASHBOARD_MAX_LANES];
};

/* Forgets what was computed from the old one. */
void dashboard_set_tape(struct dashboard *dashboard, const struct tape *tape);

void dashboard_draw(struct dashboard *dashboard, cairo_t *cairo, const struct theme *theme,
                    double width, double height);

/* The channel whose lane is at this point, or else the one being analysed. */
size_t dashboard_channel_at(const struct dashboard *dashboard, double x, double y);

#endif
