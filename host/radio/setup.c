#include "radio/setup.h"

#include <string.h>

#include "os/port.h"
#include "source/readers.h"

#define READ_WAIT_MS  300  /* for a reply; a search waits this long at each baud rate */
#define WRITE_WAIT_MS 1000 /* the module stores the value before it answers */
#define QUIET_MS      40   /* ends a reply; a USB adapter holds bytes for up to 16 ms */
#define BYTES_SHOWN   20   /* of an unknown reply, in a message */

/* A reply that was not recognised. A later kind is the better clue to the cause. */
struct bad_reply {
    enum bad_reply_kind {
        REPLY_NONE,
        REPLY_UNKNOWN,
        REPLY_ECHO,
        REPLY_STREAM
    } kind;
    struct radio_message reply;
    int baud;
};

struct dialogue {
    const char *name;
    struct port *port;
    int baud;
    const struct radio_module *module; /* the kind that is there, or is being tried */
    GError *port_error;                /* once set, nothing more is sent */
    struct bad_reply bad;
};

static bool are_same(const struct radio_message *one, const struct radio_message *other)
{
    return one->size == other->size && memcmp(one->bytes, other->bytes, one->size) == 0;
}

static bool is_text(const struct radio_message *message)
{
    for (size_t i = 0; i < message->size; i++) {
        if (!g_ascii_isprint(message->bytes[i]) && !g_ascii_isspace(message->bytes[i]))
            return false;
    }
    return true;
}

static char *text_of(const struct radio_message *message)
{
    return g_strstrip(
        g_strdelimit(g_strndup((const char *)message->bytes, message->size), "\t\n\v\f\r", ' '));
}

static char *describe_reply(const struct radio_message *reply, bool may_be_text)
{
    if (reply->size == 0)
        return g_strdup("nothing");
    if (may_be_text && is_text(reply)) {
        g_autofree char *text = text_of(reply);
        return g_strdup_printf("\"%s\"", text);
    }
    GString *text = g_string_new("");
    for (size_t i = 0; i < MIN(reply->size, BYTES_SHOWN); i++)
        g_string_append_printf(text, "%s%02X", i ? " " : "", reply->bytes[i]);
    g_string_append(text, reply->size > BYTES_SHOWN ? " ..." : "");
    return g_string_free(text, FALSE);
}

/* A module may pause within its reply, so silence ends only one that can be whole. */
static bool can_be_whole(const struct radio_module *module, const struct radio_message *sent,
                         const struct radio_message *reply)
{
    struct radio_settings ignored;
    if (reply->size >= module->longest_reply)
        return true;
    if (sent == &module->query)
        return module->parse(reply, &ignored);
    return module->is_ok(sent, reply) || (reply->size > 0 && reply->bytes[reply->size - 1] == '\n');
}

static struct radio_message ask(struct dialogue *dialogue, const struct radio_message *sent,
                                int wait_ms)
{
    struct radio_message reply = {0};
    if (dialogue->port_error ||
        !port_write(dialogue->port, sent->bytes, sent->size, &dialogue->port_error))
        return reply;
    for (size_t count = 1; count > 0 && reply.size < sizeof reply.bytes; reply.size += count)
        count = port_read(dialogue->port, reply.bytes + reply.size, sizeof reply.bytes - reply.size,
                          can_be_whole(dialogue->module, sent, &reply) ? QUIET_MS : wait_ms);
    if (!port_is_connected(dialogue->port))
        fail(&dialogue->port_error, "%s: the port went away; plug it in again", dialogue->name);
    return reply;
}

static void keep_bad_reply(struct dialogue *dialogue, const struct radio_message *reply)
{
    bool is_stream = reply->size == sizeof reply->bytes &&
                     bytes_guess_device(reply->bytes, reply->size) == device_named("radio");
    enum bad_reply_kind kind = is_stream                                   ? REPLY_STREAM
                               : are_same(reply, &dialogue->module->query) ? REPLY_ECHO
                                                                           : REPLY_UNKNOWN;
    if (kind > dialogue->bad.kind ||
        (kind == dialogue->bad.kind && reply->size > dialogue->bad.reply.size))
        dialogue->bad = (struct bad_reply){kind, *reply, dialogue->baud};
}

/* With no checksum, a reply must come twice in a row. One bad reply is tolerated. */
static bool read_at(struct dialogue *dialogue, int baud, struct radio_settings *settings)
{
    const int most_tries = 4;
    if (!dialogue->port_error && port_set_baud(dialogue->port, baud, &dialogue->port_error))
        dialogue->baud = baud;
    struct radio_message last = {0};
    for (int i = 0; i < most_tries; i++) {
        struct radio_message reply = ask(dialogue, &dialogue->module->query, READ_WAIT_MS);
        if (reply.size == 0)
            return false;
        bool is_known = dialogue->module->parse(&reply, settings);
        if (!is_known)
            keep_bad_reply(dialogue, &reply);
        if (are_same(&reply, &last))
            return is_known;
        last = reply;
    }
    return false;
}

static char *describe_failed_search(const struct bad_reply *bad, struct radio_search search)
{
    g_autofree char *bytes = describe_reply(&bad->reply, true);
    switch (bad->kind) {
    case REPLY_STREAM:
        return g_strdup("the module is passing on the EEG's stream and is not in set-up mode");
    case REPLY_ECHO:
        return g_strdup("the adapter hears its own question, as if its TX and RX were joined");
    case REPLY_UNKNOWN:
        return g_strdup_printf("the reply at %d baud is not %s%s's (%s)", bad->baud,
                               search.module ? "an " : "a known module",
                               search.module ? search.module->name : "", bytes);
    default:
        return search.baud ? g_strdup_printf("no steady reply at %d baud", search.baud)
                           : g_strdup("no steady reply at any rate from 1200 to 115200 baud");
    }
}

