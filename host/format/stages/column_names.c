#include "format/stages/column_names.h"

#include "base/encoding.h"

/* Patterns in lower case, with no spaces, punctuation or unit. The likeliest come first. */
static const char *const PATTERNS[][10] = {
    [NAMED_START] = {"start", "onset", "starttime", "begin", "time", "seconds", "clocktime",
                     "timestamp", "heure"},
    [NAMED_DURATION] = {"duration", "dur", "durée"},
    [NAMED_END] = {"stop", "end", "endtime", "stoptime"},
    [NAMED_EPOCH] = {"epoch", "epochnumber"},
    [NAMED_STAGE] = {"stage", "sleepstage", "*stage*", "hypno*", "state", "scor*", "label"},
    [NAMED_EVENT] = {"event", "*vénement", "description", "annotation", "trialtype", "class",
                     "instance", "value", "text"},
    [NAMED_REMLOGIC_TIME] = {"timehhmmss*", "heurehhmmss*"},
};

static bool matches(const struct cell *cell, const char *pattern)
{
    static const char *const units[] = {"", "s", "sec", "secs", "seconds", "hhmmss", "hhmmssxxx"};
    g_autofree char *text = encoding_to_utf8(cell->text, FALLBACK_WINDOWS);
    g_autoptr(GString) name = g_string_new("");
    for (const char *at = text; *at; at++) {
        if (g_ascii_isalnum(*at) || (guchar)*at >= 0x80)
            g_string_append_c(name, g_ascii_tolower(*at));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        g_autofree char *with_unit = g_strconcat(pattern, units[i], NULL);
        if (g_pattern_match_simple(with_unit, name->str))
            return true;
    }
    return false;
}

bool column_is_named(const struct cell *cell, enum column_name kind)
{
    const char *const *pattern = PATTERNS[kind];
    while (*pattern && !matches(cell, *pattern))
        pattern++;
    return *pattern != NULL;
}

size_t column_find_counted(const struct cells *heading, enum column_name kind,
                           const size_t counts[MOST_COLUMNS], size_t least)
{
    for (const char *const *pattern = PATTERNS[kind]; *pattern; pattern++) {
        for (size_t i = 0; i < MIN(heading->filled, MOST_COLUMNS); i++) {
            if ((!counts || counts[i] > least) && matches(&heading->at[i], *pattern))
                return i;
        }
    }
    return NO_COLUMN;
}

size_t column_find(const struct cells *heading, enum column_name kind)
{
    return column_find_counted(heading, kind, NULL, 0);
}

static bool may_be_codes(const struct cells *heading, const struct column_contents *contents,
                         size_t column)
{
    return contents->codes[column] > 0 && !column_is_named(cells_get(heading, column), NAMED_EPOCH);
}

/*
 * Words are preferred to numbers. Where RemLogic has both an event and a stage in each row, the
 * event is what the row's times belong to.
 */
size_t column_find_stages(const struct cells *heading, const struct column_contents *contents)
{
    const size_t *words = contents->words;
    size_t wordiest = 0, first_coded = NO_COLUMN;
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        wordiest = words[i] > words[wordiest] ? i : wordiest;
        first_coded =
            first_coded == NO_COLUMN && may_be_codes(heading, contents, i) ? i : first_coded;
    }
    bool is_remlogic = column_find(heading, NAMED_REMLOGIC_TIME) != NO_COLUMN;
    const size_t choices[] = {is_remlogic ? column_find_counted(heading, NAMED_EVENT, words, 0)
                                          : NO_COLUMN,
                              column_find_counted(heading, NAMED_STAGE, words, words[wordiest] / 2),
                              column_find_counted(heading, NAMED_EVENT, words, words[wordiest] / 2),
                              words[wordiest] > 0 ? wordiest : NO_COLUMN,
                              column_find_counted(heading, NAMED_STAGE, contents->numbers, 0),
                              column_find_counted(heading, NAMED_EVENT, contents->numbers, 0),
                              column_find(heading, NAMED_STAGE),
                              first_coded,
                              column_find(heading, NAMED_EVENT)};
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        if (choices[i] != NO_COLUMN)
            return choices[i];
    }
    return NO_COLUMN;
}

bool column_has_rival(const struct cells *heading, const struct column_contents *contents,
                      size_t chosen)
{
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        bool is_coded =
            may_be_codes(heading, contents, i) ||
            (contents->numbers[i] > 0 && column_is_named(cells_get(heading, i), NAMED_STAGE));
        if (i != chosen &&
            (contents->words[chosen] > 0 ? contents->words[i] > contents->words[chosen] / 2
                                         : is_coded))
            return true;
    }
    return false;
}
