#include "os/file.h"

#include <io.h>

#include "os/outfile.h"
#include "os/outfile_parts.h"
#include "os/windows/names.h"
#include "os/windows/requests.h"
#include "os/windows/win32.h"

#define MOST_AT_ONCE ((size_t)1 << 24)

/* A lock keeps readers out of what it covers, so ours is on one byte far past the end. */
#define MARK_OFFSET ((int64_t)1 << 62)

struct file {
    HANDLE handle;
    bool is_on_disk, is_marked;
    int64_t next; /* for file_read(); Windows' own position moves with every read at an offset */
};

static OVERLAPPED at_offset(int64_t offset)
{
    return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

static struct file *wrap(HANDLE handle)
{
    if (!win32_check(handle != INVALID_HANDLE_VALUE))
        return NULL;
    struct file file = {handle, .is_on_disk = GetFileType(handle) == FILE_TYPE_DISK};
    LARGE_INTEGER position;
    if (file.is_on_disk && SetFilePointerEx(handle, (LARGE_INTEGER){0}, &position, FILE_CURRENT))
        file.next = position.QuadPart;
    return g_memdup2(&file, sizeof file);
}

static struct file *open_standard(int descriptor)
{
    HANDLE self = GetCurrentProcess(), given = (HANDLE)_get_osfhandle(descriptor), copy;
    errno = EBADF;
    if ((intptr_t)given < 0) /* as in a program with no console */
        return NULL;
    return win32_check(DuplicateHandle(self, given, self, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS))
               ? wrap(copy)
               : NULL;
}

static struct file *open_existing(const char *path, DWORD access)
{
    g_autofree wchar_t *wide = name_is_device(path) ? win32_wide(path) : win32_path(path);
    struct file *file =
        wide ? wrap(CreateFileW(wide, access, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL)) : NULL;
    if (!file && errno == EACCES)
        errno = g_file_test(path, G_FILE_TEST_IS_DIR) ? EISDIR : EACCES;
    return file;
}

static struct file *open_new(const char *path, SECURITY_ATTRIBUTES *security, DWORD flags)
{
    g_autofree wchar_t *wide = win32_path(path);
    /* Asking for the right to delete it would shut out every reader that uses C's fopen(). */
    return wide ? wrap(CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, SHARE_ALL, security,
                                   CREATE_NEW, flags, NULL))
                : NULL;
}

struct file *file_open_to_read(const char *path)
{
    return g_str_equal(path, "-") ? open_standard(0) : open_existing(path, GENERIC_READ);
}

struct file *file_open_to_mend(const char *path)
{
    return open_existing(path, GENERIC_WRITE);
}

struct file *file_open_stream(const char *path)
{
    return g_str_equal(path, "-") ? open_standard(1) : open_existing(path, GENERIC_WRITE);
}

