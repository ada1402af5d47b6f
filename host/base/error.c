#include "base/error.h"

/* G_DEFINE_EXTENDED_ERROR sets these four names. */
typedef struct remedy RadioeegErrorPrivate;

static void radioeeg_error_private_init(struct remedy *remedy)
{
    *remedy = (struct remedy){0};
}

static void radioeeg_error_private_copy(const struct remedy *from, struct remedy *to)
{
    *to = *from;
}

static void radioeeg_error_private_clear(struct remedy *remedy)
{
    (void)remedy;
}

G_DEFINE_EXTENDED_ERROR(RadioeegError, radioeeg_error)

/* Frees the notice's text. */
static void set_error(GError **error, enum error_kind kind, struct notice notice)
{
    GError *made = g_error_new_literal(RADIOEEG_ERROR, (int)kind, notice.text);
    *radioeeg_error_get_private(made) = notice.remedy;
    g_free(notice.text);
    g_propagate_error(error, made);
}

bool fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_FAILED, notice_format(REMEDY(REMEDY_NONE), format, arguments));
    va_end(arguments);
    return false;
}

bool fail_usage(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_USAGE, notice_format(REMEDY(REMEDY_NONE), format, arguments));
    va_end(arguments);
    return false;
}

bool fail_with(GError **error, struct remedy remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_FAILED, notice_format(remedy, format, arguments));
    va_end(arguments);
    return false;
}

bool fail_usage_with(GError **error, struct remedy remedy, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_USAGE, notice_format(remedy, format, arguments));
    va_end(arguments);
    return false;
}

bool fail_wrapping(GError **error, struct notice cause, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_FAILED, notice_wrap(cause, format, arguments));
    va_end(arguments);
    return false;
}

struct notice error_notice(const GError *error)
{
    bool is_ours = error->domain == RADIOEEG_ERROR;
    return (struct notice){error->message,
                           is_ours ? *radioeeg_error_get_private(error) : REMEDY(REMEDY_NONE)};
}

bool pass_on(GError *problem, GError **error)
{
    if (!problem)
        return false;
    g_propagate_error(error, problem);
    return true;
}
