#include "view/scope.h"

bool scope_init(struct scope *scope, const struct stream_info *info,
                const struct filter_choice *choice, GError **error)
{
    *scope = (struct scope){.raw = trace_cache_new(info, SCOPE_KEEP_S, error)};
    return scope->raw && filtered_cache_init(&scope->shown, info, choice, SCOPE_KEEP_S, error);
}

void scope_clear(struct scope *scope)
{
    g_clear_pointer(&scope->raw, trace_cache_free);
    filtered_cache_clear(&scope->shown);
}

bool scope_append(struct scope *scope, struct block *block, GError **error)
{
    return trace_cache_append(scope->raw, block, error) &&
           filtered_cache_append(&scope->shown, block, error);
}

static struct samples read_all_kept(const struct trace_cache *traces, size_t channel)
{
    struct samples samples = {.first =
                                  (int64_t)(trace_cache_start_s(traces) *
                                            trace_cache_info(traces)->channels[channel].rate_hz)};
    samples.count = (size_t)MAX(0, trace_cache_length(traces, channel) - samples.first);
    samples_reserve(&samples, samples.count);
    trace_cache_read(traces, channel, samples.first, samples.count, samples.values);
    for (size_t i = 0; i < samples.count; i++)
        samples.status[i] = isnan(samples.values[i]) ? SAMPLE_LOST : SAMPLE_OK;
    return samples;
}

bool scope_set_filter(struct scope *scope, const struct filter_choice *choice, GError **error)
{
    const struct stream_info *info = trace_cache_info(scope->raw);
    const GArray *markers = trace_cache_markers(scope->raw);
    struct block past = {g_new(struct samples, info->channel_count), (struct event *)markers->data,
                         markers->len};
    for (size_t i = 0; i < info->channel_count; i++)
        past.channels[i] = read_all_kept(scope->raw, i);

    struct filtered_cache old = scope->shown, fresh;
    bool ok = filtered_cache_init(&fresh, info, choice, SCOPE_KEEP_S, error) &&
              filtered_cache_append(&fresh, &past, error);
    if (ok)
        scope->shown = fresh;
    filtered_cache_clear(ok ? &old : &fresh);
    samples_free(past.channels, info->channel_count);
    return ok;
}
