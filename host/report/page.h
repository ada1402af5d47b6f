/* One A4 page on its side, as PDF, PNG or SVG. */
#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include "base/error.h"
#include "plot/canvas.h"

/* What every page says at its top and bottom. */
struct page_text {
    const char *title, *subtitle, *footnote;
};

/* Draws inside `box`, which is about 1070 by 690. */
typedef void page_fn(const struct canvas *canvas, struct box box, const void *data);

/* Does the name end in .pdf, .png or .svg? */
bool path_is_page(const char *path);

struct outfile;

/* Draws the page and finishes the file, whose name chooses the format. The caller frees it. */
bool page_save(struct outfile *file, const struct page_text *text, page_fn *draw, const void *data,
               GError **error);

#endif
