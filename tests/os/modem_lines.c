/* Preloaded so that libserialport takes a pseudo-terminal, which has no modem lines to ask about.
 */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TIOCMGET)
        *(int *)argument = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    int (*next)(int, unsigned long, void *) = dlsym(RTLD_NEXT, "ioctl");
    return next(fd, request, argument);
}

/*
 * libserialport 0.1.2 resolves a port's name, and a real adapter's resolves to itself. A mock one
 * is a link out of umockdev's tree, on which umockdev 0.19 corrupts memory.
 */
// NOLINTNEXTLINE(bugprone-reserved-identifier)
char *__realpath_chk(const char *path, char *resolved, size_t size)
{
    if (strncmp(path, "/dev/ttyUSB", strlen("/dev/ttyUSB")) == 0) {
        snprintf(resolved, size, "%s", path);
        return resolved;
    }
    char *(*next)(const char *, char *, size_t) = dlsym(RTLD_NEXT, "__realpath_chk");
    return next(path, resolved, size);
}
