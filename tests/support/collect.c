#include "collect.h"

#include "cli/remedies.h"
#include <check.h>

static void add_notice(GString *notices, const struct event *event)
{
    g_autofree char *text = cli_event_text(event);
    g_string_append_printf(notices, "%s\n", text);
}

static void add_block(struct collected *collected, const struct block *block)
{
    for (size_t i = 0; i < collected->info.channel_count; i++) {
        struct samples *all = &collected->channels[i];
        const struct samples *more = &block->channels[i];
        if (more->count == 0)
            continue;
        if (more->first != (int64_t)all->count)
            ck_abort_msg("a block starts at %ld after %zu samples", (long)more->first, all->count);
        samples_reserve(all, (size_t)1 << g_bit_storage(all->count + more->count));
        memcpy(all->values + all->count, more->values, more->count * sizeof *more->values);
        memcpy(all->status + all->count, more->status, more->count);
        all->count += more->count;
    }
    for (size_t i = 0; i < block->event_count; i++) {
        const struct event *event = &block->events[i];
        if (event->kind != EVENT_ANNOTATION)
            add_notice(collected->notices, event);
        else
            event_list_add(collected->annotations, event->kind, event->onset_s, event->duration_s,
                           event->text);
    }
}

struct collected collect(const char *path, const struct source_options *options)
{
    struct collected collected = {.annotations = event_list_new(), .notices = g_string_new("")};
    g_autoptr(GError) error = NULL;
    struct source *source =
        source_open(path, options ? options : &(struct source_options){0}, &error);
    if (source) {
        const struct stream_info *info = source_info(source);
        collected.info = *info;
        collected.channels = g_new0(struct samples, info->channel_count);
        for (struct block block; source_read(source, &block, &error) == SOURCE_BLOCK;)
            add_block(&collected, &block);
        collected.info = *info;
        collected.info.channels =
            g_memdup2(info->channels, info->channel_count * sizeof *info->channels);
    }
    source_close(source);
    collected.error = error ? g_strdup(error->message) : NULL;
    return collected;
}

void collected_clear(struct collected *collected)
{
    samples_free(collected->channels, collected->info.channel_count);
    g_free(collected->info.channels);
    g_array_unref(collected->annotations);
    g_string_free(collected->notices, TRUE);
    g_free(collected->error);
}

size_t collected_count(const struct collected *collected, enum sample_status status)
{
    size_t count = 0;
    for (size_t i = 0; i < collected->channels[0].count; i++)
        count += collected->channels[0].status[i] == status;
    return count;
}

void write_text(const char *path, const char *text)
{
    ck_assert(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0666, NULL));
}
