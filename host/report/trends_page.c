#include "report/trends_page.h"

#include <string.h>

#include "os/outfile.h"
#include "plot/hypnogram.h"
#include "report/page.h"
#include "sleep/figures.h"
#include "sleep/nights.h"

#define DAY_S        86400.0
#define LONGEST_S    (36 * 3600.0) /* of the time axis */
#define LABEL_HEIGHT 14
#define NAME_WIDTH   230
#define REMARK_WIDTH 170

struct trends {
    GPtrArray *rows; /* by date if all have one, with failures last; else as they were given */
    guint staged;
    bool are_dated;
};

static const struct night_row *row_at(const struct trends *trends, guint index)
{
    return trends->rows->pdata[index];
}

static bool has_date(const struct trends *trends, const struct night_row *row)
{
    return trends->are_dated && !row->error;
}

/* The time of day at which the axis begins: the start that follows the longest lull in starts. */
static double find_origin_s(const struct trends *trends)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < trends->staged && trends->are_dated; i++) {
        double start_s = canvas_since_midnight_s(row_at(trends, i)->start_us);
        g_array_append_val(starts, start_s);
    }
    g_array_sort(starts, number_compare);
    double origin_s = 0, longest_s = 0;
    for (guint i = 0; i < starts->len; i++) {
        double start_s = g_array_index(starts, double, i);
        double interval_s =
            start_s - g_array_index(starts, double, (i ? i : starts->len) - 1) + (i ? 0 : DAY_S);
        if (interval_s > longest_s) {
            longest_s = interval_s;
            origin_s = start_s;
        }
    }
    return origin_s;
}

static double offset_s(const struct trends *trends, const struct night_row *row, double origin_s)
{
    return has_date(trends, row)
               ? fmod(canvas_since_midnight_s(row->start_us) - origin_s + DAY_S, DAY_S)
               : 0;
}

/* Without the path that it begins with, which could crowd out the cause. */
static const char *cause_of(const struct night_row *row)
{
    g_autofree char *prefix = g_strconcat(row->path, ": ", NULL);
    return row->error + (g_str_has_prefix(row->error, prefix) ? strlen(prefix) : 0);
}

static void draw_labels(const struct canvas *canvas, struct box lane, const struct night_row *row,
                        guint number)
{
    const struct theme *theme = canvas->theme;
    double y = lane.y + lane.height / 2, x = lane.x - NAME_WIDTH;
    g_autofree char *name = g_filename_display_basename(row->path);
    g_autofree char *doubts = night_row_doubts(row, false);
    canvas_text(canvas, x + 20, y, (struct text_style){TEXT_SMALL, theme->faint, 1, 0}, "%u",
                number);
    canvas_text(canvas, x + 28, y, (struct text_style){TEXT_SMALL, theme->text, 0, NAME_WIDTH - 36},
                "%s%s%s", row->start_us ? sleep_clock_text(row->start_us, 0, "%Y-%m-%d").text : "",
                row->start_us ? "  " : "", name);
    if (row->error)
        canvas_text(canvas, lane.x + 4, y,
                    (struct text_style){TEXT_SMALL, theme->gap, 0, lane.width + REMARK_WIDTH - 4},
                    "%s", cause_of(row));
    canvas_text(canvas, lane.x + lane.width + 8, y,
                (struct text_style){TEXT_SMALL, *doubts ? theme->marker : theme->faint, 0,
                                    REMARK_WIDTH - 8},
                "%s%s%s", doubts, *doubts && row->user_epochs ? "; " : "",
                row->user_epochs ? "your stages" : "");
}

static void draw_legend(const struct canvas *canvas, double right, double y)
{
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++) {
        double x = right - 42.0 * (STAGE_COUNT - stage);
        canvas_fill_rounded(canvas, (struct box){x, y - 4, 8, 8}, 2, stage_colour(stage), 1);
        canvas_text(canvas, x + 12, y, (struct text_style){TEXT_SMALL, canvas->theme->text, 0, 0},
                    "%s", stage_name(stage));
    }
}

static void draw_stages(const struct canvas *canvas, struct box bar, const struct stage_list *list,
                        double pixels_a_second)
{
    for (size_t at = 0, run; (run = stage_list_run(list, at)) > 0; at += run) {
        enum stage stage = list->epochs[at].stage;
        canvas_fill(canvas,
                    (struct box){bar.x + (double)at * EPOCH_S * pixels_a_second, bar.y,
                                 (double)run * EPOCH_S * pixels_a_second + 0.3, bar.height},
                    stage < STAGE_COUNT ? stage_colour(stage) : 0xCED2D9, 1);
    }
}

