#include "format/table/read/first_pass.h"

#include <inttypes.h>

#include "base/local_time.h"
#include "base/number.h"
#include "format/table/guess/trial.h"

#define SAME_RATE     0.005 /* a device's clock may be this far from its claim */
#define CRYSTAL_ERROR 2e-4  /* a measured rate this near a whole number is taken for it */
#define LEAST_RATE_HZ 0.001

/* A column with no unit whose span lies between these may be EEG in volts. */
#define LARGEST_EEG_V  0.005
#define SMALLEST_EEG_V 1e-6

#define NOTABLE_WANDER_S 0.1 /* a change of pace that moves the rows by less gets no notice */

/* So many gaps, with so many samples lost for each row, may be clumps that were not recognised. */
#define MANY_GAPS   8
#define MOSTLY_LOST 4

#define ODD_LINES_ALLOWED 50 /* even where they outnumber the rows */

struct job {
    struct first_pass *first_pass;
    struct infile *file;
    struct layout *layout;
    struct rows rows;
    GArray *notices;
};

static void list_signals(struct first_pass *first_pass, const struct layout *layout)
{
    first_pass->signals = g_new0(struct table_signal, layout->column_count);
    for (size_t i = 0; i < layout->column_count; i++) {
        if (layout->columns[i].role != ROLE_SIGNAL)
            continue;
        struct table_signal *signal = &first_pass->signals[first_pass->signal_count];
        *signal = (struct table_signal){.column = &layout->columns[i], .rows_a_sample = 1};
        if (layout->is_ours)
            grid_expect_device(&signal->grid, signal->column, first_pass->signal_count);
        else if (signal->column->scale)
            grid_expect_counts(&signal->grid, signal->column->scale);
        first_pass->signal_count++;
    }
}

static bool read_rows(struct job *job, GError **error)
{
    struct first_pass *first_pass = job->first_pass;
    struct rows *rows = &job->rows;
    GError *problem = NULL;
    for (rows_begin(rows, job->file, job->layout); rows_next(rows, &problem);) {
        if (rows->kind != ROW_SAMPLE)
            continue;
        time_base_add(first_pass->time_base, rows->time, rows->index, rows->starts_again);
        for (size_t i = 0; i < first_pass->signal_count; i++) {
            const struct cell *cell = rows_number(rows, first_pass->signals[i].column);
            if (!cell)
                continue;
            grid_add(&first_pass->signals[i].grid, cell);
            spacing_add(&first_pass->signals[i].spacing, rows->count - 1);
        }
        trial_add_row(job->layout, rows->is_flawed ? NULL : rows->cells, rows->time);
    }
    return !pass_on(problem, error) &&
           (time_base_finish(first_pass->time_base, &first_pass->time) ||
            fail_errno(error, g_get_tmp_dir(), "write a scratch file"));
}

/* What the first rows left open. `has_other`: some other signal changes. */
static void decide_use(const struct job *job, const struct table_signal *signal, bool has_other)
{
    struct column *column = signal->column;
    const struct grid *grid = &signal->grid;
    if (grid->count == 0 && !column->tally[CELL_LEAD_OFF]) {
        column->use = ROLE_IGNORED;
        column->why_unused = "empty";
    } else if (column->has_own_rows && !job->layout->user_columns &&
               2 * grid->count < job->rows.count) {
        column->use = ROLE_IGNORED;
        column->why_unused = "another stream";
    } else if (column->is_spare_input && grid->changes == 0 &&
               (has_other || column->has_fixed_role)) {
        column->use = ROLE_IGNORED;
        column->why_unused = "constant";
    } else if (column->is_undecided && has_other &&
               values_are_pulses(grid->count, grid->changes, grid->nonzero_changes,
                                 grid->decimals)) {
        column->use = ROLE_MARKER;
    }
}

