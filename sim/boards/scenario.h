/* What happens to a Nano board during a run. All zero is nothing. */
#ifndef SIM_BOARDS_SCENARIO_H
#define SIM_BOARDS_SCENARIO_H

#include "sim/parts/radio_pair.h"
#include "sim/signal/headset.h"

struct spans {
    struct outage *list;
    size_t count;
};

enum i2c_fault {
    NO_ADS1115,
    NO_SSD1306,
    BUSY_ADS1115,
    SDA_LOW,
    SCL_LOW,
    I2C_FAULT_COUNT
};

struct scenario {
    double supply_v; /* 0 for the default */
    struct spans leads_off;

    bool has_ads1015, has_sh1106, lacks_ref_wire;
    double ads1115_percent; /* how fast its oscillator runs */
    struct spans i2c_faults[I2C_FAULT_COUNT];

    struct headset *headset;
    struct spans headset_outages, presses;
};

#endif
