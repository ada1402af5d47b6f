#include "source/channel_choice.h"

#include <string.h>

#include "base/label.h"
#include "base/text.h"

/* From the strictest way of comparing a label to the loosest. */
enum likeness {
    EXACT,
    ANY_CASE,
    BARE, /* without a type before it, and dots or "-Ref" after it */
    FIRST_ELECTRODE,
    AS_IN_EDF, /* whose labels are ASCII, and short */
    LIKENESS_COUNT
};

static void drop_type(char *label)
{
    memset(label, ' ', label_type_length(label));
    for (size_t end = strlen(label); end > 0 && label[end - 1] == '.'; end--)
        label[end - 1] = '\0';
}

static char *reduce_label(const char *label, enum likeness likeness)
{
    g_autofree char *valid = g_strstrip(g_utf8_make_valid(label, -1));
    if (likeness == EXACT)
        return g_steal_pointer(&valid);
    g_autofree char *ascii = likeness == AS_IN_EDF ? text_to_ascii(valid) : NULL;
    char *reduced = g_utf8_casefold(ascii ? ascii : valid,
                                    ascii ? (gssize)MIN(strlen(ascii), LABEL_WIDTH) : -1);
    if (likeness >= BARE)
        drop_type(reduced);
    if (likeness >= BARE && g_str_has_suffix(reduced, "-ref"))
        *strrchr(reduced, '-') = '\0';
    return g_strstrip(reduced);
}

static bool is_like(const char *label, const char *wanted, enum likeness likeness)
{
    g_autofree char *one = reduce_label(label, likeness), *other = reduce_label(wanted, likeness);
    if (likeness == FIRST_ELECTRODE)
        one[strcspn(one, "-:/")] = '\0';
    return g_str_equal(g_strchomp(one), other);
}

static void append_channel(GString *list, const struct stream_info *info, size_t index)
{
    g_string_append_printf(list, "%s%zu \"%s\"", list->len ? ", " : "", index + 1,
                           info->channels[index].label);
}

static bool find_channel(const struct stream_info *info, const char *wanted, const char *name,
                         size_t *index, GError **error)
{
    guint64 number;
    if (info->channel_count > 0 &&
        g_ascii_string_to_unsigned(wanted, 10, 1, info->channel_count, &number, NULL)) {
        *index = (size_t)number - 1;
        return true;
    }
    g_autoptr(GString) list = g_string_new("");
    for (enum likeness likeness = EXACT; likeness < LIKENESS_COUNT; likeness++) {
        size_t found = 0;
        for (size_t i = 0; i < info->channel_count; i++) {
            if (is_like(info->channels[i].label, wanted, likeness)) {
                append_channel(list, info, i);
                *index = i;
                found++;
            }
        }
        if (found > 0)
            return found == 1 || fail_usage(error,
                                            "%s: channel \"%s\" is ambiguous: it could be %s; "
                                            "give its number",
                                            name, wanted, list->str);
    }
    for (size_t i = 0; i < info->channel_count; i++)
        append_channel(list, info, i);
    return fail_usage(error, "%s: there is no channel \"%s\"; it has %s", name, wanted,
                      list->len ? list->str : "none");
}

GArray *channels_choose(const struct stream_info *info, const char *choice, const char *name,
                        GError **error)
{
    g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(size_t));
    bool is_all = !choice || !*choice;
    for (size_t i = 0; is_all && i < info->channel_count; i++)
        g_array_append_val(chosen, i);

    /* A label may hold a comma itself. */
    int most_items = STREAM_MAX_CHANNELS;
    for (size_t i = 0; !is_all && i < info->channel_count; i++)
        most_items = is_like(info->channels[i].label, choice, ANY_CASE) ? 1 : most_items;
    g_auto(GStrv) items = g_strsplit(is_all ? "" : choice, ",", most_items);
    for (size_t i = 0, index; items[i]; i++) {
        if (!find_channel(info, g_strstrip(items[i]), name, &index, error))
            return NULL;
        g_array_append_val(chosen, index);
    }
    return g_steal_pointer(&chosen);
}
