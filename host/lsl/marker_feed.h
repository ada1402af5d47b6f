/* A marker stream that is recorded beside any live input. */
#ifndef LSL_MARKER_FEED_H
#define LSL_MARKER_FEED_H

#include "base/reader.h"

struct marker_feed;

/* Returns at once. The stream need not be there yet. */
struct marker_feed *marker_feed_open(const char *name, GError **error);
void marker_feed_close(struct marker_feed *feed);

const char *marker_feed_name(const struct marker_feed *feed);

typedef void feed_mark_fn(void *data, const char *text, int64_t ago_us);

/* Never waits. Markers go to `mark`, and notices to the reader's events. */
void marker_feed_pass(struct marker_feed *feed, struct reader *live, feed_mark_fn *mark,
                      void *data);

#endif
