/* A staged recording as text and JSON. `reference` is somebody else's stages, or NULL. */
#ifndef SLEEP_DESCRIPTION_H
#define SLEEP_DESCRIPTION_H

#include "base/json.h"
#include "sleep/stager.h"

/* Lines for people, each with its ending. */
char *sleep_describe(const struct sleep_result *result, const struct stage_list *reference);

/* Adds a notice to an event list for each reason why epochs went unscored. */
void sleep_add_notices(const struct sleep_result *result, GArray *notices);

/* Adds keys to an open object. */
void sleep_put_json(const struct sleep_result *result, const struct stage_list *reference,
                    struct json *json);

#endif
