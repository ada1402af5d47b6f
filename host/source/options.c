#include "source/options.h"

const struct device *find_device(const char *name, GError **error)
{
    const struct device *device = name ? device_named(name) : devices[0];
    if (!device) {
        g_autoptr(GString) names = g_string_new("");
        for (size_t i = 0; devices[i]; i++)
            g_string_append_printf(names, "%s%s", i ? ", " : "", devices[i]->name);
        fail_usage(error, "there is no device \"%s\"; choose from %s", name, names->str);
    }
    return device;
}
