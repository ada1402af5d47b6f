#include "record/settings.h"

#include <string.h>

#include "base/lines.h"
#include "base/text.h"
#include "format/common/infile.h"
#include "os/outfile.h"
#include "wire/wire.h"

struct settings {
    char *path;
    GKeyFile *keys;
    GPtrArray *changes; /* group, key, group, key ... */
    GStringChunk *texts;
};

/* GKeyFile is strict where people are not: case, ; comments, and keys above the first group. */
static char *tidy(const char *text)
{
    GString *tidied = g_string_new("");
    g_auto(GStrv) lines = lines_split(text);
    bool has_group = false;
    for (size_t i = 0; lines[i]; i++) {
        char *line = g_strstrip(lines[i]);
        if (*line == ';')
            *line = '#';
        for (char *at = line; *line != '#' && *at && *at != '='; at++)
            *at = g_ascii_tolower(*at);
        if (!has_group && *line && *line != '#' && *line != '[')
            g_string_append(tidied, "[record]\n");
        has_group |= *line && *line != '#';
        g_string_append_printf(tidied, "%s\n", line);
    }
    return g_string_free(tidied, FALSE);
}

static GKeyFile *read_keys(const char *path, GError **error)
{
    g_autofree char *text =
        g_file_test(path, G_FILE_TEST_EXISTS) ? infile_read_text(path, error) : g_strdup("");
    if (!text)
        return NULL;
    g_autofree char *tidied = tidy(text);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autoptr(GError) problem = NULL;
    if (g_key_file_load_from_data(keys, tidied, (gsize)-1, G_KEY_FILE_KEEP_COMMENTS, &problem))
        return g_steal_pointer(&keys);
    fail(error, "%s: is damaged (%s); mend or remove it", path, problem->message);
    return NULL;
}

struct settings *settings_load(GError **problem)
{
    struct settings *settings = g_new0(struct settings, 1);
    settings->path = g_build_filename(g_get_user_config_dir(), "radioeeg", "settings.ini", NULL);
    settings->changes = g_ptr_array_new();
    settings->texts = g_string_chunk_new(256);
    settings->keys = read_keys(settings->path, problem);
    if (!settings->keys)
        settings->keys = g_key_file_new();
    return settings;
}

void settings_free(struct settings *settings)
{
    g_string_chunk_free(settings->texts);
    g_key_file_unref(settings->keys);
    g_ptr_array_unref(settings->changes);
    g_free(settings->path);
    g_free(settings);
}

const char *settings_path(const struct settings *settings)
{
    return settings->path;
}

const char *settings_get(struct settings *settings, const char *group, const char *key)
{
    g_autofree char *value = g_key_file_get_value(settings->keys, group, key, NULL);
    size_t length = value ? strlen(value) : 0;
    bool is_quoted = length >= 2 && value[0] == '"' && value[length - 1] == '"';
    if (is_quoted)
        value[length - 1] = '\0';
    return length > 0 && value[is_quoted]
               ? g_string_chunk_insert_const(settings->texts, value + is_quoted)
               : NULL;
}

void settings_set(struct settings *settings, const char *group, const char *key, const char *value)
{
    g_autofree char *line = g_strstrip(text_to_one_line(value));
    const char *old = settings_get(settings, group, key);
    if (g_str_equal(line, old ? old : ""))
        return;
    g_autofree char *kept = g_strdup_printf(*line == '"' ? "\"%s\"" : "%s", line);
    g_key_file_set_value(settings->keys, group, key, kept);
    g_ptr_array_add(settings->changes, g_string_chunk_insert_const(settings->texts, group));
    g_ptr_array_add(settings->changes, g_string_chunk_insert_const(settings->texts, key));
}

bool settings_save(struct settings *settings, GError **error)
{
    if (settings->changes->len == 0)
        return true;
    g_autoptr(GKeyFile) on_disk = read_keys(settings->path, error);
    for (guint i = 0; on_disk && i < settings->changes->len; i += 2) {
        const char *group = settings->changes->pdata[i], *key = settings->changes->pdata[i + 1];
        g_autofree char *value = g_key_file_get_value(settings->keys, group, key, NULL);
        g_key_file_set_value(on_disk, group, key, value);
    }
    g_ptr_array_set_size(settings->changes, 0);
    if (!on_disk)
        return false;
    g_autofree char *folder = g_path_get_dirname(settings->path);
    g_autofree char *text = g_key_file_to_data(on_disk, NULL, NULL);
    g_mkdir_with_parents(folder, 0700);
    return outfile_save(settings->path, true, text, strlen(text), error);
}

static bool is_known(const char *group, const char *key)
{
    static const char *const record_keys[] = {"port",    "device",  "folder",
                                              "pattern", "subject", NULL};
    static const char *const device_keys[] = {"baud", "labels", "electrodes", "calibration", NULL};
    if (g_str_equal(group, "window"))
        return true;
    if (device_named(group))
        return g_strv_contains(device_keys, key) ||
               (device_named(group)->sends_lines && g_str_equal(key, "columns"));
    return g_str_equal(group, "record") && g_strv_contains(record_keys, key);
}

char *settings_describe_unknown(const struct settings *settings)
{
    g_autoptr(GString) list = g_string_new("");
    g_auto(GStrv) groups = g_key_file_get_groups(settings->keys, NULL);
    for (size_t i = 0; groups[i]; i++) {
        g_auto(GStrv) keys = g_key_file_get_keys(settings->keys, groups[i], NULL, NULL);
        for (size_t k = 0; keys[k]; k++) {
            if (!is_known(groups[i], keys[k]))
                g_string_append_printf(list, "%s\"%s\" under [%s]", list->len ? ", " : "", keys[k],
                                       groups[i]);
        }
    }
    return list->len ? g_strdup_printf("%s: ignoring %s; check the spelling and the group",
                                       settings->path, list->str)
                     : NULL;
}
