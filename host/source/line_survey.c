#include "source/line_survey.h"

#include <string.h>

#include "format/table/dialect.h"
#include "source/stale.h"

#define SIFT_EVERY_US  250000
#define LEAST_IN_NOISE 40

/* Greetings have numbers in them too, so only understood lines can show which ones are stale. */
static bool sift(struct line_survey *lines, GError **error)
{
    struct survey *survey = lines->survey;
    if (!sketch_understand(lines->sketch, survey, error))
        return false;
    size_t frames = survey->frames;
    if (!lines->has_dropped_stale)
        stale_drop(survey, 0, 0);
    lines->has_dropped_stale = true;
    return survey->frames == frames || sketch_understand(lines->sketch, survey, error);
}

static void keep_last_bytes(struct line_survey *lines, const uint8_t *bytes, size_t length)
{
    size_t fresh = MIN(length, LINE_SURVEY_KEPT_BYTES);
    size_t old = MIN(lines->last_byte_count, LINE_SURVEY_KEPT_BYTES - fresh);
    memmove(lines->last_bytes, lines->last_bytes + lines->last_byte_count - old, old);
    memcpy(lines->last_bytes + old, bytes + length - fresh, fresh);
    lines->last_byte_count = old + fresh;
    lines->last_bytes[lines->last_byte_count] = '\0';
}

void line_survey_watch(struct line_survey *lines, const uint8_t *bytes, size_t length,
                       int64_t time_us)
{
    keep_last_bytes(lines, bytes, length);
    if (!survey_has_enough_lines(lines->survey) || time_us < lines->sifted_us + SIFT_EVERY_US)
        return;
    lines->sifted_us = time_us;
    g_autoptr(GError) problem = NULL;
    lines->has_enough = sift(lines, &problem) ? survey_has_enough_lines(lines->survey)
                                              : problem->code == ERROR_USAGE;
}

static bool has_lines(const struct survey *survey)
{
    for (guint i = 0; i < survey->items->len; i++) {
        if (survey_line(&g_array_index(survey->items, struct survey_item, i)))
            return true;
    }
    return false;
}

bool line_survey_end(struct line_survey *lines, const char *name, GError **error)
{
    g_autoptr(GError) problem = NULL;
    bool is_understood = sift(lines, &problem);
    /* Noise has a digit between two line ends now and then. */
    if ((!is_understood || lines->survey->frames < LEAST_IN_NOISE) &&
        dialect_is_garbled(lines->last_bytes, lines->last_byte_count))
        return fail(error,
                    "%s: its bytes are no text, as at a wrong baud rate; give --baud the speed in "
                    "the sketch's Serial.begin(), or name another --device",
                    name);
    if (is_understood || has_lines(lines->survey))
        return !pass_on(g_steal_pointer(&problem), error);
    g_autofree char *quoted = dialect_quote(lines->last_bytes);
    return fail(error,
                "%s: sends text such as %s, but no whole lines of up to 500 characters; end each "
                "sample with Serial.println()",
                name, quoted);
}
