/* Puts a board on the bench, connects the outputs, and runs it in short slices of time. */
#include "sim/simulation.h"

#include "format/capture.h"
#include "os/pty.h"
#include "os/stop.h"
#include "sim/output/eeprom.h"
#include "sim/output/spool.h"

#define SLICES_PER_S    50 /* files, pacing and stop requests are seen to between slices */
#define SILENCE_LIMIT_S 5  /* longer than any firmware's wait at power-up */

enum {
    OUTPUT,
    CODES,
    SCREEN,
    MOTORS,
    TRACE, /* the last: it is kept after a failure */
    FILE_COUNT
};

struct simulation {
    const struct simulation_setup *setup;
    struct bench bench;
    struct meter meter;
    struct radio_pair link;
    struct cable cable;
    void *parts;

    struct spool files[FILE_COUNT];
    bool output_is_capture;
    struct pty *pty;
    uint64_t bytes_unread;
};

static void deliver(void *context, double arrival_s, const uint8_t *bytes, size_t count)
{
    struct simulation *run = context;
    GString *output = run->files[OUTPUT].text;

    if (run->output_is_capture)
        capture_put_bytes(output, llround(arrival_s * G_USEC_PER_SEC), bytes, count);
    else if (output)
        g_string_append_len(output, (const char *)bytes, (gssize)count);

    if (run->setup->listener)
        run->setup->listener(run->setup->listener_context, arrival_s, bytes, count);
    if (run->pty) {
        pty_wait_until(run->pty, run->meter.first.time_s + arrival_s);
        run->bytes_unread += pty_write(run->pty, bytes, count);
    }
}

static bool open_outputs(struct simulation *run, GError **error)
{
    const struct simulation_setup *setup = run->setup;
    if (!spool_open(&run->files[OUTPUT], setup->output_path, setup->force, error) ||
        !spool_open(&run->files[CODES], setup->codes_path, setup->force, error) ||
        !spool_open(&run->files[SCREEN], setup->screen_path, setup->force, error) ||
        !spool_open(&run->files[MOTORS], setup->motors_path, setup->force, error) ||
        !spool_open(&run->files[TRACE], setup->vcd_path, setup->force, error))
        return false;

    run->output_is_capture = setup->output_path && g_str_has_suffix(setup->output_path, ".cap");
    if (run->output_is_capture) {
        capture_put_header(run->files[OUTPUT].text, setup->board->device);
        capture_put_note(run->files[OUTPUT].text, "origin", "simulated by radioeeg-sim");
        if (setup->is_night) {
            capture_put_note(run->files[OUTPUT].text, "subject", "Synthetic");
            capture_put_timed_note(run->files[OUTPUT].text, "wall-clock", 0,
                                   "2026-01-01T23:00:00.5");
        }
    }
    if (setup->pty_link)
        run->pty = pty_open(setup->pty_link, error);
    return run->pty || !setup->pty_link;
}

/* Half a period short, so that jitter cannot add a sample or take one away. */
static double length_s(const struct simulation_setup *setup)
{
    int rate_hz = setup->board->circuit->rate_hz;
    return rate_hz ? (fmax(round(setup->seconds * rate_hz), 1) - 0.5) / rate_hz : setup->seconds;
}

static void build_board(struct simulation *run, struct mcu *mcu)
{
    const struct simulation_setup *setup = run->setup;
    const struct circuit *circuit = setup->board->circuit;
    GString *trace = run->files[TRACE].text;

    run->meter = (struct meter){
        .mcu = mcu,
        .channel_count = circuit->channel_count,
        .length_cycles = (uint64_t)(length_s(setup) * setup->image->clock_hz),
        .log = run->files[CODES].text,
    };
    radio_pair_init(&run->link, setup->radio.name ? &setup->radio : radio_kinds, &setup->faults,
                    setup->seed, deliver, run);
    run->cable = (struct cable){.receiver = deliver, .context = run};
    run->bench = (struct bench){
        .mcu = mcu,
        .meter = &run->meter,
        .signal = setup->signal,
        .vcd = trace ? vcd_new(trace, circuit->traced_pins) : NULL,
        .link = &run->link,
        .cable = &run->cable,
        .scenario = &setup->scenario,
        .motor_log = run->files[MOTORS].text,
        .seed = setup->seed,
    };
    run->parts = circuit->build(&run->bench);
}

/* The meter ends a run at a sample. This also ends one in which the samples have stopped. */
static bool is_over(const struct simulation *run)
{
    const struct meter *meter = &run->meter;
    uint64_t margin = meter->channel_count > 0 ? run->setup->image->clock_hz / SLICES_PER_S : 0;
    return meter->ended || stop_was_requested() || (run->setup->stop && *run->setup->stop) ||
           (meter->started &&
            mcu_cycle(meter->mcu) - meter->first.cycle > meter->length_cycles + margin);
}

