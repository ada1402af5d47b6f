#include "window/document.h"

static void cancel_loading(struct document *document)
{
    if (document->loader)
        job_finish(g_steal_pointer(&document->loader), NULL, NULL);
    stored_clear(&document->loading);
}

void document_close(struct document *document)
{
    cancel_loading(document);
    stored_clear(&document->stored);
    document->options = (struct source_options){0};
    g_clear_pointer(&document->path, g_free);
}

void document_load(struct document *document, const struct filter_choice *filter)
{
    cancel_loading(document);
    document->loading = (struct stored_recording){.filter = *filter};
    document->loader =
        job_start(document->path, &document->options, stored_load, &document->loading);
}

bool document_is_loaded(const struct document *document)
{
    return document->loader && job_is_done(document->loader);
}

bool document_take_loaded(struct document *document, GArray *notices, GError **error)
{
    if (!job_finish(g_steal_pointer(&document->loader), notices, error))
        return false;
    stored_clear(&document->stored);
    document->stored = document->loading;
    document->loading = (struct stored_recording){0};
    return true;
}

char *document_folder(const struct document *document)
{
    return document->path ? g_path_get_dirname(document->path) : g_get_current_dir();
}

char *document_name_with(const char *path, const char *suffix)
{
    g_autofree char *stem = g_filename_display_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot)
        *dot = '\0';
    return g_strconcat(stem, suffix, NULL);
}
