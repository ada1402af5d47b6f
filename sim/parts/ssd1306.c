/* Addressing, orientation and power. Commands for contrast, timing and scrolling have no effect. */
#include "sim/parts/ssd1306.h"

#include <cairo.h>
#include <string.h>

#include "sim/random.h"

#define ONE_BYTE_FOLLOWS 0x80
#define PIXELS_FOLLOW    0x40
#define LAST_COLUMN      (SSD1306_WIDTH - 1)
#define LAST_PAGE        (SSD1306_HEIGHT / 8 - 1)

#define STATUS_OFF 0x40
#define SSD1306_ID 0x06
#define SH1106_ID  0x08

#define ZOOM   4
#define BORDER 2 /* in the display's pixels */

enum mode {
    HORIZONTAL,
    VERTICAL,
    PAGED
};

/* The first column that is shown. */
static int margin(const struct ssd1306 *display)
{
    return display->is_sh1106 ? (SH1106_WIDTH - SSD1306_WIDTH) / 2 : 0;
}

void ssd1306_power_up(struct ssd1306 *display, bool is_sh1106)
{
    *display = (struct ssd1306){.is_sh1106 = is_sh1106,
                                .is_powered = true,
                                .has_charge_pump = is_sh1106,
                                .mode = PAGED,
                                .column.last = is_sh1106 ? SH1106_WIDTH - 1 : LAST_COLUMN,
                                .page.last = LAST_PAGE};
    struct random noise = {0};
    for (int page = 0; page <= LAST_PAGE; page++)
        for (int column = 0; column < SH1106_WIDTH; column++)
            display->memory[page][column] = (uint8_t)random_bits(&noise);
    memcpy(display->frame, display->memory, sizeof display->frame);
}

void ssd1306_addressed(struct ssd1306 *display)
{
    display->wants_control = true;
}

uint8_t ssd1306_status(const struct ssd1306 *display)
{
    return (display->is_on ? 0 : STATUS_OFF) | (display->is_sh1106 ? SH1106_ID : SSD1306_ID);
}

/* The SH1106 has no addressing modes, windows, scrolling or switch for this charge pump. */
static bool is_known(const struct ssd1306 *display, uint8_t command)
{
    return !display->is_sh1106 || !((command & 0xF0) == 0x20 || command == 0x8D || command == 0xA3);
}

static int argument_count(uint8_t command)
{
    static const uint8_t COUNTS[UINT8_MAX + 1] = {
        [0x20] = 1, [0x21] = 2, [0x22] = 2, [0x26] = 6, [0x27] = 6, [0x29] = 5,
        [0x2A] = 5, [0x81] = 1, [0x8D] = 1, [0xA3] = 2, [0xA8] = 1, [0xD3] = 1,
        [0xD5] = 1, [0xD9] = 1, [0xDA] = 1, [0xDB] = 1};
    return COUNTS[command];
}

static struct cursor window(const uint8_t *ends, uint8_t mask)
{
    return (struct cursor){ends[0] & mask, ends[0] & mask, ends[1] & mask};
}

static void run_command(struct ssd1306 *display, uint8_t command, const uint8_t *arguments)
{
    bool is_paged = display->mode == PAGED;
    if (command < 0x10 && is_paged)
        display->column.at = (display->column.at & 0xF0) | command;
    else if (command < 0x20 && is_paged)
        display->column.at =
            (uint8_t)((display->column.at & 0x0F) | (command & (display->is_sh1106 ? 15 : 7)) << 4);
    else if ((command & ~LAST_PAGE) == 0xB0 && is_paged)
        display->page.at = command & LAST_PAGE;
    else if (command == 0x20)
        display->mode = arguments[0] & 3;
    else if (command == 0x21)
        display->column = window(arguments, LAST_COLUMN);
    else if (command == 0x22)
        display->page = window(arguments, LAST_PAGE);
    else if (command == 0x8D)
        display->has_charge_pump = arguments[0] & 4;
    else if ((command & ~1) == 0xA0)
        display->flips_columns = command & 1;
    else if ((command & ~1) == 0xA6)
        display->is_inverted = command & 1;
    else if ((command & ~1) == 0xAE)
        display->is_on = command & 1;
    else if ((command & ~8) == 0xC0)
        display->flips_rows = command & 8;
}

/* True when it wraps. */
static bool advance(struct cursor *cursor)
{
    bool wraps = cursor->at >= cursor->last;
    cursor->at = wraps ? cursor->first : cursor->at + 1;
    return wraps;
}

static void store(struct ssd1306 *display, uint8_t pixels)
{
    bool is_vertical = display->mode == VERTICAL;
    if (display->column.at < SH1106_WIDTH)
        display->memory[display->page.at][display->column.at] = pixels;
    if (display->page.at == LAST_PAGE && display->column.at == margin(display) + LAST_COLUMN)
        memcpy(display->frame, display->memory, sizeof display->frame);
    if (advance(is_vertical ? &display->page : &display->column) && display->mode != PAGED)
        advance(is_vertical ? &display->column : &display->page);
}

void ssd1306_write(struct ssd1306 *display, uint8_t byte)
{
    if (display->wants_control) {
        display->control = byte;
        display->wants_control = false;
        return;
    }
    display->wants_control = display->control & ONE_BYTE_FOLLOWS;
    if (display->control & PIXELS_FOLLOW) {
        store(display, byte);
        return;
    }
    if (display->command_length == 0 && !is_known(display, byte))
        return;
    display->command[display->command_length++] = byte;
    if (display->command_length > argument_count(display->command[0])) {
        run_command(display, display->command[0], display->command + 1);
        display->command_length = 0;
    }
}

static bool is_lit(const struct ssd1306 *display, int x, int y)
{
    int column = margin(display) + (display->flips_columns ? x : LAST_COLUMN - x);
    int row = display->flips_rows ? y : SSD1306_HEIGHT - 1 - y;
    bool is_set = display->frame[row / 8][column] >> row % 8 & 1;
    return display->is_on && display->has_charge_pump && is_set != display->is_inverted;
}

static cairo_status_t append(void *file, const unsigned char *bytes, unsigned length)
{
    g_string_append_len(file, (const char *)bytes, (gssize)length);
    return CAIRO_STATUS_SUCCESS;
}

void ssd1306_put_png(const struct ssd1306 *display, GString *file)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, ZOOM * (SSD1306_WIDTH + 2 * BORDER),
                                   ZOOM * (SSD1306_HEIGHT + 2 * BORDER));
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, ZOOM, ZOOM);
    cairo_set_source_rgb(cairo, 0.75, 0.92, 1);
    for (int y = 0; y < SSD1306_HEIGHT; y++)
        for (int x = 0; x < SSD1306_WIDTH; x++)
            if (is_lit(display, x, y))
                cairo_rectangle(cairo, BORDER + x, BORDER + y, 1, 1);
    cairo_fill(cairo);
    cairo_destroy(cairo);
    cairo_surface_write_to_png_stream(surface, append, file);
    cairo_surface_destroy(surface);
}
