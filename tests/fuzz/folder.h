/* A scratch folder, for the formats that are made of several files. */
#ifndef FUZZ_FOLDER_H
#define FUZZ_FOLDER_H

#include <glib.h>
#include <glib/gstdio.h>
#include <stdlib.h>

static char *fuzz_folder;

static inline void fuzz_remove_folder(void)
{
    g_autoptr(GDir) listing = g_dir_open(fuzz_folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(fuzz_folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(fuzz_folder);
}

/* Writes a file there, and returns its path. */
static inline char *fuzz_put(const char *name, const void *data, size_t size)
{
    if (!fuzz_folder) {
        fuzz_folder = g_dir_make_tmp("radioeeg-fuzz-XXXXXX", NULL);
        atexit(fuzz_remove_folder);
    }
    char *path = g_build_filename(fuzz_folder, name, NULL);
    g_assert_true(
        g_file_set_contents_full(path, data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

#endif
