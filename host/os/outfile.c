#include "os/outfile.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdatomic.h>
#include <string.h>

#include "os/disk_watch.h"
#include "os/outfile_parts.h"
#include "os/write_log.h"

#define SYNC_EVERY_US       (2 * G_USEC_PER_SEC) /* bounds what a power cut loses */
#define MOST_UNSYNCED_BYTES (4 << 20) /* their copies are in memory; past this, writing waits */
#define MOST_OTHER_NAMES    1000      /* ends the search for a free name */

struct outfile {
    char *path;      /* as the user gave it, or where the user has moved it since */
    char *target;    /* with links followed; NULL when written directly */
    char *temporary; /* NULL once published */
    struct file *bytes;
    bool force;
    GStatBuf old; /* the file that `force` was meant for, or zeros */
    int64_t size;

    struct disk_watch *watch; /* NULL unless it is a recording */
    bool is_watchs_own;
    struct write_log unsynced;

    GThread *syncer;
    atomic_bool syncing;
    char *syncing_target;   /* the syncer's own copy */
    uint64_t syncing_count; /* of the writes that it will confirm */
    int sync_errno;         /* the syncer's until it is joined */
    bool has_told_of_sync;
    int64_t synced_us;
};

static bool fail_exists(const char *path, GError **error)
{
    return fail_with(error, REMEDY(REMEDY_OVERWRITE), "%s: already exists; choose another name{}",
                     path);
}

static bool fail_being_written(const char *path, GError **error)
{
    return fail(error, "%s: is still being recorded; choose another name", path);
}

/* It is as private as `like` or, with NULL, as the file that it will replace. */
static bool open_temporary(struct outfile *file, const struct file *like, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(file->target);
    do {
        g_autofree char *name = g_strdup_printf(".radioeeg-%06x.part", g_random_int() >> 8);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        file->bytes = like ? file_create_like(path, like) : file_create(path, file->target);
        if (file->bytes)
            file->temporary = g_steal_pointer(&path);
    } while (!file->bytes && errno == EEXIST);
    return file->bytes || fail_errno(error, file->path, "create");
}

static bool open_stream(struct outfile *file, GError **error)
{
    file->bytes = file_open_stream(file->path);
    if (g_str_equal(file->path, "-")) {
        g_free(file->path);
        file->path = g_strdup("standard output");
    }
    return file->bytes || fail_errno(error, file->path, "write");
}

static GStatBuf look_at(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 ? status : (GStatBuf){0};
}

static bool open_path(struct outfile *file, GError **error)
{
    enum path_kind kind = g_str_equal(file->path, "-") ? PATH_STREAM : path_kind(file->path);
    if (kind == PATH_UNREACHABLE)
        return fail_errno(error, file->path, "create");
    if (kind == PATH_DISK)
        return fail(error, "%s: is a disk; name a file", file->path);
    if (kind == PATH_STREAM)
        return open_stream(file, error);
    if (kind != PATH_ABSENT && !file->force)
        return fail_exists(file->path, error);
    if (kind == PATH_FILE && outfile_is_being_written(file->path))
        return fail_being_written(file->path, error);
    file->old = look_at(file->path);
    file->target = kind == PATH_FILE ? path_to_overwrite(file->path) : g_strdup(file->path);
    return file->target ? open_temporary(file, NULL, error)
                        : fail_errno(error, file->path, "overwrite");
}

static struct outfile *new_outfile(const char *path, bool force)
{
    struct outfile *file = g_new0(struct outfile, 1);
    file->path = g_strdup(path);
    file->force = force;
    return file;
}

struct outfile *outfile_open(const char *path, bool force, GError **error)
{
    struct outfile *file = new_outfile(path, force);
    if (!open_path(file, error))
        g_clear_pointer(&file, outfile_free);
    return file;
}

void outfile_watch(struct outfile *file, struct disk_watch *watch)
{
    if (!watch || !file->target)
        return;
    file->watch = watch;
    file->is_watchs_own = disk_watch_adopt(watch, file->path);
}

