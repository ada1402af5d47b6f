#include "os/outfile.h"
#include "os/failure.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define SYNC_EVERY_US (2 * G_USEC_PER_SEC)

/* On SMB a lock keeps readers out of what it covers, so ours is on one byte far past the end. */
#define LOCK_ON(type)                                                                              \
    &(struct flock)                                                                                \
    {                                                                                              \
        type, SEEK_SET, .l_start = (off_t)1 << 62, .l_len = 1                                      \
    }

struct outfile {
    char *path;      /* as the user gave it */
    char *target;    /* with links followed; NULL when written directly */
    char *temporary; /* NULL once published */
    int fd;
    bool force;
    bool replaces_own; /* the file under its name is the one that it succeeds */
    int64_t appended;

    GThread *syncer;
    atomic_bool syncing;
    atomic_int sync_errno;
    int64_t synced_us;
};

static bool fail_exists(const char *path, GError **error)
{
    return fail(error, "%s: already exists; choose another name, or add --force to overwrite it",
                path);
}

static bool fail_being_written(const char *path, GError **error)
{
    return fail(error, "%s: is still being recorded; choose another name", path);
}

/* `like` is the file that it will replace, or NULL. */
static bool open_temporary(struct outfile *file, const struct stat *like, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(file->target);
    g_autofree char *name = g_build_filename(folder, ".radioeeg-XXXXXX.part", NULL);
    file->fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, like ? (int)(like->st_mode & 0777) : 0666);
    if (file->fd < 0)
        return fail_errno(error, file->path, "create");
    file->temporary = g_steal_pointer(&name);
    /* Removable and network file systems may refuse either, and the file is as good without. */
    if (like)
        fchmod(file->fd, like->st_mode & 0777);
    fcntl(file->fd, F_OFD_SETLK, LOCK_ON(F_WRLCK));
    return true;
}

bool outfile_is_being_written(const char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return false;
    struct flock *found = LOCK_ON(F_RDLCK);
    bool is_locked = (fcntl(fd, F_OFD_GETLK, found) == 0 && found->l_type != F_UNLCK) ||
                     (flock(fd, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK); /* version 0.1 */
    close(fd);
    return is_locked;
}

static bool open_path(struct outfile *file, GError **error)
{
    struct stat status;
    if (strcmp(file->path, "-") == 0) {
        g_free(file->path);
        file->path = g_strdup("standard output");
        file->fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    } else if (stat(file->path, &status) != 0) {
        if (errno != ENOENT)
            return fail_errno(error, file->path, "create");
        if (!file->force && lstat(file->path, &status) == 0)
            return fail_exists(file->path, error);
        file->target = g_strdup(file->path);
        return open_temporary(file, NULL, error);
    } else if (S_ISREG(status.st_mode)) {
        if (!file->force)
            return fail_exists(file->path, error);
        if (outfile_is_being_written(file->path))
            return fail_being_written(file->path, error);
        file->target = realpath(file->path, NULL);
        if (!file->target || access(file->target, W_OK) != 0)
            return fail_errno(error, file->path, "overwrite");
        return open_temporary(file, &status, error);
    } else if (S_ISBLK(status.st_mode)) {
        return fail(error, "%s: is a disk; name a file", file->path);
    } else {
        file->fd = open(file->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    }
    return file->fd >= 0 || fail_errno(error, file->path, "write");
}

static struct outfile *new_outfile(const char *path, bool force)
{
    struct outfile *file = g_new0(struct outfile, 1);
    file->path = g_strdup(path);
    file->force = force;
    file->fd = -1;
    return file;
}

struct outfile *outfile_open(const char *path, bool force, GError **error)
{
    struct outfile *file = new_outfile(path, force);
    if (!open_path(file, error))
        g_clear_pointer(&file, outfile_free);
    return file;
}

struct outfile *outfile_open_successor(const struct outfile *old, GError **error)
{
    struct outfile *file = new_outfile(old->path, old->force || !old->temporary);
    file->target = g_strdup(old->target);
    file->replaces_own = !old->temporary;
    struct stat status;
    if (!open_temporary(file, fstat(old->fd, &status) == 0 ? &status : NULL, error))
        g_clear_pointer(&file, outfile_free);
    return file;
}

bool outfile_succeed(struct outfile **old, struct outfile *successor, GError **error)
{
    if (!(*old)->temporary && !outfile_finish(successor, error)) {
        outfile_free(successor);
        return false;
    }
    outfile_free(*old);
    *old = successor;
    return true;
}

void outfile_free(struct outfile *file)
{
    if (!file)
        return;
    g_clear_pointer(&file->syncer, g_thread_join);
    if (file->fd >= 0)
        close(file->fd);
    if (file->temporary)
        unlink(file->temporary);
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

bool outfile_write_at(struct outfile *file, int64_t offset, const void *bytes, size_t length,
                      GError **error)
{
    for (size_t done = 0; done < length;) {
        const char *rest = (const char *)bytes + done;
        ssize_t count = file->target ? pwrite(file->fd, rest, length - done, offset + (off_t)done)
                                     : write(file->fd, rest, length - done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR || !file->target) /* Ctrl-C must get through a stalled pipe */
            return fail_errno(error, file->path, "write");
    }
    return true;
}

bool outfile_append(struct outfile *file, const void *bytes, size_t length, GError **error)
{
    if (!outfile_write_at(file, file->appended, bytes, length, error)) {
        if (file->target)
            outfile_truncate(file, file->appended, NULL);
        return false;
    }
    file->appended += (int64_t)length;
    return true;
}

bool outfile_read_at(struct outfile *file, int64_t offset, void *bytes, size_t length,
                     GError **error)
{
    errno = EIO; /* for a short read, which sets none */
    return pread(file->fd, bytes, length, offset) == (ssize_t)length ||
           fail_errno(error, file->path, "read back");
}

bool outfile_truncate(struct outfile *file, int64_t size, GError **error)
{
    return ftruncate(file->fd, size) == 0 || fail_errno(error, file->path, "shorten");
}

/* Without this a power cut could keep the bytes and lose the name. */
static void sync_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd >= 0) {
        fsync(fd);
        close(fd);
    }
}

static int rename_unless_taken(const char *from, const char *to)
{
    int result = renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);
    if (result == 0 || errno == EEXIST)
        return result;
    /* Network and FUSE file systems may lack the atomic form. */
    if (access(to, F_OK) != 0)
        return rename(from, to);
    errno = EEXIST;
    return -1;
}

