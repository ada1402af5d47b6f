/*
 * A row that comes late starts a gap only if the rows after it stay late: a PC that reads in
 * clumps catches up. The rate is the slope of time against row, fitted between the gaps.
 */
#include "format/table/time_base.h"

#include "os/file.h"

#define WINDOW        4096 /* rows: the first give the pace, and later they are the view ahead */
#define STALL_AHEAD   1024
#define CLUMP_AHEAD   128
#define REGULAR_AHEAD 8
#define INDEX_SLACK_S 0.25 /* within this of the times, the index knows better */
#define LARGEST_WRAP  255

/* Sums about the means of the present run, added to those of the runs before. */
struct fit {
    double run_count, mean_row, mean_delay;
    double count, row_row, row_delay, delay_delay;
};

struct time_base {
    const struct layout *layout;
    double expected_hz;
    struct time_measure measure;
    bool has_pace, has_failed;

    double times[WINDOW], indexes[WINDOW];
    int64_t added, judged;
    double last_time, last_index, least_index, most_index; /* as if no row had lacked them */
    double run_start;
    struct fit fit;
    struct file *breaks; /* a bad link can leave millions */
    int64_t bytes_kept, bytes_given;
};

struct time_base *time_base_new(const struct layout *layout, double expected_hz)
{
    struct time_base *base = g_new0(struct time_base, 1);
    base->layout = layout;
    base->expected_hz = expected_hz;
    base->last_time = base->last_index = base->least_index = base->most_index = NAN;
    base->measure.first_time = NAN;
    return base;
}

void time_base_free(struct time_base *base)
{
    if (base)
        file_close(base->breaks);
    g_free(base);
}

static void fit_time(struct time_base *base, double time)
{
    struct fit *fit = &base->fit;
    double row = (double)base->judged;
    if (fit->run_count == 0)
        base->run_start = time - row * base->measure.pace.period;
    double delay = time - base->run_start - row * base->measure.pace.period;
    double row_off = row - fit->mean_row, delay_off = delay - fit->mean_delay;
    fit->count++;
    fit->run_count++;
    fit->mean_row += row_off / fit->run_count;
    fit->mean_delay += delay_off / fit->run_count;
    fit->row_row += row_off * (row - fit->mean_row);
    fit->row_delay += row_off * (delay - fit->mean_delay);
    fit->delay_delay += delay_off * (delay - fit->mean_delay);
}

static double fitted_period(const struct time_base *base)
{
    const struct fit *fit = &base->fit;
    return base->measure.pace.period + (fit->row_row > 0 ? fit->row_delay / fit->row_row : 0);
}

static double time_ahead(const struct time_base *base, int64_t rows)
{
    return base->judged + rows < base->added ? base->times[(base->judged + rows) % WINDOW] : NAN;
}

/* A damaged digit throws one time far off, while its neighbours agree. */
static double trusted_time(const struct time_base *base)
{
    const struct pace *pace = &base->measure.pace;
    double time = time_ahead(base, 0);
    bool is_stray = fabs(time - base->last_time) > pace->least_back &&
                    fabs(time_ahead(base, 1) - base->last_time) <= pace->least_back &&
                    fabs(time_ahead(base, 1) - time) > pace->least_back;
    return is_stray || !(pace->period > 0) ? NAN : time;
}

/* How late is the promptest of this row and the next `count`? */
static double lasting_delay(const struct time_base *base, double period, int64_t count)
{
    double delay = INFINITY;
    for (int64_t i = 0; i <= count && delay > 0; i++) {
        double since = time_ahead(base, i) - base->last_time;
        if (since > -base->measure.pace.least_back)
            delay = fmin(delay, since - (double)(i + 1) * period);
    }
    return delay;
}

static double count_lost_by_time(const struct time_base *base, double time)
{
    const struct pace *pace = &base->measure.pace;
    if (!(time - base->last_time - pace->period > pace->least_gap))
        return 0;
    double period =
        base->judged > WINDOW && fitted_period(base) > 0 ? fitted_period(base) : pace->period;
    if (!pace->is_jittery)
        return fmax(0, round(lasting_delay(base, period, REGULAR_AHEAD) / period));

    /* The last rows of a file have no time to catch up. */
    bool is_near_end = base->added - base->judged < CLUMP_AHEAD;
    double delay = lasting_delay(base, period, STALL_AHEAD);
    if (delay <= fmax(pace->least_gap, is_near_end * INDEX_SLACK_S / pace->unit_s))
        return 0;
    /* An error in the period adds up, so the shorter view is better where it agrees. */
    double near = lasting_delay(base, period, CLUMP_AHEAD);
    return round((near - delay < pace->least_gap ? near : delay) / period);
}