static void set_text(char **text, const char *value)
{
    char *copy = g_strdup(value);
    g_free(*text);
    *text = copy;
}

void outfile_redirect(struct outfile *file, const char *path)
{
    set_text(&file->path, path);
    set_text(&file->target, file->path);
    file->force = false;
}

static void note_place(const struct outfile *file, const char *path)
{
    if (file->is_watchs_own)
        disk_watch_note_place(file->watch, path);
}

/* A temporary file moves with its folder. */
static void follow_folder(struct outfile *file, const char *found)
{
    g_autofree char *folder = g_path_get_dirname(found), *name = g_path_get_basename(file->target);
    g_autofree char *ours = g_path_get_basename(file->temporary);
    g_autofree char *expected = g_build_filename(folder, ours, NULL);
    g_autofree char *target = g_build_filename(folder, name, NULL);
    if (!g_str_equal(found, expected))
        return;
    set_text(&file->temporary, found);
    set_text(&file->target, target);
    set_text(&file->path, target);
}

void outfile_follow(struct outfile *file)
{
    if (!file->target || file_is_at(file->bytes, file->temporary ? file->temporary : file->target))
        return;
    g_autofree char *found = file_find_path(file->bytes);
    if (!found || file_is_deleted(file->bytes) || !file_is_at(file->bytes, found))
        return;
    if (file->temporary) {
        follow_folder(file, found);
        return;
    }
    if (file->watch)
        disk_watch_warn(file->watch, g_strdup_printf("%s: was moved, and is now recorded as %s",
                                                     file->path, found));
    outfile_redirect(file, found);
    note_place(file, found);
}

void outfile_free(struct outfile *file)
{
    if (!file)
        return;
    g_clear_pointer(&file->syncer, g_thread_join);
    if (file->temporary)
        outfile_follow(file);
    file_close(file->bytes);
    if (file->temporary)
        path_remove(file->temporary);
    write_log_confirm(&file->unsynced, UINT64_MAX);
    g_free(file->syncing_target);
    g_free(file->temporary);
    g_free(file->target);
    g_free(file->path);
    g_free(file);
}

const char *outfile_path(const struct outfile *file)
{
    return file->path;
}

bool outfile_is_regular(const struct outfile *file)
{
    return file->target != NULL;
}

bool outfile_is_published(const struct outfile *file)
{
    return file->temporary == NULL;
}

typedef bool step_fn(struct outfile *file, const void *data, GError **error);

/* Takes a step until it works, or until the file's watch gives up. */
static bool persist(struct outfile *file, step_fn *step, const void *data, GError **error)
{
    for (bool has_failed = false;; has_failed = true) {
        g_autoptr(GError) problem = NULL;
        if (step(file, data, &problem)) {
            if (has_failed)
                disk_watch_note_recovery(file->watch);
            return true;
        }
        if (!file->watch || !disk_watch_await_retry(file->watch, problem))
            return !pass_on(g_steal_pointer(&problem), error);
        outfile_follow(file);
    }
}

static void join_syncer(struct outfile *file)
{
    if (!file->syncer)
        return;
    g_clear_pointer(&file->syncer, g_thread_join);
    if (file->sync_errno == 0)
        write_log_confirm(&file->unsynced, file->syncing_count);
}

/* Reports a failure of the last sync first. Only a recording has the copies to make up for it. */
static bool try_sync(struct outfile *file, G_GNUC_UNUSED const void *data, GError **error)
{
    bool is_damaged = file->sync_errno != 0;
    if (is_damaged && !file->has_told_of_sync) {
        errno = file->sync_errno;
    } else if ((!is_damaged || write_log_replay(&file->unsynced, file->bytes)) &&
               file_sync(file->bytes)) {
        file->sync_errno = 0;
        file->has_told_of_sync = false;
        write_log_confirm(&file->unsynced, UINT64_MAX);
        return true;
    }
    file->sync_errno = errno;
    file->has_told_of_sync = file->watch != NULL;
    return fail_errno(error, file->path, "write");
}

