/* Judges what each column holds from how it behaves, with its name as a hint. */
#include "base/local_time.h"
#include "format/table/guess/head.h"
#include "time/time_base.h"

#define CLOCK_ERROR     1.25 /* how far a short look at the arrivals may be out */
#define COUNTER_ERROR   1.03 /* near 1000 Hz, a counter is much like milliseconds */
#define LEAST_CLOCK_S   0.5
#define LEAST_FLAG_ROWS 20
#define LEAST_TICKS     20   /* rises, for an uneven column to be held against the clock */
#define COUNTER_SHARE   0.95 /* of a counter's steps are the usual one */
#define NUMBERING_SHARE 0.99 /* the same, to overrule the name of a time */
#define MARKER_LIMIT    1000 /* pulses that reach this are a signal's */

static bool may_be_signal(const struct column *column)
{
    return column->role == ROLE_UNNAMED || column->role == ROLE_SIGNAL;
}

static void judge_content(const struct head *head, struct column *column)
{
    const struct layout *layout = head->layout;
    if (column->cell_unit)
        g_strlcpy(column->unit, column->cell_unit, sizeof column->unit);
    bool has_lists = 2 * column->lists > head->row_count;
    if (may_be_signal(column) && has_lists &&
        (column->shortest_list != column->longest_list || column->longest_list >= LEAST_RUN))
        column->is_packed = column->has_fixed_role = true;
    else if (may_be_signal(column) && column->tally[CELL_TEXT] && !column_holds_values(column))
        column_leave_out(column, has_lists ? "lists" : "text");
    else if (may_be_signal(column) && !layout->is_ours && layout->column_count > 1 &&
             column_holds_stamps(column))
        column->role = ROLE_TIME;
    else if ((column->role == ROLE_TIME || column->role == ROLE_INDEX) && column_wanders(column)) {
        /* "sample" may hold the samples themselves, and "t" a temperature. */
        if (column->hint == HINT_WAVEFORM || column_is_called(column, "samples?|[a-z]"))
            column->role = ROLE_SIGNAL;
        else
            column_leave_out(column, NULL);
    }
}

static double period_of(const struct head *head, const double *values, struct time_hints hints)
{
    return values ? time_base_period(values, head->row_count, &hints) : 0;
}

static void measure_clock(struct head *head)
{
    struct time_hints hints = {.unit_s = 1, .decimals = 6, .is_arrival = true};
    const double *times = head->arrivals_s ? head->values + head->width * head->row_count : NULL;
    for (size_t i = 0; i < head->width && !times; i++) {
        const struct column *column = &head->layout->columns[i];
        if (column->role == ROLE_TIME && column_holds_stamps(column) && column->rises > 2 &&
            column->first < MOST_UNIX_S) {
            times = head_values(head, column);
            hints.decimals = column->decimals;
        }
    }
    double period_s = period_of(head, times, hints);
    head->row_period_s = period_s * (double)head->row_count > LEAST_CLOCK_S ? period_s : 0;
}

void roles_by_content(struct head *head)
{
    for (size_t i = 0; i < head->layout->column_count; i++)
        judge_content(head, &head->layout->columns[i]);
    measure_clock(head);
}

double roles_unit_by_clock(const struct head *head, const struct column *column)
{
    static const double units_s[] = {1, 1e-3, 1e-6, 1e-9};
    if (head->row_period_s == 0)
        return 0;
    double step = period_of(head, head_values(head, column),
                            (struct time_hints){.decimals = column->decimals});
    double error = column_counts_rows(column, COUNTER_SHARE) ? COUNTER_ERROR : CLOCK_ERROR;
    for (size_t i = 0; i < G_N_ELEMENTS(units_s); i++) {
        double ratio = step * units_s[i] / head->row_period_s;
        if (ratio < error && ratio > 1 / error)
            return units_s[i];
    }
    return 0;
}

/* 0, 1, 2... says nothing of a rate, except beside readings that come once a second. */
static bool only_numbers_rows(const struct head *head, const struct column *column)
{
    return !head->arrivals_s && column->decimals == 0 && column->first <= 1 &&
           column_rises_evenly(column) && column_counts_rows(column, NUMBERING_SHARE) &&
           (layout_has_hint(head->layout, HINT_WAVEFORM) ||
            !layout_has_hint(head->layout, HINT_READING));
}

