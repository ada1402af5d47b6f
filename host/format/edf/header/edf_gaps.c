#include "format/edf/header/edf_gaps.h"

#include "base/gaps.h"
#include "format/edf/header/edf_notes.h"
#include "format/edf/header/edf_tal.h"

static double seconds_of(struct edf_timing timing, int64_t samples)
{
    return (double)samples * timing.record_s / (double)timing.record_samples;
}

void edf_gap_put(GString *area, struct edf_timing timing, struct edf_gap gap)
{
    tal_put(area, timing.zero_s + seconds_of(timing, gap.start),
            seconds_of(timing, gap.end - gap.start), GAP_TEXT);
}

void edf_gaps_put_each(GString *area, struct edf_timing timing, struct edf_statuses statuses)
{
    size_t at = 0;
    for (size_t length; (length = next_bad_run(statuses.status, statuses.count, &at)) > 0;
         at += length) {
        int64_t start = statuses.first + (int64_t)at;
        edf_gap_put(area, timing, (struct edf_gap){start, start + (int64_t)length});
    }
}

void edf_gaps_put_merged(GString *area, struct edf_timing timing, struct edf_statuses statuses)
{
    size_t from = 0, to = statuses.count;
    if (next_bad_run(statuses.status, statuses.count, &from) == 0)
        return;
    while (sample_is_good(statuses.status[to - 1]))
        to--;
    g_autofree uint8_t *bits = g_malloc0(timing.record_samples / 8 + 1);
    size_t size = 0;
    for (size_t i = 0; i < MIN(to - from, timing.record_samples); i++) {
        if (sample_is_good(statuses.status[from + i])) {
            bits[i / 8] |= (uint8_t)(0x80 >> i % 8);
            size = i / 8 + 1;
        }
    }
    struct edf_gap gap = {statuses.first + (int64_t)from, statuses.first + (int64_t)to};
    g_autofree char *encoded = g_base64_encode(bits, size);
    g_autofree char *note = g_strconcat(EDF_NOTE_GOOD, encoded, NULL);
    edf_gap_put(area, timing, gap);
    tal_put(area, timing.zero_s + seconds_of(timing, gap.start), 0, note);
}

void edf_gaps_split(struct edf_gap merged, const char *bits, GArray *runs)
{
    gsize size = 0;
    g_autofree uint8_t *bytes = *bits ? g_base64_decode(bits, &size) : NULL;
    int64_t start = merged.start;
    for (int64_t i = 0; i < MIN(8 * (int64_t)size, merged.end - merged.start); i++) {
        if (!(bytes[i / 8] & 0x80 >> i % 8))
            continue;
        struct edf_gap run = {start, merged.start + i};
        if (run.end > run.start)
            g_array_append_val(runs, run);
        start = run.end + 1;
    }
    struct edf_gap last = {start, merged.end};
    if (last.end > last.start)
        g_array_append_val(runs, last);
}
