/* Pin levels as a Value Change Dump, for PulseView, sigrok-cli or GTKWave. */
#ifndef SIM_OUTPUT_VCD_H
#define SIM_OUTPUT_VCD_H

#include "sim/mcu/peripherals.h"

struct vcd;

/* Appends to `text`. The names end with NULL, and a pin's number is its place among them. */
struct vcd *vcd_new(GString *text, const char *const *names);

/* Writes what is still ahead, then frees. */
void vcd_finish(struct vcd *vcd);

/* The time of these calls must not go back. */
void vcd_set(struct vcd *vcd, double now_s, int pin, bool level);

/* Writes the edges that were drawn ahead, up to now. Setting a pin does so too. */
void vcd_catch_up(struct vcd *vcd, double now_s);

/* simavr's UART has no pin, so its waveform is drawn from each character, ahead of time. */
void vcd_draw_frame(struct vcd *vcd, int pin, const struct uart_frame *frame);

#endif
