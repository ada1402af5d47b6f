#include "base/notice.h"

#include <string.h>

static size_t count_parts(const struct remedy *remedy)
{
    size_t count = 0;
    while (count < REMEDY_MAX_PARTS && remedy->kinds[count] != REMEDY_NONE)
        count++;
    return count;
}

/* The length of what the format prints before `stop`, which points into it. */
G_GNUC_PRINTF(1, 0)
static size_t printed_length(const char *format, const char *stop, va_list arguments)
{
    g_autofree char *head = g_strndup(format, (size_t)(stop - format));
    va_list copy;
    va_copy(copy, arguments);
    g_autofree char *text = g_strdup_vprintf(head, copy);
    va_end(copy);
    return strlen(text);
}

struct notice notice_format(struct remedy remedy, const char *format, va_list arguments)
{
    size_t count = count_parts(&remedy), opens[REMEDY_MAX_PARTS], closes[REMEDY_MAX_PARTS];
    const char *close = format;
    for (size_t i = 0; i < count; i++) {
        const char *open = strchr(close, '{');
        close = open ? strchr(open, '}') : NULL;
        g_assert(close);
        opens[i] = printed_length(format, open, arguments);
        closes[i] = printed_length(format, close, arguments);
    }
    GString *text = g_string_new("");
    g_string_vprintf(text, format, arguments);
    for (size_t i = count; i-- > 0;) {
        remedy.lengths[i] = (uint32_t)(closes[i] - opens[i] - 1);
        remedy.bytes_after[i] = (uint32_t)(text->len - closes[i] - 1);
        g_string_erase(text, (gssize)closes[i], 1);
        g_string_erase(text, (gssize)opens[i], 1);
    }
    remedy.value = g_intern_string(remedy.value);
    return (struct notice){g_string_free(text, FALSE), remedy};
}

struct notice notice_new(struct remedy remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct notice notice = notice_format(remedy, format, arguments);
    va_end(arguments);
    return notice;
}

struct notice notice_wrap(struct notice inner, const char *format, va_list arguments)
{
    const char *place = strstr(format, "{}");
    g_assert(place);
    size_t at = printed_length(format, place, arguments);
    GString *text = g_string_new("");
    g_string_vprintf(text, format, arguments);
    g_string_erase(text, (gssize)at, 2);
    for (size_t i = 0; i < count_parts(&inner.remedy); i++)
        inner.remedy.bytes_after[i] += (uint32_t)(text->len - at);
    g_string_insert(text, (gssize)at, inner.text);
    return (struct notice){g_string_free(text, FALSE), inner.remedy};
}

static size_t utf8_length(const char *text, size_t length)
{
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)length);
    return strlen(valid);
}

struct notice notice_to_utf8(struct notice notice)
{
    struct remedy *remedy = &notice.remedy;
    for (size_t i = 0; i < count_parts(remedy); i++) {
        const char *after = notice.text + strlen(notice.text) - remedy->bytes_after[i];
        remedy->lengths[i] = (uint32_t)utf8_length(after - remedy->lengths[i], remedy->lengths[i]);
        remedy->bytes_after[i] = (uint32_t)utf8_length(after, remedy->bytes_after[i]);
    }
    notice.text = g_utf8_make_valid(notice.text, -1);
    return notice;
}

char *notice_text(struct notice notice, const struct remedy_words *words)
{
    const struct remedy *remedy = &notice.remedy;
    GString *text = g_string_new(notice.text);
    for (size_t i = 0; i < count_parts(remedy); i++) {
        if (!words->of[remedy->kinds[i]])
            continue;
        g_autoptr(GString) own = g_string_new(words->of[remedy->kinds[i]]);
        if (remedy->value)
            g_string_replace(own, "{}", remedy->value, 1);
        gssize at = (gssize)(text->len - remedy->bytes_after[i] - remedy->lengths[i]);
        g_string_erase(text, at, remedy->lengths[i]);
        g_string_insert(text, at, own->str);
    }
    return g_string_free(text, FALSE);
}
