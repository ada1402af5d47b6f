/* Programs whose text is known. Each has a file in this folder, and a row in apps.c. */
#ifndef FORMAT_TABLE_APPS_APP_H
#define FORMAT_TABLE_APPS_APP_H

#include "format/table/guess/head.h"

struct app {
    /* Optional. If the lines need mending before they can be split, sets that and the dialect. */
    bool (*prepare)(struct head *head);

    /* If the table is the app's, gives its kind and what is known of it. Else changes nothing. */
    bool (*recognise)(struct head *head);
};

/* What the apps share. A pattern is for a whole label, in lower case. */
struct column *app_find_column(const struct head *head, const char *pattern);
void app_fix_role(struct column *column, enum role role, const char *unit);
void app_name_signals(struct column *first, size_t count, const char *stem, const char *unit);

/* The first group of a pattern in the lines above the rows, or NULL. */
char *app_find_text(const struct head *head, const char *pattern);

#endif
