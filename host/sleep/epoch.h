/* One epoch as it was recorded, judged and brought to the models' rate. */
#ifndef SLEEP_EPOCH_H
#define SLEEP_EPOCH_H

#include "analysis/quality.h"
#include "dsp/resampler.h"
#include "sleep/features.h"

/* Fills in the values, with NAN in gaps, if the quality is good. The samples are spoilt. */
enum quality sleep_epoch_prepare(const struct channel *channel, struct samples *epoch,
                                 struct resampler *resampler, double values[SLEEP_EPOCH_SAMPLES]);

/* Finds hum that is too faint for quality_judge(), or that a low rate has folded down. */
bool sleep_epoch_is_only_hum(const struct spectrum *spectrum);

#endif
