/* Several nights, a row each. */
#ifndef SLEEP_NIGHTS_H
#define SLEEP_NIGHTS_H

#include "base/json.h"
#include "sleep/night.h"

#define NIGHTS_CSV_START "file,start,channel,"

struct night_row {
    char *path;
    char *error; /* if this is not NULL, nothing below is set */

    char channel[sizeof((struct channel *)0)->label];
    int64_t start_us;
    struct stage_list stages;
    struct sleep_statistics statistics;
    double spindles_per_minute;   /* in N2 */
    double slow_waves_per_minute; /* in N3; NAN without a unit, as nights would not compare */
    size_t user_epochs;
    struct sleep_doubts doubts;
    char *json; /* the keys of its summary */
};

/* A GArray of rows, which owns what they hold. */
GArray *nights_new(void);
void nights_add(GArray *nights, const char *path, const struct night *night);
void nights_add_failure(GArray *nights, const char *path, const char *message);

char *nights_to_csv(const GArray *nights);
char *nights_describe(const GArray *nights);                   /* a table for people */
void nights_put_json(const GArray *nights, struct json *json); /* adds a key to an open object */

/* Such as "poor signal, too short", with the underscores of their names if `are_keys`. */
char *night_row_doubts(const struct night_row *row, bool are_keys);

#endif
