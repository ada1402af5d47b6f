/* A radio module's settings in people's units: what may be asked for, and what suits the stream. */
#ifndef RADIO_REQUEST_H
#define RADIO_REQUEST_H

#include "base/error.h"
#include "base/json.h"
#include "radio/hmtrp_commands.h"

/* The UART rates that both a module and any port can take, likeliest first. Ends with 0. */
extern const int radio_bauds[];

struct radio_request {
    struct hmtrp_settings settings;
    bool is_given[HMTRP_FIELDS];
    bool wants_preset; /* what is not given is made to suit the stream */
};

const char *radio_field_name(enum hmtrp_field field);
char *radio_value_text(enum hmtrp_field field, uint32_t value); /* "433.92 MHz" */
void radio_settings_put_json(const struct hmtrp_settings *settings, struct json *json);

/* Takes a number in the unit that radio_value_text shows. Refuses what no module allows. */
bool radio_request_set(struct radio_request *request, enum hmtrp_field field, const char *text,
                       GError **error);

/* The settings that the request makes of the present ones, if they can work together. */
bool radio_request_apply(const struct radio_request *request, const struct hmtrp_settings *present,
                         struct hmtrp_settings *wanted, GError **error);

/* Why these settings cannot carry the stream; an empty list if they should. */
GStrv radio_settings_warnings(const struct hmtrp_settings *settings);

#endif
