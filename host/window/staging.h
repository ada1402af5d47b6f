/*
 * The stages of the recording in view: the model's, found on another thread, with the user's laid
 * over them, and perhaps somebody else's beside them.
 */
#ifndef WINDOW_STAGING_H
#define WINDOW_STAGING_H

#include "sleep/night.h"
#include "window/choice.h"
#include "window/document.h"
#include "window/message.h"

/* Zeros are a closed one. */
struct staging {
    struct choice channel; /* "Likeliest", then each of the recording's */
    struct job *job;       /* NULL unless the model is at work */
    struct night *night, *pending;
    char *problem; /* why there is no night */

    struct stage_list reference;
    char *reference_path; /* NULL: there is none */
    char *numbers;        /* what the numbers in such a file mean, or NULL */
    unsigned revision;
};

void staging_open(struct staging *staging, const struct document *document);
void staging_close(struct staging *staging);
void staging_choose_channel(struct staging *staging, const struct document *document, guint item);

/* Returns whether a night has just come, or failed to. */
bool staging_tick(struct staging *staging);
void staging_set_user(struct staging *staging, const struct stage_list *user);

/* The channel that was staged, as an index of the recording's. Needs a night. */
size_t staging_channel(const struct staging *staging);

/* On a job's thread: adds every block of the source to the night. */
bool staging_read_night(struct job *job, struct source *source, struct night *night,
                        GError **error);

/* NULL takes the other hypnogram away. */
void staging_compare(struct staging *staging, const struct document *document, const char *path,
                     struct message *message);
void staging_type_numbers(struct staging *staging, const char *text);

#endif
