/* A polled I2C master in place of simavr 1.6's, whose bytes do not take their true time. */
#include "sim/mcu/twi.h"

#include <avr_ioport.h>
#include <avr_twi.h>
#include <sim_avr.h>

/* TWCR */
#define INTERRUPT   0x80
#define ACKNOWLEDGE 0x40
#define START       0x20
#define STOP        0x10
#define ENABLE      0x04

enum status {
    STARTED = 0x08,
    RESTARTED = 0x10,
    WRITE_ADDRESS_ACK = 0x18,
    WRITE_ACK = 0x28,
    READ_ADDRESS_ACK = 0x40,
    READ_ACK = 0x50,
    NO_ACK = 0x08, /* added to each of those four */
};

#define SCL_PIN       0x20   /* of port C */
#define BITS_PER_BYTE 9      /* with the acknowledge */
#define MAX_CLOCK_HZ  400000 /* I2C fast mode */
#define NEVER         UINT64_MAX

struct twi {
    struct mcu *mcu;
    avr_twi_t *registers;
    struct i2c_wiring wiring;
    enum {
        TWI_IDLE,
        TWI_ADDRESS,
        TWI_WRITING,
        TWI_READING
    } phase;
    uint8_t control;
    uint64_t done_cycle;
};

static void twi_reset(void *state)
{
    struct twi *twi = state;
    twi->control = 0;
    twi->phase = TWI_IDLE;
    twi->done_cycle = NEVER;
}

/* Moves the byte, as its last bit passes. */
static uint8_t transfer(struct twi *twi, uint8_t *data)
{
    const struct i2c_wiring *bus = &twi->wiring;
    if (twi->control & START) {
        bool was_idle = twi->phase == TWI_IDLE;
        twi->phase = TWI_ADDRESS;
        return was_idle ? STARTED : RESTARTED;
    }
    if (twi->phase == TWI_ADDRESS) {
        bool is_read = *data & 1;
        twi->phase = is_read ? TWI_READING : TWI_WRITING;
        uint8_t status = is_read ? READ_ADDRESS_ACK : WRITE_ADDRESS_ACK;
        return bus->address(bus->context, *data >> 1, is_read) ? status : status + NO_ACK;
    }
    if (twi->phase == TWI_WRITING)
        return WRITE_ACK + (bus->write(bus->context, *data) ? 0 : NO_ACK);
    *data = bus->read(bus->context);
    return READ_ACK + (twi->control & ACKNOWLEDGE ? 0 : NO_ACK);
}

static uint8_t control_read(avr_t *avr, G_GNUC_UNUSED avr_io_addr_t address, void *context)
{
    struct twi *twi = context;
    if (avr->cycle < twi->done_cycle)
        return twi->control;

    twi->done_cycle = NEVER;
    if (twi->control & STOP) {
        twi->phase = TWI_IDLE;
        return twi->control &= (uint8_t)~STOP;
    }
    uint8_t *status = &avr->data[twi->registers->r_twsr];
    *status = (uint8_t)((*status & 3) | transfer(twi, &avr->data[twi->registers->r_twdr]));
    return twi->control |= INTERRUPT;
}

static void control_written(avr_t *avr, G_GNUC_UNUSED avr_io_addr_t address, uint8_t value,
                            void *context)
{
    struct twi *twi = context;
    if (!(value & ENABLE))
        twi_reset(twi);
    if (!(value & ENABLE) || !(value & INTERRUPT))
        return;

    uint64_t prescaler = 1U << 2 * avr_regbit_get(avr, twi->registers->twps);
    uint64_t bit_cycles = 16 + 2 * prescaler * avr->data[twi->registers->r_twbr];
    if (bit_cycles * MAX_CLOCK_HZ < avr->frequency)
        mcu_fault(twi->mcu, "the I2C clock is over 400 kHz");

    twi->control = value & (uint8_t)~INTERRUPT;
    twi->done_cycle = twi->wiring.is_held(twi->wiring.context)
                          ? NEVER
                          : avr->cycle + bit_cycles * (value & (START | STOP) ? 1 : BITS_PER_BYTE);
}

static void direction_written(G_GNUC_UNUSED avr_irq_t *irq, uint32_t outputs, void *context)
{
    const struct twi *twi = context;
    if (outputs & SCL_PIN && !(twi->control & ENABLE))
        twi->wiring.pulsed(twi->wiring.context);
}

void mcu_wire_i2c(struct mcu *mcu, struct i2c_wiring wiring)
{
    avr_t *avr = mcu_avr(mcu);
    struct twi *twi = mcu_attach(mcu, sizeof *twi, twi_reset);
    twi->mcu = mcu;
    twi->wiring = wiring;
    twi->registers = (avr_twi_t *)mcu_find_peripheral(mcu, "twi");
    twi_reset(twi);

    int at = AVR_DATA_TO_IO(twi->registers->r_twcr);
    avr->io[at].r.c = control_read;
    avr->io[at].w.c = control_written;
    avr->io[at].r.param = avr->io[at].w.param = twi;
    avr_irq_register_notify(
        avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('C'), IOPORT_IRQ_DIRECTION_ALL),
        direction_written, twi);
}
