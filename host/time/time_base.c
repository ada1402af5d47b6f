#include "time/time_base.h"

#include <math.h>

#include "os/file.h"

#define WINDOW         4096 /* rows: the first give the pace, and later they are the view ahead */
#define STALL_AHEAD    1024
#define CLUMP_AHEAD    128
#define REGULAR_AHEAD  8
#define INDEX_SLACK_S  0.25 /* within this of the times, the index knows better */
#define LARGEST_WRAP   255
#define IN_STEP        0.6  /* of the period; two times that are this near their places agree */
#define EVEN_WAIT_S    0.25 /* a live row in doubt waits for this much of even stamps... */
#define BACKLOG_WAIT_S 1.0  /* ...or of uneven ones */
#define PACE_CHANGE    1e-3 /* a mean period this far from the fitted one is no crystal's wander */

/* Sums about the means of the present run, added to those of the runs before. */
struct fit {
    double run_count, mean_row, mean_delay;
    double count, row_row, row_delay, delay_delay;
    double last_row, last_delay;
    double runs, rows_spanned, delay_gained; /* from each run's first point to its last */
};

struct kept_break {
    int64_t row;
    double lost;
    double delay; /* where the times sized it, and the final rate can do that better; else 0 */
};

struct time_base {
    struct time_hints hints;
    struct time_measure measure;
    bool has_pace, has_failed, keeps_breaks, is_live;
    bool expects_more;  /* live rows will follow those that wait */
    int64_t paced_rows; /* so many gave the pace; after more, the fit knows the period better */

    double times[WINDOW], indexes[WINDOW];
    bool starts_again[WINDOW];
    int64_t added, judged;
    int64_t prompt_from; /* the rows before this one are catching up, and say nothing of the rate */
    double last_time, last_index, least_index, most_index; /* as if no row had lacked them */
    double run_start;
    struct fit fit;
    struct file *breaks; /* a bad link can leave millions */
    int64_t bytes_kept, bytes_given;
};

struct time_base *time_base_new(const struct time_hints *hints)
{
    struct time_base *base = g_new0(struct time_base, 1);
    base->hints = *hints;
    base->keeps_breaks = true;
    base->paced_rows = WINDOW;
    base->last_time = base->last_index = base->least_index = base->most_index = NAN;
    base->measure.first_time = NAN;
    return base;
}

struct time_base *time_base_new_live(const struct pace *pace, size_t seen)
{
    struct time_base *base = time_base_new(&(struct time_hints){0});
    base->measure.pace = *pace;
    base->prompt_from = (int64_t)pace->backlog;
    base->paced_rows = 2 * (int64_t)seen;
    base->has_pace = base->is_live = true;
    base->keeps_breaks = false;
    return base;
}

void time_base_free(struct time_base *base)
{
    if (base)
        file_close(base->breaks);
    g_free(base);
}

