#include "lsl/stamp_timeline.h"

#include <math.h>

#define SURVEY_S          2.0
#define SURVEY_DELIVERIES 12
#define LONGEST_SURVEY_S  10.0
#define DELIVERY_S        0.02 /* what arrives within this time is one delivery */
#define FARTHEST_FACTOR   50   /* from the nominal period; beyond it, stamps are not in seconds */

#define LEAST_EVEN_GAP 0.6 /* periods */
#define NOISES_A_GAP   5
#define PACKET_MISFIT  0.25 /* of a packet; a skip this near to whole packets is that many */

#define SETTLE_S      1.0 /* lateness that holds this long is no backlog */
#define SETTLE_PAUSES 8
#define JUDGE_EVERY_S 0.1
#define MOST_HELD     (1 << 20)

#define WINDOW_S      0.5
#define WINDOW_PAUSES 4
#define MEMORY        0.998 /* of the period, from one window to the next */
#define NOISE_MEMORY  0.9
#define SPREAD_MEMORY 0.95
#define SURE_AFTER_S  6.0

#define SURE_BY_ARRIVALS_S 60.0 /* over this, arrivals that are 0.1 s off raise no alarm */

void stamp_timeline_init(struct stamp_timeline *timeline, double rate_hz)
{
    *timeline =
        (struct stamp_timeline){.placed = g_array_new(FALSE, FALSE, sizeof(struct stamp_place)),
                                .is_surveying = true,
                                .nominal_period_s = 1 / rate_hz,
                                .held = g_array_new(FALSE, FALSE, sizeof(struct stamped)),
                                .last_promptest.index = -1};
}

void stamp_timeline_clear(struct stamp_timeline *timeline)
{
    g_array_unref(timeline->placed);
    g_array_unref(timeline->held);
}

static struct stamped *held_at(const struct stamp_timeline *timeline, size_t at)
{
    return &g_array_index(timeline->held, struct stamped, at);
}

static double later_than(const struct stamp_timeline *timeline, struct stamp_point point,
                         struct stamp_point than)
{
    return point.time_s - than.time_s - (point.index - than.index) * timeline->pace.period_s;
}

/* Of a held sample, if nothing is missing before it. */
static double lateness_s(const struct stamp_timeline *timeline, size_t at)
{
    struct stamp_point point = {(double)timeline->next_index + (double)at,
                                held_at(timeline, at)->stamp_s};
    return later_than(timeline, point, timeline->anchor);
}

bool stamp_timeline_is_even(const struct stamp_timeline *timeline)
{
    return timeline->pace.spread_s <= STAMP_EVEN_SHARE * timeline->pace.period_s;
}

double stamp_timeline_least_gap_s(const struct stamp_timeline *timeline)
{
    double least_s = LEAST_EVEN_GAP * timeline->pace.period_s;
    return stamp_timeline_is_even(timeline)
               ? least_s
               : fmax(fmax(least_s, STAMP_TICK_S), NOISES_A_GAP * timeline->pace.noise_s);
}

/* One hiccup must not count for much. */
static void widen_spread(struct stamp_pace *pace, double seen_s)
{
    pace->spread_s = fmax(pace->spread_s, fmin(seen_s, 2 * pace->spread_s + pace->period_s));
}

static void close_window(struct stamp_timeline *timeline)
{
    struct stamp_pace *pace = &timeline->pace;
    struct stamp_point now = timeline->promptest, before = timeline->last_promptest;
    double error_s = later_than(timeline, now, before);
    bool is_counted =
        !timeline->window_has_gap ||
        (stamp_timeline_is_even(timeline) && fabs(error_s) < STAMP_WHOLE_SHARE * pace->period_s);
    if (before.index >= 0 && is_counted &&
        fabs(error_s) < 2 * fmax(STAMP_TICK_S, stamp_timeline_least_gap_s(timeline))) {
        struct stamp_point *sum = &timeline->measured;
        sum->index = MEMORY * sum->index + now.index - before.index;
        sum->time_s = MEMORY * sum->time_s + now.time_s - before.time_s;
        pace->period_s = sum->time_s / sum->index;
        pace->noise_s = NOISE_MEMORY * pace->noise_s + (1 - NOISE_MEMORY) * fabs(error_s);
    }
    pace->spread_s *= SPREAD_MEMORY;
    widen_spread(pace, timeline->window_spread_s);
    timeline->anchor = timeline->last_promptest = now;
    if (timeline->window_has_gap && !stamp_timeline_is_even(timeline))
        timeline->last_promptest.index = -1; /* the gap's size is a guess */
    timeline->window_spread_s = 0;
    timeline->window_has_gap = false;
}

