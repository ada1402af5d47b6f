/* The sleep page: the night on one time axis, with its figures beside and below it. */
#ifndef REPORT_HYPNOGRAM_PAGE_H
#define REPORT_HYPNOGRAM_PAGE_H

#include "sleep/night.h"

/* `reference` may be NULL. */
bool hypnogram_save_page(const struct night *night, const struct stage_list *reference,
                         const char *path, bool force, GError **error);

#endif
