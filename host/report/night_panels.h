/* The panels of the sleep page. `reference` may be NULL. */
#ifndef REPORT_NIGHT_PANELS_H
#define REPORT_NIGHT_PANELS_H

#include "plot/canvas.h"
#include "sleep/night.h"

#define NIGHT_ROW_HEIGHT 16

/* Stages, confidence, events, muscle and spectrogram over time. */
void draw_night_timeline(const struct canvas *canvas, struct box box, const struct night *night,
                         const struct stage_list *reference);

/* A tall column: the summary, and then the agreement or else each stage's spectrum. */
void draw_night_figures(const struct canvas *canvas, struct box box, const struct night *night,
                        const struct stage_list *reference);

/* Events, band power and muscle in each stage. Takes its room from the bottom of the box. */
void draw_night_tables(const struct canvas *canvas, struct box *box, const struct night *night);

#endif
