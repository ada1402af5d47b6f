/* A night as text and JSON. `reference` is somebody else's stages, or NULL. */
#ifndef SLEEP_DESCRIPTION_H
#define SLEEP_DESCRIPTION_H

#include "base/json.h"
#include "sleep/night.h"

/* Lines for people, each with its ending. */
char *sleep_describe(const struct night *night, const struct stage_list *reference);

/* A sentence that says how many stages are the user's, or NULL if none is. */
char *sleep_describe_scorer(const struct night *night);

/* A sentence on what an unknown unit limits, or NULL if it is known. */
const char *sleep_describe_unit(const struct night *night);

/* Adds a notice to an event list for each reason why epochs went unscored. */
void sleep_add_notices(const struct night *night, GArray *notices);

/* These add keys to an open object: all but the lists of epochs and markers, and then all. */
void sleep_put_json_summary(const struct night *night, struct json *json);
void sleep_put_json(const struct night *night, const struct stage_list *reference,
                    struct json *json);

#endif
