/* Spectrum, band powers and quality of each waveform: of the whole stream, and of its epochs. */
#ifndef ANALYSIS_ANALYSIS_H
#define ANALYSIS_ANALYSIS_H

#include "analysis/contact.h"
#include "analysis/epoch_table.h"
#include "analysis/summary.h"
#include "base/number.h"
#include "dsp/gappy_welch.h"

#define ANALYSIS_WINDOW_S 4.0
#define USUAL_EPOCH_S     30.0
#define LEFT_OUT_TEXT     "%s s that were railed or had bad contact; --keep-bad keeps them"

struct analysis_options {
    struct band bands[BAND_COUNT];
    double epoch_s;
    bool has_nonlinear;
    bool keeps_bad;        /* seconds that are railed or have bad contact are measured too */
    struct outfile *table; /* for a row each epoch, or NULL */
};

struct analysed_channel {
    size_t index; /* in the stream */
    const struct channel *about;
    struct quality_log quality;
    struct nonlinear_means nonlinear;
    double left_out_s;

    /* After analysis_finish(). */
    struct spectrum spectrum;
    bool spectrum_has_gaps;
    struct band_powers powers;

    /* Under way. */
    struct gappy_welch *welch, *epoch_welch;
    struct samples held; /* from the start of the next second to be judged */
    int64_t seconds;
    struct epoch epoch;
};

struct analysis {
    const struct stream_info *info;
    char *name;
    struct analysis_options options;
    struct summary summary;
    struct contact contact;
    int held_s; /* how long a second waits for the device's reports of contact, itself included */
    struct epoch_table *table; /* NULL if nothing asks for epochs */
    struct analysed_channel *channels;
    size_t channel_count;
};

/* `name` is the input's, for messages. The info must outlive the analysis. */
struct analysis *analysis_new(const struct stream_info *info, const char *name,
                              const struct analysis_options *options, GError **error);
void analysis_free(struct analysis *analysis);
bool analysis_add(struct analysis *analysis, const struct block *block, GError **error);
bool analysis_finish(struct analysis *analysis, GError **error);

/* analysis_text.c: the results, for programs and for people. */
void analysis_put_json(const struct analysis *analysis, struct json *json);
char *analysis_describe(const struct analysis *analysis);
char *analysis_describe_method(const struct analysis *analysis); /* a line for each measure */
char *analysis_describe_quality(const struct analysed_channel *channel);
struct number_text analysis_number(double value); /* four significant digits, or "-" */

#endif
