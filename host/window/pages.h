/* The report and the hypnogram of a recording: made on a thread, to be shown or saved. */
#ifndef WINDOW_PAGES_H
#define WINDOW_PAGES_H

#include "view/job.h"
#include "window/message.h"

enum page_kind {
    PAGE_REPORT,
    PAGE_SLEEP,
};

/* What a page is made from, so that saving it can make the same again. It is counted. */
struct page {
    enum page_kind kind;
    const char *title;
    char *input, *channels;
    struct source_options options;
    GBytes *png; /* once it is made */
};

struct page *page_keep(struct page *page);
void page_release(void *page);
char *page_usual_name(const struct page *page);

/* Zeros are a valid start. */
struct pages {
    struct job *job; /* NULL unless a page is being made */
    struct page *page;
    char *output, *scratch_folder; /* the folder is NULL when saving */

    struct page *ready; /* made to be shown; whoever shows it takes it */
};

/* Channel 0 lets the page pick its channels by itself. */
void pages_make(struct pages *pages, enum page_kind kind, const char *input,
                const struct source_options *options, size_t channel, struct message *message);
void pages_save(struct pages *pages, struct page *page, const char *path, struct message *message);
void pages_tick(struct pages *pages, struct message *message);
void pages_clear(struct pages *pages);

#endif
