/* The ATmega's I2C master. */
#ifndef SIM_MCU_TWI_H
#define SIM_MCU_TWI_H

#include "sim/mcu/mcu.h"

/* A bus on which the chip is the only master. */
struct i2c_wiring {
    bool (*address)(void *context, uint8_t address, bool is_read); /* these two acknowledge */
    bool (*write)(void *context, uint8_t byte);
    uint8_t (*read)(void *context);
    bool (*is_held)(void *context); /* does a part hold a line low? */
    void (*pulsed)(void *context);  /* the firmware clocked SCL by hand */
    void *context;
};

void mcu_wire_i2c(struct mcu *mcu, struct i2c_wiring wiring);

#endif
