/* A tape of what the display filters make of a stream. The recording never passes through here. */
#ifndef VIEW_FILTERED_TAPE_H
#define VIEW_FILTERED_TAPE_H

#include "dsp/filter.h"
#include "tape/tape.h"

struct filtered_tape {
    struct tape *tape;
    struct filter *filters; /* one a channel */
};

bool filtered_tape_init(struct filtered_tape *filtered, const struct stream_info *info,
                        const struct filter_choice *choice, double keep_s, GError **error);
void filtered_tape_clear(struct filtered_tape *filtered);

/* The block's values are filtered in place. */
bool filtered_tape_append(struct filtered_tape *filtered, struct block *block, GError **error);

#endif
