/* An AVR in simavr. Nothing outside this folder knows simavr. */
#ifndef SIM_MCU_MCU_H
#define SIM_MCU_MCU_H

#include "sim/mcu/image.h"

struct mcu;

/* The crystal runs error_ppm fast. The image must outlive the chip. */
struct mcu *mcu_new(const struct image *image, double error_ppm, GError **error);
void mcu_free(struct mcu *mcu);

/* Runs to that cycle, or to the end of a sleep that spans it. Fails on a crash or a fault. */
bool mcu_run_until(struct mcu *mcu, uint64_t cycle, GError **error);

/* For the parts: ends the run, after this instruction, with an error or without one. */
void mcu_fault(struct mcu *mcu, const char *format, ...) G_GNUC_PRINTF(2, 3);
void mcu_halt(struct mcu *mcu);

/* Disables every interrupt source, as a glitch might. Only a watchdog gets out of that. */
void mcu_hang(struct mcu *mcu);

uint64_t mcu_cycle(const struct mcu *mcu);
double mcu_time_s(const struct mcu *mcu); /* true time since power-up */
uint64_t mcu_awake_cycles(const struct mcu *mcu);
unsigned mcu_resets(const struct mcu *mcu);
size_t mcu_stack_bytes(const struct mcu *mcu); /* the deepest so far */
uint8_t mcu_peek(const struct mcu *mcu, uint16_t data_address);

/* Calls back at that time since power-up, then at each time returned. A reset leaves it be. */
typedef double mcu_alarm(void *context);
void mcu_set_alarm(struct mcu *mcu, double time_s, mcu_alarm *alarm, void *context);

/* The chip's EEPROM, to read or fill. */
uint8_t *mcu_eeprom(struct mcu *mcu, size_t *size);

/* The rest is for the models of peripherals in this folder. */
struct avr_t *mcu_avr(const struct mcu *mcu);
const char *mcu_chip(const struct mcu *mcu);
double mcu_cycle_s(const struct mcu *mcu);
struct avr_io_t *mcu_find_peripheral(const struct mcu *mcu, const char *kind); /* it must exist */

/* Zeroed state that lasts as long as the chip. `reset`, unless NULL, is called at each reset. */
void *mcu_attach(struct mcu *mcu, size_t size, void (*reset)(void *state));

#endif
