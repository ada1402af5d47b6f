/* WAV files, with the markers and the start time that Backyard Brains' Spike Recorder adds. */
#ifndef FORMAT_WAV_READER_H
#define FORMAT_WAV_READER_H

#include "base/reader.h"
#include "format/common/infile.h"

bool wav_has_signature(const uint8_t *bytes, size_t length);

/* Takes over the file. */
struct reader *wav_reader_open(struct infile *file, GError **error);

#endif
