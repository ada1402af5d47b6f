#include "format/common/sidecar.h"

#include <glib.h>
#include <string.h>

static char *ordinary_file(const char *folder, const char *name)
{
    g_autofree char *path = g_str_equal(folder, ".") && *name != '-'
                                ? g_strdup(name)
                                : g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&path) : NULL;
}

static char *find_in_folder_of(const char *path, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(path);
    char *found = ordinary_file(folder, name);
    g_autoptr(GDir) listing = found ? NULL : g_dir_open(folder, 0, NULL);
    for (const char *other; listing && !found && (other = g_dir_read_name(listing));) {
        if (g_ascii_strcasecmp(other, name) == 0)
            found = ordinary_file(folder, other);
    }
    return found;
}

char *sidecar_named(const char *path, const char *name)
{
    for (const char *mark; (mark = strpbrk(name, "/\\"));)
        name = mark + 1;
    g_autofree char *found = find_in_folder_of(path, name);
    return found && !g_file_test(found, G_FILE_TEST_IS_SYMLINK) ? g_steal_pointer(&found) : NULL;
}

char *sidecar_with_ending(const char *path, const char *ending)
{
    g_autofree char *stem = g_path_get_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot)
        *dot = '\0';
    g_autofree char *name = g_strconcat(stem, ending, NULL);
    return find_in_folder_of(path, name);
}
