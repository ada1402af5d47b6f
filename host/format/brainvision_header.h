/* What a BrainVision header (.vhdr) says. */
#ifndef FORMAT_BRAINVISION_HEADER_H
#define FORMAT_BRAINVISION_HEADER_H

#include "format/common/packed.h"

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
