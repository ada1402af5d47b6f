#include "os/clock.h"

#include <time.h>

/* CLOCK_MONOTONIC would stand still while a laptop is suspended. */
int64_t clock_now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}
