/* One run of one board: a signal in, bytes out, and what was measured on the way. */
#ifndef SIM_SIMULATION_H
#define SIM_SIMULATION_H

#include "sim/boards/board.h"

struct simulation_setup {
    const struct board *board;
    struct image *image;
    struct signal *signal; /* NULL for the rover, whose scenario has a headset */
    double seconds;        /* of samples; the signal may end sooner */
    uint32_t seed;
    double crystal_ppm;
    double hang_at_s;        /* INFINITY for never */
    struct radio_kind radio; /* all zero for the default */
    struct link_faults faults;
    struct scenario scenario;

    /* Each may be NULL. An output whose name ends in .cap is a capture. */
    const char *pty_link, *output_path, *vcd_path, *codes_path;
    const char *screen_path, *motors_path, *eeprom_path;
    bool force;
    bool is_night;           /* a capture then says that its subject and its clock are made up */
    link_listener *listener; /* or NULL: also gets the bytes, at once, for a closed loop */
    void *listener_context;
    const bool *stop; /* or NULL: ends the run early and in good order, as Ctrl-C does */
};

struct simulation_result {
    uint64_t samples, cycles;
    double duration_s;
    uint64_t shortest_period, longest_period; /* in cycles; 0 before the second sample */
    double awake_share;
    size_t stack_bytes;
    unsigned resets;
    struct link_counts link;
    uint64_t bytes_unread; /* dropped at the pseudo-terminal */
    double speed;          /* simulated time over real time */
};

/* A failed run leaves no files, except the pin trace that may explain it. */
bool simulate(const struct simulation_setup *setup, struct simulation_result *result,
              GError **error);

#endif
