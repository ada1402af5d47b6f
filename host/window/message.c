#include "window/message.h"

#include "window/wording.h"

#define NEWS_US (5 * G_USEC_PER_SEC)

void message_show(struct message *message, enum message_kind kind, const char *format, ...)
{
    if (kind == MESSAGE_NEWS && message->text && message->kind != MESSAGE_NEWS)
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

void message_add_problem(struct message *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    bool has_problem = message->text && message->kind == MESSAGE_PROBLEM;
    message_show(message, MESSAGE_PROBLEM, "%s%s%s", has_problem ? message->text : "",
                 has_problem ? "\n" : "", text);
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
