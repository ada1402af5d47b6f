#include "plot/trace.h"

#define GAP_ALPHA        0.22
#define GAP_SHADES       6
#define LABEL_LETTERS    24 /* a longer marker is cut short */
#define COUNT_WIDTH      28 /* kept free for a tag's "+3" */
#define MIN_TAG_WIDTH    70
#define DOTS_FROM_PIXELS 7 /* a sample; from here each gets a dot */
#define LINE_FROM_PIXELS 2 /* a sample; any closer, and columns are drawn instead */

struct lane {
    const struct canvas *canvas;
    struct box box;
    double low, high;
};

static double y_of(const struct lane *lane, double value)
{
    double share = (lane->high - value) / (lane->high - lane->low);
    return lane->box.y + lane->box.height * CLAMP(share, -10, 10); /* Cairo's range is limited */
}

double plot_x_of(struct box box, struct viewport view, double time_s)
{
    return box.x + box.width * CLAMP((time_s - view.start_s) / view.span_s, -100, 100);
}

/* Centred on zero unless the signal rides on an offset. The automatic scale cuts off nothing. */
static void choose_scale(struct lane *lane, const struct envelope *columns, size_t count,
                         double half_range, double min_half_range)
{
    double low = INFINITY, high = -INFINITY, sum = 0, filled = 0;
    for (size_t i = 0; i < count; i++) {
        if (columns[i].low <= columns[i].high) {
            low = fmin(low, columns[i].low);
            high = fmax(high, columns[i].high);
            sum += (columns[i].low + columns[i].high) / 2;
            filled++;
        }
    }
    if (filled == 0)
        low = high = 0;
    double spread = half_range > 0 ? half_range / 2 : fmax(high - low, min_half_range);
    double mean = half_range > 0 && filled > 0 ? sum / filled : (low + high) / 2;
    double grain = round_up_nicely(spread / 2);
    double middle = fabs(mean) <= spread ? 0 : round(mean / grain) * grain;
    if (half_range == 0) {
        double needed = fmax(fmax(high - middle, middle - low), min_half_range);
        double step = round_up_nicely(needed / 3);
        half_range = ceil(needed / step) * step;
    }
    lane->low = middle - half_range;
    lane->high = middle + half_range;
}

/* A reading such as attention is never negative, and needs no room there. */
static void start_at_zero(struct lane *lane, const struct envelope *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (columns[i].low < 0)
            return;
    }
    lane->low = fmax(lane->low, 0);
}

/* By the root of the share lost, so that 1 % shows faintly, and only an outage is solid. */
static int gap_shade(struct envelope column)
{
    return column.lost > 0 ? (int)fmax(1, floor(GAP_SHADES * sqrt(column.lost) + 1e-3)) : 0;
}

static void draw_gaps(const struct lane *lane, const struct envelope *columns, size_t count,
                      double left, double width)
{
    for (size_t i = 0, end; i < count; i = end) {
        int shade = gap_shade(columns[i]);
        for (end = i; end < count && gap_shade(columns[end]) == shade;)
            end++;
        double from = floor(left + (double)i * width), to = floor(left + (double)end * width);
        if (shade > 0)
            canvas_fill(lane->canvas,
                        (struct box){from, lane->box.y, fmax(1, to - from), lane->box.height},
                        lane->canvas->theme->gap, GAP_ALPHA * shade / GAP_SHADES);
    }
}

/* From its minimum to its maximum, stretched to meet its neighbours halfway. False if empty. */
static bool column_extent(const struct lane *lane, const struct envelope *columns, size_t count,
                          size_t i, double *top, double *bottom)
{
    double low = columns[i].low, high = columns[i].high;
    if (low > high)
        return false;
    const struct envelope neighbours[] = {columns[i - (i > 0)], columns[i + (i + 1 < count)]};
    for (size_t k = 0; k < G_N_ELEMENTS(neighbours); k++) {
        if (neighbours[k].low <= neighbours[k].high) {
            low = MIN(low, (columns[i].low + neighbours[k].high) / 2);
            high = MAX(high, (columns[i].high + neighbours[k].low) / 2);
        }
    }
    *top = y_of(lane, high) - 0.6;
    *bottom = y_of(lane, low) + 0.6;
    return true;
}

static void draw_columns(const struct lane *lane, const struct envelope *columns, size_t count,
                         double left, double width)
{
    double top, bottom;
    for (size_t i = 0; i < count; i++) {
        if (column_extent(lane, columns, count, i, &top, &bottom))
            cairo_rectangle(lane->canvas->cairo, left + (double)i * width - 0.1, top, width + 0.2,
                            bottom - top);
    }
    cairo_fill(lane->canvas->cairo);
}

