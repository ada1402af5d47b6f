/* A capture whose disk fails for longer than its queue lasts. */
#include <glib/gstdio.h>

#include "collect.h"
#include "source/capture_writer.h"
#include "suite.h"

static void put(struct capture_writer *writer, const char *line, double now_s, GArray *told)
{
    g_autoptr(GString) text = g_string_new(line);
    capture_writer_put(writer, text, now_s);
    disk_watch_tell(capture_writer_watch(writer), told);
}

START_TEST(dropped_lines_are_told_and_markers_are_kept)
{
    g_autoptr(GArray) told = event_list_new();
    g_mkdir("disk", 0700);
    struct capture_writer *writer = capture_writer_open("disk/a.cap", false, NULL);
    struct disk_watch *watch = capture_writer_watch(writer);
    /* With a file in the place of its folder, the capture cannot be published. */
    g_autoptr(GDir) folder = g_dir_open("disk", 0, NULL);
    g_autofree char *temporary = g_build_filename("disk", g_dir_read_name(folder), NULL);
    ck_assert(g_remove(temporary) == 0 && g_rmdir("disk") == 0);
    write_text("disk", "");

    g_autofree char *hex = g_strnfill(99997, '0'), *line = g_strconcat("1 ", hex, "\n", NULL);
    for (put(writer, "# first\n", 0, told); told->len == 0; g_usleep(10000))
        put(writer, "", 0, told);
    for (int i = 0; i < 200; i++)
        put(writer, line, 1, told);
    put(writer, "# marker: 2 kept\n", 100, told);
    assert_contains(disk_watch_state(watch).alarm, "lines no longer fit in memory");
    g_remove("disk");
    for (; disk_watch_state(watch).alarm; g_usleep(10000))
        put(writer, "", 100, told);
    put(writer, "101 ff\n", 101, told);
    capture_writer_end(writer);

    g_autoptr(GError) error = NULL;
    ck_assert(!capture_writer_finish(writer, &error));
    assert_contains(error->message, "a.cap: the disk failed for too long");
    capture_writer_free(writer);
    g_autofree char *text = NULL;
    gsize size;
    ck_assert(g_file_get_contents("disk/a.cap", &text, &size, NULL));
    ck_assert(g_str_has_suffix(text, "0\n# marker: 2 kept\n101 ff\n"));
    ck_assert(size > 16 << 20 && size < 17 << 20);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, dropped_lines_are_told_and_markers_are_kept);
}
