#include "os/network.h"

#include <glib.h>
#include <netdb.h>

char *network_address_of(const char *host)
{
    struct addrinfo *found, hints = {.ai_family = AF_INET, .ai_socktype = SOCK_DGRAM};
    if (getaddrinfo(host, NULL, &hints, &found) != 0)
        return NULL;
    char digits[NI_MAXHOST] = "";
    getnameinfo(found->ai_addr, found->ai_addrlen, digits, sizeof digits, NULL, 0, NI_NUMERICHOST);
    freeaddrinfo(found);
    return g_strdup(digits);
}
