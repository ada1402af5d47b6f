#include "window/review_store.h"

#include <string.h>

#include "os/outfile.h"

void review_store_open(struct review_store *store, const char *recording, struct review *review,
                       struct message *message)
{
    *store = (struct review_store){.path = review_path_for(recording)};
    g_autoptr(GError) error = NULL;
    if (!g_file_test(store->path, G_FILE_TEST_EXISTS) ||
        ((store->on_disk = infile_read_text(store->path, &error)) &&
         review_parse(review, store->on_disk, store->path, &error)))
        return;
    review_clear(review);
    review_init(review);
    store->unusable = g_strdup(error->message);
    message_add_problem(message, "Your earlier stages and notes are not shown. %s", error->message);
}

static bool write_in_place(struct review_store *store, GError **error)
{
    if (store->unusable)
        return fail(error, "%s", store->unusable);
    bool exists = g_file_test(store->path, G_FILE_TEST_EXISTS);
    g_autofree char *found = exists ? infile_read_text(store->path, NULL) : NULL;
    if (exists && (!found || g_strcmp0(found, store->on_disk) != 0))
        return fail(error, "%s: another window or program has changed it", store->path);
    return outfile_save(store->path, exists, store->writing, strlen(store->writing), error);
}

static bool write_elsewhere(struct review_store *store, GError **error)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "radioeeg", NULL);
    g_autofree char *name = g_path_get_basename(store->path);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    for (int i = 2; g_file_test(path, G_FILE_TEST_EXISTS); i++) {
        g_free(path);
        g_autofree char *numbered = g_strdup_printf("%d-%s", i, name);
        path = g_build_filename(folder, numbered, NULL);
    }
    g_mkdir_with_parents(folder, 0700);
    if (!outfile_save(path, false, store->writing, strlen(store->writing), error))
        return false;
    g_free(store->path);
    store->path = g_steal_pointer(&path);
    g_clear_pointer(&store->unusable, g_free);
    return true;
}

static void *write_review(void *data)
{
    struct review_store *store = data;
    g_autoptr(GError) first = NULL, second = NULL;
    if (!write_in_place(store, &first))
        store->problem =
            write_elsewhere(store, &second)
                ? g_strdup_printf("Your stages and notes are now saved as %s; move that beside the "
                                  "recording to use it. %s",
                                  store->path, first->message)
                : g_strdup_printf("Your stages and notes are NOT saved; export them to another "
                                  "place. %s",
                                  first->message);
    if (!second) {
        g_free(store->on_disk);
        store->on_disk = g_steal_pointer(&store->writing);
    }
    g_atomic_int_set(&store->is_done, TRUE);
    return NULL;
}

void review_store_put(struct review_store *store, char *text)
{
    g_free(store->waiting);
    store->waiting = text;
}

static void end_writing(struct review_store *store, struct message *message)
{
    g_clear_pointer(&store->thread, g_thread_join);
    if (store->problem)
        message_show(message, MESSAGE_PROBLEM, "%s", store->problem);
    g_clear_pointer(&store->problem, g_free);
    g_clear_pointer(&store->writing, g_free);
}

void review_store_tick(struct review_store *store, struct message *message)
{
    if (store->thread && g_atomic_int_get(&store->is_done))
        end_writing(store, message);
    if (store->thread || !store->waiting)
        return;
    store->writing = g_steal_pointer(&store->waiting);
    store->is_done = FALSE;
    store->thread = g_thread_new("review", write_review, store);
}

void review_store_flush(struct review_store *store, struct message *message)
{
    end_writing(store, message);
    review_store_tick(store, message);
    end_writing(store, message);
}

void review_store_close(struct review_store *store, struct message *message)
{
    review_store_flush(store, message);
    g_free(store->path);
    g_free(store->on_disk);
    g_free(store->unusable);
    *store = (struct review_store){0};
}
