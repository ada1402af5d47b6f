/* Spectra of a trace cache for display, at a cost that does not depend on how much is in view. */
#ifndef VIEW_SPECTROGRAM_H
#define VIEW_SPECTROGRAM_H

#include "dsp/welch.h"
#include "view/trace_cache.h"
#include "view/viewport.h"

/* Zeros are a valid start. */
struct spectrum_estimator {
    struct welch *welch;
    double *segment;
    size_t length;
    double rate_hz;
};

/* The mean of up to `max_segments` segments spread over a stretch, and of at least one. */
struct spectrum spectrum_estimator_measure(struct spectrum_estimator *estimator,
                                           const struct trace_cache *traces, size_t channel,
                                           struct viewport stretch, double segment_s,
                                           int max_segments);
void spectrum_estimator_clear(struct spectrum_estimator *estimator);

/* The highest frequency worth showing, from the rate and the channel's own filters. */
double channel_top_hz(const struct channel *channel);

/* Columns of decibels that are kept while the view scrolls. Zeros are a valid start. */
struct spectrogram {
    double max_hz; /* 0: as high as the channel is worth showing */

    size_t columns, rows;
    double start_s, hop_s, bin_hz;
    float *decibels; /* column after column; NAN where there is no spectrum */

    bool *is_draft; /* for each column: borrowed from the last picture, and yet to be computed */
    size_t drafts;

    size_t channel;
    int64_t first;     /* the first column's number, from time zero */
    double known_to_s; /* the trace cache's end when they were computed */
    struct spectrum_estimator estimator;
};

/* Computes at most `budget` columns. Call it again while there are drafts. */
void spectrogram_update(struct spectrogram *spectrogram, const struct trace_cache *traces,
                        size_t channel, struct viewport view, size_t columns, size_t budget);

/* Also for when the trace cache is replaced. */
void spectrogram_clear(struct spectrogram *spectrogram);

#endif
