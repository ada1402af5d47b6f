#include "os/udp.h"

#include <gio/gio.h>

#define LARGEST_DATAGRAM 65536 /* UDP's length field has 16 bits */

struct udp {
    GSocket *socket;
    GInetAddress *host;
};

/* Takes over the host's address. */
static struct udp *udp_new(GInetAddress *host, GError **error)
{
    GSocket *socket =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_DATAGRAM, G_SOCKET_PROTOCOL_UDP, error);
    if (socket)
        return g_memdup2(&(struct udp){socket, host}, sizeof(struct udp));
    g_object_unref(host);
    return NULL;
}

static GInetAddress *look_up(const char *host)
{
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    GList *found = g_resolver_lookup_by_name_with_flags(
        resolver, host, G_RESOLVER_NAME_LOOKUP_FLAGS_IPV4_ONLY, NULL, NULL);
    GInetAddress *address = found ? g_object_ref(found->data) : NULL;
    g_resolver_free_addresses(found);
    return address;
}

struct udp *udp_open(const char *host, GError **error)
{
    GInetAddress *address = look_up(host);
    if (!address) {
        fail(error, "%s: cannot find this host; check its name, or give its IPv4 address", host);
        return NULL;
    }
    g_autoptr(GError) problem = NULL;
    struct udp *udp = udp_new(address, &problem);
    if (udp)
        g_socket_set_broadcast(udp->socket, TRUE); /* in case that is the address that was given */
    else
        fail(error, "%s: cannot send to it: %s", host, problem->message);
    return udp;
}

struct udp *udp_open_loopback(void)
{
    struct udp *udp = udp_new(g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4), NULL);
    if (!udp)
        return NULL;
    g_socket_set_blocking(udp->socket, FALSE);
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new(udp->host, 0);
    if (!g_socket_bind(udp->socket, any_port, FALSE, NULL))
        g_clear_pointer(&udp, udp_close);
    return udp;
}

void udp_close(struct udp *udp)
{
    g_object_unref(udp->socket);
    g_object_unref(udp->host);
    g_free(udp);
}

static int port_of(GSocketAddress *address)
{
    return address ? g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(address)) : 0;
}

int udp_own_port(const struct udp *udp)
{
    g_autoptr(GSocketAddress) own = g_socket_get_local_address(udp->socket, NULL);
    return port_of(own);
}

void udp_send(struct udp *udp, int port, const void *bytes, size_t length)
{
    g_autoptr(GSocketAddress) to = g_inet_socket_address_new(udp->host, (guint16)port);
    g_socket_send_to(udp->socket, to, bytes, length, NULL, NULL);
}

char *udp_receive_text(struct udp *udp, int *port)
{
    if (!g_socket_condition_check(udp->socket, G_IO_IN))
        return NULL;
    g_autofree char *bytes = g_malloc(LARGEST_DATAGRAM);
    g_autoptr(GSocketAddress) from = NULL;
    gssize length = g_socket_receive_from(udp->socket, &from, bytes, LARGEST_DATAGRAM, NULL, NULL);
    *port = port_of(from);
    return g_strndup(bytes, (gsize)MAX(length, 0));
}
