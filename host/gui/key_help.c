#include "gui/key_help.h"

/* A row with no keys is a heading. */
static const char *const COLUMNS[2][20][2] = {
    {
        {"", "Recording"},
        {"Ctrl+R", "Start or stop"},
        {"Space, 0 to 9", "Place a marker"},
        {"Alt+K", "Type a marker's name"},
        {"F", "Freeze, or go live"},
        {"", "Looking"},
        {"+ and −, the wheel", "Zoom"},
        {"← and →", "Move, or page by epochs"},
        {"Page Up, Page Down", "Move a whole span"},
        {"Home, End", "Go to the start or the end"},
        {"↑ and ↓, a click", "Choose the channel to analyse"},
        {"", "The window"},
        {"Ctrl+O", "Open a recording"},
        {"Ctrl+P, Ctrl+H", "Report, sleep page"},
        {"Ctrl+E", "Type with the eyes"},
        {"Ctrl+T, Ctrl+Q", "Light or dark, quit"},
    },
    {
        {"", "Reviewing"},
        {"E, A", "Show one epoch, or all"},
        {"W, 1, 2, 3, R", "Score the epoch"},
        {"Delete", "Give it back to the model"},
        {"N", "Add a note"},
        {"Ctrl+Z, Ctrl+Y", "Undo, redo"},
        {"Dragging", "Measure, or move a note"},
        {"Shift and dragging", "Move in time"},
        {"Ctrl+S", "Export the selection"},
        {"Alt+G", "Go to a time"},
        {"", "Finding (backwards with Shift)"},
        {"C, D", "Stage change, doubtful epoch"},
        {"S, L", "Spindle, slow wave"},
        {"M, G", "Marker or note, gap"},
        {"J", "The same kind again"},
    },
};

static GtkWidget *label_new(const char *text, double align, const char *style)
{
    return g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", align, "css-classes",
                        (const char *[]){style, NULL}, NULL);
}

void key_help_show(GtkWindow *parent)
{
    GtkWidget *dialog = gtk_message_dialog_new(parent, GTK_DIALOG_MODAL, GTK_MESSAGE_OTHER,
                                               GTK_BUTTONS_CLOSE, "radioeeg " RADIOEEG_VERSION);
    gtk_message_dialog_format_secondary_text(GTK_MESSAGE_DIALOG(dialog),
                                             "This is free software, and no medical device.");
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 18, "row-spacing", 5, NULL);
    for (int column = 0; column < 2; column++) {
        for (int row = 0; COLUMNS[column][row][0]; row++) {
            const char *keys = COLUMNS[column][row][0], *text = COLUMNS[column][row][1];
            if (*keys)
                gtk_grid_attach(grid, label_new(keys, 1, "field"), 2 * column, row, 1, 1);
            gtk_grid_attach(grid, label_new(text, 0, *keys ? NULL : "heading"),
                            2 * column + (*keys != 0), row, *keys ? 1 : 2, 1);
        }
    }
    gtk_box_append(GTK_BOX(gtk_message_dialog_get_message_area(GTK_MESSAGE_DIALOG(dialog))),
                   GTK_WIDGET(grid));
    g_signal_connect(dialog, "response", G_CALLBACK(gtk_window_destroy), NULL);
    gtk_window_present(GTK_WINDOW(dialog));
}