static bool run_slice(struct simulation *run, GError **error)
{
    const struct image *image = run->setup->image;
    struct mcu *mcu = run->bench.mcu;

    if (!mcu_run_until(mcu, mcu_cycle(mcu) + image->clock_hz / SLICES_PER_S, error))
        return false;
    if (!run->meter.started && mcu_time_s(mcu) > SILENCE_LIMIT_S)
        return fail(error, "%s: sent nothing in %d s; is it firmware for the %s board?",
                    image->path, SILENCE_LIMIT_S, run->setup->board->name);

    radio_pair_idle(&run->link, meter_time_s(&run->meter));
    if (run->pty)
        pty_wait_until(run->pty, mcu_time_s(mcu));
    for (int i = 0; i < FILE_COUNT; i++)
        if (!spool_drain(&run->files[i], error))
            return false;
    return true;
}

static bool check_inputs(const struct simulation_setup *setup, GError **error)
{
    if (setup->scenario.headset)
        return headset_check(setup->scenario.headset, error);
    return !setup->signal->error || !pass_on(g_error_copy(setup->signal->error), error);
}

static bool finish_files(struct simulation *run, GError **error)
{
    const struct circuit *circuit = run->setup->board->circuit;
    if (circuit->finish)
        circuit->finish(run->parts);
    if (circuit->screenshot && run->files[SCREEN].text)
        circuit->screenshot(run->parts, run->files[SCREEN].text);
    for (int i = 0; i < TRACE; i++)
        if (!spool_finish(&run->files[i], error))
            return false;
    return eeprom_save(run->bench.mcu, run->setup->eeprom_path, error);
}

static bool run_board(struct simulation *run, GError **error)
{
    double hang_at_s = run->setup->hang_at_s;
    while (!is_over(run)) {
        if (!run_slice(run, error))
            return false;
        if (run->meter.started && meter_time_s(&run->meter) >= hang_at_s) {
            mcu_hang(run->bench.mcu);
            hang_at_s = INFINITY;
        }
    }
    if (!check_inputs(run->setup, error))
        return false;

    radio_pair_idle(&run->link, INFINITY);
    if (run->pty)
        pty_wait_for_reader(run->pty);
    return finish_files(run, error);
}

static struct simulation_result measure(const struct simulation *run, int64_t elapsed_us)
{
    const struct mcu *mcu = run->bench.mcu;
    const struct circuit *circuit = run->setup->board->circuit;
    return (struct simulation_result){
        .duration_s = circuit->is_cabled ? fmin(meter_time_s(&run->meter), run->setup->seconds)
                                         : (double)run->meter.samples / circuit->rate_hz,
        .samples = run->meter.samples,
        .cycles = mcu_cycle(mcu),
        .shortest_period = run->meter.shortest_period,
        .longest_period = run->meter.longest_period,
        .awake_share = meter_awake_share(&run->meter),
        .stack_bytes = mcu_stack_bytes(mcu),
        .resets = mcu_resets(mcu),
        .link = circuit->is_cabled ? run->cable.counts : run->link.counts,
        .bytes_unread = run->bytes_unread,
        .speed = mcu_time_s(mcu) * G_USEC_PER_SEC / (double)MAX(elapsed_us, 1),
    };
}

bool simulate(const struct simulation_setup *setup, struct simulation_result *result,
              GError **error)
{
    int64_t began_us = g_get_monotonic_time();
    const char *chip = setup->board->circuit->chip;
    if (chip && !g_str_equal(chip, setup->image->chip))
        return fail(error, "%s: is for the %s, and the %s board has an %s; choose its --board",
                    setup->image->path, setup->image->chip, setup->board->name, chip);
    struct mcu *mcu = mcu_new(setup->image, setup->crystal_ppm, error);
    if (!mcu)
        return false;

    struct simulation run = {.setup = setup};
    bool done = eeprom_load(mcu, setup->eeprom_path, error) && open_outputs(&run, error);
    if (done) {
        build_board(&run, mcu);
        done = run_board(&run, error);
        *result = measure(&run, g_get_monotonic_time() - began_us);
        g_clear_pointer(&run.bench.vcd, vcd_finish);
        done = spool_finish(&run.files[TRACE], done ? error : NULL) && done;
        setup->board->circuit->free(run.parts);
    }

    g_clear_pointer(&run.pty, pty_close);
    for (int i = 0; i < FILE_COUNT; i++)
        spool_close(&run.files[i]);
    mcu_free(mcu);
    return done;
}
