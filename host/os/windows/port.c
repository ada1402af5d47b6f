/*
 * A read of one byte is always left waiting in the driver, and the rest is fetched when it ends.
 * The mode in which a longer read ends at its first byte would be simpler, but not every driver has
 * it.
 */
#include "os/port.h"

#include <string.h>

#include "os/windows/port_names.h"
#include "os/windows/win32.h"

#define DRIVER_QUEUE_BYTES 65536 /* nearly a minute of the radio, if the driver grants it */
#define TIMEOUT_MS         2000 /* after which the driver ends a read or a write with what it has */
#define IDLE_SLEEP_MS      20   /* after an empty read, in case a driver ends each one at once */

struct port {
    char *name; /* as COM12 */
    GArray *ports_at_first;
    int baud;
    HANDLE handle; /* NULL while unplugged */
    HANDLE wake;

    OVERLAPPED reading;
    bool is_reading;
    uint8_t first_byte;
};

static bool fail_to_open(const char *name, GError **error)
{
    if (errno == EACCES || errno == EBUSY)
        return fail(
            error,
            "%s: the port is in use by another program, such as a serial monitor; close that one. "
            "If Windows took it for a mouse, plug it in again with the device off",
            name);
    if (errno == ENOENT)
        return fail_with(
            error, REMEDY(REMEDY_LIST_PORTS),
            "%s: no such port; plug in the adapter, and see {the list of ports}. If Device Manager "
            "shows it with a warning sign, install its driver",
            name);
    return fail_errno(error, name, "open the port");
}

/* The driver owns the buffer until the read has truly ended. */
static void drop_read(struct port *port)
{
    if (port->is_reading) {
        CancelIoEx(port->handle, &port->reading);
        GetOverlappedResult(port->handle, &port->reading, &(DWORD){0}, TRUE);
    }
    port->is_reading = false;
}

/* While the old handle is open, an adapter that returns cannot have its name back. */
static void disconnect(struct port *port)
{
    drop_read(port);
    g_clear_pointer(&port->handle, CloseHandle);
}

/* Whatever is left at zero is off: flow control, parity, and the dropping or replacing of bytes. */
bool port_set_baud(struct port *port, int baud, GError **error)
{
    port->baud = baud;
    drop_read(port);
    DCB found = {.DCBlength = sizeof found};
    if (!GetCommState(port->handle, &found))
        return fail_with(error, REMEDY(REMEDY_LIST_PORTS),
                         "%s: is not a serial port; see {the list of ports}", port->name);
    DCB mode = {sizeof mode,
                (DWORD)baud,
                .fBinary = TRUE,
                .fDtrControl = DTR_CONTROL_ENABLE,
                .fRtsControl = RTS_CONTROL_ENABLE,
                .XonLim = found.XonLim,
                .XoffLim = found.XoffLim,
                .ByteSize = 8,
                .Parity = NOPARITY,
                .StopBits = ONESTOPBIT,
                .XonChar = 0x11,
                .XoffChar = 0x13}; /* unused, but they must differ */
    COMMTIMEOUTS limits = {.ReadTotalTimeoutConstant = TIMEOUT_MS,
                           .WriteTotalTimeoutConstant = TIMEOUT_MS};
    return (SetCommState(port->handle, &mode) && SetCommTimeouts(port->handle, &limits) &&
            PurgeComm(port->handle, PURGE_RXCLEAR)) ||
           fail(error, "%s: the port refuses %d baud, 8N1; choose a standard rate such as 19200",
                port->name, baud);
}

/* Sharing nothing locks it. Only this form of the name works above COM9. */
static bool connect_to(struct port *port, const char *name, GError **error)
{
    g_autofree char *device = g_strconcat(DEVICE_PREFIX, name, NULL);
    g_autofree wchar_t *wide = win32_wide(device);
    HANDLE handle = CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                                FILE_FLAG_OVERLAPPED, NULL);
    if (!win32_check(handle != INVALID_HANDLE_VALUE))
        return fail_to_open(name, error);
    port->handle = handle;
    SetupComm(handle, DRIVER_QUEUE_BYTES, DRIVER_QUEUE_BYTES);
    if (!port_set_baud(port, port->baud, error))
        disconnect(port);
    return port_is_connected(port);
}

