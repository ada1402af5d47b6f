#include "view/filtered_cache.h"

bool filtered_cache_init(struct filtered_cache *filtered, const struct stream_info *info,
                         const struct filter_choice *choice, double keep_s, GError **error)
{
    filtered->filters = g_new0(struct filter, info->channel_count);
    for (size_t i = 0; i < info->channel_count; i++) {
        bool is_waveform = channel_is_waveform(&info->channels[i]);
        filter_design(&filtered->filters[i], is_waveform ? choice : &(struct filter_choice){0},
                      info->channels[i].rate_hz);
    }
    filtered->traces = trace_cache_new(info, keep_s, error);
    return filtered->traces != NULL;
}

void filtered_cache_clear(struct filtered_cache *filtered)
{
    g_clear_pointer(&filtered->traces, trace_cache_free);
    g_clear_pointer(&filtered->filters, g_free);
}

bool filtered_cache_append(struct filtered_cache *filtered, struct block *block, GError **error)
{
    for (size_t i = 0; i < trace_cache_info(filtered->traces)->channel_count; i++) {
        struct samples *samples = &block->channels[i];
        if (samples->first > trace_cache_length(filtered->traces, i))
            filter_run(&filtered->filters[i], &(double){NAN}, 1);
        for (size_t k = 0; k < samples->count; k++)
            samples->values[k] = sample_is_good(samples->status[k]) ? samples->values[k] : NAN;
        filter_run(&filtered->filters[i], samples->values, samples->count);
    }
    return trace_cache_append(filtered->traces, block, error);
}
