/* One connection to a sender. */
#ifndef LSL_INLET_H
#define LSL_INLET_H

#include "lsl/description.h"

struct lsl_inlet {
    struct lsl_stream stream; /* without its info */
    struct lsl_channel *channels;
    char *doubt; /* what is wrong with the description, or NULL */
    struct liblsl_inlet *handle;
};

/* The stream must have passed lsl_check(). Takes a few seconds if the sender does not answer. */
struct lsl_inlet *lsl_inlet_open(const struct lsl_stream *stream, GError **error);
void lsl_inlet_close(struct lsl_inlet *inlet);

enum lsl_pull {
    LSL_PULLED,
    LSL_NOTHING,
    LSL_LOST, /* the inlet does not recover */
};

/* One sample: a number for each channel, or the texts of a string stream joined by commas. */
enum lsl_pull lsl_inlet_pull(struct lsl_inlet *inlet, double timeout_s, double *stamp_s,
                             double *values, GString *text);

/*
 * What to add to the sender's stamps to get our clock, judged by one that has just come. NAN if
 * they are neither on the sender's LSL clock nor this computer's Unix time.
 */
double lsl_inlet_offset_s(struct lsl_inlet *inlet, double stamp_s, double timeout_s);

/* Can a sample that arrives then be of that time? Both are on our clock. */
bool lsl_is_recent(double time_s, double arrival_s);

#endif
