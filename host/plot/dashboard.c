#include "plot/dashboard.h"

#include "base/prefilter.h"
#include "plot/spectral.h"

#define MARGIN              8
#define MIN_HEIGHT_FOR_BOTH 340 /* the traces and their own spectrogram, below the overview */
#define SEGMENT_S           2.0 /* gives bins of 0.5 Hz */
#define LIVE_SPECTRUM_S     5.0 /* four overlapping segments */
#define SPECTRUM_SEGMENTS   64  /* bounds the cost of a wide view */
#define COLUMN_PIXELS       2
#define COLUMNS_PER_FRAME   40 /* bounds a frame's time; the rest follow in later frames */
#define MIN_LANE_HEIGHT     52
#define LANE_HEADING        22
#define TABS_HEIGHT         18

void dashboard_set_traces(struct dashboard *dashboard, const struct trace_cache *traces)
{
    dashboard->traces = traces;
    dashboard->lane_count = 0;
    overview_clear_cache(&dashboard->overview);
    spectrogram_clear(&dashboard->spectrogram);
    for (size_t i = 0; i < G_N_ELEMENTS(dashboard->estimators); i++)
        spectrum_estimator_clear(&dashboard->estimators[i]);
    if (traces && dashboard->channel >= trace_cache_info(traces)->channel_count)
        dashboard->channel = 0;
}

