/* A radio stream that a test can damage, and then hold the received result against. */
#ifndef SUPPORT_RADIO_LINK_H
#define SUPPORT_RADIO_LINK_H

#include "collect.h"

struct link_byte {
    double time_s;
    int packet; /* -1 for noise */
    uint8_t value;
};

struct link {
    GRand *random;
    int packets;
    int16_t (*sent)[2];
    bool *damaged;
    GArray *bytes;  /* struct link_byte */
    GString *notes; /* appended to the capture */
    int faults;
    double burst_s; /* 0: 32-byte blocks; otherwise everything is read at this interval */
};

enum link_signal {
    SIGNAL_EEG,
    SIGNAL_ANY_VALUE,
    SIGNAL_NEAR_ZERO, /* low bytes are often FF, and high bytes look like counters */
};

struct link link_new(guint32 seed, int packets, enum link_signal signal, double rate_hz);
void link_set_samples(struct link *link, int packet, int16_t first, int16_t second);
void link_add_trailers(struct link *link); /* after the samples, and before any fault */
void link_clear(struct link *link);

/* Positions are in bytes. Work from the end, so that earlier positions stay in place. */
void link_drop(struct link *link, int at, int count);
void link_insert(struct link *link, int at, const uint8_t *values, int count);
void link_flip(struct link *link, int at, int bit);
void link_stall(struct link *link, double start_s, double length_s);
void link_restart_counter(struct link *link, int packet);

void link_write_capture(struct link *link, const char *path);

struct verdict {
    int slip;     /* rows less packets sent */
    int wrong;    /* called ok, and not what was sent */
    int given_up; /* arrived whole, and not given */
    int suspect, repaired, lost;
};

struct verdict link_judge(const struct link *link, const struct collected *received);
struct verdict link_send(struct link *link);

/* How many seeds each property tries: RADIOEEG_SEEDS, or a few. */
int seed_count(void);

#endif
