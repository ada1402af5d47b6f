/* The user's notes, to go to, rename, move and delete; then the recording's own markers. */
#include "gui/part.h"
#include "gui/widgets.h"

#define MAX_LISTED_MARKERS 200 /* each is a row of widgets, so the list is kept short */

struct notes_panel {
    struct part part;
    struct reviewing *reviewing;
    GtkWidget *list;
    unsigned revision_seen, namings_seen;
    int64_t start_us_seen;
};

static const struct event *event_of(const GArray *events, void *widget)
{
    return &g_array_index(events, struct event, widget_number(widget));
}

/* Between a change and the next update, the rows may stand for other notes. */
static bool is_current(const struct notes_panel *panel)
{
    return panel->revision_seen == panel->reviewing->editor.list_revision;
}

static void on_go_to_note(GtkWidget *button, struct notes_panel *panel)
{
    if (is_current(panel))
        picture_go_to(panel->reviewing->picture,
                      event_of(panel->reviewing->editor.review.notes, button)->onset_s);
}

static void on_go_to_marker(GtkWidget *button, struct notes_panel *panel)
{
    struct picture *picture = panel->reviewing->picture;
    if (is_current(panel))
        picture_go_to(picture,
                      event_of(trace_cache_markers(picture->dashboard.traces), button)->onset_s);
}

static void on_time(GtkEditable *entry, struct notes_panel *panel)
{
    struct reviewing *reviewing = panel->reviewing;
    double time_s =
        is_current(panel) ? reviewing_read_time(reviewing, gtk_editable_get_text(entry)) : NAN;
    if (isnan(time_s))
        return;
    editor_end_gesture(&reviewing->editor);
    editor_move_note(&reviewing->editor, (int)widget_number(entry), time_s);
    picture_go_to(reviewing->picture, time_s);
    picture_focus(reviewing->picture);
    reviewing_refresh(reviewing);
}

static void on_name(GtkEditable *entry, struct notes_panel *panel)
{
    if (is_current(panel))
        editor_name_note(&panel->reviewing->editor, (int)widget_number(entry),
                         gtk_editable_get_text(entry));
    picture_redraw(panel->reviewing->picture);
}

static void on_named(struct notes_panel *panel)
{
    editor_end_gesture(&panel->reviewing->editor);
    picture_focus(panel->reviewing->picture);
}

static void on_delete(GtkWidget *button, struct notes_panel *panel)
{
    if (is_current(panel))
        editor_delete_note(&panel->reviewing->editor, (int)widget_number(button));
    reviewing_refresh(panel->reviewing);
}

static void on_add(G_GNUC_UNUSED GtkWidget *button, struct reviewing *reviewing)
{
    reviewing_add_note(reviewing);
}

static void add_note_row(struct notes_panel *panel, GtkGrid *grid, int row,
                         const struct event *note)
{
    g_autofree char *when = reviewing_write_time(panel->reviewing, note->onset_s);
    GtkWidget *time = entry_new(8, NULL, "Type another time and press Enter to move it"),
              *name = entry_new(4, NULL, NULL);
    g_object_set(time, "text", when, NULL);
    g_object_set(name, "text", note->text, "hexpand", TRUE, "max-length", REVIEW_MAX_NOTE_BYTES / 4,
                 NULL);
    g_signal_connect(time, "activate", G_CALLBACK(on_time), panel);
    g_signal_connect(name, "changed", G_CALLBACK(on_name), panel);
    g_signal_connect_swapped(name, "activate", G_CALLBACK(on_named), panel);
    GtkWidget *cells[] = {button_new("▶", "Go there", G_CALLBACK(on_go_to_note), panel), time, name,
                          button_new("✕", "Delete it", G_CALLBACK(on_delete), panel)};
    for (int i = 0; i < (int)G_N_ELEMENTS(cells); i++) {
        widget_set_number(cells[i], (size_t)row);
        gtk_grid_attach(grid, cells[i], i, row, 1, 1);
    }
}

static void add_markers(struct notes_panel *panel, GtkGrid *grid, int row)
{
    const GArray *markers = trace_cache_markers(panel->reviewing->picture->dashboard.traces);
    if (markers->len > 0)
        gtk_grid_attach(grid, sentence_new("Markers in the recording", "heading"), 0, row++, 4, 1);
    for (guint i = 0; i < MIN(markers->len, MAX_LISTED_MARKERS); i++, row++) {
        const struct event *marker = &g_array_index(markers, struct event, i);
        g_autofree char *when = reviewing_write_time(panel->reviewing, marker->onset_s);
        GtkWidget *go = button_new("▶", "Go there", G_CALLBACK(on_go_to_marker), panel);
        widget_set_number(go, i);
        gtk_widget_set_valign(go, GTK_ALIGN_CENTER);
        gtk_grid_attach(grid, go, 0, row, 1, 1);
        gtk_grid_attach(grid, gtk_label_new(when), 1, row, 1, 1);
        GtkWidget *text = sentence_new(marker->text, "figure");
        gtk_widget_set_hexpand(text, TRUE);
        gtk_grid_attach(grid, text, 2, row, 2, 1);
    }
    if (markers->len > MAX_LISTED_MARKERS)
        gtk_grid_attach(grid,
                        sentence_new("There are more; the M key goes to each in turn.", "hint"), 0,
                        row, 4, 1);
}

static void update(struct part *part)
{
    struct notes_panel *panel = (struct notes_panel *)part;
    const struct reviewing *reviewing = panel->reviewing;
    int64_t start_us = reviewing->picture->dashboard.start_us;
    gtk_widget_set_visible(part->widget, reviewing->side == SIDE_NOTES);
    if (reviewing->side != SIDE_NOTES ||
        (!count_has_moved(&panel->revision_seen, reviewing->editor.list_revision) &&
         panel->start_us_seen == start_us))
        return;
    panel->start_us_seen = start_us;
    const GArray *notes = reviewing->editor.review.notes;
    GtkGrid *grid = side_panel_new_list(panel->list, 4);
    for (guint i = 0; i < notes->len; i++)
        add_note_row(panel, grid, (int)i, &g_array_index(notes, struct event, i));
    if (notes->len == 0)
        gtk_grid_attach(
            grid,
            sentence_new(
                "Click the trace, or drag over a stretch of it, and press N to add a note there.",
                "field"),
            0, 0, 4, 1);
    add_markers(panel, grid, (int)notes->len + 1);
    GtkWidget *newest = gtk_grid_get_child_at(grid, 2, reviewing->note_to_name);
    if (count_has_moved(&panel->namings_seen, reviewing->naming_requests) && newest)
        gtk_widget_grab_focus(newest);
}

struct part *notes_panel_new(struct model *model, GtkWindow *frame)
{
    struct notes_panel *panel = part_new(sizeof *panel, model, frame, update);
    panel->reviewing = &model->reviewing;
    GtkBox *box = side_panel_new(&panel->list);
    gtk_box_append(box, button_new("Add a Note", "At the selection, or where you last clicked (N)",
                                   G_CALLBACK(on_add), panel->reviewing));
    panel->part.widget = GTK_WIDGET(box);
    return &panel->part;
}
