/* The table of known apps. */
#ifndef FORMAT_TABLE_APPS_APPS_H
#define FORMAT_TABLE_APPS_APPS_H

#include "format/table/guess/head.h"

bool apps_prepare(struct head *head);
void apps_recognise(struct head *head);

#endif