const struct drawn_lane *lanes_find(const struct dashboard *dashboard, double x, double y)
{
    for (size_t i = 0; dashboard->traces && i < dashboard->lane_count; i++) {
        if (box_contains(box_inset(dashboard->lanes[i].box, 0, -LANE_HEADING, 0, 0), x, y))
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

static double half_range_of(const struct dashboard *dashboard, size_t channel)
{
    double microvolts =
        channel_microvolts_per_unit(&trace_cache_info(dashboard->traces)->channels[channel]);
    if (dashboard->choices && dashboard->choices[channel].half_range > 0)
        return dashboard->choices[channel].half_range;
    return microvolts > 0 ? dashboard->half_range_uv / microvolts : 0;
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
                             half_range_of(dashboard, lane->channel));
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
    struct trace_selection selection = dashboard->selection;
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

static void draw_lanes(struct dashboard *dashboard, const struct canvas *canvas, struct box panel)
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
    choose_lanes(dashboard, (size_t)CLAMP(box.height / MIN_LANE_HEIGHT, 2, DASHBOARD_MAX_LANES),
                 note);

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

static const struct channel *analysed(const struct dashboard *dashboard)
{
    return &trace_cache_info(dashboard->traces)->channels[dashboard->channel];
}

static void draw_spectrogram(struct dashboard *dashboard, const struct canvas *canvas,
                             struct box panel)
{
    g_autofree char *note = g_strdup_printf("%s, Hz", analysed(dashboard)->label);
    struct box box = canvas_panel(canvas, panel, "Spectrogram", note);
    if (!channel_is_waveform(analysed(dashboard))) {
        canvas_dim(canvas, box, "This channel is too slow for a spectrum");
        return;
    }
    spectrogram_update(&dashboard->spectrogram, dashboard->traces, dashboard->channel,
                       dashboard->view, (size_t)CLAMP(box.width / COLUMN_PIXELS, 1, 600),
                       COLUMNS_PER_FRAME);
    dashboard->is_draft = dashboard->spectrogram.drafts > 0;
    plot_spectrogram(canvas, box, &dashboard->spectrogram, dashboard->view);
}

static struct viewport spectrum_stretch(const struct dashboard *dashboard)
{
    struct viewport stretch = dashboard->view;
    double end_s = trace_cache_end_s(dashboard->traces);
    if (dashboard->follows_live)
        stretch = (struct viewport){end_s - LIVE_SPECTRUM_S, LIVE_SPECTRUM_S};
    viewport_zoom(&stretch, fmax(fmin(stretch.span_s, end_s), SEGMENT_S), 0.5);
    viewport_confine(&stretch, 0, end_s);
    return stretch;
}

static void dim_if_unusable(const struct dashboard *dashboard, const struct canvas *canvas,
                            struct box panel, bool has_result)
{
    struct box inside = box_inset(panel, 4, 26, 4, 4);
    if (dashboard->is_stale && dashboard->follows_live)
        canvas_dim(canvas, inside, "Stale: nothing is arriving");
    else if (!has_result)
        canvas_dim(canvas, inside,
                   channel_is_waveform(analysed(dashboard)) ? "Needs 2 s of signal"
                                                            : "Not a waveform");
}

static void draw_spectral_panels(struct dashboard *dashboard, const struct canvas *canvas,
                                 struct box column)
{
    const struct stream_info *info = trace_cache_info(dashboard->traces);
    struct curve curves[2] = {0};
    double top_hz = 1;
    size_t count = 0;
    /* The analysed channel comes first. More than two curves would hide each other. */
    for (size_t i = 0; i < dashboard->lane_count && (i == 0 || dashboard->lane_count == 2); i++) {
        size_t channel =
            i == 0 ? dashboard->channel
                   : dashboard->lanes[dashboard->lanes[0].channel == dashboard->channel].channel;
        if (!channel_is_waveform(&info->channels[channel]) ||
            !g_str_equal(info->channels[channel].unit, analysed(dashboard)->unit))
            break;
        top_hz = fmax(top_hz, channel_top_hz(&info->channels[channel]));
        curves[count].colour = canvas->theme->series[channel % SERIES_COLOURS];
        curves[count++].spectrum =
            spectrum_estimator_measure(&dashboard->estimators[i], dashboard->traces, channel,
                                       spectrum_stretch(dashboard), SEGMENT_S, SPECTRUM_SEGMENTS);
    }
    bool has_result = curves[0].spectrum.segments > 0;
    double powers[BAND_COUNT] = {0};
    for (size_t i = 0; has_result && i < BAND_COUNT; i++)
        powers[i] =
            spectrum_power(&curves[0].spectrum, USUAL_BANDS[i].low_hz, USUAL_BANDS[i].high_hz);

    const char *when = dashboard->follows_live ? "last 5 s" : "in view",
               *unit = analysed(dashboard)->unit;
    g_autofree char *bands_note = g_strdup_printf("%s, %s", analysed(dashboard)->label, when);
    struct box panel = box_take_bottom(&column, CLAMP(column.height * 0.42, 130, 300));
    canvas_panel(canvas, panel, "Band power", bands_note);
    plot_band_bars(canvas, box_inset(panel, 10, 28, 12, 8), USUAL_BANDS, powers, curves[0].colour);
    dim_if_unusable(dashboard, canvas, panel, has_result);

    g_autofree char *note =
        *unit ? g_strdup_printf("dB re 1 %s²/Hz, %s", unit_for_display(unit), when)
              : g_strdup_printf("dB, %s", when);
    plot_spectra(canvas, box_inset(canvas_panel(canvas, column, "Spectrum", note), -18, 2, 4, 0),
                 curves, count, top_hz);
    dim_if_unusable(dashboard, canvas, column, has_result);
}

static void draw_message(const struct dashboard *dashboard, const struct canvas *canvas,
                         struct box page)
{
    double x = page.x + page.width / 2, y = page.y + page.height / 2;
    canvas_fill_rounded(canvas, page, 6, canvas->theme->panel, 1);
    canvas_text(canvas, x, y - 16,
                (struct text_style){TEXT_LARGE, canvas->theme->text, 0.5, page.width}, "%s",
                dashboard->message[0]);
    canvas_text(canvas, x, y + 14,
                (struct text_style){TEXT_SMALL, canvas->theme->faint, 0.5, page.width}, "%s",
                dashboard->message[1]);
}

static void draw_panels(struct dashboard *dashboard, const struct canvas *canvas, struct box page)
{
    struct box column = {0};
    if (!dashboard->hides_spectra)
        column = box_take_right(&page, CLAMP(page.width * 0.263, 270, 460));
    if (dashboard->has_overview)
        overview_draw(&dashboard->overview, canvas,
                      box_take_top(&page, overview_height(&dashboard->overview)), dashboard->traces,
                      dashboard->channel, dashboard->view);
    if (!dashboard->hides_spectra &&
        (!dashboard->has_overview || page.height > MIN_HEIGHT_FOR_BOTH))
        draw_spectrogram(dashboard, canvas,
                         box_take_bottom(&page, CLAMP(page.height * 0.3, 110, 300)));
    draw_lanes(dashboard, canvas, page);
    if (!dashboard->hides_spectra)
        draw_spectral_panels(dashboard, canvas, column);
}

void dashboard_draw(struct dashboard *dashboard, cairo_t *cairo, const struct theme *theme,
                    double width, double height)
{
    struct canvas canvas;
    canvas_init(&canvas, cairo, theme);
    struct box page = {0, 0, width, height};
    canvas_fill(&canvas, page, theme->background, 1);
    page = box_inset(page, MARGIN, MARGIN, MARGIN, MARGIN);
    canvas.is_screen = true;
    canvas.start_us = dashboard->start_us;
    dashboard->is_draft = false;
    if (dashboard->traces)
        draw_panels(dashboard, &canvas, page);
    else
        draw_message(dashboard, &canvas, page);
    canvas_clear(&canvas);
}
