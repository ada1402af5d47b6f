#include "format/table/split/stamp.h"

#include <math.h>
#include <string.h>

#include "base/local_time.h"

#define DIGITS "0123456789"

/* Returns how many digits there were. */
static int take_digits(const char **at, int most, int *value)
{
    int count = 0;
    for (*value = 0; count < most && g_ascii_isdigit(**at); count++)
        *value = 10 * *value + *(*at)++ - '0';
    return count;
}

static bool take_one_of(const char **at, const char *letters)
{
    bool found = **at && strchr(letters, **at);
    *at += found;
    return found;
}

/* In the shape, 9 stands for any digit. */
static bool take_shape(const char **text, const char *shape)
{
    const char *at = *text;
    for (; *shape; shape++, at++) {
        if (*shape == '9' ? !g_ascii_isdigit(*at) : *at != *shape)
            return false;
    }
    *text = at;
    return true;
}

/* As in 23.59.07.250. With no fraction it could be a date. */
static bool is_dotted_clock(const char *text)
{
    const char *at = text;
    return take_shape(&at, "99.99.99.9") && strncmp(text, "24", 2) < 0 && text[3] < '6' &&
           text[6] < '6';
}

static bool take_month_name(const char **at, int *month)
{
    static const char names[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (*month = 1; *month <= 12 && g_ascii_isalpha(**at); ++*month) {
        if (g_ascii_strncasecmp(*at, &names[3 * (*month - 1)], 3) == 0) {
            while (g_ascii_isalpha(**at))
                ++*at;
            return true;
        }
    }
    return false;
}

static bool take_date(const char **text, double *day_s)
{
    const char *at = *text;
    int first, second, third, first_digits = take_digits(&at, 4, &first);
    char mark = *at;
    if (!first_digits || !take_one_of(&at, "-./ "))
        return false;
    bool is_named = take_month_name(&at, &second); /* as in 05-Mar-2026 */
    if ((!is_named && (mark == ' ' || !take_digits(&at, 2, &second))) ||
        !take_one_of(&at, is_named ? "-./ " : "-./") || !take_digits(&at, 4, &third) ||
        !take_one_of(&at, "T _"))
        return false;
    *text = at + strspn(at, " ");

    int year = third < 100 ? 2000 + third : third;
    int64_t day_us = 0;
    if (first_digits == 4)
        day_us = local_time_from_parts(first, second, third, 0, 0, 0);
    else if (is_named || mark == '.' || first > 12 || first == second)
        day_us = local_time_from_parts(year, second, first, 0, 0, 0);
    else if (second > 12)
        day_us = local_time_from_parts(year, first, second, 0, 0, 0);
    *day_s = (double)day_us / 1e6;
    return true;
}

static bool is_half_of_day(const char *at)
{
    return (g_ascii_strncasecmp(at, "AM", 2) == 0 || g_ascii_strncasecmp(at, "PM", 2) == 0) &&
           !g_ascii_isalnum(at[2]);
}

static bool take_clock(const char **at, struct stamp *stamp)
{
    int hour, minute, second = 0, fraction = 0;
    const char *mark = is_dotted_clock(*at) ? "." : ":";
    if (!take_digits(at, 3, &hour) || !take_one_of(at, mark) || take_digits(at, 2, &minute) != 2)
        return false;
    bool has_seconds = take_one_of(at, mark);
    if (has_seconds && !take_digits(at, 2, &second))
        return false;
    if (take_one_of(at, ".,:"))
        stamp->decimals = take_digits(at, 9, &fraction);
    *at += strspn(*at, " ");
    if (is_half_of_day(*at)) {
        hour = hour % 12 + (g_ascii_toupper(**at) == 'P' ? 12 : 0);
        *at += 2;
    }
    bool lacks_hours = !has_seconds && stamp->decimals > 0; /* a spreadsheet's 00:53.3 */
    stamp->clock_s = lacks_hours ? 60 * hour + minute : 3600 * hour + 60 * minute + second;
    stamp->clock_s += fraction / pow(10, stamp->decimals);
    return true;
}

static void take_zone(const char **at, double *zone_s)
{
    int sign = **at == '-' ? -1 : 1, hours, minutes;
    if (take_one_of(at, "Z") || !take_one_of(at, "+-"))
        return;
    take_digits(at, 2, &hours);
    take_one_of(at, ":");
    take_digits(at, 2, &minutes);
    *zone_s = sign * (3600 * hours + 60 * minutes);
}

bool stamp_parse(const char *text, struct stamp *stamp)
{
    *stamp = (struct stamp){0};
    take_one_of(&text, "'");
    take_one_of(&text, "[");
    take_date(&text, &stamp->day_s);
    if (!take_clock(&text, stamp))
        return false;
    stamp->has_zone = *text && strchr("Z+-U", *text);
    take_zone(&text, &stamp->zone_s);
    take_one_of(&text, "]");
    take_one_of(&text, "'");
    return *text == '\0' || g_str_equal(text, "UTC");
}

size_t stamp_scan(const char *text, struct stamp *stamp)
{
    const char *at = text;
    double day_s;
    take_date(&at, &day_s);
    const char *shape = is_dotted_clock(at) ? "99.99.99" : "99:99:99";
    if ((!take_shape(&at, shape) && !take_shape(&at, "9:99:99")) || g_ascii_isdigit(*at) ||
        at[-2] > '6' || at[-5] > '5')
        return 0;
    /* A comma may also start the next cell. */
    if (take_shape(&at, ".9") || take_shape(&at, ":999"))
        at += strspn(at, DIGITS);
    else if (take_shape(&at, ",999 ") || take_shape(&at, ",999]"))
        at--;
    if (!take_shape(&at, "Z") && !take_shape(&at, "+99:99") && !take_shape(&at, "-99:99") &&
        *at == ' ' && is_half_of_day(at + 1))
        at += strlen(" AM");
    char copy[64];
    size_t length = (size_t)(at - text);
    g_strlcpy(copy, text, MIN(length + 1, sizeof copy));
    return stamp_parse(copy, stamp) ? length : 0;
}

size_t stamp_scan_prefix(const char *line, struct stamp *stamp)
{
    const char *at = line + (*line == '[');
    size_t length = stamp_scan(at, stamp);
    at += length;
    bool is_marked = *line == '[' ? take_shape(&at, "]")
                                  : take_shape(&at, " ->") || take_shape(&at, " >") ||
                                        take_shape(&at, ">") || take_shape(&at, ": ");
    /* Brackets with a separator after them are an ordinary first cell. */
    return length > 0 && is_marked && !take_one_of(&at, ",;\t") ? (size_t)(at - line) : 0;
}
