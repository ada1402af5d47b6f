#include "window/picture.h"

#include "base/number.h"
#include "view/scope.h"

double picture_first_s(const struct picture *picture)
{
    return trace_cache_start_s(picture->dashboard.traces);
}

/* By the clock rather than the last sample, so that it glides, and goes on through a silence. */
double picture_last_s(const struct picture *picture)
{
    return picture->is_live ? picture->now_s : trace_cache_end_s(picture->dashboard.traces);
}

bool picture_shows_all(const struct picture *picture)
{
    return picture->dashboard.traces && !picture->is_live &&
           picture->dashboard.view.span_s >= picture_last_s(picture);
}

void picture_redraw(struct picture *picture)
{
    if (picture->on_change)
        picture->on_change(picture->data);
}

static void update_view(struct picture *picture)
{
    struct dashboard *dashboard = &picture->dashboard;
    dashboard->follows_live = picture->is_live && !picture->is_frozen;
    if (dashboard->follows_live)
        dashboard->view.start_s = INFINITY;
    if (dashboard->traces)
        viewport_confine(&dashboard->view, picture_first_s(picture), picture_last_s(picture));
    dashboard->start_us = picture->shows_elapsed ? 0 : picture->start_us;
    picture_redraw(picture);
}

/* After a move by hand, the current epoch is the one in the middle. */
static void update_view_and_cursor(struct picture *picture)
{
    update_view(picture);
    picture->dashboard.cursor_s =
        picture->dashboard.view.start_s + picture->dashboard.view.span_s / 2;
}

static void begin_recording(struct picture *picture, const struct trace_cache *traces)
{
    struct dashboard *dashboard = &picture->dashboard;
    g_free(dashboard->choices);
    dashboard->choices = g_new0(struct lane_choice, trace_cache_info(traces)->channel_count);
    dashboard->selection.is_set = false;
    picture->openings++;
    picture->focus_requests++;
}

void picture_clear(struct picture *picture)
{
    dashboard_set_traces(&picture->dashboard, NULL);
    g_free(picture->dashboard.choices);
    choice_clear(&picture->channel);
}

void picture_show(struct picture *picture, const struct trace_cache *traces)
{
    dashboard_set_traces(&picture->dashboard, traces);
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    for (size_t i = 0; traces && i < trace_cache_info(traces)->channel_count; i++)
        g_strv_builder_add(labels, trace_cache_info(traces)->channels[i].label);
    if (!traces)
        g_strv_builder_add(labels, "None");
    choice_set(&picture->channel, g_strv_builder_end(labels),
               traces ? (guint)picture->dashboard.channel : 0);
    update_view(picture);
}

void picture_open_stored(struct picture *picture, const struct trace_cache *traces,
                         int64_t start_us, bool keeps_place)
{
    begin_recording(picture, traces);
    picture->start_us = start_us;
    picture_show(picture, traces);
    picture_zoom(picture, keeps_place ? picture->dashboard.view.span_s : INFINITY, 0);
}

void picture_open_live(struct picture *picture, const struct trace_cache *traces, double span_s)
{
    begin_recording(picture, traces);
    picture->start_us = 0;
    picture->is_live = true;
    picture->now_s = 0;
    picture->dashboard.view = (struct viewport){0, span_s};
    picture_show(picture, traces);
}

void picture_advance(struct picture *picture, double now_s, int64_t start_us, bool is_stale)
{
    picture->start_us = start_us;
    picture->now_s = now_s;
    picture->dashboard.is_stale = is_stale;
    update_view(picture);
}

void picture_end_live(struct picture *picture)
{
    picture->is_live = picture->is_frozen = picture->dashboard.is_stale = false;
    update_view(picture);
}

void picture_set_half_range(struct picture *picture, double half_range_uv)
{
    picture->dashboard.half_range_uv = half_range_uv;
    update_view(picture);
}

void picture_zoom(struct picture *picture, double span_s, double pivot)
{
    bool is_stored = picture->dashboard.traces && !picture->is_live;
    viewport_zoom(&picture->dashboard.view,
                  fmin(span_s, is_stored ? picture_last_s(picture) : SCOPE_KEEP_S), pivot);
    update_view_and_cursor(picture);
}

