/* BrainVision recordings: a header (.vhdr), samples (.eeg) and markers (.vmrk) in one folder. */
#ifndef FORMAT_BRAINVISION_READER_H
#define FORMAT_BRAINVISION_READER_H

#include "base/reader.h"
#include "format/common/infile.h"

/* Is the file any of the three? Samples are known by the header of the same name beside them. */
bool brainvision_recognises(const char *path, const uint8_t *start, size_t length);

/* Takes over the file, which is any of the three. */
struct reader *brainvision_reader_open(struct infile *file, GError **error);

#endif