/* A time that keeps no known unit's pace can still count the rows. */
static void check_time(const struct head *head, struct column *column)
{
    if (column->tally[CELL_STAMP] > 0) {
        column->unit_s = 1;
        return;
    }
    double by_clock = column_holds_stamps(column) ? 0 : roles_unit_by_clock(head, column);
    column->unit_s = by_clock > 0 ? by_clock : column_seconds_per_unit(column);
    if (column->unit_s == 0 && !column_holds_stamps(column) &&
        (head->row_period_s > 0 || only_numbers_rows(head, column)))
        column->role = ROLE_INDEX;
}

/* `leads`: only times and counters come before it, which is where sketches put them. */
static void judge_rising(const struct head *head, struct column *column, bool leads)
{
    bool is_even = column_rises_evenly(column), is_likely = leads && column->role == ROLE_UNNAMED;
    bool counts = column_counts_rows(column, COUNTER_SHARE) && column->decimals == 0;
    bool rises = column_keeps_rising(column);
    bool keeps_time = rises && (is_even || is_likely || column->rises > LEAST_TICKS) &&
                      roles_unit_by_clock(head, column) > 0;
    bool is_counter =
        column_wraps_round(column) || (counts && (is_likely || (is_even && column->falls <= 1)));
    if (is_counter && !keeps_time)
        column->role = ROLE_INDEX;
    else if (keeps_time || is_even || (rises && is_likely && head->row_period_s == 0))
        column->role = ROLE_TIME;
    else if (column->rises > LEAST_TICKS && column_rises_shakily(column) &&
             roles_unit_by_clock(head, column) > 0)
        column_leave_out(column, "another clock");
}

static void judge_level(const struct head *head, struct column *column)
{
    size_t count = column_value_count(column);
    if (column_is_constant(column)) {
        column->is_undecided = column->first == 0;
        column->is_spare_input =
            column->role == ROLE_UNNAMED || column->hint == HINT_LIMIT || *column->key;
    } else if (column->role == ROLE_UNNAMED && 2 * count < head->row_count &&
               (size_t)(column - head->layout->columns) >= head->usual_width &&
               !head->layout->has_labels) {
        column_leave_out(column, "in few rows");
    } else if (column->least == 0 &&
               values_are_pulses((int64_t)count, (int64_t)(column->rises + column->falls),
                                 (int64_t)column->nonzero_changes, column->decimals) &&
               column->most < MARKER_LIMIT) {
        column->role = ROLE_MARKER;
        column->trial = TRIAL_PULSES;
    } else if (count >= LEAST_FLAG_ROWS && column->non_binary == 0) {
        column_leave_out(column, "a flag");
        column->trial = TRIAL_FLAG;
    }
}

/* A label before several values may mean only the last, as in Teleplot's ">eeg:TIME:VALUE". */
static bool shares_label(const struct layout *layout, const struct column *column)
{
    return *column->key && column + 1 < layout->columns + layout->column_count &&
           g_str_equal(column->key, column[1].key);
}

static bool is_open(const struct layout *layout, const struct column *column)
{
    return may_be_signal(column) && !column->has_fixed_role && column_holds_values(column) &&
           (column->hint != HINT_WAVEFORM || shares_label(layout, column)) &&
           column->hint != HINT_READING;
}

void roles_by_behaviour(struct head *head)
{
    struct layout *layout = head->layout;
    struct column *last = NULL, as_it_was = {0};
    bool leads = true, has_time = false, has_signal = false;
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (is_open(layout, column) && !layout->is_ours) {
            as_it_was = *(last = column);
            judge_rising(head, column, leads && !has_time && i + 1 < layout->column_count);
            if (may_be_signal(column))
                judge_level(head, column);
            else
                column->trial = TRIAL_RISING;
        }
        if (column->role == ROLE_TIME && column->unit_s == 0)
            check_time(head, column);
        has_time |= column->role == ROLE_TIME && !column->tally[CELL_STAMP];
        leads &= column->role == ROLE_TIME || column->role == ROLE_INDEX;
        has_signal |= may_be_signal(column) && (column_holds_values(column) || column->is_packed);
    }
    /* A test ramp looks like a counter, but something must be the signal. */
    if (!has_signal && last && (last == layout->columns || !column_holds_stamps(last)))
        *last = as_it_was;
}
