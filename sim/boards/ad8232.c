/* An AD8232 module on a Nano: its output on A0, and its two lead-off flags on D10 and D11. */
#include "sim/boards/nano.h"
#include "sim/parts/amplifier.h"

#define OUTPUT_CHANNEL 0
#define LO_PLUS        (1 << 2) /* of port B */
#define LO_MINUS       (1 << 3)
#define NOISE_CODES    0.4 /* rms */

static const struct amplifier_design MODULE = {
    .gain = 1100, .rest_v = 1.65, .supply_v = 3.3, .high_pass_hz = 0.5, .low_pass_hz = 40};

struct parts {
    struct nano nano;
    struct amplifier amplifier;
    struct random noise;
};

/* The leads come off by turns: LO+ in the first span given, LO- in the second. */
static uint8_t leads_off(const struct parts *parts)
{
    const struct spans *spans = &parts->nano.bench.scenario->leads_off;
    uint8_t flags = 0;
    for (size_t i = 0; i < spans->count; i++)
        if (nano_is_within(&parts->nano, &(struct spans){&spans->list[i], 1}))
            flags |= i % 2 ? LO_MINUS : LO_PLUS;
    return flags;
}

static uint16_t convert(void *context, int channel)
{
    struct parts *parts = context;
    struct meter *meter = parts->nano.bench.meter;
    double volts;
    if (!amplifier_sample(&parts->amplifier, meter_time_s(meter), &volts)) {
        meter_end(meter);
        return 0;
    }
    if (leads_off(parts))
        volts = MODULE.supply_v;

    double level = channel == OUTPUT_CHANNEL ? volts / parts->nano.supply_v * ADC_CODES : 0;
    level += NOISE_CODES * random_noise(&parts->noise);
    uint16_t code = (uint16_t)CLAMP(level, 0, ADC_CODES - 1);
    meter_sample(meter, &code);
    return code;
}

static uint8_t port_read(void *context, uint8_t pull_ups)
{
    return (uint8_t)((pull_ups & ~(LO_PLUS | LO_MINUS)) | leads_off(context));
}

static void *build(const struct bench *bench)
{
    struct parts *parts = g_new(struct parts, 1);
    *parts = (struct parts){
        .amplifier = {.design = &MODULE, .signal = bench->signal},
        .noise = random_seeded(bench->seed, RANDOM_CONVERTER),
    };
    nano_wire(&parts->nano, bench, 115200);
    mcu_wire_adc(bench->mcu, (struct adc_wiring){convert, parts});
    mcu_wire_port(bench->mcu, 'B', (struct port_wiring){.read = port_read, .context = parts});
    return parts;
}

const struct circuit ad8232_circuit = {
    .chip = NANO_CHIP,
    .is_cabled = true,
    .rate_hz = 500,
    .channel_count = 1,
    .traced_pins = NANO_TRACED_PINS,
    .build = build,
    .free = g_free,
};
