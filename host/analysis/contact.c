#include "analysis/contact.h"

#include "base/label.h"
#include "common/thinkgear_packet.h"

enum state {
    CONTACT_GOOD,
    CONTACT_POOR,
    CONTACT_OFF
};

void contact_init(struct contact *contact, const struct stream_info *info)
{
    *contact = (struct contact){.info = info, .onsets = event_list_new()};
}

void contact_clear(struct contact *contact)
{
    g_clear_pointer(&contact->onsets, g_array_unref);
}

static bool is_report(const struct channel *channel)
{
    return g_str_equal(channel->label, "poor_signal");
}

int contact_delay_s(const struct contact *contact)
{
    for (size_t i = 0; i < contact->info->channel_count; i++) {
        if (is_report(&contact->info->channels[i]))
            return CONTACT_WARNING_S + 2;
    }
    return 0;
}

static enum state state_at(const struct contact *contact, int64_t second)
{
    second = MIN(second, contact->known_to - 1);
    return second >= 0 ? contact->states[second % CONTACT_SECONDS] : CONTACT_GOOD;
}

bool contact_is_off(const struct contact *contact, double time_s)
{
    return state_at(contact, (int64_t)time_s) == CONTACT_OFF;
}

bool contact_is_bad(const struct contact *contact, int64_t second)
{
    int64_t ahead = second;
    while (ahead < second + CONTACT_WARNING_S && state_at(contact, ahead) == CONTACT_POOR)
        ahead++;
    return state_at(contact, ahead) == CONTACT_OFF || state_at(contact, second - 1) == CONTACT_OFF;
}

static void note(struct contact *contact, double time_s, enum state state)
{
    for (enum state before = state_at(contact, (int64_t)time_s);
         contact->known_to <= (int64_t)time_s;)
        contact->states[contact->known_to++ % CONTACT_SECONDS] = (uint8_t)before;
    contact->states[(int64_t)time_s % CONTACT_SECONDS] = (uint8_t)state;
}

static enum state state_of_report(double poor_signal)
{
    return poor_signal >= THINKGEAR_NO_CONTACT ? CONTACT_OFF
           : poor_signal > 0                   ? CONTACT_POOR
                                               : CONTACT_GOOD;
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
            note(contact, time_s, CONTACT_OFF);
            note(contact, time_s + 1, CONTACT_GOOD); /* until it turns out otherwise */
        }
    }
}

void contact_add(struct contact *contact, const struct block *block)
{
    const struct stream_info *info = contact->info;
    for (size_t i = 0; i < block->event_count; i++) {
        if (block->events[i].kind == EVENT_ANNOTATION &&
            g_str_equal(block->events[i].text, LEAD_OFF_TEXT))
            event_list_insert_by_onset(contact->onsets, 0, &block->events[i]);
    }
    size_t lead = stream_lead_channel(info);
    follow_lead_off(contact, &block->channels[lead], info->channels[lead].rate_hz);

    for (size_t i = 0; i < info->channel_count; i++) {
        const struct samples *reports = &block->channels[i];
        for (size_t k = 0; is_report(&info->channels[i]) && k < reports->count; k++) {
            if (sample_is_good(reports->status[k]))
                note(contact, (double)(reports->first + (int64_t)k) / info->channels[i].rate_hz,
                     state_of_report(reports->values[k]));
        }
    }
}
