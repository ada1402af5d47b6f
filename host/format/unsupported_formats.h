/* Formats that we know by their first bytes but do not read, and how to convert each. */
#ifndef FORMAT_UNSUPPORTED_FORMATS_H
#define FORMAT_UNSUPPORTED_FORMATS_H

#include <stdint.h>

#include "base/error.h"

struct unsupported_format {
    const char *name;   /* with its article: "an XDF file" */
    const char *remedy; /* for a recording */
    size_t offset, length;
    const char *signature; /* NULL where the ending is all there is to go by */
    const char *ending;    /* NULL where the signature is enough */
};

/* NULL for any other file. */
const struct unsupported_format *unsupported_format_find(const char *path, const uint8_t *start,
                                                         size_t length);

/* Fails, with the format's name and its remedy. */
bool unsupported_format_refuse(const struct unsupported_format *format, const char *path,
                               GError **error);

#endif
