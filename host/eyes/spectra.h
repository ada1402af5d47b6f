/* The band powers of one waveform, from windows of a second that end every quarter of a second. */
#ifndef EYES_SPECTRA_H
#define EYES_SPECTRA_H

#include "eyes/powers.h"

struct eyes_spectra;

struct eyes_spectra *eyes_spectra_new(const struct channel *channel);
void eyes_spectra_free(struct eyes_spectra *spectra);

/* Pushes a new struct eyes_second for each whole second. */
void eyes_spectra_add(struct eyes_spectra *spectra, const struct samples *samples, GQueue *seconds);

#endif
