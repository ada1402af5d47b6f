/* Makes a whole stream, from its own time zero, of blocks that start anywhere and may skip gaps. */
#ifndef SPELLER_REJOIN_H
#define SPELLER_REJOIN_H

#include "base/stream.h"

typedef void rejoined_fn(void *data, const struct block *block);

struct rejoin {
    const struct stream_info *info;
    double origin_s; /* in the first stream; NAN before the first block */
    struct samples *channels, *lost;
};

void rejoin_init(struct rejoin *rejoin, const struct stream_info *info);
void rejoin_clear(struct rejoin *rejoin);

/* Annotations are passed on without their texts being copied. */
void rejoin_add(struct rejoin *rejoin, const struct block *block, rejoined_fn *take, void *data);

#endif