static void place(struct stamp_timeline *timeline, double time_s, bool is_suspect)
{
    struct stamp_place item = {timeline->next_index++, is_suspect};
    g_array_append_val(timeline->placed, item);
    struct stamp_point point = {(double)item.index, time_s};
    double length_s = fmax(WINDOW_S, WINDOW_PAUSES * timeline->pace.pause_s);
    double late_s = later_than(timeline, point, timeline->anchor);

    /* A window stays open while the stamps are late, so that a backlog never becomes the line. */
    bool is_over = fabs(time_s - timeline->window_start_s) >= length_s &&
                   late_s < stamp_timeline_least_gap_s(timeline);
    if (is_over) {
        close_window(timeline);
        timeline->window_start_s = time_s;
    }
    if (is_over || later_than(timeline, point, timeline->promptest) < 0)
        timeline->promptest = point;
    if (later_than(timeline, point, timeline->anchor) < 0)
        timeline->anchor = point;
    timeline->window_spread_s = fmax(timeline->window_spread_s, late_s);
}

static void release(struct stamp_timeline *timeline, size_t count)
{
    for (size_t i = 0; i < count; i++)
        place(timeline, held_at(timeline, i)->stamp_s, false);
    g_array_remove_range(timeline->held, 0, (guint)count);
}

/* One look at all held samples. A sample's floor is the least lateness from it onwards. */
struct judgement {
    double *late_s, *floor_s;
    size_t count;
    double least_gap_s, old_s; /* what is stamped up to old_s has been followed for long enough */
    double level_s;            /* the lateness that gaps and drift have explained so far */
};

static void look(struct stamp_timeline *timeline, struct judgement *all)
{
    double spread_s = 0;
    for (size_t i = all->count; i-- > 0;) {
        all->late_s[i] = lateness_s(timeline, i);
        all->floor_s[i] = fmin(all->late_s[i], i + 1 < all->count ? all->floor_s[i + 1] : INFINITY);
        spread_s = fmax(spread_s, all->late_s[i] - all->floor_s[i]);
    }
    if (stamp_timeline_is_even(timeline))
        widen_spread(&timeline->pace, spread_s);
    all->least_gap_s = stamp_timeline_least_gap_s(timeline);
}

/* Just before a gap, a sample that is merely late raises the floor too, but not by as much. */
static bool is_before_gap(const struct stamp_timeline *timeline, const struct judgement *all,
                          size_t at)
{
    size_t ahead = at + (size_t)(SETTLE_S / 2 / timeline->pace.period_s);
    return !stamp_timeline_is_even(timeline) &&
           all->floor_s[at] - all->level_s <= timeline->pace.spread_s + all->least_gap_s &&
           (ahead >= all->count || all->floor_s[ahead] > all->floor_s[at] + all->least_gap_s / 2);
}

