#include "report/sleep_file.h"

#include <string.h>

#include "base/text.h"
#include "os/outfile.h"
#include "report/hypnogram_page.h"
#include "report/page.h"

static bool is_csv(const char *path)
{
    return g_str_equal(path, "-") || path_has_ending(path, ".csv");
}

bool sleep_file_check_path(const char *path, bool force, GError **error)
{
    if (!is_csv(path) && !path_has_ending(path, ".edf") && !path_is_page(path))
        return fail_usage(error,
                          "%s: the ending chooses the format; use .csv, .edf, .pdf, .png or "
                          ".svg",
                          path);
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return true; /* a pipe's reader would take a trial for the end */
    struct outfile *trial = outfile_open(path, force, error);
    bool ok = trial != NULL;
    outfile_free(trial);
    return ok;
}

bool sleep_file_save(const struct sleep_result *result, const struct stage_list *reference,
                     const char *path, bool force, GError **error)
{
    if (!sleep_file_check_path(path, force, error))
        return false;
    if (path_is_page(path))
        return hypnogram_save_page(result, reference, path, force, error);
    if (!is_csv(path))
        return stage_list_save_edf(&result->stages, &result->info, path, force, error);
    g_autofree char *text = stage_list_to_csv(&result->stages);
    return outfile_save(path, force, text, strlen(text), error);
}
