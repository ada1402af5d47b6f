/* Where the channels lie on the head, from their labels and filters. */
#ifndef EYES_FOREHEAD_CHANNEL_H
#define EYES_FOREHEAD_CHANNEL_H

#include "base/stream.h"

/* Is it a waveform whose filters let a blink through? */
bool channel_carries_blinks(const struct channel *channel);

/* The waveform that is likeliest to be on the forehead: Fp1 and the like, or else the first. */
bool forehead_channel(const struct stream_info *info, size_t *index);

/* Is it O1 or the like, with no end on the forehead? An unknown label is not. */
bool label_is_at_back(const char *text);

#endif
