#include "record/file_name.h"

#include <string.h>

#include "base/text.h"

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

char *file_name_from_pattern(const char *folder, const char *pattern, const char *subject,
                             GDateTime *time, GError **error)
{
    g_autoptr(GString) stem = g_string_new(folder);
    if (g_str_equal(stem->str, "~") || g_str_has_prefix(stem->str, "~/"))
        g_string_prepend(g_string_erase(stem, 0, 1), g_get_home_dir());
    if (stem->len > 0 && !g_str_has_suffix(stem->str, "/"))
        g_string_append_c(stem, '/');
    if (!expand(stem, pattern && *pattern ? pattern : DEFAULT_PATTERN, subject, time, error))
        return NULL;

    char ending[] = ".edf";
    if (path_has_ending(stem->str, ".txt") || path_has_ending(stem->str, ".edf") ||
        path_has_ending(stem->str, ".bdf") || path_has_ending(stem->str, ".csv")) {
        g_strlcpy(ending, stem->str + stem->len - strlen(ending), sizeof ending);
        g_string_truncate(stem, stem->len - strlen(ending));
    }
    char *path = g_strconcat(stem->str, ending, NULL);
    for (int i = 2; g_file_test(path, G_FILE_TEST_EXISTS); i++) {
        g_free(path);
        path = g_strdup_printf("%s-%d%s", stem->str, i, ending);
    }
    return path;
}

char *file_name_for_typed_text(const char *folder)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    return file_name_from_pattern(folder, "typed-%Y-%m-%d-%H%M%S.txt", NULL, now, NULL);
}
