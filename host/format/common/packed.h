/* A reader for binary samples that lie one after another in a file, as in WAV and BrainVision. */
#ifndef FORMAT_COMMON_PACKED_H
#define FORMAT_COMMON_PACKED_H

#include "base/reader.h"
#include "format/common/infile.h"

#define PACKED_MAX_MARKERS 1000000 /* they are held in memory, to be sorted */

enum number_kind {
    NUMBER_SIGNED,
    NUMBER_UNSIGNED,
    NUMBER_FLOAT
};

struct packing {
    enum number_kind kind;
    size_t size; /* of one sample: 1 to 4 bytes for integers, 4 or 8 for floats */
    bool is_big_endian;
    bool is_by_channel; /* all of one channel, then all of the next */
    int64_t offset;     /* of the first sample */
    int64_t frames;     /* samples of each channel */
};

/*
 * Takes over a file that is no pipe. The caller then fills in the reader's info, with a gain and
 * an offset for each channel that turn the stored numbers into its unit, and adds markers.
 */
struct reader *packed_reader_new(struct infile *file);
bool packed_reader_add_marker(struct reader *reader, double onset_s, double duration_s,
                              const char *text); /* false past the limit */

/* The last step. Floats and 32-bit integers have no useful range, so this reads them through. */
bool packed_reader_start(struct reader *reader, const struct packing *packing, GError **error);

#endif
