/* Runs of samples that are lost or suspect. */
#ifndef BASE_GAPS_H
#define BASE_GAPS_H

#include <stddef.h>
#include <stdint.h>

#include "base/status.h"

/* Finds the next run at or after *at, sets *at to its start and returns its length, or 0. */
static inline size_t next_bad_run(const uint8_t *status, size_t count, size_t *at)
{
    size_t start = *at;
    while (start < count && sample_is_good(status[start]))
        start++;
    size_t end = start;
    while (end < count && !sample_is_good(status[end]))
        end++;
    *at = start;
    return end - start;
}

#endif
