/* The board's nominal filters and an ideal converter. radioeeg-sim runs the real firmware. */
#include "wearer/simulated_radio.h"

#include <glib.h>

#define STEPS_PER_SAMPLE (HEAD_RATE_HZ / PACKET_RATE_HZ)
#define COUPLING_HZ      0.5 /* one pole, so a step of the lids decays and does not ring */
#define COUNTER_PERIOD   (PACKET_COUNTER_MAX - PACKET_COUNTER_MIN + 1)

_Static_assert(HEAD_CHANNELS == PACKET_CHANNELS, "each channel has its electrode");

static const struct filter_choice BANDS[PACKET_CHANNELS] = {{.high_hz = 40},
                                                            {.low_hz = 60, .high_hz = 100}};

void simulated_radio_init(struct simulated_radio *radio, uint32_t seed)
{
    *radio = (struct simulated_radio){.wearer = wearer_new(seed)};
    for (int i = 0; i < PACKET_CHANNELS; i++)
        filter_design(&radio->bands[i], &BANDS[i], HEAD_RATE_HZ);
}

void simulated_radio_clear(struct simulated_radio *radio)
{
    g_clear_pointer(&radio->wearer, wearer_free);
}

static double amplify(struct simulated_radio *radio, int channel, double uv[STEPS_PER_SAMPLE])
{
    for (int i = 0; i < STEPS_PER_SAMPLE; i++) {
        uv[i] -= radio->coupling_uv[channel];
        radio->coupling_uv[channel] += uv[i] * (2 * G_PI * COUPLING_HZ / HEAD_RATE_HZ);
    }
    filter_run(&radio->bands[channel], uv, STEPS_PER_SAMPLE);
    return uv[STEPS_PER_SAMPLE - 1];
}

static void put_channel(uint8_t *high, double uv)
{
    double count = round(uv * 32768 / PACKET_FULL_SCALE_UV);
    uint16_t sample = (uint16_t)(int)CLAMP(count, INT16_MIN, INT16_MAX);
    high[0] = (uint8_t)(sample >> 9); /* the packet leaves out the lowest bit */
    high[1] = (uint8_t)(sample >> 1);
}

void simulated_radio_send(struct simulated_radio *radio, uint8_t packet[PACKET_SIZE])
{
    double forehead[STEPS_PER_SAMPLE], jaw[STEPS_PER_SAMPLE];
    wearer_step(radio->wearer, (double *[]){forehead, jaw}, STEPS_PER_SAMPLE);
    packet[PACKET_AT_SYNC] = PACKET_SYNC;
    packet[PACKET_AT_COUNTER] = (uint8_t)(PACKET_COUNTER_MIN + radio->packets++ % COUNTER_PERIOD);
    put_channel(packet + PACKET_AT_CH1_HIGH, amplify(radio, 0, forehead));
    put_channel(packet + PACKET_AT_CH2_HIGH, amplify(radio, 1, jaw));
}
