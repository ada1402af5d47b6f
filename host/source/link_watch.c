#include "source/link_watch.h"

#define SILENCE_US    1500000 /* with no sample, before the alarm */
#define FLOWING_US    500000  /* a Bluetooth port that reconnects in vain may give a last few */
#define REPLUGGED_US  6000000 /* ...and goes away again within this */
#define GARBLED_BYTES 100     /* with no frame; several packets' worth */

static int64_t silence_us(const struct link_watch *watch)
{
    return watch->rate_hz > 0 ? MAX(SILENCE_US, (int64_t)(1.5e6 / watch->rate_hz)) : SILENCE_US;
}

static void note_activity(struct link_watch *watch, struct link_activity activity)
{
    if (activity.samples > watch->last.samples) {
        if (activity.now_us - watch->sample_us >= silence_us(watch) ||
            watch->unplugged_us > watch->sample_us)
            watch->flowing_since_us = activity.now_us;
        watch->sample_us = activity.now_us;
    }
    if (activity.bytes > watch->last.bytes)
        watch->byte_us = activity.now_us;
    if (!activity.is_connected)
        watch->unplugged_us = activity.now_us;
    watch->last = activity;
}

static enum link_state next_state(const struct link_watch *watch)
{
    struct link_activity activity = watch->last;
    if (!activity.is_connected)
        return LINK_UNPLUGGED;
    bool is_flowing = activity.samples > 0 &&
                      activity.now_us - watch->sample_us < silence_us(watch) &&
                      watch->sample_us > watch->unplugged_us;
    if (is_flowing)
        return !watch->alarm || watch->sample_us - watch->flowing_since_us >= FLOWING_US
                   ? LINK_UP
                   : watch->state;
    if (watch->state == LINK_UNPLUGGED && activity.now_us - watch->unplugged_us < REPLUGGED_US)
        return LINK_UNPLUGGED;
    if (activity.now_us >= SILENCE_US && activity.now_us - watch->byte_us < SILENCE_US &&
        activity.bytes_since_frame >= GARBLED_BYTES)
        return LINK_GARBLED;
    return activity.samples > 0 || watch->alarm || activity.now_us > 2 * SILENCE_US ? LINK_SILENT
                                                                                    : LINK_WAITING;
}

static char *describe_outage(const struct link_watch *watch)
{
    if (watch->state == LINK_UNPLUGGED)
        return g_strdup_printf(
            "%s: unplugged or out of reach; it is awaited, and the gap is marked", watch->name);
    if (watch->state == LINK_GARBLED)
        return g_strdup_printf("%s: bytes arrive but form no packets; check the baud rate (now %d) "
                               "and the device type",
                               watch->name, watch->baud);
    return g_strdup_printf("%s: no signal; check that the device is on and in range", watch->name);
}

void link_watch_update(struct link_watch *watch, struct link_activity activity, GArray *events)
{
    enum link_state was = watch->state;
    note_activity(watch, activity);
    watch->state = next_state(watch);
    if (watch->state == was)
        return;
    if (watch->state <= LINK_UP) {
        if (watch->alarm)
            event_list_tell(events, EVENT_NOTICE, "%s: the signal is back", watch->name);
        watch->alarm = NULL;
        watch->told_of_garbling = false;
        return;
    }
    g_autofree char *text = describe_outage(watch);
    bool is_garbled = watch->state == LINK_GARBLED;
    if (!watch->alarm || (is_garbled && !watch->told_of_garbling))
        event_list_tell(events, watch->alarm ? EVENT_NOTICE : EVENT_ALARM, "%s", text);
    watch->told_of_garbling |= is_garbled;
    watch->alarm = g_intern_string(text);
}