void picture_move_to(struct picture *picture, double start_s)
{
    picture->is_frozen = picture->is_live;
    picture->dashboard.view.start_s = start_s;
    update_view_and_cursor(picture);
}

void picture_move_by(struct picture *picture, double spans)
{
    struct viewport view = picture->dashboard.view;
    if (picture_shows_one_epoch(picture) && fabs(spans) == 1)
        picture_show_epoch(picture, picture->dashboard.cursor_s + spans * EPOCH_S);
    else
        picture_move_to(picture, view.start_s + spans * view.span_s);
}

bool picture_shows_one_epoch(const struct picture *picture)
{
    return picture->dashboard.traces && !picture->is_live &&
           picture->dashboard.view.span_s == EPOCH_S;
}

static double time_inside(const struct picture *picture, double time_s)
{
    return CLAMP(time_s, 0, picture_last_s(picture) - 1e-3);
}

void picture_show_epoch(struct picture *picture, double time_s)
{
    time_s = picture->dashboard.cursor_s = time_inside(picture, time_s);
    picture->dashboard.view = (struct viewport){floor(time_s / EPOCH_S) * EPOCH_S,
                                                fmin(EPOCH_S, picture_last_s(picture))};
    update_view(picture);
}

void picture_show_current_epoch(struct picture *picture)
{
    picture_show_epoch(picture, picture_shows_all(picture) ? 0 : picture->dashboard.cursor_s);
}

void picture_go_to(struct picture *picture, double time_s)
{
    struct viewport *view = &picture->dashboard.view;
    if (picture_shows_one_epoch(picture) || picture_shows_all(picture) ||
        view->span_s > EPOCHS_SHOWN_TO_S) {
        picture_show_epoch(picture, time_s);
        return;
    }
    picture->dashboard.cursor_s = time_inside(picture, time_s);
    view->start_s = picture->dashboard.cursor_s - view->span_s / 2;
    update_view(picture);
}

void picture_focus(struct picture *picture)
{
    picture->focus_requests++;
}

void picture_drop_selection(struct picture *picture)
{
    picture->dashboard.selection.is_set = false;
    picture_redraw(picture);
}

void picture_toggle_clock(struct picture *picture)
{
    picture->shows_elapsed = !picture->shows_elapsed;
    update_view(picture);
}

void picture_toggle_freeze(struct picture *picture)
{
    picture->is_frozen = picture->is_live && !picture->is_frozen;
    update_view(picture);
}

void picture_choose_channel(struct picture *picture, size_t channel)
{
    const struct trace_cache *traces = picture->dashboard.traces;
    if (!traces || channel >= trace_cache_info(traces)->channel_count)
        return;
    picture->dashboard.choices[channel].is_hidden = false;
    picture->dashboard.channel = channel;
    picture->channel.chosen = (guint)channel;
    update_view(picture);
}

void picture_step_channel(struct picture *picture, int direction)
{
    const struct dashboard *dashboard = &picture->dashboard;
    size_t channel = dashboard->channel + (size_t)direction;
    while (channel < trace_cache_info(dashboard->traces)->channel_count &&
           dashboard->choices[channel].is_hidden)
        channel += (size_t)direction;
    picture_choose_channel(picture, channel);
}

void picture_hide_channel(struct picture *picture, size_t channel, bool is_hidden)
{
    struct dashboard *dashboard = &picture->dashboard;
    for (int direction = 1; is_hidden && channel == dashboard->channel && direction >= -1;
         direction -= 2)
        picture_step_channel(picture, direction);
    dashboard->choices[channel].is_hidden = is_hidden && channel != dashboard->channel;
    update_view(picture);
}

void picture_hide_others(struct picture *picture, bool are_hidden)
{
    struct dashboard *dashboard = &picture->dashboard;
    for (size_t i = 0; i < trace_cache_info(dashboard->traces)->channel_count; i++)
        dashboard->choices[i].is_hidden = are_hidden && i != dashboard->channel;
    update_view(picture);
}

bool picture_type_half_range(struct picture *picture, size_t channel, const char *text)
{
    double half_range;
    bool is_half_range =
        number_parse(text, &half_range) && half_range >= 1e-12 && half_range <= 1e12;
    picture->dashboard.choices[channel].half_range = is_half_range ? half_range : 0;
    update_view(picture);
    return is_half_range || !*text;
}
