#include "plot/ruler.h"

#include "base/number.h"

#define GUIDE_UV     75.0 /* the AASM's least height of a slow wave */
#define PEAK_COLUMNS 256  /* fine enough that little outside the selection counts */

double lane_value_at(const struct drawn_lane *lane, double y)
{
    double share = CLAMP((y - lane->box.y) / lane->box.height, 0, 1);
    return lane->range.high - share * (lane->range.high - lane->range.low);
}

static double y_of(const struct drawn_lane *lane, double value)
{
    double share = (lane->range.high - value) / (lane->range.high - lane->range.low);
    return round(lane->box.y + lane->box.height * CLAMP(share, -1, 2));
}

static struct number_text three_digits(double value)
{
    return number_short(value, value != 0 ? (int)CLAMP(2 - floor(log10(fabs(value))), 0, 12) : 0);
}

static void append_value(GString *text, const struct channel *channel, double value)
{
    g_string_append_printf(text, "%s%s%s", three_digits(value).text, *channel->unit ? " " : "",
                           *channel->unit ? unit_for_display(channel->unit) : "");
}

char *ruler_readout(const struct trace_cache *traces, size_t channel, double time_s,
                    int64_t start_us)
{
    const struct channel *info = &trace_cache_info(traces)->channels[channel];
    int64_t index = llround(time_s * info->rate_hz);
    double value, sample_s = (double)index / info->rate_hz;
    trace_cache_read(traces, channel, index, 1, &value);
    g_autofree char *clock = canvas_time_of_day(canvas_since_midnight_s(start_us) + sample_s, 3);
    GString *text = g_string_new("");
    if (start_us > 0)
        g_string_printf(text, "%s (%s from the start)   ", clock, number_as_clock(sample_s).text);
    else
        g_string_printf(text, "%s%s   ", number_as_clock(sample_s).text, strchr(clock, '.'));
    if (isnan(value))
        g_string_append(text, "no sample");
    else
        append_value(text, info, value);
    return g_string_free(text, FALSE);
}

char *ruler_measurement(const struct trace_cache *traces, struct trace_selection selection)
{
    const struct channel *info = &trace_cache_info(traces)->channels[selection.channel];
    struct viewport stretch = selection_stretch(selection);
    struct envelope columns[PEAK_COLUMNS];
    double low = INFINITY, high = -INFINITY;
    trace_cache_envelopes(traces, selection.channel, stretch.start_s, stretch.span_s / PEAK_COLUMNS,
                          PEAK_COLUMNS, columns);
    for (size_t i = 0; i < PEAK_COLUMNS; i++) {
        low = fmin(low, columns[i].low);
        high = fmax(high, columns[i].high);
    }
    GString *text = g_string_new("");
    if (stretch.span_s >= 100)
        g_string_assign(text, number_as_clock(stretch.span_s + 0.5).text);
    else
        g_string_printf(text, "%s s", three_digits(stretch.span_s).text);
    if (stretch.span_s > 0 && stretch.span_s <= 4)
        g_string_append_printf(text, " (%s Hz)", three_digits(1 / stretch.span_s).text);
    append_value(g_string_append(text, "   box "), info,
                 fabs(selection.value[1] - selection.value[0]));
    if (low <= high)
        append_value(g_string_append(text, "   peak to peak "), info, high - low);
    return g_string_free(text, FALSE);
}

void plot_selection(const struct canvas *canvas, const struct drawn_lane *lane,
                    struct trace_selection selection, struct viewport view)
{
    struct viewport stretch = selection_stretch(selection);
    double left = round(plot_x_of(lane->box, view, stretch.start_s));
    double width = round(plot_x_of(lane->box, view, stretch.start_s + stretch.span_s)) - left;
    canvas_clip(canvas, box_inset(lane->box, 0, -1, -1, -1));
    canvas_fill(canvas, (struct box){left, lane->box.y, width, lane->box.height},
                canvas->theme->text, 0.07);
    if (lane->channel == selection.channel) {
        double from = y_of(lane, selection.value[0]);
        canvas_colour(canvas, canvas->theme->text, 0.9);
        cairo_set_line_width(canvas->cairo, 1);
        cairo_rectangle(canvas->cairo, left + 0.5, from + 0.5, width,
                        y_of(lane, selection.value[1]) - from);
        cairo_stroke(canvas->cairo);
    }
    cairo_restore(canvas->cairo);
}

void plot_guide(const struct canvas *canvas, const struct drawn_lane *lane,
                const struct channel *channel)
{
    double microvolts = channel_microvolts_per_unit(channel);
    double middle = (lane->range.low + lane->range.high) / 2;
    if (microvolts == 0 || GUIDE_UV / microvolts > lane->range.high - lane->range.low)
        return;
    double top = y_of(lane, middle + GUIDE_UV / 2 / microvolts);
    double bottom = y_of(lane, middle - GUIDE_UV / 2 / microvolts);
    for (int x = 0; x + 6 < lane->box.width; x += 12) {
        cairo_rectangle(canvas->cairo, lane->box.x + x, top, 6, 1);
        cairo_rectangle(canvas->cairo, lane->box.x + x, bottom, 6, 1);
    }
    canvas_colour(canvas, canvas->theme->gap, 0.6);
    cairo_fill(canvas->cairo);
    struct box tag = {lane->box.x + lane->box.width - 36, fmax(top - 13, lane->box.y), 36, 13};
    canvas_fill(canvas, tag, canvas->theme->panel, 0.85);
    canvas_text(canvas, tag.x + tag.width, tag.y + tag.height / 2,
                (struct text_style){TEXT_SMALL, canvas->theme->gap, 1, 0}, "75 µV");
}