static bool publish(struct outfile *file, GError **error)
{
    if (!file->temporary)
        return true;
    if (!file->replaces_own && outfile_is_being_written(file->target))
        return fail_being_written(file->path, error);
    if ((file->force ? rename : rename_unless_taken)(file->temporary, file->target) != 0)
        return errno == EEXIST ? fail_exists(file->path, error)
                               : fail_errno(error, file->path, "create");
    g_clear_pointer(&file->temporary, g_free);
    return true;
}

static bool sync_data(int fd)
{
    return fdatasync(fd) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
}

static void *sync_in_background(void *data)
{
    struct outfile *file = data;
    if (!sync_data(file->fd))
        file->sync_errno = errno;
    sync_folder(file->target);
    file->syncing = false;
    return NULL;
}

static bool check_background_sync(const struct outfile *file, GError **error)
{
    errno = file->sync_errno;
    return errno == 0 || fail_errno(error, file->path, "write");
}

bool outfile_keep(struct outfile *file, GError **error)
{
    if (!publish(file, error))
        return false;
    int64_t now_us = g_get_monotonic_time();
    if (file->target && !file->syncing && now_us - file->synced_us >= SYNC_EVERY_US) {
        g_clear_pointer(&file->syncer, g_thread_join);
        file->synced_us = now_us;
        file->syncing = true;
        file->syncer = g_thread_new("sync", sync_in_background, file);
    }
    return check_background_sync(file, error);
}

bool outfile_finish(struct outfile *file, GError **error)
{
    if (!file->target)
        return true;
    g_clear_pointer(&file->syncer, g_thread_join);
    if (!sync_data(file->fd))
        return fail_errno(error, file->path, "write");
    if (!check_background_sync(file, error) || !publish(file, error))
        return false;
    sync_folder(file->target);
    return true;
}

bool outfile_save(const char *path, bool force, const void *bytes, size_t length, GError **error)
{
    struct outfile *file = outfile_open(path, force, error);
    bool ok = file && outfile_append(file, bytes, length, error) && outfile_finish(file, error);
    outfile_free(file);
    return ok;
}

struct disk outfile_disk(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    struct statvfs space;
    struct stat status;
    if (stat(folder, &status) != 0 || statvfs(folder, &space) != 0 || space.f_blocks == 0)
        return (struct disk){0, INFINITY};
    return (struct disk){status.st_dev, (double)space.f_bavail * (double)space.f_frsize};
}

bool paths_are_one_file(const char *one, const char *other)
{
    struct stat first, second;
    if (stat(one, &first) == 0 && stat(other, &second) == 0)
        return first.st_dev == second.st_dev && first.st_ino == second.st_ino;
    g_autofree char *full_one = g_canonicalize_filename(one, NULL);
    g_autofree char *full_other = g_canonicalize_filename(other, NULL);
    return strcmp(full_one, full_other) == 0;
}
