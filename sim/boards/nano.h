/* What the Arduino Nano boards share: a serial port that is cabled to the PC. */
#ifndef SIM_BOARDS_NANO_H
#define SIM_BOARDS_NANO_H

#include "sim/boards/board.h"

#define NANO_CHIP "atmega328p"

extern const char *const NANO_TRACED_PINS[];

struct nano {
    struct bench bench;
    struct uart *uart;
    int baud;
    double supply_v;
};

/* `nano` must last as long as the board. */
void nano_wire(struct nano *nano, const struct bench *bench, int baud);

/* Does one of the spans cover this moment? None does before time zero. */
bool nano_is_within(const struct nano *nano, const struct spans *spans);

#endif
