/*
 * Blocks on their way from a thread that must never wait to one that may stall. Past the queue's
 * limit, samples come out as lost ones in their own places. Markers have as much room
 * again, past which one that gives their number stands for them.
 */
#ifndef BASE_BLOCK_QUEUE_H
#define BASE_BLOCK_QUEUE_H

#include "base/reader.h"

struct block_queue;

/*
 * Waking a thread costs more than a block's work, so blocks gather for up to `batch_us` before a
 * waiting consumer gets them. Events and the close wake it at once.
 */
struct block_queue *block_queue_new(const struct stream_info *info, size_t max_bytes,
                                    int64_t batch_us);
void block_queue_free(struct block_queue *queue);

/* The producer's side. It also passes on what `info` has learnt. False if some found no room. */
bool block_queue_put(struct block_queue *queue, const struct block *block,
                     const struct stream_info *info, struct source_progress progress);
void block_queue_close(struct block_queue *queue);

/* Seconds of signal, not counting gaps, that the consumer has yet to finish with. */
double block_queue_backlog_s(struct block_queue *queue);

/*
 * The consumer's side. It waits, and gives false once the queue is closed and empty. The block,
 * which may join several, is valid until the next call.
 */
bool block_queue_take(struct block_queue *queue, struct block *block,
                      struct source_progress *progress);

/* The stream's description as of the block last taken. */
const struct stream_info *block_queue_info(const struct block_queue *queue);

#endif
