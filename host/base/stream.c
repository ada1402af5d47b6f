#include "base/stream.h"

#include "base/error.h"
#include "base/text.h"

size_t stream_lead_channel(const struct stream_info *info)
{
    size_t lead = 0;
    for (size_t i = 1; i < info->channel_count; i++) {
        if (info->channels[i].rate_hz > info->channels[lead].rate_hz)
            lead = i;
    }
    return lead;
}

bool stream_check_gap(int64_t samples, double rate_hz, const char *name, GError **error)
{
    double hours = (double)samples / rate_hz / 3600;
    return hours <= STREAM_MAX_GAP_HOURS ||
           fail(error,
                "%s: an outage of %.0f hours is over the limit of %d; "
                "what follows it belongs in a new recording",
                name, hours, STREAM_MAX_GAP_HOURS);
}

static void clear_event(void *event)
{
    g_free(((struct event *)event)->text);
}

GArray *event_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(struct event));
    g_array_set_clear_func(list, clear_event);
    return list;
}

void event_list_add(GArray *list, enum event_kind kind, double onset_s, double duration_s,
                    const char *text)
{
    struct event event = {.kind = kind,
                          .onset_s = onset_s,
                          .duration_s = duration_s,
                          .text = g_utf8_make_valid(text, -1)};
    g_array_append_val(list, event);
}

void event_list_append(GArray *list, const struct event *event)
{
    struct notice valid = notice_to_utf8(event_notice(event));
    struct event copy = *event;
    copy.text = valid.text;
    copy.remedy = valid.remedy;
    g_array_append_val(list, copy);
}

/* Frees the notice's text. */
static void add_notice(GArray *list, struct event event, struct notice notice)
{
    event.text = notice.text;
    event.remedy = notice.remedy;
    event_list_append(list, &event);
    g_free(notice.text);
}

void event_list_insert_by_onset(GArray *list, guint from, const struct event *event)
{
    guint at = list->len;
    while (at > from && g_array_index(list, struct event, at - 1).onset_s > event->onset_s)
        at--;
    struct event copy = *event;
    copy.text = g_strdup(event->text);
    g_array_insert_val(list, at, copy);
}

void event_list_notice(GArray *list, double onset_s, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(list, (struct event){.kind = EVENT_NOTICE, .onset_s = onset_s},
               notice_format(REMEDY(REMEDY_NONE), format, arguments));
    va_end(arguments);
}

void event_list_tell(GArray *list, enum event_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(list, (struct event){.kind = kind},
               notice_format(REMEDY(REMEDY_NONE), format, arguments));
    va_end(arguments);
}

void event_list_warn(GArray *list, enum event_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(list, (struct event){.kind = kind, .has_heading = true},
               notice_format(REMEDY(REMEDY_NONE), format, arguments));
    va_end(arguments);
}

void event_list_tell_with(GArray *list, enum event_kind kind, struct remedy remedy,
                          const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(list, (struct event){.kind = kind}, notice_format(remedy, format, arguments));
    va_end(arguments);
}

void event_list_tell_wrapping(GArray *list, enum event_kind kind, struct notice cause,
                              const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(list, (struct event){.kind = kind}, notice_wrap(cause, format, arguments));
    va_end(arguments);
}

double channel_microvolts_per_unit(const struct channel *channel)
{
    static const struct {
        const char *unit;
        double microvolts;
    } units[] = {{"uV", 1}, {"mV", 1e3}, {"V", 1e6}, {"nV", 1e-3}};
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_str_equal(channel->unit, units[i].unit))
            return units[i].microvolts;
    }
    return 0;
}

void samples_reserve(struct samples *samples, size_t room)
{
    samples->values = g_renew(double, samples->values, room);
    samples->status = g_renew(uint8_t, samples->status, room);
}

void samples_append_lost(struct samples *samples, size_t count)
{
    for (size_t i = samples->count; i < samples->count + count; i++) {
        samples->values[i] = NAN;
        samples->status[i] = SAMPLE_LOST;
    }
    samples->count += count;
}

void samples_advance(struct samples *channels, size_t channel_count)
{
    for (size_t i = 0; i < channel_count; i++) {
        channels[i].first += (int64_t)channels[i].count;
        channels[i].count = 0;
    }
}

void samples_free(struct samples *channels, size_t channel_count)
{
    for (size_t i = 0; channels && i < channel_count; i++) {
        g_free(channels[i].values);
        g_free(channels[i].status);
    }
    g_free(channels);
}

struct block *block_copy(const struct block *block, size_t channel_count)
{
    struct block *copy = g_memdup2(block, sizeof *block);
    copy->channels = g_memdup2(block->channels, channel_count * sizeof *block->channels);
    for (size_t i = 0; i < channel_count; i++) {
        struct samples *samples = &copy->channels[i];
        samples->values = g_memdup2(samples->values, samples->count * sizeof *samples->values);
        samples->status = g_memdup2(samples->status, samples->count);
    }
    copy->events = g_memdup2(block->events, block->event_count * sizeof *block->events);
    for (size_t i = 0; i < block->event_count; i++)
        copy->events[i].text = g_strdup(block->events[i].text);
    return copy;
}

void block_free(struct block *copy, size_t channel_count)
{
    samples_free(copy->channels, channel_count);
    for (size_t i = 0; i < copy->event_count; i++)
        clear_event(&copy->events[i]);
    g_free(copy->events);
    g_free(copy);
}

struct stream_info stream_anonymized(const struct stream_info *info, bool keeps_subject)
{
    struct stream_info result = *info;
    result.identity = (struct identity){0};
    result.start_us = 0;
    if (!keeps_subject)
        result.subject[0] = '\0';
    return result;
}

void channel_set_unit(struct channel *channel, const char *unit)
{
    static const char *const spellings[][2] = {
        {"uv", "uV"},          {"µv", "uV"},        {"μv", "uV"},
        {"microv", "uV"},      {"microvolt", "uV"}, {"microvolts", "uV"},
        {"мкв", "uV"},         {"mv", "mV"},        {"millivolts", "mV"},
        {"мв", "mV"},          {"v", "V"},          {"volt", "V"},
        {"volts", "V"},        {"millivolt", "mV"}, {"micro-volts", "uV"},
        {"micro volts", "uV"}, {"uvolts", "uV"},    {"nv", "nV"},
        {"nanovolts", "nV"},
    };
    text_copy(channel->unit, sizeof channel->unit, unit);
    g_autofree char *lower = g_utf8_strdown(channel->unit, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        if (g_str_equal(lower, spellings[i][0]))
            g_strlcpy(channel->unit, spellings[i][1], sizeof channel->unit);
    }
}
