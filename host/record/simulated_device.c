#include "record/simulated_device.h"

#include <glib/gstdio.h>

#include "os/process.h"

#define START_WAIT_MS 10000

struct simulated_device {
    char *folder, *port;
    struct child *child;
};

static bool spawn(struct simulated_device *device, GError **error)
{
    g_autofree char *program = process_sibling("radioeeg-sim");
    g_autofree char *seed = g_strdup_printf("--seed=%d", g_random_int_range(1, 1000000));
    char *arguments[] = {program, "--pty", device->port, seed, NULL};
    device->child = child_start(arguments);
    if (!device->child)
        return fail(error, "%s: cannot run the simulator; build or install it beside this program",
                    program);

    for (int waited_ms = 0; !g_file_test(device->port, G_FILE_TEST_EXISTS); waited_ms++) {
        if (child_has_ended(device->child) || waited_ms > START_WAIT_MS)
            return fail(error, "%s: the simulator did not start; run it in a terminal to see why",
                        program);
        g_usleep(1000);
    }
    return true;
}

struct simulated_device *simulated_device_start(GError **error)
{
    char *folder = g_dir_make_tmp("radioeeg-XXXXXX", error);
    if (!folder)
        return NULL;
    struct simulated_device *device = g_new(struct simulated_device, 1);
    *device = (struct simulated_device){folder, g_build_filename(folder, "simulated", NULL), NULL};
    if (!spawn(device, error))
        g_clear_pointer(&device, simulated_device_stop);
    return device;
}

void simulated_device_stop(struct simulated_device *device)
{
    if (device->child)
        child_kill(device->child); /* it has nothing to save, and might wait for a reader */
    g_unlink(device->port);
    g_rmdir(device->folder);
    g_free(device->port);
    g_free(device->folder);
    g_free(device);
}

const char *simulated_device_port(const struct simulated_device *device)
{
    return device->port;
}