static void fit_time(struct time_base *base, int64_t at, double time)
{
    if (isnan(time) || at < base->prompt_from)
        return;
    struct fit *fit = &base->fit;
    double row = (double)at;
    if (fit->run_count == 0)
        base->run_start = time - row * base->measure.pace.period;
    double delay = time - base->run_start - row * base->measure.pace.period;
    double row_off = row - fit->mean_row, delay_off = delay - fit->mean_delay;
    fit->runs += fit->run_count == 1;
    fit->rows_spanned += fit->run_count > 0 ? row - fit->last_row : 0;
    fit->delay_gained += fit->run_count > 0 ? delay - fit->last_delay : 0;
    fit->last_row = row;
    fit->last_delay = delay;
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

/* A damaged digit throws one time off, while its neighbours agree. */
static double trusted_time(const struct time_base *base)
{
    const struct pace *pace = &base->measure.pace;
    double time = time_ahead(base, 0), before = base->last_time, after = time_ahead(base, 1);
    bool is_outside = time > fmax(before, after) + pace->least_back ||
                      time < fmin(before, after) - pace->least_back;
    bool is_out_of_step = !pace->is_jittery &&
                          fabs(time - before - pace->period) > pace->least_gap &&
                          fabs(after - before - 2 * pace->period) < IN_STEP * pace->period;
    bool is_stray = (is_outside && after >= before - pace->least_back) || is_out_of_step;
    return is_stray || !(pace->period > 0) ? NAN : time;
}

/* Threads that write the rows may swap a few, and then the count is soon right again. */
static double trusted_index(struct time_base *base)
{
    double index = base->indexes[base->judged % WINDOW], off = fabs(index - base->last_index - 1);
    bool may_be_swapped = off <= REGULAR_AHEAD && base->most_index > LARGEST_WRAP;
    double turn = base->most_index <= LARGEST_WRAP ? base->most_index - base->least_index + 1 : 0;
    double after =
        base->judged + 1 < base->added ? base->indexes[(base->judged + 1) % WINDOW] : NAN;
    if (off > 0 && off != turn && !may_be_swapped &&
        (after == base->last_index + 2 || after + turn == base->last_index + 2))
        return NAN; /* a damaged digit */
    if (!(off > 0 && may_be_swapped))
        return index;
    for (int64_t i = 1; i <= 2 * REGULAR_AHEAD && base->judged + i < base->added; i++) {
        if (base->indexes[(base->judged + i) % WINDOW] == base->last_index + 1 + (double)i) {
            base->measure.misplaced++;
            return NAN;
        }
    }
    return index;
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

static double present_period(const struct time_base *base)
{
    return base->judged > base->paced_rows && fitted_period(base) > 0 ? fitted_period(base)
                                                                      : base->measure.pace.period;
}

/* How far to look for a prompt row: further while the rows still come in a rush. */
static int64_t rows_to_catch_up(const struct time_base *base, double period)
{
    int64_t rows = STALL_AHEAD;
    while (rows + CLUMP_AHEAD < WINDOW &&
           time_ahead(base, rows) - time_ahead(base, 0) < (double)rows * period / 2)
        rows += CLUMP_AHEAD;
    return rows;
}

/* In periods, not rounded. */
static double count_lost_by_time(const struct time_base *base, double time)
{
    const struct pace *pace = &base->measure.pace;
    if (!(time - base->last_time - pace->period > pace->least_gap) ||
        base->judged <= (int64_t)pace->backlog)
        return 0;
    double period = present_period(base);
    if (!pace->is_jittery) {
        /* The least of several wavering delays is too small, so a device's own step sizes a gap. */
        double lasting = fmax(0, lasting_delay(base, period, REGULAR_AHEAD) / period);
        double own = lasting_delay(base, period, 0) / period;
        return base->is_live && lasting >= 1 && own - lasting < 1.5 ? own : lasting;
    }

    /* The last rows of a file have no time to catch up, and the last clump may be cut short. */
    double rows_left = base->expects_more ? INFINITY : (double)(base->added - base->judged);
    double forgiven = rows_left < CLUMP_AHEAD ? INDEX_SLACK_S / pace->unit_s : 0;
    if (rows_left * period < pace->usual_wait)
        forgiven = fmax(forgiven, pace->usual_wait);
    double delay = lasting_delay(base, period, rows_to_catch_up(base, period));
    if (delay <= fmax(pace->least_gap, forgiven))
        return 0;
    /* An error in the period adds up, so the shorter view is better where it agrees. */
    double near = lasting_delay(base, period, CLUMP_AHEAD);
    return (near - delay < pace->least_gap ? near : delay) / period;
}

/* The index is exact, but blind to whole turns and to pauses of the device. */
static double count_lost(const struct time_base *base, double time, double index, double by_time)
{
    double by_index = round(index - base->last_index - 1);
    if (isnan(by_index))
        return by_time;
    /* A large count may have started again instead, so only the stamps can confirm its turn. */
    bool has_time = !isnan(time - base->last_time);
    bool wraps = base->most_index <= LARGEST_WRAP ||
                 (has_time && -by_index > (base->most_index - base->least_index) / 2);
    double turn = wraps ? base->most_index - base->least_index + 1 : 0;
    bool fits_stamps = wraps && fmod(by_time - by_index, turn) == 0;
    by_index = fmax(by_index < -1 ? by_index + turn : by_index, 0);
    if (!has_time)
        return by_index;

    const struct pace *pace = &base->measure.pace;
    double slack = INDEX_SLACK_S / (pace->period * pace->unit_s);
    /* On a port, even stamps are the device's own. In a file they may be a PC's. */
    if (!pace->is_jittery && by_time > by_index && (base->is_live || fits_stamps))
        return by_time;
    if (turn > 2 * slack && by_time > by_index)
        by_index += turn * round((by_time - by_index) / turn);
    if (pace->least_pause > 0)
        slack = fmax(slack, pace->usual_wait / pace->period);
    return fabs(by_index - by_time) <= slack ? by_index : by_time;
}

static void keep_break(struct time_base *base, double lost, double delay)
{
    base->measure.restarts += lost == 0;
    base->measure.gaps += lost > 0;
    base->measure.lost += lost;
    base->measure.longest_gap = fmax(base->measure.longest_gap, lost);
    base->fit.run_count = base->fit.mean_row = base->fit.mean_delay = 0;
    if (!base->keeps_breaks)
        return;
    if (!base->breaks && !base->has_failed)
        base->breaks = file_open_scratch(g_get_tmp_dir());
    struct kept_break found = {base->judged, lost, delay};
    base->has_failed |=
        !base->breaks || !file_write_at(base->breaks, base->bytes_kept, &found, sizeof found);
    base->bytes_kept += (int64_t)sizeof found;
}

/* After a stall that was no gap, the rows that waited come all at once. */
static void note_stall(struct time_base *base, double time)
{
    const struct pace *pace = &base->measure.pace;
    double late = time - base->last_time - pace->period;
    if (!pace->is_jittery || !(late > pace->least_gap))
        return;
    double rows = fmin(late / pace->period, WINDOW);
    if (late > 2 * pace->usual_wait || rows > 2 * (double)(base->added - base->judged))
        base->prompt_from = MAX(base->prompt_from, base->judged + (int64_t)rows);
}

static struct time_verdict classify_row(struct time_base *base)
{
    if (!base->has_pace) {
        base->measure.pace = pace_find(base->times, (size_t)base->added, &base->hints);
        base->prompt_from = (int64_t)base->measure.pace.backlog;
    }
    base->has_pace = true;
    const struct pace *pace = &base->measure.pace;
    double time = trusted_time(base), index = trusted_index(base);

    bool is_restart =
        time < base->last_time - pace->least_back || base->starts_again[base->judged % WINDOW];
    double by_time = count_lost_by_time(base, time);
    double lost = is_restart ? 0 : count_lost(base, time, index, round(by_time));
    bool is_long = lost == round(by_time) && lost > STALL_AHEAD && (isnan(index) || lost > WINDOW);
    if (pace->least_pause > 0 && time - base->last_time > pace->least_pause)
        fit_time(base, base->judged - 1, base->last_time);
    if (is_restart || lost > 0)
        keep_break(base, lost, is_long ? (by_time + 1) * present_period(base) : 0);
    else
        note_stall(base, time);
    if (pace->least_pause == 0)
        fit_time(base, base->judged, time);
    if (isnan(base->measure.first_time))
        base->measure.first_time = time - (double)base->judged * pace->period;
    base->last_time = isnan(time) ? base->last_time + (lost + 1) * pace->period : time;
    base->last_index = isnan(index) ? base->last_index + lost + 1 : index;
    base->judged++;
    return (struct time_verdict){lost, is_restart};
}

/* Could more rows change the verdict on the oldest? */
static bool needs_more_rows(const struct time_base *base)
{
    const struct pace *pace = &base->measure.pace;
    int64_t ahead = base->added - base->judged - 1;
    double ahead_s = (double)ahead * pace->period * pace->unit_s;
    double late = time_ahead(base, 0) - base->last_time - pace->period;
    double skipped = base->indexes[base->judged % WINDOW] - base->last_index - 1;
    double period = present_period(base), waited = time_ahead(base, ahead) - time_ahead(base, 0);
    if (pace->is_jittery && late > pace->least_gap && ahead < rows_to_catch_up(base, period) &&
        !(waited * pace->unit_s > BACKLOG_WAIT_S) &&
        lasting_delay(base, period, ahead) > pace->least_gap)
        return true;
    if (ahead == 0)
        return fabs(late) > pace->least_gap || fabs(skipped) > 0;
    return !pace->is_jittery && late > pace->least_gap && ahead < REGULAR_AHEAD &&
           ahead_s < EVEN_WAIT_S;
}

bool time_base_judge(struct time_base *base, bool is_last_call, struct time_verdict *verdict)
{
    if (base->judged == base->added || (!is_last_call && needs_more_rows(base)))
        return false;
    base->expects_more = !is_last_call;
    *verdict = classify_row(base);
    return true;
}

void time_base_add(struct time_base *base, double time, double index, bool starts_again)
{
    if (base->added - base->judged == WINDOW)
        classify_row(base);
    base->least_index = fmin(base->least_index, index);
    base->most_index = fmax(base->most_index, index);
    base->times[base->added % WINDOW] = time;
    base->starts_again[base->added % WINDOW] = starts_again;
    base->indexes[base->added++ % WINDOW] = index;
}

/* No more digits than the scatter of the times supports. */
static void measure_rate(struct time_base *base)
{
    const struct fit *fit = &base->fit;
    struct time_measure *measure = &base->measure;
    const struct pace *pace = &measure->pace;
    double period = fitted_period(base);
    if (pace->least_pause > 0 && fit->row_row == 0)
        measure->rate_hz = pace_simplest_rate(1 / (period * pace->unit_s), 0.01);
    if (!(pace->period > 0 && period > 0 && fit->row_row > 0))
        return;
    double residual_squares = fit->delay_delay - fit->row_delay * fit->row_delay / fit->row_row;
    double scatter = sqrt(fmax(residual_squares, 0) / fit->count);
    double span = period * sqrt(12 * fit->row_row / fit->count);
    double doubt = (2 * scatter + 4e-16 * fabs(base->last_time)) / span;

    double mean = pace->period + fit->delay_gained / fit->rows_spanned;
    double mean_doubt =
        fit->runs * (pace->usual_wait + pace->least_gap) / (fit->rows_spanned * period);
    if (mean > 0 && fabs(mean / period - 1) > fmax(mean_doubt, PACE_CHANGE) &&
        scatter > pace->least_gap) {
        period = mean;
        doubt = mean_doubt / 4;
        measure->wander_s = scatter * pace->unit_s;
    }
    double rate_hz = 1 / (period * pace->unit_s), stated_hz = base->hints.expected_hz;
    /* A few clumps are too few points to overrule a stated rate. */
    bool keeps_stated =
        pace->least_pause > 0 && doubt > PACE_CHANGE && fabs(stated_hz / rate_hz - 1) < 2 * doubt;
    measure->rate_hz =
        keeps_stated ? stated_hz : pace_simplest_rate(rate_hz, fmin(doubt, 0.01) + 1e-11);
}

bool time_base_finish(struct time_base *base, struct time_measure *measure)
{
    while (base->judged < base->added)
        classify_row(base);
    measure_rate(base);
    *measure = base->measure;
    return !base->has_failed;
}

struct time_break time_base_next_break(struct time_base *base)
{
    struct kept_break next;
    if (!base->breaks || !file_read_at(base->breaks, base->bytes_given, &next, sizeof next))
        return (struct time_break){INT64_MAX, 0};
    base->bytes_given += (int64_t)sizeof next;
    double periods = next.delay * base->measure.pace.unit_s * base->measure.rate_hz;
    return (struct time_break){next.row,
                               llround(fmin(periods > 2 ? periods - 1 : next.lost, 1e15))};
}

struct pace time_base_pace(const double *times, size_t count, const struct time_hints *hints)
{
    struct time_base *base = time_base_new(hints);
    struct time_measure measure;
    base->keeps_breaks = false;
    for (size_t i = 0; i < count; i++)
        time_base_add(base, times[i], NAN, false);
    time_base_finish(base, &measure);
    measure.pace.period = measure.rate_hz > 0 ? fitted_period(base) : 0;
    time_base_free(base);
    return measure.pace;
}

double time_base_period(const double *times, size_t count, const struct time_hints *hints)
{
    return time_base_pace(times, count, hints).period;
}
