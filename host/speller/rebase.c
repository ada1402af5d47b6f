#include "speller/rebase.h"

#define LOST_PER_BLOCK 4096 /* keeps memory flat through a long gap */

void rebase_init(struct rebase *rebase, const struct stream_info *info)
{
    *rebase = (struct rebase){info, NAN, g_new0(struct samples, info->channel_count),
                              g_new0(struct samples, info->channel_count)};
    for (size_t i = 0; i < info->channel_count; i++)
        samples_reserve(&rebase->lost[i], LOST_PER_BLOCK);
}

void rebase_clear(struct rebase *rebase)
{
    if (rebase->info)
        samples_free(rebase->lost, rebase->info->channel_count);
    g_free(rebase->channels);
    *rebase = (struct rebase){0};
}

/* Fills the lost block towards the one that is waiting. Returns whether there was a gap. */
static bool fill_gap(struct rebase *rebase)
{
    bool has_gap = false;
    for (size_t i = 0; i < rebase->info->channel_count; i++) {
        int64_t missing = rebase->channels[i].first - rebase->lost[i].first;
        samples_append_lost(&rebase->lost[i], (size_t)CLAMP(missing, 0, LOST_PER_BLOCK));
        has_gap |= missing > 0;
    }
    return has_gap;
}

/* Channels of different rates meet at whole seconds. */
static double next_whole_second(const struct stream_info *info, const struct block *block)
{
    double second = 0;
    for (size_t i = 0; i < info->channel_count; i++)
        second = fmax(second, ceil((double)block->channels[i].first / info->channels[i].rate_hz));
    return second;
}

/* Leaves out what comes before the origin. */
static struct samples counted_from(struct samples samples, int64_t origin)
{
    size_t early = (size_t)CLAMP(origin - samples.first, 0, (int64_t)samples.count);
    samples.first = MAX(0, samples.first - origin);
    samples.count -= early;
    if (early > 0) {
        samples.values += early;
        samples.status += early;
    }
    return samples;
}

void rebase_add(struct rebase *rebase, const struct block *block, rebased_fn *take, void *data)
{
    const struct stream_info *info = rebase->info;
    if (isnan(rebase->origin_s))
        rebase->origin_s = next_whole_second(info, block);
    for (size_t i = 0; i < info->channel_count; i++)
        rebase->channels[i] =
            counted_from(block->channels[i], llround(rebase->origin_s * info->channels[i].rate_hz));
    for (; fill_gap(rebase); samples_advance(rebase->lost, info->channel_count))
        take(data, &(struct block){.channels = rebase->lost});

    g_autofree struct event *events = g_memdup2(block->events, block->event_count * sizeof *events);
    for (size_t i = 0; i < block->event_count; i++)
        events[i].onset_s -= rebase->origin_s;
    take(data, &(struct block){rebase->channels, events, block->event_count});
    for (size_t i = 0; i < info->channel_count; i++)
        rebase->lost[i].first += (int64_t)rebase->channels[i].count;
}
