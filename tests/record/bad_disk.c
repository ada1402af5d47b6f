/* Preloaded, this makes every disk as slow, full or limited as the environment says. */
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

static void stall(void)
{
    while (access("stall", F_OK) == 0)
        nanosleep(&(struct timespec){0, 10000000}, NULL);
}

/* The names of the parameters are the C library's. */
ssize_t pwrite64(int fd, const void *buf, size_t n, off64_t offset)
{
    stall();
    return REAL(pwrite64)(fd, buf, n, offset);
}

int fdatasync(int fildes)
{
    stall();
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
