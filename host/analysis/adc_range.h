/* What is known of the converter behind a channel. */
#ifndef ANALYSIS_ADC_RANGE_H
#define ANALYSIS_ADC_RANGE_H

#include "base/stream.h"

/* Unfiltered, under any label and calibration. */
bool channel_is_from_radio_board(const struct channel *channel);

/*
 * The largest amplitude, in the channel's unit. NAN for other devices than ours: their stated range
 * is that of a packet's field or a file's header, and may be many times the converter's.
 */
double channel_full_scale(const struct channel *channel);

bool channel_is_at_end_of_range(const struct channel *channel, double value);

#endif
