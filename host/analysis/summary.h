/* How long a stream is and how much of it arrived, counted on its lead channel. */
#ifndef ANALYSIS_SUMMARY_H
#define ANALYSIS_SUMMARY_H

#include "base/json.h"
#include "base/stream.h"

struct summary {
    double duration_s;
    int64_t samples, by_status[SAMPLE_STATUS_COUNT];
    int64_t gaps; /* runs of lost samples */
    double longest_gap_s;
    int64_t markers;

    int64_t lost_run, bad_run; /* those that reach the present */
};

/* `spans`, an event list or NULL, gets a GAP_TEXT annotation for each run of bad samples. */
void summary_add(struct summary *summary, const struct stream_info *info, const struct block *block,
                 GArray *spans);
void summary_finish(struct summary *summary, const struct stream_info *info, GArray *spans);

/* Gives `take` the annotations among the events and the spans, by onset. Empties the spans. */
void summary_merge_annotations(GArray *spans, const struct event *events, size_t count,
                               void (*take)(void *data, const struct event *annotation),
                               void *data);

double summary_lost_percent(const struct summary *summary);

/* "0:00:10, 2000 samples, 12 lost (0.6 %) in 2 gaps, 1 marker" */
char *summary_describe(const struct summary *summary);

/* Adds keys to an open object. */
void summary_put_json(const struct summary *summary, const struct stream_info *info,
                      struct json *json);

#endif
