#include "plot/spectral.h"

#include "base/number.h"

#define SPECTRUM_RANGE_DB    60
#define SPECTROGRAM_RANGE_DB 40
#define SHADES               128

static double decibels(double density)
{
    return 10 * log10(density + 1e-30);
}

static double highest_decibels(const struct curve *curves, size_t count, double top_hz)
{
    double highest = 0;
    for (size_t i = 0; i < count; i++) {
        const struct spectrum *spectrum = &curves[i].spectrum;
        for (size_t bin = 1;
             spectrum->segments && bin < spectrum->bins && (double)bin * spectrum->bin_hz <= top_hz;
             bin++)
            highest = fmax(highest, spectrum->density[bin]);
    }
    return highest > 0 ? decibels(highest) : 20;
}

void plot_spectra(const struct canvas *canvas, struct box box, const struct curve *curves,
                  size_t count, double top_hz)
{
    double high = 10 * ceil(highest_decibels(curves, count, top_hz) / 10),
           low = high - SPECTRUM_RANGE_DB;
    plot_y_axis(canvas, box, low, high, true);
    plot_x_axis(canvas, box, 0, top_hz, "Hz");
    cairo_t *cairo = canvas->cairo;
    canvas_clip(canvas, box);
    cairo_set_line_width(cairo, 1.4);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_antialias(cairo, CAIRO_ANTIALIAS_FAST);
    for (size_t i = count; i-- > 0;) {
        const struct spectrum *spectrum = &curves[i].spectrum;
        for (size_t bin = 1; spectrum->segments && bin < spectrum->bins &&
                             (double)(bin - 1) * spectrum->bin_hz < top_hz;
             bin++)
            cairo_line_to(cairo, box.x + box.width * (double)bin * spectrum->bin_hz / top_hz,
                          box.y + box.height * fmin(1.1, (high - decibels(spectrum->density[bin])) /
                                                             (high - low)));
        canvas_colour(canvas, curves[i].colour, 1);
        cairo_stroke(cairo);
    }
    cairo_restore(cairo);
}

void plot_band_bars(const struct canvas *canvas, struct box box,
                    const struct band bands[BAND_COUNT], const double powers[BAND_COUNT],
                    uint32_t colour)
{
    const struct theme *theme = canvas->theme;
    double total = 0, largest = 0, row = box.height / BAND_COUNT;
    for (size_t i = 0; i < BAND_COUNT; i++) {
        total += powers[i];
        largest = fmax(largest, powers[i]);
    }
    for (size_t i = 0; i < BAND_COUNT; i++) {
        double y = box.y + ((double)i + 0.5) * row, share = total > 0 ? powers[i] / total : 0;
        double thickness = round(fmin(row * 0.55, 18));
        struct box bar = {box.x + 96, round(y - thickness / 2), fmax(0, box.width - 96 - 40),
                          thickness};
        canvas_text(canvas, box.x, y, (struct text_style){TEXT_SMALL, theme->text, 0, 0}, "%s",
                    bands[i].name);
        canvas_text(canvas, bar.x - 6, y, (struct text_style){TEXT_SMALL, theme->faint, 1, 0},
                    "%s–%s", number_short(bands[i].low_hz, 1).text,
                    number_short(bands[i].high_hz, 1).text);
        canvas_fill(canvas, bar, theme->grid, 1);
        bar.width *= share;
        canvas_fill(canvas, bar, colour, powers[i] == largest ? 1 : 0.55);
        if (total > 0)
            canvas_text(canvas, box.x + box.width, y,
                        (struct text_style){TEXT_SMALL, theme->text, 1, 0}, "%ld %%",
                        lround(100 * share));
    }
}

/* From night blue through teal to yellow, growing lighter all the way. */
static uint32_t shade(int index)
{
    static const uint32_t stops[] = {0x141B3C, 0x2B4A8B, 0x1F8A99, 0x62C370, 0xFBEB5A};
    const int last = G_N_ELEMENTS(stops) - 1, at = MIN(index * last / (SHADES - 1), last - 1);
    double share = index * last / (SHADES - 1.0) - at;
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (uint32_t)lround((stops[at] >> shift & 255) * (1 - share) +
                                   (stops[at + 1] >> shift & 255) * share)
                  << shift;
    return colour;
}

