/* The window's words for the remedies in notices: its controls. */
#ifndef WINDOW_REMEDIES_H
#define WINDOW_REMEDIES_H

#include "base/stream.h"

extern const struct remedy_words WINDOW_REMEDIES;

/* The whole text in these words, for the caller to free. */
char *window_error_text(const GError *error);
char *window_event_text(const struct event *event);

#endif
