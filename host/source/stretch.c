#include "source/stretch.h"

#include "base/local_time.h"
#include "base/number.h"

#define ROUNDING 1e-6 /* absorbs floating-point error in times and sample counts */

static bool is_whole(double value)
{
    return fabs(value - round(value)) < ROUNDING;
}

/* The least time after which every channel has a sample, so that none is shifted against another.
 */
static double common_period_s(const struct stream_info *info)
{
    double longest_s = info->channel_count > 0 ? 0 : ROUNDING;
    for (size_t i = 0; i < info->channel_count; i++)
        longest_s = fmax(longest_s, 1 / info->channels[i].rate_hz);
    for (int times = 1; times <= 1000; times++) {
        size_t fits = 0;
        while (fits < info->channel_count &&
               is_whole(times * longest_s * info->channels[fits].rate_hz))
            fits++;
        if (fits == info->channel_count)
            return times * longest_s;
    }
    return info->record_s > 0 ? info->record_s : longest_s;
}

static void tell_of_moment(const char *what, double time_s, const struct stream_info *info,
                           GArray *notices)
{
    g_autofree char *clock = local_time_to_iso(info->start_us + llround(time_s * 1e6) + 500);
    if (info->start_us && clock)
        event_list_notice(notices, 0, "%s at %.8s by the clock, %s into the recording", what,
                          clock + strlen("2026-03-01T"), number_as_clock(time_s + 0.5).text);
}

bool stretch_choose(struct stretch *stretch, const struct source_options *options,
                    const struct stream_info *info, const char *name, GArray *notices,
                    GError **error)
{
    double asked_s = moment_elapsed_s(options->start, info->start_us, 0);
    double end_s =
        options->end.kind ? moment_elapsed_s(options->end, info->start_us, asked_s + 1) : INFINITY;
    if (isnan(asked_s) || isnan(end_s))
        return fail(error,
                    "%s: does not say when it began, so a clock time cannot be found in it; give "
                    "the time from its start, such as 1h30m",
                    name);
    if (asked_s < 0)
        return fail(error, "%s: begins %s after the chosen start; choose a later one", name,
                    number_as_clock(-asked_s).text);
    if (asked_s > STREAM_MAX_SECONDS || end_s <= asked_s)
        return fail_usage(error, "%s: the start must lie before the end, and within %d days", name,
                          STREAM_MAX_DAYS);

    double period_s = common_period_s(info);
    stretch->start_s = floor(asked_s / period_s + ROUNDING) * period_s;
    stretch->end_s = options->duration_s > 0 ? stretch->start_s + options->duration_s : end_s;
    if (info->channel_count > 0 &&
        (asked_s - stretch->start_s) * info->channels[stream_lead_channel(info)].rate_hz >= 1)
        event_list_notice(notices, 0, "starting at %s s, where every channel has a sample",
                          number_short(stretch->start_s, 3).text);
    if (options->start.kind)
        tell_of_moment("starting", stretch->start_s, info, notices);
    if (options->end.kind)
        tell_of_moment("ending", end_s, info, notices);
    return true;
}

bool stretch_cut_samples(struct stretch stretch, const struct stream_info *info,
                         const struct samples *from, struct samples *to)
{
    size_t lead = stream_lead_channel(info);
    bool reaches_end = false;
    for (size_t i = 0; i < info->channel_count; i++) {
        double rate_hz = info->channels[i].rate_hz;
        int64_t start = llround(stretch.start_s * rate_hz);
        int64_t end = MAX(start + 1, (int64_t)fmin(ceil(stretch.end_s * rate_hz - ROUNDING), 1e18));
        int64_t first = CLAMP(from[i].first, start, end),
                last = CLAMP(from[i].first + (int64_t)from[i].count, start, end);
        to[i] = from[i];
        to[i].first = first - start;
        to[i].count = (size_t)(last - first);
        if (last > first) {
            to[i].values += first - from[i].first;
            to[i].status += first - from[i].first;
        }
        reaches_end |= i == lead && last == end;
    }
    return reaches_end;
}

void stretch_cut_events(struct stretch stretch, GArray *events)
{
    for (guint i = events->len; i-- > 0;) {
        struct event *event = &g_array_index(events, struct event, i);
        if (event->kind != EVENT_ANNOTATION)
            continue;
        double early_s = stretch.start_s > 0 ? stretch.start_s - event->onset_s : 0;
        if (event->onset_s >= stretch.end_s ||
            (early_s > ROUNDING && event->duration_s <= early_s)) {
            g_array_remove_index(events, i);
            continue;
        }
        event->duration_s = fmax(0, event->duration_s - fmax(early_s, 0));
        event->onset_s = early_s > 0 ? 0 : event->onset_s - stretch.start_s;
    }
}
