/* Keeps the computer from going to sleep. */
#ifndef OS_AWAKE_H
#define OS_AWAKE_H

struct awake;

struct awake *awake_begin(const char *reason);
void awake_end(struct awake *awake);

#endif
