/* The last minutes of a live stream, ready to draw. A change of filter applies to the past too. */
#ifndef VIEW_SCOPE_H
#define VIEW_SCOPE_H

#include "view/filtered_cache.h"

#define SCOPE_KEEP_S 1800.0 /* how far back a live view goes; all of it is in memory */

struct scope {
    struct trace_cache *raw;
    struct filtered_cache shown;
};

/* Call scope_clear() whatever the result. */
bool scope_init(struct scope *scope, const struct stream_info *info,
                const struct filter_choice *choice, GError **error);
void scope_clear(struct scope *scope);

/* Changes the block's values. */
bool scope_append(struct scope *scope, struct block *block, GError **error);

/* Replaces `shown.traces`. */
bool scope_set_filter(struct scope *scope, const struct filter_choice *choice, GError **error);

#endif
