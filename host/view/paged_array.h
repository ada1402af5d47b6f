/* Growing arrays that share one scratch file, so that a long recording costs no memory. */
#ifndef VIEW_PAGED_ARRAY_H
#define VIEW_PAGED_ARRAY_H

#include "os/file.h"

#define PAGE_BYTES 12288 /* three disk blocks; a whole number of floats or envelopes */

struct page_file {
    struct file *handle;
    uint32_t pages;
    int failure; /* the first errno */
};

struct paged_array {
    struct page_file *file;
    size_t item_size;
    int64_t count;
    GArray *page_numbers; /* of each full page in the file */
    size_t ring_pages;    /* reuse pages after this many; 0 keeps all */
    uint8_t *last;        /* the page being filled */
};

void paged_array_init(struct paged_array *array, struct page_file *file, size_t item_size,
                      int64_t keep);
void paged_array_clear(struct paged_array *array);
void paged_array_append(struct paged_array *array, const void *item);

/* Copies those of the wanted items that it has, and leaves the others' places untouched. */
void paged_array_read(const struct paged_array *array, int64_t first, size_t count, void *items);

#endif
