/* The part of os/port.h that is the same on every system. */
#include "os/port.h"

static void clear_entry(void *data)
{
    struct port_entry *entry = data;
    g_free(entry->name);
    g_free(entry->description);
}

GArray *port_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(struct port_entry));
    g_array_set_clear_func(list, clear_entry);
    return list;
}

char *port_choose(GError **error)
{
    g_autoptr(GArray) list = port_list();
    g_autoptr(GString) names = g_string_new("");
    const char *adapter = NULL;
    guint adapters = 0;
    for (guint i = 0; i < list->len; i++) {
        const struct port_entry *entry = &g_array_index(list, struct port_entry, i);
        g_string_append_printf(names, "\n  %s  %s", entry->name, entry->description);
        if (!entry->is_built_in || list->len == 1) {
            adapter = entry->name;
            adapters++;
        }
    }
    if (adapters == 1)
        return g_strdup(adapter);
    if (list->len == 0)
        fail_with(error, REMEDY(REMEDY_SIMULATE),
                  "no serial port found; plug in the receiver, or {try the simulated device}");
    else
        fail_usage(error, "there are several serial ports; name one of them:%s", names->str);
    return NULL;
}
