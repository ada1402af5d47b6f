/* One outage is one alarm. */
#include "collect.h"
#include "source/link_watch.h"
#include "suite.h"

static struct link_watch watch;
static struct link_activity activity;
static GString *heard;

enum behaviour {
    SENDS,
    IS_SILENT,
    GARBLES,
    IS_GONE
};

static void start_watching(void)
{
    watch = (struct link_watch){"port", 57600, 512, .state = LINK_WAITING};
    activity = (struct link_activity){0};
    heard = g_string_truncate(heard ? heard : g_string_new(""), 0);
}

static void pass(double seconds, enum behaviour behaviour)
{
    g_autoptr(GArray) events = event_list_new();
    for (long steps = lround(seconds * 10); steps > 0; steps--) {
        activity.now_us += 100000;
        activity.is_connected = behaviour != IS_GONE;
        activity.samples += behaviour == SENDS ? 51 : 0;
        activity.bytes += behaviour == SENDS || behaviour == GARBLES ? 400 : 0;
        activity.bytes_since_frame =
            behaviour == SENDS ? 0 : activity.bytes_since_frame + (behaviour == GARBLES ? 400 : 0);
        link_watch_update(&watch, activity, events);
    }
    for (guint i = 0; i < events->len; i++) {
        const struct event *event = &g_array_index(events, struct event, i);
        g_string_append(heard, event->kind == EVENT_ALARM       ? "alarm "
                               : strstr(event->text, "is back") ? "back "
                                                                : "advice ");
    }
}

START_TEST(a_port_that_reconnects_in_vain_all_night)
{
    pass(5, SENDS);
    for (int i = 0; i < 1000; i++) {
        pass(0.2, IS_GONE);
        pass(0.1 * (i % 3), SENDS); /* what was left in a buffer */
        pass(0.2 + i % 9, IS_SILENT);
        ck_assert(watch.state > LINK_UP && watch.alarm);
    }
    ck_assert_str_eq(heard->str, "alarm ");
    pass(1, SENDS);
    ck_assert(watch.state == LINK_UP && !watch.alarm);
    pass(2, IS_SILENT);
    ck_assert_str_eq(heard->str, "alarm back alarm ");
}
END_TEST

START_TEST(a_wrong_baud_rate_is_pointed_out_once)
{
    pass(4, IS_SILENT);
    for (int i = 0; i < 5; i++) {
        pass(2, GARBLES);
        assert_contains(watch.alarm, "baud rate (now 57600)");
        pass(2, IS_SILENT);
    }
    ck_assert_str_eq(heard->str, "alarm advice ");
}
END_TEST

START_TEST(a_slow_device_is_not_silent_between_samples)
{
    watch.rate_hz = 0.5;
    for (int i = 0; i < 10; i++) {
        pass(0.1, SENDS);
        pass(1.9, IS_SILENT);
    }
    ck_assert_str_eq(heard->str, "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start_watching, NULL);
    tcase_add_test(tests, a_port_that_reconnects_in_vain_all_night);
    tcase_add_test(tests, a_wrong_baud_rate_is_pointed_out_once);
    tcase_add_test(tests, a_slow_device_is_not_silent_between_samples);
}
