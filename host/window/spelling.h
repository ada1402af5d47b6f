/* The speller beside the window. It follows the recording, or else is for practice. */
#ifndef WINDOW_SPELLING_H
#define WINDOW_SPELLING_H

#include "record/settings.h"
#include "speller/session.h"
#include "window/choice.h"
#include "window/live.h"

struct spelling {
    struct settings *settings;
    const struct live *live;
    const struct stream_info *info; /* NULL unless recording */
    struct speller_session session;
    struct choice layout, selection;
    char *path, *own_layout; /* a layout file, named in the settings, is one more item */
    unsigned requests;       /* how often the user has asked to see it */
    unsigned restarts;
    int64_t copied_us;
};

struct spelling *spelling_new(struct settings *settings, const struct live *live);
void spelling_free(struct spelling *spelling);

/* A recording began or ended. */
void spelling_follow(struct spelling *spelling);
void spelling_tick(struct spelling *spelling);

void spelling_choose_layout(struct spelling *spelling, guint item);
void spelling_choose_selection(struct spelling *spelling, guint item);
void spelling_set_step(struct spelling *spelling, double step_s);
void spelling_toggle_calibration(struct spelling *spelling); /* needs a recording */

/* The text, for the clipboard. */
const char *spelling_copy(struct spelling *spelling);

/* The small print under the speller. */
char *spelling_footnote(const struct spelling *spelling);

#endif
