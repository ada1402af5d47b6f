#include "base/error.h"

G_GNUC_PRINTF(3, 0)
static void set_error(GError **error, enum error_kind kind, const char *format, va_list arguments)
{
    g_propagate_error(error, g_error_new_valist(RADIOEEG_ERROR, (int)kind, format, arguments));
}

bool fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_FAILED, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_usage(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_error(error, ERROR_USAGE, format, arguments);
    va_end(arguments);
    return false;
}

bool pass_on(GError *problem, GError **error)
{
    if (!problem)
        return false;
    g_propagate_error(error, problem);
    return true;
}
