/* No existing file comes to harm. */
#include "cli/remedies.h"
#include "collect.h"
#include "os/outfile.h"
#include "suite.h"

static void expect_only(const char *path, const char *text)
{
    g_autofree char *found = NULL;
    ck_assert(g_file_get_contents(path, &found, NULL, NULL));
    ck_assert_str_eq(found, text);
    g_autoptr(GDir) folder = g_dir_open(".", 0, NULL);
    for (const char *name; (name = g_dir_read_name(folder));)
        ck_assert_str_eq(name, path);
}

START_TEST(an_existing_file_needs_force)
{
    g_autoptr(GError) error = NULL;
    write_text("a", "old");
    ck_assert(!outfile_save("a", false, "new", 3, &error));
    g_autofree char *text = cli_error_text(error);
    assert_contains(text, "--force");
    expect_only("a", "old");
}
END_TEST

START_TEST(even_with_force_it_stays_until_the_new_one_is_whole)
{
    write_text("a", "old");
    struct outfile *file = outfile_open("a", true, NULL);
    ck_assert(outfile_append(file, "new", 3, NULL));
    outfile_free(file);
    expect_only("a", "old");
}
END_TEST

START_TEST(a_file_that_appears_meanwhile_is_kept)
{
    struct outfile *file = outfile_open("a", false, NULL);
    write_text("a", "theirs");
    ck_assert(!outfile_finish(file, NULL));
    outfile_free(file);
    expect_only("a", "theirs");
}
END_TEST

START_TEST(a_growing_file_replaces_only_the_one_that_it_found)
{
    write_text("a", "old");
    struct outfile *file = outfile_open("a", true, NULL);
    if (_i)
        write_text("a", "theirs");
    ck_assert(outfile_append(file, "night", 5, NULL) && outfile_keep(file, NULL) == !_i);
    outfile_free(file);
    expect_only("a", _i ? "theirs" : "night");
}
END_TEST

START_TEST(a_running_recording_is_never_replaced)
{
    g_autoptr(GError) error = NULL;
    struct outfile *file = outfile_open("a", false, NULL);
    ck_assert(outfile_append(file, "night", 5, NULL) && outfile_keep(file, NULL));
    ck_assert(!outfile_save("a", true, "new", 3, &error));
    assert_contains(error->message, "still being recorded");
    outfile_free(file);
    expect_only("a", "night");
}
END_TEST

START_TEST(nor_is_one_that_began_at_the_same_time)
{
    struct outfile *first = outfile_open("a", true, NULL), *second = outfile_open("a", true, NULL);
    ck_assert(outfile_append(first, "night", 5, NULL) && outfile_keep(first, NULL));
    ck_assert(!outfile_keep(second, NULL));
    outfile_free(first);
    outfile_free(second);
    expect_only("a", "night");
}
END_TEST

START_TEST(one_file_is_known_under_two_names)
{
    write_text("a", "old");
    ck_assert(paths_are_one_file("a", "./a") && paths_are_one_file("new", "./new"));
    ck_assert(!paths_are_one_file("a", "new"));
}
END_TEST

START_TEST(a_check_changes_nothing)
{
    write_text("a", "old");
    ck_assert(!outfile_check("a", false, NULL));
    ck_assert(outfile_check("a", true, NULL));
    ck_assert(outfile_check("b", false, NULL));
    expect_only("a", "old");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_check_changes_nothing);
    tcase_add_test(tests, an_existing_file_needs_force);
    tcase_add_test(tests, even_with_force_it_stays_until_the_new_one_is_whole);
    tcase_add_test(tests, a_file_that_appears_meanwhile_is_kept);
    tcase_add_loop_test(tests, a_growing_file_replaces_only_the_one_that_it_found, 0, 2);
    tcase_add_test(tests, a_running_recording_is_never_replaced);
    tcase_add_test(tests, nor_is_one_that_began_at_the_same_time);
    tcase_add_test(tests, one_file_is_known_under_two_names);
}
