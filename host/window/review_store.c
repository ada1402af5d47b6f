#include "window/review_store.h"

#include <glib/gstdio.h>
#include <string.h>

#include "os/failure.h"
#include "os/outfile.h"

#define RETRY_US G_USEC_PER_SEC /* the messages promise "every second" */

void review_store_open(struct review_store *store, const char *recording, int64_t start_us,
                       struct review *review, struct message *message)
{
    *store = (struct review_store){0};
    const struct review_places *places = &store->places;
    g_autoptr(GArray) notices = event_list_new();
    const char *path = review_search(recording, start_us, review, &store->places, notices);
    if (path || !places->home_is_dated)
        store->announced_path = g_strdup(path ? path : places->home.path);
    store->presence = presence_new(recording, places->home.path);
    store->is_secondary = presence_is_shared(store->presence);

    if (store->is_secondary)
        message_add_problem(message,
                            "This recording is open in another window too. While it is, what you "
                            "change here goes to a separate file, so it is best to score in one.");
    if (!path && places->damage)
        message_add_problem(message, "Your earlier stages and notes are not shown. %s",
                            places->damage);
    message_add_events(message, notices);
    if (places->away_is_spare)
        message_add_news(message, "Your stages and notes are from %s", path);
}

/* A file that has gone has nothing to lose. */
static bool is_unchanged_on_disk(const struct review_file *file)
{
    if (!g_file_test(file->path, G_FILE_TEST_EXISTS))
        return true;
    g_autofree char *found = infile_read_text(file->path, NULL);
    return found && g_strcmp0(found, file->text) == 0;
}

static bool replace(struct review_file *file, const char *text, GError **error)
{
    if (!is_unchanged_on_disk(file))
        return fail(error, "%s: another window or program has changed it", file->path);
    if (!outfile_save(file->path, g_file_test(file->path, G_FILE_TEST_EXISTS), text, strlen(text),
                      error))
        return false;
    g_free(file->text);
    file->text = g_strdup(text);
    return true;
}

/* All that the file away from home held is then at home, so that file goes. */
static bool write_home(struct review_store *store, GError **error)
{
    struct review_places *places = &store->places;
    if (store->is_secondary)
        return fail(error, "The recording is open in another window too");
    if (places->damage && g_file_test(places->home.path, G_FILE_TEST_EXISTS))
        return fail(error, "%s", places->damage);
    if (!replace(&places->home, store->writing, error))
        return false;
    g_clear_pointer(&places->damage, g_free);
    if (places->away.path && !places->away_is_borrowed && is_unchanged_on_disk(&places->away))
        g_unlink(places->away.path);
    review_file_clear(&places->away);
    return true;
}

static char *unused_spare_path(const char *home, GError **error)
{
    g_autofree char *folder = review_spare_folder(), *name = g_path_get_basename(home);
    if (g_mkdir_with_parents(folder, 0700) != 0) {
        fail_errno(error, folder, "create");
        return NULL;
    }
    char *path = g_build_filename(folder, name, NULL);
    for (int i = 2; g_file_test(path, G_FILE_TEST_EXISTS); i++) {
        g_free(path);
        g_autofree char *numbered = g_strdup_printf("%d-%s", i, name);
        path = g_build_filename(folder, numbered, NULL);
    }
    return path;
}

static bool write_spare(struct review_store *store, GError **error)
{
    struct review_places *places = &store->places;
    g_autofree char *text = review_spare_text(places, store->writing);
    if (places->away.path && places->away_is_spare && !places->away_is_borrowed &&
        (store->made_spare || !store->is_secondary) && is_unchanged_on_disk(&places->away) &&
        replace(&places->away, text, NULL))
        return true;
    g_autofree char *path = unused_spare_path(places->home.path, error);
    if (!path || !outfile_save(path, false, text, strlen(text), error))
        return false;
    review_file_clear(&places->away);
    places->away = (struct review_file){g_steal_pointer(&path), g_steal_pointer(&text)};
    places->away_is_spare = store->made_spare = true;
    places->away_is_borrowed = false;
    return true;
}

static bool write_review(void *data, GError **error)
{
    struct review_store *store = data;
    store->is_secondary = store->is_secondary && presence_is_shared(store->presence);
    return write_home(store, &store->home_error) || write_spare(store, error);
}

void review_store_put(struct review_store *store, char *text)
{
    g_free(store->waiting);
    store->waiting = text;
}

/* Takes over the text, which may be NULL. */
static void replace_problem(struct review_store *store, char *text, struct message *message)
{
    message_withdraw(message, store->shown_problem);
    store->shown_problem = text ? message_add_problem(message, "%s", text) : 0;
    g_free(text);
}

static void report_failure(struct review_store *store, const GError *spare_error,
                           struct message *message)
{
    if (!store->has_failed)
        replace_problem(
            store,
            g_strdup_printf("Your stages and notes are NOT saved. Saving is tried again every "
                            "second, and Export… can put them elsewhere.\n%s\n%s",
                            store->home_error->message, spare_error->message),
            message);
    g_clear_pointer(&store->announced_path, g_free);
}

static void report_success(struct review_store *store, struct message *message)
{
    const char *path = store->home_error ? store->places.away.path : store->places.home.path;
    if (g_strcmp0(path, store->announced_path) == 0)
        return;
    g_free(store->announced_path);
    store->announced_path = g_strdup(path);
    g_autofree char *news = g_strdup_printf("Your stages and notes are now saved as %s", path);
    replace_problem(store,
                    store->home_error
                        ? g_strdup_printf("%s, and are found there when you open this "
                                          "recording again.\n%s",
                                          news, store->home_error->message)
                        : NULL,
                    message);
    if (!store->home_error)
        message_add_news(message, "%s", news);
}

static void end_writing(struct review_store *store, struct message *message)
{
    if (task_is_idle(&store->task))
        return;
    g_autoptr(GError) spare_error = NULL;
    bool is_saved = task_finish(&store->task, &spare_error);
    if (is_saved)
        report_success(store, message);
    else
        report_failure(store, spare_error, message);
    store->has_failed = !is_saved;
    store->retry_us = store->has_failed ? g_get_monotonic_time() + RETRY_US : 0;
    if (store->has_failed && !store->waiting)
        store->waiting = g_steal_pointer(&store->writing);
    g_clear_pointer(&store->writing, g_free);
    g_clear_error(&store->home_error);
}

static void begin_writing(struct review_store *store)
{
    if (!task_is_idle(&store->task) || !store->waiting)
        return;
    store->writing = g_steal_pointer(&store->waiting);
    task_start(&store->task, "review", write_review, store);
}

void review_store_tick(struct review_store *store, struct message *message)
{
    if (task_is_done(&store->task))
        end_writing(store, message);
    if (g_get_monotonic_time() >= store->retry_us)
        begin_writing(store);
}

void review_store_flush(struct review_store *store, struct message *message)
{
    end_writing(store, message);
    begin_writing(store);
    end_writing(store, message);
}

void review_store_close(struct review_store *store, struct message *message)
{
    review_store_flush(store, message);
    if (store->has_failed)
        replace_problem(store, NULL, message); /* nothing is tried again from here on */
    review_places_clear(&store->places);
    presence_free(store->presence);
    g_free(store->waiting);
    g_free(store->announced_path);
    *store = (struct review_store){0};
}
