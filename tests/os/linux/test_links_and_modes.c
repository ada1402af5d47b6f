/* What only Linux's files have. */
#include <sys/stat.h>
#include <unistd.h>

#include "collect.h"
#include "os/disk_watch.h"
#include "os/outfile.h"
#include "suite.h"

START_TEST(a_private_file_stays_private_when_brought_back)
{
    struct outfile *file = outfile_open("a", false, NULL);
    struct disk_watch *watch = disk_watch_new("samples");
    outfile_watch(file, watch);
    struct stat status;
    ck_assert(outfile_keep(file, NULL) && chmod("a", 0600) == 0);
    ck_assert(unlink("a") == 0 && outfile_finish(file, NULL));
    ck_assert(stat("a", &status) == 0 && (status.st_mode & 0777) == 0600);
    outfile_free(file);
    disk_watch_free(watch);
}
END_TEST

START_TEST(a_link_is_followed)
{
    write_text("a", "old");
    ck_assert_int_eq(symlink("a", "link"), 0);
    ck_assert(paths_are_one_file("a", "link"));
    ck_assert(outfile_save("link", true, "new", 3, NULL));
    g_autofree char *found = NULL;
    ck_assert(g_file_get_contents("a", &found, NULL, NULL));
    ck_assert_str_eq(found, "new");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_private_file_stays_private_when_brought_back);
    tcase_add_test(tests, a_link_is_followed);
}
