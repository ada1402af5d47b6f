/* Where a review is found and saved, and what the window asks before it drops or replaces work. */
#include <glib/gstdio.h>

#include "base/local_time.h"
#include "collect.h"
#include "format/writer.h"
#include "suite.h"
#include "window_model.h"

#define RATE    100
#define SECONDS 120
#define MONDAY  "2026-03-02T23:00:00.250000"
#define TUESDAY "2026-03-03T22:30:00.000000"

static struct editor *const editor = &model.reviewing.editor;

/* With no start, the seed tells nights apart. A name with .bdf holds what EDF would coarsen. */
static void write_night(const char *path, const char *start, guint32 seed)
{
    static double values[RATE * SECONDS];
    static uint8_t status[RATE * SECONDS];
    int most = g_str_has_suffix(path, ".bdf") ? 8388607 : 32767;
    struct channel channel = {
        .label = "C4", .rate_hz = RATE, .gain = 0.1, .count_min = -most - 1, .count_max = most};
    channel_set_unit(&channel, "uV");
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (int i = 0; i < RATE * SECONDS; i++)
        values[i] = g_rand_double_range(random, -0.1 * most, 0.1 * most);
    struct stream_info info = {&channel, 1, .start_us = start ? local_time_from_iso(start) : 0};
    struct samples samples = {0, RATE * SECONDS, values, status};
    struct writer *writer = writer_open(path, &info, &(struct writer_options){.force = true}, NULL);
    ck_assert(writer->write(writer, &(struct block){&samples, NULL, 0}, NULL) &&
              writer->finish(writer, NULL));
    writer_free(writer);
}

static void write_review(const char *path, const char *start, const char *stage)
{
    g_autofree char *text =
        g_strdup_printf("# radioeeg review 1\nstart %s\nstage 0 30 %s\n", start, stage);
    write_text(path, text);
}

static void open_night(const char *path)
{
    model_open(&model, path);
    ck_assert(!model.question.action);
    tick_until(model.reviewing.is_open && !model.document.loader);
}

static void score(size_t epoch, enum stage stage)
{
    editor_score(editor, epoch, stage);
    reviewing_flush(&model.reviewing);
}

static enum stage users_stage(size_t epoch)
{
    return review_stage(&editor->review, epoch);
}

static void assert_holds(const char *path, const char *part)
{
    g_autofree char *text = infile_read_text(path, NULL);
    ck_assert_msg(text, "%s is missing", path);
    assert_contains(text, part);
}

static bool exists(const char *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static char *spare_path(const char *name)
{
    g_autofree char *folder = review_spare_folder();
    g_mkdir_with_parents(folder, 0700);
    return g_build_filename(folder, name, NULL);
}

/* Tests that share a process share this folder. */
static void remove_spares(void)
{
    g_autofree char *folder = review_spare_folder();
    GDir *listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_remove(path);
    }
    g_clear_pointer(&listing, g_dir_close);
    g_remove(folder);
}

static void finish(void)
{
    end();
    remove_spares();
}

/* Permissions do not stop root, so a folder that is away stands in for a read-only one. */
static void begin_on_card(const char *start)
{
    begin("");
    g_mkdir("card", 0700);
    write_night("card/night.edf", start, 1);
}

static void pull_card(void)
{
    tick_until(!model.reviewing.staging.job);
    ck_assert_int_eq(g_rename("card", "pulled"), 0);
}

static void insert_card(void)
{
    ck_assert_int_eq(g_rename("pulled", "card"), 0);
}

static void fail_to_save(void)
{
    begin_on_card(MONDAY);
    open_night("card/night.edf");
    g_autofree char *folder = review_spare_folder();
    g_mkdir_with_parents(g_get_user_data_dir(), 0700);
    remove_spares();
    write_text(folder, "a file in the folder's way");
    pull_card();
    score(0, STAGE_R);
    assert_contains(model.message.text, "NOT saved");
}

