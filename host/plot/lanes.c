#include "plot/lanes.h"

#include "base/prefilter.h"

#define LEAST_LANE   52
#define LANE_HEADING 22
#define TABS_HEIGHT  18

const struct drawn_lane *lanes_find(const struct dashboard *dashboard, double x, double y)
{
    for (size_t i = 0; dashboard->traces && i < dashboard->lane_count; i++) {
        if (box_holds(box_inset(dashboard->lanes[i].box, 0, -LANE_HEADING, 0, 0), x, y))
            return &dashboard->lanes[i];
    }
    return NULL;
}

double lanes_time_at(const struct dashboard *dashboard, double x)
{
    struct box box = dashboard->lanes_box;
    return dashboard->view.start_s + CLAMP((x - box.x) / box.width, 0, 1) * dashboard->view.span_s;
}

/* Of the chosen channels, as many as fit, around the analysed one. Says which, if not all. */
static void choose_lanes(struct dashboard *dashboard, size_t fit, GString *note)
{
    size_t count = trace_cache_info(dashboard->traces)->channel_count, chosen = 0, place = 0;
    g_autofree size_t *channels = g_new0(size_t, count);
    for (size_t i = 0; i < count; i++) {
        place = i == dashboard->channel ? chosen : place;
        if (i == dashboard->channel || !dashboard->choices || !dashboard->choices[i].is_hidden)
            channels[chosen++] = i;
    }
    size_t first = place / fit * fit;
    dashboard->lane_count = MIN(fit, chosen - first);
    for (size_t i = 0; i < dashboard->lane_count; i++)
        dashboard->lanes[i].channel = channels[first + i];
    if (dashboard->lane_count < chosen)
        g_string_append_printf(note, "%schannels %zu–%zu of %zu; ↑ and ↓ show others",
                               note->len ? " · " : "", first + 1, first + dashboard->lane_count,
                               chosen);
}

static double reach_of(const struct dashboard *dashboard, size_t channel)
{
    double microvolts =
        channel_microvolts_per_unit(&trace_cache_info(dashboard->traces)->channels[channel]);
    if (dashboard->choices && dashboard->choices[channel].reach > 0)
        return dashboard->choices[channel].reach;
    return microvolts > 0 ? dashboard->reach_uv / microvolts : 0;
}

static bool shows_epochs(const struct dashboard *dashboard)
{
    return dashboard->has_overview && dashboard->view.span_s <= EPOCHS_SHOWN_TO_S;
}

static void draw_lane(struct dashboard *dashboard, const struct canvas *canvas,
                      struct drawn_lane *lane)
{
    const struct channel *channel = &trace_cache_info(dashboard->traces)->channels[lane->channel];
    struct viewport view = dashboard->view;
    lane->range = plot_trace(canvas, lane->box, dashboard->traces, lane->channel, view,
                             reach_of(dashboard, lane->channel));
    plot_trace_label(canvas, lane->box, channel, lane->channel);
    if (dashboard->is_stale)
        plot_missing_end(canvas, lane->box, view, trace_cache_end_s(dashboard->traces));
    if (dashboard->has_guide && shows_epochs(dashboard) && channel_passes_delta(channel))
        plot_guide(canvas, lane, channel);
    if (shows_epochs(dashboard) && lane->channel == dashboard->overview.stages.channel)
        plot_sleep_events(canvas, lane->box, dashboard->overview.stages, view);
    if (dashboard->selection.is_set)
        plot_selection(canvas, lane, dashboard->selection, view);
}

/* In each lane's heading: what is measured or pointed at there, or else the note. */
static void draw_heading(const struct dashboard *dashboard, const struct canvas *canvas,
                         const struct drawn_lane *lane, const char *note)
{
    struct selected selection = dashboard->selection;
    struct viewport view = dashboard->view, selected = selection_stretch(selection);
    struct box box = lane->box;
    g_autofree char *measured = NULL, *pointed = NULL;
    if (selection.is_set && selection.channel == lane->channel &&
        selected.start_s < view.start_s + view.span_s &&
        selected.start_s + selected.span_s > view.start_s)
        measured = ruler_measurement(dashboard->traces, selection);
    if (dashboard->has_pointer &&
        lanes_find(dashboard, dashboard->pointer_x, dashboard->pointer_y) == lane) {
        pointed =
            ruler_readout(dashboard->traces, lane->channel,
                          lanes_time_at(dashboard, dashboard->pointer_x), dashboard->start_us);
        canvas_fill(canvas, (struct box){floor(dashboard->pointer_x), box.y, 1, box.height},
                    canvas->theme->text, 0.35);
    }
    struct text_style style = {measured ? TEXT_TITLE : TEXT_SMALL,
                               measured || pointed ? canvas->theme->text : canvas->theme->faint, 1,
                               box.width * 0.75};
    double used = canvas_text(canvas, box.x + box.width, box.y - 9.5, style, "%s",
                              measured  ? measured
                              : pointed ? pointed
                                        : note);
    if (measured && pointed && style.max_width - used > 250)
        canvas_text(canvas, box.x + box.width - used - 24, box.y - 9.5,
                    (struct text_style){TEXT_SMALL, canvas->theme->text, 1, style.max_width - used},
                    "%s", pointed);
}

void lanes_draw(struct dashboard *dashboard, const struct canvas *canvas, struct box panel)
{
    struct viewport view = dashboard->view;
    struct box box = box_inset(panel, 56, 20, 14, 24);
    canvas_fill_rounded(canvas, panel, 6, canvas->theme->panel, 1);
    if (shows_epochs(dashboard)) {
        plot_epoch_tabs(canvas, (struct box){box.x, panel.y + 6, box.width, TABS_HEIGHT},
                        dashboard->overview.stages, view, (size_t)(dashboard->cursor_s / EPOCH_S));
        box = box_inset(box, 0, TABS_HEIGHT + 6, 0, 0);
    }
    dashboard->lanes_box = box;
    g_autoptr(GString) note = g_string_new(dashboard->note);
    choose_lanes(dashboard, (size_t)CLAMP(box.height / LEAST_LANE, 2, DASHBOARD_MAX_LANES), note);

    double height = floor(box.height / (double)dashboard->lane_count);
    for (size_t i = 0; i < dashboard->lane_count; i++) {
        struct box room = {box.x, box.y + (double)i * height, box.width, height};
        dashboard->lanes[i].box = box_inset(room, 0, LANE_HEADING, 0, 0);
        draw_lane(dashboard, canvas, &dashboard->lanes[i]);
    }
    plot_time_axis(canvas, dashboard->lanes[dashboard->lane_count - 1].box, view.start_s,
                   view.span_s, false, true);
    plot_markers(canvas, box_inset(box, 0, 2, 0, 0), trace_cache_markers(dashboard->traces), view);
    if (dashboard->overview.notes)
        plot_notes(canvas, box_inset(box, 0, LANE_HEADING, 0, 0), dashboard->overview.notes, view);
    for (size_t i = 0; i < dashboard->lane_count; i++)
        draw_heading(dashboard, canvas, &dashboard->lanes[i], i == 0 ? note->str : "");
}
