#include "format/table/guess/trial.h"

#include "base/number.h"
#include "format/table/guess/head.h"

/* An electrode's rate outside these gets a notice. */
#define LEAST_EEG_HZ 0.9
#define MOST_EEG_HZ  50000

/* A marker may follow another with no 0 between: this often, or at one change in so many. */
#define FEW_JOINED_MARKERS 20
#define CHANGES_A_JOIN     4

#define FEW_DAMAGED_CELLS 5 /* a flag or a switch may have so many other values */

#define MOST_GUESSED_HZ 1100 /* a nameless column amid the signals is no time if it means more */

/* Rows and losses may last longer than their times by this share, and by this much more. */
#define SPAN_SHARE   0.05
#define SPAN_SLACK_S 0.5

#define MOST_RUN_HZ   5000 /* lines whose times would make one signal faster hold channels */
#define MANY_CHANNELS 100  /* so many with no names need at least as many rows */

/* Of a wave along a line: its range holds so many of its largest step... */
#define JUMPS_A_RANGE 3
#define STEPS_A_SEAM  2 /* ...and the next line starts within so many of its mean step */

/* Nameless signals side by side, or those that one label stands before. */
static size_t find_widest_block(const struct layout *layout, size_t *from)
{
    size_t widest = 0, width = 0;
    for (size_t i = 0; i < layout->column_count && !layout->user_columns; i++) {
        const struct column *column = &layout->columns[i];
        bool fits = column->role == ROLE_SIGNAL && (column->is_numbered || *column->key);
        width = !fits ? 0 : width && g_str_equal(column->key, column[-1].key) ? width + 1 : 1;
        *from = width > widest ? i + 1 - width : *from;
        widest = MAX(widest, width);
    }
    return widest;
}

/* A wave crosses its range in small steps, and takes just such a step into the next line. */
static bool is_one_wave(const struct head *head, size_t from, size_t width)
{
    double steps = 0, jumps = 0, ranges = 0, seams = 0, end = NAN;
    for (size_t row = 0; row < head->row_count; row++) {
        const double *first = head_values(head, &head->layout->columns[from]) + row;
        double path = 0, jump = 0, least = *first, most = *first, last = *first;
        for (size_t i = 1; i < width; i++) {
            double value = first[i * head->row_count];
            path += fabs(value - last);
            jump = fmax(jump, fabs(value - last));
            least = fmin(least, value);
            most = fmax(most, value);
            last = value;
        }
        if (!isnan(path + end)) {
            steps += path / (double)(width - 1);
            jumps += jump;
            ranges += most - least;
            seams += fabs(*first - end);
        }
        end = isnan(path) ? end : last;
    }
    return JUMPS_A_RANGE * jumps < ranges && seams < STEPS_A_SEAM * steps;
}

/* A heading may state the wrong unit, but nothing proves it, so this is left to the user. */
static void report_unlikely_rate(const struct head *head)
{
    const struct layout *layout = head->layout;
    const struct column *time = layout->time;
    if (!time || layout->user_columns || layout->is_ours || layout->is_packed ||
        column_holds_stamps(time) || !column_rises_evenly(time) || time->step * time->unit_s <= 0)
        return;
    double rate_hz = 1 / (time->step * time->unit_s);
    for (size_t i = 0; (rate_hz < LEAST_EEG_HZ || rate_hz > MOST_EEG_HZ) && i < head->width; i++) {
        const struct column *column = &layout->columns[i];
        if (column->role != ROLE_SIGNAL || column->hint != HINT_WAVEFORM ||
            !column_names_electrode(column))
            continue;
        event_list_tell_with(head->notices, EVENT_NOTICE, REMEDY(REMEDY_COLUMNS),
                             "%s: its times give about %s Hz, which is unlikely for \"%s\"; if "
                             "their heading has the wrong unit, write s, ms or us for them in "
                             "{the columns setting}",
                             head->name, number_short(rate_hz, 3).text, column->label);
        return;
    }
}

void trial_begin(const struct head *head)
{
    struct layout *layout = head->layout;
    size_t from = 0, width = find_widest_block(layout, &from);
    report_unlikely_rate(head);
    layout->has_runs =
        width >= LEAST_RUN && from + width <= head->width && is_one_wave(head, from, width);
    for (size_t i = 0; i < layout->column_count && !layout->whole && !layout->user_columns; i++) {
        if (layout->columns[i].trial != TRIAL_NONE)
            layout->whole = g_new0(struct column, layout->column_count);
    }
}

