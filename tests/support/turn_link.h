/*
 * The radio's stream over a link that delivers in turns, fed straight into a receiver, for as long
 * as a night. Every sample carries its own number, so each can be held against its true time.
 */
#ifndef SUPPORT_TURN_LINK_H
#define SUPPORT_TURN_LINK_H

#include <glib.h>
#include <stdbool.h>

struct turn_habit {
    const char *name;
    double least_turn_s, most_turn_s;
    double most_delay_s; /* each turn is late by up to this, beyond the assumed 21 ms */
    double delay_hold_s; /* if not 0, that delay holds for about this long */
    bool is_paced;       /* the bytes then pass a UART at 19200 baud */
};

#define TURN_HABITS 6
extern const struct turn_habit turn_habits[TURN_HABITS];

struct turn_trial {
    const struct turn_habit *habit;
    guint32 seed;
    double seconds;
    bool is_protected;
    double block_loss;        /* the chance for each 32 bytes */
    double outage_interval_s; /* the mean time between outages of all lengths; 0 for none */
    double restart_at_s;      /* if not 0, the device is off for some seconds from then */
};

struct turn_result {
    int outages;
    int slips, worst_slip; /* how often, and by how many samples, the timeline moved */
    int restarts;          /* that the receiver told of */
    int rate_alarms, false_alarms, missed_alarms;
    double worst_marker_s, rate_error_ppm;
    double start_error_s;
};

struct turn_result turn_trial_run(const struct turn_trial *trial);

#endif