static void draw_nights(const struct canvas *canvas, struct box box, const struct trends *trends)
{
    canvas_panel(canvas, box, "Nights",
                 trends->are_dated ? "by the clock" : "from the start of each recording");
    draw_legend(canvas, box.x + box.width - REMARK_WIDTH, box.y + 15);
    box = box_inset(box, 10 + NAME_WIDTH, 32, 10 + REMARK_WIDTH, 24);
    double origin_s = find_origin_s(trends), span_s = EPOCH_S;
    for (guint i = 0; i < trends->rows->len; i++) {
        const struct night_row *row = row_at(trends, i);
        span_s = fmax(span_s, offset_s(trends, row, origin_s) + row->statistics.recording_s);
    }
    span_s = fmin(span_s, LONGEST_S);
    canvas_clock_axis(canvas, box, trends->are_dated ? llrint((DAY_S + origin_s) * 1e6) : 0, 0,
                      span_s, true, true);

    struct box lane = {box.x, box.y, box.width, box.height / trends->rows->len};
    guint label_step = (guint)ceil(LABEL_HEIGHT / lane.height);
    double scale = box.width / span_s;
    for (guint i = 0; i < trends->rows->len; i++, lane.y += lane.height) {
        const struct night_row *row = row_at(trends, i);
        canvas_clip(canvas, lane);
        draw_stages(canvas,
                    box_inset(lane, offset_s(trends, row, origin_s) * scale, lane.height / 8, 0,
                              lane.height / 8),
                    &row->stages, scale);
        cairo_restore(canvas->cairo);
        if (i % label_step == 0)
            draw_labels(canvas, lane, row, i + 1);
    }
}

enum chart {
    CHART_SLEEP,
    CHART_EFFICIENCY,
    CHART_LATENCY,
    CHART_WAKE,
    CHART_SPINDLES,
    CHART_SLOW_WAVES,
    CHART_COUNT
};

static const struct {
    const char *title, *unit;
    enum stage colour;
} CHARTS[CHART_COUNT] = {
    {"Sleep time", "hours", STAGE_N2},     {"Sleep efficiency", "%", STAGE_N1},
    {"Sleep latency", "min", STAGE_W},     {"Wake after onset", "min", STAGE_W},
    {"Spindles in N2", "a min", STAGE_N2}, {"Slow waves in N3", "a min", STAGE_N3},
};

static double value_of(const struct night_row *row, enum chart chart)
{
    const struct sleep_statistics *all = &row->statistics;
    const double values[CHART_COUNT] = {all->sleep_s / 3600,       100 * all->efficiency,
                                        all->sleep_latency_s / 60, all->wake_after_onset_s / 60,
                                        row->spindles_per_minute,  row->slow_waves_per_minute};
    return row->error ? NAN : values[chart];
}

/* From the bottom of `bar` upwards. Sleep time is split by stage. */
static void draw_bar(const struct canvas *canvas, struct box bar, const struct night_row *row,
                     enum chart chart)
{
    static const enum stage order[] = {STAGE_N3, STAGE_N2, STAGE_N1, STAGE_R};
    double alpha = row->doubts.count > 0 ? 0.35 : 1, y = bar.y + bar.height;
    if (chart != CHART_SLEEP)
        canvas_fill(canvas, bar, stage_colour(CHARTS[chart].colour), alpha);
    for (size_t i = 0; chart == CHART_SLEEP && i < G_N_ELEMENTS(order); i++) {
        double height = bar.height * row->statistics.stage_s[order[i]] / row->statistics.sleep_s;
        y -= height;
        canvas_fill(canvas, (struct box){bar.x, y, bar.width, height}, stage_colour(order[i]),
                    alpha);
    }
}