/* The index is exact, but blind to whole turns and to pauses of the device. */
static double count_lost(const struct time_base *base, double time, double index)
{
    double by_time = count_lost_by_time(base, time);
    double by_index = round(index - base->last_index - 1);
    if (isnan(by_index))
        return by_time;
    double turn = base->most_index <= LARGEST_WRAP ? base->most_index - base->least_index + 1 : 0;
    by_index = by_index < -1 && turn > 0 ? by_index + turn : by_index;
    by_index = fmax(by_index, 0);
    if (isnan(time - base->last_time))
        return by_index;

    const struct pace *pace = &base->measure.pace;
    double slack = INDEX_SLACK_S / (pace->period * pace->unit_s);
    if (turn > 2 * slack && by_time > by_index)
        by_index += turn * round((by_time - by_index) / turn);
    return fabs(by_index - by_time) <= slack ? by_index : by_time;
}

static void keep_break(struct time_base *base, double lost)
{
    base->measure.restarts += lost == 0;
    base->measure.lost += lost;
    base->measure.longest_gap = fmax(base->measure.longest_gap, lost);
    base->fit.run_count = base->fit.mean_row = base->fit.mean_delay = 0;
    if (!base->breaks && !base->has_failed)
        base->breaks = file_open_scratch(g_get_tmp_dir());
    struct time_break found = {base->judged, (int64_t)fmin(lost, 1e15)};
    base->has_failed |=
        !base->breaks || !file_write_at(base->breaks, base->bytes_kept, &found, sizeof found);
    base->bytes_kept += (int64_t)sizeof found;
}

static void judge_row(struct time_base *base)
{
    if (!base->has_pace && base->layout->time)
        base->measure.pace =
            pace_find(base->times, (size_t)base->added, base->layout->time, base->expected_hz);
    base->has_pace = true;
    const struct pace *pace = &base->measure.pace;
    double time = trusted_time(base), index = base->indexes[base->judged % WINDOW];

    bool is_restart = time < base->last_time - pace->least_back;
    double lost = is_restart ? 0 : count_lost(base, time, index);
    if (is_restart || lost > 0)
        keep_break(base, lost);
    if (!isnan(time))
        fit_time(base, time);
    if (isnan(base->measure.first_time))
        base->measure.first_time = time - (double)base->judged * pace->period;
    base->last_time = isnan(time) ? base->last_time + (lost + 1) * pace->period : time;
    base->last_index = isnan(index) ? base->last_index + lost + 1 : index;
    base->judged++;
}

void time_base_add(struct time_base *base, double time, double index)
{
    if (base->added - base->judged == WINDOW)
        judge_row(base);
    base->least_index = fmin(base->least_index, index);
    base->most_index = fmax(base->most_index, index);
    base->times[base->added % WINDOW] = time;
    base->indexes[base->added++ % WINDOW] = index;
}

/* No more digits than the scatter of the times supports. */
static double measure_rate(const struct time_base *base)
{
    const struct fit *fit = &base->fit;
    double period = fitted_period(base);
    if (!(base->measure.pace.period > 0 && period > 0 && fit->row_row > 0))
        return 0;
    double misfit = fit->delay_delay - fit->row_delay * fit->row_delay / fit->row_row;
    double scatter = sqrt(fmax(misfit, 0) / fit->count);
    double span = period * sqrt(12 * fit->row_row / fit->count);
    double rounding = 4e-16 * fabs(base->last_time);
    return pace_simplest_rate(1 / (period * base->measure.pace.unit_s),
                              fmin((2 * scatter + rounding) / span, 0.01) + 1e-11);
}

bool time_base_finish(struct time_base *base, struct time_measure *measure)
{
    while (base->judged < base->added)
        judge_row(base);
    base->measure.rate_hz = measure_rate(base);
    *measure = base->measure;
    return !base->has_failed;
}

struct time_break time_base_next_break(struct time_base *base)
{
    struct time_break next;
    if (!base->breaks || !file_read_at(base->breaks, base->bytes_given, &next, sizeof next))
        return (struct time_break){INT64_MAX, 0};
    base->bytes_given += (int64_t)sizeof next;
    return next;
}
