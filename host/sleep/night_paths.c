#include "sleep/night_paths.h"

#include <string.h>

#include "base/text.h"
#include "os/file.h"
#include "sleep/nights.h"
#include "sleep/reference.h"
#include "source/source.h"

#define MOST_NAMED 5 /* in the notice */

static const char *const SIDECAR_ENDINGS[] = {
    ".review", ".markers.csv", ".pdf", ".png",     ".svg", ".jpg",  ".json",  ".xml",
    ".md",     ".annot",       ".ini", ".profile", ".eeg", ".vmrk", ".eannot"};

/* Our own tables of nights, and of markers and events. */
static const char *const SIDECAR_HEADINGS[] = {NIGHTS_CSV_START, "onset_s,duration_s,",
                                               "start_s,stage"};

/* These count only for a file in a folder, and one that holds no waveform. */
static const char *const SIDECAR_WORDS[] = {"stage", "hypno", "marker", "event", "note", "readme"};

static bool has_our_heading(const char *path)
{
    char start[64] = "";
    struct file *file = file_open_to_read(path);
    if (file) {
        file_read(file, start, sizeof start - 1);
        file_close(file);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(SIDECAR_HEADINGS); i++) {
        if (strstr(start, SIDECAR_HEADINGS[i])) /* perhaps after a byte order mark */
            return true;
    }
    return false;
}

static bool has_sidecar_word(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *lower = g_ascii_strdown(name, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(SIDECAR_WORDS); i++) {
        if (strstr(lower, SIDECAR_WORDS[i]))
            return true;
    }
    return false;
}

static bool is_stage_list(const char *path)
{
    struct stage_list list = {0};
    bool is_one = sleep_reference_read(&list, path, 0, NULL, NULL);
    g_free(list.epochs);
    return is_one;
}

static bool is_sidecar(const char *path, bool is_in_folder)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return false; /* a look would use up a pipe's bytes */
    for (size_t i = 0; i < G_N_ELEMENTS(SIDECAR_ENDINGS); i++) {
        if (path_has_ending(path, SIDECAR_ENDINGS[i]))
            return true;
    }
    if (has_our_heading(path))
        return true;
    g_autoptr(GError) problem = NULL;
    struct source *source = source_open(path, &(struct source_options){0}, &problem);
    const struct stream_info *info = source ? source_info(source) : NULL;
    bool has_no_signal = info && info->channel_count == 0;
    bool has_waveform =
        info && !has_no_signal && channel_is_waveform(&info->channels[stream_lead_channel(info)]);
    source_close(source);
    return has_no_signal ||
           (!has_waveform && (is_stage_list(path) || (is_in_folder && has_sidecar_word(path))));
}

static int by_name(const void *one, const void *other)
{
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

/* Hidden files, and folders within it, are passed over. A broken link stays, to be reported. */
static bool list_folder(const char *folder, GPtrArray *paths, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    if (!listing)
        return fail(error, "%s: cannot list this folder; check its permissions", folder);
    for (const char *name; (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (*name != '.' &&
            (g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_test(path, G_FILE_TEST_EXISTS)))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    g_ptr_array_sort(paths, by_name);
    return true;
}

static void report_sidecars(const GPtrArray *sidecars, GArray *notices)
{
    g_autoptr(GString) names = g_string_new("");
    for (guint i = 0; i < MIN(sidecars->len, MOST_NAMED); i++)
        g_string_append_printf(names, "%s%s", i ? ", " : "", (const char *)sidecars->pdata[i]);
    if (sidecars->len > MOST_NAMED)
        g_string_append_printf(names, " and %u more", sidecars->len - MOST_NAMED);
    if (sidecars->len > 0)
        event_list_notice(notices, 0, "left out what is no recording: %s", names->str);
}

bool night_paths_are_several(const char *const *operands)
{
    return operands[1] || g_file_test(operands[0], G_FILE_TEST_IS_DIR);
}

GStrv night_paths_find(const char *const *operands, GArray *notices, GError **error)
{
    g_autoptr(GPtrArray) nights = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) sidecars = g_ptr_array_new_with_free_func(g_free);
    for (const char *const *operand = operands; *operand; operand++) {
        g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
        bool is_folder = g_file_test(*operand, G_FILE_TEST_IS_DIR);
        if (!is_folder)
            g_ptr_array_add(paths, g_strdup(*operand));
        else if (!list_folder(*operand, paths, error))
            return NULL;
        for (guint i = 0; i < paths->len && nights->len <= MAX_NIGHTS; i++) {
            if (is_sidecar(paths->pdata[i], is_folder))
                g_ptr_array_add(sidecars, g_path_get_basename(paths->pdata[i]));
            else
                g_ptr_array_add(nights, g_strdup(paths->pdata[i]));
        }
        if (nights->len > MAX_NIGHTS) {
            fail(error, "%s: makes over %d nights; take fewer at a time", *operand, MAX_NIGHTS);
            return NULL;
        }
    }
    report_sidecars(sidecars, notices);
    if (nights->len == 0) {
        fail(error, "%s: holds no recording; name the recordings, or the folder that they lie in",
             operands[0]);
        return NULL;
    }
    g_ptr_array_add(nights, NULL);
    return (GStrv)g_ptr_array_free(g_steal_pointer(&nights), FALSE);
}
