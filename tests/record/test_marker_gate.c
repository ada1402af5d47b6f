/* Markers past the limits are split or counted, never dropped unseen. */
#include "source/marker_gate.h"
#include "suite.h"

static void mark(struct reader *reader, const char *text, int64_t ago_us)
{
    event_list_add(reader->events, EVENT_ANNOTATION, (double)-ago_us * 1e-6, 0, text);
}

static struct reader *reader;
static struct marker_gate *gate;

static void open_gate(void)
{
    reader = reader_new(sizeof *reader, NULL, reader_free);
    reader->mark = mark;
    gate = marker_gate_new(reader, "sender");
}

static void close_gate(void)
{
    marker_gate_free(gate);
    reader_free(reader);
}

static const struct event *event(guint index)
{
    ck_assert_uint_lt(index, reader->events->len);
    return &g_array_index(reader->events, struct event, index);
}

START_TEST(the_stated_rate_passes_for_ever)
{
    for (int i = 0; i < 6000; i++) {
        int64_t now_us = i < 1000 ? 0 : (i - 999) * 10001;
        marker_gate_pass(gate, "x", 0, now_us);
        marker_gate_tell(gate, now_us, false);
    }
    ck_assert(reader->events->len == 6000 && reader->progress.markers_left_out == 0);
}
END_TEST

START_TEST(a_flood_is_told_at_once_and_counted_in_the_recording)
{
    const int64_t hour_us = 3600 * (int64_t)G_USEC_PER_SEC; /* of quiet, which saves nothing up */
    for (int i = 0; i < 1234; i++)
        marker_gate_pass(gate, "x", 0, hour_us);
    marker_gate_tell(gate, hour_us, false);
    ck_assert(reader->events->len == 1001 && event(1000)->kind == EVENT_WARNING);
    marker_gate_tell(gate, hour_us + (_i ? 0 : G_USEC_PER_SEC), _i);
    ck_assert_str_eq(event(1001)->text, "markers left out: 234");
    ck_assert_double_eq_tol(event(1001)->onset_s, _i ? 0 : -1, 1e-9);
    ck_assert_int_eq(reader->progress.markers_left_out, 234);
}
END_TEST

START_TEST(a_long_text_is_split_between_letters)
{
    g_autoptr(GString) text = g_string_new("");
    while (text->len < 3000)
        g_string_append(text, "€");
    marker_gate_pass(gate, text->str, 0, 0);
    ck_assert_uint_eq(strlen(event(0)->text), 1998);
    ck_assert_str_eq(event(1)->text, text->str + 1998);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_gate, close_gate);
    tcase_add_test(tests, the_stated_rate_passes_for_ever);
    tcase_add_loop_test(tests, a_flood_is_told_at_once_and_counted_in_the_recording, 0, 2);
    tcase_add_test(tests, a_long_text_is_split_between_letters);
}
