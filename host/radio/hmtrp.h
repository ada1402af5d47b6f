/* The conversation with an HM-TRP in set-up mode: find it, read it, write it, read it back. */
#ifndef RADIO_HMTRP_H
#define RADIO_HMTRP_H

#include "radio/request.h"

struct radio_outcome {
    struct hmtrp_settings before, after; /* both as read from the module */
    int baud;                            /* at which it last answered */
};

/*
 * Writes the settings that the request changes, if any, and only to a module whose reply is
 * recognised. A `baud` of 0 tries each usual rate. An error says what the module was left with.
 */
bool radio_module_configure(const char *port, int baud, const struct radio_request *request,
                            struct radio_outcome *outcome, GError **error);

#endif
