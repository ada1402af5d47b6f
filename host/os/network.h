/* Names on the network. */
#ifndef OS_NETWORK_H
#define OS_NETWORK_H

/* The IPv4 address of a host, in digits, or NULL if it has none. Free it with g_free(). */
char *network_address_of(const char *host);

#endif
