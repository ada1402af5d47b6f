/* Feeds a sender's rows through one of the product's inputs, and notes where each came out. */
#ifndef SUPPORT_SENDER_PATHS_H
#define SUPPORT_SENDER_PATHS_H

#include "sender_cases.h"

enum sender_path {
    PATH_PORT,
    PATH_FILE,
    PATH_LSL,
    PATH_COUNT
};

extern const char *const PATH_NAMES[PATH_COUNT];

struct landing {
    int64_t index; /* -1 if the row never came out */
    bool is_suspect;
};

struct reading {
    struct landing *landings; /* one for each row that was sent; the caller frees them */
    int64_t length;           /* in samples, lost ones too */
    double rate_hz;           /* of the recording */
    double measured_hz;       /* the same, unless another was measured */
    bool is_refused, advises_rate;
};

/* A signal in LSL must state its rate. */
bool path_takes(enum sender_path path, const struct sender_case *which);

struct reading path_read(enum sender_path path, const struct sender_case *which,
                         const struct sender *sender);

#endif
