#include "format/stages/column_names.h"

#include "format/table/dialect.h"

/* Patterns in lower case, with no spaces, punctuation or unit. The likeliest come first. */
static const char *const PATTERNS[][10] = {
    [NAMED_START] = {"start", "onset", "starttime", "begin", "time", "seconds", "clocktime",
                     "timestamp", "heure"},
    [NAMED_DURATION] = {"duration", "dur", "durée"},
    [NAMED_END] = {"stop", "end", "endtime", "stoptime"},
    [NAMED_EPOCH] = {"epoch", "epochnumber"},
    [NAMED_STAGE] = {"stage", "sleepstage", "*stage*", "hypno*", "state", "score", "label", "text"},
    [NAMED_EVENT] = {"event", "*vénement", "description", "annotation", "trialtype", "class",
                     "instance", "value"},
    [NAMED_REMLOGIC_TIME] = {"timehhmmss", "heurehhmmss"},
};

static bool matches(const struct cell *cell, const char *pattern)
{
    static const char *const units[] = {"", "s", "sec", "secs", "seconds", "hhmmss"};
    g_autofree char *text = dialect_to_utf8(cell->text);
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
