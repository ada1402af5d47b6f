/* Where a channel lies on the head, from its label. The choice of a channel is in blinks.h. */
#ifndef EYES_FOREHEAD_CHANNEL_H
#define EYES_FOREHEAD_CHANNEL_H

#include <stdbool.h>

/* Is it O1 or the like, with no end on the forehead? An unknown label is not. */
bool label_is_at_back(const char *text);

#endif
