#include "plot/canvas.h"

#include <math.h>

#include "base/text.h"

#define GUTTER 8

const struct theme LIGHT_THEME = {
    .background = 0xECEEF1,
    .panel = 0xFFFFFF,
    .grid = 0xE4E7EC,
    .text = 0x1F2733,
    .faint = 0x636D7C,
    .gap = 0xE0323C,
    .marker = 0x9A6700,
    .note = 0x0B7A75,
    .series = {0x1769C4, 0x0E8A6B, 0x8250DF, 0xC8590F, 0xC2358B, 0x56657A},
};

const struct theme DARK_THEME = {
    .background = 0x15181E,
    .panel = 0x20242C,
    .grid = 0x30363F,
    .text = 0xE7EBF0,
    .faint = 0x9AA4B2,
    .gap = 0xFF5A64,
    .marker = 0xF2C14E,
    .note = 0x4FD8CF,
    .series = {0x5CB0FF, 0x45D6A8, 0xB795FF, 0xFF9F5A, 0xFF85C6, 0xA9B7C9},
};

void canvas_init(struct canvas *canvas, cairo_t *cairo, const struct theme *theme)
{
    static const char *const fonts[] = {"Sans 11px", "Sans Bold 12px", "Sans Bold 18px"};
    *canvas = (struct canvas){.cairo = cairo, .theme = theme};
    for (size_t i = 0; i < G_N_ELEMENTS(fonts); i++) {
        g_autoptr(PangoFontDescription) font = pango_font_description_from_string(fonts[i]);
        canvas->layouts[i] = pango_cairo_create_layout(cairo);
        pango_layout_set_font_description(canvas->layouts[i], font);
        pango_layout_set_ellipsize(canvas->layouts[i], PANGO_ELLIPSIZE_END);
    }
}

void canvas_clear(struct canvas *canvas)
{
    for (size_t i = 0; i < G_N_ELEMENTS(canvas->layouts); i++)
        g_object_unref(canvas->layouts[i]);
}

void canvas_colour(const struct canvas *canvas, uint32_t colour, double alpha)
{
    cairo_set_source_rgba(canvas->cairo, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0,
                          (colour & 255) / 255.0, alpha);
}

void canvas_fill(const struct canvas *canvas, struct box box, uint32_t colour, double alpha)
{
    canvas_colour(canvas, colour, alpha);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_fill(canvas->cairo);
}

void canvas_fill_rounded(const struct canvas *canvas, struct box box, double radius,
                         uint32_t colour, double alpha)
{
    radius = fmin(radius, fmin(box.width, box.height) / 2);
    /* Cairo fills a large shape slowly if it has curves, so a panel's middle is a rectangle. */
    if (canvas->is_screen && alpha == 1 && box.height > 6 * radius) {
        canvas_fill(canvas, box_inset(box, 0, radius, 0, radius), colour, 1);
        canvas_fill_rounded(canvas, (struct box){box.x, box.y, box.width, 2 * radius}, radius,
                            colour, 1);
        canvas_fill_rounded(canvas, box_inset(box, 0, box.height - 2 * radius, 0, 0), radius,
                            colour, 1);
        return;
    }
    struct box centres = box_inset(box, radius, radius, radius, radius);
    cairo_new_path(canvas->cairo);
    for (int corner = 0; corner < 4; corner++)
        cairo_arc(canvas->cairo, centres.x + (corner == 0 || corner == 3 ? centres.width : 0),
                  centres.y + (corner < 2 ? centres.height : 0), radius, corner * G_PI_2,
                  (corner + 1) * G_PI_2);
    canvas_colour(canvas, colour, alpha);
    cairo_fill(canvas->cairo);
}

void canvas_clip(const struct canvas *canvas, struct box box)
{
    cairo_save(canvas->cairo);
    cairo_rectangle(canvas->cairo, box.x, box.y, box.width, box.height);
    cairo_clip(canvas->cairo);
}

static PangoLayout *lay_out(const struct canvas *canvas, struct text_style style, const char *text)
{
    PangoLayout *layout = canvas->layouts[style.size];
    g_autofree char *line = text_to_one_line(text);
    pango_layout_set_width(layout,
                           style.max_width > 0 ? pango_units_from_double(style.max_width) : -1);
    pango_layout_set_text(layout, line, -1);
    return layout;
}

double canvas_text_width(const struct canvas *canvas, struct text_style style, const char *text)
{
    int width;
    pango_layout_get_pixel_size(lay_out(canvas, style, text), &width, NULL);
    return width;
}

double canvas_text(const struct canvas *canvas, double x, double y, struct text_style style,
                   const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    PangoLayout *layout = lay_out(canvas, style, text);
    int width, height;
    pango_layout_get_pixel_size(layout, &width, &height);
    canvas_colour(canvas, style.colour, 1);
    cairo_move_to(canvas->cairo, round(x - style.align * width), round(y - height / 2.0));
    pango_cairo_show_layout(canvas->cairo, layout);
    cairo_new_path(canvas->cairo);
    return width;
}

struct box canvas_panel(const struct canvas *canvas, struct box box, const char *title,
                        const char *note)
{
    const struct theme *theme = canvas->theme;
    canvas_fill_rounded(canvas, box, 6, theme->panel, 1);
    double used =
        canvas_text(canvas, box.x + 10, box.y + 15,
                    (struct text_style){TEXT_TITLE, theme->text, 0, box.width - 20}, "%s", title);
    canvas_text(canvas, box.x + used + 18, box.y + 15.5,
                (struct text_style){TEXT_SMALL, theme->faint, 0, fmax(1, box.width - used - 28)},
                "%s", note);
    return box_inset(box, 56, 32, 14, 24);
}

void canvas_dim(const struct canvas *canvas, struct box box, const char *message)
{
    canvas_fill(canvas, box, canvas->theme->panel, 0.88);
    canvas_text(canvas, box.x + box.width / 2, box.y + box.height / 2,
                (struct text_style){TEXT_TITLE, canvas->theme->faint, 0.5, box.width}, "%s",
                message);
}

struct box box_inset(struct box box, double left, double top, double right, double bottom)
{
    return (struct box){box.x + left, box.y + top, fmax(0, box.width - left - right),
                        fmax(0, box.height - top - bottom)};
}

struct box box_take_top(struct box *box, double height)
{
    struct box strip = {box->x, box->y, box->width, round(height)};
    *box = box_inset(*box, 0, strip.height + GUTTER, 0, 0);
    return strip;
}

struct box box_take_bottom(struct box *box, double height)
{
    struct box strip = {box->x, box->y + box->height - round(height), box->width, round(height)};
    *box = box_inset(*box, 0, 0, 0, strip.height + GUTTER);
    return strip;
}

struct box box_take_right(struct box *box, double width)
{
    struct box strip = {box->x + box->width - round(width), box->y, round(width), box->height};
    *box = box_inset(*box, 0, 0, strip.width + GUTTER, 0);
    return strip;
}

const char *unit_for_display(const char *unit)
{
    return g_str_equal(unit, "uV") ? "µV" : *unit ? unit : "unit unknown";
}
