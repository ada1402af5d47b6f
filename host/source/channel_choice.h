/* Finding channels from what the user typed. */
#ifndef SOURCE_CHANNEL_CHOICE_H
#define SOURCE_CHANNEL_CHOICE_H

#include "base/error.h"
#include "base/stream.h"

/*
 * "NAME|NUMBER,..." as a GArray of size_t indexes; NULL chooses all. Numbers count from 1, and
 * "fp1" finds "Fp1." or "EEG Fp1-Ref". `name` is the input's, for messages.
 */
GArray *channels_choose(const struct stream_info *info, const char *choice, const char *name,
                        GError **error);

#endif
