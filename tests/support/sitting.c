#include "sitting.h"

#define PACKETS_A_TICK 8

void sitting_begin(struct sitting *sitting, uint32_t seed, const char *layout,
                   const char *selection)
{
    g_autofree char *here = g_get_current_dir();
    g_setenv("XDG_CONFIG_HOME", here, TRUE);
    *sitting = (struct sitting){.reader = reader_new(sizeof(struct reader), NULL, NULL),
                                .session.options = {.layout = layout,
                                                    .selection = selection,
                                                    .uncalibrated = SELECT_BY_DOUBLE_BLINK,
                                                    .step_s = TYPING_DEFAULT_STEP_S}};
    worn_radio_init(&sitting->radio, seed);
    sitting->receiver =
        receiver_new(sitting->reader, &(struct receiver_setup){"simulated", device_named("radio"),
                                                               .is_timed = true});
    speller_session_restart(&sitting->session, &sitting->reader->info, sitting->radio.wearer);
}

void sitting_end(struct sitting *sitting)
{
    speller_session_clear(&sitting->session);
    receiver_free(sitting->receiver);
    reader_free(sitting->reader);
    worn_radio_clear(&sitting->radio);
}

void sitting_tick(struct sitting *sitting)
{
    uint8_t packets[PACKETS_A_TICK][PACKET_SIZE];
    for (int i = 0; i < PACKETS_A_TICK; i++)
        worn_radio_send(&sitting->radio, packets[i]);
    sitting->now_s = (double)sitting->radio.packets / PACKET_RATE_HZ;
    int64_t now_us = llround(sitting->now_s * 1e6);
    if (!sitting->is_out_of_range)
        receiver_feed(sitting->receiver, *packets, sizeof packets, now_us);

    struct block block = {0};
    receiver_take(sitting->receiver, &block.channels, NULL);
    speller_session_add(&sitting->session, &block);
    speller_session_tick(&sitting->session, receiver_stream_time(sitting->receiver, now_us));
}