static bool keep_real_signals(struct job *job, GError **error)
{
    struct first_pass *first_pass = job->first_pass;
    size_t kept = 0;
    bool has_varying_signal = false;
    for (size_t i = 0; i < first_pass->signal_count; i++)
        has_varying_signal |= first_pass->signals[i].grid.nonzero_changes > 0;
    for (size_t i = 0; i < first_pass->signal_count; i++) {
        const struct table_signal *signal = &first_pass->signals[i];
        if (!job->layout->is_ours)
            decide_use(job, signal, has_varying_signal);
        if (signal->column->use == ROLE_SIGNAL)
            first_pass->signals[kept++] = *signal;
    }
    first_pass->signal_count = kept;
    if (kept > STREAM_MAX_CHANNELS)
        return fail(error, "%s: has more than the limit of %d channels; save fewer columns",
                    job->file->name, STREAM_MAX_CHANNELS);
    return kept > 0 ||
           fail_with(error, REMEDY_WITH_VALUE("skip,signal", REMEDY_COLUMNS_EXAMPLE),
                     "%s: no column holds a signal, only times, indexes or text, as in %s; "
                     "if one does, say which with {the columns setting, such as skip,signal}",
                     job->file->name, job->rows.first_row);
}

static bool report_odd_lines(const struct job *job, GError **error)
{
    const struct rows *rows = &job->rows;
    if (rows->odd_lines > MAX(rows->count, ODD_LINES_ALLOWED))
        return fail(error,
                    "%s, line %" PRId64 ": %s and most other lines do not have the columns of %s; "
                    "save one table, with a row for each sample",
                    job->file->name, rows->first_odd_number, rows->first_odd_line, rows->first_row);
    if (rows->odd_lines > 0)
        event_list_notice(
            job->notices, 0,
            "%s, line %" PRId64 ": %s is not a whole row of numbers (%" PRId64 " such "
            "in all); messages are skipped, and unreadable values count as lost",
            job->file->name, rows->first_odd_number, rows->first_odd_line, rows->odd_lines);
    rows_report_extras(rows, job->file->name, job->notices);
    wall_clock_report(&rows->wall_clock, job->file->name, job->notices);
    return true;
}

/* Nothing but their size tells, so this is left to the user. */
static void report_likely_volts(const struct job *job)
{
    for (size_t i = 0; i < job->first_pass->signal_count; i++) {
        const struct table_signal *signal = &job->first_pass->signals[i];
        double span = signal->grid.most - signal->grid.least;
        if (*signal->column->unit || !(span > SMALLEST_EEG_V && span < LARGEST_EEG_V))
            continue;
        event_list_tell_with(job->notices, EVENT_NOTICE, REMEDY(REMEDY_COLUMNS),
                             "%s: \"%s\" has no unit, but is as small as EEG in volts; if it is, "
                             "write signal:V for it in {the columns setting}",
                             job->file->name, signal->column->label);
        return;
    }
}

