/* Moves time zero to where a running stream was joined, and fills its gaps with lost samples. */
#ifndef SPELLER_REBASE_H
#define SPELLER_REBASE_H

#include "base/stream.h"

typedef void rebased_fn(void *data, const struct block *block);

struct rebase {
    const struct stream_info *info;
    double origin_s; /* in the first stream; NAN before the first block */
    struct samples *channels, *lost;
};

void rebase_init(struct rebase *rebase, const struct stream_info *info);
void rebase_clear(struct rebase *rebase);

/* Annotations are passed on without their texts being copied. */
void rebase_add(struct rebase *rebase, const struct block *block, rebased_fn *take, void *data);

#endif
