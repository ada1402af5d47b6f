#include "view/trace_cache.h"

#include <errno.h>

#include "view/paged_array.h"

#define LEVELS     6 /* an entry of the coarsest covers a million samples */
#define LEVEL_BITS 4 /* an entry sums up 16 of the level below */

#define LEVEL_WEIGHT (1.0F / (1 << LEVEL_BITS))

static const struct envelope EMPTY = {INFINITY, -INFINITY, 0};

struct track {
    struct paged_array levels[LEVELS]; /* floats, then envelopes */
    struct envelope pending[LEVELS];   /* the entry that each level will get next */
};

struct trace_cache {
    struct stream_info info;
    double keep_s;
    struct page_file file;
    struct track *tracks;
    GArray *markers;
};

/* The cache folder comes first, because /tmp is often in memory. */
static struct file *open_scratch_file(void)
{
    g_mkdir_with_parents(g_get_user_cache_dir(), 0700);
    struct file *file = file_open_scratch(g_get_user_cache_dir());
    return file ? file : file_open_scratch(g_get_tmp_dir());
}

struct trace_cache *trace_cache_new(const struct stream_info *info, double keep_s, GError **error)
{
    struct file *file = keep_s > 0 ? file_open_in_memory() : open_scratch_file();
    if (!file) {
        fail_errno(error, g_get_user_cache_dir(), "make a scratch file");
        return NULL;
    }
    struct trace_cache *cache = g_new(struct trace_cache, 1);
    *cache = (struct trace_cache){*info,
                                  keep_s,
                                  {.handle = file},
                                  g_new(struct track, info->channel_count),
                                  event_list_new()};
    cache->info.channels = g_memdup2(info->channels, info->channel_count * sizeof *info->channels);
    for (size_t i = 0; i < info->channel_count; i++) {
        int64_t keep = (int64_t)ceil(keep_s * info->channels[i].rate_hz);
        for (int level = 0; level < LEVELS; level++) {
            paged_array_init(&cache->tracks[i].levels[level], &cache->file,
                             level ? sizeof(struct envelope) : sizeof(float),
                             keep ? (keep >> level * LEVEL_BITS) + 1 : 0);
            cache->tracks[i].pending[level] = EMPTY;
        }
    }
    return cache;
}

void trace_cache_free(struct trace_cache *cache)
{
    if (!cache)
        return;
    for (size_t i = 0; i < cache->info.channel_count * LEVELS; i++)
        paged_array_clear(&cache->tracks[i / LEVELS].levels[i % LEVELS]);
    file_close(cache->file.handle);
    g_array_unref(cache->markers);
    g_free(cache->tracks);
    g_free(cache->info.channels);
    g_free(cache);
}

static void widen(struct envelope *envelope, struct envelope by, float weight)
{
    envelope->low = MIN(envelope->low, by.low);
    envelope->high = MAX(envelope->high, by.high);
    envelope->lost += weight * by.lost;
}

static struct envelope envelope_of(float value)
{
    return isnan(value) ? (struct envelope){INFINITY, -INFINITY, 1}
                        : (struct envelope){value, value, 0};
}

static void append_sample(struct track *track, float value)
{
    paged_array_append(&track->levels[0], &value);
    struct envelope entry = envelope_of(value);
    for (int level = 1; level < LEVELS; level++) {
        widen(&track->pending[level], entry, LEVEL_WEIGHT);
        if (track->levels[level - 1].count % (1 << LEVEL_BITS) != 0)
            return;
        entry = track->pending[level];
        track->pending[level] = EMPTY;
        paged_array_append(&track->levels[level], &entry);
    }
}

