/* A 128x64 display module on I2C, with an SSD1306 or an SH1106, and its pins at the top. */
#ifndef SIM_PARTS_SSD1306_H
#define SIM_PARTS_SSD1306_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define SSD1306_ADDRESS 0x3C
#define SSD1306_WIDTH   128
#define SSD1306_HEIGHT  64
#define SH1106_WIDTH    132 /* of its memory, whose middle is shown */

struct ssd1306 {
    uint8_t memory[SSD1306_HEIGHT / 8][SH1106_WIDTH];
    uint8_t frame[SSD1306_HEIGHT / 8]
                 [SH1106_WIDTH]; /* the memory when a frame was last completed */
    bool is_sh1106, is_powered, is_on, has_charge_pump, is_inverted, flips_columns, flips_rows;
    uint8_t mode;
    struct cursor {
        uint8_t at, first, last;
    } column, page;

    bool wants_control; /* the next byte says what follows it */
    uint8_t control;
    uint8_t command[7], command_length;
};

void ssd1306_power_up(struct ssd1306 *display, bool is_sh1106);
void ssd1306_addressed(struct ssd1306 *display);
void ssd1306_write(struct ssd1306 *display, uint8_t byte);
uint8_t ssd1306_status(const struct ssd1306 *display);

/* Appends the last whole frame, enlarged: a viewer does not see half-drawn ones. */
void ssd1306_put_png(const struct ssd1306 *display, GString *file);

#endif
