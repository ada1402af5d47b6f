#include "format/stages/stage_clock.h"

#include <string.h>

#include "base/number.h"

#define DAY_S 86400.0

/* RemLogic and Luna may write 22.15.30 for 22:15:30. */
static bool parse_time_of_day(const char *text, struct stamp *stamp)
{
    if (stamp_parse(text, stamp))
        return true;
    g_autofree char *copy = g_strdup(text);
    char *first = strchr(copy, '.'), *second = first ? strchr(first + 1, '.') : NULL;
    if (!second)
        return false;
    *first = *second = ':';
    return stamp_parse(copy, stamp);
}

/* e:NUMBER, e:NUMBER:LENGTH or e:NUMBER:LENGTH:STEP */
static bool parse_epoch(const char *text, double *time_s, double *length_s)
{
    g_auto(GStrv) parts = g_strsplit(text, ":", 4);
    double values[] = {0, EPOCH_S, 0};
    for (size_t i = 1; parts[i]; i++) {
        if (!number_parse(parts[i], &values[i - 1]) || values[i - 1] <= 0)
            return false;
    }
    *length_s = values[1];
    *time_s = (values[0] - 1) * (values[2] > 0 ? values[2] : *length_s);
    return *length_s <= DAY_S;
}

static double place_first(const struct stage_clock *clock, const struct stamp *stamp)
{
    struct scoring *scoring = clock->scoring;
    if (!scoring->recording_us) {
        if (stamp->clock_s > 0)
            event_list_notice(scoring->notices, 0,
                              "%s: has times of day, but the recording has none; taking its "
                              "first stage, at %s, as the recording's start",
                              clock->name, number_as_clock(stamp->clock_s).text);
        return 0;
    }
    double recording_s = (double)scoring->recording_us / G_USEC_PER_SEC;
    double shift_s = remainder(stamp->clock_s - recording_s, DAY_S);
    if (stamp->day_s == 0 && stamp->clock_s == 0 && fabs(shift_s) >= 1) {
        event_list_notice(scoring->notices, 0,
                          "%s: begins at 0:00:00, so its times are taken to count from the "
                          "recording's start, and not from midnight",
                          clock->name);
        return 0;
    }
    if (stamp->day_s != 0 && fabs(stamp->day_s + stamp->clock_s - recording_s) > DAY_S / 2)
        event_list_notice(scoring->notices, 0,
                          "%s: is dated another day than the recording; going by the time of day",
                          clock->name);
    return scoring_shift_s(scoring, clock->name,
                           scoring->recording_us + llround(shift_s * G_USEC_PER_SEC));
}

/* With no dates, a time lies within 12 hours of the one before, and so passes midnight. */
static double place(struct stage_clock *clock, const struct stamp *stamp)
{
    double step_s = stamp->clock_s - clock->last.clock_s;
    if (!clock->has_last)
        clock->last_s = place_first(clock, stamp);
    else if (stamp->day_s != 0 && clock->last.day_s != 0)
        clock->last_s +=
            stamp->day_s - clock->last.day_s + step_s - stamp->zone_s + clock->last.zone_s;
    else
        clock->last_s += remainder(step_s, DAY_S);
    clock->has_last = true;
    clock->last = *stamp;
    return clock->last_s;
}

static bool parse(struct stage_clock *clock, const struct cell *cell, double *time_s,
                  double *length_s)
{
    if (cell->kind == CELL_NUMBER) {
        *time_s = cell->value / (g_strcmp0(cell->unit, "ms") == 0 ? 1000 : 1) + clock->shift_s;
        return true;
    }
    if (g_str_has_prefix(cell->text, "e:"))
        return parse_epoch(cell->text, time_s, length_s);
    struct stamp stamp;
    bool is_elapsed = g_str_has_prefix(cell->text, "0+");
    if (!parse_time_of_day(cell->text + (is_elapsed ? strlen("0+") : 0), &stamp))
        return false;
    /* MNE's CSV counts from 1970 where it knows no date. */
    is_elapsed |= g_str_has_prefix(cell->text, "1970-01-0");
    *time_s = is_elapsed ? stamp.day_s + stamp.clock_s : place(clock, &stamp);
    return true;
}

bool stage_clock_read(struct stage_clock *clock, const struct cell *cell, double *time_s,
                      double *length_s)
{
    *length_s = 0;
    return parse(clock, cell, time_s, length_s) && fabs(*time_s) <= STREAM_MAX_SECONDS;
}
