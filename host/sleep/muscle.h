/* Muscle tone, from a chin electrode or the radio board's second channel. */
#ifndef SLEEP_MUSCLE_H
#define SLEEP_MUSCLE_H

#include "base/stream.h"

/*
 * One epoch's level in the channel's unit: the median rms of its half seconds, which twitches and
 * heartbeats hardly move. NAN if the epoch is unusable. The samples are spoilt.
 */
float sleep_muscle_level(const struct channel *channel, struct samples *epoch);

#endif
