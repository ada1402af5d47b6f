#include "format/table/read/spacing.h"

#include <glib.h>

#include "time/pace.h"

void spacing_add(struct spacing *spacing, int64_t row)
{
    int64_t step = row - spacing->last_row;
    spacing->last_row = row;
    if (spacing->count++ == 0)
        return;
    if (spacing->shortest == 0 || step < spacing->shortest) {
        spacing->longer_steps = step + 1 == spacing->shortest ? spacing->shortest_steps : 0;
        spacing->shortest = step;
        spacing->shortest_steps = 0;
    }
    spacing->shortest_steps += step == spacing->shortest;
    spacing->longer_steps += step == spacing->shortest + 1;
}

double spacing_guess(const struct spacing *spacing, double row_rate_hz)
{
    if (spacing->longer_steps == 0)
        return (double)MAX(spacing->shortest, 1);
    double steps = (double)(spacing->shortest_steps + spacing->longer_steps);
    double rows = steps * (double)spacing->shortest + (double)spacing->longer_steps;
    return fmax(1, row_rate_hz / pace_simplest_rate(row_rate_hz * steps / rows, 1 / rows));
}
