#include "report/hypnogram_page.h"

#include "base/number.h"
#include "base/text.h"
#include "os/outfile.h"
#include "plot/hypnogram.h"
#include "plot/spectral.h"
#include "report/page.h"
#include "sleep/figures.h"

#define MOST_COLUMNS 1500
#define ROW_HEIGHT   17

struct sheet {
    const struct sleep_result *result;
    const struct stage_list *reference;
};

static size_t epochs_a_column(const struct stage_list *stages)
{
    return stages->count > MOST_COLUMNS ? stages->count / MOST_COLUMNS + 1 : 1;
}

static void draw_confidence(const struct canvas *canvas, struct box box,
                            const struct stage_list *stages)
{
    size_t step = epochs_a_column(stages);
    double width = box.width / (double)stages->count, bottom = box.y + box.height;
    canvas_fill(canvas, box, canvas->theme->grid, 0.6);
    cairo_move_to(canvas->cairo, box.x, bottom);
    for (size_t at = 0; at < stages->count; at += step) {
        size_t end = MIN(at + step, stages->count);
        double y = bottom;
        for (size_t i = at; i < end; i++)
            y -= box.height * stages->epochs[i].confidence / (double)(end - at);
        cairo_line_to(canvas->cairo, box.x + (double)at * width, y);
        cairo_line_to(canvas->cairo, box.x + (double)end * width, y);
    }
    cairo_line_to(canvas->cairo, box.x + box.width, bottom);
    canvas_colour(canvas, canvas->theme->faint, 0.55);
    cairo_fill(canvas->cairo);
    struct text_style style = {TEXT_SMALL, canvas->theme->faint, 1, 0};
    canvas_text(canvas, box.x - 6, box.y + 3, style, "1");
    canvas_text(canvas, box.x - 6, bottom - 3, style, "0");
}

static void draw_spectrogram(const struct canvas *canvas, struct box box,
                             const struct sleep_result *result, struct viewport view)
{
    size_t step = epochs_a_column(&result->stages), count = result->stages.count;
    struct spectrogram gram = {.columns = (count + step - 1) / step,
                               .rows = SLEEP_SPECTRUM_BINS,
                               .hop_s = (double)step * EPOCH_S,
                               .bin_hz = SLEEP_BIN_HZ};
    gram.decibels = g_new(float, gram.columns *gram.rows);
    for (size_t cell = 0; cell < gram.columns * gram.rows; cell++) {
        float sum = 0, known = 0;
        for (size_t first = cell / gram.rows * step, i = first; i < MIN(first + step, count); i++) {
            float decibels = result->decibels[i * gram.rows + cell % gram.rows];
            sum += isnan(decibels) ? 0 : decibels;
            known += isnan(decibels) ? 0 : 1;
        }
        gram.decibels[cell] = sum / known;
    }
    plot_spectrogram(canvas, box, &gram, view);
    g_free(gram.decibels);
}

/* The room in a panel that has no axes. */
static struct box table_panel(const struct canvas *canvas, struct box box, const char *title,
                              const char *note)
{
    canvas_panel(canvas, box, title, note);
    return box_inset(box, 12, 40, 12, 0);
}

static void draw_figures(const struct canvas *canvas, struct box box, const char *title,
                         double name_width, struct sleep_figures figures)
{
    box = table_panel(canvas, box, title, "");
    struct text_style name = {TEXT_SMALL, canvas->theme->faint, 0, name_width};
    struct text_style value = {TEXT_SMALL, canvas->theme->text, 0, box.width - name_width};
    for (size_t i = 0; i < figures.count; i++, box.y += ROW_HEIGHT) {
        canvas_text(canvas, box.x, box.y, name, "%s", figures.rows[i].name);
        canvas_text(canvas, box.x + name_width, box.y, value, "%s", figures.rows[i].value);
    }
}

