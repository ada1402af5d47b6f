#include "sleep/review_search.h"

#include <glib/gstdio.h>
#include <string.h>

#include "base/local_time.h"
#include "base/text.h"
#include "os/outfile.h"
#include "source/source.h"

#define ENDING ".review"

/* With no name to go by, a start must fit as closely as EDF headers keep it. */
#define EXACT_START_US    1000
#define FINGERPRINT_BYTES 65536 /* well past any header, and into the samples */

struct candidate {
    struct review_file file;
    int64_t start_us;
    bool is_spare;
    char *recording; /* the one that a spare file names, or NULL */
};

struct search {
    const char *recording;
    int64_t start_us;
    char *fingerprint; /* stands in for a start that is unknown; else NULL */
    GPtrArray *folder; /* the files beside the recording */
    GPtrArray *own;    /* candidates away from home that were made for this file */
    GPtrArray *nearby; /* candidates with its start that were made for another name */
    GArray *notices;
};

void review_file_clear(struct review_file *file)
{
    g_clear_pointer(&file->path, g_free);
    g_clear_pointer(&file->text, g_free);
}

void review_places_clear(struct review_places *places)
{
    review_file_clear(&places->home);
    review_file_clear(&places->away);
    g_free(places->damage);
    g_free(places->owner_lines);
    *places = (struct review_places){0};
}

static void free_candidate(void *data)
{
    struct candidate *candidate = data;
    review_file_clear(&candidate->file);
    g_free(candidate->recording);
    g_free(candidate);
}

/* The names of reviews, and the comments in spare ones. */

static const char *ending_of(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    const char *dot = strrchr(name, '.');
    return path + strlen(path) - (dot && dot != name ? strlen(dot) : 0);
}

/* NAME.review; with a start, the name for when another night's review has that one. */
static char *path_beside(const char *recording, int64_t start_us)
{
    g_autoptr(GDateTime) date = start_us ? local_time_to_date(start_us) : NULL;
    g_autofree char *stamp = date ? g_date_time_format(date, ".%Y%m%d-%H%M%S") : g_strdup("");
    return g_strdup_printf("%.*s%s" ENDING, (int)(ending_of(recording) - recording), recording,
                           stamp);
}

static bool is_named_for(const struct candidate *candidate, const char *recording)
{
    g_autofree char *plain = path_beside(recording, 0),
                    *dated = path_beside(recording, candidate->start_us);
    return g_str_equal(candidate->file.path, plain) || g_str_equal(candidate->file.path, dated);
}

char *review_spare_folder(void)
{
    return g_build_filename(g_get_user_data_dir(), "radioeeg", NULL);
}

static char *checksum_of(const char *text)
{
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text ? text : "", -1);
}

static char *fingerprint_of(const char *recording)
{
    struct infile *file = infile_open(recording, NULL);
    size_t length = 0;
    const uint8_t *bytes = file ? infile_peek(file, FINGERPRINT_BYTES, &length, NULL) : NULL;
    char *sum = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes,
                                            bytes ? MIN(length, FINGERPRINT_BYTES) : 0);
    infile_close(file);
    return sum;
}

static char *owner_lines_of(const struct search *search)
{
    g_autofree char *full = g_canonicalize_filename(search->recording, NULL);
    g_autofree char *escaped = g_uri_escape_string(full, "/\\: ", TRUE);
    return search->fingerprint
               ? g_strdup_printf("# recording %s\n# content %s\n", escaped, search->fingerprint)
               : g_strdup_printf("# recording %s\n", escaped);
}

char *review_spare_text(const struct review_places *places, const char *text)
{
    g_autofree char *sum = checksum_of(places->home.text);
    return g_strdup_printf("%s%s# follows %s\n", text, places->owner_lines, sum);
}

static char *comment_in(const char *text, const char *key)
{
    g_autofree char *opening = g_strdup_printf("\n# %s ", key);
    const char *at = strstr(text, opening);
    if (!at)
        return NULL;
    at += strlen(opening);
    return g_uri_unescape_segment(at, at + strcspn(at, "\n"), NULL);
}

static bool has_comment(const struct candidate *candidate, const char *key, const char *value)
{
    g_autofree char *found = comment_in(candidate->file.text, key);
    return found && g_strcmp0(found, value) == 0;
}