void port_reconnect(struct port *port)
{
    g_autoptr(GArray) ports = com_ports();
    const char *name = com_port_returned(port->ports_at_first, port->name, ports);
    if (name)
        connect_to(port, name, NULL);
}

static bool fail_no_port(const char *name, GError **error)
{
    if (g_file_test(name, G_FILE_TEST_IS_REGULAR))
        return fail_with(error, REMEDY(REMEDY_OPEN_FILE),
                         "%s: is a file, not a serial port; {another command} reads files", name);
    return fail_with(
        error, REMEDY(REMEDY_LIST_PORTS),
        "%s: is not the name of one port; give a name such as COM3 from {the list of ports}", name);
}

struct port *port_open(const char *name, int baud, GError **error)
{
    struct port *port = g_new0(struct port, 1);
    port->ports_at_first = com_ports();
    port->name = com_port_named(port->ports_at_first, name);
    port->baud = baud;
    port->wake = CreateEventW(NULL, FALSE, FALSE, NULL);
    port->reading.hEvent = CreateEventW(NULL, TRUE, FALSE, NULL);
    if (!(port->name ? connect_to(port, port->name, error) : fail_no_port(name, error)))
        g_clear_pointer(&port, port_close);
    return port;
}

void port_close(struct port *port)
{
    if (!port)
        return;
    disconnect(port);
    CloseHandle(port->reading.hEvent);
    CloseHandle(port->wake);
    g_array_unref(port->ports_at_first);
    g_free(port->name);
    g_free(port);
}

bool port_is_connected(const struct port *port)
{
    return port->handle != NULL;
}

static bool has_begun(BOOL is_done)
{
    return is_done || GetLastError() == ERROR_IO_PENDING;
}

/* These two count the bytes that they add, and return false if the port is gone. */
static bool await_first_byte(struct port *port, uint8_t *bytes, DWORD *count, int timeout_ms)
{
    if (!port->is_reading &&
        !has_begun(ReadFile(port->handle, &port->first_byte, 1, NULL, &port->reading)))
        return false;
    HANDLE events[] = {port->reading.hEvent, port->wake};
    port->is_reading = WaitForMultipleObjects(2, events, FALSE, (DWORD)timeout_ms) != WAIT_OBJECT_0;
    if (port->is_reading)
        return true;
    if (!GetOverlappedResult(port->handle, &port->reading, count, TRUE))
        return false;
    bytes[0] = port->first_byte;
    if (*count == 0)
        WaitForSingleObject(port->wake, (DWORD)MIN(timeout_ms, IDLE_SLEEP_MS));
    return true;
}

/* Some drivers leave a read waiting when the adapter is pulled out, and fail only when asked. */
static bool fetch_the_rest(struct port *port, uint8_t *bytes, size_t size, DWORD *count)
{
    COMSTAT state = {0};
    if (!ClearCommError(port->handle, &(DWORD){0}, &state))
        return false;
    DWORD wanted = (DWORD)MIN(state.cbInQue, size - *count), more = 0;
    if (port->is_reading || wanted == 0)
        return true;
    bool ok = has_begun(ReadFile(port->handle, bytes + *count, wanted, NULL, &port->reading)) &&
              GetOverlappedResult(port->handle, &port->reading, &more, TRUE);
    *count += more;
    return ok;
}

size_t port_read(struct port *port, void *bytes, size_t size, int timeout_ms)
{
    DWORD count = 0;
    if (!port->handle)
        WaitForSingleObject(port->wake, (DWORD)timeout_ms);
    else if (!await_first_byte(port, bytes, &count, timeout_ms) ||
             !fetch_the_rest(port, bytes, size, &count))
        disconnect(port);
    return count;
}

void port_wake(struct port *port)
{
    SetEvent(port->wake);
}

bool port_write(struct port *port, const void *bytes, size_t length, GError **error)
{
    OVERLAPPED writing = {.hEvent = CreateEventW(NULL, TRUE, FALSE, NULL)};
    DWORD count = 0;
    errno = EIO; /* for a write that runs out of time, which is no error to Windows */
    bool ok =
        win32_check(has_begun(WriteFile(port->handle, bytes, (DWORD)length, NULL, &writing)) &&
                    GetOverlappedResult(port->handle, &writing, &count, TRUE));
    CloseHandle(writing.hEvent);
    return (ok && count == length) || fail_errno(error, port->name, "write to the port");
}
