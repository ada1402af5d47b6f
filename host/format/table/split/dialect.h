/* Which separator, decimal mark and code page a text file was saved with. */
#ifndef FORMAT_TABLE_SPLIT_DIALECT_H
#define FORMAT_TABLE_SPLIT_DIALECT_H

#include "base/error.h"
#include "format/common/infile.h"
#include "format/table/split/cell.h"

/* The file's first whole lines, which stay unread. A pipe gives those that have come. */
char **dialect_peek_lines(struct infile *file, GError **error);

/* Adds a notice where it had to choose. Fails where a wrong choice would go unseen. */
bool dialect_find(struct dialect *dialect, char **lines, const char *name, GArray *notices,
                  GError **error);

/* The start of a line, in quotes, for a message. */
char *dialect_quote(const char *line);

/* Is it what a port gives at a wrong baud rate, rather than text? */
bool dialect_is_garbled(const char *bytes, size_t length);

#endif
