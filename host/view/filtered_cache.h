/* A trace cache of a stream after the display filters, which never touch the recording. */
#ifndef VIEW_FILTERED_CACHE_H
#define VIEW_FILTERED_CACHE_H

#include "dsp/filter.h"
#include "view/trace_cache.h"

struct filtered_cache {
    struct trace_cache *traces;
    struct filter *filters; /* one a channel */
};

bool filtered_cache_init(struct filtered_cache *filtered, const struct stream_info *info,
                         const struct filter_choice *choice, double keep_s, GError **error);
void filtered_cache_clear(struct filtered_cache *filtered);

/* The block's values are filtered in place. */
bool filtered_cache_append(struct filtered_cache *filtered, struct block *block, GError **error);

#endif