static void draw_chart(const struct canvas *canvas, struct box box, const struct trends *trends,
                       enum chart chart)
{
    guint count = trends->rows->len;
    double top = 1, sum = 0, trusted = 0;
    for (guint i = 0; i < count; i++) {
        double value = value_of(row_at(trends, i), chart);
        bool is_trusted = !isnan(value) && row_at(trends, i)->doubts.count == 0;
        top = fmax(top, value);
        sum += is_trusted ? value : 0;
        trusted += is_trusted;
    }
    double step = round_up_nicely(top / 5);
    top = step * ceil(top / step);
    g_autofree char *note =
        trusted < 2 ? g_strdup(CHARTS[chart].unit)
                    : g_strdup_printf("%s; mean %s over %.0f nights", CHARTS[chart].unit,
                                      number_short(sum / trusted, 1).text, trusted);
    box = box_inset(canvas_panel(canvas, box, CHARTS[chart].title, note), -18, 4, 0, 0);
    plot_y_axis(canvas, box, 0, top, true);

    double pitch = box.width / count, width = fmin(0.7 * pitch, 36), bottom = box.y + box.height;
    guint label_step = (guint)round_up_nicely(fmax(1, (count < 100 ? 18 : 36) / pitch));
    for (guint i = 0; i < count; i++) {
        double x = box.x + (i + 0.5) * pitch;
        double height = box.height * value_of(row_at(trends, i), chart) / top;
        if (height > 0)
            draw_bar(canvas, (struct box){x - width / 2, bottom - height, width, height},
                     row_at(trends, i), chart);
        else if (isnan(height) && pitch > 8)
            canvas_text(canvas, x, bottom - 8,
                        (struct text_style){TEXT_SMALL, canvas->theme->faint, 0.5, 0}, "–");
        if ((i + 1) % label_step == 0)
            canvas_text(canvas, x, bottom + 12,
                        (struct text_style){TEXT_SMALL, canvas->theme->faint, 0.5, 0}, "%u", i + 1);
    }
}

static void draw(const struct canvas *canvas, struct box box, const void *data)
{
    const struct trends *trends = data;
    const int across = 3;
    draw_nights(canvas, box_take_top(&box, fmin(56 + 28.0 * trends->rows->len, 0.6 * box.height)),
                trends);
    double width = (box.width + 8) / across, height = (box.height + 8) / 2;
    for (int chart = 0; chart < CHART_COUNT; chart++) {
        int column = chart % across, row = chart / across;
        draw_chart(canvas,
                   (struct box){round(box.x + column * width), round(box.y + row * height),
                                round(width - 8), round(height - 8)},
                   trends, (enum chart)chart);
    }
}

static int by_date(const void *one, const void *other)
{
    const struct night_row *a = *(void *const *)one, *b = *(void *const *)other;
    int64_t a_us = a->error ? INT64_MAX : a->start_us, b_us = b->error ? INT64_MAX : b->start_us;
    return (a_us > b_us) - (a_us < b_us);
}

static char *subtitle_of(const struct trends *trends)
{
    guint doubtful = 0, failed = trends->rows->len - trends->staged;
    for (guint i = 0; i < trends->rows->len; i++)
        doubtful += row_at(trends, i)->doubts.count > 0;
    GString *text = g_string_new("");
    if (trends->are_dated)
        g_string_printf(
            text, "%s to %s. ", sleep_clock_text(row_at(trends, 0)->start_us, 0, "%Y-%m-%d").text,
            sleep_clock_text(row_at(trends, trends->staged - 1)->start_us, 0, "%Y-%m-%d").text);
    g_string_append_printf(text, "Staged: %u. Doubtful: %u. Failed: %u.", trends->staged, doubtful,
                           failed);
    return g_string_free(text, FALSE);
}

bool trends_save_page(const GArray *nights, const char *path, bool force, GError **error)
{
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    struct trends trends = {.rows = rows};
    guint dated = 0;
    for (guint i = 0; i < nights->len; i++) {
        struct night_row *row = &g_array_index(nights, struct night_row, i);
        g_ptr_array_add(rows, row);
        trends.staged += !row->error;
        dated += row->start_us != 0;
    }
    trends.are_dated = dated > 0 && dated == trends.staged;
    if (trends.are_dated)
        g_ptr_array_sort(rows, by_date);
    g_autofree char *subtitle = subtitle_of(&trends);
    struct page_text text = {"Sleep from night to night", subtitle,
                             "Doubtful nights are pale, and stay out of the means. A dash means "
                             "that a night has no such figure; slow waves need a known unit."};
    struct outfile *file = outfile_open(path, force, error);
    bool ok = file && page_save(file, &text, draw, &trends, error);
    outfile_free(file);
    return ok;
}
