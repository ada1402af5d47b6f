/* The simulated wearer at the speller's session, through packets and the decoder, with no clock. */
#ifndef SUPPORT_SITTING_H
#define SUPPORT_SITTING_H

#include "source/receiver.h"
#include "speller/session.h"
#include "wearer/worn_radio.h"

struct sitting {
    struct worn_radio radio;
    struct reader *reader;
    struct receiver *receiver;
    struct speller_session session;
    double now_s;
    bool is_out_of_range;
};

/* Profiles are kept in the current folder. NULL is the usual layout or selection. */
void sitting_begin(struct sitting *sitting, uint32_t seed, const char *layout,
                   const char *selection);
void sitting_end(struct sitting *sitting);

/* One of the window's ticks. */
void sitting_tick(struct sitting *sitting);

static inline const char *sitting_text(const struct sitting *sitting)
{
    return sitting->session.typing->speller.text->str;
}

#define sit_until(sitting, most_s, condition)                                                      \
    for (double end_s = (sitting)->now_s + (most_s); !(condition) && (sitting)->now_s < end_s;)    \
    sitting_tick(sitting)

#endif