static bool sync_now(struct outfile *file, GError **error)
{
    join_syncer(file);
    return persist(file, try_sync, NULL, error);
}

struct piece {
    int64_t offset;
    const void *bytes;
    size_t length;
};

static bool try_write(struct outfile *file, const void *data, GError **error)
{
    const struct piece *piece = data;
    if (file_write_at(file->bytes, piece->offset, piece->bytes, piece->length))
        return true;
    fail_errno(error, file->path, "write");
    file_truncate(file->bytes, file->size);
    return false;
}

bool outfile_write_at(struct outfile *file, int64_t offset, const void *bytes, size_t length,
                      GError **error)
{
    if (!file->target)
        return file_write(file->bytes, bytes, length) || fail_errno(error, file->path, "write");
    if ((file->unsynced.bytes > MOST_UNSYNCED_BYTES && !sync_now(file, error)) ||
        !persist(file, try_write, &(struct piece){offset, bytes, length}, error))
        return false;
    file->size = MAX(file->size, offset + (int64_t)length);
    if (file->watch)
        write_log_add(&file->unsynced, offset, bytes, length);
    return true;
}

bool outfile_append(struct outfile *file, const void *bytes, size_t length, GError **error)
{
    return outfile_write_at(file, file->size, bytes, length, error);
}

bool outfile_read_at(struct outfile *file, int64_t offset, void *bytes, size_t length,
                     GError **error)
{
    return file_read_at(file->bytes, offset, bytes, length) ||
           fail_errno(error, file->path, "read back");
}

static bool try_truncate(struct outfile *file, const void *size, GError **error)
{
    return file_truncate(file->bytes, *(const int64_t *)size) ||
           fail_errno(error, file->path, "shorten");
}

bool outfile_truncate(struct outfile *file, int64_t size, GError **error)
{
    if (!persist(file, try_truncate, &size, error))
        return false;
    file->size = size;
    write_log_truncate(&file->unsynced, size);
    return true;
}

/* "night.edf" becomes "night-2.edf". */
static char *numbered(const char *path, int number)
{
    const char *dot = strrchr(path, '.');
    if (!dot || strpbrk(dot, "/" G_DIR_SEPARATOR_S))
        dot = path + strlen(path);
    return g_strdup_printf("%.*s-%d%s", (int)(dot - path), path, number, dot);
}

static bool take_another_name(struct outfile *file, GError **error)
{
    for (int number = 2; number <= MOST_OTHER_NAMES; number++) {
        g_autofree char *path = numbered(file->target, number);
        if (path_rename(file->temporary, path, false)) {
            disk_watch_warn(file->watch,
                            g_strdup_printf("%s: another file has taken this name, so it is "
                                            "recorded as %s",
                                            file->path, path));
            outfile_redirect(file, path);
            return true;
        }
        if (errno != EEXIST)
            break;
    }
    return fail_errno(error, file->path, "create");
}

static bool take_name(struct outfile *file, GError **error)
{
    bool is_in_use = outfile_is_being_written(file->target);
    if (!is_in_use && path_rename(file->temporary, file->target, file->force))
        return true;
    if (!is_in_use && errno != EEXIST)
        return fail_errno(error, file->path, "create");
    if (file->watch)
        return take_another_name(file, error);
    return is_in_use ? fail_being_written(file->path, error) : fail_exists(file->path, error);
}

static bool copy_over(struct file *from, struct file *to, int64_t size)
{
    uint8_t bytes[65536];
    for (int64_t at = 0; at < size; at += (int64_t)sizeof bytes) {
        size_t length = (size_t)MIN((int64_t)sizeof bytes, size - at);
        if (!file_read_at(from, at, bytes, length) || !file_write_at(to, at, bytes, length))
            return false;
    }
    return file_sync(to);
}

