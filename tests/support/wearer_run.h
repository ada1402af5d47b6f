/* The simulated wearer in a speller session, through packets and the decoder, with no clock. */
#ifndef SUPPORT_WEARER_RUN_H
#define SUPPORT_WEARER_RUN_H

#include "source/receiver.h"
#include "speller/session.h"
#include "wearer/simulated_radio.h"

struct wearer_run {
    struct simulated_radio radio;
    struct reader *reader;
    struct receiver *receiver;
    struct speller_session session;
    double now_s;
    bool is_out_of_range;
};

/* Profiles are kept in the current folder. NULL is the default layout or selection. */
void wearer_run_begin(struct wearer_run *run, uint32_t seed, const char *layout,
                      const char *selection);
void wearer_run_end(struct wearer_run *run);

/* One of the window's ticks. */
void wearer_run_tick(struct wearer_run *run);

static inline const char *wearer_run_text(const struct wearer_run *run)
{
    return run->session.typing->speller.text->str;
}

#define run_until(run, most_s, condition)                                                          \
    for (double end_s = (run)->now_s + (most_s); !(condition) && (run)->now_s < end_s;)            \
    wearer_run_tick(run)

#endif
