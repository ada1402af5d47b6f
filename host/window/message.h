/* What the window has to say. An alarm covers all else for as long as it stands. */
#ifndef WINDOW_MESSAGE_H
#define WINDOW_MESSAGE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum message_kind {
    MESSAGE_NEWS,    /* goes after a few seconds, and never covers a problem */
    MESSAGE_PROBLEM, /* stays until dismissed */
};

/* Zeros are a valid start. */
struct message {
    char *text; /* NULL: there is none */
    enum message_kind kind;
    int64_t shown_us;

    const char *alarm; /* or NULL */
    unsigned alarms;   /* so far; each rings the bell */
};

void message_show(struct message *message, enum message_kind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Goes behind any problem that is showing, so that neither hides the other. */
void message_add_problem(struct message *message, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* News that must be seen, and so goes behind any problem too. */
void message_add_news(struct message *message, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Takes away a problem that has ended, and leaves any other. */
void message_withdraw(struct message *message, const char *text);
void message_dismiss(struct message *message);

/* Takes away old news. */
void message_expire(struct message *message, int64_t now_us);

#endif
