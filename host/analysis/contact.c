#include "analysis/contact.h"

#include "common/thinkgear_packet.h"

void contact_init(struct contact *contact, const struct stream_info *info)
{
    *contact = (struct contact){.info = info, .onsets = event_list_new()};
}

void contact_clear(struct contact *contact)
{
    g_clear_pointer(&contact->onsets, g_array_unref);
}

bool contact_is_off(const struct contact *contact, double time_s)
{
    int64_t second = MIN((int64_t)time_s, contact->known_to - 1);
    return second >= 0 && contact->is_off[second % CONTACT_SECONDS];
}

static void note(struct contact *contact, double time_s, bool is_off)
{
    for (bool before = contact_is_off(contact, time_s); contact->known_to <= (int64_t)time_s;)
        contact->is_off[contact->known_to++ % CONTACT_SECONDS] = before;
    contact->is_off[(int64_t)time_s % CONTACT_SECONDS] = is_off;
}

static void follow_lead_off(struct contact *contact, const struct samples *lead, double rate_hz)
{
    GArray *onsets = contact->onsets;
    for (size_t i = 0; i < lead->count && (onsets->len > 0 || contact->is_lead_off); i++) {
        double time_s = (double)(lead->first + (int64_t)i) / rate_hz;
        bool begins = onsets->len > 0 &&
                      g_array_index(onsets, struct event, 0).onset_s < time_s + 0.5 / rate_hz;
        if (begins)
            g_array_remove_index(onsets, 0);
        contact->is_lead_off = (contact->is_lead_off || begins) && lead->status[i] == SAMPLE_LOST;
        if (contact->is_lead_off) {
            note(contact, time_s, true);
            note(contact, time_s + 1, false); /* until it turns out otherwise */
        }
    }
}

void contact_add(struct contact *contact, const struct block *block)
{
    const struct stream_info *info = contact->info;
    for (size_t i = 0; i < block->event_count; i++) {
        if (block->events[i].kind == EVENT_ANNOTATION &&
            g_str_equal(block->events[i].text, "lead off"))
            event_list_insert_by_onset(contact->onsets, 0, &block->events[i]);
    }
    size_t lead = stream_lead_channel(info);
    follow_lead_off(contact, &block->channels[lead], info->channels[lead].rate_hz);

    for (size_t i = 0; i < info->channel_count; i++) {
        const struct samples *reports = &block->channels[i];
        for (size_t k = 0;
             g_str_equal(info->channels[i].label, "poor_signal") && k < reports->count; k++) {
            if (sample_is_good(reports->status[k]))
                note(contact, (double)(reports->first + (int64_t)k) / info->channels[i].rate_hz,
                     reports->values[k] >= THINKGEAR_NO_CONTACT);
        }
    }
}
