#include "format/edf/write/edf_annotations.h"

#include <string.h>

#include "base/gaps.h"
#include "format/edf/header/edf_header_format.h"
#include "format/edf/header/edf_notes.h"
#include "format/edf/header/edf_tal.h"
#include "format/edf/write/edf_plan.h"

#define OPEN_GAP_BYTES 56 /* kept for a gap whose length is still growing */
#define NOTES_BYTES    80 /* kept in the first record, for notes that are known only at the end */
#define MOST_WAITING   10000 /* markers; past this a larger file is better than more memory */

/* What becomes of the first marker for a record, if it does not fit. */
enum overflow {
    OVERFLOW_WAITS,
    OVERFLOW_IS_CUT, /* into pieces, for this record and the next */
    OVERFLOW_GOES_IN,
};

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

/* Appends those that begin before that time, until the area has `most` bytes. */
static void put_markers(struct edf_markers *markers, GString *area, double before_s, size_t most,
                        enum overflow overflow)
{
    for (; edf_markers_wait(markers, before_s, 0); overflow = OVERFLOW_WAITS) {
        const char *rest =
            g_array_index(markers->events, struct event, markers->next).text + markers->begun;
        size_t before = area->len;
        bool is_plain = markers->begun == 0 && !g_str_has_prefix(rest, EDF_NOTE);
        put_text(markers, area, is_plain ? "" : EDF_NOTE_TEXT,
                 overflow == OVERFLOW_GOES_IN ? strlen(rest) : strnlen(rest, most));
        if (area->len > most && overflow != OVERFLOW_GOES_IN) {
            g_string_truncate(area, before);
            if (overflow == OVERFLOW_IS_CUT)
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

static void begin_area(struct edf_annotations *self)
{
    g_string_truncate(self->area, 0);
    g_string_truncate(self->gaps, 0);
    tal_put(self->area, self->timing.zero_s + (double)self->records * self->timing.record_s, 0, "");
}

static void annotate_live(struct edf_annotations *self, const uint8_t *status, size_t known)
{
    g_autofree char *notes = self->records ? NULL : edf_header_overflow_notes(&self->store->header);
    if (notes)
        tal_put(self->area, self->timing.zero_s, 0, notes);

    int64_t first = edf_annotations_next_sample(self);
    size_t count = self->timing.record_samples, size = edf_store_area_size(self->store);
    size_t from = (size_t)CLAMP(self->gap.end - first, 0, (int64_t)count), to = count;
    if (from < count && !sample_is_good(status[count - 1])) {
        while (to < known && !sample_is_good(status[to]))
            to++;
        self->gap.end = first + (int64_t)to;
    }
    struct edf_statuses uncovered = {first + (int64_t)from, status + from, to - from};
    g_autoptr(GString) merged = g_string_new("");
    edf_gaps_put_each(self->gaps, self->timing, uncovered);
    edf_gaps_put_merged(merged, self->timing, uncovered);

    put_markers(&self->markers, self->area,
                self->is_ending ? INFINITY : edf_record_end_s(self->timing, self->records),
                size - MIN(self->gaps->len, merged->len), OVERFLOW_IS_CUT);
    const GString *gaps = self->area->len + self->gaps->len <= size ? self->gaps : merged;
    g_string_append_len(self->area, gaps->str, (gssize)gaps->len);
}

/* Markers wait rather than make the records larger than some programs take. */
static void put_stored_markers(struct edf_annotations *self, double before_s)
{
    const struct edf_header *header = &self->store->header;
    size_t size = edf_store_area_size(self->store);
    size_t most =
        edf_markers_wait(&self->markers, before_s, MOST_WAITING)
            ? 2 * size
            : edf_grow_area(header, size - header->sample_size, MAX(size, EDF_MARKER_BYTES));
    size_t kept = self->gaps->len + (self->records == 0 ? NOTES_BYTES : 0);
    put_markers(&self->markers, self->area, before_s, most - MIN(most, kept), OVERFLOW_GOES_IN);
}

static void put_open_gap(struct edf_annotations *self, GString *area)
{
    size_t end = area->len + OPEN_GAP_BYTES;
    edf_gap_put(area, self->timing, self->gap);
    while (area->len < end)
        g_string_append_c(area, '\0');
}

/* A gap is one annotation however long, so one that goes on is made longer where it stands. */
static bool annotate_stored(struct edf_annotations *self, const uint8_t *status, GError **error)
{
    int64_t first = edf_annotations_next_sample(self);
    size_t count = self->timing.record_samples, from = 0, to = count;
    while (first > 0 && self->gap.end == first && from < count && !sample_is_good(status[from]))
        from++;
    if (from > 0) {
        g_autoptr(GString) longer = g_string_new("");
        self->gap.end += (int64_t)from;
        put_open_gap(self, longer);
        if (!edf_store_patch(self->store, self->gap_record, self->gap_offset, longer->str,
                             longer->len, error))
            return false;
    }
    while (to > from && !sample_is_good(status[to - 1]))
        to--;
    edf_gaps_put_each(self->gaps, self->timing,
                      (struct edf_statuses){first + (int64_t)from, status + from, to - from});
    if (to < count) {
        self->gap = (struct edf_gap){first + (int64_t)to, first + (int64_t)count};
        put_open_gap(self, self->gaps);
    }
    put_stored_markers(self, edf_record_end_s(self->timing, self->records));
    g_string_append_len(self->area, self->gaps->str, (gssize)self->gaps->len);
    if (to < count) {
        self->gap_record = self->records;
        self->gap_offset = self->area->len - OPEN_GAP_BYTES;
    }
    return true;
}

uint8_t *edf_annotations_add_record(struct edf_annotations *self, const uint8_t *status,
                                    size_t known, GError **error)
{
    begin_area(self);
    if (self->store->header.is_live)
        annotate_live(self, status, known);
    else if (!annotate_stored(self, status, error))
        return NULL;
    uint8_t *record = edf_store_add(self->store, self->area, error);
    self->records += record != NULL;
    return record;
}

/* Into what room the records have left; the first one's is for the notes. */
static bool spread_markers_once(struct edf_annotations *self, GError **error)
{
    size_t size = edf_store_area_size(self->store);
    for (int64_t record = self->records > 1; record < self->records; record++) {
        if (!edf_store_read_area(self->store, record, self->area, error))
            return false;
        put_markers(&self->markers, self->area, INFINITY, size, OVERFLOW_WAITS);
        if (!edf_store_patch(self->store, record, 0, self->area->str, self->area->len, error))
            return false;
        if (!edf_markers_wait(&self->markers, INFINITY, 0))
            break;
    }
    return true;
}

static bool spread_waiting_markers(struct edf_annotations *self, GError **error)
{
    for (bool is_first = true; edf_markers_wait(&self->markers, INFINITY, 0); is_first = false) {
        size_t size = edf_store_area_size(self->store);
        size_t wanted =
            is_first ? size : edf_grow_area(&self->store->header, size, size + size / 2);
        if (!edf_store_widen(self->store, wanted, error) || !spread_markers_once(self, error))
            return false;
    }
    return true;
}

/* The notes depend on the size of a record, so they are made again if that has to grow. */
static bool add_notes(struct edf_annotations *self, GError **error)
{
    for (;;) {
        g_autofree char *notes = edf_header_overflow_notes(&self->store->header);
        if (!notes)
            return true;
        if (!edf_store_read_area(self->store, 0, self->area, error))
            return false;
        tal_put(self->area, self->timing.zero_s, 0, notes);
        if (self->area->len <= edf_store_area_size(self->store))
            return edf_store_patch(self->store, 0, 0, self->area->str, self->area->len, error);
        if (!edf_store_widen(self->store, self->area->len, error))
            return false;
    }
}

bool edf_annotations_add_marker_records(struct edf_annotations *self, GError **error)
{
    do {
        begin_area(self);
        put_stored_markers(self, INFINITY);
        if (!edf_store_add(self->store, self->area, error))
            return false;
        self->records++;
    } while (edf_markers_wait(&self->markers, INFINITY, 0));
    return true;
}

bool edf_annotations_finish(struct edf_annotations *self, GError **error)
{
    return spread_waiting_markers(self, error) && add_notes(self, error);
}

void edf_annotations_init(struct edf_annotations *self, struct edf_store *store)
{
    *self = (struct edf_annotations){.store = store,
                                     .markers.events = event_list_new(),
                                     .area = g_string_new(""),
                                     .gaps = g_string_new("")};
}

void edf_annotations_clear(struct edf_annotations *self)
{
    g_array_unref(self->markers.events);
    g_string_free(self->area, TRUE);
    g_string_free(self->gaps, TRUE);
}
