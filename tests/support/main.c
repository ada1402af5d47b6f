#include <ftw.h>
#include <glib.h>
#include <stdio.h>
#include <unistd.h>

#include "suite.h"

static char *folder;

static void enter_new_folder(void)
{
    char name[] = "test-XXXXXX";
    ck_assert_int_eq(chdir(folder), 0);
    ck_assert_int_eq(chdir(g_mkdtemp(name)), 0);
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
                        G_GNUC_UNUSED int kind, G_GNUC_UNUSED struct FTW *walk)
{
    return remove(path);
}

int main(G_GNUC_UNUSED int argc, char **argv)
{
    g_autofree char *name = g_path_get_basename(argv[0]);
    folder = g_dir_make_tmp("radioeeg-XXXXXX", NULL);
    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:", TRUE);
    g_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);

    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, 120);
    tcase_add_checked_fixture(tests, enter_new_folder, NULL);
    add_tests(tests);
    Suite *suite = suite_create(name);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return failed != 0;
}