static bool copy_to_temporary(struct outfile *file, struct outfile *copy, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(file->target);
    g_mkdir_with_parents(folder, 0777);
    copy->target = g_strdup(file->target);
    bool has_room = outfile_disk(file->target).free_bytes >= (double)file->size;
    if (has_room && !open_temporary(copy, file->bytes, error))
        return false;
    errno = ENOSPC; /* without trying, which would fill the disk under the other outputs */
    return (has_room && copy_over(file->bytes, copy->bytes, file->size)) ||
           fail_errno(error, file->path, "bring back the deleted file");
}

/* A move to another disk deletes the file too, and all that followed would go unseen into it. */
static bool restore(struct outfile *file, GError **error)
{
    join_syncer(file);
    note_place(file, NULL);
    struct outfile *copy = new_outfile(file->path, false);
    bool ok = copy_to_temporary(file, copy, error);
    if (ok) {
        if (!file->temporary)
            disk_watch_warn(file->watch,
                            g_strdup_printf("%s: was deleted or moved to another disk, so it is "
                                            "written out again from its start",
                                            file->path));
        file_close(file->bytes);
        file->bytes = g_steal_pointer(&copy->bytes);
        g_free(file->temporary);
        file->temporary = g_steal_pointer(&copy->temporary);
        file->force = false;
    }
    outfile_free(copy);
    return ok;
}

static bool try_publish(struct outfile *file, G_GNUC_UNUSED const void *data, GError **error)
{
    outfile_follow(file);
    if (file->watch && file_is_deleted(file->bytes) && !restore(file, error))
        return false;
    if (!file->temporary)
        return true;
    if (!take_name(file, error))
        return false;
    g_clear_pointer(&file->temporary, g_free);
    note_place(file, file->path);
    return true;
}

static void *sync_in_background(void *data)
{
    struct outfile *file = data;
    if (!file_sync(file->bytes))
        file->sync_errno = errno;
    path_sync_name(file->syncing_target);
    file->syncing = false;
    return NULL;
}

/* A growing file may begin hours after it was opened, and its name be another file's by then. */
static bool old_file_is_in_place(struct outfile *file)
{
    outfile_follow(file);
    GStatBuf now = look_at(file->target);
    return now.st_ino == file->old.st_ino && now.st_size == file->old.st_size &&
           now.st_mtime == file->old.st_mtime;
}

bool outfile_keep(struct outfile *file, GError **error)
{
    if (!file->target)
        return true;
    if (file->temporary && file->force)
        file->force = old_file_is_in_place(file);
    int64_t now_us = g_get_monotonic_time();
    bool is_idle = !file->syncing, is_due = is_idle && now_us - file->synced_us >= SYNC_EVERY_US;
    if (is_idle)
        join_syncer(file);
    if (is_idle && file->sync_errno && !sync_now(file, error))
        return false;
    if ((is_due || file->temporary) && !persist(file, try_publish, NULL, error))
        return false;
    if (is_due) {
        set_text(&file->syncing_target, file->target);
        file->syncing_count = file->unsynced.count;
        file->synced_us = now_us;
        file->syncing = true;
        file->syncer = g_thread_new("sync", sync_in_background, file);
    }
    return true;
}

bool outfile_finish(struct outfile *file, GError **error)
{
    if (!file->target)
        return true;
    if (!sync_now(file, error) || !persist(file, try_publish, NULL, error))
        return false;
    path_sync_name(file->target);
    return true;
}

bool outfile_check(const char *path, bool force, GError **error)
{
    struct outfile *trial = outfile_open(path, force, error);
    bool ok = trial != NULL;
    outfile_free(trial);
    return ok;
}

bool outfile_save(const char *path, bool force, const void *bytes, size_t length, GError **error)
{
    struct outfile *file = outfile_open(path, force, error);
    bool ok = file && outfile_append(file, bytes, length, error) && outfile_finish(file, error);
    outfile_free(file);
    return ok;
}
