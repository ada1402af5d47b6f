/* Holds each simulated sender to what was last measured. See docs/timing-tests.md. */
#include "sender_score.h"
#include "suite.h"

#define RENEW "run \"make measure-senders\""

struct measured {
    const char *name, *path;
    bool is_right;
    struct score score;
};

#define RIGHT(name, path, ...) {name, path, true, {{__VA_ARGS__}}},
#define WRONG(name, path, ...) {name, path, false, {{__VA_ARGS__}}},
static const struct measured MEASURED[] = {
#include "measured.inc"
};

static const struct measured *find_measured(const char *name, const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(MEASURED); i++) {
        if (g_str_equal(MEASURED[i].name, name) && g_str_equal(MEASURED[i].path, path))
            return &MEASURED[i];
    }
    return NULL;
}

static void hold_to_measured(const struct sender_case *which, enum sender_path path,
                             GString *changes)
{
    const struct measured *before = find_measured(which->name, PATH_NAMES[path]);
    ck_assert_msg(before, "%s has not been measured; " RENEW, which->name);
    ck_assert(before->is_right == score_is_right(&before->score));
    struct score score = score_case(which, path, 0, RECORDED_SEEDS);
    ck_assert_msg(score.of[SENT] == before->score.of[SENT] &&
                      score.of[LOST] == before->score.of[LOST],
                  "%s is no longer the sender that was measured; " RENEW, which->name);
    for (int i = MISPLACED; i < FIGURE_COUNT; i++) {
        int64_t was = before->score.of[i], is = score.of[i];
        if (is != was)
            g_string_append_printf(
                changes, "\n  %s: %s %s, from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT,
                PATH_NAMES[path], FIGURE_NAMES[i], is > was ? "WORSE" : "better", was, is);
    }
}

/* A gain fails too until it is recorded, or it could be lost again unseen. */
START_TEST(no_sender_fares_otherwise_than_measured)
{
    g_autoptr(GString) changes = g_string_new("");
    for (int path = 0; path < PATH_COUNT; path++) {
        if (path_takes(path, &SENDER_CASES[_i]))
            hold_to_measured(&SENDER_CASES[_i], path, changes);
    }
    ck_assert_msg(changes->len == 0, "%s:%s\n  Mend what is worse, and then " RENEW,
                  SENDER_CASES[_i].name, changes->str);
}
END_TEST

/* 100 rows, 20 lost and 100 more are read with a gap of `found` before row `before`. */
static const struct {
    enum stamping stamping;
    guint before;
    int found;
    double measured_hz;
    int64_t misplaced, missed, invented, bad_advice;
} PLANTED[] = {
    {EXACT, 100, 20, 100, 0, 0, 0, 0},     {EXACT, 100, 19, 100, 100, 1, 0, 0},
    {EXACT, 100, 60, 100, 100, 0, 40, 0},  {EXACT, 97, 20, 100, 3, 20, 20, 0},
    {EXACT, 100, 0, 91, 100, 20, 0, 1},    {AS_SENT, 100, 23, 100, 0, 0, 0, 0},
    {AS_SENT, 100, 24, 100, 100, 0, 1, 0},
};

START_TEST(planted_faults_are_counted)
{
    struct sender_case which = {.kind = {PLANTED[_i].stamping, 1, 100, 100, .jitter_s = 0.01},
                                .form = FORM_LOGGER};
    struct sender sender;
    sender_init(&sender, which.kind, 0);
    sender_send_for(&sender, 1);
    sender_lose(&sender, 20);
    sender_send_for(&sender, 1);
    struct landing landings[200];
    for (guint i = 0; i < G_N_ELEMENTS(landings); i++)
        landings[i] =
            (struct landing){.index = i + (i < PLANTED[_i].before ? 0 : PLANTED[_i].found)};
    struct reading reading = {landings, 200 + PLANTED[_i].found, 100, PLANTED[_i].measured_hz,
                              .advises_rate = PLANTED[_i].measured_hz != 100};

    struct score score = score_reading(&reading, PATH_FILE, &which, &sender);
    ck_assert_int_eq(score.of[FOUND], PLANTED[_i].found);
    ck_assert_int_eq(score.of[MISPLACED], PLANTED[_i].misplaced);
    ck_assert_int_eq(score.of[MISSED], PLANTED[_i].missed);
    ck_assert_int_eq(score.of[INVENTED], PLANTED[_i].invented);
    ck_assert_int_eq(score.of[BAD_ADVICE], PLANTED[_i].bad_advice);
    ck_assert_int_eq(score.of[RATE_PPM], llround(1e4 * (100 - PLANTED[_i].measured_hz)));
    sender_clear(&sender);
}
END_TEST

/* The first row is dropped, and the second comes out at index _i: only 2 is too late. */
START_TEST(a_dropped_first_row_misplaces_no_other)
{
    struct sender_case which = {.kind = {EXACT, 1, 100, .true_hz = 100}, .form = FORM_MILLIS};
    struct sender sender;
    sender_init(&sender, which.kind, 0);
    sender_send_for(&sender, 0.03);
    struct landing landings[] = {{.index = -1}, {.index = _i}, {.index = _i + 1}};
    struct reading reading = {landings, _i + 2, 100, .measured_hz = 100};

    struct score score = score_reading(&reading, PATH_FILE, &which, &sender);
    ck_assert_int_eq(score.of[MISPLACED], _i < 2 ? 1 : 3);
    ck_assert_int_eq(score.of[INVENTED], _i < 2 ? 0 : 1);
    sender_clear(&sender);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_dropped_first_row_misplaces_no_other, 0, 3);
    tcase_add_loop_test(tests, planted_faults_are_counted, 0, G_N_ELEMENTS(PLANTED));
    tcase_add_loop_test(tests, no_sender_fares_otherwise_than_measured, 0, SENDER_CASE_COUNT);
}
