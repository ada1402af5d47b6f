/* The one message that the window shows. */
#ifndef WINDOW_MESSAGE_H
#define WINDOW_MESSAGE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum message_kind {
    MESSAGE_NEWS,    /* goes after a few seconds, and never covers another kind */
    MESSAGE_PROBLEM, /* stays until dismissed */
    MESSAGE_ALARM,   /* stays while its cause does */
};

/* Zeros are a valid start. */
struct message {
    char *text; /* NULL: there is none */
    enum message_kind kind;
    unsigned alarms; /* so far; each rings the bell */
    int64_t shown_us;
};

void message_show(struct message *message, enum message_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
void message_dismiss(struct message *message);

/* Takes away old news, and an alarm that has no cause any more. */
void message_expire(struct message *message, int64_t now_us, bool has_cause_for_alarm);

#endif
