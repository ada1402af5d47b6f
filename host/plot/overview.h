/* A whole night in a strip: its stages over its spectrogram, with the place in view marked. */
#ifndef PLOT_OVERVIEW_H
#define PLOT_OVERVIEW_H

#include "plot/epochs.h"
#include "view/spectrogram.h"

/* Zeros are a valid start. */
struct overview {
    struct stages_shown stages;
    const GArray *notes;
    char note[120];    /* beside the title */
    unsigned revision; /* increment it whenever any of those has changed */

    /* Set by drawing. */
    struct box box;
    struct spectrogram spectrogram;
    struct overview_picture {
        cairo_surface_t *image;
        const struct theme *theme;
        double width, height;
        size_t channel;
        int64_t start_us;
        unsigned revision;
    } picture;
};

double overview_height(const struct overview *overview);
void overview_draw(struct overview *overview, const struct canvas *canvas, struct box panel,
                   const struct trace_cache *traces, size_t channel, struct viewport view);

/* Also for when the trace cache is replaced. */
void overview_clear_cache(struct overview *overview);

#endif
