#include "analysis/conversion.h"

static bool start_filter(struct conversion *conversion, const char *path, GError **error)
{
    const struct conversion_options *options = &conversion->options;
    if (filter_choice_is_empty(&options->filter))
        return true;
    conversion->filter =
        stream_filter_new(conversion->info, options->writing.input, &options->filter,
                          writer_count_bits(path, conversion->info), conversion->notices, error);
    if (conversion->filter)
        conversion->info = stream_filter_info(conversion->filter);
    else
        g_array_set_size(conversion->notices, 0);
    return conversion->filter != NULL;
}

const struct stream_info *conversion_output_info(struct conversion *conversion)
{
    if (!conversion->options.anonymizes)
        return conversion->info;
    conversion->anonymous = stream_anonymized(conversion->info, conversion->options.keeps_subject);
    return &conversion->anonymous;
}

bool conversion_begin(struct conversion *conversion, const struct stream_info *info,
                      const char *path, GError **error)
{
    conversion->info = info;
    conversion->notices = event_list_new();
    conversion->options.writing.report = &conversion->written;
    if (start_filter(conversion, path, error))
        conversion->writer = writer_open(path, conversion_output_info(conversion),
                                         &conversion->options.writing, error);
    return conversion->writer != NULL;
}

bool conversion_add(struct conversion *conversion, const struct block *block, GError **error)
{
    summary_add(&conversion->summary, conversion->info, block, NULL);
    struct block result =
        conversion->filter ? stream_filter_run(conversion->filter, block) : *block;
    conversion_output_info(conversion);
    return conversion->writer->write(conversion->writer, &result, error);
}

bool conversion_finish(struct conversion *conversion, GError **error)
{
    if (conversion->filter)
        conversion->clipped = stream_filter_finish(conversion->filter, conversion->notices);
    return conversion->writer->finish(conversion->writer, error);
}

void conversion_clear(struct conversion *conversion)
{
    g_clear_pointer(&conversion->writer, writer_free);
    writer_report_clear(&conversion->written);
    g_clear_pointer(&conversion->filter, stream_filter_free);
    g_clear_pointer(&conversion->notices, g_array_unref);
}

bool conversion_keeps_patient_details(const struct conversion *conversion)
{
    return writer_count_bits(conversion->written.path, conversion->info) > 0 &&
           !conversion->options.anonymizes &&
           identity_describes_patient(&conversion->info->identity);
}
