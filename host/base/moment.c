#include "base/moment.h"

#include <math.h>
#include <string.h>

#include "base/local_time.h"
#include "base/number.h"

#define DAY_S 86400.0

#define MATCHES(pattern, text) g_regex_match_simple("^" pattern "$", text, 0, 0)

static double colons_to_seconds(const char *text)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", 3);
    double seconds = 0;
    for (int i = 0; parts[i]; i++)
        seconds += g_ascii_strtod(parts[i], NULL) * pow(60, 2 - i);
    return seconds;
}

static double seconds_of_unit(const char *word, size_t length)
{
    static const struct {
        const char *words[6];
        double seconds;
    } units[] = {{{"d", "day", "days"}, DAY_S},
                 {{"h", "hr", "hour", "hours"}, 3600},
                 {{"m", "min", "mins", "minute", "minutes"}, 60},
                 {{"s", "sec", "secs", "second", "seconds"}, 1},
                 {{"ms"}, 0.001}};
    g_autofree char *lower = g_ascii_strdown(word, (gssize)length);
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_strv_contains(units[i].words, lower))
            return units[i].seconds;
    }
    return NAN;
}

bool duration_parse(const char *text, double *seconds)
{
    if (number_parse(text, seconds))
        return *seconds >= 0;
    if (MATCHES("[0-9]+:[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?", text)) {
        *seconds = colons_to_seconds(text);
        return isfinite(*seconds);
    }
    double larger = INFINITY, count;
    for (*seconds = 0; *text; text += strspn(text, " ")) {
        g_autofree char *number = g_strndup(text, strspn(text, "0123456789.eE+ "));
        text += strlen(number);
        size_t letters = strcspn(text, "0123456789. ");
        double unit = seconds_of_unit(text, letters);
        if (!number_parse(number, &count) || !(unit < larger))
            return false;
        *seconds += count * (larger = unit);
        text += letters;
    }
    return isfinite(larger) && isfinite(*seconds);
}

bool moment_parse(const char *text, struct moment *moment, GError **error)
{
    g_autofree char *valid = g_strstrip(g_utf8_make_valid(text, -1));
    bool lacks_seconds = strchr(valid, ':') == strrchr(valid, ':');
    g_autofree char *iso = g_strconcat(valid, lacks_seconds ? ":00" : "", NULL);
    *moment = (struct moment){MOMENT_ELAPSED, 0};
    if (MATCHES("([0-9]:[0-5][0-9]|([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\\.[0-9]+)?)?)",
                valid))
        *moment = (struct moment){MOMENT_TIME_OF_DAY, colons_to_seconds(valid)};
    else if (MATCHES("[0-9]{4}-[0-9-]{5}[T ][0-9:.]+", valid) && local_time_from_iso(iso))
        *moment = (struct moment){MOMENT_DATE, (double)local_time_from_iso(iso) * 1e-6};
    else if (!duration_parse(valid, &moment->seconds))
        return fail_usage(error,
                          "\"%s\" is no time; give one from the start, such as 90, 1h30m or "
                          "1:30:00, or a clock time, such as 23:15 or 01:30:00",
                          valid);
    return true;
}

double moment_elapsed_s(struct moment moment, int64_t start_us, double from_s)
{
    if (moment.kind <= MOMENT_ELAPSED)
        return moment.seconds;
    if (start_us == 0)
        return NAN;
    double elapsed_s = moment.seconds - (double)start_us * 1e-6;
    if (moment.kind == MOMENT_TIME_OF_DAY) /* the start is shown without its fraction of a second */
        elapsed_s += DAY_S * ceil((from_s - 1 + 1e-6 - elapsed_s) / DAY_S);
    return elapsed_s > from_s - 1 ? fmax(elapsed_s, from_s) : elapsed_s;
}
