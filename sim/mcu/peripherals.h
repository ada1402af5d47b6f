/* The chip's ports, UART and ADC, seen from their pins. */
#ifndef SIM_MCU_PERIPHERALS_H
#define SIM_MCU_PERIPHERALS_H

#include "sim/mcu/mcu.h"

#define ADC_CODES       1024
#define UART_FRAME_BITS 10 /* start, eight of data, stop */

/* What is wired to one port. An undriven pin counts as low. Either call may be NULL. */
struct port_wiring {
    void (*written)(void *context, uint8_t outputs);
    uint8_t (*read)(void *context, uint8_t pull_ups); /* returns the levels at the inputs */
    void *context;
};

/* One character, as the UART's registers shape it. */
struct uart_frame {
    uint8_t byte;
    bool is_8n1;
    double start_s, bit_s;
};

typedef void uart_listener(void *context, const struct uart_frame *frame);

/* Asked as each conversion starts. The reference is the supply. */
struct adc_wiring {
    uint16_t (*convert)(void *context, int channel);
    void *context;
};

void mcu_wire_adc(struct mcu *mcu, struct adc_wiring wiring); /* the chip must have one */
void mcu_wire_port(struct mcu *mcu, char name, struct port_wiring wiring);

/* Lasts as long as the chip. NULL, and a fault, if the chip has no UART. */
struct uart *mcu_wire_uart(struct mcu *mcu, uart_listener *listener, void *context);

/* Ends the run with a fault unless the frame is 8N1 and close enough to what `receiver` expects. */
bool uart_frame_check(struct mcu *mcu, const struct uart_frame *frame, const char *receiver,
                      int baud, double tolerance);

/* A byte whose stop bit ends now. It replaces one that the firmware has not read in time. */
void uart_receive(struct uart *uart, uint8_t byte, double baud);

#endif
