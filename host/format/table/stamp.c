#include "format/table/stamp.h"

#include <math.h>
#include <string.h>

#include "base/local_time.h"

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

static bool take_date(const char **text, double *day_s)
{
    const char *at = *text;
    int first, second, third, first_digits = take_digits(&at, 4, &first);
    char mark = *at;
    if (!first_digits || !take_one_of(&at, "-./") || !take_digits(&at, 2, &second) ||
        !take_one_of(&at, "-./") || !take_digits(&at, 4, &third) || !take_one_of(&at, "T _"))
        return false;
    *text = at + strspn(at, " ");

    int year = third < 100 ? 2000 + third : third;
    int64_t day_us = 0;
    if (first_digits == 4)
        day_us = local_time_from_parts(first, second, third, 0, 0, 0);
    else if (mark == '.' || first > 12 || first == second)
        day_us = local_time_from_parts(year, second, first, 0, 0, 0);
    else if (second > 12)
        day_us = local_time_from_parts(year, first, second, 0, 0, 0);
    *day_s = (double)day_us / 1e6;
    return true;
}

static bool take_clock(const char **at, struct stamp *stamp)
{
    int hour, minute, second = 0, fraction = 0;
    if (!take_digits(at, 3, &hour) || !take_one_of(at, ":") || take_digits(at, 2, &minute) != 2)
        return false;
    bool has_seconds = take_one_of(at, ":");
    if (has_seconds && !take_digits(at, 2, &second))
        return false;
    if (take_one_of(at, ".,:"))
        stamp->decimals = take_digits(at, 9, &fraction);
    *at += strspn(*at, " ");
    if (g_ascii_strcasecmp(*at, "AM") == 0 || g_ascii_strcasecmp(*at, "PM") == 0) {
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
    take_date(&text, &stamp->day_s);
    if (!take_clock(&text, stamp))
        return false;
    take_zone(&text, &stamp->zone_s);
    return *text == '\0' || g_str_equal(text, "UTC");
}
