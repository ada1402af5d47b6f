/* An analysis as a one-page report. It shows the first two waveforms. */
#ifndef REPORT_ANALYSIS_PAGE_H
#define REPORT_ANALYSIS_PAGE_H

#include "analysis/analysis.h"
#include "view/trace_cache.h"

#define REPORT_CHANNELS 2

struct report {
    const struct analysis *analysis;
    struct trace_cache *traces;
    size_t channel_count;
};

bool report_init(struct report *report, const struct analysis *analysis, GError **error);
void report_clear(struct report *report);
bool report_add(struct report *report, const struct block *block, GError **error);

/* After analysis_finish(). */
bool report_save(const struct report *report, struct outfile *file, GError **error);

#endif
