/* Preloaded, this makes every disk as slow, full or limited as the environment and some files say.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

/* While a file of the fault's name exists, it strikes the files whose path holds that file's text.
 */
static bool strikes(const char *fault, int fd)
{
    char part[64] = "", link[64], path[4096] = "";
    int control = open(fault, O_RDONLY);
    if (control < 0)
        return false;
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    bool is_read =
        read(control, part, sizeof part - 1) >= 0 && readlink(link, path, sizeof path - 1) > 0;
    close(control);
    return is_read && strstr(path, part);
}

static void stall(void)
{
    while (access("stall", F_OK) == 0)
        nanosleep(&(struct timespec){0, 10000000}, NULL);
}

/* The names of the parameters are the C library's. */
ssize_t pwrite64(int fd, const void *buf, size_t n, off64_t offset)
{
    stall();
    struct stat status;
    if (strikes("full", fd) && fstat(fd, &status) == 0 && offset + (off64_t)n > status.st_size) {
        if (n > 7 && offset <= status.st_size) /* the last block has a little room */
            return REAL(pwrite64)(fd, buf, 7, offset);
        errno = ENOSPC;
        return -1;
    }
    if (strikes("broken", fd)) {
        errno = EIO;
        return -1;
    }
    return REAL(pwrite64)(fd, buf, n, offset);
}

int renameat2(int oldfd, const char *old, int newfd, const char *new, unsigned flags)
{
    errno = EIO;
    return access("no-names", F_OK) == 0 ? -1 : REAL(renameat2)(oldfd, old, newfd, new, flags);
}

int rename(const char *old, const char *new)
{
    errno = EIO;
    return access("no-names", F_OK) == 0 ? -1 : REAL(rename)(old, new);
}

/* As on Linux, a failed sync loses what it was to save, and the next one succeeds all the same. */
static bool loses_writes(int fd)
{
    static _Atomic off64_t synced[1024];
    struct stat status;
    if (fd >= 1024 || fstat(fd, &status) != 0)
        return false;
    if (!strikes("bad-sync", fd)) {
        synced[fd] = status.st_size;
        return false;
    }
    for (off64_t at = synced[fd]; at < status.st_size; at++)
        REAL(pwrite64)(fd, "", 1, at);
    return true;
}

int fdatasync(int fildes)
{
    stall();
    if (loses_writes(fildes)) {
        errno = EIO;
        return -1;
    }
    errno = ENOTSUP;
    return getenv("DISK_IS_PLAIN") ? -1 : REAL(fdatasync)(fildes);
}

int fchmod(int fd, mode_t mode)
{
    errno = ENOTSUP;
    return getenv("DISK_IS_PLAIN") ? -1 : REAL(fchmod)(fd, mode);
}

int statvfs64(const char *file, struct statvfs64 *buf)
{
    int result = REAL(statvfs64)(file, buf);
    const char *free_bytes = getenv("DISK_FREE");
    if (result == 0 && free_bytes)
        buf->f_bavail = strtoul(free_bytes, NULL, 10) / buf->f_frsize;
    return result;
}
