/* Moving through a stored recording, scoring it, and choosing the panel beside it. */
#include "gui/drop_down.h"
#include "gui/part.h"
#include "gui/widgets.h"

struct review_bar {
    struct part part;
    struct drop_down jump;
    GtkWidget *epochs, *scoring, *undo, *sides[SIDE_COUNT];
};

static void on_page(GtkWidget *button, struct picture *picture)
{
    if (picture_shows_one_epoch(picture))
        picture_move_by(picture, widget_number(button) ? 1 : -1);
    else
        picture_show_current_epoch(picture);
}

static void on_jump(GtkWidget *button, struct reviewing *reviewing)
{
    reviewing_jump(reviewing, reviewing->jump.chosen, widget_number(button) ? 1 : -1);
}

static void on_jump_kind(struct drop_down *list, guint item)
{
    reviewing_jump(list->data, item, 1);
    picture_focus(((struct reviewing *)list->data)->picture);
}

static void on_time(GtkEditable *entry, struct reviewing *reviewing)
{
    double time_s = reviewing_read_time(reviewing, gtk_editable_get_text(entry));
    if (isnan(time_s))
        return;
    gtk_editable_set_text(entry, "");
    picture_go_to(reviewing->picture, time_s);
    picture_focus(reviewing->picture);
}

static void on_score(GtkWidget *button, struct reviewing *reviewing)
{
    reviewing_score(reviewing, (enum stage)widget_number(button));
}

static void on_undo(G_GNUC_UNUSED GtkWidget *button, struct reviewing *reviewing)
{
    reviewing_undo(reviewing, false);
}

static void on_side(GtkWidget *button, struct reviewing *reviewing)
{
    reviewing_choose_side(reviewing, (enum side)widget_number(button));
}

/* Joined buttons, each of which knows its number. They come as pairs of label and tooltip. */
static GtkWidget *button_row_new(const char *const *texts, GCallback on_click, void *data,
                                 GtkWidget **made)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(row, "linked");
    for (size_t i = 0; texts[2 * i]; i++) {
        GtkWidget *button = button_new(texts[2 * i], texts[2 * i + 1], on_click, data);
        widget_set_number(button, i);
        gtk_box_append(GTK_BOX(row), button);
        if (made)
            made[i] = button;
    }
    return row;
}

static void update(struct part *part)
{
    struct review_bar *bar = (struct review_bar *)part;
    const struct reviewing *reviewing = &part->model->reviewing;
    gtk_widget_set_visible(part->widget, reviewing->is_open);
    drop_down_show(&bar->jump, &reviewing->jump);
    gtk_widget_set_sensitive(bar->epochs, reviewing->picture->dashboard.has_overview);
    gtk_widget_set_sensitive(bar->scoring, reviewing->picture->dashboard.has_overview);
    gtk_widget_set_sensitive(bar->undo, reviewing->editor.undoable.length > 0);
    for (enum side side = 0; side < SIDE_COUNT; side++)
        widget_set_class(bar->sides[side], "suggested-action", side == reviewing->side);
}

struct part *review_bar_new(struct model *model, GtkWindow *frame)
{
    /* clang-format off */
    static const char *const pages[] = {
        "◀", "The previous epoch of 30 s (←)", "▶", "The next epoch of 30 s (→)", NULL};
    static const char *const jumps[] = {
        "◀", "The previous one (Shift+J)", "▶", "The next one (J)", NULL};
    static const char *const stages[] = {
        "W", "Score this epoch as wake (W)", "N1", "Score it as N1 (1)", "N2", "Score it as N2 (2)",
        "N3", "Score it as N3 (3)", "R", "Score it as REM (R)",
        "✕", "Give it back to the model (Delete)", NULL};
    static const char *const sides[] = {
        "Summar_y", "The night's figures", "No_tes", "Notes and markers",
        "C_hannels", "Which are shown, and their scales", "Sp_ectra", "Spectrum and band powers", NULL};
    /* clang-format on */
    struct review_bar *bar = part_new(sizeof *bar, model, frame, update);
    struct reviewing *reviewing = &model->reviewing;
    GtkBox *box = toolbar_new();
    gtk_widget_add_css_class(GTK_WIDGET(box), "compact");
    bar->epochs = button_row_new(pages, G_CALLBACK(on_page), &model->picture, NULL);
    toolbar_add(box, "Epoch", bar->epochs);
    GtkWidget *time =
        entry_new(6, "23:15", "A clock time such as 23:15, or a time from the start such as 1h30m");
    g_signal_connect(time, "activate", G_CALLBACK(on_time), reviewing);
    toolbar_add(box, "_Go to", time);
    drop_down_init(&bar->jump, 14, on_jump_kind, reviewing);
    gtk_widget_set_size_request(bar->jump.widget, 132, -1); /* so that the buttons stay put */
    toolbar_add(box, "_Find", bar->jump.widget);
    gtk_box_append(box, button_row_new(jumps, G_CALLBACK(on_jump), reviewing, NULL));
    bar->scoring = button_row_new(stages, G_CALLBACK(on_score), reviewing, NULL);
    gtk_widget_set_margin_start(bar->scoring, 6);
    gtk_box_append(box, bar->scoring);
    bar->undo = button_new("Undo", "Take back the last stage or note (Ctrl+Z)", G_CALLBACK(on_undo),
                           reviewing);
    gtk_box_append(box, bar->undo);
    toolbar_add_space(box);
    gtk_box_append(box, button_row_new(sides, G_CALLBACK(on_side), reviewing, bar->sides));
    bar->part.widget = GTK_WIDGET(box);
    return &bar->part;
}
