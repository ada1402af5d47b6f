/* The system's reason for a failure, in words. */
#ifndef OS_FAILURE_H
#define OS_FAILURE_H

#include "base/error.h"

/* "PATH: cannot ACTION: reason; remedy", from errno. Returns false, as fail() does. */
bool fail_errno(GError **error, const char *path, const char *action);

#endif
