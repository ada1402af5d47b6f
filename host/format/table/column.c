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
    {"(.* )?(time ?stamps?|date ?time|time|timer|millis|micros)( .*)?|t|ts|times|date|clock|"
     "elapsed|uptime|utc|ticks?|(.* )?([mu]s|[mu]secs?)|t[mu]s|time[mu]s|"
     "(unix|lsl|system|device|elapsed|rel|relative|abs|sample|local|pc|epoch) ?(time|ts)|"
     "s|secs?|(milli|micro)?seconds|zeit|temps|tiempo|tempo|время|дата|дата и время",
     ROLE_TIME},
    {"(.* )?(index|idx|counter|count|cnt|ctr|seq)|i|n|no|nr|#|№|id|row|sequence|samples?|номер|"
     "отсч[её]т|(sample|packet|package|pkt|row|frame|seq) ?(number|num|no|nr|id|index|count|#)|"
     "packet|pkt|frame|nseq",
     ROLE_INDEX},
    {"status|статус", ROLE_STATUS},
    {"(markers?|events?|triggers?|stim|annotations?|labels?)( ?(channel|index|id|value|\\d+))?|"
     "notes?|comments?|elements|метка|маркер",
     ROLE_MARKER},
    {"not used|other( \\d+)?|digital channel.*|.* status|(.* )?(flags?|valid)( .*)?|epoch|battery|"
     "checksum|crc|(.* )?leads? ?off.*|lo ?(\\+|plus|minus|p|n|m)?|headbandon|hsi .*|"
     "sampl(e|ing) ?rate|(is|has) .*|interpolated",
     ROLE_IGNORED},
};

static const struct {
    const char *pattern;
    enum column_hint hint;
} hints[] = {
    {"(.* )?(attention|meditation|poor ?signal|signal ?(quality|strength|level)|delta|theta|"
     "(low|mid|high)?(alpha|beta|gamma)\\d?|heart ?rate|bpm)( .*)?",
     HINT_READING},
    {"(.* )?((fp|af|f|fc|ft|c|cp|t|tp|p|po|o)(\\d\\d?|z)|e[excom]g\\d*|raw|adc|volt(s|age)?)( .*)?",
     HINT_WAVEFORM},
    {"(y ?)?(min|max|low|high|lower|upper|top|bottom|zero)(imum)?( ?(limit|bound|line))?|"
     "limit\\d?|threshold|baseline",
     HINT_LIMIT},
};

static const struct {
    const char *pattern;
    double seconds;
} time_units[] = {
    {"s|secs?|seconds?|с|сек|h*:?mm:ss(\\.m+)?", 1},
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
    g_autofree char *words = g_strstrip(g_strdelimit(g_strdup(column->label), "()", ' '));
    return seconds_per(*column->unit ? column->unit : words);
}

bool column_is_called(const struct column *column, const char *pattern)
{
    return matches(pattern, column->label);
}

void column_give_unit(struct column *column, const char *unit)
{
    if (!*column->unit)
        g_strlcpy(column->unit, unit, sizeof column->unit);
}

bool column_is_unit(const char *text)
{
    g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(text), "()[]'", ' '));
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

/* "sampleCount" and "sample_count" both give "sample count". */
static char *split_words(const char *label, bool at_capitals)
{
    GString *words = g_string_new("");
    for (const char *at = label; *at; at++) {
        if (at_capitals && at > label && g_ascii_islower(at[-1]) && g_ascii_isupper(*at))
            g_string_append_c(words, ' ');
        g_string_append_c(words, strchr("_-.:()[]/", *at) ? ' ' : *at);
    }
    return g_strstrip(g_string_free(words, FALSE));
}

static bool has_words(const struct column *column, const char *pattern)
{
    g_autofree char *words = split_words(column->label, false);
    g_autofree char *more = split_words(column->label, true);
    return matches(pattern, words) || (!g_str_equal(words, more) && matches(pattern, more));
}

void column_set_name(struct column *column, const char *name)
{
    g_autofree char *narrow = cell_narrow_text(name);
    bool is_quoted = *narrow == '\'' && g_str_has_suffix(narrow + 1, "'");
    if (is_quoted)
        narrow[strlen(narrow) - 1] = '\0';
    split_name(column, narrow + is_quoted, "_([, /");
    column->role = ROLE_SIGNAL;
    for (size_t i = 0; i < G_N_ELEMENTS(roles) && column->role == ROLE_SIGNAL; i++) {
        if (has_words(column, roles[i].pattern))
            column->role = roles[i].role;
    }
    column->hint = HINT_NONE;
    for (size_t i = 0; i < G_N_ELEMENTS(hints) && column->hint == HINT_NONE; i++) {
        if (has_words(column, hints[i].pattern))
            column->hint = hints[i].hint;
    }
    if (!*column->unit)
        return;
    double unit_s = seconds_per(column->unit);
    if (unit_s == 0 && column->hint == HINT_NONE)
        column->hint = HINT_WAVEFORM;
    if (unit_s == 0 && column->role == ROLE_INDEX)
        column->role = ROLE_SIGNAL; /* "sample (uV)" */
    if (unit_s > 0 && unit_s <= 1 && column->role <= ROLE_INDEX)
        column->role = ROLE_TIME; /* "board_ms" */
}
