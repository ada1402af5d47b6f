/* Settles the columns' roles where names are missing or say too little. */
#include <string.h>

#include "format/table/layout.h"

#define LEAST_UNIX_TIME 9e8

static size_t count_steps(const struct column *column)
{
    return MAX(column->tally[CELL_NUMBER] + column->tally[CELL_STAMP], 1) - 1;
}

static bool counts_rows(const struct column *column, double least_share)
{
    return column->steps_of_one > 0 &&
           (double)column->steps_of_one >= least_share * (double)count_steps(column);
}

/* A slow wave rises for a while too, but not through all the first rows. */
static bool keeps_rising(const struct column *column)
{
    return column->rises > 1 && column->first >= 0 && column->falls <= column->rises / 25 &&
           (column->falls == 0 || 2 * column->rises > count_steps(column));
}

static bool holds_times(const struct column *column)
{
    return column->tally[CELL_STAMP] > column->tally[CELL_NUMBER] ||
           (column->first > LEAST_UNIX_TIME && column->falls <= column->rises / 10 &&
            fabs(column->last / column->first - 1) < 1e-3);
}

static void give_unit(struct column *column, const char *unit)
{
    if (!*column->unit)
        g_strlcpy(column->unit, unit, sizeof column->unit);
}

static void name_signal(struct column *column, const char *stem, size_t number, const char *unit)
{
    g_snprintf(column->label, sizeof column->label, "%s%zu", stem, number);
    give_unit(column, unit);
    column->role = ROLE_SIGNAL;
}

/* Before version 5 there was no header: an index, the EEG, three more inputs, then times. */
static void name_old_openbci(struct layout *layout)
{
    struct column *inputs = layout->columns + 1;
    size_t count = 0;
    while (count + 1 < layout->column_count && inputs[count].role == ROLE_UNNAMED)
        count++;
    size_t eeg_count = count >= 16 ? 16 : count >= 8 ? 8 : 4;
    layout->columns[0].role = ROLE_INDEX;
    for (size_t i = 0; i < count; i++) {
        if (i < eeg_count)
            name_signal(&inputs[i], "EXG Channel ", i, "uV");
        else
            name_signal(&inputs[i], "Aux Channel ", i - eeg_count, "");
    }
}

static struct column *find_label(const struct layout *layout, const char *label)
{
    for (size_t i = 0; i < layout->column_count; i++) {
        if (g_ascii_strcasecmp(layout->columns[i].label, label) == 0)
            return &layout->columns[i];
    }
    return NULL;
}

static void know_openbci(struct layout *layout)
{
    layout->kind = "OpenBCI text";
    if (layout->columns[0].role == ROLE_UNNAMED)
        name_old_openbci(layout);
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (g_str_has_prefix(column->label, "EXG") || g_str_has_prefix(column->label, "EEG"))
            give_unit(column, "uV");
        if (g_str_has_prefix(column->label, "Accel"))
            give_unit(column, "g");
        column->is_spare_input = g_regex_match_simple("^A(ccel|nalog|ux)", column->label, 0, 0);
    }
}

static void know_muse(struct layout *layout)
{
    layout->kind = "muse-lsl CSV";
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].role == ROLE_SIGNAL)
            give_unit(&layout->columns[i], "uV");
    }
}

/* timestamp,raw,voltage, with or without its header. */
static void know_ads1115(struct layout *layout)
{
    struct column *time = layout->columns, *raw = time + 1, *voltage = time + 2;
    if (time->role == ROLE_TIME && !*time->label && time->decimals == 0 &&
        raw->role == ROLE_UNNAMED && raw->decimals == 0 && voltage->role == ROLE_UNNAMED &&
        voltage->decimals > 0) {
        column_set_name(raw, "raw");
        column_set_name(voltage, "voltage");
    }
    voltage = find_label(layout, "voltage");
    time = *time->label ? find_label(layout, "timestamp") : time;
    if (!voltage || !find_label(layout, "raw"))
        return;
    give_unit(voltage, "V");
    if (time && time->decimals == 0 && time->first < LEAST_UNIX_TIME &&
        column_seconds_per_unit(time) == 0)
        give_unit(time, "ms");
}

static void judge_by_content(struct layout *layout)
{
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (column->cell_unit)
            g_strlcpy(column->unit, column->cell_unit, sizeof column->unit);
        bool may_be_signal = column->role == ROLE_UNNAMED || column->role == ROLE_SIGNAL;
        if (may_be_signal && column->tally[CELL_TEXT] > 0 && !column_holds_values(column))
            column->role = ROLE_IGNORED;
        else if (may_be_signal && !layout->is_ours && layout->column_count > 1 &&
                 holds_times(column))
            column->role = ROLE_TIME;
        /* A column called "sample" may hold the samples themselves. */
        else if (column->role == ROLE_INDEX &&
                 g_ascii_strncasecmp(column->label, "sample", 6) == 0 &&
                 strlen(column->label) <= 7 && 4 * column->falls > count_steps(column))
            column->role = ROLE_SIGNAL;
    }
}

/* An index comes first and a time next, and neither is last. Milliseconds can step by one too. */
static void judge_by_place(struct layout *layout)
{
    struct column *column = layout->columns, *last = column + layout->column_count - 1;
    while (last > column && !column_holds_values(last))
        last--;
    column += column->tally[CELL_STAMP] > 0;
    if (column < last && column->role == ROLE_UNNAMED && counts_rows(column, 0.95))
        column++->role = ROLE_INDEX;
    if (column < last && column->role == ROLE_UNNAMED && keeps_rising(column))
        column->role = ROLE_TIME;
}

static void name_the_rest(struct layout *layout)
{
    size_t count = 0;
    struct column *named = NULL;
    for (size_t i = 0; i < layout->column_count; i++) {
        struct column *column = &layout->columns[i];
        if (column->role == ROLE_UNNAMED && !column_holds_values(column))
            column->role = ROLE_IGNORED;
        count += column->role == ROLE_SIGNAL || column->role == ROLE_UNNAMED;
        if (column->role == ROLE_UNNAMED)
            name_signal(named = column, "ch", count, "");
    }
    if (named && count == 1)
        column_set_name(named, "raw");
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
              column->first > LEAST_UNIX_TIME)))
            layout->time = column;
        if (column->role == ROLE_INDEX && !layout->index && counts_rows(column, 0.8))
            layout->index = column;
        if (column->role == ROLE_STATUS)
            layout->status = column;
    }
}

void layout_assign_roles(struct layout *layout, const char *preamble)
{
    judge_by_content(layout);
    if (layout->is_ours)
        layout->kind = "radioeeg CSV";
    else if (strstr(preamble, "%OpenBCI") || strstr(preamble, "%OBCI") ||
             find_label(layout, "EXG Channel 0"))
        know_openbci(layout);
    else if (find_label(layout, "timestamps") && find_label(layout, "TP9"))
        know_muse(layout);
    judge_by_place(layout);
    if (layout->column_count >= 3 && !layout->is_ours)
        know_ads1115(layout);
    name_the_rest(layout);
    pick_special_columns(layout);
}