struct file *file_open_scratch(const char *folder)
{
    g_autofree char *unique = g_uuid_string_random(),
                    *name = g_strconcat("radioeeg-", unique, NULL);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return open_new(path, NULL, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
}

/* Windows keeps a temporary file in memory while there is room. */
struct file *file_open_in_memory(void)
{
    return file_open_scratch(g_get_tmp_dir());
}

/* The list of who may use a file, if it has one of its own rather than its folder's; or NULL. */
static void *own_permissions(const struct file *file)
{
    DWORD size = 0, revision;
    if (!file || GetKernelObjectSecurity(file->handle, DACL_SECURITY_INFORMATION, NULL, 0, &size) ||
        size == 0)
        return NULL;
    g_autofree void *descriptor = g_malloc(size);
    SECURITY_DESCRIPTOR_CONTROL control;
    return GetKernelObjectSecurity(file->handle, DACL_SECURITY_INFORMATION, descriptor, size,
                                   &size) &&
                   GetSecurityDescriptorControl(descriptor, &control, &revision) &&
                   control & SE_DACL_PROTECTED
               ? g_steal_pointer(&descriptor)
               : NULL;
}

static bool lock_mark(struct file *file, DWORD kind)
{
    OVERLAPPED where = at_offset(MARK_OFFSET);
    file->is_marked =
        win32_check(LockFileEx(file->handle, kind | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &where));
    return file->is_marked;
}

struct file *file_create_like(const char *path, const struct file *like)
{
    g_autofree void *permissions = own_permissions(like);
    SECURITY_ATTRIBUTES security = {sizeof security, permissions, FALSE};
    struct file *file = open_new(path, &security, FILE_ATTRIBUTE_NORMAL);
    if (file)
        lock_mark(
            file,
            LOCKFILE_EXCLUSIVE_LOCK); /* a network may refuse, and the file is as good without */
    return file;
}

struct file *file_create(const char *path, const char *like)
{
    struct file *old = open_existing(like, READ_CONTROL), *file = file_create_like(path, old);
    int failure = errno;
    file_close(old);
    errno = failure;
    return file;
}

bool outfile_is_being_written(const char *path)
{
    struct file *file = name_is_device(path) ? NULL : open_existing(path, GENERIC_READ);
    bool is_locked = file && !lock_mark(file, 0) && errno == EBUSY;
    file_close(file);
    return is_locked;
}

bool file_is_at(const struct file *file, const char *path)
{
    BY_HANDLE_FILE_INFORMATION ours, there;
    struct file *other = open_existing(path, 0);
    bool is_same = other && GetFileInformationByHandle(file->handle, &ours) &&
                   GetFileInformationByHandle(other->handle, &there) &&
                   ours.dwVolumeSerialNumber == there.dwVolumeSerialNumber &&
                   ours.nFileIndexHigh == there.nFileIndexHigh &&
                   ours.nFileIndexLow == there.nFileIndexLow;
    file_close(other);
    return is_same;
}

char *file_find_path(const struct file *file)
{
    DWORD room = GetFinalPathNameByHandleW(file->handle, NULL, 0, FILE_NAME_NORMALIZED);
    g_autofree wchar_t *path = g_new0(wchar_t, room + 1);
    GetFinalPathNameByHandleW(file->handle, path, room, FILE_NAME_NORMALIZED);
    bool has_drive = wcslen(path) > 5 && path[5] == L':'; /* after \\?\, which users do not know */
    return *path ? win32_narrow(has_drive ? path + 4 : path) : NULL;
}

bool file_is_deleted(const struct file *file)
{
    FILE_STANDARD_INFO about;
    return GetFileInformationByHandleEx(file->handle, FileStandardInfo, &about, sizeof about) &&
           about.DeletePending;
}

void file_close(struct file *file)
{
    if (!file)
        return;
    OVERLAPPED where = at_offset(MARK_OFFSET);
    if (file->is_marked) /* closing frees a lock only some time later */
        UnlockFileEx(file->handle, 0, 1, 0, &where);
    CloseHandle(file->handle);
    g_free(file);
}

int64_t file_size(const struct file *file)
{
    LARGE_INTEGER size;
    return file->is_on_disk && GetFileSizeEx(file->handle, &size) ? size.QuadPart : -1;
}

static int64_t read_some_at(struct file *file, int64_t offset, void *bytes, size_t size)
{
    OVERLAPPED where = at_offset(offset);
    DWORD count = 0;
    return win32_check(
               ReadFile(file->handle, bytes, (DWORD)MIN(size, MOST_AT_ONCE), &count, &where) ||
               GetLastError() == ERROR_HANDLE_EOF)
               ? (int64_t)count
               : -1;
}

/* A pipe that is still open gives no bytes for an empty write, which is not its end. */
static int64_t read_stream(struct file *file, void *bytes, size_t size)
{
    DWORD count = 0;
    bool ok;
    requests_may_break_in(true);
    do
        ok = win32_check(
            ReadFile(file->handle, bytes, (DWORD)MIN(size, MOST_AT_ONCE), &count, NULL) ||
            GetLastError() == ERROR_MORE_DATA);
    while (ok && count == 0 && size > 0 && PeekNamedPipe(file->handle, NULL, 0, NULL, NULL, NULL));
    requests_may_break_in(false);
    return ok ? (int64_t)count : errno == EPIPE ? 0 : -1;
}

int64_t file_read(struct file *file, void *bytes, size_t size)
{
    if (!file->is_on_disk)
        return read_stream(file, bytes, size);
    int64_t count = read_some_at(file, file->next, bytes, size);
    file->next += MAX(count, 0);
    return count;
}

bool file_rewind(struct file *file)
{
    file->next = 0;
    errno = ESPIPE;
    return file->is_on_disk;
}

bool file_read_at(struct file *file, int64_t offset, void *bytes, size_t length)
{
    errno = EIO; /* for a file that has shrunk, which sets none */
    for (size_t done = 0; done < length;) {
        int64_t count =
            read_some_at(file, offset + (int64_t)done, (char *)bytes + done, length - done);
        if (count <= 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

/* A negative offset stands for wherever the stream is. */
static bool write_all(struct file *file, int64_t offset, const char *bytes, size_t length)
{
    DWORD count;
    for (size_t done = 0; done < length; done += count) {
        OVERLAPPED where = at_offset(offset + (int64_t)done);
        if (!win32_check(WriteFile(file->handle, bytes + done,
                                   (DWORD)MIN(length - done, MOST_AT_ONCE), &count,
                                   offset < 0 ? NULL : &where)))
            return false;
    }
    return true;
}

bool file_write_at(struct file *file, int64_t offset, const void *bytes, size_t length)
{
    return write_all(file, offset, bytes, length);
}

bool file_write(struct file *stream, const void *bytes, size_t length)
{
    requests_may_break_in(!stream->is_on_disk);
    bool ok = write_all(stream, -1, bytes, length);
    requests_may_break_in(false);
    return ok;
}

bool file_truncate(struct file *file, int64_t size)
{
    FILE_END_OF_FILE_INFO end = {.EndOfFile.QuadPart = size};
    return win32_check(
        SetFileInformationByHandle(file->handle, FileEndOfFileInfo, &end, sizeof end));
}

bool file_sync(struct file *file)
{
    return win32_check(FlushFileBuffers(file->handle) || GetLastError() == ERROR_INVALID_FUNCTION ||
                       GetLastError() == ERROR_NOT_SUPPORTED);
}
