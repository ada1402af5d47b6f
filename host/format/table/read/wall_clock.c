#include "format/table/read/wall_clock.h"

#include "base/number.h"
#include "base/stream.h"

#define HOUR_S   3600.0
#define DAY_S    86400.0
#define JITTER_S 1.5

/* The file may come from elsewhere: Europe's three zones, America, Australia and New Zealand. */
static const char *const usual_rules[] = {
    "GMT0BST,M3.5.0/1,M10.5.0", "CET-1CEST,M3.5.0,M10.5.0/3",   "EET-2EEST,M3.5.0/3,M10.5.0/4",
    "EST5EDT,M3.2.0,M11.1.0",   "AEST-10AEDT,M10.1.0,M4.1.0/3", "NZST-12NZDT,M9.5.0,M4.1.0/3"};

/* Does the zone skip the hour after this local time, or repeat the hour before it? */
static bool zone_changes(GTimeZone *zone, double local_s, double jump_s)
{
    gint64 inside_s = llround(local_s + jump_s / 2);
    int standard = g_time_zone_find_interval(zone, G_TIME_TYPE_STANDARD, inside_s);
    int summer = g_time_zone_find_interval(zone, G_TIME_TYPE_DAYLIGHT, inside_s);
    return jump_s > 0 ? standard < 0 : standard != summer;
}

static bool changes_here(double local_s, double jump_s)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    return zone_changes(zone, local_s, jump_s);
}

static bool changes_somewhere(const struct wall_clock *clock, double hour_s, double jump_s)
{
    double hour = fmod(hour_s, DAY_S) / HOUR_S - (jump_s < 0);
    if (clock->first.day_s == 0)
        return hour >= 1 && hour <= 3;
    bool changes = changes_here(clock->first.day_s + hour_s, jump_s);
    for (size_t i = 0; i < G_N_ELEMENTS(usual_rules) && !changes; i++) {
        g_autoptr(GTimeZone) zone = g_time_zone_new_identifier(usual_rules[i]);
        changes = zone && zone_changes(zone, clock->first.day_s + hour_s, jump_s);
    }
    return changes;
}

/*
 * A change comes on the hour, and the rows carry on across it as if nothing had happened. If it
 * falls into a true gap instead, only this computer's own zone is trusted to tell.
 */
static void judge_jump(struct wall_clock *clock, double now_s)
{
    double jump_s = now_s > clock->last_s ? HOUR_S : -HOUR_S;
    double slack_s = JITTER_S + 2 * fmin(clock->last_step_s, 60);
    double hour_s = HOUR_S * ceil((clock->last_s - JITTER_S) / HOUR_S);
    bool is_seamless = fabs(now_s - clock->last_s - jump_s) <= slack_s &&
                       hour_s - clock->last_s <= slack_s && now_s - jump_s >= hour_s - JITTER_S;
    bool is_change = is_seamless && changes_somewhere(clock, hour_s, jump_s);
    for (int i = 0; !is_change && clock->first.day_s != 0 && i < STREAM_MAX_GAP_HOURS &&
                    hour_s + i * HOUR_S <= now_s - jump_s;
         i++)
        is_change = changes_here(clock->first.day_s + hour_s + i * HOUR_S, jump_s);
    clock->shift_s += is_change ? jump_s : 0;
    bool is_about_an_hour = fabs(now_s - clock->last_s - jump_s) < 60;
    if (is_change ? !clock->jump_is_change : is_about_an_hour && clock->jump_s == 0) {
        clock->jump_at_s = clock->last_s;
        clock->jump_s = jump_s;
        clock->jump_is_change = is_change;
    }
}

/* Where the date is missing or unclear, midnight shows as the clock going back. */
double wall_clock_follow(struct wall_clock *clock, const struct stamp *stamp)
{
    if (!clock->has_started)
        clock->first = *stamp;
    else if (stamp->day_s != 0 && clock->first.day_s != 0)
        clock->day_s = stamp->day_s - clock->first.day_s;
    else if (clock->day_s + stamp->clock_s < clock->last_s - DAY_S / 2)
        clock->day_s += DAY_S;
    double now_s = clock->day_s + stamp->clock_s, step_s = now_s - clock->last_s;
    if (clock->has_started && !stamp->has_zone && (step_s < -60 || step_s > HOUR_S - JITTER_S))
        judge_jump(clock, now_s);
    else if (clock->has_started && step_s > 0)
        clock->last_step_s = step_s;
    clock->has_started = true;
    clock->last_s = now_s;
    return now_s - clock->shift_s - stamp->zone_s;
}

void wall_clock_report(const struct wall_clock *clock, const char *name, GArray *notices)
{
    if (clock->jump_s == 0)
        return;
    event_list_notice(notices, 0, "%s: after %s its times go %s an hour; %s", name,
                      number_as_clock(fmod(clock->jump_at_s, DAY_S)).text,
                      clock->jump_s > 0 ? "forward" : "back",
                      clock->jump_is_change
                          ? "that is taken for a change of daylight saving, so the samples run on"
                          : "no change of daylight saving is known at that time, so it is taken "
                            "for a break in the recording; TZ can name the zone where it was made");
}
