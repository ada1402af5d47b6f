/*
 * Both logind and the desktop are asked. There may be no desktop; and logind may let the desktop
 * overrule a lock of the same user. Each lock lasts while its descriptor or connection is open.
 */
#include "os/awake.h"

#include <gio/gio.h>
#include <gio/gunixfdlist.h>
#include <stdatomic.h>

#define TIMEOUT_US       (2 * G_USEC_PER_SEC) /* the longest that a hung bus delays the start */
#define GNOME_NO_LOGOUT  1U
#define GNOME_NO_SUSPEND 4U

struct awake {
    char *reason;
    GThread *thread; /* a bus that hangs must not hold up the recording */
    GCancellable *cancel;
    GDBusConnection *system, *session;
    GUnixFDList *lock;
    atomic_bool is_granted, is_done;
};

/* A connection of our own: GLib's shared one ends the program when the bus goes away. */
static GDBusConnection *connect_to(GBusType bus, GCancellable *cancel)
{
    g_autofree char *address = g_dbus_address_get_for_bus_sync(bus, cancel, NULL);
    return address ? g_dbus_connection_new_for_address_sync(
                         address,
                         G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                             G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                         NULL, cancel, NULL)
                   : NULL;
}

/* Without this GLib would start a session bus, with no desktop on it. */
static bool has_session_bus(void)
{
    g_autofree char *usual = g_build_filename(g_get_user_runtime_dir(), "bus", NULL);
    return g_getenv("DBUS_SESSION_BUS_ADDRESS") || g_file_test(usual, G_FILE_TEST_EXISTS);
}

static bool inhibit(struct awake *awake, GDBusConnection *bus, const char *name, const char *path,
                    const char *interface, GVariant *arguments, GUnixFDList **lock)
{
    g_autoptr(GVariant) reply = g_dbus_connection_call_with_unix_fd_list_sync(
        bus, name, path, interface, "Inhibit", arguments, NULL, G_DBUS_CALL_FLAGS_NO_AUTO_START, -1,
        NULL, lock, awake->cancel, NULL);
    if (reply)
        awake->is_granted = true;
    return reply != NULL;
}

static void *ask(void *data)
{
    struct awake *awake = data;
    if ((awake->system = connect_to(G_BUS_TYPE_SYSTEM, awake->cancel)))
        inhibit(awake, awake->system, "org.freedesktop.login1", "/org/freedesktop/login1",
                "org.freedesktop.login1.Manager",
                g_variant_new("(ssss)", "sleep", "radioeeg", awake->reason, "block"), &awake->lock);
    if (has_session_bus() && (awake->session = connect_to(G_BUS_TYPE_SESSION, awake->cancel)) &&
        !inhibit(awake, awake->session, "org.gnome.SessionManager", "/org/gnome/SessionManager",
                 "org.gnome.SessionManager",
                 g_variant_new("(susu)", "radioeeg", 0U, awake->reason,
                               GNOME_NO_SUSPEND | GNOME_NO_LOGOUT),
                 NULL))
        inhibit(awake, awake->session, "org.freedesktop.PowerManagement",
                "/org/freedesktop/PowerManagement/Inhibit",
                "org.freedesktop.PowerManagement.Inhibit",
                g_variant_new("(ss)", "radioeeg", awake->reason), NULL);
    awake->is_done = true;
    return NULL;
}

struct awake *awake_begin(const char *reason)
{
    struct awake *awake = g_new(struct awake, 1);
    *awake = (struct awake){g_strdup(reason), .cancel = g_cancellable_new()};
    awake->thread = g_thread_new("awake", ask, awake);
    int64_t deadline_us = g_get_monotonic_time() + TIMEOUT_US;
    while (!awake->is_done && g_get_monotonic_time() < deadline_us)
        g_usleep(1000);
    return awake;
}

bool awake_is_granted(const struct awake *awake)
{
    return awake->is_granted;
}

static void disconnect(GDBusConnection *bus)
{
    g_dbus_connection_close_sync(bus, NULL, NULL);
    g_object_unref(bus);
}

void awake_end(struct awake *awake)
{
    g_cancellable_cancel(awake->cancel);
    g_thread_join(awake->thread);
    g_clear_object(&awake->lock);
    g_clear_pointer(&awake->session, disconnect);
    g_clear_pointer(&awake->system, disconnect);
    g_object_unref(awake->cancel);
    g_free(awake->reason);
    g_free(awake);
}
