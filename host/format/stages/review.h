/*
 * What a user adds to a recording: stages and notes. docs/review.md describes the file, and
 * sleep/review_search.h finds it.
 */
#ifndef FORMAT_STAGES_REVIEW_H
#define FORMAT_STAGES_REVIEW_H

#include "base/reader.h"
#include "format/common/infile.h"
#include "format/stages/stage_list.h"

#define REVIEW_MAX_NOTES      2000
#define REVIEW_MAX_NOTE_BYTES 400

struct review {
    int64_t start_us;         /* of the recording, or 0 */
    struct stage_list stages; /* unscored where the user has said nothing; it may end early */
    GArray *notes;            /* an event list, by onset */
};

void review_init(struct review *review);
void review_clear(struct review *review);

/* Could these be one recording's start, as two programs or formats keep it? */
bool review_starts_agree(int64_t one_us, int64_t other_us);

/* "was made for a recording that began at another time...", if both are known and differ. */
char *review_doubt_start(int64_t review_us, int64_t recording_us);

enum stage review_stage(const struct review *review, size_t epoch);
void review_set_stage(struct review *review, size_t epoch, enum stage stage);

char *review_to_text(const struct review *review);

/* Into a review that has just been initialised. `name` is for messages. */
bool review_parse(struct review *review, const char *text, const char *name, GError **error);

/* Likewise, from the rest of a file that has begun as text. */
bool review_read(struct review *review, struct infile *file, GError **error);

/* Appends each run of a stage, and each note, to an event list that is in order of onset. */
void review_list_annotations(const struct review *review, GArray *annotations);

bool review_has_signature(const uint8_t *bytes, size_t length);

/* A stream of those annotations alone. Takes over the file, which has begun as text. */
struct reader *review_reader_open(struct infile *file, GError **error);

#endif
