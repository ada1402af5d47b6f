/* How far a sample can be trusted. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

#include <stdbool.h>

enum sample_status {
    SAMPLE_OK,       /* framed between whole packets and confirmed */
    SAMPLE_REPAIRED, /* rebuilt exactly from parity */
    SAMPLE_SUSPECT,  /* framed but unconfirmed: it may be spliced from two packets */
    SAMPLE_LOST,     /* never arrived */
    SAMPLE_STATUS_COUNT
};

static inline bool sample_is_good(int status)
{
    return status <= SAMPLE_REPAIRED;
}

static inline const char *sample_status_name(int status)
{
    static const char *const names[] = {"ok", "repaired", "suspect", "lost"};
    return names[status];
}

#endif
