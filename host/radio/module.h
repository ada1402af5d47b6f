/*
 * Radio modules and their settings. Each kind has one file with its protocol and its rules, and one
 * row in module.c.
 */
#ifndef RADIO_MODULE_H
#define RADIO_MODULE_H

#include "base/error.h"
#include "base/json.h"
#include "base/number.h"

/* In the order of writing: a mode may limit the UART rate, and a new rate ends the dialogue. */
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

struct radio_message {
    uint8_t bytes[64]; /* more than any true one, so that a stream of data shows as such */
    size_t size;
};

/* None of its functions does any I/O. */
struct radio_module {
    const char *name;
    const char *set_up_pin; /* held low while it is set */
    const char *needs;      /* in order to answer, as a sentence */
    bool uses_text;
    bool keeps_baud; /* a new UART rate acts only when the pin is released */

    const char *choices[RADIO_FIELDS]; /* for people; NULL for a setting that it lacks */
    bool (*allows)(enum radio_field field, int64_t value);

    struct radio_message query, version_query; /* the second may be empty */
    size_t longest_reply;
    bool (*parse)(const struct radio_message *reply, struct radio_settings *settings);

    /* A command is empty for a setting that follows from the others. */
    struct radio_message (*command)(enum radio_field field, int64_t value);
    bool (*is_ok)(const struct radio_message *command, const struct radio_message *reply);

    /* What a request of allowed values makes of the present settings, if that can work. */
    bool (*apply)(const struct radio_request *request, const struct radio_settings *present,
                  struct radio_settings *wanted, GError **error);
    void (*warn)(const struct radio_settings *settings, GPtrArray *warnings);
};

/* Ends with NULL. */
extern const struct radio_module *const radio_modules[];

/* "hc-12" or "HC12". An unknown name is wrong usage. */
const struct radio_module *radio_module_named(const char *name, GError **error);

/* Refuses what the module does not allow, or with NULL, what none does. */
bool radio_request_set(struct radio_request *request, const struct radio_module *module,
                       enum radio_field field, const char *text, GError **error);

/* The settings that the request makes of the present ones, if this module can take them. */
bool radio_request_apply(const struct radio_request *request, const struct radio_module *module,
                         const struct radio_settings *present, struct radio_settings *wanted,
                         GError **error);

/* Why these settings do not suit the stream; an empty list if they should. */
GStrv radio_settings_warnings(const struct radio_module *module,
                              const struct radio_settings *settings);

#endif
