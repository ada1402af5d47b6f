#include "format/edf/edf_record_length.h"

#define SHORT_RECORD_S   0.05 /* below this, annotation space would be most of the file */
#define LONGEST_RECORD_S 60
#define MOST_TRIES       100000
#define EXACTLY          1e-12
#define NEARLY           1e-6 /* what the eight characters of a length can do for any rate */

static bool holds_whole_samples(const struct stream_info *info, double record_s, double tolerance)
{
    for (size_t i = 0; i < info->channel_count; i++) {
        double samples = info->channels[i].rate_hz * record_s;
        if (!(samples > 0.5 && fabs(samples - round(samples)) <= tolerance * samples))
            return false;
    }
    return true;
}

static double slowest_rate_hz(const struct stream_info *info)
{
    double slowest_hz = INFINITY;
    for (size_t i = 0; i < info->channel_count; i++)
        slowest_hz = fmin(slowest_hz, info->channels[i].rate_hz);
    return slowest_hz;
}

/* The length as written, or 0 if it or its rounding does not suit every channel. */
static double try_length(const struct stream_info *info, double record_s, double tolerance)
{
    if (!holds_whole_samples(info, record_s, 1e-9))
        return 0;
    double written_s = edf_as_written(record_s);
    return holds_whole_samples(info, written_s, tolerance) ? written_s : 0;
}

static double choose_by_rates(const struct stream_info *info)
{
    /* A file of odd records need not end on a whole second, and would have to be padded. */
    double own_s = edf_as_written(info->record_s);
    bool own_fits = holds_whole_samples(info, own_s, EXACTLY);
    bool own_is_odd = own_fits && own_s >= SHORT_RECORD_S && own_s != round(own_s);
    if (!own_is_odd && holds_whole_samples(info, 1, EXACTLY))
        return 1;
    if (own_fits)
        return own_s;
    for (int seconds = 2; seconds <= LONGEST_RECORD_S; seconds++) {
        if (holds_whole_samples(info, seconds, EXACTLY))
            return seconds;
    }
    /* Measured or corrected rates: the first length from a second up that they share. */
    double slowest_hz = slowest_rate_hz(info), record_s = 0;
    for (int more = 0; more < MOST_TRIES && record_s == 0; more++)
        record_s = try_length(info, (ceil(slowest_hz) + more) / slowest_hz, NEARLY);
    return record_s;
}

/* The longest record of at most `most_s`, or 0. A part of `whole_s` needs no more padding. */
static double shorten(const struct stream_info *info, double whole_s, double most_s)
{
    double slowest_hz = slowest_rate_hz(info), record_s = 0;
    int64_t whole = llround(whole_s * slowest_hz),
            most = MIN(whole, (int64_t)(most_s * slowest_hz));
    for (int64_t samples = most; samples > 0 && record_s == 0; samples--) {
        if (whole % samples == 0)
            record_s = try_length(info, (double)samples / slowest_hz, EXACTLY);
    }
    /* A rate that is a whole number stays one, whatever the size. */
    double lead_hz = info->channels[stream_lead_channel(info)].rate_hz;
    for (int64_t samples = most; samples > 0 && record_s == 0 && lead_hz != round(lead_hz);
         samples--)
        record_s = try_length(info, (double)samples / slowest_hz, NEARLY);
    return record_s;
}

double edf_choose_record_length(const struct stream_info *info, size_t sample_size)
{
    double bytes_per_s = 0, record_s = choose_by_rates(info);
    for (size_t i = 0; i < info->channel_count; i++)
        bytes_per_s += info->channels[i].rate_hz * (double)sample_size;
    /* With room for the annotations to grow if that can be had, and else without. */
    static const int rooms[] = {EDF_MARKER_BYTES, EDF_FIRST_AREA_BYTES};
    for (size_t i = 0; i < G_N_ELEMENTS(rooms); i++) {
        double most_s = (EDF_ADVISED_RECORD_BYTES - rooms[i]) / bytes_per_s;
        double short_s = record_s <= most_s ? record_s : shorten(info, record_s, most_s);
        if (short_s > 0)
            return short_s;
    }
    return record_s;
}
