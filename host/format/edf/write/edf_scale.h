/* Fits a channel's values to a file's counts, and its limits to a header's eight characters. */
#ifndef FORMAT_EDF_WRITE_EDF_SCALE_H
#define FORMAT_EDF_WRITE_EDF_SCALE_H

#include "format/edf/header/edf_header.h"

/*
 * Sets the signal's channel, scale and fill: exact if it can be, else logarithmic or rounded.
 * False if the values are too large for any header.
 */
bool edf_scale_fit(struct edf_signal *signal, const struct channel *channel, size_t sample_size);

/* Is what the fit rounds away too little to be worth a wider sample? */
bool edf_scale_is_fine(const struct edf_signal *signal, const struct channel *channel);

#endif
