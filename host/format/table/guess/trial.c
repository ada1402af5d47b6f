#include "format/table/guess/trial.h"

#include "format/table/guess/head.h"

/* A marker may follow another with no 0 between: this often, or at one change in so many. */
#define FEW_JOINED_MARKERS 20
#define CHANGES_A_JOIN     4

#define MANY_CHANNELS 100 /* so many with no names need at least as many rows */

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

/* A wave is smooth along the line, and goes on as smoothly from its end into the next line. */
static bool is_one_wave(const struct head *head, size_t from, size_t width)
{
    double steps = 0, spread = 0, seams = 0, end = NAN;
    for (size_t row = 0; row < head->row_count; row++) {
        const double *first = head_values(head, &head->layout->columns[from]) + row;
        double sum = 0, step = 0, deviation = 0;
        for (size_t i = 0; i < width; i++)
            sum += first[i * head->row_count];
        if (isnan(sum))
            continue;
        for (size_t i = 1; i < width; i++) {
            step += fabs(first[i * head->row_count] - first[(i - 1) * head->row_count]);
            deviation += fabs(first[i * head->row_count] - sum / (double)width);
        }
        if (!isnan(end)) {
            steps += step / (double)(width - 1);
            spread += deviation / (double)(width - 1);
            seams += fabs(*first - end);
        }
        end = first[(width - 1) * head->row_count];
    }
    return 2 * steps < spread && seams < 2 * steps;
}

void trial_begin(const struct head *head)
{
    struct layout *layout = head->layout;
    size_t from = 0, width = find_widest_block(layout, &from);
    layout->has_runs =
        width >= LEAST_RUN && from + width <= head->width && is_one_wave(head, from, width);
    for (size_t i = 0; i < layout->column_count && !layout->whole && !layout->user_columns; i++) {
        if (layout->columns[i].trial != TRIAL_NONE)
            layout->whole = g_new0(struct column, layout->column_count);
    }
}

void trial_add_row(struct layout *layout, const struct cells *cells)
{
    for (size_t i = 0; layout->whole && i < layout->column_count; i++) {
        if (layout->columns[i].trial != TRIAL_NONE)
            column_observe(&layout->whole[i], cells_get(cells, i));
    }
}

static bool is_signal_after_all(enum trial trial, const struct column *whole)
{
    size_t changes = whole->rises + whole->falls;
    if (trial == TRIAL_RISING)
        return column_wanders(whole);
    if (changes == 0 || column_is_binary(whole))
        return false;
    return trial == TRIAL_FLAG ||
           (trial == TRIAL_PULSES &&
            (!column_seldom_changes(whole) ||
             whole->nonzero_changes > MAX(FEW_JOINED_MARKERS, changes / CHANGES_A_JOIN)));
}

bool trial_changes_roles(struct layout *layout)
{
    g_autofree struct column *whole = g_steal_pointer(&layout->whole);
    bool has_changed = false;
    for (size_t i = 0; whole && i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (is_signal_after_all(column->trial, &whole[i]))
            column->role = ROLE_SIGNAL;
        else if (column->trial == TRIAL_SWITCH && column_is_binary(&whole[i]) &&
                 column_seldom_changes(&whole[i]))
            column->role = ROLE_MARKER;
        else
            continue;
        has_changed = true;
    }
    if (has_changed)
        streams_assign_uses(layout);
    return has_changed;
}

bool trial_check_shape(const struct layout *layout, int64_t row_count, const char *name,
                       GError **error)
{
    size_t from = 0, width = find_widest_block(layout, &from);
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
