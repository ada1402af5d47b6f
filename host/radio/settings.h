/* A radio module's settings, whatever its kind, and how people and programs see them. */
#ifndef RADIO_SETTINGS_H
#define RADIO_SETTINGS_H

#include "base/json.h"
#include "base/number.h"

/* In the order to write them in: a mode may limit the UART rate, and a new rate ends the dialogue.
 */
enum radio_field {
    RADIO_CHANNEL,
    RADIO_FREQUENCY, /* Hz */
    RADIO_MODE,      /* the number after FU */
    RADIO_AIR_RATE,  /* bit/s */
    RADIO_BANDWIDTH, /* kHz */
    RADIO_DEVIATION, /* kHz */
    RADIO_POWER,     /* dBm */
    RADIO_UART_RATE, /* baud */
    RADIO_FIELDS
};

struct radio_settings {
    int64_t value[RADIO_FIELDS]; /* 0 for those that the module lacks */
};

struct radio_request {
    struct radio_settings settings;
    bool is_given[RADIO_FIELDS];
    bool wants_preset; /* what is not given is made to suit the stream */
};

/* The UART rates that both a module and any port can take, likeliest first. Ends with 0. */
extern const int radio_bauds[];
#define RADIO_BAUD_CHOICES "1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200"
bool radio_baud_is_usual(int64_t baud);

const char *radio_field_name(enum radio_field field);
const char *radio_field_unit(enum radio_field field); /* "" if it has none */

struct number_text radio_value_text(enum radio_field field, int64_t value); /* "433.92 MHz" */
void radio_value_put_json(enum radio_field field, int64_t value, struct json *json);

/* Reads a value as radio_value_text shows it, with no unit. */
bool radio_value_parse(enum radio_field field, const char *text, int64_t *value);

/* The settings of `base`, with those that the request gives in their place. */
struct radio_settings radio_request_over(const struct radio_request *request,
                                         struct radio_settings base);

#endif
