#include "os/failure.h"

#include <errno.h>
#include <string.h>

static const char *remedy_for(int number)
{
    switch (number) {
    case ENOENT:
    case ENOTDIR:
        return "; check the name and that its folder exists";
    case EACCES:
    case EPERM:
    case EROFS:
        return "; check its permissions or choose another place";
    case EISDIR:
        return "; name a file, not a folder";
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return "; the disk or quota is full: free some space or choose another disk";
    default:
        return "";
    }
}

bool fail_errno(GError **error, const char *path, const char *action)
{
    int number = errno;
    const char *reason = strerrordesc_np(number); /* never translated, unlike strerror */
    return fail(error, "%s: cannot %s: %s%s", path, action, reason ? reason : "unknown error",
                remedy_for(number));
}
