#include "os/port.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libserialport.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define MAX_LINKS    8
#define BY_ID_FOLDER "/dev/serial/by-id"

struct port {
    struct sp_port *serial; /* NULL when opened by termios */
    int fd;
    bool is_pseudo_terminal, is_exclusive;
};

static void clear_entry(void *data)
{
    struct port_entry *entry = data;
    g_free(entry->name);
    g_free(entry->description);
}

static int compare_entries(const void *one, const void *other)
{
    return strverscmp(((const struct port_entry *)one)->name,
                      ((const struct port_entry *)other)->name);
}

GArray *port_list(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(struct port_entry));
    g_array_set_clear_func(list, clear_entry);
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
        fail(error, "no serial port found; plug in the receiver, or try the simulator with "
                    "\"radioeeg-sim --pty eeg-port\" and \"radioeeg record eeg-port\"");
    else
        fail_usage(error, "there are several serial ports; name one of them:%s", names->str);
    return NULL;
}

/* libserialport does not follow links such as those in /dev/serial/by-id. */
static char *follow_links(const char *name)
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

static bool fail_in_use(const char *name, GError **error)
{
    return fail(error,
                "%s: the port is in use by another program; close that one "
                "(\"fuser -v\" on the port names it)",
                name);
}

static bool fail_to_open(const char *name, GError **error)
{
    struct stat status;
    if (errno == EBUSY || errno == EWOULDBLOCK)
        return fail_in_use(name, error);
    if (errno == EACCES && stat(name, &status) == 0) {
        const struct group *group = status.st_gid ? getgrgid(status.st_gid) : NULL;
        const char *group_name = group ? group->gr_name : "dialout";
        return fail(error,
                    "%s: permission denied; join the group %s "
                    "(sudo usermod -aG %s $USER), then log in again",
                    name, group_name, group_name);
    }
    if (errno != ENOENT)
        return fail_errno(error, name, "open the port");

    g_autofree char *in_dev = g_build_filename("/dev", name, NULL);
    if (g_file_test(in_dev, G_FILE_TEST_EXISTS))
        return fail(error, "%s: no such port; did you mean %s?", name, in_dev);
    return fail(error, "%s: no such port; plug in the adapter, and see \"radioeeg ports\"", name);
}

static bool check_kind(const char *name, GError **error)
{
    struct stat status;
    if (stat(name, &status) != 0)
        return fail_to_open(name, error);
    if (S_ISDIR(status.st_mode))
        return fail(error, "%s: is a directory, not a serial port; see \"radioeeg ports\"", name);
    if (!S_ISCHR(status.st_mode))
        return fail(error, "%s: is a file, not a serial port; \"radioeeg convert\" reads files",
                    name);
    return true;
}

static bool open_descriptor(struct port *port, const char *name, const char *path, GError **error)
{
    if (sp_get_port_by_name(path, &port->serial) == SP_OK) {
        if (sp_open(port->serial, SP_MODE_READ_WRITE) == SP_OK)
            return sp_get_port_handle(port->serial, &port->fd) == SP_OK ||
                   fail_to_open(name, error);
        g_clear_pointer(&port->serial, sp_free_port);
    }
    port->fd = open(name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->fd < 0)
        return fail_to_open(name, error);
    return isatty(port->fd) ||
           fail(error, "%s: is not a serial port; see \"radioeeg ports\"", name);
}

/* Two readers would each get half of the bytes. */
static bool lock(struct port *port, const char *name, GError **error)
{
    int is_taken = 0;
    if (flock(port->fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail_in_use(name, error);
    /* Root can open a port that is marked exclusive. libserialport from 0.1.2 marks it itself. */
    if (!port->serial || strverscmp(sp_get_package_version_string(), "0.1.2") < 0)
        ioctl(port->fd, TIOCGEXCL, &is_taken);
    if (is_taken)
        return fail_in_use(name, error);
    /* On a pseudo-terminal the mark would outlive a killed recorder. */
    port->is_exclusive = !port->is_pseudo_terminal && ioctl(port->fd, TIOCEXCL) == 0;
    return true;
}

static bool configure_serial(struct sp_port *serial, int baud)
{
    return sp_set_baudrate(serial, baud) == SP_OK && sp_set_bits(serial, 8) == SP_OK &&
           sp_set_parity(serial, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(serial, 1) == SP_OK &&
           sp_set_flowcontrol(serial, SP_FLOWCONTROL_NONE) == SP_OK &&
           sp_flush(serial, SP_BUF_INPUT) == SP_OK;
}

static bool configure_termios(int fd, int baud)
{
    struct termios mode;
    if (tcgetattr(fd, &mode) != 0)
        return false;
    cfmakeraw(&mode);
    mode.c_iflag &= ~(tcflag_t)IXOFF;
    mode.c_cflag = (mode.c_cflag | CLOCAL | CREAD) & ~(tcflag_t)(CSTOPB | CRTSCTS);
    return cfsetspeed(&mode, (speed_t)baud) == 0 && tcsetattr(fd, TCSANOW, &mode) == 0 &&
           tcflush(fd, TCIFLUSH) == 0;
}

bool port_set_baud(const struct port *port, const char *name, int baud, GError **error)
{
    return (port->serial ? configure_serial(port->serial, baud)
                         : configure_termios(port->fd, baud)) ||
           fail(error, "%s: the port refuses %d baud, 8N1; choose a standard rate such as 19200",
                name, baud);
}

struct port *port_open(const char *name, int baud, GError **error)
{
    g_autofree char *path = follow_links(name);
    struct port *port = g_new0(struct port, 1);
    port->fd = -1;
    port->is_pseudo_terminal = g_str_has_prefix(path, "/dev/pts/");
    if (!check_kind(name, error) || !open_descriptor(port, name, path, error) ||
        !lock(port, name, error) || !port_set_baud(port, name, baud, error))
        g_clear_pointer(&port, port_close);
    return port;
}

void port_close(struct port *port)
{
    if (!port)
        return;
    if (port->is_exclusive)
        ioctl(port->fd, TIOCNXCL);
    if (port->serial) {
        sp_close(port->serial);
        sp_free_port(port->serial);
    } else if (port->fd >= 0) {
        close(port->fd);
    }
    g_free(port);
}

int port_descriptor(const struct port *port)
{
    return port->fd;
}

bool port_is_pseudo_terminal(const struct port *port)
{
    return port->is_pseudo_terminal;
}