/* Places the samples from `at` up to one that lies on their floor. Returns the next to place. */
static size_t place_risen(struct stamp_timeline *timeline, struct judgement *all, size_t at)
{
    double floor_s = all->floor_s[at], rise_s = floor_s - all->level_s;
    size_t prompt = at;
    while (all->late_s[prompt] > floor_s + all->least_gap_s / 4)
        prompt++;
    if (held_at(timeline, prompt)->stamp_s > all->old_s)
        return at;
    bool is_early = is_before_gap(timeline, all, at);
    bool is_drift = at > 0 && floor_s - all->floor_s[at - 1] < all->least_gap_s / 4;
    if (!is_early) {
        int64_t missing = is_drift ? 0 : llround(fmin(rise_s / timeline->pace.period_s, 1e15));
        timeline->next_index += missing;
        timeline->window_has_gap |= missing > 0;
        timeline->anchor = timeline->promptest = (struct stamp_point){
            (double)timeline->next_index + (double)(prompt - at),
            held_at(timeline, prompt)->stamp_s - (all->late_s[prompt] - floor_s)};
        all->level_s = floor_s;
    }
    double spread_s = timeline->pace.spread_s;
    for (bool is_doubtful = !is_drift; at <= prompt; at++) {
        /* It is surely behind the gap if only there is it as late as samples usually are. */
        double behind_s = all->late_s[at] - floor_s;
        is_doubtful &= behind_s > spread_s + all->least_gap_s || behind_s + rise_s <= spread_s;
        place(timeline, held_at(timeline, at)->stamp_s, is_doubtful && !is_early);
    }
    return at;
}

static void judge(struct stamp_timeline *timeline, double old_s)
{
    size_t count = timeline->held->len, at = 0;
    g_autofree double *late_s = g_new(double, count), *floor_s = g_new(double, count);
    struct judgement all = {late_s, floor_s, count, .old_s = old_s};
    look(timeline, &all);
    for (size_t was = count; at < count && at != was;) {
        was = at;
        if (floor_s[at] - all.level_s < all.least_gap_s)
            place(timeline, held_at(timeline, at++)->stamp_s, false);
        else
            at = place_risen(timeline, &all, at);
    }
    g_array_remove_range(timeline->held, 0, (guint)at);
}

/* The samples that an overcounting sender has truly lost in this step; 0 for any other step. */
static int64_t count_lost_packets(const struct stamp_timeline *timeline, double step_s)
{
    if (timeline->extra_packets == 0 || timeline->uses_arrivals ||
        !(fabs(timeline->last_step_s / timeline->nominal_period_s - 1) < STAMP_EVEN_SHARE))
        return 0;
    double packets = (step_s / timeline->last_step_s - 1) / timeline->packet_samples;
    double lost = round(packets) - timeline->extra_packets;
    return lost > 0 && fabs(packets - round(packets)) < PACKET_MISFIT
               ? llround(fmin(lost * timeline->packet_samples, 1e15))
               : 0;
}

/* Before the newest held sample. */
static void place_known_gap(struct stamp_timeline *timeline, int64_t missing)
{
    release(timeline, timeline->held->len - 1);
    timeline->next_index += missing;
    timeline->anchor = timeline->promptest =
        (struct stamp_point){(double)timeline->next_index, held_at(timeline, 0)->stamp_s};
    timeline->last_promptest.index = -1;
    release(timeline, 1);
}

/* Where the line of the promptest stamps meets our clock. */
static struct stamp_point prompt_arrival(const struct stamp_timeline *timeline)
{
    return (struct stamp_point){timeline->anchor.index,
                                timeline->anchor.time_s + timeline->clock.lag_s};
}

static void take(struct stamp_timeline *timeline, struct stamped sample)
{
    sample.stamp_s = timeline->uses_arrivals ? sample.arrival_s : sample.stamp_s;
    g_array_append_val(timeline->held, sample);
    size_t count = timeline->held->len;
    struct stamped *newest = held_at(timeline, count - 1);
    bool is_first = !timeline->clock.has_started;
    double before_s = timeline->clock.last.stamp_s;
    bool is_reconnected = timeline->clock.is_after_break; /* then the sender counted no loss */
    stamp_clock_take(&timeline->clock, newest, &timeline->pace);
    int64_t missing = is_reconnected ? 0 : count_lost_packets(timeline, newest->stamp_s - before_s);
    timeline->last_step_s = newest->stamp_s - before_s;
    if (is_first) {
        timeline->anchor = timeline->promptest = (struct stamp_point){0, newest->stamp_s};
        timeline->window_start_s = newest->stamp_s;
    }
    if (count >= MOST_HELD) {
        stamp_timeline_break(timeline);
    } else if (timeline->clock.doubted > 0) {
        return;
    } else if (missing > 0) {
        place_known_gap(timeline, missing);
    } else if (lateness_s(timeline, count - 1) < stamp_timeline_least_gap_s(timeline)) {
        release(timeline, count);
    } else if (fabs(newest->stamp_s - timeline->judged_s) >= JUDGE_EVERY_S) {
        timeline->judged_s = newest->stamp_s;
        judge(timeline, newest->stamp_s - fmax(SETTLE_S, SETTLE_PAUSES * timeline->pace.pause_s));
    }
}

