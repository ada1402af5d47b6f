#include "radio/hmtrp.h"

#include <string.h>

#include "os/port.h"

#define READ_WAIT_MS  300
#define WRITE_WAIT_MS 1000 /* the module stores the value before it answers */
#define QUIET_MS      40   /* ends a reply; a USB adapter holds bytes for up to 16 ms */
#define BYTES_SHOWN   20

struct reply {
    uint8_t bytes[64]; /* more than any true one, so that a stream of data shows as such */
    size_t size;
};

struct module {
    const char *name;
    struct port *port;
    int baud;
    GError *port_error; /* once set, nothing more is sent */
    struct reply stray; /* the longest reply that was not recognised */
    int stray_baud;
};

static void set_baud(struct module *module, int baud)
{
    if (!module->port_error && port_set_baud(module->port, baud, &module->port_error))
        module->baud = baud;
}

/* Waits for `expected` bytes, and then for silence. */
static struct reply ask(struct module *module, struct hmtrp_command command, size_t expected,
                        int wait_ms)
{
    struct reply reply = {0};
    if (module->port_error ||
        !port_write(module->port, command.bytes, command.size, &module->port_error))
        return reply;
    for (size_t count = 1; count > 0 && reply.size < sizeof reply.bytes; reply.size += count)
        count = port_read(module->port, reply.bytes + reply.size, sizeof reply.bytes - reply.size,
                          reply.size < expected ? wait_ms : QUIET_MS);
    if (!port_is_connected(module->port))
        fail(&module->port_error, "%s: the port went away; plug it in again", module->name);
    return reply;
}

static char *describe_reply(const struct reply *reply)
{
    if (reply->size == 0)
        return g_strdup("nothing");
    GString *text = g_string_new("");
    for (size_t i = 0; i < MIN(reply->size, BYTES_SHOWN); i++)
        g_string_append_printf(text, "%s%02X", i ? " " : "", reply->bytes[i]);
    g_string_append(text, reply->size > BYTES_SHOWN ? " ..." : "");
    return g_string_free(text, FALSE);
}

static bool read_once(struct module *module, struct hmtrp_settings *settings, bool *was_silent)
{
    struct reply reply = ask(module, hmtrp_read_command(), HMTRP_SETTINGS_SIZE, READ_WAIT_MS);
    *was_silent = reply.size == 0;
    if (hmtrp_parse_settings(reply.bytes, reply.size, settings))
        return true;
    if (reply.size > module->stray.size) {
        module->stray = reply;
        module->stray_baud = module->baud;
    }
    return false;
}

/* With no checksum, a reply is believed when it comes twice running. One bad one is forgiven. */
static bool read_at(struct module *module, int baud, struct hmtrp_settings *settings)
{
    const int most_tries = 4;
    struct hmtrp_settings last = {0};
    bool was_silent = false;
    set_baud(module, baud);
    for (int i = 0; i < most_tries && !was_silent; i++) {
        struct hmtrp_settings next = {0};
        if (read_once(module, &next, &was_silent) && memcmp(&next, &last, sizeof next) == 0) {
            *settings = next;
            return true;
        }
        last = next;
    }
    return false;
}

static bool find(struct module *module, const int *bauds, struct hmtrp_settings *settings,
                 GError **error)
{
    for (const int *baud = bauds; *baud; baud++) {
        if (read_at(module, *baud, settings))
            return true;
    }
    if (pass_on(g_steal_pointer(&module->port_error), error))
        return false;

    g_autofree char *bytes = describe_reply(&module->stray), *cause = NULL;
    if (module->stray.size > 0)
        cause = g_strdup_printf("the reply at %d baud is not an HM-TRP's (%s)", module->stray_baud,
                                bytes);
    else if (bauds[1])
        cause = g_strdup("no steady reply at any rate from 1200 to 115200 baud");
    else
        cause = g_strdup_printf("no steady reply at %d baud", bauds[0]);
    return fail(error,
                "%s: %s, so no setting was sent"
                "\n  An HM-TRP needs CONFIG and ENABLE low, and both data lines wired."
                "\n  Only its protocol is known: set an original HM-TR with HopeRF's program.",
                module->name, cause);
}

static bool write_field(struct module *module, enum hmtrp_field field, uint32_t value,
                        GString *faults)
{
    const size_t size = strlen(HMTRP_OK);
    struct reply reply = ask(module, hmtrp_write_command(field, value), size, WRITE_WAIT_MS);
    /* The OK for a new UART rate may come at either rate, so only reading back can tell. */
    if (field == HMTRP_UART_RATE || (reply.size == size && !memcmp(reply.bytes, HMTRP_OK, size)))
        return true;
    g_autofree char *bytes = describe_reply(&reply);
    g_string_append_printf(faults, "\n  it answered the new %s with %s, not OK; no more was sent",
                           radio_field_name(field), bytes);
    return false;
}

static void compare(const struct hmtrp_settings *wanted, const struct hmtrp_settings *found,
                    GString *faults)
{
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        g_autofree char *is = radio_value_text(field, found->value[field]);
        g_autofree char *should_be = radio_value_text(field, wanted->value[field]);
        if (found->value[field] != wanted->value[field])
            g_string_append_printf(faults, "\n  the %s reads back as %s, not %s",
                                   radio_field_name(field), is, should_be);
    }
}

static bool change(struct module *module, const struct hmtrp_settings *wanted,
                   struct radio_outcome *outcome, GError **error)
{
    g_autoptr(GString) faults = g_string_new("");
    int old_baud = module->baud, new_baud = old_baud;
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        if (wanted->value[field] == outcome->before.value[field])
            continue;
        if (!write_field(module, field, wanted->value[field], faults))
            break;
        if (field == HMTRP_UART_RATE)
            new_baud = (int)wanted->value[field];
    }

    if (read_at(module, new_baud, &outcome->after) ||
        (new_baud != old_baud && read_at(module, old_baud, &outcome->after)))
        compare(wanted, &outcome->after, faults);
    else
        g_string_append_printf(faults, "\n  %s, so some settings may have changed",
                               module->port_error ? "the port failed" : "it cannot be read back");
    return faults->len == 0 ||
           fail(error,
                "%s: the module is not set as asked; check its supply and wiring, switch it off "
                "and on, and try again:%s",
                module->name, faults->str);
}

static bool converse(struct module *module, const int *bauds, const struct radio_request *request,
                     struct radio_outcome *outcome, GError **error)
{
    if (!find(module, bauds, &outcome->before, error))
        return false;
    struct hmtrp_settings wanted;
    g_autoptr(GError) problem = NULL;
    if (!radio_request_apply(request, &outcome->before, &wanted, &problem))
        return fail_usage(error, "%s: %s; no setting was sent", module->name, problem->message);
    outcome->after = outcome->before;
    return memcmp(&wanted, &outcome->before, sizeof wanted) == 0 ||
           change(module, &wanted, outcome, error);
}

bool radio_module_configure(const char *port, int baud, const struct radio_request *request,
                            struct radio_outcome *outcome, GError **error)
{
    const int only_baud[] = {baud, 0}, *bauds = baud ? only_baud : radio_bauds;
    struct module module = {.name = port, .port = port_open(port, bauds[0], error)};
    bool ok = module.port && converse(&module, bauds, request, outcome, error);
    outcome->baud = module.baud;
    g_clear_error(&module.port_error);
    port_close(module.port);
    return ok;
}
