/* This program as a process, and the programs that it starts. */
#ifndef OS_PROCESS_H
#define OS_PROCESS_H

#include <stdbool.h>

/* Makes a limit on file size an ordinary full disk. Call it first. */
void process_begin(void);

/* Makes a pipe with no reader an ordinary failed write. */
void process_survive_closed_pipes(void);

/* The path of a program that is installed beside this one. */
char *process_sibling(const char *name);

struct child;

/* NULL if it cannot be run. Its messages are dropped, and it does not outlive this program. */
struct child *child_start(char **arguments);
bool child_has_ended(struct child *child);
void child_kill(struct child *child); /* and frees it */

#endif
