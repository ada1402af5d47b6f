#include "view/stored.h"

#include "base/gaps.h"

#define GAP_MERGE_S 1 /* a burst of lost packets is one place to jump to */

static void note_gaps(struct stored_recording *stored, const struct block *block)
{
    const struct stream_info *info = trace_cache_info(stored->shown.traces);
    size_t lead = stream_lead_channel(info), at = 0;
    const struct samples *samples = &block->channels[lead];
    GArray *gaps = stored->gaps;
    for (size_t length; (length = next_bad_run(samples->status, samples->count, &at)) > 0;
         at += length) {
        double onset_s = (double)(samples->first + (int64_t)at) / info->channels[lead].rate_hz;
        bool goes_on = at == 0 && stored->summary.bad_run > 0;
        if (!goes_on &&
            (gaps->len == 0 || onset_s > g_array_index(gaps, double, gaps->len - 1) + GAP_MERGE_S))
            g_array_append_val(gaps, onset_s);
    }
}

void stored_clear(struct stored_recording *stored)
{
    filtered_cache_clear(&stored->shown);
    g_clear_pointer(&stored->gaps, g_array_unref);
}

static bool take(void *data, struct block *block, GError **error)
{
    struct stored_recording *stored = data;
    note_gaps(stored, block);
    summary_add(&stored->summary, trace_cache_info(stored->shown.traces), block, NULL);
    return filtered_cache_append(&stored->shown, block, error);
}

bool stored_load(struct job *job, struct source *source, void *data, GError **error)
{
    struct stored_recording *stored = data;
    const struct stream_info *info = source_info(source);
    if (info->channel_count == 0)
        return fail(error, "%s: holds annotations only; open the recording that they belong to",
                    job_path(job));
    stored->gaps = g_array_new(FALSE, FALSE, sizeof(double));
    if (!filtered_cache_init(&stored->shown, info, &stored->filter, 0, error) ||
        !job_read_all(job, source, take, stored, error))
        return false;
    stored->info = *info;
    stored->info.channels = trace_cache_info(stored->shown.traces)->channels;
    return true;
}
