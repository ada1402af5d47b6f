/* Preloaded so that libserialport takes a pseudo-terminal, which has no modem lines to ask about.
 */
#include <dlfcn.h>
#include <stdarg.h>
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
