#include "lsl/subscription.h"

#include <stdatomic.h>

#include "lsl/search.h"
#include "os/clock.h"

#define POLL_S       0.1 /* how long the thread may take to see its end */
#define RETRY_S      1.0 /* before the same sender is tried again */
#define SILENCE_S    2.0 /* a cable that is pulled ends no connection, so silence starts a search */
#define MEASURE_S    2.0 /* a first marker may wait so long for its sender's clock to be measured */
#define MOST_VALUES  4096 /* in one message */
#define MOST_WAITING 4096 /* messages; further samples wait in liblsl, which drops the oldest */

struct lsl_subscription {
    enum lsl_use use;
    char *input;
    struct lsl_stream source;     /* the last that was connected; no uid before the first */
    struct lsl_channel *channels; /* of a signal */
    struct lsl_inlet *inlet;
    bool has_measured;
    double received_s, tried_s;
    char *refusal; /* the last that was told */

    struct lsl_search *search;
    double search_start_s, missed_s; /* when the search last lacked the sender that is connected */

    GAsyncQueue *messages;
    GThread *thread;
    atomic_bool is_ending;
};

static double now_s(void)
{
    return (double)clock_now_us() * 1e-6;
}

static struct lsl_message *message_new(enum lsl_message_kind kind)
{
    struct lsl_message *message = g_new0(struct lsl_message, 1);
    message->kind = kind;
    return message;
}

void lsl_message_free(struct lsl_message *message)
{
    g_clear_pointer(&message->stamps, g_array_unref);
    g_clear_pointer(&message->values, g_array_unref);
    g_free(message->stream);
    g_free(message->text);
    g_free(message);
}

/* The search repeats several times a second, so each reason is reported once. */
static void refuse(struct lsl_subscription *self, const char *reason)
{
    if (g_strcmp0(reason, self->refusal) == 0)
        return;
    g_free(self->refusal);
    self->refusal = g_strdup(reason);
    struct lsl_message *message = message_new(LSL_MESSAGE_REFUSED);
    message->text = g_strdup(reason);
    g_async_queue_push(self->messages, message);
}

static void end_search(struct lsl_subscription *self)
{
    g_clear_pointer(&self->search, lsl_search_end);
    self->missed_s = 0;
}

static void disconnect(struct lsl_subscription *self)
{
    g_async_queue_push(self->messages, message_new(LSL_MESSAGE_LOST));
    g_clear_pointer(&self->inlet, lsl_inlet_close);
    end_search(self); /* which may still list the sender that is gone */
}

static void adopt(struct lsl_subscription *self, struct lsl_inlet *inlet)
{
    self->inlet = inlet;
    self->source = inlet->stream;
    self->has_measured = false;
    self->received_s = now_s();
    self->missed_s = 0;
    g_clear_pointer(&self->refusal, g_free);
    struct lsl_message *message = message_new(LSL_MESSAGE_CONNECTED);
    message->stream = g_memdup2(&inlet->stream, sizeof inlet->stream);
    g_async_queue_push(self->messages, message);
}

static void pull(struct lsl_subscription *self)
{
    guint width = (guint)self->source.channel_count;
    g_autofree double *row = g_new0(double, width);
    g_autoptr(GString) text = g_string_new("");
    double stamp_s;
    enum lsl_pull result = lsl_inlet_pull(self->inlet, POLL_S, &stamp_s, row, text);
    if (result == LSL_PULLED) {
        struct lsl_message *message = message_new(LSL_MESSAGE_SAMPLES);
        message->arrival_s = self->received_s = now_s();
        message->stamps = g_array_new(FALSE, FALSE, sizeof(double));
        message->values = g_array_new(FALSE, FALSE, sizeof(double));
        message->text = g_strdup(text->str);
        do {
            g_array_append_val(message->stamps, stamp_s);
            g_array_append_vals(message->values, row, width);
        } while (self->source.format != LIBLSL_STRING && message->values->len < MOST_VALUES &&
                 (result = lsl_inlet_pull(self->inlet, 0, &stamp_s, row, text)) == LSL_PULLED);
        message->offset_s =
            lsl_inlet_offset_s(self->inlet, g_array_index(message->stamps, double, 0), 0);
        g_async_queue_push(self->messages, message);
    }
    if (result == LSL_LOST)
        disconnect(self);
}

static bool may_take(const struct lsl_subscription *self, const struct lsl_stream *stream)
{
    return self->use == LSL_SIGNAL
               ? lsl_is_same_source(stream, &self->source)
               : !*self->source.uid || g_str_equal(stream->host, self->source.host);
}

