/* Serial ports: through libserialport, or plain termios for the pseudo-terminals it refuses. */
#ifndef OS_PORT_H
#define OS_PORT_H

#include "base/error.h"

struct port_entry {
    char *name, *description;
    bool is_built_in; /* most PCs list such a UART with nothing on it */
};

/* A GArray of struct port_entry, sorted by name. */
GArray *port_list(void);

/* The only port present, or an error that lists them. Built-in UARTs give way to adapters. */
char *port_choose(GError **error);

/* A name that survives replugging, where udev made one; otherwise a copy of `name`. */
char *port_stable_name(const char *name);

struct port;

/* Raw 8N1, non-blocking, locked against other programs, with old input dropped. */
struct port *port_open(const char *name, int baud, GError **error);
void port_close(struct port *port);

/* Drops waiting input too. `name` is for the message. */
bool port_set_baud(const struct port *port, const char *name, int baud, GError **error);

int port_descriptor(const struct port *port);
bool port_is_pseudo_terminal(const struct port *port);

#endif
