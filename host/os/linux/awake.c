#include "os/awake.h"

#include <gio/gio.h>
#include <gio/gunixfdlist.h>

#define TIMEOUT_MS 500

struct awake {
    GUnixFDList *lock; /* logind's lasts while this is open */
};

struct awake *awake_begin(const char *reason)
{
    struct awake *awake = g_new0(struct awake, 1);
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, NULL);
    g_autoptr(GVariant) reply =
        bus ? g_dbus_connection_call_with_unix_fd_list_sync(
                  bus, "org.freedesktop.login1", "/org/freedesktop/login1",
                  "org.freedesktop.login1.Manager", "Inhibit",
                  g_variant_new("(ssss)", "sleep", "radioeeg", reason, "block"), NULL,
                  G_DBUS_CALL_FLAGS_NONE, TIMEOUT_MS, NULL, &awake->lock, NULL, NULL)
            : NULL;
    return awake;
}

void awake_end(struct awake *awake)
{
    g_clear_object(&awake->lock);
    g_free(awake);
}
