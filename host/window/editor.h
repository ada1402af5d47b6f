/* Changes to a recording's review, each of which saves itself and can be undone. */
#ifndef WINDOW_EDITOR_H
#define WINDOW_EDITOR_H

#include "window/review_store.h"

/* Zeros are a closed one. */
struct editor {
    struct review review;
    struct review_store store;
    GQueue undoable, redoable;
    int gesture; /* the note that is being named or dragged, which is one step; or -1 */

    unsigned revision;      /* moves with any change */
    unsigned list_revision; /* ...other than a note's name */
};

void editor_open(struct editor *editor, const char *recording, int64_t start_us,
                 struct message *message);
void editor_close(struct editor *editor, struct message *message);

/* STAGE_UNSCORED gives the epoch back to the model. */
void editor_score(struct editor *editor, size_t epoch, enum stage stage);

/* Notes are kept in order of time, so these return the note's place; -1 if there are too many. */
int editor_add_note(struct editor *editor, double onset_s, double duration_s);
int editor_move_note(struct editor *editor, int note, double onset_s);
void editor_name_note(struct editor *editor, int note, const char *text);
void editor_delete_note(struct editor *editor, int note);
void editor_end_gesture(struct editor *editor);

/* Each returns the time of what it changed, or NAN if there was no such step. */
double editor_undo(struct editor *editor);
double editor_redo(struct editor *editor);

#endif
