#include "source/options.h"

#include "base/label.h"
#include "base/stream.h"
#include "base/text.h"

#define LEAST_RATE_HZ 0.001   /* only catches a slip: that is a sample in 17 minutes */
#define MAX_BAUD      4000000 /* the highest rate that Linux names */

const struct device *find_device(const char *name, GError **error)
{
    const struct device *device = name ? device_named(name) : devices[0];
    if (!device) {
        g_autoptr(GString) names = g_string_new("");
        for (size_t i = 0; devices[i]; i++)
            g_string_append_printf(names, "%s%s", i ? ", " : "", devices[i]->name);
        fail_usage(error, "there is no device \"%s\"; choose from %s", name, names->str);
    }
    return device;
}
GStrv option_split_list(const char *list)
{
    GStrv items = list ? g_strsplit(list, ",", -1) : NULL;
    for (size_t i = 0; items && items[i]; i++) {
        g_autofree char *raw = items[i];
        items[i] = g_strstrip(text_to_one_line(raw));
    }
    return items;
}

bool electrodes_check_items(GStrv items, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (; items && *items; items++) {
        struct label label;
        if (!**items)
            continue;
        if (!label_parse_electrodes(*items, &label, error))
            return false;
        if (!g_hash_table_add(seen, label_text(&label)))
            return fail_usage(error,
                              "the electrodes \"%s\" are named for two channels; give each channel "
                              "its own",
                              *items);
    }
    return true;
}

bool electrodes_check(const char *list, GError **error)
{
    g_auto(GStrv) items = option_split_list(list);
    return electrodes_check_items(items, error);
}

bool source_options_check(const struct source_options *options, GError **error)
{
    if (options->rate_hz != 0 &&
        !(options->rate_hz >= LEAST_RATE_HZ && options->rate_hz <= STREAM_MAX_RATE_HZ))
        return fail_usage(error, "the rate must be from 0.001 to %.0f Hz", STREAM_MAX_RATE_HZ);
    if (!(options->duration_s >= 0 && options->duration_s <= STREAM_MAX_SECONDS))
        return fail_usage(error, "the duration must be more than 0 and at most %d days",
                          STREAM_MAX_DAYS);
    if (options->end.kind && options->duration_s > 0)
        return fail_usage(error, "give either a duration or an end, not both");
    if (options->baud < 0 || options->baud > MAX_BAUD)
        return fail_usage(error, "the baud rate must be from 1 to %d", MAX_BAUD);
    if (options->lsl_markers && !*options->lsl_markers)
        return fail_usage_with(error, REMEDY(REMEDY_LIST_STREAMS),
                               "the marker stream needs a name; {a search lists them}");
    return electrodes_check(options->electrodes, error) &&
           find_device(options->device, error) != NULL;
}
