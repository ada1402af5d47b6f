/* The dialogue with a module in set-up mode: find it, read it, write it, read it back. */
#ifndef RADIO_SETUP_H
#define RADIO_SETUP_H

#include "radio/module.h"

/* What the user says is there. NULL tries each kind, and 0 each usual rate. */
struct radio_search {
    const struct radio_module *module;
    int baud;
};

struct radio_outcome {
    const struct radio_module *module;
    char version[65];                    /* "" if it reports none */
    struct radio_settings before, after; /* both as read from the module */
    int baud;                            /* at which it last answered */
};

/*
 * Writes the settings that the request changes, if any, and only to a module whose reply is
 * recognised. An error says what the module was left with.
 */
bool radio_set_up(const char *port, struct radio_search search, const struct radio_request *request,
                  struct radio_outcome *outcome, GError **error);

#endif
