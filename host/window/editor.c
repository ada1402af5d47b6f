#include "window/editor.h"

#include "base/text.h"

#define MAX_UNDO_STEPS 2000 /* bounds memory, and is more than a night has epochs */

/* A review is small, so a step keeps the whole of it. */
struct step {
    char *text;
    double time_s;
};

static void free_step(void *data)
{
    g_free(((struct step *)data)->text);
    g_free(data);
}

void editor_open(struct editor *editor, const char *recording, int64_t start_us,
                 struct message *message)
{
    struct review *review = &editor->review;
    review_init(review);
    review_store_open(&editor->store, recording, start_us, review, message);
    review->start_us = review->start_us ? review->start_us : start_us;
    editor->gesture = -1;
    editor->revision++;
    editor->list_revision++;
}

void editor_close(struct editor *editor, struct message *message)
{
    review_store_close(&editor->store, message);
    review_clear(&editor->review);
    g_queue_clear_full(&editor->undoable, free_step);
    g_queue_clear_full(&editor->redoable, free_step);
    editor->revision++;
    editor->list_revision++;
}

static void keep_step(const struct editor *editor, GQueue *steps, double time_s)
{
    struct step *step = g_new(struct step, 1);
    *step = (struct step){review_to_text(&editor->review), time_s};
    g_queue_push_head(steps, step);
    if (steps->length > MAX_UNDO_STEPS)
        free_step(g_queue_pop_tail(steps));
}

static void begin_change(struct editor *editor, double time_s, int gesture)
{
    if (gesture < 0 || gesture != editor->gesture)
        keep_step(editor, &editor->undoable, time_s);
    g_queue_clear_full(&editor->redoable, free_step);
    editor->gesture = gesture;
}

static void end_change(struct editor *editor, bool changes_list)
{
    review_store_put(&editor->store, review_to_text(&editor->review));
    editor->revision++;
    editor->list_revision += changes_list;
}

void editor_end_gesture(struct editor *editor)
{
    editor->gesture = -1;
}

void editor_score(struct editor *editor, size_t epoch, enum stage stage)
{
    if (review_stage(&editor->review, epoch) == stage)
        return;
    begin_change(editor, ((double)epoch + 0.5) * EPOCH_S, -1);
    review_set_stage(&editor->review, epoch, stage);
    end_change(editor, false);
}

static struct event *note_at(const struct editor *editor, int note)
{
    return &g_array_index(editor->review.notes, struct event, note);
}

static int insert_note(struct editor *editor, struct event note)
{
    GArray *notes = editor->review.notes;
    note.onset_s = round(note.onset_s * 1000) / 1000; /* as the file will have it */
    event_list_insert_by_onset(notes, 0, &note);
    int place = (int)notes->len - 1;
    while (note_at(editor, place)->onset_s > note.onset_s)
        place--;
    end_change(editor, true);
    return editor->gesture = place;
}

int editor_add_note(struct editor *editor, double onset_s, double duration_s)
{
    if (editor->review.notes->len >= REVIEW_MAX_NOTES)
        return -1;
    begin_change(editor, onset_s, -1);
    return insert_note(editor, (struct event){.kind = EVENT_ANNOTATION,
                                              .onset_s = onset_s,
                                              .duration_s = duration_s,
                                              .text = "note"});
}

int editor_move_note(struct editor *editor, int note, double onset_s)
{
    struct event moved = *note_at(editor, note);
    g_autofree char *text = moved.text = g_strdup(moved.text);
    begin_change(editor, moved.onset_s, note);
    g_array_remove_index(editor->review.notes, (guint)note);
    moved.onset_s = onset_s;
    return insert_note(editor, moved);
}

void editor_name_note(struct editor *editor, int note, const char *text)
{
    char name[REVIEW_MAX_NOTE_BYTES];
    g_autofree char *line = g_strstrip(text_to_one_line(text));
    text_copy(name, sizeof name, line);
    begin_change(editor, note_at(editor, note)->onset_s, note);
    g_free(note_at(editor, note)->text);
    note_at(editor, note)->text = g_strdup(name);
    end_change(editor, false);
}

void editor_delete_note(struct editor *editor, int note)
{
    begin_change(editor, note_at(editor, note)->onset_s, -1);
    g_array_remove_index(editor->review.notes, (guint)note);
    end_change(editor, true);
}

static double take_step(struct editor *editor, GQueue *from, GQueue *to)
{
    struct step *step = g_queue_pop_head(from);
    if (!step)
        return NAN;
    double time_s = step->time_s;
    keep_step(editor, to, time_s);
    review_clear(&editor->review);
    review_init(&editor->review);
    review_parse(&editor->review, step->text, "", NULL);
    free_step(step);
    editor_end_gesture(editor);
    end_change(editor, true);
    return time_s;
}

double editor_undo(struct editor *editor)
{
    return take_step(editor, &editor->undoable, &editor->redoable);
}

double editor_redo(struct editor *editor)
{
    return take_step(editor, &editor->redoable, &editor->undoable);
}