/* The same as a mask of pixels, which is several times quicker than a thousand rectangles. */
static void paint_columns(const struct lane *lane, const struct envelope *columns, size_t count,
                          double left, double width)
{
    struct box box = box_inset(lane->box, 0, -1, 0, -1);
    cairo_surface_t *mask =
        cairo_image_surface_create(CAIRO_FORMAT_A8, (int)box.width, (int)box.height);
    uint8_t *pixels = cairo_image_surface_get_data(mask);
    int stride = cairo_image_surface_get_stride(mask);
    double top, bottom;
    for (int x = 0; pixels && x < (int)box.width; x++) {
        size_t i = (size_t)MAX(0, (box.x + x + 0.5 - left) / width);
        if (i >= count || !column_extent(lane, columns, count, i, &top, &bottom))
            continue;
        top = MAX(0, top - box.y);
        bottom = MIN((int)box.height, bottom - box.y);
        for (int y = (int)top; y < bottom; y++)
            pixels[y * stride + x] = y >= top && y + 1 <= bottom
                                         ? 255
                                         : (uint8_t)(255 * (MIN(y + 1, bottom) - MAX(y, top)));
    }
    cairo_surface_mark_dirty(mask);
    cairo_mask_surface(lane->canvas->cairo, mask, floor(box.x), floor(box.y));
    cairo_surface_destroy(mask);
}

static void draw_line(const struct lane *lane, const struct envelope *samples, size_t count,
                      double left, double width)
{
    cairo_t *cairo = lane->canvas->cairo;
    for (size_t i = 0; i < count; i++) {
        if (samples[i].low > samples[i].high)
            cairo_new_sub_path(cairo);
        else
            cairo_line_to(cairo, left + (double)i * width, y_of(lane, samples[i].low));
    }
    cairo_set_line_width(cairo, 1.3);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_antialias(cairo, CAIRO_ANTIALIAS_FAST);
    cairo_stroke(cairo);
    for (size_t i = 0; width >= DOTS_FROM_PIXELS && i < count; i++) {
        cairo_new_sub_path(cairo);
        if (samples[i].low <= samples[i].high)
            cairo_arc(cairo, left + (double)i * width, y_of(lane, samples[i].low), 2.2, 0,
                      2 * G_PI);
    }
    cairo_fill(cairo);
}

struct value_range plot_trace(const struct canvas *canvas, struct box box,
                              const struct trace_cache *traces, size_t channel,
                              struct viewport view, double half_range)
{
    if (box.width < 1 || box.height < 1)
        return (struct value_range){-1, 1};
    const struct channel *info = &trace_cache_info(traces)->channels[channel];
    double pixel_s = view.span_s / box.width, step_s = fmax(pixel_s, 1 / info->rate_hz);
    double width = step_s / pixel_s;

    /* Columns are fixed in time, not on the screen, so that a moving trace does not shimmer. */
    double first_s = floor(view.start_s / step_s) * step_s;
    double left = box.x + (step_s == pixel_s ? 0 : fmax((first_s - view.start_s) / pixel_s, -1e5));
    size_t count = (size_t)ceil(view.span_s / step_s) + 2;
    g_autofree struct envelope *columns = g_new(struct envelope, count);
    trace_cache_envelopes(traces, channel, first_s, step_s, count, columns);

    struct lane lane = {.canvas = canvas, .box = box};
    choose_scale(&lane, columns, count, half_range, 4 * fabs(info->gain));
    if (half_range == 0 && !channel_is_waveform(info))
        start_at_zero(&lane, columns, count);
    plot_time_axis(canvas, box, view.start_s, view.span_s, true, false);
    plot_y_axis(canvas, box, lane.low, lane.high, true);

    canvas_clip(canvas, box_inset(box, 0, -1, 0, -1));
    width = fmin(width, 2e5);
    draw_gaps(&lane, columns, count, width > 1 ? left - width / 2 : left, width);
    canvas_colour(canvas, canvas->theme->series[channel % SERIES_COLOURS], 1);
    (width >= LINE_FROM_PIXELS ? draw_line
     : canvas->is_screen       ? paint_columns
                               : draw_columns)(&lane, columns, count, left, width);
    cairo_restore(canvas->cairo);
    return (struct value_range){lane.low, lane.high};
}

void plot_trace_label(const struct canvas *canvas, struct box box, const struct channel *channel,
                      size_t index)
{
    struct text_style name = {TEXT_TITLE, canvas->theme->series[index % SERIES_COLOURS], 0,
                              box.width / 2};
    double width = canvas_text(canvas, box.x, box.y - 10, name, "%s", channel->label);
    canvas_text(canvas, box.x + width + 6, box.y - 9.5,
                (struct text_style){TEXT_SMALL, canvas->theme->faint, 0, 0}, "%s",
                *channel->unit || channel_is_waveform(channel) ? unit_for_display(channel->unit)
                                                               : "");
}

