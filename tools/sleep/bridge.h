/* The library's sleep code over plain arrays, as the fitting tool calls it through ctypes. */
#ifndef TOOLS_SLEEP_BRIDGE_H
#define TOOLS_SLEEP_BRIDGE_H

#include "sleep/model.h"

extern const int BRIDGE_COARSE_COUNT, BRIDGE_FINE_COUNT, BRIDGE_CONTEXT_COUNT, BRIDGE_FIRST_CHAOS;

/* Leaves an unusable epoch's features as they were. */
void bridge_measure(const double *signals, size_t count, struct sleep_features *epochs);

void bridge_coarse(const struct sleep_measures *measures, size_t count,
                   struct sleep_features *epochs);
void bridge_context(const struct sleep_features *epochs, size_t count, float *inputs);

/* Fills in up to `*count` epochs and sets it to their number. Returns NULL, or what went wrong. */
char *bridge_read_night(const char *recording, const char *stages, const char *channel,
                        size_t *count, struct sleep_features *epochs, struct scored_epoch *scores);

#endif
