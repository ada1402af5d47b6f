#include "record/file_name.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/stream.h"
#include "base/text.h"
#include "os/failure.h"
#include "os/outfile.h"

#define SUBJECT_FIELD "{subject}"

/* A name must not become a folder, a hidden file or an option. */
static void append_subject(GString *name, const char *subject)
{
    char short_enough[64];
    text_copy(short_enough, sizeof short_enough, subject ? subject : "unnamed");
    for (const char *at = short_enough; *at; at = g_utf8_next_char(at)) {
        gunichar letter = g_utf8_get_char(at);
        bool is_safe = g_unichar_isalnum(letter) || g_unichar_ismark(letter) ||
                       (letter == '-' && at != short_enough);
        g_string_append_unichar(name, is_safe ? letter : '_');
    }
}

static bool expand(GString *name, const char *pattern, const char *subject, GDateTime *time,
                   GError **error)
{
    for (const char *at = pattern; *at; at++) {
        if (g_str_has_prefix(at, SUBJECT_FIELD)) {
            append_subject(name, subject);
            at += strlen(SUBJECT_FIELD) - 1;
        } else if (*at != '%') {
            g_string_append_c(name, *at);
        } else if (*++at && strchr("YymdHMS%", *at)) {
            g_autofree char *part = g_date_time_format(time, (char[]){'%', *at, '\0'});
            g_string_append(name, part);
        } else {
            return fail_usage(error,
                              "the name pattern \"%s\" has an unknown %% code; use %%Y %%m %%d "
                              "%%H %%M %%S, or %%%% for a percent sign",
                              pattern);
        }
    }
    return true;
}

/* A hidden folder, since making one either succeeds or finds it there, on every file system. */
static char *claim_path(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
    g_autofree char *hidden = g_strconcat(".", name, ".claim", NULL);
    return g_build_filename(folder, hidden, NULL);
}

/* A recording that is too wide for EDF takes the name with .bdf. */
static bool has_file(const char *path)
{
    g_autofree char *wide = g_strdup(path);
    if (path_has_ending(path, ".edf"))
        wide[strlen(wide) - 3] += 'b' - 'e';
    return g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(wide, G_FILE_TEST_EXISTS);
}

static bool is_taken(const char *path)
{
    g_autofree char *claim = claim_path(path);
    return g_file_test(claim, G_FILE_TEST_EXISTS) || has_file(path);
}

char *file_name_from_pattern(const char *folder, const char *pattern, const char *subject,
                             GDateTime *time, GError **error)
{
    g_autoptr(GString) stem = g_string_new(folder);
    if (stem->str[0] == '~' && (!stem->str[1] || G_IS_DIR_SEPARATOR(stem->str[1])))
        g_string_prepend(g_string_erase(stem, 0, 1), g_get_home_dir());
    if (stem->len > 0 && !G_IS_DIR_SEPARATOR(stem->str[stem->len - 1]))
        g_string_append_c(stem, G_DIR_SEPARATOR);
    if (!expand(stem, pattern && *pattern ? pattern : DEFAULT_PATTERN, subject, time, error))
        return NULL;

    char ending[] = ".edf";
    if (path_has_ending(stem->str, ".txt") || path_has_ending(stem->str, ".edf") ||
        path_has_ending(stem->str, ".bdf") || path_has_ending(stem->str, ".csv")) {
        g_strlcpy(ending, stem->str + stem->len - strlen(ending), sizeof ending);
        g_string_truncate(stem, stem->len - strlen(ending));
    }
    g_autofree char *wanted = g_strconcat(stem->str, ending, NULL);
    char *path = path_made_allowed(wanted);
    g_string_truncate(g_string_assign(stem, path), strlen(path) - strlen(ending));
    for (int i = 2; is_taken(path); i++) {
        g_free(path);
        path = g_strdup_printf("%s-%d%s", stem->str, i, ending);
    }
    return path;
}

char *file_name_with_date(const char *path)
{
    const char *ending = strrchr(path, '.');
    if (!ending || strpbrk(ending, "/" G_DIR_SEPARATOR_S))
        ending = path + strlen(path);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_date_time_format(now, "%Y-%m-%d-%H%M%S");
    return g_strdup_printf("%.*s-%s%s", (int)(ending - path), path, date, ending);
}

bool file_name_make_folder(const char *path, GArray *told, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_file_test(folder, G_FILE_TEST_IS_DIR))
        return true;
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return fail_errno(error, folder, "create the folder");
    event_list_tell(told, EVENT_NOTICE, "created the folder %s", folder);
    return true;
}

char *file_name_claim(const char *folder, const char *pattern, const char *subject, GArray *told,
                      GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    for (;;) {
        g_autofree char *path = file_name_from_pattern(folder, pattern, subject, now, error);
        if (!path || !file_name_make_folder(path, told, error))
            return NULL;
        g_autofree char *claim = claim_path(path);
        bool is_ours = g_mkdir(claim, 0700) == 0;
        /* Where no claim can be made, opening the file will tell why. */
        if ((is_ours || errno != EEXIST || !is_taken(path)) && !has_file(path))
            return g_steal_pointer(&path);
        if (is_ours)
            g_rmdir(claim);
    }
}

void file_name_release(char *path)
{
    g_autofree char *claim = claim_path(path);
    g_rmdir(claim);
    g_free(path);
}

char *file_name_for_typed_text(const char *folder)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    return file_name_from_pattern(folder, "typed-%Y-%m-%d-%H%M%S.txt", NULL, now, NULL);
}
