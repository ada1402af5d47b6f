/* The Nano's USB serial converter. */
#include "sim/boards/nano.h"

#define DEFAULT_SUPPLY_V 5.0
#define BAUD_TOLERANCE   0.025 /* 115200 baud from 16 MHz is 2.1 % fast */

const char *const NANO_TRACED_PINS[] = {"TXD", NULL};

static void uart_sent(void *context, const struct uart_frame *frame)
{
    const struct nano *nano = context;
    const struct bench *bench = &nano->bench;
    if (!uart_frame_check(bench->mcu, frame, "PC", nano->baud, BAUD_TOLERANCE))
        return;

    /* A header, which begins with a letter, comes before time zero. */
    if (bench->cable->fill == 0 && !g_ascii_isalpha(frame->byte))
        meter_byte(bench->meter);
    double end_s = frame->start_s + UART_FRAME_BITS * frame->bit_s;
    cable_put(bench->cable, bench->meter->started ? end_s - bench->meter->first.time_s : 0,
              frame->byte);
    if (bench->vcd) {
        vcd_catch_up(bench->vcd, mcu_time_s(bench->mcu));
        vcd_draw_frame(bench->vcd, 0, frame);
    }
}

void nano_wire(struct nano *nano, const struct bench *bench, int baud)
{
    double supply_v = bench->scenario->supply_v;
    *nano = (struct nano){*bench, NULL, baud, supply_v > 0 ? supply_v : DEFAULT_SUPPLY_V};
    nano->uart = mcu_wire_uart(bench->mcu, uart_sent, nano);
    if (bench->vcd)
        vcd_set(bench->vcd, 0, 0, true);
}

bool nano_is_within(const struct nano *nano, const struct spans *spans)
{
    const struct meter *meter = nano->bench.meter;
    for (size_t i = 0; meter->started && i < spans->count; i++)
        if (outage_covers(&spans->list[i], meter_time_s(meter)))
            return true;
    return false;
}
