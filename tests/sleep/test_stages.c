/* Stage lists as others write them, their statistics, and the wavelet. */
#include "suite.h"

#include "dsp/wavelet.h"
#include "sleep/reference.h"
#include "sleep/statistics.h"

static const char LETTERS[] = "W123R?";

static struct stage_list list_of(const char *letters)
{
    struct stage_list list = {g_new0(struct scored_epoch, strlen(letters)), strlen(letters)};
    for (size_t i = 0; i < list.count; i++)
        list.epochs[i].stage = (enum stage)(strchr(LETTERS, letters[i]) - LETTERS);
    return list;
}

/* The stages as letters, or the error's text. */
static char *read_letters(const char *path, int64_t start_us)
{
    g_autoptr(GError) error = NULL;
    struct stage_list list;
    if (!sleep_reference_read(&list, path, start_us, NULL, &error))
        return g_strdup(error->message);
    char *letters = g_malloc0(list.count + 1);
    for (size_t i = 0; i < list.count; i++)
        letters[i] = LETTERS[list.epochs[i].stage];
    g_free(list.epochs);
    return letters;
}

static const struct {
    const char *text, *pattern;
} TABLES[] = {
    {"start_s,stage\n0,W\n30,N1\n60,?\n90,R\n", "W1?R"},
    {"\xEF\xBB\xBF"
     "Stage;Start_s\r\nwake;0,0\r\nREM;30,0\r\n;\r\n",
     "WR"},
    {"My night\n\nstart_s,stage\n0,W\n30,N1\n", "W1"},
    {"30\tN2\n0\tW\n", "W2"},
    {"W\nSleep stage 2\nS4\n", "W23"},
    {"onset,duration,description\n0,60,Sleep stage W\n90,30,Sleep stage 4\n", "WW?3"},
    {"start_s,stage\n0,0\n30,4\n", "*line 2: labs number*"},
    {"start_s,stage\n0,W\n30,N7\n", "*line 3: \"N7\" is no stage*"},
    {"start_s,stage\n0,W\n1,N1\n2,N2\n", "*not 30 s apart*"},
    {"start_s,stage\n0,W\n0,N1\n", "*both W and N1 at 0 s*"},
    {"start_s,stage\n1e15,W\n", "*line 2: its times are too large for seconds*"},
    {"start_s,stage\n-1e12,W\n", "*line 2: expected seconds*"},
    {"start_s,stage\n", "*no sleep stages*"},
};

START_TEST(tables_are_read_or_refused_with_a_reason)
{
    ck_assert(g_file_set_contents("stages.csv", TABLES[_i].text, -1, NULL));
    g_autofree char *found = read_letters("stages.csv", 0);
    ck_assert_msg(g_pattern_match_simple(TABLES[_i].pattern, found), "%s", found);
}
END_TEST

START_TEST(a_hypnogram_is_aligned_by_its_clock)
{
    struct stage_list list = list_of("W12R");
    struct stream_info recording = {.start_us = 1700000000 * (int64_t)G_USEC_PER_SEC};
    ck_assert(stage_list_save_edf(&list, &recording, "stages.edf", false, NULL));
    g_autofree char *late = read_letters("stages.edf", recording.start_us - 60 * G_USEC_PER_SEC);
    g_autofree char *early = read_letters("stages.edf", recording.start_us + 60 * G_USEC_PER_SEC);
    ck_assert_str_eq(late, "??W12R");
    ck_assert_str_eq(early, "2R");
    g_free(list.epochs);
}
END_TEST

START_TEST(statistics_follow_their_definitions)
{
    struct stage_list list = list_of("W?W122W?W2RRWW");
    struct sleep_statistics found = sleep_statistics_of(&list);
    ck_assert_double_eq(found.sleep_s, 180);
    ck_assert_double_eq(found.efficiency, 0.5);
    ck_assert_double_eq(found.sleep_latency_s, 90);
    ck_assert_double_eq(found.stage_latency_s[STAGE_R], 210);
    ck_assert_double_nan(found.stage_latency_s[STAGE_N3]);
    ck_assert_double_eq(found.wake_after_onset_s, 60);
    ck_assert_uint_eq(found.awakenings, 1);
    g_free(list.epochs);
}
END_TEST

START_TEST(kappa_discounts_chance)
{
    struct stage_list ours = list_of("WWW2W22222?"), theirs = list_of("WWWW222222RR");
    struct sleep_agreement found = sleep_agreement_of(&ours, &theirs);
    ck_assert_uint_eq(found.left_out, 2);
    ck_assert_uint_eq(found.confusion[STAGE_N2][STAGE_N2], 5);
    ck_assert_double_eq_tol(found.kappa, (0.8 - 0.52) / (1 - 0.52), 1e-12);
    ck_assert_double_eq_tol(found.baseline_accuracy, 0.6, 1e-12);
    g_free(ours.epochs);
    g_free(theirs.epochs);
}
END_TEST

START_TEST(the_wavelet_has_no_detail_in_a_cubic_and_keeps_energy)
{
    double cubic[40], impulse[40] = {[20] = 1}, details[20], energy = 0;
    for (int i = 0; i < 40; i++)
        cubic[i] = pow(i - 15, 3);
    ck_assert_uint_eq(wavelet_split(cubic, 40, details), 17);
    for (int i = 0; i < 17; i++)
        ck_assert_double_eq_tol(details[i], 0, 1e-6);
    wavelet_split(impulse, 40, details);
    for (int i = 0; i < 17; i++)
        energy += impulse[i] * impulse[i] + details[i] * details[i];
    ck_assert_double_eq_tol(energy, 1, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, tables_are_read_or_refused_with_a_reason, 0, G_N_ELEMENTS(TABLES));
    tcase_add_test(tests, a_hypnogram_is_aligned_by_its_clock);
    tcase_add_test(tests, statistics_follow_their_definitions);
    tcase_add_test(tests, kappa_discounts_chance);
    tcase_add_test(tests, the_wavelet_has_no_detail_in_a_cubic_and_keeps_energy);
}
