/* Errors are GErrors whose text names the file or port, the cause and the remedy. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define RADIOEEG_ERROR g_quark_from_static_string("radioeeg")

enum error_kind {
    ERROR_FAILED = 1, /* the values are the programs' exit statuses */
    ERROR_USAGE = 2,
};

/* Each sets *error and returns false, so that `return fail(...)` ends a function. */
bool fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Hands a local error, if there is one, to the caller. Returns whether there was. */
bool pass_on(GError *problem, GError **error);

#endif
