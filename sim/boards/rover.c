/* The rover: a Bluetooth serial module, an H-bridge, ten LEDs and a button around a Nano. */
#include "base/number.h"
#include "common/thinkgear_packet.h"
#include "sim/boards/nano.h"

#define BUTTON  (1 << 4) /* of port B */
#define CUE_LED (1 << 5)

#define RUN_ON_S 3    /* after the last byte, to show the motors stop */
#define SETTLE_S 1e-4 /* changes this close together are one row of the log */

struct parts {
    struct nano nano;
    uint8_t byte;
    bool has_byte;

    uint8_t b, c, d; /* the ports' outputs */
    double changed_s;
    bool is_logged;
};

/* By the bridge's two inputs. */
static const char *const MOTION[] = {"stop", "forward", "backward", "brake"};

static void log_outputs(struct parts *parts)
{
    GString *log = parts->nano.bench.motor_log;
    if (!log || parts->is_logged)
        return;
    parts->is_logged = true;

    char time[NUMBER_TEXT_SIZE];
    number_put_fixed(time, parts->changed_s, 4);
    g_string_append_printf(log, "%s,%s,%s,", time, MOTION[parts->c & 3], MOTION[parts->c >> 2 & 3]);
    unsigned bar = parts->d >> 2 | (parts->b & 0x0FU) << 6;
    for (int led = 0; led < 10; led++)
        g_string_append_c(log, bar >> led & 1 ? '#' : '.');
    g_string_append_printf(log, ",%d\n", !!(parts->b & CUE_LED));
}

static void set_outputs(struct parts *parts, uint8_t *port, uint8_t outputs)
{
    double now_s = mcu_time_s(parts->nano.bench.mcu);
    if (*port == outputs)
        return;
    if (now_s - parts->changed_s > SETTLE_S) {
        log_outputs(parts);
        parts->changed_s = now_s;
    }
    *port = outputs;
    parts->is_logged = false;
}

static void b_written(void *context, uint8_t outputs)
{
    set_outputs(context, &((struct parts *)context)->b, outputs);
}

static void c_written(void *context, uint8_t outputs)
{
    set_outputs(context, &((struct parts *)context)->c, outputs);
}

static void d_written(void *context, uint8_t outputs)
{
    set_outputs(context, &((struct parts *)context)->d, outputs);
}

static uint8_t b_read(void *context, uint8_t pull_ups)
{
    const struct nano *nano = &((struct parts *)context)->nano;
    return nano_is_within(nano, &nano->bench.scenario->presses) ? pull_ups & (uint8_t)~BUTTON
                                                                : pull_ups;
}

/* Hands over the byte that is due, and returns the time of the next. */
static double pass_byte(void *context)
{
    struct parts *parts = context;
    const struct bench *bench = &parts->nano.bench;
    if (!parts->has_byte) {
        meter_end(bench->meter);
        return INFINITY;
    }
    if (!nano_is_within(&parts->nano, &bench->scenario->headset_outages))
        uart_receive(parts->nano.uart, parts->byte, THINKGEAR_BAUD);

    double next_s;
    parts->has_byte = headset_next(bench->scenario->headset, &parts->byte, &next_s);
    return parts->has_byte ? next_s : mcu_time_s(bench->mcu) + RUN_ON_S;
}

static void *build(const struct bench *bench)
{
    struct parts *parts = g_new0(struct parts, 1);
    nano_wire(&parts->nano, bench, THINKGEAR_BAUD);
    mcu_wire_port(bench->mcu, 'B', (struct port_wiring){b_written, b_read, parts});
    mcu_wire_port(bench->mcu, 'C', (struct port_wiring){.written = c_written, .context = parts});
    mcu_wire_port(bench->mcu, 'D', (struct port_wiring){.written = d_written, .context = parts});
    if (bench->motor_log)
        g_string_append(bench->motor_log, "time_s,left,right,leds,cue\n");

    meter_byte(bench->meter); /* it takes no samples, so time zero is power-up */
    double first_s = 0;
    parts->has_byte = headset_next(bench->scenario->headset, &parts->byte, &first_s);
    mcu_set_alarm(bench->mcu, first_s, pass_byte, parts);
    return parts;
}

static void finish(void *context)
{
    log_outputs(context);
}

const struct circuit rover_circuit = {
    .chip = NANO_CHIP,
    .is_cabled = true,
    .traced_pins = NANO_TRACED_PINS,
    .build = build,
    .finish = finish,
    .free = g_free,
};
