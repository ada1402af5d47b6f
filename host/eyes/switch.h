/* Eyes open or closed, once a second. Causal, and independent of the sizes of the blocks. */
#ifndef EYES_SWITCH_H
#define EYES_SWITCH_H

#include "base/stream.h"
#include "eyes/profile.h"
#include "eyes/reading.h"

const char *eyes_state_name(enum eyes_state state); /* "?", "open", "closed" */

/* A count of readings. Starts as zeros. */
struct eyes_tally {
    int64_t seconds[EYES_CLOSED + 1]; /* in each state */
    int64_t switches;                 /* between open and closed, across unknown seconds too */
    enum eyes_state last_known;
};

void eyes_tally_add(struct eyes_tally *tally, enum eyes_state state);

enum eyes_rule {
    EYES_BY_PROFILE,
    EYES_BY_POPULATION,
    EYES_BY_PUBLISHED_RULE,
    EYES_RULE_COUNT
};

const char *eyes_rule_name(enum eyes_rule rule);  /* "profile", "population", "published" */
enum eyes_rule eyes_rule_named(const char *name); /* EYES_RULE_COUNT for any other, or NULL */

struct eyes_switch;

/* With no profile, the population model alone; a headset's powers then get the published rule.
 * `name` is the input's, for messages, or NULL. `info` must outlive the switch, and likewise a
 * sample; the profile is copied. */
struct eyes_switch *eyes_switch_new(const struct stream_info *info, const char *name,
                                    const struct profile *profile, GError **error);
struct eyes_switch *eyes_switch_new_published(const struct stream_info *info, const char *name,
                                              GError **error);
void eyes_switch_free(struct eyes_switch *eyes);

enum eyes_rule eyes_switch_rule(const struct eyes_switch *eyes);

/* For judging networks other than the built-in ones. They must outlive the switch. */
struct eyes_networks;
void eyes_switch_use_networks(struct eyes_switch *eyes, const struct eyes_networks *networks);

/* The label of the channel that it follows, or NULL when it takes a headset's own powers. */
const char *eyes_switch_channel(const struct eyes_switch *eyes);

/* Appends to a GArray of struct eyes_reading. */
void eyes_switch_add(struct eyes_switch *eyes, const struct block *block, GArray *readings);

/* For a live link that is down: reports overdue seconds as unknown now, and not again later. */
void eyes_switch_wait(struct eyes_switch *eyes, double now_s, GArray *readings);

#endif
