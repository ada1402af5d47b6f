/* What all plots share: colours, text, panels and axes. Sizes are in pixels or points. */
#ifndef PLOT_CANVAS_H
#define PLOT_CANVAS_H

#include <pango/pangocairo.h>
#include <stdbool.h>
#include <stdint.h>

#define SERIES_COLOURS 6

/* Colours are 0xRRGGBB. */
struct theme {
    uint32_t background, panel, grid, text, faint, gap, marker, note;
    uint32_t series[SERIES_COLOURS];
};

extern const struct theme LIGHT_THEME, DARK_THEME;

struct box {
    double x, y, width, height;
};

struct canvas {
    cairo_t *cairo;
    const struct theme *theme;
    int64_t start_us;        /* of the recording: set it, and every time axis shows the clock */
    bool is_screen;          /* speed matters, and a unit is a pixel */
    PangoLayout *layouts[3]; /* one a size */
};

void canvas_init(struct canvas *canvas, cairo_t *cairo, const struct theme *theme);
void canvas_clear(struct canvas *canvas);

void canvas_colour(const struct canvas *canvas, uint32_t colour, double alpha);
void canvas_fill(const struct canvas *canvas, struct box box, uint32_t colour, double alpha);
void canvas_fill_rounded(const struct canvas *canvas, struct box box, double radius,
                         uint32_t colour, double alpha);

/* Until cairo_restore(). */
void canvas_clip(const struct canvas *canvas, struct box box);

struct text_style {
    enum {
        TEXT_SMALL,
        TEXT_TITLE,
        TEXT_LARGE
    } size;
    uint32_t colour;
    double align;     /* 0: x is the left end; 0.5: the middle; 1: the right end */
    double max_width; /* longer text ends in an ellipsis; 0 for no limit */
};

/* Plain text, never markup, centred on y. Returns its width. */
double canvas_text(const struct canvas *canvas, double x, double y, struct text_style style,
                   const char *format, ...) G_GNUC_PRINTF(5, 6);
double canvas_text_width(const struct canvas *canvas, struct text_style style, const char *text);

/* A panel with a title and a fainter note. Returns the room inside, left of which labels fit. */
struct box canvas_panel(const struct canvas *canvas, struct box box, const char *title,
                        const char *note);

/* Dims a box, with a message in its middle. */
void canvas_dim(const struct canvas *canvas, struct box box, const char *message);

static inline bool box_contains(struct box box, double x, double y)
{
    return x >= box.x && x <= box.x + box.width && y >= box.y && y < box.y + box.height;
}

struct box box_inset(struct box box, double left, double top, double right, double bottom);

/* Cut a strip off the box, with a gutter, and return the strip. */
struct box box_take_top(struct box *box, double height);
struct box box_take_bottom(struct box *box, double height);
struct box box_take_right(struct box *box, double width);

/* The least of 1, 2, 5, 10, 20 and so on, up and down, that is at least this. */
double round_up_nicely(double value);

/* "uV" as "µV". */
const char *unit_for_display(const char *unit);

/* Labels left of and below the box, and with `grid` lines across it. */
void plot_y_axis(const struct canvas *canvas, struct box box, double low, double high, bool grid);
void plot_x_axis(const struct canvas *canvas, struct box box, double low, double high,
                 const char *unit);
void plot_time_axis(const struct canvas *canvas, struct box box, double start_s, double span_s,
                    bool grid, bool labels);

/* Likewise, in the clock time of a recording that began at start_us; in elapsed time for 0. */
void canvas_clock_axis(const struct canvas *canvas, struct box box, int64_t start_us,
                       double start_s, double span_s, bool grid, bool labels);

/* 23:15:07.25; with -1 decimals, 23:15. */
char *canvas_time_of_day(double since_midnight_s, int decimals);
double canvas_since_midnight_s(int64_t start_us);

#endif
