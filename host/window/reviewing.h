/*
 * Reviewing the stored recording in view: scoring, notes, jumps and the pointer. It keeps the
 * picture's overview up to date.
 */
#ifndef WINDOW_REVIEWING_H
#define WINDOW_REVIEWING_H

#include "sleep/scored_night.h"
#include "window/editor.h"
#include "window/jumps.h"
#include "window/picture.h"
#include "window/staging.h"

/* What lies beside the traces. */
enum side {
    SIDE_SLEEP,
    SIDE_NOTES,
    SIDE_CHANNELS,
    SIDE_SPECTRA,
    SIDE_COUNT
};

struct reviewing {
    /* The model's other members. */
    struct picture *picture;
    const struct document *document;
    struct message *message;

    bool is_open; /* the actions below do nothing unless it is */
    enum side side;
    struct editor editor;
    struct review_store left_behind; /* of a recording that closed before its review was saved */
    struct staging staging;
    struct choice jump;
    int note_to_name; /* the one last added */
    unsigned naming_requests;
};

void reviewing_init(struct reviewing *reviewing, struct picture *picture,
                    const struct document *document, struct message *message);
void reviewing_clear(struct reviewing *reviewing);

/* Once the document has been read, and before it is closed. */
void reviewing_open(struct reviewing *reviewing);
void reviewing_close(struct reviewing *reviewing);
void reviewing_tick(struct reviewing *reviewing);

/* Waits for one more attempt at whatever is not yet on disk. */
void reviewing_flush(struct reviewing *reviewing);
bool reviewing_has_unsaved(const struct reviewing *reviewing);
void reviewing_give_up_unsaved(struct reviewing *reviewing); /* of a closed recording */

/* Shows a change that was made to the editor or the staging. */
void reviewing_refresh(struct reviewing *reviewing);

void reviewing_compare(struct reviewing *reviewing, const char *path); /* NULL closes the other */
void reviewing_choose_side(struct reviewing *reviewing, enum side side);
void reviewing_toggle_guide(struct reviewing *reviewing);
bool reviewing_can_guide(const struct reviewing *reviewing);

/* Scores the current epoch, and moves on to the next. */
void reviewing_score(struct reviewing *reviewing, enum stage stage);
void reviewing_undo(struct reviewing *reviewing, bool is_redo);

/* Over the selection if that is in view, or else at the cursor. */
void reviewing_add_note(struct reviewing *reviewing);

/* A time as the user typed it; NAN, with a message, if it is none in this recording. */
double reviewing_read_time(struct reviewing *reviewing, const char *text);
char *reviewing_write_time(const struct reviewing *reviewing, double time_s);

void reviewing_jump(struct reviewing *reviewing, enum jump_kind kind, int direction);

/* New event lists: the notes alone, or with the stages as they stand. */
GArray *reviewing_annotations(const struct reviewing *reviewing, bool with_stages);

#endif
