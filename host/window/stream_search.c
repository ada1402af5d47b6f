#include "window/stream_search.h"

#include "lsl/search.h"

static bool run(void *data, GError **error)
{
    struct stream_search *search = data;
    search->streams = lsl_find_streams(NULL, error);
    return search->streams != NULL;
}

void stream_search_begin(struct stream_search *search)
{
    if (task_is_idle(&search->task))
        task_start(&search->task, "lsl search", run, search);
}

void stream_search_clear(struct stream_search *search)
{
    task_finish(&search->task, NULL);
    g_clear_pointer(&search->streams, g_array_unref);
    g_clear_pointer(&search->inputs, g_strfreev);
    g_clear_pointer(&search->labels, g_strfreev);
}

static void report_found(const GArray *streams, guint signals, const GString *others,
                         struct message *message)
{
    if (streams->len == 0) {
        message_show(message, MESSAGE_PROBLEM, "Nothing was found: " LSL_NONE_FOUND ".");
        return;
    }
    message_dismiss(message);
    message_show(message, MESSAGE_NEWS, "The Port list now has %u LSL signal%s.%s%s", signals,
                 signals == 1 ? "" : "s", others->len ? " Markers, for Options: " : "",
                 others->str);
}

bool stream_search_tick(struct stream_search *search, struct message *message)
{
    if (!task_is_done(&search->task))
        return false;
    g_autoptr(GError) error = NULL;
    if (!task_finish(&search->task, &error))
        message_show_error(message, "Cannot search. ", error);
    g_autoptr(GArray) streams = g_steal_pointer(&search->streams);
    stream_search_clear(search);
    if (!streams)
        return true;

    g_autoptr(GStrvBuilder) inputs = g_strv_builder_new(), labels = g_strv_builder_new();
    g_autoptr(GString) others = g_string_new("");
    for (guint i = 0; i < streams->len; i++) {
        const struct lsl_stream *stream = &g_array_index(streams, struct lsl_stream, i);
        g_autofree char *input = lsl_input_name(streams, stream), *about = lsl_describe(stream);
        g_autofree char *label = g_strdup_printf("%s  %s", input, about);
        if (stream->format == LIBLSL_STRING || g_ascii_strcasecmp(stream->type, "Markers") == 0) {
            g_string_append_printf(others, "%s\"%s\"", others->len ? ", " : "",
                                   lsl_bare_name(input));
            continue;
        }
        g_strv_builder_add(inputs, input);
        g_strv_builder_add(labels, label);
    }
    search->inputs = g_strv_builder_end(inputs);
    search->labels = g_strv_builder_end(labels);
    report_found(streams, g_strv_length(search->inputs), others, message);
    return true;
}
