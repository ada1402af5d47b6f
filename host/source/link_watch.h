/*
 * Follows a live link's state from what arrives. An outage is one alarm, however its symptoms
 * change, and it lasts until samples flow again.
 */
#ifndef SOURCE_LINK_WATCH_H
#define SOURCE_LINK_WATCH_H

#include "base/reader.h"

/* What has been seen so far. Times are from the opening of the input. */
struct link_activity {
    int64_t now_us;
    bool is_connected;
    int64_t bytes, samples, bytes_since_frame;
};

/* Set the first three members, and zero the rest. */
struct link_watch {
    const char *name;
    int baud;
    double rate_hz; /* 0 while unknown */

    enum link_state state;
    const char *alarm; /* NULL unless the link is down */

    struct link_activity last;
    int64_t byte_us, sample_us, unplugged_us; /* the latest of each */
    int64_t flowing_since_us;
    bool told_of_garbling;
};

/* Alarms and notices go into the event list. */
void link_watch_update(struct link_watch *watch, struct link_activity activity, GArray *events);

#endif
