/* How a column's first values behave, whatever it is called. */
#include "base/quantile.h"
#include "format/table/column.h"

#define LEAST_UNIX_TIME 9e8
#define LEAST_STEPS     8 /* fewer can look like anything by chance */
#define LEAST_TURN      8

size_t column_value_count(const struct column *column)
{
    return column->tally[CELL_NUMBER] + column->tally[CELL_STAMP];
}

static double count_steps(const struct column *column)
{
    return (double)(MAX(column_value_count(column), 1) - 1);
}

static void observe_list(struct column *column, size_t length)
{
    if (length == 0)
        return;
    column->shortest_list = column->lists++ ? MIN(column->shortest_list, length) : length;
    column->longest_list = MAX(column->longest_list, length);
}

void column_observe(struct column *column, const struct cell *cell)
{
    column->tally[cell->kind]++;
    observe_list(column, cell_list_length(cell));
    if (cell->kind != CELL_NUMBER && cell->kind != CELL_STAMP)
        return;
    double value = cell->kind == CELL_NUMBER ? cell->value : cell->stamp.clock_s;
    if (column_value_count(column) == 1)
        column->first = column->last = column->least = column->most = value;
    column->cell_unit = column->cell_unit ? column->cell_unit : cell->unit;
    column->rises += value > column->last;
    column->falls += value < column->last;
    column->leaps += value != column->last && value != 0 && column->last != 0;
    column->last = value;
    column->least = fmin(column->least, value);
    column->most = fmax(column->most, value);
    int decimals = cell->kind == CELL_NUMBER ? cell->decimals : cell->stamp.decimals;
    column->decimals = MAX(column->decimals, decimals);
    column->places = MAX(column->places, MAX(decimals, cell->places));
}

void column_observe_steps(struct column *column, const double *values, size_t count)
{
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(double));
    double last = NAN;
    for (size_t i = 0; i < count; i++) {
        if (!isnan(values[i] - last))
            g_array_append_vals(steps, &(double){values[i] - last}, 1);
        last = isnan(values[i]) ? last : values[i];
    }
    column->step = steps->len ? median((double *)steps->data, steps->len, QUANTILE_PAST_CDF) : 0;
    double tick = pow(10, -column->decimals), span = column->most - column->least;
    for (guint i = 0; i < steps->len; i++) {
        double step = g_array_index(steps, double, i), off = fabs(step - column->step);
        column->usual_steps += off < tick / 2;
        column->near_steps += step >= 0 && off <= fmax(column->step / 2, 1.01 * tick);
        column->wraps += step < 0 && -step >= 0.9 * span;
    }
}

bool column_holds_values(const struct column *column)
{
    return column_value_count(column) + column->tally[CELL_LEAD_OFF] > column->tally[CELL_TEXT];
}

bool column_holds_stamps(const struct column *column)
{
    return column->tally[CELL_STAMP] > column->tally[CELL_NUMBER] ||
           (column->first > LEAST_UNIX_TIME && column->falls <= column->rises / 10 &&
            fabs(column->last / column->first - 1) < 1e-3);
}

bool column_is_constant(const struct column *column)
{
    return count_steps(column) >= LEAST_STEPS && column->least == column->most;
}

bool column_counts_rows(const struct column *column, double least_share)
{
    return (column->step == 1 || (column->step > 1 && column_wraps_round(column))) &&
           (double)(column->usual_steps + column->wraps) >= least_share * count_steps(column);
}

/* It may go up in twos, or stand for two rows, as the counters of OpenBCI's boards do. */
bool column_wraps_round(const struct column *column)
{
    double turn = column->most - column->least + fmax(column->step, 1);
    /* One fall may be a time that started again, unless it is where a programmer would put it. */
    bool is_meant = column->wraps > 1 || fmod(turn, 16) <= 1 || fmod(turn, 50) <= 1;
    return is_meant && column->step <= 2 && column->decimals == 0 &&
           (column->least == 0 || column->least == 1) && turn >= LEAST_TURN && column->wraps > 0 &&
           2 * column->wraps >= column->falls && 3 * (double)column->rises > count_steps(column) &&
           (double)(column->near_steps + column->wraps) >= 0.9 * count_steps(column);
}

/* A slow wave rises for a while too, but not through all the first rows. */
bool column_keeps_rising(const struct column *column)
{
    return column->rises > 1 && column->first >= 0 && column->falls <= column->rises / 25 &&
           (column->falls == 0 || 2 * (double)column->rises > count_steps(column));
}

bool column_rises_evenly(const struct column *column)
{
    return column_keeps_rising(column) && column->rises >= LEAST_STEPS &&
           5 * (double)column->rises > count_steps(column) &&
           (double)column->near_steps >= 0.8 * count_steps(column);
}

bool column_wanders(const struct column *column)
{
    return column->falls > 2 && 2 * column->falls > column->rises && column->rises > 2 &&
           column->tally[CELL_STAMP] == 0 && fabs(column->first) < LEAST_UNIX_TIME;
}

bool values_are_pulses(int64_t count, int64_t changes, int64_t leaps, int decimals)
{
    return decimals == 0 && changes > 0 && leaps == 0 && changes <= count / 20;
}
