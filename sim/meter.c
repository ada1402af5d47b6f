/* Counts samples, times them in cycles, and logs their codes. */
#include "sim/meter.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

static void count_sample(struct meter *meter)
{
    meter->samples++;
    if (!meter->log)
        return;

    char time[NUMBER_TEXT_SIZE];
    number_put_fixed(time, meter->last.time_s - meter->first.time_s, 6);
    g_string_append(meter->log, time);
    for (int i = 0; i < meter->channel_count; i++)
        g_string_append_printf(meter->log, ",%u", meter->last.codes[i]);
    g_string_append_c(meter->log, '\n');
}

static void time_period(struct meter *meter, uint64_t cycles)
{
    if (meter->longest_period == 0 || cycles < meter->shortest_period)
        meter->shortest_period = cycles;
    meter->longest_period = MAX(meter->longest_period, cycles);
}

static struct instant current_instant(const struct meter *meter)
{
    return (struct instant){
        .cycle = mcu_cycle(meter->mcu),
        .awake_cycles = mcu_awake_cycles(meter->mcu),
        .time_s = mcu_time_s(meter->mcu),
        .resets = mcu_resets(meter->mcu),
    };
}

void meter_sample(struct meter *meter, const uint16_t *codes)
{
    struct instant now = current_instant(meter);
    memcpy(now.codes, codes, (size_t)meter->channel_count * sizeof *codes);

    if (!meter->started) {
        meter->last = now;
    } else if (now.cycle - meter->first.cycle >= meter->length_cycles) {
        meter_end(meter);
    } else {
        if (meter->samples > 0 && now.resets == meter->last.resets)
            time_period(meter, now.cycle - meter->last.cycle);
        meter->last = now;
        count_sample(meter);
    }
}

void meter_byte(struct meter *meter)
{
    if (meter->started)
        return;
    meter->started = true;
    if (meter->log) {
        g_string_append(meter->log, "time_s");
        for (int i = 0; i < meter->channel_count; i++)
            g_string_append_printf(meter->log, ",ch%d_code", i + 1);
        g_string_append_c(meter->log, '\n');
    }
    bool has_sample = meter->last.cycle > 0;
    meter->first = has_sample ? meter->last : current_instant(meter);
    if (has_sample)
        count_sample(meter);
}

void meter_end(struct meter *meter)
{
    meter->ended = true;
    mcu_halt(meter->mcu);
}

double meter_time_s(const struct meter *meter)
{
    return meter->started ? mcu_time_s(meter->mcu) - meter->first.time_s : 0;
}

double meter_awake_share(const struct meter *meter)
{
    if (meter->channel_count > 0 && meter->samples < 2)
        return NAN;
    struct instant last = meter->channel_count > 0 ? meter->last : current_instant(meter);
    return (double)(last.awake_cycles - meter->first.awake_cycles) /
           (double)(last.cycle - meter->first.cycle);
}
