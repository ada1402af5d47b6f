#include "window/presence.h"

#include <glib/gstdio.h>
#include <string.h>

#include "os/outfile.h"

struct presence {
    char *folder, *name;
    char *recording, *review; /* in full; the file holds both, each ended by a zero byte */
    struct outfile *file;
};

struct presence *presence_new(const char *recording, const char *review)
{
    struct presence *presence = g_new(struct presence, 1);
    *presence = (struct presence){
        g_build_filename(g_get_user_cache_dir(), "radioeeg", "open", NULL), g_uuid_string_random(),
        g_canonicalize_filename(recording, NULL), g_canonicalize_filename(review, NULL), NULL};
    g_autofree char *path = g_build_filename(presence->folder, presence->name, NULL);
    g_mkdir_with_parents(presence->folder, 0700);
    struct outfile *file = presence->file = outfile_open(path, false, NULL);
    if (file && outfile_append(file, presence->recording, strlen(presence->recording) + 1, NULL) &&
        outfile_append(file, presence->review, strlen(presence->review) + 1, NULL))
        outfile_keep(file, NULL);
    return presence;
}

void presence_free(struct presence *presence)
{
    if (!presence)
        return;
    g_autofree char *path = g_build_filename(presence->folder, presence->name, NULL);
    outfile_free(presence->file);
    g_unlink(path);
    g_free(presence->folder);
    g_free(presence->name);
    g_free(presence->recording);
    g_free(presence->review);
    g_free(presence);
}

static bool names_same_files(const struct presence *presence, const char *path)
{
    g_autofree char *recording = NULL;
    gsize length;
    return g_file_get_contents(path, &recording, &length, NULL) && strlen(recording) < length &&
           (paths_are_one_file(recording, presence->recording) ||
            paths_are_one_file(recording + strlen(recording) + 1, presence->review));
}

bool presence_is_shared(const struct presence *presence)
{
    g_autoptr(GDir) listing = g_dir_open(presence->folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (!g_uuid_string_is_valid(name) || g_str_equal(name, presence->name))
            continue;
        g_autofree char *path = g_build_filename(presence->folder, name, NULL);
        if (!outfile_is_being_written(path))
            g_unlink(path); /* left by a crash */
        else if (names_same_files(presence, path))
            return true;
    }
    return false;
}
