#include "lsl/listing.h"

#include <string.h>

#include "base/number.h"
#include "base/stream.h"

#define LEAST_RATE_HZ 1.0
#define MOST_NAMED    12 /* in one message */

bool lsl_is_named(const char *input)
{
    return g_str_has_prefix(input, LSL_PREFIX);
}

const char *lsl_bare_name(const char *input)
{
    return input + (lsl_is_named(input) ? strlen(LSL_PREFIX) : 0);
}

static const struct lsl_stream *stream_at(const GArray *streams, guint at)
{
    return &g_array_index(streams, struct lsl_stream, at);
}

/* Names and words may hold an @ themselves, so the text is not split. */
static bool has_words(const struct lsl_stream *stream, const char *rest)
{
    const char *const words[] = {stream->type, stream->source_id, stream->host};
    for (size_t tries = 0; *rest == '@' && tries < G_N_ELEMENTS(words) * G_N_ELEMENTS(words);
         tries++) {
        const char *word = words[tries % G_N_ELEMENTS(words)], *end = rest + 1;
        if (*word && g_str_has_prefix(end, word) && strchr("@", end[strlen(word)]))
            rest = end + strlen(word);
    }
    return !*rest;
}

bool lsl_answers_to(const struct lsl_stream *stream, const char *input)
{
    const char *name = lsl_bare_name(input);
    return g_str_has_prefix(name, stream->name) && has_words(stream, name + strlen(stream->name));
}

/* `type` may be NULL for any. */
static guint count_answering(const GArray *streams, const char *input, const char *type,
                             const struct lsl_stream **last)
{
    guint count = 0;
    for (guint i = 0; i < streams->len; i++) {
        const struct lsl_stream *stream = stream_at(streams, i);
        if (lsl_answers_to(stream, input) && (!type || !g_ascii_strcasecmp(stream->type, type))) {
            *last = stream;
            count++;
        }
    }
    return count;
}

char *lsl_input_name(const GArray *streams, const struct lsl_stream *stream)
{
    GString *input = g_string_new(LSL_PREFIX);
    g_string_append(input, stream->name);
    const char *const words[] = {stream->type, stream->host, stream->source_id};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        const struct lsl_stream *any;
        size_t length = input->len;
        guint before = count_answering(streams, input->str, NULL, &any);
        g_string_append_printf(input, "@%s", words[i]);
        if (!*words[i] || count_answering(streams, input->str, NULL, &any) == before)
            g_string_truncate(input, length);
    }
    return g_string_free(input, FALSE);
}

/* `input` may be NULL for all. */
static char *list_streams(const GArray *streams, const char *input)
{
    GString *list = g_string_new("");
    for (guint i = 0, named = 0; i < streams->len && named < MOST_NAMED; i++) {
        const struct lsl_stream *stream = stream_at(streams, i);
        if (input && !lsl_answers_to(stream, input))
            continue;
        g_autofree char *name = lsl_input_name(streams, stream), *about = lsl_describe(stream);
        g_string_append_printf(list, "\n  %s (%s)", name, about);
        named++;
    }
    return g_string_free(list, FALSE);
}

const struct lsl_stream *lsl_choose(const GArray *streams, const char *input, enum lsl_use use,
                                    GError **error)
{
    const struct lsl_stream *chosen;
    guint count = count_answering(streams, input, NULL, &chosen);
    if (count == 1 ||
        count_answering(streams, input, use == LSL_SIGNAL ? "EEG" : "Markers", &chosen) == 1)
        return chosen;
    g_autofree char *list = list_streams(streams, count > 0 ? input : NULL);
    if (count > 0)
        fail(error,
             "%s: %u streams have this name; choose one as it is named here, or rename them at "
             "their senders:%s",
             input, count, list);
    else if (streams->len > 0)
        fail(error, "%s: no stream has this name; those that answer are:%s", input, list);
    else
        fail(error, "%s: " LSL_NONE_FOUND, input);
    return NULL;
}