static bool choose_rate(struct job *job, double asked_hz, GError **error)
{
    struct first_pass *first_pass = job->first_pass;
    const char *name = job->file->name;
    double measured_hz = first_pass->time.rate_hz;
    double stated_hz = asked_hz > 0 ? asked_hz : job->layout->claimed_rate_hz;
    if (first_pass->time.pace.period < 0)
        return fail(error, "%s: its times run backwards; sort the rows by time", name);
    if (measured_hz == 0 && stated_hz == 0)
        return fail_with(
            error, REMEDY(REMEDY_RATE_IN_HZ),
            "%s: has no times that give its sample rate; give it with {the rate setting}", name);

    bool differs =
        measured_hz > 0 && stated_hz > 0 && fabs(measured_hz / stated_hz - 1) > SAME_RATE;
    first_pass->rate_hz = stated_hz == 0 || (differs && asked_hz == 0) ? measured_hz : stated_hz;
    if (stated_hz == 0 && !job->layout->is_ours &&
        fabs(round(measured_hz) / measured_hz - 1) < CRYSTAL_ERROR)
        first_pass->rate_hz = round(measured_hz);
    if (!job->layout->is_ours && measured_hz != first_pass->rate_hz)
        first_pass->clock_ratio = measured_hz / first_pass->rate_hz;
    if (differs && asked_hz > 0)
        event_list_tell_with(
            job->notices, EVENT_NOTICE, REMEDY(REMEDY_RATE),
            "%s: {the rate setting} is %s Hz, but its times give %s Hz; using %s Hz", name,
            number_short(stated_hz, 3).text, number_short(measured_hz, 3).text,
            number_short(first_pass->rate_hz, 3).text);
    else if (differs)
        event_list_notice(job->notices, 0,
                          "%s: claims %s Hz, but its times give %s Hz; using %s Hz", name,
                          number_short(stated_hz, 3).text, number_short(measured_hz, 3).text,
                          number_short(first_pass->rate_hz, 3).text);
    if (first_pass->time.pace.unit_is_guess && measured_hz > 0 && asked_hz == 0)
        event_list_tell_with(
            job->notices, EVENT_NOTICE, REMEDY(REMEDY_COLUMNS, REMEDY_RATE),
            "%s: its times have no unit, and are read so as to give %s Hz; if that "
            "is wrong, write s, ms or us for them in {the columns setting}, or give {the rate}",
            name, number_short(measured_hz, 3).text);
    const struct pace *pace = &first_pass->time.pace;
    if ((double)pace->backlog * pace->period > 2 * pace->usual_wait &&
        (double)pace->backlog > measured_hz / 2 && measured_hz > 0)
        event_list_notice(job->notices, 0,
                          "%s: its first %zu rows came in a rush, as a port's backlog does; they "
                          "are kept, and the rate is that of the rest",
                          name, pace->backlog);
    if (first_pass->time.wander_s > NOTABLE_WANDER_S)
        event_list_notice(job->notices, 0,
                          "%s: its pace changes, so at one steady rate its rows lie some %s s or "
                          "more from their own times",
                          name, number_short(first_pass->time.wander_s, 1).text);
    if (first_pass->time.gaps >= MANY_GAPS &&
        first_pass->time.lost > MOSTLY_LOST * (double)job->rows.count)
        event_list_tell_with(job->notices, EVENT_NOTICE, REMEDY(REMEDY_COLUMNS, REMEDY_RATE),
                             "%s: by its times, most samples are missing; if a PC stamped the rows "
                             "in clumps instead, write skip for the times in {the columns "
                             "setting}, and give {the rate}",
                             name);
    if (job->layout->time)
        job->layout->time->unit_s = pace->unit_s;
    return true;
}

static bool check_limits(const struct job *job, GError **error)
{
    const struct first_pass *first_pass = job->first_pass;
    const char *name = job->file->name;
    if (!(first_pass->rate_hz >= LEAST_RATE_HZ && first_pass->rate_hz <= STREAM_MAX_RATE_HZ))
        return fail_with(
            error, REMEDY(REMEDY_RATE),
            "%s: its rate of %s Hz is outside 0.001 to %.0f Hz; give it with {the rate setting}",
            name, number_general(first_pass->rate_hz).text, STREAM_MAX_RATE_HZ);
    if (first_pass->time.longest_gap / first_pass->rate_hz > STREAM_MAX_GAP_HOURS * 3600.0)
        return fail(error, "%s: has a gap longer than the limit of %d hours; split the file there",
                    name, STREAM_MAX_GAP_HOURS);
    if (((double)job->rows.count + first_pass->time.lost) / first_pass->rate_hz >
        STREAM_MAX_SECONDS)
        return fail(error, "%s: longer than the limit of %d days; check the rate, or split it",
                    name, STREAM_MAX_DAYS);
    if (first_pass->time.misplaced > 0)
        event_list_notice(job->notices, 0,
                          "%s: by its counter, %" PRId64 " rows have changed places with their "
                          "neighbours; they are read as they stand, so sort them to mend that",
                          name, first_pass->time.misplaced);
    if (first_pass->time.restarts > 0)
        event_list_notice(job->notices, 0,
                          "%s: its times start again (%" PRId64 " in all); the parts are joined, "
                          "each with a \"restart\" annotation",
                          name, first_pass->time.restarts);
    return true;
}

