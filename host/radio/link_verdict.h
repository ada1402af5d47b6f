/* Whether a link will do for a night, and what to try if it will not. */
#ifndef RADIO_LINK_VERDICT_H
#define RADIO_LINK_VERDICT_H

#include "radio/link_test.h"

struct link_verdict {
    const char *grade; /* "good", "fair", "poor" or "unknown" */
    const char *reason;
    GPtrArray *advice; /* of texts, the most pressing first */
};

struct link_verdict link_judge_figures(const struct link_figures *figures);
void link_verdict_clear(struct link_verdict *verdict);

/* What to check when nothing usable arrives at all, as a list for the end of an error. */
extern const char link_no_data_advice[];

#endif
