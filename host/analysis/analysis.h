/* Spectrum, band powers and quality of each waveform: of the whole stream, and of its epochs. */
#ifndef ANALYSIS_ANALYSER_H
#define ANALYSIS_ANALYSER_H

#include "analysis/contact.h"
#include "analysis/epoch_table.h"
#include "analysis/summary.h"
#include "dsp/gappy_welch.h"

#define ANALYSER_WINDOW_S 4.0
#define USUAL_EPOCH_S     30.0

struct analyser_options {
    struct band bands[BAND_COUNT];
    double epoch_s;
    bool has_nonlinear;
    struct outfile *table; /* for a row each epoch, or NULL */
};

struct analysed_channel {
    size_t index; /* in the stream */
    const struct channel *about;
    struct quality_log quality;
    struct nonlinear_means nonlinear;

    /* After analyser_finish(). */
    struct spectrum spectrum;
    bool spectrum_has_gaps;
    struct band_powers powers;

    /* Under way. */
    struct gappy_welch *welch, *epoch_welch;
    struct samples second;
    int64_t seconds;
    struct epoch epoch;
    int64_t taken;
};

struct analyser {
    const struct stream_info *info;
    char *name;
    struct analyser_options options;
    struct summary summary;
    struct contact contact;
    struct epoch_table *table; /* NULL if nothing asks for epochs */
    struct analysed_channel *channels;
    size_t channel_count;
};

/* `name` is the input's, for messages. The info must outlive the analyser. */
struct analyser *analyser_new(const struct stream_info *info, const char *name,
                              const struct analyser_options *options, GError **error);
void analyser_free(struct analyser *analyser);
bool analyser_add(struct analyser *analyser, const struct block *block, GError **error);
bool analyser_finish(struct analyser *analyser, GError **error);

/* analyser_text.c: the results, for programs and for people. */
void analyser_put_json(const struct analyser *analyser, struct json *json);
char *analyser_describe(const struct analyser *analyser);
char *analyser_describe_method(const struct analyser *analyser); /* a line for each measure */
char *analyser_describe_quality(const struct analysed_channel *channel);

#endif
