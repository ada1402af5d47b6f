/* Watches a text device's first lines until they are understood, or says why they cannot be. */
#ifndef SOURCE_LINE_SURVEY_H
#define SOURCE_LINE_SURVEY_H

#include "source/sketch.h"

#define LINE_SURVEY_KEPT_BYTES 200

/* Set the first two members, and zero the rest. */
struct line_survey {
    struct sketch *sketch;
    struct survey *survey;

    bool has_enough; /* lines to go by, or to know that --columns does not fit them */
    bool has_dropped_stale;
    int64_t sifted_us;
    char last_bytes[LINE_SURVEY_KEPT_BYTES + 1];
    size_t last_byte_count;
};

/* After the lines in these bytes have been added to the survey. */
void line_survey_watch(struct line_survey *lines, const uint8_t *bytes, size_t length,
                       int64_t time_us);

/* Understands what has come, which must not be nothing. */
bool line_survey_end(struct line_survey *lines, const char *name, GError **error);

#endif