static void draw_confusion(const struct canvas *canvas, struct box box,
                           const struct sleep_agreement *agreement)
{
    box = table_panel(canvas, box, "Epochs", "reference down, ours across");
    double width = box.width / (STAGE_COUNT + 1);
    struct text_style faint = {TEXT_SMALL, canvas->theme->faint, 1, 0};
    struct text_style plain = {TEXT_SMALL, canvas->theme->text, 1, 0};
    for (enum stage theirs = STAGE_W; theirs < STAGE_COUNT; theirs++) {
        double y = box.y + (theirs + 1) * ROW_HEIGHT;
        canvas_text(canvas, box.x + (theirs + 2) * width, box.y, faint, "%s", stage_name(theirs));
        canvas_text(canvas, box.x + width / 2, y, faint, "%s", stage_name(theirs));
        for (enum stage ours = STAGE_W; ours < STAGE_COUNT; ours++)
            canvas_text(canvas, box.x + (ours + 2) * width, y, ours == theirs ? plain : faint,
                        "%zu", agreement->confusion[theirs][ours]);
    }
}

static void draw_tables(const struct canvas *canvas, struct box box, const struct sheet *sheet)
{
    const struct stage_list *stages = &sheet->result->stages;
    double width = box.width / (sheet->reference ? 4 : 2);
    if (sheet->reference) {
        struct sleep_agreement agreement = sleep_agreement_of(stages, sheet->reference);
        draw_confusion(canvas, box_take_right(&box, width), &agreement);
        draw_figures(canvas, box_take_right(&box, width + 16), "Agreement", 125,
                     sleep_figures_of_agreement(&agreement));
    }
    struct sleep_statistics statistics = sleep_statistics_of(stages);
    draw_figures(canvas, box_take_right(&box, box.width / 2), "Time in each stage", 36,
                 sleep_figures_of_stages(&statistics));
    draw_figures(canvas, box, "Sleep", 125, sleep_figures_of_night(&statistics));
}

static void draw(const struct canvas *canvas, struct box box, const void *data)
{
    const struct sheet *sheet = data;
    const struct stage_list *stages = &sheet->result->stages;
    struct viewport view = {0, (double)stages->count * EPOCH_S};
    draw_tables(canvas, box_take_bottom(&box, 176), sheet);

    struct box panel = box_take_top(&box, sheet->reference ? 190 : 250);
    struct box room = canvas_panel(canvas, panel, "Stages",
                                   "with their confidence below; grey stretches are unscored");
    room.height = panel.y + panel.height - room.y - 10;
    draw_confidence(canvas, box_take_bottom(&room, 26), stages);
    plot_hypnogram(canvas, room, stages, view);
    if (sheet->reference) {
        panel = box_take_top(&box, 130);
        room = canvas_panel(canvas, panel, "Reference", "");
        room.height = panel.y + panel.height - room.y - 6;
        plot_hypnogram(canvas, room, sheet->reference, view);
    }
    draw_spectrogram(canvas, canvas_panel(canvas, box, "Spectrogram", "Hz"), sheet->result, view);
}

bool hypnogram_save_page(const struct sleep_result *result, const struct stage_list *reference,
                         const char *path, bool force, GError **error)
{
    const struct channel *channel = result->info.channels;
    g_autofree char *name = g_filename_display_basename(result->name);
    g_autofree char *title = text_to_one_line(name);
    g_autofree char *subtitle = g_strdup_printf(
        "Sleep stages from %s at %s Hz%s%s", channel->label, number_short(channel->rate_hz, 2).text,
        *result->info.subject ? ", subject " : "", result->info.subject);
    struct page_text text = {title, subtitle,
                             "Scored by a model from one EEG channel, in epochs of 30 s. Times "
                             "count from the start of the recording."};
    struct outfile *file = outfile_open(path, force, error);
    bool ok = file && page_save(file, &text, draw, &(struct sheet){result, reference}, error);
    outfile_free(file);
    return ok;
}
