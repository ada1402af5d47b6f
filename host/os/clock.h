/* A clock for stamping samples. */
#ifndef OS_CLOCK_H
#define OS_CLOCK_H

#include <stdint.h>

/* Never steps, and runs on while the computer sleeps. Its zero means nothing. */
int64_t clock_now_us(void);

#endif