static bool find(struct dialogue *dialogue, struct radio_search search,
                 struct radio_settings *settings, GError **error)
{
    const int only_baud[] = {search.baud, 0};
    g_autoptr(GString) hints = g_string_new("");
    for (size_t i = 0; (dialogue->module = radio_modules[i]); i++) {
        if (search.module && search.module != dialogue->module)
            continue;
        for (const int *baud = search.baud ? only_baud : radio_bauds; *baud; baud++) {
            if (read_at(dialogue, *baud, settings))
                return true;
        }
        g_string_append_printf(hints, "\n  %s", dialogue->module->needs);
    }
    if (pass_on(g_steal_pointer(&dialogue->port_error), error))
        return false;
    if (search.baud)
        g_string_append(hints, "\n  In set-up mode it may use another rate: leave out --baud.");
    g_autofree char *cause = describe_failed_search(&dialogue->bad, search);
    return fail(error,
                "%s: %s, so no setting was sent%s\n  Set an original HM-TR with HopeRF's program.",
                dialogue->name, cause, hints->str);
}

static void read_version(struct dialogue *dialogue, struct radio_outcome *outcome)
{
    if (dialogue->module->version_query.size == 0)
        return;
    struct radio_message reply = ask(dialogue, &dialogue->module->version_query, READ_WAIT_MS);
    g_autofree char *text = text_of(&reply);
    if (is_text(&reply) && !g_str_equal(text, "ERROR"))
        g_strlcpy(outcome->version, text, sizeof outcome->version);
}

static bool write_field(struct dialogue *dialogue, enum radio_field field, int64_t value,
                        GString *faults)
{
    struct radio_message command = dialogue->module->command(field, value);
    if (command.size == 0)
        return true;
    struct radio_message reply = ask(dialogue, &command, WRITE_WAIT_MS);
    /* The OK for a new UART rate may come at either rate, so only reading back can tell. */
    if (field == RADIO_UART_RATE || dialogue->module->is_ok(&command, &reply))
        return true;
    g_autofree char *bytes = describe_reply(&reply, dialogue->module->uses_text);
    g_string_append_printf(faults, "\n  it answered the new %s with %s, not OK; no more was sent",
                           radio_field_name(field), bytes);
    return false;
}

static void compare(const struct radio_settings *wanted, const struct radio_settings *found,
                    GString *faults)
{
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        if (found->value[field] != wanted->value[field])
            g_string_append_printf(faults, "\n  the %s reads back as %s, not %s",
                                   radio_field_name(field),
                                   radio_value_text(field, found->value[field]).text,
                                   radio_value_text(field, wanted->value[field]).text);
    }
}

static bool change(struct dialogue *dialogue, const struct radio_settings *wanted,
                   struct radio_outcome *outcome, GError **error)
{
    g_autoptr(GString) faults = g_string_new("");
    int bauds[] = {dialogue->baud, dialogue->baud}; /* to read back at, the likelier first */
    for (enum radio_field field = 0; field < RADIO_FIELDS; field++) {
        if (wanted->value[field] == outcome->before.value[field])
            continue;
        if (!write_field(dialogue, field, wanted->value[field], faults))
            break;
        if (field == RADIO_UART_RATE)
            bauds[dialogue->module->keeps_baud] = (int)wanted->value[field];
    }

    if (read_at(dialogue, bauds[0], &outcome->after) ||
        (bauds[1] != bauds[0] && read_at(dialogue, bauds[1], &outcome->after)))
        compare(wanted, &outcome->after, faults);
    else
        g_string_append_printf(faults, "\n  %s, so some settings may have changed",
                               dialogue->port_error ? "the port failed" : "it cannot be read back");
    return faults->len == 0 ||
           fail(
               error,
               "%s: the module is not set as asked; check its supply and wiring, and that %s stays "
               "low, switch it off and on, and try again:%s",
               dialogue->name, dialogue->module->set_up_pin, faults->str);
}

static bool configure(struct dialogue *dialogue, struct radio_search search,
                      const struct radio_request *request, struct radio_outcome *outcome,
                      GError **error)
{
    if (!find(dialogue, search, &outcome->before, error))
        return false;
    outcome->module = dialogue->module;
    outcome->after = outcome->before;
    read_version(dialogue, outcome);

    struct radio_settings wanted;
    g_autoptr(GError) problem = NULL;
    if (!radio_request_apply(request, dialogue->module, &outcome->before, &wanted, &problem))
        return fail_usage(error, "%s: %s; no setting was sent", dialogue->name, problem->message);
    return memcmp(&wanted, &outcome->before, sizeof wanted) == 0 ||
           change(dialogue, &wanted, outcome, error);
}

bool radio_set_up(const char *port, struct radio_search search, const struct radio_request *request,
                  struct radio_outcome *outcome, GError **error)
{
    *outcome = (struct radio_outcome){0};
    struct dialogue dialogue = {
        .name = port, .port = port_open(port, search.baud ? search.baud : radio_bauds[0], error)};
    bool ok = dialogue.port && configure(&dialogue, search, request, outcome, error);
    outcome->baud = dialogue.baud;
    g_clear_error(&dialogue.port_error);
    port_close(dialogue.port);
    return ok;
}
