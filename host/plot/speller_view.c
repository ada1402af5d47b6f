#include "plot/speller_view.h"

#include "base/text.h"

#define BLACK  0x000000
#define WHITE  0xFFFFFF
#define YELLOW 0xFFE02E
#define KEY    0x23272E
#define IN_ROW 0x17427A
#define DIMMED 0x6B7380
#define PALE   0xB8BEC8
#define GREEN  0x1E7B3C
#define AMBER  0xA85A00
#define RED    0xB3202A
#define PURPLE 0x5B3A99

#define SPACING       6
#define MIN_FONT_SIZE 8 /* of text that is made to fit */

/* As large as the box allows. With `align` 0, text that is too long loses its start instead. */
static void draw_fitted(const struct canvas *canvas, struct box box, uint32_t colour, double align,
                        const char *text)
{
    PangoLayout *layout = canvas->layouts[TEXT_LARGE];
    g_autofree char *line = text_to_one_line(text);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string("Sans Bold");
    int width = 0, height = 0;
    pango_layout_set_text(layout, line, -1);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_START);
    pango_layout_set_width(layout, align == 0 ? pango_units_from_double(box.width) : -1);
    double size = box.height * 0.62;
    for (int attempt = 0; attempt < 2; attempt++) {
        size *= width > box.width ? box.width / width : 1;
        pango_font_description_set_absolute_size(font, fmax(1, size) * PANGO_SCALE);
        pango_layout_set_font_description(layout, font);
        pango_layout_get_pixel_size(layout, &width, &height);
    }
    canvas_colour(canvas, colour, 1);
    cairo_move_to(canvas->cairo, round(box.x + align * (box.width - width)),
                  round(box.y + (box.height - height) / 2));
    pango_cairo_show_layout(canvas->cairo, layout);
}

static void draw_cell(const struct canvas *canvas, struct box box, const struct speller *speller,
                      size_t row, size_t cell)
{
    struct highlight lit = speller->scan.lit[0];
    bool is_scanning = speller_is_scanning(speller), is_in_row = is_scanning && row == lit.row;
    bool is_lit = speller_is_lit(speller, row, cell);
    bool is_out_of_reach = !is_scanning || (!is_in_row && lit.cell != SPELLER_NO_CELL);
    const char *label = speller->layout.cells[row][cell].label;
    double inset = g_utf8_strlen(label, -1) > 1 ? box.height * 0.18 : 0;
    canvas_fill_rounded(canvas, box, 8, is_lit ? YELLOW : is_in_row ? IN_ROW : KEY, 1);
    draw_fitted(canvas, box_inset(box, 8, inset, 8, inset),
                is_lit            ? BLACK
                : is_out_of_reach ? DIMMED
                                  : WHITE,
                0.5, label);
}

static void draw_grid(const struct canvas *canvas, struct box grid, const struct typing *typing)
{
    const struct speller *speller = &typing->speller;
    double height = grid.height;
    struct box typed = box_take_top(&grid, height * 0.13),
               hint = box_take_bottom(&grid, height * 0.07);
    g_autofree char *text = g_strconcat(speller->text->str, "_", NULL);
    canvas_fill_rounded(canvas, typed, 8, WHITE, 1);
    draw_fitted(canvas, box_inset(typed, 16, 0, 16, 0), BLACK, 0, text);
    draw_fitted(canvas, hint, speller_is_scanning(speller) ? WHITE : YELLOW, 0.5,
                typing_hint(typing));

    size_t columns = 1;
    for (size_t row = 0; row < speller->layout.rows; row++)
        columns = MAX(columns, speller->layout.lengths[row]);
    double across = (grid.width + SPACING) / (double)columns,
           down = (grid.height + SPACING) / (double)speller->layout.rows;
    for (size_t row = 0; row < speller->layout.rows; row++) {
        for (size_t cell = 0; cell < speller->layout.lengths[row]; cell++)
            draw_cell(canvas,
                      (struct box){grid.x + (double)cell * across, grid.y + (double)row * down,
                                   across - SPACING, down - SPACING},
                      speller, row, cell);
    }
}

static void draw_prompt(const struct canvas *canvas, struct box page, struct guide_prompt prompt)
{
    double height = page.height;
    draw_fitted(canvas, box_take_top(&page, height * 0.16), WHITE, 0.5, prompt.title);
    draw_fitted(canvas, box_take_top(&page, height * 0.07), WHITE, 0.5, prompt.detail);
    struct box bar = box_take_bottom(&page, 14);
    canvas_fill(canvas, bar, KEY, 1);
    bar.width *= prompt.done_s / prompt.length_s;
    canvas_fill(canvas, bar, YELLOW, 1);
    g_autofree char *left = g_strdup_printf("%d s", (int)ceil(prompt.length_s - prompt.done_s));
    draw_fitted(canvas, box_take_bottom(&page, height * 0.07), PALE, 0.5, left);

    double radius = page.height * (prompt.is_cue ? 0.35 : 0.05);
    struct box dot = {page.x + page.width / 2 - radius, page.y + page.height / 2 - radius,
                      2 * radius, 2 * radius};
    canvas_fill_rounded(canvas, dot, radius, prompt.is_cue ? YELLOW : WHITE, 1);
}

