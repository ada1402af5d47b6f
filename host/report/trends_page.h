/* Several nights on one page: their stages by the clock, and their figures from night to night. */
#ifndef REPORT_TRENDS_PAGE_H
#define REPORT_TRENDS_PAGE_H

#include "base/error.h"

/* Takes the rows of sleep/nights.h, of which there must be one at least. */
bool trends_save_page(const GArray *nights, const char *path, bool force, GError **error);

#endif
