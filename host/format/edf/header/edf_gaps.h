/* Runs of lost and suspect samples as annotations, in the lead channel's samples. */
#ifndef FORMAT_EDF_HEADER_EDF_GAPS_H
#define FORMAT_EDF_HEADER_EDF_GAPS_H

#include "base/stream.h"

/* Sample i lies at zero_s + i * record_s / record_samples. */
struct edf_timing {
    double zero_s, record_s;
    size_t record_samples;
};

struct edf_gap {
    int64_t start, end;
};

void edf_gap_put(GString *area, struct edf_timing timing, struct edf_gap gap);

/* Statuses from sample `first` on. Any past the end of its record are all bad. */
struct edf_statuses {
    int64_t first;
    const uint8_t *status;
    size_t count;
};

/* One annotation for each run. */
void edf_gaps_put_each(GString *area, struct edf_timing timing, struct edf_statuses statuses);

/* One annotation over all runs, and a note with a bit for each sample between that is good. */
void edf_gaps_put_merged(GString *area, struct edf_timing timing, struct edf_statuses statuses);

/* The most that a note's bits take. */
static inline size_t edf_gaps_bits_size(size_t record_samples)
{
    return (record_samples + 23) / 24 * 4;
}

/* Appends the runs of a merged gap to an array of struct edf_gap. */
void edf_gaps_split(struct edf_gap merged, const char *bits, GArray *runs);

#endif
