#include "base/options.h"

#include "base/stream.h"

struct repeats {
    GArray *entries;    /* the program's own, each sending its value here */
    GHashTable *values; /* by long name, for those that keep only one */
    GArray *notices;
};

static const char *long_name_of(const struct repeats *repeats, const char *given)
{
    for (const GOptionEntry *entry = (GOptionEntry *)repeats->entries->data; entry->long_name;
         entry++) {
        if (given[1] == '-' ? g_str_equal(given + 2, entry->long_name)
                            : given[1] == entry->short_name)
            return entry->long_name;
    }
    return "";
}

static gboolean note_value(const char *given, const char *value, void *data, GError **error)
{
    struct repeats *repeats = data;
    const char *name = long_name_of(repeats, given);
    const char *earlier = g_hash_table_lookup(repeats->values, name);
    bool differs = earlier && !g_str_equal(earlier, value);
    if (differs && g_str_equal(name, "output"))
        return fail_usage(error, "only one output can be written, and both %s and %s are named",
                          earlier, value);
    if (differs)
        event_list_notice(repeats->notices, 0, "--%s is given twice; \"%s\" replaces \"%s\"", name,
                          value, earlier);
    g_hash_table_insert(repeats->values, (char *)name, g_strdup(value));
    return true;
}

static gboolean ignore_value(G_GNUC_UNUSED const char *given, G_GNUC_UNUSED const char *value,
                             G_GNUC_UNUSED void *data, G_GNUC_UNUSED GError **error)
{
    return true;
}

static GOptionEntry as_trial(GOptionEntry entry)
{
    bool is_flag = entry.arg == G_OPTION_ARG_NONE || entry.flags & G_OPTION_FLAG_NO_ARG;
    bool keeps_all =
        entry.arg == G_OPTION_ARG_FILENAME_ARRAY || entry.arg == G_OPTION_ARG_STRING_ARRAY;
    entry.flags = is_flag ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME;
    entry.arg = G_OPTION_ARG_CALLBACK;
    entry.arg_data = is_flag || keeps_all ? ignore_value : note_value;
    return entry;
}

/* Only this form of GLib's parser takes Windows' arguments as the UTF-8 that they already are. */
static bool parse(const GOptionEntry *const *tables, void *data, char ***words, GError **error)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_set_main_group(context, g_option_group_new(NULL, NULL, NULL, data, NULL));
    for (; *tables; tables++)
        g_option_context_add_main_entries(context, *tables, NULL);
    g_autoptr(GError) problem = NULL;
    return g_option_context_parse_strv(context, words, &problem) ||
           fail_usage(error, "%s", problem->message);
}

bool options_parse(const GOptionEntry *const *tables, int *argc, char ***argv, GArray *notices,
                   GError **error)
{
    g_autoptr(GArray) entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    for (const GOptionEntry *const *table = tables; *table; table++) {
        for (const GOptionEntry *entry = *table; entry->long_name; entry++)
            g_array_append_vals(entries, (GOptionEntry[]){as_trial(*entry)}, 1);
    }
    g_autoptr(GHashTable) values = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    struct repeats repeats = {entries, values, notices};
    g_auto(GStrv) trial = g_strdupv(*argv), rest = g_strdupv(*argv);
    if (!parse((const GOptionEntry *[]){(GOptionEntry *)entries->data, NULL}, &repeats, &trial,
               error) ||
        !parse(tables, NULL, &rest, error))
        return false;
    *argc = (int)g_strv_length(rest);
    for (int i = 0; i <= *argc; i++)
        (*argv)[i] = (char *)g_intern_string(rest[i]);
    return true;
}
