#include "format/writer.h"

#include <string.h>

#include "base/text.h"
#include "format/edf/write/edf_plan.h"
#include "format/edf/write/edf_writer.h"
#include "format/table/write/csv_writer.h"
#include "os/outfile.h"

int writer_count_bits(const char *path, const struct stream_info *info)
{
    if (!path_has_ending(path, ".edf"))
        return path_has_ending(path, ".bdf") ? 24 : 0;
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        if (!channel->spans_decades &&
            (int64_t)channel->count_max - channel->count_min > UINT16_MAX)
            return 24;
    }
    return 16;
}

static const struct channel *find_channel_needing_bdf(const char *path,
                                                      const struct stream_info *info)
{
    return path_has_ending(path, ".edf") ? edf_find_wide_channel(info) : NULL;
}

char *writer_path(const char *asked, const struct stream_info *info)
{
    char *path = g_strdup(asked);
    if (find_channel_needing_bdf(asked, info)) {
        char *letter = strrchr(path, '.') + 1;
        *letter = *letter == 'E' ? 'B' : 'b';
    }
    return path;
}

static struct writer *open_bdf_instead(const char *asked, const struct channel *wide,
                                       const struct stream_info *info,
                                       const struct writer_options *options, GError **error)
{
    g_autofree char *path = writer_path(asked, info);
    g_autofree char *reason = g_strdup_printf(
        "%s: EDF's 16 bits would coarsen \"%s\", so it takes BDF", asked, wide->label);
    if (options->report) {
        event_list_notice(options->report->notices, 0, "%s: writing %s instead", reason, path);
        g_free(options->report->path);
        options->report->path = g_strdup(path);
    }
    struct writer_options changed = *options;
    changed.force = options->force_changed_name;
    struct writer *writer = NULL;
    if (options->input && paths_are_one_file(options->input, path))
        fail(error, "%s: is the input too; choose another name for the output", path);
    else
        writer = edf_writer_open(path, info, &changed, error);
    if (!writer)
        g_prefix_error(error, "%s; ", reason);
    return writer;
}

bool path_is_csv(const char *path)
{
    return g_str_equal(path, "-") || path_has_ending(path, ".csv");
}

struct writer *writer_open(const char *path, const struct stream_info *info,
                           const struct writer_options *options, GError **error)
{
    if (options->report)
        *options->report = (struct writer_report){g_strdup(path), event_list_new()};
    const struct channel *wide = find_channel_needing_bdf(path, info);
    if (wide)
        return open_bdf_instead(path, wide, info, options, error);
    if (path_has_ending(path, ".edf") || path_has_ending(path, ".bdf"))
        return edf_writer_open(path, info, options, error);
    if (path_is_csv(path))
        return csv_writer_open(path, info, options, error);
    fail_usage(error,
               "%s: the ending chooses the format; use .edf, .bdf or .csv, or - for CSV on "
               "standard output",
               path);
    return NULL;
}
