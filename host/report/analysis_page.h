/* The analyser's one-page report. It shows the first two waveforms. */
#ifndef PLOT_REPORT_H
#define PLOT_REPORT_H

#include "analysis/analyser.h"
#include "view/tape.h"

#define REPORT_CHANNELS 2

struct report {
    const struct analyser *analyser;
    struct tape *tape;
    size_t channel_count;
};

bool report_init(struct report *report, const struct analyser *analyser, GError **error);
void report_clear(struct report *report);
bool report_add(struct report *report, const struct block *block, GError **error);

/* After analyser_finish(). */
bool report_save(const struct report *report, struct outfile *file, GError **error);

#endif
