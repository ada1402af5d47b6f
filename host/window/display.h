/* How the signal is to be shown. Nothing here touches the recording. */
#ifndef WINDOW_DISPLAY_H
#define WINDOW_DISPLAY_H

#include "base/stream.h"
#include "dsp/filter.h"
#include "record/settings.h"
#include "window/choice.h"

enum display_option {
    DISPLAY_SPAN,
    DISPLAY_SCALE,
    DISPLAY_NOTCH,
    DISPLAY_BAND,
    DISPLAY_OPTION_COUNT
};

struct display {
    struct settings *settings;
    struct choice options[DISPLAY_OPTION_COUNT];
    bool is_dark;

    /* What the options come to. */
    double span_s, half_range_uv;
    struct filter_choice filter;
    char filter_note[80];
};

void display_init(struct display *display, struct settings *settings, bool desktop_is_dark);
void display_clear(struct display *display);

/* False for the item "Zoomed", which only reports. */
bool display_choose(struct display *display, enum display_option option, guint item);

/* Rules out what cannot apply to this stream, or to NULL, and leaves the settings as they are. */
void display_fit(struct display *display, const struct stream_info *info);
void display_toggle_theme(struct display *display);

/* Points the list of spans at the one in view. */
void display_follow_span(struct display *display, double span_s, bool shows_all);

/* The span with which a recording starts. */
double display_live_span(const struct display *display);

#endif