/* Markers whose labels would overlap share one: "pills, lights off +3". */
static guint join_labels(const struct canvas *canvas, struct box box, const GArray *markers,
                         guint from, struct viewport view, struct box *tag, GString *text)
{
    struct text_style style = {TEXT_SMALL, 0, 0, 0};
    const struct event *all = &g_array_index(markers, struct event, 0);
    g_autofree char *first =
        g_utf8_substring(all[from].text, 0, MIN(g_utf8_strlen(all[from].text, -1), LABEL_LETTERS));
    g_string_printf(text, "%s%s", first, strlen(first) < strlen(all[from].text) ? "…" : "");
    double right = box.x + box.width, min_x = tag->x;
    guint next = from + 1, unnamed = 0;
    for (guint before = 0; before != next;) {
        before = next;
        tag->width = canvas_text_width(canvas, style, text->str) + 10 + (unnamed ? COUNT_WIDTH : 0);
        tag->x =
            fmax(min_x, fmin(plot_x_of(box, view, all[from].onset_s), right + 10 - tag->width));
        double taken_to = tag->x + tag->width + 2;
        if (taken_to > right - MIN_TAG_WIDTH)
            taken_to = right + 1;
        for (; next < markers->len &&
               plot_x_of(box, view, all[next].onset_s) < fmin(taken_to, right + 1);
             next++) {
            bool fits = unnamed == 0 && !strstr(text->str, all[next].text) &&
                        g_utf8_strlen(text->str, -1) + g_utf8_strlen(all[next].text, -1) <
                            2 * LABEL_LETTERS;
            if (fits)
                g_string_append_printf(text, ", %s", all[next].text);
            unnamed += !fits;
        }
    }
    if (unnamed > 0)
        g_string_append_printf(text, " +%u", unnamed);
    tag->width = fmin(canvas_text_width(canvas, style, text->str) + 10, right + 12 - tag->x);
    return next;
}

void plot_markers(const struct canvas *canvas, struct box box, const GArray *markers,
                  struct viewport view)
{
    guint first = markers->len;
    double line_from = box.x;
    for (guint i = 0; i < markers->len; i++) {
        double x = floor(plot_x_of(box, view, g_array_index(markers, struct event, i).onset_s));
        if (x > box.x + box.width)
            break;
        if (x < line_from)
            continue;
        first = MIN(first, i);
        line_from = x + 3;
        canvas_fill(canvas, (struct box){x, box.y, 1, box.height}, canvas->theme->marker, 0.85);
    }
    g_autoptr(GString) text = g_string_new("");
    struct box tag = {box.x, box.y - 16, 0, 16};
    for (guint i = first;
         i < markers->len && plot_x_of(box, view, g_array_index(markers, struct event, i).onset_s) <
                                 box.x + box.width + 1;
         tag.x += tag.width + 2) {
        i = join_labels(canvas, box, markers, i, view, &tag, text);
        tag.x = floor(tag.x);
        canvas_fill_rounded(canvas, tag, 3, canvas->theme->marker, 1);
        canvas_text(canvas, tag.x + 5, tag.y + 8,
                    (struct text_style){TEXT_SMALL, canvas->theme->panel, 0, tag.width - 6}, "%s",
                    text->str);
    }
}

void plot_notes(const struct canvas *canvas, struct box box, const GArray *notes,
                struct viewport view)
{
    struct theme theme = *canvas->theme;
    struct canvas in_own_colour = *canvas;
    theme.marker = theme.note;
    in_own_colour.theme = &theme;
    canvas_clip(canvas, box);
    for (guint i = 0; i < notes->len; i++) {
        const struct event *note = &g_array_index(notes, struct event, i);
        double x = plot_x_of(box, view, note->onset_s);
        double end = plot_x_of(box, view, note->onset_s + note->duration_s);
        canvas_fill(canvas, (struct box){x, box.y, end - x, box.height}, theme.note, 0.1);
    }
    cairo_restore(canvas->cairo);
    plot_markers(&in_own_colour, box_inset(box, 0, 16, 0, 0), notes, view);
}

void plot_missing_end(const struct canvas *canvas, struct box box, struct viewport view,
                      double from_s)
{
    canvas_fill(canvas, box_inset(box, fmax(0, plot_x_of(box, view, from_s) - box.x), 0, 0, 0),
                canvas->theme->gap, GAP_ALPHA);
}
