#include "format/table/read/marker_list.h"

#include <string.h>

#include "format/common/csv_cell.h"
#include "format/common/marker_text.h"
#include "format/table/read/find_layout.h"

#define MOST_AT_ONCE      4096 /* bounds the events of one block */
#define MOST_QUOTED_LINES 100  /* so that a stray quote does not take in the rest of the file */

struct marker_list {
    struct infile *file;
    struct dialect dialect;
    size_t lines_to_skip;
    struct cells *cells;
    double zero_s, reached_s;
    bool has_ended, told_of_code_page;
};

struct marker_list *marker_list_new(struct infile *file, const struct layout *layout, double zero_s)
{
    struct marker_list *list = g_new(struct marker_list, 1);
    *list = (struct marker_list){
        file, layout->dialect, layout->lines_before, cells_new(), zero_s, -INFINITY, false, false};
    return list;
}

void marker_list_free(struct marker_list *list)
{
    if (!list)
        return;
    infile_close(list->file);
    cells_free(list->cells);
    g_free(list);
}

bool marker_list_open_sidecar(struct marker_list **list, const char *path, double zero_s,
                              GError **error)
{
    const char *dot = strrchr(path, '.');
    g_autofree char *sidecar =
        g_strdup_printf("%.*s.markers.csv", dot ? (int)(dot - path) : 0, path);
    if (!dot || !g_file_test(sidecar, G_FILE_TEST_IS_REGULAR))
        return true;
    struct infile *file = infile_open(sidecar, error);
    struct layout layout = {0};
    g_autoptr(GArray) notices = event_list_new();
    bool ok = file && infile_begin_text(file, error);
    if (ok && layout_find(&layout, file, NULL, notices, NULL) && layout.is_marker_list)
        *list = marker_list_new(g_steal_pointer(&file), &layout, zero_s);
    else if (ok)
        ok = fail(error, "%s: does not start with onset_s,duration_s,text; mend it or move it away",
                  sidecar);
    layout_clear(&layout);
    infile_close(file);
    return ok;
}

static bool is_inside_quotes(const char *text, char separator)
{
    const char *start = strchr(text, '"');
    bool is_inside = false;
    if (start && (start == text || start[-1] == separator)) {
        for (; *start; start++)
            is_inside ^= *start == '"';
    }
    return is_inside;
}

/* A quoted text may hold line breaks. */
static char *read_record(struct marker_list *list, GError **error)
{
    const char *line = infile_line(list->file, error);
    if (!line)
        return NULL;
    GString *record = g_string_new(line);
    for (int lines = 1;
         lines < MOST_QUOTED_LINES && is_inside_quotes(record->str, list->dialect.separator) &&
         (line = infile_line(list->file, error));
         lines++)
        g_string_append_printf(record, "\n%s", line);
    return g_string_free(record, FALSE);
}

static bool take_record(struct marker_list *list, const char *record, GArray *events,
                        GError **error)
{
    if (list->lines_to_skip > 0) {
        list->lines_to_skip -= *record != '\0';
        return true;
    }
    cells_split(list->cells, record, list->dialect);
    if (list->cells->filled == 0 || line_comment(record))
        return true;
    const struct cell *onset = cells_get(list->cells, 0), *duration = cells_get(list->cells, 1);
    if (onset->kind != CELL_NUMBER || fabs(onset->value) > STREAM_MAX_SECONDS ||
        (duration->kind != CELL_NUMBER && duration->kind != CELL_EMPTY) || duration->value < 0 ||
        duration->value > STREAM_MAX_SECONDS)
        return infile_fail(list->file, error,
                           "a marker needs its onset and duration in seconds; mend this line");
    list->reached_s = onset->value - list->zero_s;
    g_autofree char *text = marker_text_to_utf8(csv_plain_text(cells_get(list->cells, 2)->text),
                                                list->file->name, &list->told_of_code_page, events);
    event_list_add(events, EVENT_ANNOTATION, list->reached_s, duration->value, text);
    return true;
}

bool marker_list_take(struct marker_list *list, double until_s, GArray *events, GError **error)
{
    for (int i = 0; i < MOST_AT_ONCE && !list->has_ended && list->reached_s <= until_s; i++) {
        GError *problem = NULL;
        g_autofree char *record = read_record(list, &problem);
        if (pass_on(problem, error) || (record && !take_record(list, record, events, error)))
            return false;
        list->has_ended = !record;
    }
    return true;
}

bool marker_list_has_ended(const struct marker_list *list)
{
    return list->has_ended;
}