START_TEST(another_nights_review_is_left_out_and_kept)
{
    begin("");
    write_night("night.edf", TUESDAY, 1);
    write_review("night.review", MONDAY, "R");
    open_night("night.edf");
    assert_contains(model.message.text, "began at another time (2026-03-02 23:00:00, not");
    ck_assert_int_eq(users_stage(0), STAGE_UNSCORED);
    score(1, STAGE_N2);
    assert_holds("night.review", MONDAY "\nstage 0 30 R\n");
    assert_holds("night.20260303-223000.review", TUESDAY "\nstage 30 30 N2\n");
    open_night("night.edf");
    ck_assert(users_stage(0) == STAGE_UNSCORED && users_stage(1) == STAGE_N2);

    /* Monday's recording had been renamed. Each review ends up under its recording's name. */
    write_night("monday.edf", MONDAY, 2);
    open_night("monday.edf");
    assert_contains(model.message.text, "night.review was made for this recording under another");
    ck_assert(users_stage(0) == STAGE_R && exists("night.review"));
    score(2, STAGE_W);
    assert_holds("monday.review", "stage 0 30 R\nstage 60 30 W\n");
    open_night("night.edf");
    score(2, STAGE_N3);
    assert_holds("night.review", "stage 30 30 N2\nstage 60 30 N3\n");
    ck_assert(!exists("night.20260303-223000.review"));
    assert_contains(model.message.text, "now saved as night.review");
    finish();
}
END_TEST

START_TEST(a_review_that_may_be_anothers_is_not_taken)
{
    static const struct {
        const char *start, *other_night, *other_review, *message;
    } cases[] = {
        {MONDAY, "old.edf", NULL, "belongs to old.edf"},
        {MONDAY, "old.bdf", NULL, "belongs to old.bdf"},
        {MONDAY, "twin.edf", NULL, "fits twin.edf as well"},
        {MONDAY, NULL, "older.review", "older.review fits this recording as well"},
        {"2026-03-02T23:00:01", NULL, NULL, "not the same"},
        {TUESDAY, NULL, NULL, NULL},
    };
    begin("");
    write_night("new.edf", MONDAY, 1);
    write_review("old.review", cases[_i].start, "R");
    if (cases[_i].other_night)
        write_night(cases[_i].other_night, MONDAY, 1);
    if (cases[_i].other_review)
        write_review(cases[_i].other_review, MONDAY, "W");
    open_night("new.edf");
    ck_assert_int_eq(users_stage(0), STAGE_UNSCORED);
    if (cases[_i].message)
        assert_contains(model.message.text, cases[_i].message);
    else
        ck_assert_ptr_null(model.message.text);
    score(0, STAGE_N1);
    assert_holds("old.review", "stage 0 30 R\n");
    assert_holds("new.review", "stage 0 30 N1\n");
    finish();
}
END_TEST

START_TEST(a_made_up_start_does_not_tie_two_nights)
{
    const char *start = "2000-01-01T23:00:00";
    begin("");
    write_night("first.edf", start, 1);
    write_review("first.review", start, "R");
    write_night("second.edf", start, 2);
    open_night("second.edf");
    ck_assert_ptr_null(model.message.text);
    g_remove("first.edf");
    open_night("second.edf");
    assert_contains(model.message.text, "first.review is left out");
    ck_assert_int_eq(users_stage(0), STAGE_UNSCORED);
    score(0, STAGE_N1);
    assert_holds("first.review", "stage 0 30 R\n");
    finish();
}
END_TEST

