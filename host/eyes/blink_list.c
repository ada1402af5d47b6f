#include "eyes/blink_list.h"

#define LIVE_CHECK_S     30 /* of good samples; a live stream has no end to wait for */
#define CONTACT_REPORT_S 1  /* contact is judged this early: live, no later report has come */

void blink_list_init(struct blink_list *list, const struct stream_info *info, size_t index,
                     double threshold_uv)
{
    const struct channel *channel = &info->channels[index];
    *list = (struct blink_list){.channel = channel,
                                .index = index,
                                .latest = g_array_new(FALSE, FALSE, sizeof(struct blink)),
                                .detector = blink_detector_new(channel, threshold_uv),
                                .check = eeg_check_new(channel, EEG_OR_EYES)};
    contact_init(&list->contact, info);
}

void blink_list_clear(struct blink_list *list)
{
    g_clear_pointer(&list->latest, g_array_unref);
    g_clear_pointer(&list->detector, blink_detector_free);
    g_clear_pointer(&list->check, eeg_check_free);
    contact_clear(&list->contact);
}

void blink_list_add(struct blink_list *list, const struct block *block)
{
    const struct samples *samples = &block->channels[list->index];
    list->samples += (int64_t)samples->count;
    for (size_t i = 0; i < samples->count; i++)
        list->good_samples += sample_is_good(samples->status[i]);
    contact_add(&list->contact, block);
    if (list->check)
        eeg_check_add(list->check, samples);

    g_array_set_size(list->latest, 0);
    blink_detector_add(list->detector, samples, list->latest);
    guint kept = 0;
    for (guint i = 0; i < list->latest->len; i++) {
        struct blink blink = g_array_index(list->latest, struct blink, i);
        if (contact_is_off(&list->contact, fmax(0, blink.time_s - CONTACT_REPORT_S)))
            continue;
        g_array_index(list->latest, struct blink, kept++) = blink;
        list->amplitude_sum += blink.amplitude;
    }
    g_array_set_size(list->latest, kept);
    list->count += kept;
}

struct blink_statistics blink_list_statistics(const struct blink_list *list)
{
    double signal_s = (double)list->good_samples / list->channel->rate_hz;
    return (struct blink_statistics){
        .duration_s = (double)list->samples / list->channel->rate_hz,
        .signal_s = signal_s,
        .count = list->count,
        .per_minute = 60 * (double)list->count / signal_s,
        .mean_amplitude = list->count ? list->amplitude_sum / (double)list->count : NAN,
    };
}

bool blink_list_can_judge_signal(const struct blink_list *list)
{
    return (double)list->good_samples >= LIVE_CHECK_S * list->channel->rate_hz;
}

void blink_list_take_doubt(struct blink_list *list, const char *name, GArray *notices)
{
    if (list->check)
        eeg_check_doubt(list->check, name, notices);
    g_clear_pointer(&list->check, eeg_check_free);
}
