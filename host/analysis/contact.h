/* When a device itself says that its electrodes are off: "lead off" runs, or a poor signal of 200.
 */
#ifndef ANALYSIS_CONTACT_H
#define ANALYSIS_CONTACT_H

#include "base/stream.h"

#define CONTACT_SECONDS 4096 /* remembered; more than a block holds */

/* A headset reports a poor signal for this long before "no contact". */
#define CONTACT_WARNING_S 4

struct contact {
    const struct stream_info *info;
    GArray *onsets; /* event list: "lead off" annotations that the samples have not reached */
    bool is_lead_off;
    uint8_t states[CONTACT_SECONDS];
    int64_t known_to; /* in seconds */
};

void contact_init(struct contact *contact, const struct stream_info *info);
void contact_clear(struct contact *contact);
void contact_add(struct contact *contact, const struct block *block);

/* How long after a second's end the last report that bears on it may come. */
int contact_delay_s(const struct contact *contact);

/* For a second that has no report yet, the last report stands. */
bool contact_is_off(const struct contact *contact, double time_s);

/*
 * Also true for the poor seconds that lead up to that, and for the one after it, in which the
 * amplifier settles. It looks at the reports of the next CONTACT_WARNING_S.
 */
bool contact_is_bad(const struct contact *contact, int64_t second);

#endif