START_TEST(scores_that_could_not_go_beside_the_recording_come_back)
{
    const char *start = _i ? MONDAY : NULL;
    begin_on_card(start);
    open_night("card/night.edf");
    score(0, STAGE_W);
    pull_card();
    score(1, STAGE_R);
    g_autofree char *spare = spare_path("night.review");
    assert_contains(model.message.text, spare);

    g_mkdir("card", 0700); /* another card, with another night of the same name */
    write_night("card/night.edf", _i ? TUESDAY : NULL, 2);
    open_night("card/night.edf");
    ck_assert_int_eq(users_stage(1), STAGE_UNSCORED);
    tick_until(!model.reviewing.staging.job);
    g_rename("card", "other-card");

    g_mkdir("elsewhere", 0700); /* a copy takes the scores, and leaves them for the card */
    write_night("elsewhere/copy.edf", start, 1);
    open_night("elsewhere/copy.edf");
    ck_assert_int_eq(users_stage(1), STAGE_R);
    score(3, STAGE_N3);

    insert_card();
    open_night("card/night.edf");
    ck_assert(users_stage(0) == STAGE_W && users_stage(1) == STAGE_R &&
              users_stage(3) == STAGE_UNSCORED);
    assert_contains(model.message.text, spare);
    score(2, STAGE_N1);
    assert_holds("card/night.review", "stage 0 30 W\nstage 30 30 R\nstage 60 30 N1\n");
    ck_assert(!exists(spare));
    finish();
}
END_TEST

START_TEST(a_spare_file_that_names_no_recording_comes_back)
{
    begin_on_card(MONDAY);
    g_autofree char *other = spare_path("night.review"), *ours = spare_path("2-night.review");
    write_review(other, TUESDAY, "W");
    write_review(ours, MONDAY, "R");
    open_night("card/night.edf");
    ck_assert_int_eq(users_stage(0), STAGE_R);
    finish();
}
END_TEST

START_TEST(two_windows_each_keep_their_work)
{
    begin_on_card(MONDAY);
    open_night("card/night.edf");
    ck_assert_ptr_null(model.message.text);
    struct editor second = {0};
    struct message message = {0};
    editor_open(&second, "./card/night.edf", local_time_from_iso(MONDAY), &message);
    assert_contains(message.text, "open in another window");
    editor_score(&second, 1, STAGE_N3);
    review_store_flush(&second.store, &message);
    score(0, STAGE_R);
    editor_score(&second, 2, STAGE_N3);
    editor_close(&second, &message);
    message_dismiss(&message);

    g_autofree char *spare = spare_path("night.review");
    assert_holds("card/night.review", MONDAY "\nstage 0 30 R\n");
    assert_holds(spare, MONDAY "\nstage 30 60 N3\n");
    open_night("card/night.edf");
    ck_assert(users_stage(0) == STAGE_R && users_stage(1) == STAGE_UNSCORED);
    assert_contains(model.message.text, spare);
    ck_assert_ptr_null(strstr(model.message.text, "open in another window"));
    score(3, STAGE_W);
    ck_assert(exists(spare));
    finish();
}
END_TEST

START_TEST(a_failed_save_is_tried_again)
{
    fail_to_save();
    model_quit(&model);
    ck_assert_str_eq(model.question.heading, "Quit without saving?");
    insert_card();
    tick_until(!reviewing_has_unsaved(&model.reviewing));
    assert_holds("card/night.review", "stage 0 30 R\n");
    ck_assert_str_eq(model.message.text,
                     "Your stages and notes are now saved as card/night.review");
    ck_assert_str_eq(model.question.heading, "Quit?");
    finish();
}
END_TEST

START_TEST(whatever_would_drop_unsaved_work_asks_first)
{
    fail_to_save();
    write_night("other.edf", TUESDAY, 1);
    model_quit(&model);
    ck_assert(model.question.action == GUARDED_QUIT && !model_has_closed(&model));
    model_answer(&model, false);
    model_start(&model);
    ck_assert(model.question.action == GUARDED_START && !model.live.starting);
    model_answer(&model, false);
    model_open(&model, "other.edf");
    ck_assert(model.question.action == GUARDED_OPEN && users_stage(0) == STAGE_R);
    model_answer(&model, true);
    tick_until(model.reviewing.is_open);
    ck_assert_str_eq(model.document.path, "other.edf");
    model_quit(&model);
    ck_assert(model_has_closed(&model));
    finish();
}
END_TEST

