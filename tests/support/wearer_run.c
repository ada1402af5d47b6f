#include "wearer_run.h"

#include "window/remedies.h"

#define PACKETS_PER_TICK 8

void wearer_run_begin(struct wearer_run *run, uint32_t seed, const char *layout,
                      const char *selection)
{
    g_autofree char *here = g_get_current_dir();
    g_setenv("XDG_CONFIG_HOME", here, TRUE);
    *run = (struct wearer_run){.reader = reader_new(sizeof(struct reader), NULL, NULL),
                               .session.words = &WINDOW_REMEDIES,
                               .session.options = {.layout = layout,
                                                   .selection = selection,
                                                   .uncalibrated = SELECT_BY_DOUBLE_BLINK,
                                                   .step_s = TYPING_DEFAULT_STEP_S}};
    simulated_radio_init(&run->radio, seed);
    run->receiver =
        receiver_new(run->reader, &(struct receiver_setup){"simulated", device_named("radio"),
                                                           .is_timed = true});
    speller_session_restart(&run->session, &run->reader->info, run->radio.wearer);
}

void wearer_run_end(struct wearer_run *run)
{
    speller_session_clear(&run->session);
    receiver_free(run->receiver);
    reader_free(run->reader);
    simulated_radio_clear(&run->radio);
}

void wearer_run_tick(struct wearer_run *run)
{
    uint8_t packets[PACKETS_PER_TICK][PACKET_SIZE];
    for (int i = 0; i < PACKETS_PER_TICK; i++)
        simulated_radio_send(&run->radio, packets[i]);
    run->now_s = (double)run->radio.packets / PACKET_RATE_HZ;
    int64_t now_us = llround(run->now_s * 1e6);
    if (!run->is_out_of_range)
        receiver_feed(run->receiver, *packets, sizeof packets, now_us);

    struct block block = {0};
    receiver_take(run->receiver, &block.channels, NULL);
    speller_session_add(&run->session, &block);
    speller_session_tick(&run->session, receiver_stream_time(run->receiver, now_us));
}
