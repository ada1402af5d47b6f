/* Measuring a trace: the readout under the pointer, a selection, and the 75 uV guide. */
#ifndef PLOT_RULER_H
#define PLOT_RULER_H

#include "plot/trace.h"

/* A trace as it was last drawn. */
struct drawn_lane {
    size_t channel;
    struct box box;
    struct value_range range;
};

/* A box dragged over one channel. Its corners are in the order of the drag. */
struct trace_selection {
    bool is_set;
    size_t channel;
    double time_s[2], value[2];
};

static inline struct viewport selection_stretch(struct trace_selection selection)
{
    return (struct viewport){fmin(selection.time_s[0], selection.time_s[1]),
                             fabs(selection.time_s[1] - selection.time_s[0])};
}

double lane_value_at(const struct drawn_lane *lane, double y);

/* The time and the value, for the sample nearest to that time. */
char *ruler_readout(const struct trace_cache *traces, size_t channel, double time_s,
                    int64_t start_us);

/* "0.85 s (1.18 Hz)   box 112 µV   peak to peak 98.4 µV" */
char *ruler_measurement(const struct trace_cache *traces, struct trace_selection selection);

void plot_selection(const struct canvas *canvas, const struct drawn_lane *lane,
                    struct trace_selection selection, struct viewport view);

/* Two lines 75 uV apart, the least height of a slow wave. Only a voltage has them. */
void plot_guide(const struct canvas *canvas, const struct drawn_lane *lane,
                const struct channel *channel);

#endif
