/* BrainVision's text files: KEY=VALUE lines under [Sections], and what a header says in them. */
#ifndef FORMAT_BRAINVISION_TEXT_H
#define FORMAT_BRAINVISION_TEXT_H

#include "format/common/infile.h"
#include "format/common/packed.h"

enum brainvision_part {
    BRAINVISION_NONE,
    BRAINVISION_HEADER,
    BRAINVISION_MARKERS
};

/* From the first line, in whatever encoding. */
enum brainvision_part brainvision_part_of(const uint8_t *bytes, size_t length);

/* Section and key are in lower case; the value is UTF-8. */
typedef bool brainvision_entry_fn(void *data, const char *section, const char *key,
                                  const char *value, GError **error);

/* Reads from the file's start up to its end or its [Comment], which is free text. `notices` hears
 * of markers in a guessed code page, and is NULL for a header. */
bool brainvision_read_entries(struct infile *file, brainvision_entry_fn *take, void *data,
                              GArray *notices, GError **error);

/* The first parts between commas, with "\1" turned back into a comma. Missing ones are "". */
char **brainvision_split(const char *value, size_t wanted);

/* What a header (.vhdr) says. */
struct brainvision_header {
    char *data_file, *marker_file; /* as it names them, or NULL */
    struct packing packing;        /* `frames` is 0 unless it is stated */
    int64_t trailer_size;
};

/* Also gives the info its channels. Clear the header even after a failure. */
bool brainvision_header_read(struct brainvision_header *header, struct stream_info *info,
                             struct infile *file, GError **error);
void brainvision_header_clear(struct brainvision_header *header);

#endif
