/* Counts for a live column of text, whose range must be fixed before its values are known. */
#ifndef SOURCE_SKETCH_SCALE_H
#define SOURCE_SKETCH_SCALE_H

#include "format/table/layout.h"

/* Fills in all but the rate. */
void sketch_scale_choose(const struct layout *layout, const struct column *column,
                         struct channel *channel);

#endif
