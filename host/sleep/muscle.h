/* Muscle tone, from a chin electrode or the radio board's second channel. */
#ifndef SLEEP_MUSCLE_H
#define SLEEP_MUSCLE_H

#include "sleep/odds.h"

/*
 * One epoch's level in the channel's unit: the median rms of its half seconds, which twitches and
 * heartbeats hardly move. NAN if the epoch is unusable. The samples are spoilt.
 */
float sleep_muscle_level(const struct channel *channel, struct samples *epoch);

/*
 * The logarithm of an epoch's level over that of the N2 and N3 within an hour of it. It is near 0
 * if there is no such sleep, or if the channel holds only steady noise.
 */
double sleep_muscle_excess(const float *levels, const struct odds *stages, size_t count,
                           size_t epoch);

#endif
