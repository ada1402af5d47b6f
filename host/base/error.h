/* Errors are GErrors with a notice, which names the file or port, the cause and the remedy. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <glib.h>
#include <stdbool.h>

#include "base/notice.h"

#define RADIOEEG_ERROR radioeeg_error_quark()
GQuark radioeeg_error_quark(void);

enum error_kind {
    ERROR_FAILED = 1, /* the values are the programs' exit statuses */
    ERROR_USAGE = 2,
};

/* Each sets *error and returns false, so that `return fail(...)` ends a function. */
bool fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The same with a remedy, whose plain words stand between braces in the format. */
bool fail_with(GError **error, struct remedy remedy, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool fail_usage_with(GError **error, struct remedy remedy, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Fails with a longer message that keeps the cause's remedy. "{}" stands for the cause. */
bool fail_wrapping(GError **error, struct notice cause, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* The text is still the error's. Errors from other libraries have no remedy. */
struct notice error_notice(const GError *error);

/* Hands a local error, if there is one, to the caller. Returns whether there was. */
bool pass_on(GError *problem, GError **error);

#endif
