/* The sleep page: stages, confidence and spectrogram on one time axis, with the figures below. */
#ifndef REPORT_HYPNOGRAM_PAGE_H
#define REPORT_HYPNOGRAM_PAGE_H

#include "sleep/stager.h"

/* `reference` may be NULL. */
bool hypnogram_save_page(const struct sleep_result *result, const struct stage_list *reference,
                         const char *path, bool force, GError **error);

#endif
