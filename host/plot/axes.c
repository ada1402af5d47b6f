/* Ticks at round values, as close as their labels allow. */
#include <math.h>

#include "base/number.h"
#include "plot/canvas.h"

#define CLOCK_LABELS_FROM_S 1000 /* from here, 0:16:40 is easier to read than 1000 s */
#define DAY_S               86400
#define MAX_TICKS           100 /* also ends the loop where a step is lost in a huge offset */

double round_up_nicely(double value)
{
    double decade = pow(10, floor(log10(value))), digit = value / decade - 1e-9;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static int decimals_of(double step)
{
    int decimals = (int)CLAMP(ceil(-log10(step) - 1e-9), 0, 9);
    return decimals + (fabs(remainder(step * pow(10, decimals), 1)) > 1e-6);
}

void plot_y_axis(const struct canvas *canvas, struct box box, double low, double high, bool grid)
{
    struct text_style style = {TEXT_SMALL, canvas->theme->faint, 1, 0};
    double step = round_up_nicely((high - low) / CLAMP(box.height / 20, 2, 8));
    /* One label alone, such as 0, would give no scale. */
    if (floor(high / step + 1e-9) - ceil(low / step - 1e-9) < 1)
        step = low == -high ? high : round_up_nicely((high - low) / 5);
    for (int i = 0; i < MAX_TICKS && (ceil(low / step - 1e-9) + i) * step <= high + step * 1e-9;
         i++) {
        double value = (ceil(low / step - 1e-9) + i) * step;
        double y = box.y + box.height * (high - value) / (high - low);
        if (grid)
            canvas_fill(canvas, (struct box){box.x, floor(y), box.width, 1}, canvas->theme->grid,
                        1);
        if (fabs(value) >= 1e6)
            canvas_text(canvas, box.x - 6, y, style, "%sM", number_short(value / 1e6, 2).text);
        else
            canvas_text(canvas, box.x - 6, y, style, "%s",
                        number_short(value, decimals_of(step)).text);
    }
}

/* A label that would stick out of the panel is moved in. */
static void draw_tick(const struct canvas *canvas, struct box box, double share, bool grid,
                      const char *label)
{
    double x = box.x + box.width * share;
    if (grid)
        canvas_fill(canvas, (struct box){floor(x), box.y, 1, box.height}, canvas->theme->grid, 1);
    if (!label)
        return;
    struct text_style style = {TEXT_SMALL, canvas->theme->faint, 0.5, 0};
    canvas_fill(canvas, (struct box){floor(x), box.y + box.height, 1, 4}, canvas->theme->faint,
                0.6);
    if (box.x + box.width - x < 40)
        x = fmin(x, box.x + box.width + 10 - canvas_text_width(canvas, style, label) / 2);
    canvas_text(canvas, x, box.y + box.height + 13, style, "%s", label);
}

void plot_x_axis(const struct canvas *canvas, struct box box, double low, double high,
                 const char *unit)
{
    double step = round_up_nicely((high - low) / CLAMP(box.width / 42, 2, 10)),
           first = ceil(low / step);
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= high + step * 1e-9; i++) {
        double value = (first + i) * step;
        bool is_last = value + step > high + step * 1e-9;
        g_autofree char *label = g_strconcat(number_short(value, decimals_of(step)).text,
                                             is_last ? " " : NULL, unit, NULL);
        draw_tick(canvas, box, (value - low) / (high - low), true, label);
    }
}

static double time_step(double min_s)
{
    static const double steps_s[] = {10,  15,   30,   60,   120,   300,   600,
                                     900, 1800, 3600, 7200, 10800, 21600, 43200};
    if (min_s <= 5)
        return round_up_nicely(min_s);
    for (size_t i = 0; i < G_N_ELEMENTS(steps_s); i++) {
        if (steps_s[i] >= min_s)
            return steps_s[i];
    }
    return DAY_S * round_up_nicely(min_s / DAY_S);
}

static char *time_label(double time_s, int decimals, bool as_clock)
{
    if (!as_clock)
        return g_strconcat(number_short(time_s, decimals).text, " s", NULL);
    char fraction[NUMBER_TEXT_SIZE];
    double whole_s = floor(time_s + 1e-7);
    number_put_fixed(fraction, fabs(time_s - whole_s), decimals);
    return g_strconcat(number_as_clock(whole_s).text, fraction + 1, NULL);
}

void plot_time_axis(const struct canvas *canvas, struct box box, double start_s, double span_s,
                    bool grid, bool labels)
{
    canvas_clock_axis(canvas, box, canvas->start_us, start_s, span_s, grid, labels);
}

char *canvas_time_of_day(double since_midnight_s, int decimals)
{
    char fraction[NUMBER_TEXT_SIZE];
    double grain = pow(10, -MAX(decimals, 0));
    double time_s = floor(since_midnight_s / grain + 1e-4) * grain + 1e-7;
    long whole = (long)fmod(floor(time_s), DAY_S);
    number_put_fixed(fraction, time_s - floor(time_s), MAX(decimals, 0));
    return decimals < 0 ? g_strdup_printf("%02ld:%02ld", whole / 3600, whole / 60 % 60)
                        : g_strdup_printf("%02ld:%02ld:%02ld%s", whole / 3600, whole / 60 % 60,
                                          whole % 60, fraction + 1);
}

double canvas_since_midnight_s(int64_t start_us)
{
    return (double)(start_us % (DAY_S * (int64_t)G_USEC_PER_SEC)) * 1e-6;
}

void canvas_clock_axis(const struct canvas *canvas, struct box box, int64_t start_us,
                       double start_s, double span_s, bool grid, bool labels)
{
    bool is_long =
        start_us > 0 ? span_s < CLOCK_LABELS_FROM_S : start_s + span_s > CLOCK_LABELS_FROM_S;
    double step_s = time_step(span_s / fmax(2, box.width / (is_long ? 85 : 58)));
    double shift_s = start_us > 0 ? canvas_since_midnight_s(start_us) : 0;
    double first = ceil((fmax(start_s, 0) + shift_s) / step_s - 1e-9);
    for (int i = 0; i < MAX_TICKS; i++) {
        double tick_s = (first + i) * step_s;
        if (tick_s - shift_s > start_s + span_s + step_s * 1e-9)
            break;
        g_autofree char *label = NULL;
        if (labels)
            label = start_us > 0
                        ? canvas_time_of_day(tick_s, step_s >= 60 ? -1 : decimals_of(step_s))
                        : time_label(tick_s, decimals_of(step_s), is_long);
        draw_tick(canvas, box, (tick_s - shift_s - start_s) / span_s, grid, label);
    }
}
