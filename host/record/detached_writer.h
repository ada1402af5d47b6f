/* A bounded queue and a thread between the recorder and a listener that may stall. */
#ifndef RECORD_DETACHED_WRITER_H
#define RECORD_DETACHED_WRITER_H

#include "base/writer.h"

/* When the listener is minutes behind, blocks are dropped, and finish() says so. */
struct writer *writer_detach(struct writer *inner, const char *name, size_t channel_count);

#endif
