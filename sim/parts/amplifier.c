/* Steps the filters with the signal, and draws a line between two steps for the time asked. */
#include "sim/parts/amplifier.h"

#include <math.h>

/* One RC, by the trapezoidal rule. */
static double rc_low_pass(double *state, double hz, double in)
{
    double half_step = G_PI * hz / SIGNAL_RATE_HZ;
    double change = (in - *state) * half_step / (1 + half_step);
    *state += 2 * change;
    return *state - change;
}

static double step(struct amplifier *amplifier, double uv)
{
    const struct amplifier_design *design = amplifier->design;
    bool is_first = amplifier->steps++ == 0; /* starts settled */
    double volts = uv * 1e-6 * design->gain;

    for (int i = 0; i < AMPLIFIER_POLES && design->high_pass_hz > 0; i++) {
        if (is_first)
            amplifier->high_pass[i] = volts;
        volts -= rc_low_pass(&amplifier->high_pass[i], design->high_pass_hz, volts);
    }
    volts = CLAMP(design->rest_v + volts, 0, design->supply_v);
    for (int i = 0; i < AMPLIFIER_POLES; i++) {
        if (is_first)
            amplifier->low_pass[i] = volts;
        volts = rc_low_pass(&amplifier->low_pass[i], design->low_pass_hz, volts);
    }
    return volts;
}

bool amplifier_sample(struct amplifier *amplifier, double time_s, double *volts)
{
    double position = time_s * SIGNAL_RATE_HZ;
    while ((double)amplifier->steps <= floor(position) + 1) {
        double uv[SIGNAL_CHANNELS];
        if (!amplifier->signal->next(amplifier->signal, uv))
            return false;
        amplifier->before_v = amplifier->after_v;
        amplifier->after_v = step(amplifier, uv[0]);
    }
    *volts = amplifier->before_v +
             (amplifier->after_v - amplifier->before_v) * (position - floor(position));
    return true;
}