static int64_t find_start(const struct job *job)
{
    const struct stamp *stamp = &job->rows.wall_clock.first;
    if (job->layout->start_us)
        return job->layout->start_us;
    if (stamp->day_s != 0)
        return llround(stamp->day_s) * G_USEC_PER_SEC + llround(stamp->clock_s * 1e6);
    double unix_s = job->first_pass->time.first_time * job->first_pass->time.pace.unit_s;
    if (!(unix_s > LEAST_UNIX_S && unix_s < MOST_UNIX_S))
        return 0;
    g_autoptr(GDateTime) date = g_date_time_new_from_unix_local((int64_t)unix_s);
    return llround(unix_s * 1e6) + g_date_time_get_utc_offset(date);
}

/* A guess that one value does not fit leaves the channel at the rate of the rows. */
static bool find_slower_channels(struct job *job, GError **error)
{
    struct first_pass *first_pass = job->first_pass;
    bool has_guess = false;
    for (size_t i = 0; i < first_pass->signal_count; i++) {
        struct table_signal *signal = &first_pass->signals[i];
        signal->rows_a_sample = spacing_guess(&signal->spacing, first_pass->rate_hz);
        has_guess |= signal->rows_a_sample > 1;
    }
    if (!has_guess || !infile_restart_text(job->file, error))
        return !has_guess;
    GError *problem = NULL;
    for (rows_begin(&job->rows, job->file, job->layout); rows_next(&job->rows, &problem);) {
        for (size_t i = 0; i < first_pass->signal_count; i++) {
            struct table_signal *signal = &first_pass->signals[i];
            if (job->rows.kind == ROW_SAMPLE && rows_number(&job->rows, signal->column) &&
                !spacing_fits(job->rows.count - 1, signal->rows_a_sample))
                signal->rows_a_sample = 1;
        }
    }
    return !pass_on(problem, error);
}

static bool finish_own_channels(struct job *job, GError **error)
{
    struct first_pass *first_pass = job->first_pass;
    if (first_pass->signal_count > 1 && first_pass->time.lost == 0 &&
        !find_slower_channels(job, error))
        return false;
    const struct device *radio = device_named("radio");
    bool has_full_rate = false;
    for (size_t i = 0; i < first_pass->signal_count; i++)
        has_full_rate |= first_pass->signals[i].rows_a_sample == 1;
    for (size_t i = 0; i < first_pass->signal_count; i++) {
        struct table_signal *signal = &first_pass->signals[i];
        signal->rows_a_sample = has_full_rate ? signal->rows_a_sample : 1;
        /* Whole numbers fit any device, so they prove nothing by themselves. */
        if (signal->grid.is_in_counts && (first_pass->time.rate_hz != radio->rate_hz ||
                                          first_pass->signal_count > radio->channel_count))
            signal->grid.device = NULL;
    }
    return true;
}

bool first_pass_run(struct first_pass *first_pass, struct infile *file, struct layout *layout,
                    double asked_hz, GArray *notices, GError **error)
{
    *first_pass = (struct first_pass){0};
    layout->time_hints.expected_hz = asked_hz > 0 ? asked_hz : layout->claimed_rate_hz;
    first_pass->time_base = time_base_new(&layout->time_hints);
    list_signals(first_pass, layout);
    struct job job = {first_pass, file, layout, .notices = notices};
    bool ok = read_rows(&job, error);
    if (ok && trial_changes_roles(layout, &first_pass->time, job.rows.count)) {
        rows_clear(&job.rows);
        first_pass_clear(first_pass);
        return infile_restart_text(file, error) &&
               first_pass_run(first_pass, file, layout, asked_hz, notices, error);
    }
    ok = ok && trial_check_shape(layout, &first_pass->time, job.rows.count, file->name, error) &&
         report_odd_lines(&job, error) && keep_real_signals(&job, error) &&
         choose_rate(&job, asked_hz, error) && check_limits(&job, error);
    if (ok && !layout->is_ours)
        report_likely_volts(&job);
    first_pass->start_us = ok ? find_start(&job) : 0;
    ok = ok && (!layout->is_ours || finish_own_channels(&job, error));
    rows_clear(&job.rows);
    return ok;
}

void first_pass_clear(struct first_pass *first_pass)
{
    time_base_free(first_pass->time_base);
    g_free(first_pass->signals);
    *first_pass = (struct first_pass){0};
}