/* Returns the height that the lines take at that size, and draws them only if asked. */
static double set_lines(const struct canvas *canvas, struct box box,
                        const struct result_message *result, double size, bool draws)
{
    static const struct {
        const char *font;
        double scale, space_above;
        uint32_t colour;
    } styles[] = {[LINE_HEADING] = {"Sans Bold", 1.15, 0.7, WHITE},
                  [LINE_FACT] = {"Sans", 1, 0.15, WHITE},
                  [LINE_ADVICE] = {"Sans Bold", 1, 0.15, YELLOW},
                  [LINE_NOTE] = {"Sans", 0.75, 0.5, PALE}};
    g_autoptr(PangoLayout) layout = pango_cairo_create_layout(canvas->cairo);
    pango_layout_set_width(layout, pango_units_from_double(fmax(1, box.width)));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    double y = 0;
    for (size_t i = 0; i < result->line_count; i++) {
        enum line_kind kind = result->lines[i].kind;
        g_autofree char *text = text_to_one_line(result->lines[i].text);
        g_autoptr(PangoFontDescription) font =
            pango_font_description_from_string(styles[kind].font);
        pango_font_description_set_absolute_size(font, size * styles[kind].scale * PANGO_SCALE);
        pango_layout_set_font_description(layout, font);
        pango_layout_set_text(layout, text, -1);
        y += size * styles[kind].space_above;
        if (draws) {
            canvas_colour(canvas, styles[kind].colour, 1);
            cairo_move_to(canvas->cairo, box.x, round(box.y + y));
            pango_cairo_show_layout(canvas->cairo, layout);
        }
        int height;
        pango_layout_get_pixel_size(layout, NULL, &height);
        y += height;
    }
    return y;
}

static void draw_result_message(const struct canvas *canvas, struct box page,
                                const struct speller_session *session)
{
    static const uint32_t colours[] = {
        [RESULT_GOOD] = GREEN, [RESULT_MIXED] = AMBER, [RESULT_BAD] = RED};
    const struct result_message *result = session->result;
    double height = page.height, left_s = speller_session_result_left_s(session);
    struct box title = box_take_top(&page, height * 0.15);
    canvas_fill_rounded(canvas, title, 8, colours[result->tone], 1);
    draw_fitted(canvas, box_inset(title, 16, 0, 16, 0), WHITE, 0.5, result->title);
    g_autofree char *footer = isnan(left_s)
                                  ? g_strdup("Press space to go on to the speller")
                                  : g_strdup_printf("Typing starts in %d s", (int)ceil(left_s));
    draw_fitted(canvas, box_take_bottom(&page, height * 0.07), WHITE, 0.5, footer);

    struct box body = box_inset(page, page.width * 0.03, 0, page.width * 0.03, 0);
    double size = fmax(MIN_FONT_SIZE, height * 0.065), taken;
    while ((taken = set_lines(canvas, body, result, size, false)) > body.height &&
           size > MIN_FONT_SIZE)
        size *= 0.92;
    body.y += fmax(0, body.height - taken) / 3;
    set_lines(canvas, body, result, size, true);
}

static void draw_eye(const struct canvas *canvas, struct box eye, double lid)
{
    canvas_fill_rounded(canvas, eye, eye.height / 2, WHITE, 1);
    double pupil = eye.height * 0.3, across = eye.width / 2 - pupil, down = eye.height / 2 - pupil;
    canvas_fill_rounded(canvas, box_inset(eye, across, down, across, down), pupil, BLACK, 1);
    eye.height *= 0.88 * lid; /* a closed eye is still a line */
    canvas_fill(canvas, eye, PURPLE, 1);
}

/* The eyes let the user see each blink as it chooses. */
static void draw_wearer(const struct canvas *canvas, struct box strip, struct wearer *wearer)
{
    struct wearer_status status = wearer_status(wearer);
    canvas_fill_rounded(canvas, strip, 8, PURPLE, 1);
    double unit = strip.height;
    for (int i = 0; i < 2; i++)
        draw_eye(canvas,
                 (struct box){round(strip.x + unit * (0.4 + 1.2 * i)), round(strip.y + unit * 0.2),
                              round(unit), round(unit * 0.6)},
                 status.lids);
    draw_fitted(canvas, box_inset(strip, 3.1 * unit, unit * 0.1, 16, unit * 0.1), WHITE, 0,
                status.caption);
}

void plot_speller_session(cairo_t *cairo, double width, double height,
                          const struct speller_session *session)
{
    struct canvas canvas;
    struct box page = {0, 0, width, height};
    canvas_init(&canvas, cairo, &DARK_THEME);
    canvas_fill(&canvas, page, BLACK, 1);
    page = box_inset(page, 14, 12, 14, 8);
    if (session->wearer)
        draw_wearer(&canvas, box_take_top(&page, height * 0.075), session->wearer);
    if (session->guide)
        draw_prompt(&canvas, page, calibration_guide_prompt(session->guide));
    else if (session->result)
        draw_result_message(&canvas, page, session);
    else
        draw_grid(&canvas, page, session->typing);
    canvas_clear(&canvas);
}
