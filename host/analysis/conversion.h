/* A stream on its way into a file: filtered and anonymized if asked, and summarised. */
#ifndef ANALYSIS_CONVERSION_H
#define ANALYSIS_CONVERSION_H

#include "analysis/stream_filter.h"
#include "analysis/summary.h"
#include "format/writer.h"

struct conversion_options {
    struct writer_options writing; /* its `input` names the stream in messages */
    struct filter_choice filter;
    bool anonymizes;
    bool keeps_subject; /* when anonymizing, as it is a pseudonym */
};

/* Starts as zeros, with the options set. It must not move once it has begun. */
struct conversion {
    struct conversion_options options;
    GArray *notices;              /* the filter's, as an event list for the caller to empty */
    struct writer_report written; /* the true path, and the writer's notices */
    struct summary summary;
    int64_t clipped; /* values, by the filter */

    const struct stream_info *info; /* filtered, and not anonymized */
    struct stream_info anonymous;
    struct stream_filter *filter; /* or NULL */
    struct writer *writer;
};

bool conversion_begin(struct conversion *conversion, const struct stream_info *info,
                      const char *path, GError **error);
bool conversion_add(struct conversion *conversion, const struct block *block, GError **error);
bool conversion_finish(struct conversion *conversion, GError **error);
void conversion_clear(struct conversion *conversion);

/* The stream as it is written, brought up to date: a stream learns its rate on the way. */
const struct stream_info *conversion_output_info(struct conversion *conversion);

/* Does the file's header still tell of the patient, beyond the name? */
bool conversion_keeps_patient_details(const struct conversion *conversion);

#endif
