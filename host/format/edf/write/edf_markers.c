#include "format/edf/write/edf_markers.h"

#include <string.h>

#include "format/edf/header/edf_notes.h"
#include "format/edf/header/edf_tal.h"

static size_t size_of(const struct event *event)
{
    return sizeof *event + strlen(event->text);
}

void edf_markers_add(struct edf_markers *markers, const struct event *event)
{
    event_list_insert_by_onset(markers->events, markers->next + (markers->begun > 0), event);
    markers->waiting_bytes += size_of(event);
}

bool edf_markers_wait(const struct edf_markers *markers, double before_s, guint count)
{
    guint at = markers->next + count;
    return at < markers->events->len &&
           g_array_index(markers->events, struct event, at).onset_s < before_s;
}

static void put_text(const struct edf_markers *markers, GString *area, const char *prefix,
                     size_t length)
{
    const struct event *marker = &g_array_index(markers->events, struct event, markers->next);
    g_autoptr(GString) text = g_string_new(prefix);
    g_string_append_len(text, marker->text + markers->begun, (gssize)length);
    tal_put(area, markers->zero_s + marker->onset_s * markers->time_scale,
            marker->duration_s * markers->time_scale, text->str);
}

static void put_piece(struct edf_markers *markers, GString *area, const char *rest, size_t most)
{
    size_t before = area->len;
    put_text(markers, area, EDF_NOTE_MORE, 0);
    size_t length = strnlen(rest, most - MIN(most, area->len));
    while (length > 0 && (rest[length] & 0xC0) == 0x80) /* inside a character */
        length--;
    g_string_truncate(area, before);
    if (length > 0)
        put_text(markers, area, EDF_NOTE_MORE, length);
    markers->begun += length;
}

void edf_markers_put(struct edf_markers *markers, GString *area, double before_s, size_t most,
                     enum edf_overflow overflow)
{
    for (; edf_markers_wait(markers, before_s, 0); overflow = EDF_OVERFLOW_WAITS) {
        const char *rest =
            g_array_index(markers->events, struct event, markers->next).text + markers->begun;
        size_t before = area->len;
        bool is_plain = markers->begun == 0 && !g_str_has_prefix(rest, EDF_NOTE);
        put_text(markers, area, is_plain ? "" : EDF_NOTE_TEXT,
                 overflow == EDF_OVERFLOW_GOES_IN ? strlen(rest) : strnlen(rest, most));
        if (area->len > most && overflow != EDF_OVERFLOW_GOES_IN) {
            g_string_truncate(area, before);
            if (overflow == EDF_OVERFLOW_IS_CUT)
                put_piece(markers, area, rest, most);
            break;
        }
        markers->waiting_bytes -=
            size_of(&g_array_index(markers->events, struct event, markers->next++));
        markers->begun = 0;
    }
    if (markers->next > markers->events->len / 2) {
        g_array_remove_range(markers->events, 0, markers->next);
        markers->next = 0;
    }
}
