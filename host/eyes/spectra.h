/* The band powers of one waveform, from windows of a second that end every quarter of a second. */
#ifndef EYES_SPECTRA_H
#define EYES_SPECTRA_H

#include "analysis/quality.h"
#include "common/thinkgear_indices.h"
#include "eyes/frame.h"

struct eyes_second {
    int64_t number;
    enum quality fault; /* QUALITY_GOOD, or no contact, flat, railed or mostly lost */
    bool has_hum;
    bool has_indices;
    struct thinkgear_indices indices;
    struct eyes_frame frames[EYES_STEPS]; /* only those fit to use; one from a headset */
    size_t frame_count;
};

struct eyes_spectra;

struct eyes_spectra *eyes_spectra_new(const struct channel *channel);
void eyes_spectra_free(struct eyes_spectra *spectra);

/* Pushes a new struct eyes_second for each whole second. */
void eyes_spectra_add(struct eyes_spectra *spectra, const struct samples *samples, GQueue *seconds);

#endif
