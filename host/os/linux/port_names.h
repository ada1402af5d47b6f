/* What listing ports and opening them share. */
#ifndef OS_LINUX_PORT_NAMES_H
#define OS_LINUX_PORT_NAMES_H

/* libserialport does not follow links such as those in /dev/serial/by-id. */
char *follow_links(const char *name);

/* A name that survives replugging, where udev made one; otherwise a copy of `name`. */
char *port_stable_name(const char *name);

#endif
