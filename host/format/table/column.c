#include "format/table/column.h"

#include <string.h>

#include "base/text.h"
#include "format/common/csv_cell.h"

#define SIGNAL_UNITS                                                                               \
    "[uµμmn]?v|(micro|milli)?volts?|мкв|мв|g|%|bpm|hz|db|degc|°c|mmhg|k?ohm|uv\\^?2"

/* Patterns match a whole name in lower case, with spaces for its punctuation. */
static const struct {
    const char *pattern;
    enum role role;
} roles[] = {
    {"|unnamed \\d+", ROLE_UNNAMED},
    {"(.* )?(time ?stamps?|date ?time)( .*)?|t|ts|times?|date|clock|elapsed|uptime|utc|"
     "(unix|lsl|system|device|elapsed|rel|relative|abs|sample|local|pc|epoch) ?(time|ts)|"
     "time .*|m?s|us|secs?|(milli|micro)?seconds|millis|micros|zeit|temps|tiempo|tempo|"
     "время|дата|дата и время",
     ROLE_TIME},
    {"(.* )?(index|idx|counter)|i|n|no|nr|#|№|id|row|seq|sequence|samples?|номер|отсч[её]т|"
     "(sample|packet|package|row|frame|seq) ?(number|num|no|nr|id|index|count|#)|packet|frame",
     ROLE_INDEX},
    {"status|статус", ROLE_STATUS},
    {"(markers?|events?|triggers?|stim|annotations?|labels?)( ?(channel|index|id|value|\\d+))?|"
     "notes?|comments?|elements|метка|маркер",
     ROLE_MARKER},
    {"not used|other( \\d+)?|digital channel.*|.* status|flags?|valid|epoch|battery|checksum|crc|"
     "leads? ?off.*|lo ?(\\+|plus|minus)?|headbandon|hsi .*|sampl(e|ing) ?rate",
     ROLE_IGNORED},
};

static const struct {
    const char *pattern;
    double seconds;
} time_units[] = {
    {"s|secs?|seconds?|с|сек", 1},
    {"ms|msec|millis|milliseconds?|мс", 1e-3},
    {"[uµμ]s|usec|micros|microseconds?|мкс", 1e-6},
    {"ns|nanoseconds?", 1e-9},
    {"min|minutes?|мин", 60},
};

static bool matches(const char *pattern, const char *text)
{
    g_autofree char *whole = g_strdup_printf("^(%s)$", pattern);
    g_autofree char *lower = g_utf8_strdown(text, -1);
    return g_regex_match_simple(whole, lower, 0, 0);
}

static double seconds_per(const char *unit)
{
    for (size_t i = 0; *unit && i < G_N_ELEMENTS(time_units); i++) {
        if (matches(time_units[i].pattern, unit))
            return time_units[i].seconds;
    }
    return 0;
}

double column_seconds_per_unit(const struct column *column)
{
    return seconds_per(*column->unit ? column->unit : column->label);
}

bool column_is_unit(const char *text)
{
    g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(text), "()[]", ' '));
    return matches(SIGNAL_UNITS, bare) || seconds_per(bare) > 0;
}

static void split_name(struct column *column, const char *name, const char *marks)
{
    g_autofree char *label = g_strstrip(text_to_one_line(csv_plain_text(name)));
    char *mark = label + strlen(label);
    while (mark > label && !strchr(marks, mark[-1]))
        mark--;

    if (mark > label + 1 && column_is_unit(mark)) {
        text_copy(column->unit, sizeof column->unit, g_strstrip(g_strdelimit(mark, ")]", ' ')));
        for (; mark > label + 1 && strchr(marks, mark[-1]); mark--)
            mark[-1] = '\0';
    }
    text_copy(column->label, sizeof column->label, label);
}

void column_set_own_name(struct column *column, const char *name)
{
    split_name(column, name, "_");
    column->role = ROLE_SIGNAL;
}

void column_set_name(struct column *column, const char *name)
{
    g_autofree char *narrow = cell_narrow_text(name);
    split_name(column, narrow, "_([, /");
    g_autofree char *words = g_strdelimit(g_strdup(column->label), "_-.:()[]", ' ');
    g_strstrip(words);
    column->role = ROLE_SIGNAL;
    for (size_t i = 0; i < G_N_ELEMENTS(roles) && column->role == ROLE_SIGNAL; i++) {
        if (matches(roles[i].pattern, words))
            column->role = roles[i].role;
    }
    if (column->role == ROLE_INDEX && matches(SIGNAL_UNITS, column->unit))
        column->role = ROLE_SIGNAL; /* "sample (uV)" */
}

void column_observe(struct column *column, const struct cell *cell)
{
    column->tally[cell->kind]++;
    if (cell->kind != CELL_NUMBER && cell->kind != CELL_STAMP)
        return;
    double value = cell->kind == CELL_NUMBER ? cell->value : cell->stamp.clock_s;
    if (column->tally[CELL_NUMBER] + column->tally[CELL_STAMP] == 1)
        column->first = column->last = value;
    column->cell_unit = column->cell_unit ? column->cell_unit : cell->unit;
    column->rises += value > column->last;
    column->falls += value < column->last;
    column->steps_of_one += value == column->last + 1;
    column->last = value;
    int decimals = cell->kind == CELL_NUMBER ? cell->decimals : cell->stamp.decimals;
    column->decimals = MAX(column->decimals, decimals);
}

bool column_holds_values(const struct column *column)
{
    const size_t *tally = column->tally;
    return tally[CELL_NUMBER] + tally[CELL_STAMP] + tally[CELL_LEAD_OFF] > tally[CELL_TEXT];
}