void trial_add_row(struct layout *layout, const struct cells *cells, double time)
{
    layout->least_time = fmin(layout->least_time, time);
    layout->most_time = fmax(layout->most_time, time);
    for (size_t i = 0; cells && layout->whole && i < layout->column_count; i++) {
        if (layout->columns[i].trial != TRIAL_NONE)
            column_observe(&layout->whole[i], cells_get(cells, i));
    }
}

static bool is_signal_after_all(enum trial trial, const struct column *whole)
{
    size_t changes = whole->rises + whole->falls;
    if (trial == TRIAL_RISING)
        return column_wanders(whole);
    if (whole->non_binary <= FEW_DAMAGED_CELLS)
        return false;
    return trial == TRIAL_FLAG ||
           (trial == TRIAL_PULSES &&
            (!column_seldom_changes(whole) ||
             whole->nonzero_changes > MAX(FEW_JOINED_MARKERS, changes / CHANGES_A_JOIN)));
}

static bool changes_by_all_values(struct layout *layout)
{
    g_autofree struct column *whole = g_steal_pointer(&layout->whole);
    bool has_changed = false;
    for (size_t i = 0; whole && i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (is_signal_after_all(column->trial, &whole[i]))
            column->role = ROLE_SIGNAL;
        else if (column->trial == TRIAL_SWITCH && whole[i].least < whole[i].most &&
                 whole[i].non_binary <= FEW_DAMAGED_CELLS && column_seldom_changes(&whole[i]))
            column->role = ROLE_MARKER;
        else
            continue;
        has_changed = true;
    }
    return has_changed;
}

/* Sketches put a time first or last, and a running total rises just as evenly. */
static bool is_total(const struct layout *layout, const struct time_measure *measure)
{
    const struct column *time = layout->time;
    return measure->pace.unit_is_guess && measure->rate_hz > MOST_GUESSED_HZ && !*time->label &&
           time > layout->columns && time[-1].role == ROLE_SIGNAL &&
           time + 1 < layout->columns + layout->column_count && time[1].role == ROLE_SIGNAL;
}

/* The numbers of rows that were weeded out of a larger table skip, though no time passes. */
static bool losses_overrun_times(const struct layout *layout, const struct time_measure *measure,
                                 int64_t row_count)
{
    if (!layout->index || layout->index->has_fixed_role || measure->rate_hz <= 0 ||
        measure->restarts > 0 || measure->pace.backlog > 0)
        return false;
    double span_s = (layout->most_time - layout->least_time) * measure->pace.unit_s;
    double lost_s = measure->lost / measure->rate_hz;
    double excess_s = (double)row_count / measure->rate_hz + lost_s - span_s;
    return fmin(excess_s, lost_s) > SPAN_SHARE * span_s + SPAN_SLACK_S;
}

bool trial_changes_roles(struct layout *layout, const struct time_measure *measure,
                         int64_t row_count)
{
    if (!changes_by_all_values(layout)) {
        if (!layout->time || layout->user_columns)
            return false;
        if (is_total(layout, measure))
            column_leave_out(layout->time, "a running total");
        else if (losses_overrun_times(layout, measure, row_count))
            column_leave_out(layout->index, "a counter that skips more than the times allow");
        else
            return false;
    }
    streams_assign_uses(layout);
    return true;
}

bool trial_check_shape(const struct layout *layout, const struct time_measure *measure,
                       int64_t row_count, const char *name, GError **error)
{
    size_t from = 0, width = find_widest_block(layout, &from);
    if (!measure->pace.unit_is_guess && measure->rate_hz * (double)width > MOST_RUN_HZ)
        return true;
    if (!layout->has_runs && (width < MANY_CHANNELS || row_count >= (int64_t)width))
        return true;
    return fail_with(error, REMEDY(REMEDY_COLUMNS),
                     "%s: the %zu values on a line seem to be samples of one signal, as %s; save "
                     "it with a row for each sample, or if they are channels, write signal:%zu for "
                     "them in {the columns setting}",
                     name, width,
                     layout->has_runs ? "they run on smoothly into the next line"
                                      : "there are fewer lines than that",
                     width);
}
