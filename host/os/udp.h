/* A UDP socket that exchanges datagrams with one IPv4 host. */
#ifndef OS_UDP_H
#define OS_UDP_H

#include <stddef.h>

#include "base/error.h"

struct udp;

/* The host is looked up once, here. */
struct udp *udp_open(const char *host, GError **error);

/* Reaches only this computer, from a port of the system's choice, and never waits. NULL on failure.
 */
struct udp *udp_open_loopback(void);
void udp_close(struct udp *udp);

int udp_own_port(const struct udp *udp);

/* Nobody may be listening yet, so a failed send is no error. */
void udp_send(struct udp *udp, int port, const void *bytes, size_t length);

/* The next datagram, or NULL. Free it with g_free(). A failed one is empty, and from port 0. */
char *udp_receive_text(struct udp *udp, int *port);

#endif