/* The level that one value in a hundred exceeds, in steps that keep the colours steady. */
static int brightest_decibels(const struct spectrogram *spectrogram)
{
    enum {
        STEP_DB = 5,
        STEPS = 160,
        LOWEST_DB = -400
    };
    size_t counts[STEPS] = {0}, all = 0;
    for (size_t i = 0; i < spectrogram->columns * spectrogram->rows; i++) {
        if (isfinite(spectrogram->decibels[i])) {
            counts[(int)CLAMP((spectrogram->decibels[i] - LOWEST_DB) / STEP_DB, 0, STEPS - 1)]++;
            all++;
        }
    }
    int step = STEPS - 1;
    for (size_t above = counts[step]; all > 0 && above <= all / 100; above += counts[step])
        step--;
    return all > 0 ? LOWEST_DB + (step + 1) * STEP_DB : 20;
}

static cairo_surface_t *paint_pixels(const struct spectrogram *spectrogram, const uint32_t *shades,
                                     int high_db)
{
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, (int)spectrogram->columns, (int)spectrogram->rows);
    uint8_t *pixels = cairo_image_surface_get_data(image);
    size_t stride = (size_t)cairo_image_surface_get_stride(image);
    for (size_t i = 0; pixels && i < spectrogram->columns * spectrogram->rows; i++) {
        float index =
            (spectrogram->decibels[i] - (float)high_db) * SHADES / SPECTROGRAM_RANGE_DB + SHADES;
        uint32_t *row =
            (uint32_t *)(pixels + (spectrogram->rows - 1 - i % spectrogram->rows) * stride);
        row[i / spectrogram->rows] =
            isnan(index) ? 0 : 0xFF000000 | shades[(int)CLAMP(index, 0, SHADES - 1)];
    }
    cairo_surface_mark_dirty(image);
    return image;
}

static void draw_colour_scale(const struct canvas *canvas, struct box box, const uint32_t *shades,
                              int high_db)
{
    struct text_style style = {TEXT_SMALL, canvas->theme->faint, 1, 0};
    double y = box.y - 16, x = box.x + box.width;
    x -= canvas_text(canvas, x, y, style, "%d dB", high_db) + 6 + SHADES / 2.0;
    for (int i = 0; i < SHADES; i += 4)
        canvas_fill(canvas, (struct box){round(x) + i / 2.0, y - 4, 2, 8}, shades[i], 1);
    canvas_text(canvas, x - 6, y, style, "%d", high_db - SPECTROGRAM_RANGE_DB);
}

static void draw_spectrogram(const struct canvas *canvas, struct box box,
                             const struct spectrogram *spectrogram, struct viewport view,
                             bool has_scale)
{
    if (box.width < 1 || box.height < 1 || spectrogram->rows < 2)
        return;
    uint32_t shades[SHADES];
    for (int i = 0; i < SHADES; i++)
        shades[i] = shade(i);
    int high_db = brightest_decibels(spectrogram);
    cairo_surface_t *image = paint_pixels(spectrogram, shades, high_db);
    double row_height = box.height / (double)(spectrogram->rows - 1),
           pixels_per_second = box.width / view.span_s;

    cairo_t *cairo = canvas->cairo;
    canvas_fill(canvas, box, canvas->theme->grid, 1);
    canvas_clip(canvas, box);
    cairo_translate(cairo, box.x + (spectrogram->start_s - view.start_s) * pixels_per_second,
                    box.y - row_height / 2);
    cairo_scale(cairo, spectrogram->hop_s * pixels_per_second, row_height);
    cairo_set_source_surface(cairo, image, 0, 0);
    /* Smoothing is slow, and cells this small do not need it. */
    bool is_fine =
        canvas->is_screen && spectrogram->hop_s * pixels_per_second <= 4 && row_height <= 4;
    cairo_pattern_set_filter(cairo_get_source(cairo),
                             is_fine ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_BILINEAR);
    cairo_pattern_set_extend(cairo_get_source(cairo), CAIRO_EXTEND_PAD);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_destroy(image);

    plot_y_axis(canvas, box, 0, (double)(spectrogram->rows - 1) * spectrogram->bin_hz, false);
    plot_time_axis(canvas, box, view.start_s, view.span_s, false, true);
    if (has_scale)
        draw_colour_scale(canvas, box, shades, high_db);
}

void plot_spectrogram(const struct canvas *canvas, struct box box,
                      const struct spectrogram *spectrogram, struct viewport view)
{
    draw_spectrogram(canvas, box, spectrogram, view, true);
}

void plot_bare_spectrogram(const struct canvas *canvas, struct box box,
                           const struct spectrogram *spectrogram, struct viewport view)
{
    draw_spectrogram(canvas, box, spectrogram, view, false);
}
