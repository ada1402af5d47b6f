/* The last step to a layout: which rows are samples, and which columns time and count them. */
#include "format/table/guess/head.h"

#define SAME_RATE_SHARE 0.8 /* a signal with fewer of the values is a slower stream */

static bool is_signal(const struct column *column)
{
    return column->role == ROLE_SIGNAL;
}

/* Where signals take turns, the last of them completes a sample. */
static const struct column *find_lead(const struct head *head)
{
    const struct column *columns = head->layout->columns, *lead = NULL;
    size_t most = 1;
    for (size_t i = 0; i < head->width; i++)
        most = MAX(most, is_signal(&columns[i]) ? column_value_count(&columns[i]) : 0);
    for (size_t i = 0; i < head->width; i++) {
        if (is_signal(&columns[i]) &&
            (double)column_value_count(&columns[i]) >= SAME_RATE_SHARE * (double)most)
            lead = &columns[i];
    }
    return lead;
}

static bool never_share_a_row(const struct head *head, const struct column *one,
                              const struct column *other)
{
    for (size_t row = 0; row < head->row_count; row++) {
        if (!isnan(head_values(head, one)[row] + head_values(head, other)[row]))
            return false;
    }
    return true;
}

static void find_other_streams(const struct head *head)
{
    struct layout *layout = head->layout;
    const struct column *lead = find_lead(head);
    for (size_t i = 0; lead && i < head->width; i++) {
        struct column *column = &layout->columns[i];
        size_t count = column->tally[CELL_NUMBER];
        if (count < 2 || (!is_signal(column) && column->role != ROLE_IGNORED) ||
            !never_share_a_row(head, lead, column))
            continue;
        layout->has_streams = column->has_own_rows = true;
        if (is_signal(column) && !layout->user_columns &&
            (double)count < SAME_RATE_SHARE * (double)column_value_count(lead))
            column_leave_out(column, "another stream");
    }
    /* A slow stream may have no row among the first. */
    for (size_t i = 0; layout->has_streams && i < layout->column_count; i++)
        layout->columns[i].has_own_rows |=
            is_signal(&layout->columns[i]) && column_value_count(&layout->columns[i]) < 2;
}

static void keep_only_packed(struct layout *layout)
{
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        column->is_packed &= is_signal(column);
        layout->is_packed |= column->is_packed;
    }
    for (size_t i = 0; layout->is_packed && !layout->user_columns && i < layout->column_count;
         i++) {
        if (is_signal(&layout->columns[i]) && !layout->columns[i].is_packed)
            column_leave_out(&layout->columns[i], "slower");
    }
}

static void number_signals(struct layout *layout)
{
    size_t count = 0;
    struct column *numbered = NULL;
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        count += is_signal(column);
        if (!is_signal(column) || (*column->label && !column->is_numbered))
            continue;
        g_snprintf(column->label, sizeof column->label, "ch%zu", count);
        (numbered = column)->is_numbered = true;
    }
    if (numbered && count == 1)
        g_strlcpy(numbered->label, "raw", sizeof numbered->label);
}

/* Of several times, the finest; and a device's own count rather than the PC's time of day. */
static void pick_special_columns(struct layout *layout)
{
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        const struct column *time = layout->time;
        if (column->role == ROLE_TIME && column_holds_values(column) &&
            (!time || column->rises > time->rises ||
             (column->rises == time->rises && time->tally[CELL_STAMP] &&
              column_holds_stamps(column) && !column->tally[CELL_STAMP])))
            layout->time = column;
        if (column->role == ROLE_INDEX && !layout->index && !layout->has_streams &&
            !layout->is_packed && column_counts_rows(column, layout->user_columns ? 0.6 : 0.8))
            layout->index = column;
        if (column->role == ROLE_STATUS)
            layout->status = column;
    }
}

static struct time_hints gather_time_hints(const struct layout *layout)
{
    const struct column *time = layout->time;
    if (!time)
        return (struct time_hints){0};
    bool has_waveform = layout_has_hint(layout, HINT_WAVEFORM);
    bool has_reading = layout_has_hint(layout, HINT_READING);
    return (struct time_hints){.unit_s = time->unit_s,
                               .may_be_slow = !has_waveform && (has_reading || time->places > 0),
                               .decimals = time->decimals,
                               .is_arrival = layout->is_packed,
                               .is_exact = layout->is_ours};
}

void streams_assign_uses(struct layout *layout)
{
    number_signals(layout);
    layout->time = layout->index = NULL;
    layout->least_time = layout->most_time = NAN;
    pick_special_columns(layout);
    layout->time_hints = gather_time_hints(layout);
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        bool is_second_time = column->role == ROLE_TIME && column != layout->time;
        column->use = is_second_time ? ROLE_IGNORED : column->role;
        layout->has_markers |= column->role == ROLE_MARKER || column->is_undecided;
    }
}

void streams_classify(struct head *head)
{
    struct layout *layout = head->layout;
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (column->role == ROLE_UNNAMED)
            column->role =
                column_holds_values(column) || column->is_packed ? ROLE_SIGNAL : ROLE_IGNORED;
    }
    keep_only_packed(layout);
    if (!layout->is_ours && !layout->is_packed)
        find_other_streams(head);
    streams_assign_uses(layout);
    if (head->arrivals_s && layout->time && layout->time->unit_s == 0) /* live has no later pass */
        layout->time->unit_s =
            pace_find(head_values(head, layout->time), head->row_count, &layout->time_hints).unit_s;
    trial_begin(head);
    /* A row is whole without a marker at its end. */
    while (layout->least_cells > 1 && layout->columns[layout->least_cells - 1].role == ROLE_MARKER)
        layout->least_cells--;
}
