#include "lsl/marker_feed.h"

#include "base/number.h"
#include "base/text.h"
#include "format/common/marker_text.h"
#include "lsl/subscription.h"
#include "os/clock.h"

#define WARN_AFTER_US (5 * G_USEC_PER_SEC) /* as long as the search for a signal */

struct marker_feed {
    char *input;
    struct lsl_subscription *subscription;
    struct lsl_stream stream;
    char *level; /* of a stream with a rate: what its last sample held */
    feed_mark_fn *mark;
    void *data;
    int64_t opened_us;
    bool has_told_of_stream, has_told_of_clock, has_told_of_length;
};

struct marker_feed *marker_feed_open(const char *name, GError **error)
{
    if (!liblsl_load(error))
        return NULL;
    struct marker_feed *feed = g_new0(struct marker_feed, 1);
    feed->input = g_strconcat(LSL_PREFIX, lsl_bare_name(name), NULL);
    feed->subscription = lsl_subscribe_to_markers(feed->input);
    feed->opened_us = clock_now_us();
    return feed;
}

void marker_feed_close(struct marker_feed *feed)
{
    lsl_unsubscribe(feed->subscription);
    g_free(feed->input);
    g_free(feed->level);
    g_free(feed);
}

const char *marker_feed_name(const struct marker_feed *feed)
{
    return feed->input;
}

/* A stream with a rate holds a level, so only a change to something other than 0 is a marker. */
static char *text_of(struct marker_feed *feed, const struct lsl_message *message, size_t row,
                     GArray *events)
{
    g_autoptr(GString) text = g_string_new(message->text);
    bool is_zero = feed->stream.format != LIBLSL_STRING;
    size_t count = is_zero ? (size_t)feed->stream.channel_count : 0;
    for (size_t i = 0; i < count; i++) {
        double value = g_array_index(message->values, double, row *count + i);
        g_string_append_printf(text, "%s%s", i ? ", " : "", number_general(value).text);
        is_zero &= value == 0 || isnan(value);
    }
    if (text->len > MARKER_MOST_BYTES && !feed->has_told_of_length)
        event_list_tell(events, EVENT_WARNING, "%s: its markers are cut after %d bytes",
                        feed->input, MARKER_MOST_BYTES);
    feed->has_told_of_length |= text->len > MARKER_MOST_BYTES;
    char cut[MARKER_MOST_BYTES + 1];
    text_copy(cut, sizeof cut, text->str);
    bool is_event = feed->stream.rate_hz == LIBLSL_IRREGULAR_RATE ||
                    (!is_zero && g_strcmp0(cut, feed->level) != 0);
    g_free(feed->level);
    feed->level = g_strdup(cut);
    g_autofree char *plain = marker_text_without_colours(is_event ? cut : "");
    return g_strstrip(text_to_one_line(plain));
}

static void place(struct marker_feed *feed, const struct lsl_message *message, size_t row,
                  struct reader *live)
{
    g_autofree char *text = text_of(feed, message, row, live->events);
    if (!*text)
        return;
    double time_s = g_array_index(message->stamps, double, row) + message->offset_s;
    bool has_time = lsl_is_recent(time_s, message->arrival_s);
    if (!has_time && !feed->has_told_of_clock)
        event_list_tell(live->events, EVENT_WARNING,
                        "%s: its time stamps are on no clock that is known here, so markers are "
                        "placed where they arrive",
                        feed->input);
    feed->has_told_of_clock |= !has_time;
    time_s = has_time ? time_s : message->arrival_s;
    if (live->info.acquired.pace > 0 && time_s >= live->info.acquired.zero_s)
        feed->mark(feed->data, text, clock_now_us() - llround(time_s * 1e6));
}

static void take(struct marker_feed *feed, const struct lsl_message *message, struct reader *live)
{
    feed->has_told_of_stream = true;
    if (message->kind == LSL_MESSAGE_CONNECTED) {
        g_autofree char *about = lsl_describe(message->stream);
        feed->stream = *message->stream;
        event_list_tell(live->events, EVENT_NOTICE, "%s: its markers are recorded (%s)",
                        feed->input, about);
    } else if (message->kind == LSL_MESSAGE_LOST) {
        event_list_tell(live->events, EVENT_NOTICE, "%s: the marker stream is gone; it is awaited",
                        feed->input);
    } else if (message->kind == LSL_MESSAGE_REFUSED) {
        event_list_tell(live->events, EVENT_WARNING, "%s", message->text);
    }
    for (guint row = 0; message->stamps && row < message->stamps->len; row++)
        place(feed, message, row, live);
}

void marker_feed_pass(struct marker_feed *feed, struct reader *live, feed_mark_fn *mark, void *data)
{
    feed->mark = mark;
    feed->data = data;
    for (struct lsl_message *message; (message = lsl_next_message(feed->subscription, 0));
         lsl_message_free(message))
        take(feed, message, live);
    if (feed->has_told_of_stream || clock_now_us() - feed->opened_us < WARN_AFTER_US)
        return;
    feed->has_told_of_stream = true;
    event_list_tell(live->events, EVENT_WARNING,
                    "%s: no marker stream of this name answers yet; it is awaited", feed->input);
}
