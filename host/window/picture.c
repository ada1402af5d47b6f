#include "window/picture.h"

#include "view/scope.h"

double picture_first_s(const struct picture *picture)
{
    return tape_start_s(picture->dashboard.tape);
}

/* By the clock rather than the last sample, so that it glides, and goes on through a silence. */
double picture_last_s(const struct picture *picture)
{
    return picture->is_live ? picture->now_s : tape_end_s(picture->dashboard.tape);
}

bool picture_shows_all(const struct picture *picture)
{
    return picture->dashboard.tape && !picture->is_live &&
           picture->dashboard.view.span_s >= picture_last_s(picture);
}

static void settle(struct picture *picture)
{
    struct dashboard *dashboard = &picture->dashboard;
    dashboard->follows_live = picture->is_live && !picture->is_frozen;
    if (dashboard->follows_live)
        dashboard->view.start_s = INFINITY;
    if (dashboard->tape)
        viewport_confine(&dashboard->view, picture_first_s(picture), picture_last_s(picture));
    if (picture->on_change)
        picture->on_change(picture->data);
}

void picture_clear(struct picture *picture)
{
    dashboard_set_tape(&picture->dashboard, NULL);
    choice_clear(&picture->channel);
}

void picture_show(struct picture *picture, const struct tape *tape)
{
    dashboard_set_tape(&picture->dashboard, tape);
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    for (size_t i = 0; tape && i < tape_info(tape)->channel_count; i++)
        g_strv_builder_add(labels, tape_info(tape)->channels[i].label);
    if (!tape)
        g_strv_builder_add(labels, "None");
    choice_set(&picture->channel, g_strv_builder_end(labels),
               tape ? (guint)picture->dashboard.channel : 0);
    settle(picture);
}

void picture_open_stored(struct picture *picture, const struct tape *tape)
{
    picture->openings++;
    picture_show(picture, tape);
    picture_zoom(picture, INFINITY, 0);
}

void picture_open_live(struct picture *picture, const struct tape *tape, double span_s)
{
    picture->openings++;
    picture->is_live = true;
    picture->now_s = 0;
    picture->dashboard.view = (struct viewport){0, span_s};
    picture_show(picture, tape);
}

void picture_advance(struct picture *picture, double now_s, bool is_stale)
{
    picture->now_s = now_s;
    picture->dashboard.is_stale = is_stale;
    settle(picture);
}

void picture_end_live(struct picture *picture)
{
    picture->is_live = picture->is_frozen = picture->dashboard.is_stale = false;
    settle(picture);
}

void picture_set_reach(struct picture *picture, double reach_uv)
{
    picture->dashboard.reach_uv = reach_uv;
    settle(picture);
}

void picture_zoom(struct picture *picture, double span_s, double pivot)
{
    bool is_stored = picture->dashboard.tape && !picture->is_live;
    viewport_zoom(&picture->dashboard.view,
                  fmin(span_s, is_stored ? picture_last_s(picture) : SCOPE_KEEP_S), pivot);
    settle(picture);
}

void picture_move_to(struct picture *picture, double start_s)
{
    picture->is_frozen = picture->is_live;
    picture->dashboard.view.start_s = start_s;
    settle(picture);
}

void picture_move_by(struct picture *picture, double spans)
{
    struct viewport view = picture->dashboard.view;
    picture_move_to(picture, view.start_s + spans * view.span_s);
}

void picture_switch_freeze(struct picture *picture)
{
    picture->is_frozen = picture->is_live && !picture->is_frozen;
    settle(picture);
}

void picture_choose_channel(struct picture *picture, size_t channel)
{
    const struct tape *tape = picture->dashboard.tape;
    if (!tape || channel >= tape_info(tape)->channel_count)
        return;
    picture->dashboard.channel = channel;
    picture->channel.chosen = (guint)channel;
    settle(picture);
}