/* The sender that was connected is preferred. Gives false if there is none to take. */
static bool choose(struct lsl_subscription *self, const GArray *streams, struct lsl_stream *chosen)
{
    g_autoptr(GArray) fitting = g_array_new(FALSE, FALSE, sizeof(struct lsl_stream));
    const struct lsl_stream *mismatch = NULL;
    for (guint i = 0; i < streams->len; i++) {
        const struct lsl_stream *stream = &g_array_index(streams, struct lsl_stream, i);
        if (!lsl_answers_to(stream, self->input))
            continue;
        *chosen = *stream;
        if (!may_take(self, stream))
            mismatch = g_str_equal(stream->type, self->source.type) ? stream : mismatch;
        else if (*stream->uid && g_str_equal(stream->uid, self->source.uid))
            return true;
        else
            g_array_append_vals(fitting, stream, 1);
    }
    g_autoptr(GError) problem = NULL;
    const struct lsl_stream *one =
        fitting->len > 0 ? lsl_choose(fitting, self->input, self->use, &problem) : NULL;
    if (one && (self->use == LSL_SIGNAL || lsl_check(one, self->use, 0, &problem))) {
        *chosen = *one;
        return true;
    }
    if (!problem && mismatch) {
        g_autofree char *about = lsl_describe(mismatch);
        fail(&problem,
             "%s: a stream of this name answers (%s), but its computer, source id or layout is "
             "another, so it is not taken; start a new recording for it",
             self->input, about);
    }
    if (problem)
        refuse(self, problem->message);
    return false;
}

static void connect_to(struct lsl_subscription *self, const struct lsl_stream *stream)
{
    g_autoptr(GError) problem = NULL;
    struct lsl_inlet *inlet = lsl_inlet_open(stream, &problem);
    if (inlet && self->channels &&
        !lsl_channels_agree(inlet->channels, self->channels, (size_t)stream->channel_count)) {
        fail(&problem,
             "%s: is back with other labels or units, so it is not taken; start a new recording "
             "for it",
             self->input);
        g_clear_pointer(&inlet, lsl_inlet_close);
    }
    self->tried_s = now_s();
    if (inlet)
        adopt(self, inlet);
    else
        refuse(self, problem->message);
}

/* A connection that is merely silent is kept until its sender has been missed and one is there. */
static void look_for_sender(struct lsl_subscription *self)
{
    if (!self->search) {
        self->search = lsl_search_begin();
        self->search_start_s = now_s();
    }
    g_autoptr(GArray) streams = lsl_search_results(self->search);
    double searched_s = now_s() - self->search_start_s;
    bool needs_all = self->inlet || !*self->source.uid; /* else the first answer will do */
    if ((needs_all && searched_s < LSL_SEARCH_S) || now_s() - self->tried_s < RETRY_S)
        return;
    struct lsl_stream chosen;
    bool is_found = choose(self, streams, &chosen);
    bool is_same = is_found && g_str_equal(chosen.uid, self->source.uid);
    if (self->inlet && !is_same)
        self->missed_s = now_s();
    if (!is_found || (self->inlet && is_same &&
                      (self->missed_s == 0 || now_s() - self->missed_s < LSL_FORGET_S)))
        return;
    if (self->inlet)
        disconnect(self);
    connect_to(self, &chosen);
}

static void *run(void *data)
{
    struct lsl_subscription *self = data;
    while (!self->is_ending) {
        if (self->inlet && !self->has_measured) {
            lsl_inlet_offset_s(self->inlet, 0, self->use == LSL_MARKERS ? MEASURE_S : 0);
            self->has_measured = true;
        }
        if (self->inlet && g_async_queue_length(self->messages) < MOST_WAITING)
            pull(self);
        else
            g_usleep((gulong)(POLL_S * G_USEC_PER_SEC));
        if (!self->inlet || now_s() - self->received_s > SILENCE_S)
            look_for_sender(self);
        else
            end_search(self);
    }
    end_search(self);
    g_clear_pointer(&self->inlet, lsl_inlet_close);
    return NULL;
}

static struct lsl_subscription *subscription_new(enum lsl_use use, char *input)
{
    struct lsl_subscription *self = g_new0(struct lsl_subscription, 1);
    self->use = use;
    self->input = input;
    self->messages = g_async_queue_new_full((GDestroyNotify)lsl_message_free);
    return self;
}

struct lsl_subscription *lsl_subscribe_to_signal(struct lsl_inlet *inlet)
{
    struct lsl_subscription *self =
        subscription_new(LSL_SIGNAL, g_strconcat(LSL_PREFIX, inlet->stream.name, NULL));
    self->channels =
        g_memdup2(inlet->channels, (size_t)inlet->stream.channel_count * sizeof *inlet->channels);
    adopt(self, inlet);
    self->thread = g_thread_new("lsl", run, self);
    return self;
}

struct lsl_subscription *lsl_subscribe_to_markers(const char *input)
{
    struct lsl_subscription *self = subscription_new(LSL_MARKERS, g_strdup(input));
    self->thread = g_thread_new("lsl markers", run, self);
    return self;
}

void lsl_unsubscribe(struct lsl_subscription *subscription)
{
    subscription->is_ending = true;
    g_thread_join(subscription->thread);
    g_async_queue_unref(subscription->messages);
    g_free(subscription->channels);
    g_free(subscription->refusal);
    g_free(subscription->input);
    g_free(subscription);
}

struct lsl_message *lsl_next_message(struct lsl_subscription *subscription, int timeout_ms)
{
    return timeout_ms > 0
               ? g_async_queue_timeout_pop(subscription->messages, (guint64)timeout_ms * 1000)
               : g_async_queue_try_pop(subscription->messages);
}
