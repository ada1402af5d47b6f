#include "window/message.h"

#include <string.h>

#include "window/wording.h"

#define NEWS_US (5 * G_USEC_PER_SEC)
#define BETWEEN "\n\n" /* messages that show together */

static bool has_problem(const struct message *message)
{
    return message->text && message->kind == MESSAGE_PROBLEM;
}

void message_show(struct message *message, enum message_kind kind, const char *format, ...)
{
    if (kind == MESSAGE_NEWS && has_problem(message))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_free(message->text);
    message->text = wording_for_window(text);
    message->kind = kind;
    message->shown_us = g_get_monotonic_time();
}

/* Frees the text. */
static void add(struct message *message, enum message_kind kind, char *text)
{
    g_autofree char *worded = wording_for_window(text);
    g_free(text);
    if (has_problem(message))
        message_show(message, MESSAGE_PROBLEM, "%s" BETWEEN "%s", message->text, worded);
    else
        message_show(message, kind, "%s", worded);
}

void message_add_problem(struct message *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(message, MESSAGE_PROBLEM, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void message_add_news(struct message *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(message, MESSAGE_NEWS, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void message_withdraw(struct message *message, const char *text)
{
    g_autofree char *worded = wording_for_window(text);
    char *at = message->text ? strstr(message->text, worded) : NULL;
    if (!at)
        return;
    const char *rest = at + strlen(worded);
    rest += strspn(rest, BETWEEN);
    memmove(at, rest, strlen(rest) + 1);
    if (!*g_strchomp(message->text))
        message_dismiss(message);
}

void message_dismiss(struct message *message)
{
    g_clear_pointer(&message->text, g_free);
}

void message_expire(struct message *message, int64_t now_us)
{
    if (message->kind == MESSAGE_NEWS && now_us - message->shown_us > NEWS_US)
        message_dismiss(message);
}
