/* Parses options with GOption, which by itself keeps only the last of a repeated one. */
#ifndef BASE_OPTIONS_H
#define BASE_OPTIONS_H

#include "base/error.h"

/*
 * `tables` ends with NULL. A second --output for a program that writes only one is wrong usage.
 * For any other option that is given different values, the event list gets a notice.
 */
bool options_parse(const GOptionEntry *const *tables, int *argc, char ***argv, GArray *notices,
                   GError **error);

#endif
