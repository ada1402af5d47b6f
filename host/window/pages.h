/* The report and the hypnogram of a recording: made on a thread, to be shown or saved. */
#ifndef WINDOW_PAGES_H
#define WINDOW_PAGES_H

#include "sleep/scored_night.h"
#include "window/document.h"
#include "window/message.h"

enum page_kind {
    PAGE_REPORT,
    PAGE_SLEEP,
};

/* What a page is made from, so that saving it can make the same again. Reference-counted. */
struct page {
    enum page_kind kind;
    const char *title;
    GStringChunk *texts; /* of the next three */
    const char *input;
    struct source_options options;
    struct stage_files stages;
    struct night *night;    /* or NULL */
    GBytes *png;            /* once it is made */
    struct message message; /* of saving it, for the window that shows it */
};

struct page *page_ref(struct page *page);
void page_unref(void *page);
char *page_usual_name(const struct page *page);

/* What the job that draws a page is given. */
struct page_request {
    char *path; /* to write, or to replace */
    struct stage_files stages;
    struct night *night; /* the job takes it over; or NULL */
};

/* Zeros are a valid start. */
struct pages {
    struct job *job; /* NULL unless a page is being made */
    struct page *page;
    struct page_request request;
    char *scratch_folder; /* NULL when saving */

    struct page *ready; /* made to be shown; whoever shows it takes it */
};

/*
 * Channels count from 1; with 0 the page picks its own. `night` is the one that the window has
 * staged from that channel. While there is none, a sleep page stages the file for itself.
 */
void pages_make(struct pages *pages, enum page_kind kind, const struct document *document,
                size_t channel, struct night *night, struct stage_files stages,
                struct message *message);
void pages_save(struct pages *pages, struct page *page, const char *path);
void pages_tick(struct pages *pages, struct message *message);
void pages_clear(struct pages *pages);

#endif
