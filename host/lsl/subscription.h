/* Follows one stream on a thread of its own, and reconnects when its sender restarts. */
#ifndef LSL_SUBSCRIPTION_H
#define LSL_SUBSCRIPTION_H

#include "lsl/inlet.h"

enum lsl_message_kind {
    LSL_MESSAGE_SAMPLES, /* of a string stream, only one */
    LSL_MESSAGE_CONNECTED,
    LSL_MESSAGE_LOST,
    LSL_MESSAGE_REFUSED, /* the text says why what answers is not taken */
};

struct lsl_message {
    enum lsl_message_kind kind;
    struct lsl_stream *stream; /* with CONNECTED */
    char *text;

    double arrival_s;        /* on our clock */
    double offset_s;         /* as lsl_inlet_offset_s() gives it */
    GArray *stamps, *values; /* doubles; the values lie row after row */
};

struct lsl_subscription;

/* Takes over the inlet. Only the same source with the same channels is taken in its place. */
struct lsl_subscription *lsl_subscribe_to_signal(struct lsl_inlet *inlet);

/* Awaits whatever answers to that name, and from then on only its computer. Needs the library. */
struct lsl_subscription *lsl_subscribe_to_markers(const char *input);

void lsl_unsubscribe(struct lsl_subscription *subscription);

/* NULL if nothing comes in that time. */
struct lsl_message *lsl_next_message(struct lsl_subscription *subscription, int timeout_ms);
void lsl_message_free(struct lsl_message *message);

#endif
