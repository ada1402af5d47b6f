/* Any stream as band powers, a second at a time: a headset's own, or those of one channel. */
#ifndef EYES_POWERS_H
#define EYES_POWERS_H

#include "eyes/profile.h"
#include "eyes/spectra.h"

#define EYES_LEAST_RATE_HZ 100 /* the highest band ends just under 50 Hz */

/* How an error about an input begins: "NAME:", or for a NULL name, "the device". Free it. */
char *input_as_subject(const char *name);

struct eyes_powers;

/*
 * The channel labelled `preferred`, if there is one, or else the forehead. A headset's own powers
 * are taken if there is no such waveform, or if `preferred` is "".
 */
struct eyes_powers *eyes_powers_new(const struct stream_info *info, const char *name,
                                    const char *preferred, GError **error);
void eyes_powers_free(struct eyes_powers *powers);

enum power_kind eyes_powers_kind(const struct eyes_powers *powers);
const char *eyes_powers_channel(const struct eyes_powers *powers); /* NULL for a headset's */
const char *power_kind_describe(enum power_kind kind);

/* Add a block, then take seconds until there are none. */
void eyes_powers_add(struct eyes_powers *powers, const struct block *block);
bool eyes_powers_take(struct eyes_powers *powers, struct eyes_second *second);

#endif
