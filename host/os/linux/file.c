#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/outfile.h"
#include "os/outfile_parts.h"

/* On SMB a lock keeps readers out of what it covers, so ours is on one byte far past the end. */
static const struct flock MARK = {F_WRLCK, SEEK_SET, .l_start = (off_t)1 << 62, .l_len = 1};

struct file {
    int fd;
};

static struct file *wrap(int fd)
{
    return fd < 0 ? NULL : g_memdup2(&(struct file){fd}, sizeof(struct file));
}

struct file *file_open_to_read(const char *path)
{
    return wrap(g_str_equal(path, "-") ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                       : open(path, O_RDONLY | O_CLOEXEC));
}

struct file *file_open_to_mend(const char *path)
{
    return wrap(open(path, O_WRONLY | O_CLOEXEC));
}

struct file *file_open_scratch(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "radioeeg-XXXXXX", NULL);
    int fd = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
    if (fd >= 0)
        unlink(path);
    return wrap(fd);
}

struct file *file_open_in_memory(void)
{
    return wrap(memfd_create("radioeeg", MFD_CLOEXEC));
}

struct file *file_open_stream(const char *path)
{
    return wrap(g_str_equal(path, "-") ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)
                                       : open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY));
}

struct file *file_create(const char *path, const char *like)
{
    struct stat status;
    bool has_like = stat(like, &status) == 0;
    mode_t mode = has_like ? status.st_mode & 0777 : 0666;
    int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (fd < 0)
        return NULL;
    /* Removable and network file systems may refuse these, and the file is as good without. */
    if (has_like && fchown(fd, status.st_uid, status.st_gid) != 0)
        (void)!fchown(fd, (uid_t)-1, status.st_gid); /* only root may give a file away */
    if (has_like)
        fchmod(fd, mode);
    fcntl(fd, F_OFD_SETLK, &MARK);
    return wrap(fd);
}

static char *link_to(const struct file *file)
{
    return g_strdup_printf("/proc/self/fd/%d", file->fd);
}

struct file *file_create_like(const char *path, const struct file *like)
{
    g_autofree char *link = link_to(like);
    return file_create(path, link);
}

bool outfile_is_being_written(const char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0)
        return false;
    struct flock found = MARK;
    found.l_type = F_RDLCK;
    bool is_locked = (fcntl(fd, F_OFD_GETLK, &found) == 0 && found.l_type != F_UNLCK) ||
                     (flock(fd, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK); /* version 0.1 */
    close(fd);
    return is_locked;
}

bool file_is_at(const struct file *file, const char *path)
{
    struct stat ours, there;
    return fstat(file->fd, &ours) == 0 && stat(path, &there) == 0 && ours.st_dev == there.st_dev &&
           ours.st_ino == there.st_ino;
}

char *file_find_path(const struct file *file)
{
    g_autofree char *link = link_to(file);
    return g_file_read_link(link, NULL);
}

/* NFS and FUSE give a deleted file a hidden name until it is closed. */
bool file_is_deleted(const struct file *file)
{
    struct stat status;
    g_autofree char *path = file_find_path(file);
    return path &&
           (g_regex_match_simple("/\\.(nfs|fuse_hidden)[0-9a-f]{16,}$", path, G_REGEX_RAW, 0) ||
            (g_str_has_suffix(path, " (deleted)") && fstat(file->fd, &status) == 0 &&
             status.st_nlink == 0));
}

void file_close(struct file *file)
{
    if (file)
        close(file->fd);
    g_free(file);
}

int64_t file_size(const struct file *file)
{
    struct stat status;
    return fstat(file->fd, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

int64_t file_read(struct file *file, void *bytes, size_t size)
{
    return read(file->fd, bytes, size);
}

bool file_rewind(struct file *file)
{
    return lseek(file->fd, 0, SEEK_SET) == 0;
}

bool file_read_at(struct file *file, int64_t offset, void *bytes, size_t length)
{
    errno = EIO; /* for a file that has shrunk, which sets none */
    return pread(file->fd, bytes, length, offset) == (ssize_t)length;
}

bool file_write_at(struct file *file, int64_t offset, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count =
            pwrite(file->fd, (const char *)bytes + done, length - done, offset + (off_t)done);
        if (count < 0 && errno != EINTR)
            return false;
        done += (size_t)MAX(count, 0);
    }
    return true;
}

bool file_write(struct file *stream, const void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = write(stream->fd, (const char *)bytes + done, length - done);
        if (count < 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

bool file_truncate(struct file *file, int64_t size)
{
    return ftruncate(file->fd, size) == 0;
}

bool file_sync(struct file *file)
{
    return fdatasync(file->fd) == 0 || errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
}
