#include "window/message.h"

#define NEWS_US (5 * G_USEC_PER_SEC)

void message_show(struct message *message, enum message_kind kind, const char *format, ...)
{
    if (kind == MESSAGE_NEWS && message->text && message->kind != MESSAGE_NEWS)
        return;
    g_free(message->text);
    va_list arguments;
    va_start(arguments, format);
    message->text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    message->kind = kind;
    message->shown_us = g_get_monotonic_time();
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
