#include "report/page.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include "base/text.h"
#include "os/outfile.h"

#define WIDTH          1122 /* A4, at 96 to the inch */
#define HEIGHT         794
#define POINTS_A_PIXEL 0.75
#define PNG_SCALE      1.6
#define MARGIN         26

bool path_is_page(const char *path)
{
    return path_has_ending(path, ".pdf") || path_has_ending(path, ".png") ||
           path_has_ending(path, ".svg");
}

static cairo_status_t gather(void *bytes, const unsigned char *data, unsigned length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static void draw_page(cairo_t *cairo, const struct page_text *text, page_fn *draw, const void *data)
{
    struct theme theme = LIGHT_THEME;
    theme.background = 0xFFFFFF; /* for paper */
    theme.panel = 0xF6F7F9;
    theme.grid = 0xDFE3E8;
    struct canvas canvas;
    canvas_init(&canvas, cairo, &theme);
    struct box box = {0, 0, WIDTH, HEIGHT};
    canvas_fill(&canvas, box, theme.background, 1);
    box = box_inset(box, MARGIN, MARGIN - 6, MARGIN, MARGIN - 10);

    struct box head = box_take_top(&box, 42), foot = box_take_bottom(&box, 12);
    struct text_style faint = {TEXT_SMALL, theme.faint, 0, head.width};
    canvas_text(&canvas, head.x, head.y + 12,
                (struct text_style){TEXT_LARGE, theme.text, 0, head.width}, "%s", text->title);
    canvas_text(&canvas, head.x, head.y + 34, faint, "%s", text->subtitle);
    faint.max_width -= canvas_text(&canvas, foot.x + foot.width, foot.y + 6,
                                   (struct text_style){TEXT_SMALL, theme.faint, 1, 0},
                                   "radioeeg " RADIOEEG_VERSION ", no medical device") +
                       16;
    canvas_text(&canvas, foot.x, foot.y + 6, faint, "%s", text->footnote);
    draw(&canvas, box, data);
    canvas_clear(&canvas);
}

bool page_save(struct outfile *file, const struct page_text *text, page_fn *draw, const void *data,
               GError **error)
{
    const char *path = outfile_path(file);
    bool is_png = path_has_ending(path, ".png");
    double scale = is_png ? PNG_SCALE : POINTS_A_PIXEL;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_surface_t *surface =
        is_png ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(WIDTH * scale),
                                            (int)(HEIGHT * scale))
               : (path_has_ending(path, ".pdf") ? cairo_pdf_surface_create_for_stream
                                                : cairo_svg_surface_create_for_stream)(
                     gather, bytes, WIDTH * scale, HEIGHT * scale);
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, scale, scale);
    draw_page(cairo, text, draw, data);
    cairo_status_t status = cairo_status(cairo);
    cairo_destroy(cairo);
    if (is_png && !status)
        status = cairo_surface_write_to_png_stream(surface, gather, bytes);
    cairo_surface_finish(surface);
    cairo_surface_destroy(surface);
    if (status)
        return fail(error, "%s: cannot draw the page (%s); try another format", path,
                    cairo_status_to_string(status));
    return outfile_append(file, bytes->data, bytes->len, error) && outfile_finish(file, error);
}
