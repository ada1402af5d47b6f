/* The LTC1864 at its pins. It is strict: what the real chip might get wrong is a violation. */
#ifndef SIM_PARTS_LTC1864_H
#define SIM_PARTS_LTC1864_H

#include <stdbool.h>
#include <stdint.h>

struct ltc1864 {
    double reference_v;
    const char *violation; /* the first one, or NULL */

    bool conv, sck;
    double conv_changed_s, sck_changed_s;
    uint16_t code; /* of the latest conversion */
    uint16_t shifter;
};

struct ltc1864 ltc1864_new(double reference_v);

/* The edges. The input is IN+ less IN-, frozen as CONV rises. */
void ltc1864_conv_rises(struct ltc1864 *adc, double now_s, double input_v);
void ltc1864_conv_falls(struct ltc1864 *adc, double now_s);
void ltc1864_set_sck(struct ltc1864 *adc, double now_s, bool level);

/* SDO as a probe sees it. While CONV is high the chip releases it, and the line rests at `idle`. */
bool ltc1864_sdo(const struct ltc1864 *adc, bool idle);

/* The same, read by a processor, which must give the bit time to settle. */
bool ltc1864_read_sdo(struct ltc1864 *adc, double now_s, bool idle);

#endif
