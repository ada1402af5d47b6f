/* Keeps the computer from going to sleep. */
#ifndef OS_AWAKE_H
#define OS_AWAKE_H

#include <stdbool.h>

struct awake;

/* Waits at most two seconds for the system's answer. */
struct awake *awake_begin(const char *reason);
bool awake_is_granted(const struct awake *awake);
void awake_end(struct awake *awake);

#endif
