#include "os/linux/port_names.h"

#include <libserialport.h>
#include <string.h>
#include <sys/stat.h>

#include "os/port.h"

#define MAX_LINKS    8 /* ends a loop of symbolic links */
#define BY_ID_FOLDER "/dev/serial/by-id"

static int compare_entries(const void *one, const void *other)
{
    return strverscmp(((const struct port_entry *)one)->name,
                      ((const struct port_entry *)other)->name);
}

GArray *port_list(void)
{
    GArray *list = port_list_new();
    struct sp_port **found;
    if (sp_list_ports(&found) != SP_OK)
        return list;
    for (size_t i = 0; found[i]; i++) {
        const char *description = sp_get_port_description(found[i]);
        struct port_entry entry = {g_strdup(sp_get_port_name(found[i])),
                                   g_utf8_make_valid(description ? description : "", -1),
                                   g_str_has_prefix(sp_get_port_name(found[i]), "/dev/ttyS")};
        g_array_append_val(list, entry);
    }
    sp_free_port_list(found);
    g_array_sort(list, compare_entries);
    return list;
}

char *follow_links(const char *name)
{
    char *path = g_canonicalize_filename(name, NULL);
    for (int i = 0; i < MAX_LINKS && g_file_test(path, G_FILE_TEST_IS_SYMLINK); i++) {
        g_autofree char *link = path, *folder = g_path_get_dirname(link);
        g_autofree char *target = g_file_read_link(link, NULL);
        path = g_canonicalize_filename(target ? target : link, folder);
    }
    return path;
}

char *port_stable_name(const char *name)
{
    g_autoptr(GDir) folder =
        g_file_test(name, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(BY_ID_FOLDER, 0, NULL);
    for (const char *entry; folder && (entry = g_dir_read_name(folder));) {
        g_autofree char *link = g_build_filename(BY_ID_FOLDER, entry, NULL);
        g_autofree char *target = follow_links(link);
        if (g_strcmp0(target, name) == 0)
            return g_steal_pointer(&link);
    }
    return g_strdup(name);
}

bool port_exists(const char *name)
{
    struct stat status;
    return stat(name, &status) == 0 && S_ISCHR(status.st_mode);
}

char *port_full_name(const char *name)
{
    return port_exists(name) ? g_canonicalize_filename(name, NULL) : g_strdup(name);
}
