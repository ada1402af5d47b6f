/* The radio module's reply: what is accepted must encode back to the same bytes, and be usable. */
#include <stdlib.h>
#include <string.h>

#include "input.h"
#include "radio/request.h"

static void check_reply(const uint8_t *reply, size_t size)
{
    struct hmtrp_settings settings, wanted;
    if (!hmtrp_parse_settings(reply, size, &settings))
        return;
    size_t header = hmtrp_read_command().size, at = 0;
    for (enum hmtrp_field field = 0; field < HMTRP_FIELDS; field++) {
        struct hmtrp_command command = hmtrp_write_command(field, settings.value[field]);
        if (memcmp(command.bytes + header, reply + at, command.size - header) != 0)
            abort();
        at += command.size - header;
        g_free(radio_value_text(field, settings.value[field]));
    }
    g_strfreev(radio_settings_warnings(&settings));

    struct radio_request preset = {.wants_preset = true};
    if (at != size || !radio_request_apply(&preset, &settings, &wanted, NULL))
        abort();
    g_auto(GStrv) warnings = radio_settings_warnings(&wanted);
    if (warnings[0])
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    check_reply(data, size);

    /* Chance seldom gives a valid reply, so the input also serves as damage to one. */
    uint8_t reply[] = {0x19, 0xDE, 0x50, 0x80, 0, 0, 0x25, 0x80, 0, 105, 35, 7, 0, 0, 0x25, 0x80};
    for (size_t i = 0; i + 1 < size && i < 2 * sizeof reply; i += 2) {
        reply[data[i] % sizeof reply] = data[i + 1];
        check_reply(reply, sizeof reply);
    }
    return 0;
}