const char *lsl_format_name(const struct lsl_stream *stream)
{
    static const char *const names[] = {"undefined", "float32", "double64", "string",
                                        "int32",     "int16",   "int8",     "int64"};
    return names[(size_t)stream->format < G_N_ELEMENTS(names) ? stream->format : 0];
}

char *lsl_describe(const struct lsl_stream *stream)
{
    bool is_regular = stream->rate_hz != LIBLSL_IRREGULAR_RATE;
    return g_strdup_printf(
        "%s, %d channel%s%s %s%s%s, from %s", *stream->type ? stream->type : "no type",
        (int)stream->channel_count, stream->channel_count == 1 ? "" : "s",
        stream->format == LIBLSL_STRING ? " of text" : "", is_regular ? "at " : "with no rate",
        is_regular ? number_general(stream->rate_hz).text : "", is_regular ? " Hz" : "",
        stream->host);
}

static bool is_within_limits(const struct lsl_stream *stream, double rate_hz)
{
    return rate_hz >= 0 && rate_hz <= STREAM_MAX_RATE_HZ &&
           rate_hz * stream->channel_count <= LSL_MAX_VALUES_A_SECOND;
}

bool lsl_check(const struct lsl_stream *stream, enum lsl_use use, double rate_hz, GError **error)
{
    int most = use == LSL_SIGNAL ? LSL_MAX_CHANNELS : LSL_MAX_MARKER_CHANNELS;
    double used_hz = rate_hz > 0 ? rate_hz : stream->rate_hz;
    if (stream->format < LIBLSL_FLOAT32 || stream->format > LIBLSL_INT64)
        return fail(error, LSL_PREFIX "%s: states no format for its values; mend its sender",
                    stream->name);
    if (stream->channel_count < 1 || stream->channel_count > most)
        return fail(error, LSL_PREFIX "%s: has %d channels, and %s may have 1 to %d", stream->name,
                    (int)stream->channel_count, use == LSL_SIGNAL ? "a signal" : "a marker stream",
                    most);
    if (use == LSL_SIGNAL && stream->format == LIBLSL_STRING)
        return fail_with(error, REMEDY(REMEDY_LSL_MARKERS),
                         LSL_PREFIX "%s: carries text, not a signal; record it beside a signal "
                                    "with {the marker stream setting}",
                         stream->name);
    if (use == LSL_SIGNAL && used_hz == LIBLSL_IRREGULAR_RATE)
        return fail_with(
            error, REMEDY(REMEDY_RATE, REMEDY_LSL_MARKERS),
            LSL_PREFIX
            "%s: states no sample rate; if it has one, give it with {the rate setting}, and if it "
            "holds events, record it beside a signal with {the marker stream setting}",
            stream->name);
    if (!is_within_limits(stream, stream->rate_hz) || !is_within_limits(stream, used_hz) ||
        (use == LSL_SIGNAL && used_hz < LEAST_RATE_HZ))
        return fail(
            error,
            LSL_PREFIX "%s: %s Hz is outside the limits of %.0f to %.0f Hz and of %d "
                       "values a second in all channels",
            stream->name,
            number_general(is_within_limits(stream, stream->rate_hz) ? used_hz : stream->rate_hz)
                .text,
            LEAST_RATE_HZ, STREAM_MAX_RATE_HZ, LSL_MAX_VALUES_A_SECOND);
    return true;
}

/* Some programs give every copy of themselves one source id, so the host must agree too. */
bool lsl_is_same_source(const struct lsl_stream *one, const struct lsl_stream *other)
{
    return g_str_equal(one->name, other->name) && g_str_equal(one->type, other->type) &&
           g_str_equal(one->source_id, other->source_id) && g_str_equal(one->host, other->host) &&
           one->channel_count == other->channel_count && one->format == other->format &&
           one->rate_hz == other->rate_hz;
}
