/* The command line's words for the remedies in notices: flags and commands. */
#ifndef CLI_REMEDIES_H
#define CLI_REMEDIES_H

#include "base/stream.h"

extern const struct remedy_words CLI_REMEDIES;

/* The whole text in these words, for the caller to free. */
char *cli_error_text(const GError *error);
char *cli_event_text(const struct event *event);

#endif