bool trace_cache_append(struct trace_cache *cache, const struct block *block, GError **error)
{
    for (size_t i = 0; i < cache->info.channel_count; i++) {
        const struct samples *samples = &block->channels[i];
        while (trace_cache_length(cache, i) < samples->first)
            append_sample(&cache->tracks[i], NAN);
        for (size_t k = 0; k < samples->count; k++)
            append_sample(&cache->tracks[i],
                          sample_is_good(samples->status[k]) ? (float)samples->values[k] : NAN);
    }
    for (size_t i = 0; i < block->event_count; i++) {
        if (block->events[i].kind == EVENT_ANNOTATION)
            event_list_insert_by_onset(cache->markers, 0, &block->events[i]);
    }
    while (cache->keep_s > 0 && cache->markers->len > 0 &&
           g_array_index(cache->markers, struct event, 0).onset_s < trace_cache_start_s(cache))
        g_array_remove_index(cache->markers, 0);
    errno = cache->file.failure;
    return !errno || fail_errno(error, g_get_user_cache_dir(), "keep the recording for viewing");
}

const struct stream_info *trace_cache_info(const struct trace_cache *cache)
{
    return &cache->info;
}

int64_t trace_cache_length(const struct trace_cache *cache, size_t channel)
{
    return cache->tracks[channel].levels[0].count;
}

double trace_cache_end_s(const struct trace_cache *cache)
{
    size_t lead = stream_lead_channel(&cache->info);
    return (double)trace_cache_length(cache, lead) / cache->info.channels[lead].rate_hz;
}

double trace_cache_start_s(const struct trace_cache *cache)
{
    return cache->keep_s > 0 ? fmax(0, trace_cache_end_s(cache) - cache->keep_s) : 0;
}

const GArray *trace_cache_markers(const struct trace_cache *cache)
{
    return cache->markers;
}

void trace_cache_read(const struct trace_cache *cache, size_t channel, int64_t first, size_t count,
                      double *values)
{
    g_autofree float *kept = g_new(float, count);
    for (size_t i = 0; i < count; i++)
        kept[i] = NAN;
    paged_array_read(&cache->tracks[channel].levels[0], first, count, kept);
    for (size_t i = 0; i < count; i++)
        values[i] = kept[i];
}

static struct envelope *read_level(const struct track *track, int level, int64_t first,
                                   size_t count)
{
    const struct paged_array *array = &track->levels[level];
    struct envelope *entries = g_new(struct envelope, count);
    for (size_t i = 0; i < count; i++)
        entries[i] = EMPTY;
    if (level == 0) {
        g_autofree float *values = g_new(float, count);
        for (size_t i = 0; i < count; i++)
            values[i] = INFINITY;
        paged_array_read(array, first, count, values);
        for (size_t i = 0; i < count; i++)
            entries[i] = values[i] == INFINITY ? EMPTY : envelope_of(values[i]);
        return entries;
    }
    paged_array_read(array, first, count, entries);
    for (int below = 1;
         below <= level && array->count >= first && array->count - first < (int64_t)count; below++)
        widen(&entries[array->count - first], track->pending[below],
              powf(LEVEL_WEIGHT, (float)(level - below)));
    return entries;
}

void trace_cache_envelopes(const struct trace_cache *cache, size_t channel, double start_s,
                           double step_s, size_t count, struct envelope *envelopes)
{
    double rate_hz = cache->info.channels[channel].rate_hz;
    int level = 0;
    for (; level + 1 < LEVELS && step_s * rate_hz >= 1 << LEVEL_BITS; level++)
        rate_hz /= 1 << LEVEL_BITS;

    int64_t first = (int64_t)ceil(start_s * rate_hz - 1e-6);
    int64_t end = (int64_t)ceil((start_s + (double)count * step_s) * rate_hz - 1e-6);
    g_autofree struct envelope *entries =
        read_level(&cache->tracks[channel], level, first, (size_t)(end - first));
    int64_t at = first;
    for (size_t i = 0; i < count; i++) {
        envelopes[i] = EMPTY;
        int64_t from = at;
        for (; at < end && (double)at < (start_s + (double)(i + 1) * step_s) * rate_hz - 1e-6; at++)
            widen(&envelopes[i], entries[at - first], 1);
        envelopes[i].lost /= (float)MAX(at - from, 1);
    }
}
