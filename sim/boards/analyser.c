/* The pocket analyser: an INA333 and a low-pass, then an ADS1115 and an SSD1306 on one bus. */
#include "sim/boards/nano.h"
#include "sim/mcu/twi.h"
#include "sim/parts/ads1115.h"
#include "sim/parts/amplifier.h"
#include "sim/parts/ssd1306.h"

#define CONVERTER_NOISE_V     60e-6 /* rms */
#define PULSES_TO_RELEASE_SDA 8     /* a part that holds SDA has a whole byte left to send */
#define NO_DEVICE             0
#define OPEN_INPUT_V          0.6   /* where the converter's own sampling pulls it */
#define COUNT_OF_REF          16000 /* 2 V in counts; makes a differential code single-ended */

/* As hardware/analyser/frontend.cir, whose equal parts put both poles at one frequency. */
#define REF_SHARE 0.4 /* of the supply */
static const struct amplifier_design FRONT_END = {.gain = 101,
                                                  .low_pass_hz = 1 / (2 * G_PI * 18e3 * 220e-9)};

struct parts {
    struct nano nano;
    struct amplifier_design front_end;
    struct amplifier amplifier;
    struct random noise;
    struct ads1115 adc;
    struct ssd1306 display;

    uint8_t addressed;
    bool was_sda_fault;
    int pulses_needed;
};

static bool has_fault(const struct parts *parts, enum i2c_fault fault)
{
    /* One that begins at zero is there from power-up. */
    const struct spans *spans = &parts->nano.bench.scenario->i2c_faults[fault];
    for (size_t i = 0; i < spans->count; i++)
        if (outage_covers(&spans->list[i], meter_time_s(parts->nano.bench.meter)))
            return true;
    return false;
}

/* A part that is unplugged loses power too, and with it all its settings. */
static void apply_faults(struct parts *parts)
{
    const struct scenario *scenario = parts->nano.bench.scenario;
    bool no_adc = has_fault(parts, NO_ADS1115), no_display = has_fault(parts, NO_SSD1306);
    if (no_adc)
        parts->adc = ads1115_new(0);
    if (no_display && parts->display.is_powered)
        parts->display = (struct ssd1306){0};
    if (!no_display && !parts->display.is_powered)
        ssd1306_power_up(&parts->display, scenario->has_sh1106);

    double speed = 1 + scenario->ads1115_percent / 100;
    parts->adc.is_ads1015 = scenario->has_ads1015;
    parts->adc.speed = has_fault(parts, BUSY_ADS1115) ? 0 : speed;
    if (!(parts->addressed == ADS1115_ADDRESS && !no_adc) &&
        !(parts->addressed == SSD1306_ADDRESS && !no_display))
        parts->addressed = NO_DEVICE;
}

static bool bus_address(void *context, uint8_t address, G_GNUC_UNUSED bool is_read)
{
    struct parts *parts = context;
    parts->addressed = address;
    apply_faults(parts);
    if (parts->addressed == ADS1115_ADDRESS)
        ads1115_addressed(&parts->adc, mcu_time_s(parts->nano.bench.mcu));
    if (parts->addressed == SSD1306_ADDRESS)
        ssd1306_addressed(&parts->display);
    return parts->addressed != NO_DEVICE;
}

static void convert(struct parts *parts)
{
    struct meter *meter = parts->nano.bench.meter;
    double ref_v =
        parts->nano.bench.scenario->lacks_ref_wire ? OPEN_INPUT_V : parts->front_end.rest_v;
    double inputs_v[ADS1115_INPUTS] = {0, ref_v, OPEN_INPUT_V, OPEN_INPUT_V};
    if (!amplifier_sample(&parts->amplifier, meter_time_s(meter), &inputs_v[0])) {
        meter_end(meter);
        return;
    }
    int count =
        ads1115_convert(&parts->adc, inputs_v, CONVERTER_NOISE_V * random_noise(&parts->noise));
    struct ads1115_pair pair = ads1115_pair(&parts->adc);
    count += pair.minus == 1 ? COUNT_OF_REF : 0;
    if (pair.plus == 0)
        meter_sample(meter, &(uint16_t){(uint16_t)CLAMP(count, 0, INT16_MAX)});
}

static bool bus_write(void *context, uint8_t byte)
{
    struct parts *parts = context;
    struct mcu *mcu = parts->nano.bench.mcu;
    if (parts->addressed == SSD1306_ADDRESS)
        ssd1306_write(&parts->display, byte);
    if (parts->addressed == ADS1115_ADDRESS && ads1115_write(&parts->adc, mcu_time_s(mcu), byte))
        convert(parts);
    if (ads1115_is_continuous(&parts->adc))
        mcu_fault(mcu, "the ADS1115's continuous mode is not modelled");
    return parts->addressed != NO_DEVICE;
}

static uint8_t bus_read(void *context)
{
    struct parts *parts = context;
    return parts->addressed == ADS1115_ADDRESS   ? ads1115_read(&parts->adc)
           : parts->addressed == SSD1306_ADDRESS ? ssd1306_status(&parts->display)
                                                 : 0xFF;
}

/* SDA sticks low as the fault begins, and only clock pulses release it. */
static bool bus_is_held(void *context)
{
    struct parts *parts = context;
    bool is_sda_fault = has_fault(parts, SDA_LOW);
    if (is_sda_fault && !parts->was_sda_fault)
        parts->pulses_needed = PULSES_TO_RELEASE_SDA;
    parts->was_sda_fault = is_sda_fault;
    return parts->pulses_needed > 0 || has_fault(parts, SCL_LOW);
}

static void bus_pulsed(void *context)
{
    struct parts *parts = context;
    if (parts->pulses_needed > 0 && !has_fault(parts, SCL_LOW))
        parts->pulses_needed--;
}

static void *build(const struct bench *bench)
{
    struct parts *parts = g_new(struct parts, 1);
    *parts = (struct parts){
        .front_end = FRONT_END,
        .amplifier = {.design = &parts->front_end, .signal = bench->signal},
        .noise = random_seeded(bench->seed, RANDOM_CONVERTER),
        .adc = ads1115_new(1),
    };
    nano_wire(&parts->nano, bench, 115200);
    parts->front_end.supply_v = parts->nano.supply_v;
    parts->front_end.rest_v = REF_SHARE * parts->nano.supply_v;
    mcu_wire_i2c(bench->mcu, (struct i2c_wiring){bus_address, bus_write, bus_read, bus_is_held,
                                                 bus_pulsed, parts});
    return parts;
}

static void screenshot(const void *context, GString *png)
{
    ssd1306_put_png(&((const struct parts *)context)->display, png);
}

const struct circuit analyser_circuit = {
    .chip = NANO_CHIP,
    .is_cabled = true,
    .rate_hz = 250,
    .channel_count = 1,
    .traced_pins = NANO_TRACED_PINS,
    .build = build,
    .screenshot = screenshot,
    .free = g_free,
};