START_TEST(unsaved_work_outlasts_the_start_of_a_recording)
{
    fail_to_save();
    setup_name_port(&model.setup, "simulated");
    model_start(&model);
    model_answer(&model, true);
    tick_until(model.live.recorder);
    insert_card();
    tick_until(!reviewing_has_unsaved(&model.reviewing));
    assert_holds("card/night.review", "stage 0 30 R\n");
    finish();
}
END_TEST

START_TEST(quitting_asks_about_an_unfinished_page_or_export)
{
    begin_on_card(MONDAY);
    open_night("card/night.edf");
    if (_i)
        model_make_page(&model, PAGE_REPORT);
    else
        model_export_stretch(&model, "part.edf");
    model_quit(&model);
    assert_contains(model.question.detail, _i ? "A page is still" : "An export is still");
    ck_assert(!model.is_closing);
    model_answer(&model, true);
    ck_assert(model_has_closed(&model));
    finish();
}
END_TEST

START_TEST(a_page_has_the_scores_that_no_file_has)
{
    fail_to_save();
    g_mkdir("card", 0700);
    write_night("card/night.edf", MONDAY, 1);
    write_text("card/night.review", "damaged, so saving still fails\n");
    GBytes *pictures[2];
    for (int i = 0; i < 2; i++) {
        score(1, i ? STAGE_N3 : STAGE_W);
        model_make_page(&model, PAGE_SLEEP);
        tick_until(!model.pages.job);
        pictures[i] = g_bytes_ref(model.pages.ready->png);
    }
    ck_assert(reviewing_has_unsaved(&model.reviewing) && !g_bytes_equal(pictures[0], pictures[1]));
    g_bytes_unref(pictures[0]);
    g_bytes_unref(pictures[1]);
    finish();
}
END_TEST

START_TEST(an_export_asks_before_it_replaces_a_file_of_another_name)
{
    const char *asked = _i ? "other.edf" : "other.csv",
               *other = _i ? "other.bdf" : "other.markers.csv";
    begin("");
    write_night("night.bdf", MONDAY, 1);
    write_text(other, "unrelated\n");
    open_night("night.bdf");
    model_export_stretch(&model, asked);
    assert_contains(model.question.heading, other);
    model_answer(&model, false);
    ck_assert(!model.exports.job && !exists(asked));
    assert_holds(other, "unrelated");

    model_export_stretch(&model, asked);
    model_answer(&model, true);
    tick_until(!model.exports.job);
    assert_contains(model.message.text, _i ? "Saved other.bdf" : "Saved other.csv");
    g_autofree char *bytes = NULL;
    ck_assert(g_file_get_contents(other, &bytes, NULL, NULL) && !strstr(bytes, "unrelated"));

    model_export_stretch(&model, "night.edf");
    tick_until(!model.exports.job);
    assert_contains(model.message.text, "night.bdf: is the recording itself");
    finish();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, another_nights_review_is_left_out_and_kept);
    tcase_add_loop_test(tests, a_review_that_may_be_anothers_is_not_taken, 0, 6);
    tcase_add_test(tests, a_made_up_start_does_not_tie_two_nights);
    tcase_add_loop_test(tests, scores_that_could_not_go_beside_the_recording_come_back, 0, 2);
    tcase_add_test(tests, a_spare_file_that_names_no_recording_comes_back);
    tcase_add_test(tests, two_windows_each_keep_their_work);
    tcase_add_test(tests, a_failed_save_is_tried_again);
    tcase_add_test(tests, whatever_would_drop_unsaved_work_asks_first);
    tcase_add_test(tests, unsaved_work_outlasts_the_start_of_a_recording);
    tcase_add_loop_test(tests, quitting_asks_about_an_unfinished_page_or_export, 0, 2);
    tcase_add_test(tests, a_page_has_the_scores_that_no_file_has);
    tcase_add_loop_test(tests, an_export_asks_before_it_replaces_a_file_of_another_name, 0, 2);
}
