/* Which channels are shown, and the scale of each. */
#include "gui/part.h"
#include "gui/widgets.h"

struct channels_panel {
    struct part part;
    GtkWidget *list;
    GPtrArray *checks;
    unsigned openings_seen;
};

static void on_check(GtkCheckButton *check, struct picture *picture)
{
    size_t channel = widget_number(check);
    bool is_hidden = !gtk_check_button_get_active(check);
    if (is_hidden != picture->dashboard.choices[channel].is_hidden)
        picture_hide_channel(picture, channel, is_hidden);
}

static void on_half_range(GtkEditable *entry, struct picture *picture)
{
    widget_set_class(
        GTK_WIDGET(entry), "error",
        !picture_type_half_range(picture, widget_number(entry), gtk_editable_get_text(entry)));
}

static void on_all(G_GNUC_UNUSED GtkWidget *button, struct picture *picture)
{
    picture_hide_others(picture, false);
}

static void on_one(G_GNUC_UNUSED GtkWidget *button, struct picture *picture)
{
    picture_hide_others(picture, true);
}

static void list_channels(struct channels_panel *panel, struct picture *picture)
{
    const struct stream_info *info = trace_cache_info(picture->dashboard.traces);
    GtkGrid *grid = side_panel_new_list(panel->list, 3);
    g_ptr_array_set_size(panel->checks, 0);
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        GtkWidget *name = g_object_new(GTK_TYPE_LABEL, "label", channel->label, "xalign", 0.0,
                                       "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", name, "hexpand", TRUE,
                                        "focus-on-click", FALSE, NULL);
        GtkWidget *half_range =
            entry_new(7, "common", "From the middle of its trace to the top; empty follows Scale");
        widget_set_number(check, i);
        widget_set_number(half_range, i);
        g_signal_connect(check, "toggled", G_CALLBACK(on_check), picture);
        g_signal_connect(half_range, "changed", G_CALLBACK(on_half_range), picture);
        g_signal_connect_swapped(half_range, "activate", G_CALLBACK(picture_focus), picture);
        g_ptr_array_add(panel->checks, check);
        GtkWidget *cells[] = {check, gtk_label_new("±"), half_range,
                              gtk_label_new(*channel->unit ? unit_for_display(channel->unit) : "")};
        for (int k = 0; k < (int)G_N_ELEMENTS(cells); k++)
            gtk_grid_attach(grid, cells[k], k, (int)i, 1, 1);
    }
}

static void update(struct part *part)
{
    struct channels_panel *panel = (struct channels_panel *)part;
    struct picture *picture = &part->model->picture;
    bool is_shown = part->model->reviewing.side == SIDE_CHANNELS && picture->dashboard.traces;
    gtk_widget_set_visible(part->widget, is_shown);
    if (is_shown && count_has_moved(&panel->openings_seen, picture->openings))
        list_channels(panel, picture);
    for (guint i = 0; is_shown && i < panel->checks->len; i++)
        gtk_check_button_set_active(panel->checks->pdata[i],
                                    !picture->dashboard.choices[i].is_hidden);
}

struct part *channels_panel_new(struct model *model, GtkWindow *frame)
{
    struct channels_panel *panel = part_new(sizeof *panel, model, frame, update);
    panel->checks = g_ptr_array_new();
    GtkBox *box = side_panel_new(&panel->list);
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "spacing", 6, "homogeneous", TRUE, NULL);
    gtk_box_append(row, button_new("Show All", NULL, G_CALLBACK(on_all), &model->picture));
    gtk_box_append(row, button_new("Show One", "Only the one in the Channel list",
                                   G_CALLBACK(on_one), &model->picture));
    gtk_box_append(box, GTK_WIDGET(row));
    panel->part.widget = GTK_WIDGET(box);
    return &panel->part;
}
