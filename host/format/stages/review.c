#include "format/stages/review.h"

#include <string.h>

#include "base/lines.h"
#include "base/local_time.h"
#include "base/number.h"
#include "base/text.h"

#define SIGNATURE     "radioeeg review"
#define SAME_START_US (2 * G_USEC_PER_SEC)
#define VERSION       1

void review_init(struct review *review)
{
    *review = (struct review){.notes = event_list_new()};
}

void review_clear(struct review *review)
{
    g_free(review->stages.epochs);
    g_clear_pointer(&review->notes, g_array_unref);
    *review = (struct review){0};
}

bool review_starts_agree(int64_t one_us, int64_t other_us)
{
    return llabs(one_us - other_us) <= SAME_START_US;
}

static char *format_start(int64_t start_us)
{
    g_autoptr(GDateTime) date = local_time_to_date(start_us);
    return date ? g_date_time_format(date, "%Y-%m-%d %H:%M:%S") : g_strdup("?");
}

char *review_doubt_start(int64_t review_us, int64_t recording_us)
{
    if (!review_us || !recording_us || review_starts_agree(review_us, recording_us))
        return NULL;
    g_autofree char *theirs = format_start(review_us), *ours = format_start(recording_us);
    return g_strdup_printf("was made for a recording that began at another time (%s, not %s)",
                           theirs, ours);
}

enum stage review_stage(const struct review *review, size_t epoch)
{
    return epoch < review->stages.count ? review->stages.epochs[epoch].stage : STAGE_UNSCORED;
}

void review_set_stage(struct review *review, size_t epoch, enum stage stage)
{
    struct stage_list *list = &review->stages;
    if (epoch >= list->count)
        list->epochs = g_renew(struct scored_epoch, list->epochs, epoch + 1);
    while (list->count <= epoch)
        list->epochs[list->count++] = (struct scored_epoch){STAGE_UNSCORED, 0};
    list->epochs[epoch] = (struct scored_epoch){stage, stage != STAGE_UNSCORED};
}

char *review_to_text(const struct review *review)
{
    GString *text = g_string_new("");
    g_string_printf(text, "# %s %d\n", SIGNATURE, VERSION);
    g_autofree char *start = review->start_us ? local_time_to_iso(review->start_us) : NULL;
    if (start)
        g_string_append_printf(text, "start %s\n", start);
    for (size_t at = 0, run; (run = stage_list_run(&review->stages, at)) > 0; at += run) {
        if (review_stage(review, at) != STAGE_UNSCORED)
            g_string_append_printf(text, "stage %zu %zu %s\n", at * EPOCH_S, run * EPOCH_S,
                                   stage_name(review_stage(review, at)));
    }
    for (guint i = 0; i < review->notes->len; i++) {
        const struct event *note = &g_array_index(review->notes, struct event, i);
        g_autofree char *line = text_to_one_line(note->text);
        g_string_append_printf(text, "note %s %s %s\n", number_short(note->onset_s, 3).text,
                               number_short(note->duration_s, 3).text, line);
    }
    return g_string_free(text, FALSE);
}

static char *take_word(char **rest)
{
    char *word = *rest, *end = word + strcspn(word, " \t");
    *rest = end + strspn(end, " \t");
    *end = '\0';
    return word;
}

static bool take_seconds(char **rest, double *seconds)
{
    return number_parse(take_word(rest), seconds) && *seconds >= 0 &&
           *seconds <= STREAM_MAX_SECONDS;
}

static const char *parse_stage(struct review *review, struct event span)
{
    enum stage stage;
    if (fmod(span.onset_s, EPOCH_S) != 0 || fmod(span.duration_s, EPOCH_S) != 0 ||
        span.duration_s == 0 || !stage_parse(span.text, &stage))
        return "expected whole epochs of 30 s and a stage, as in \"stage 60 30 N2\"";
    size_t first = (size_t)span.onset_s / EPOCH_S;
    for (size_t epoch = first + (size_t)span.duration_s / EPOCH_S; epoch-- > first;) {
        if (review_stage(review, epoch) != STAGE_UNSCORED)
            return "this time has a stage already";
        review_set_stage(review, epoch, stage);
    }
    return NULL;
}

/* Returns what is wrong with it, or NULL. */
static const char *parse_line(struct review *review, char *rest)
{
    const char *kind = take_word(&rest);
    if (g_str_equal(kind, "start"))
        return (review->start_us = local_time_from_iso(rest))
                   ? NULL
                   : "expected a date, as in \"start 2026-03-01T22:15:00\"";
    struct event span = {.kind = EVENT_ANNOTATION};
    bool is_note = g_str_equal(kind, "note");
    if ((!is_note && !g_str_equal(kind, "stage")) || !take_seconds(&rest, &span.onset_s) ||
        !take_seconds(&rest, &span.duration_s))
        return "expected \"stage\" or \"note\", then a start and a duration in seconds";
    span.text = rest;
    if (!is_note)
        return parse_stage(review, span);
    if (review->notes->len >= REVIEW_MAX_NOTES)
        return "over the limit of " G_STRINGIFY(REVIEW_MAX_NOTES) " notes";
    event_list_insert_by_onset(review->notes, 0, &span);
    return NULL;
}

bool review_parse(struct review *review, const char *text, const char *name, GError **error)
{
    g_auto(GStrv) lines = lines_split(text);
    bool has_version = false;
    for (size_t i = 0; lines[i]; i++) {
        char *line = g_strstrip(lines[i]);
        const char *signature = has_version ? NULL : strstr(line, SIGNATURE);
        double version;
        if (signature &&
            !(number_parse(signature + strlen(SIGNATURE), &version) && version == VERSION))
            return fail(error, "%s: is not of version %d; a later one needs a newer radioeeg", name,
                        VERSION);
        has_version |= signature != NULL;
        if (signature || !*line || *line == '#')
            continue;
        const char *fault =
            has_version ? parse_line(review, line) : "expected \"# " SIGNATURE " 1\" first";
        if (fault)
            return fail(error, "%s, line %zu: %s; mend or remove the line", name, i + 1, fault);
    }
    return true;
}

bool review_read(struct review *review, struct infile *file, GError **error)
{
    g_autoptr(GString) text = g_string_new("");
    return infile_append_rest(file, text, error) &&
           review_parse(review, text->str, file->name, error);
}

void review_list_annotations(const struct review *review, GArray *annotations)
{
    stage_list_annotate(&review->stages, false, annotations);
    for (guint i = 0; i < review->notes->len; i++) {
        const struct event *note = &g_array_index(review->notes, struct event, i);
        if (*note->text) /* EDF+ would take an empty text for a record's time */
            event_list_insert_by_onset(annotations, 0, note);
    }
}

bool review_has_signature(const uint8_t *bytes, size_t length)
{
    return g_strstr_len((const char *)bytes, (gssize)MIN(length, 256), SIGNATURE) != NULL;
}

static enum source_result read_nothing(G_GNUC_UNUSED struct reader *reader,
                                       G_GNUC_UNUSED struct samples **channels,
                                       G_GNUC_UNUSED GError **error)
{
    return SOURCE_END;
}

struct reader *review_reader_open(struct infile *file, GError **error)
{
    struct review review;
    struct reader *reader = NULL;
    review_init(&review);
    if (review_read(&review, file, error)) {
        reader = reader_new(sizeof *reader, read_nothing, reader_free);
        reader->info.start_us = review.start_us;
        g_strlcpy(reader->info.kind, "review", sizeof reader->info.kind);
        review_list_annotations(&review, reader->events);
    }
    review_clear(&review);
    infile_close(file);
    return reader;
}