/* Gathering the candidates. */

static int by_name(const void *one, const void *other)
{
    return strcmp(*(const char *const *)one, *(const char *const *)other);
}

/* `prefix` is empty or ends in a separator, so that paths stay as the user wrote them. */
static GPtrArray *list_files(const char *prefix)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) listing = g_dir_open(*prefix ? prefix : ".", 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *path = g_strconcat(prefix, name, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    g_ptr_array_sort(paths, by_name);
    return paths;
}

static struct candidate *read_candidate(const char *path, GError **error)
{
    struct review review;
    review_init(&review);
    g_autofree char *text = infile_read_text(path, error);
    struct candidate *candidate = NULL;
    if (text && review_parse(&review, text, path, error)) {
        candidate = g_new(struct candidate, 1);
        *candidate = (struct candidate){{g_strdup(path), g_steal_pointer(&text)},
                                        .start_us = review.start_us};
    }
    review_clear(&review);
    return candidate;
}

/* Leaves the home without a path if another night's review is there. */
static void try_home(const struct search *search, int64_t stamp_us, struct review_places *places)
{
    g_autofree char *path = path_beside(search->recording, stamp_us);
    g_autoptr(GError) error = NULL;
    struct candidate *there =
        g_file_test(path, G_FILE_TEST_EXISTS) ? read_candidate(path, &error) : NULL;
    g_autofree char *doubt = there ? review_doubt_start(there->start_us, search->start_us) : NULL;
    if (doubt && !stamp_us) {
        event_list_warn(search->notices, EVENT_WARNING,
                        "%s %s, so it is left out and kept as it is", path, doubt);
    } else {
        if (there && !there->start_us != !search->start_us)
            event_list_warn(search->notices, EVENT_WARNING,
                            "%s may have been made for another file, as only %s has a "
                            "start time; unless both begin together, its times are wrong here",
                            path, there->start_us ? "the review" : "this recording");
        places->damage = error   ? g_strdup(error->message)
                         : doubt ? g_strdup_printf("%s: %s; move it away", path, doubt)
                                 : NULL;
        places->home.text = there && !doubt ? g_strdup(there->file.text) : NULL;
        places->home.path = g_steal_pointer(&path);
    }
    g_clear_pointer(&there, free_candidate);
}

static bool is_of_this_night(const struct search *search, const struct candidate *candidate)
{
    if (search->fingerprint)
        return has_comment(candidate, "content", search->fingerprint);
    return candidate->start_us && review_starts_agree(candidate->start_us, search->start_us);
}

/* The first spare files named no recording, and were called NAME.review or 2-NAME.review. */
static bool is_early_spare_of(const struct candidate *candidate, const char *recording)
{
    g_autofree char *beside = path_beside(recording, 0), *wanted = g_path_get_basename(beside),
                    *name = g_path_get_basename(candidate->file.path);
    const char *rest = name + strspn(name, "0123456789");
    return g_str_equal(name, wanted) || (*rest == '-' && g_str_equal(rest + 1, wanted));
}

static bool is_made_for(const struct candidate *candidate, const char *recording)
{
    if (!candidate->is_spare)
        return is_named_for(candidate, recording);
    if (!candidate->recording)
        return is_early_spare_of(candidate, recording);
    g_autofree char *theirs = path_beside(candidate->recording, 0),
                    *ours = path_beside(recording, 0);
    return paths_are_one_file(candidate->recording, recording) || paths_are_one_file(theirs, ours);
}

/* The list that it goes to, or NULL. */
static GPtrArray *sort_candidate(const struct search *search, const struct candidate *candidate)
{
    bool is_own = is_made_for(candidate, search->recording);
    if (is_of_this_night(search, candidate))
        return is_own                                         ? search->own
               : !candidate->is_spare || candidate->recording ? search->nearby
                                                              : NULL;
    if (is_own && candidate->is_spare && !candidate->start_us)
        event_list_notice(search->notices, 0,
                          "%s was made for a file of this name, but is left out, as nothing shows "
                          "that it was this recording",
                          candidate->file.path);
    return NULL;
}

static void gather(struct search *search, const GPtrArray *paths, bool are_spare, const char *home)
{
    for (guint i = 0; i < paths->len; i++) {
        const char *path = paths->pdata[i];
        struct candidate *candidate =
            path_has_ending(path, ENDING) && !paths_are_one_file(path, home)
                ? read_candidate(path, NULL)
                : NULL;
        if (!candidate)
            continue;
        candidate->is_spare = are_spare;
        candidate->recording = are_spare ? comment_in(candidate->file.text, "recording") : NULL;
        GPtrArray *list = sort_candidate(search, candidate);
        if (list)
            g_ptr_array_add(list, candidate);
        else
            free_candidate(candidate);
    }
}

/* Choosing among those that were made for this file. */

static int64_t changed_s(const struct candidate *candidate)
{
    GStatBuf status;
    return g_stat(candidate->file.path, &status) == 0 ? status.st_mtime : 0;
}

/* A spare file takes precedence over the one at home only if it was begun from that very text. */
static const struct candidate *choose_own(const struct search *search, const char *home_text)
{
    g_autofree char *sum = checksum_of(home_text);
    const struct candidate *chosen = NULL;
    for (guint i = 0; i < search->own->len; i++) {
        const struct candidate *candidate = search->own->pdata[i];
        if ((!home_text || has_comment(candidate, "follows", sum)) &&
            (!chosen || changed_s(candidate) > changed_s(chosen)))
            chosen = candidate;
    }
    return chosen;
}

static void report_other_versions(const struct search *search, const struct review_file *used)
{
    for (guint i = 0; i < search->own->len; i++) {
        const struct review_file *other = &((struct candidate *)search->own->pdata[i])->file;
        if (!g_str_equal(other->text, used->text))
            event_list_warn(search->notices, EVENT_WARNING,
                            "this recording has another review, %s, which is left out in "
                            "favour of %s; delete the one that you do not want",
                            other->path, used->path);
    }
}

/* Choosing among those of other names. */

enum relation {
    RELATION_NONE,
    RELATION_UNKNOWN,
    RELATION_SAME_START,
};

static enum relation relation_of(const struct search *search, const char *path)
{
    if (path_has_ending(path, ENDING) || !g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
        paths_are_one_file(path, search->recording))
        return RELATION_NONE;
    /* With a moment to begin at, a capture's start is known once it is open. */
    struct source *source =
        source_open(path, &(struct source_options){.start.kind = MOMENT_ELAPSED}, NULL);
    bool is_empty = source && source_info(source)->channel_count == 0;
    int64_t start_us = source ? source_info(source)->start_us : 0;
    source_close(source);
    if (is_empty)
        return RELATION_NONE;
    if (start_us && search->start_us)
        return review_starts_agree(start_us, search->start_us) ? RELATION_SAME_START
                                                               : RELATION_NONE;
    /* A file of another kind with no start may be anything, such as the night's hypnogram. */
    return path_has_ending(path, ending_of(search->recording)) ? RELATION_UNKNOWN : RELATION_NONE;
}

/* The recording that it still belongs to, or NULL. */
static const char *find_owner(const struct search *search, const struct candidate *candidate)
{
    if (candidate->is_spare)
        return relation_of(search, candidate->recording) ? candidate->recording : NULL;
    for (guint i = 0; i < search->folder->len; i++) {
        const char *path = search->folder->pdata[i];
        if (is_named_for(candidate, path) && relation_of(search, path))
            return path;
    }
    return NULL;
}

/* Another recording of this kind, folder and start that has no review either; or NULL. */
static const char *find_rival(const struct search *search, const char *home)
{
    for (guint i = 0; i < search->folder->len; i++) {
        const char *path = search->folder->pdata[i];
        g_autofree char *review = path_beside(path, 0);
        if (path_has_ending(path, ending_of(search->recording)) && !g_str_equal(review, home) &&
            !g_file_test(review, G_FILE_TEST_EXISTS) &&
            relation_of(search, path) == RELATION_SAME_START)
            return path;
    }
    return NULL;
}

/* Data sets hide their dates by giving every night one start, such as 23:00:00 on 1 January. */
static bool start_may_be_anonymised(const struct search *search)
{
    return search->start_us && search->start_us % G_TIME_SPAN_MINUTE == 0;
}

/* Why the only review without a recording cannot be taken for this one's; or NULL. */
static char *reason_to_reject_orphan(const struct search *search, const struct candidate *orphan,
                                     const char *home)
{
    if (!search->fingerprint && llabs(orphan->start_us - search->start_us) > EXACT_START_US)
        return g_strdup("its start is close to this recording's, but not the same");
    if (start_may_be_anonymised(search))
        return g_strdup("a start on a whole minute may be made up, and shared by other nights");
    const char *rival = find_rival(search, home);
    return rival ? g_strdup_printf("it fits %s as well as this recording", rival) : NULL;
}

static const struct candidate *choose_renamed(const struct search *search, const char *home)
{
    const struct candidate *orphan = NULL, *owned = NULL;
    const char *its_owner = NULL;
    g_autofree char *doubt = NULL;
    for (guint i = 0; i < search->nearby->len && !doubt; i++) {
        const struct candidate *candidate = search->nearby->pdata[i];
        const char *owner = find_owner(search, candidate);
        if (owner) {
            owned = candidate;
            its_owner = owner;
        } else if (orphan) {
            doubt = g_strdup_printf("%s fits this recording as well", candidate->file.path);
        } else {
            orphan = candidate;
        }
    }
    if (orphan && !doubt && !(doubt = reason_to_reject_orphan(search, orphan, home))) {
        event_list_tell(search->notices, EVENT_WARNING,
                        "%s was made for this recording under another name, so it is used",
                        orphan->file.path);
        return orphan;
    }
    if (orphan)
        event_list_warn(search->notices, EVENT_WARNING,
                        "%s is left out, as %s; to use one here, rename it to %s",
                        orphan->file.path, doubt, home);
    else if (owned && !start_may_be_anonymised(search))
        event_list_notice(search->notices, 0,
                          "%s has the same start, but belongs to %s; to use it here, copy it to %s",
                          owned->file.path, its_owner, home);
    return NULL;
}

static void search_elsewhere(struct search *search, struct review_places *places)
{
    g_autofree char *name = g_path_get_basename(search->recording),
                    *prefix =
                        g_strndup(search->recording, strlen(search->recording) - strlen(name));
    g_autofree char *spare_folder = review_spare_folder(),
                    *spare_prefix = g_strconcat(spare_folder, G_DIR_SEPARATOR_S, NULL);
    g_autoptr(GPtrArray) spares = list_files(spare_prefix);
    search->folder = list_files(prefix);
    if (!paths_are_one_file(*prefix ? prefix : ".", spare_folder))
        gather(search, search->folder, false, places->home.path);
    gather(search, spares, true, places->home.path);

    const struct candidate *chosen = choose_own(search, places->home.text);
    if (!chosen && !places->home.text && !places->damage) {
        chosen = choose_renamed(search, places->home.path);
        places->away_is_borrowed = chosen && chosen->is_spare;
    }
    if (chosen) {
        places->away =
            (struct review_file){g_strdup(chosen->file.path), g_strdup(chosen->file.text)};
        places->away_is_spare = chosen->is_spare;
    }
}

const char *review_search(const char *recording, int64_t start_us, struct review *review,
                          struct review_places *places, GArray *notices)
{
    g_autoptr(GPtrArray) own = g_ptr_array_new_with_free_func(free_candidate);
    g_autoptr(GPtrArray) nearby = g_ptr_array_new_with_free_func(free_candidate);
    g_autofree char *fingerprint = !start_us && g_file_test(recording, G_FILE_TEST_IS_REGULAR)
                                       ? fingerprint_of(recording)
                                       : NULL;
    struct search search = {recording, start_us, fingerprint, NULL, own, nearby, notices};
    *places = (struct review_places){.owner_lines = owner_lines_of(&search)};
    try_home(&search, 0, places);
    places->home_is_dated = !places->home.path;
    if (places->home_is_dated)
        try_home(&search, start_us, places);
    search_elsewhere(&search, places);
    g_ptr_array_unref(search.folder);

    const struct review_file *used = places->away.text ? &places->away : &places->home;
    if (!used->text)
        return NULL;
    if (places->damage)
        event_list_warn(notices, EVENT_WARNING, "%s is used in place of %s", used->path,
                        places->damage);
    report_other_versions(&search, used);
    review_parse(review, used->text, used->path, NULL);
    return used->path;
}