static bool is_plausible(const struct stamp_timeline *timeline)
{
    double factor = timeline->pace.period_s / timeline->nominal_period_s;
    return factor < FARTHEST_FACTOR && factor > 1.0 / FARTHEST_FACTOR;
}

static void end_survey(struct stamp_timeline *timeline)
{
    g_autoptr(GArray) first = g_steal_pointer(&timeline->held);
    struct stamped *samples = (struct stamped *)first->data;
    timeline->held = g_array_new(FALSE, FALSE, sizeof(struct stamped));
    timeline->is_surveying = false;
    timeline->pace = stamp_pace_measure(samples, first->len, timeline->nominal_period_s);
    timeline->uses_arrivals = !is_plausible(timeline);
    if (timeline->uses_arrivals) {
        for (guint i = 0; i < first->len; i++)
            samples[i].stamp_s = samples[i].arrival_s;
        timeline->pace = stamp_pace_measure(samples, first->len, timeline->nominal_period_s);
    }
    if (!is_plausible(timeline))
        timeline->pace.period_s = timeline->nominal_period_s;
    timeline->measured = (struct stamp_point){first->len, first->len * timeline->pace.period_s};
    for (guint i = 0; i < first->len; i++)
        take(timeline, samples[i]);
    timeline->first_arrival = prompt_arrival(timeline);
}

void stamp_timeline_add(struct stamp_timeline *timeline, struct stamped sample)
{
    if (!timeline->is_surveying) {
        take(timeline, sample);
        return;
    }
    if (timeline->held->len == 0 || sample.arrival_s - timeline->delivered_s > DELIVERY_S) {
        timeline->delivered_s = sample.arrival_s;
        timeline->deliveries++;
    }
    g_array_append_val(timeline->held, sample);
    double taken_s = sample.arrival_s - held_at(timeline, 0)->arrival_s;
    if ((taken_s >= SURVEY_S && timeline->deliveries > SURVEY_DELIVERIES) ||
        taken_s >= LONGEST_SURVEY_S)
        end_survey(timeline);
}

void stamp_timeline_break(struct stamp_timeline *timeline)
{
    if (timeline->is_surveying && timeline->held->len > 0)
        end_survey(timeline);
    if (timeline->held->len > 0) {
        stamp_clock_settle(&timeline->clock, held_at(timeline, timeline->held->len - 1));
        judge(timeline, INFINITY);
    }
    timeline->clock.is_after_break = true;
}

double stamp_timeline_ratio(const struct stamp_timeline *timeline)
{
    struct stamp_point now = prompt_arrival(timeline), first = timeline->first_arrival;
    if (timeline->measured.time_s < SURE_AFTER_S)
        return 0;
    if (timeline->extra_packets == 0)
        return timeline->nominal_period_s / timeline->pace.period_s;
    double over_s = now.time_s - first.time_s;
    return over_s >= SURE_BY_ARRIVALS_S
               ? timeline->nominal_period_s * (now.index - first.index) / over_s
               : 0;
}

double stamp_timeline_time_of(const struct stamp_timeline *timeline, double index, double offset_s)
{
    double steady_s =
        timeline->anchor.time_s + (index - timeline->anchor.index) * timeline->pace.period_s;
    return isnan(offset_s) || timeline->uses_arrivals
               ? steady_s + timeline->clock.lag_s
               : steady_s - timeline->clock.shift_s + offset_s;
}
