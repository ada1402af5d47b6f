/* The radio EEG: two analog channels, two LTC1864s and a radio around the ATtiny2313. */
#include "common/packet.h"
#include "sim/boards/board.h"
#include "sim/parts/frontend.h"
#include "sim/parts/ltc1864.h"

/* The tracks to port B. Not taken from the firmware's pins.h, so that a slip there shows. */
#define CONV         (1 << 0)
#define SCK          (1 << 1)
#define SDO(channel) (1 << (2 + (channel)))

#define CONVERTER_NOISE_V 84e-6 /* rms */
#define BAUD_TOLERANCE    0.03  /* assumed, of the radio's UART */

enum {
    TRACE_CONV,
    TRACE_SCK,
    TRACE_SDO1,
    TRACE_SDO2,
    TRACE_TXD
};
static const char *const TRACED_PINS[] = {"CONV", "SCK", "SDO1", "SDO2", "TXD", NULL};

struct parts {
    struct bench bench;
    struct frontend *frontend;
    struct ltc1864 adcs[PACKET_CHANNELS];
    struct random noise;
};

static void start_conversions(struct parts *parts, double now_s)
{
    struct meter *meter = parts->bench.meter;
    double volts[PACKET_CHANNELS];
    if (!frontend_sample(parts->frontend, meter_time_s(meter), volts)) {
        meter_end(meter);
        return;
    }

    uint16_t codes[PACKET_CHANNELS];
    for (int i = 0; i < PACKET_CHANNELS; i++) {
        double noise_v = CONVERTER_NOISE_V * random_noise(&parts->noise);
        ltc1864_conv_rises(&parts->adcs[i], now_s, volts[i] + noise_v);
        codes[i] = parts->adcs[i].code;
    }
    meter_sample(meter, codes);
}

static void report_violations(const struct parts *parts)
{
    for (int i = 0; i < PACKET_CHANNELS; i++)
        if (parts->adcs[i].violation)
            mcu_fault(parts->bench.mcu, "LTC1864 timing: %s", parts->adcs[i].violation);
}

static void trace_converters(const struct parts *parts, double now_s)
{
    struct vcd *vcd = parts->bench.vcd;
    vcd_set(vcd, now_s, TRACE_CONV, parts->adcs[0].conv);
    vcd_set(vcd, now_s, TRACE_SCK, parts->adcs[0].sck);
    for (int i = 0; i < PACKET_CHANNELS; i++)
        vcd_set(vcd, now_s, TRACE_SDO1 + i, ltc1864_sdo(&parts->adcs[i], true));
}

static void port_written(void *context, uint8_t outputs)
{
    struct parts *parts = context;
    double now_s = mcu_time_s(parts->bench.mcu);

    if (outputs & CONV && !parts->adcs[0].conv)
        start_conversions(parts, now_s);
    for (int i = 0; i < PACKET_CHANNELS; i++) {
        if (!(outputs & CONV) && parts->adcs[i].conv)
            ltc1864_conv_falls(&parts->adcs[i], now_s);
        ltc1864_set_sck(&parts->adcs[i], now_s, outputs & SCK);
    }

    report_violations(parts);
    if (parts->bench.vcd)
        trace_converters(parts, now_s);
}

static uint8_t port_read(void *context, uint8_t pull_ups)
{
    struct parts *parts = context;
    double now_s = mcu_time_s(parts->bench.mcu);

    int levels = pull_ups;
    for (int i = 0; i < PACKET_CHANNELS; i++) {
        bool high = ltc1864_read_sdo(&parts->adcs[i], now_s, pull_ups & SDO(i));
        levels = high ? levels | SDO(i) : levels & ~SDO(i);
    }
    report_violations(parts);
    return (uint8_t)levels;
}

static void uart_sent(void *context, const struct uart_frame *frame)
{
    const struct bench *bench = &((struct parts *)context)->bench;
    if (!uart_frame_check(bench->mcu, frame, "radio", PACKET_BAUD, BAUD_TOLERANCE))
        return;

    meter_byte(bench->meter);
    double end_s = frame->start_s + UART_FRAME_BITS * frame->bit_s;
    radio_pair_put(bench->link, end_s - bench->meter->first.time_s, frame->byte);
    if (bench->vcd)
        vcd_draw_frame(bench->vcd, TRACE_TXD, frame);
}

static void *build(const struct bench *bench)
{
    struct parts *parts = g_new(struct parts, 1);
    *parts = (struct parts){
        .bench = *bench,
        .frontend = frontend_new(bench->signal, bench->seed),
        .adcs = {ltc1864_new(FRONTEND_SPAN_V), ltc1864_new(FRONTEND_SPAN_V)},
        .noise = random_seeded(bench->seed, RANDOM_CONVERTER),
    };
    mcu_wire_port(bench->mcu, 'B', (struct port_wiring){port_written, port_read, parts});
    mcu_wire_uart(bench->mcu, uart_sent, parts);
    if (bench->vcd) {
        trace_converters(parts, 0);
        vcd_set(bench->vcd, 0, TRACE_TXD, true);
    }
    return parts;
}

static void free_parts(void *context)
{
    struct parts *parts = context;
    frontend_free(parts->frontend);
    g_free(parts);
}

const struct circuit radio_circuit = {
    .rate_hz = PACKET_RATE_HZ,
    .channel_count = PACKET_CHANNELS,
    .traced_pins = TRACED_PINS,
    .build = build,
    .free = free_parts,
};
