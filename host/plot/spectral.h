/* Spectra, band powers and spectrograms. */
#ifndef PLOT_SPECTRAL_H
#define PLOT_SPECTRAL_H

#include "analysis/bands.h"
#include "plot/canvas.h"
#include "view/spectrogram.h"

struct curve {
    struct spectrum spectrum;
    uint32_t colour;
};

/* In decibels. */
void plot_spectra(const struct canvas *canvas, struct box box, const struct curve *curves,
                  size_t count, double top_hz);

/* One bar a band, with its share of their sum. */
void plot_band_bars(const struct canvas *canvas, struct box box,
                    const struct band bands[BAND_COUNT], const double powers[BAND_COUNT],
                    uint32_t colour);

/* The colour scale goes above the box's right end. */
void plot_spectrogram(const struct canvas *canvas, struct box box,
                      const struct spectrogram *spectrogram, struct viewport view);

/* With no colour scale, for a strip. */
void plot_bare_spectrogram(const struct canvas *canvas, struct box box,
                           const struct spectrogram *spectrogram, struct viewport view);

#endif
