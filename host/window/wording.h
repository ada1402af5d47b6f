/* The library's messages name remedies for the command line. The window has other ones. */
#ifndef WINDOW_WORDING_H
#define WINDOW_WORDING_H

/* The message with each flag or command replaced by the control that does the same. */
char *wording_for_window(const char *message);

#endif
