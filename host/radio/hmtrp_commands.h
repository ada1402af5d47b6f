/* The set-up commands and replies of the HopeRF HM-TRP radio module, as bytes. No I/O. */
#ifndef RADIO_HMTRP_COMMANDS_H
#define RADIO_HMTRP_COMMANDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HMTRP_COMMAND_MAX   7
#define HMTRP_SETTINGS_SIZE 16
#define HMTRP_OK            "OK\r\n"
#define HMTRP_POWER_LEVELS  8

/* In the order of the module's reply. That is also the order to write them in: UART rate last. */
enum hmtrp_field {
    HMTRP_FREQUENCY, /* Hz */
    HMTRP_AIR_RATE,  /* bit/s */
    HMTRP_BANDWIDTH, /* kHz */
    HMTRP_DEVIATION, /* kHz */
    HMTRP_POWER,     /* an index into hmtrp_power_dbm */
    HMTRP_UART_RATE, /* baud */
    HMTRP_FIELDS
};

struct hmtrp_settings {
    uint32_t value[HMTRP_FIELDS];
};

struct hmtrp_range {
    uint32_t least, most;
};

struct hmtrp_command {
    uint8_t bytes[HMTRP_COMMAND_MAX];
    size_t size;
};

extern const int hmtrp_power_dbm[HMTRP_POWER_LEVELS];

struct hmtrp_range hmtrp_range_of(enum hmtrp_field field);
bool hmtrp_allows(enum hmtrp_field field, uint32_t value);

/* The tuning range of the model that covers this frequency, or NULL if none does. */
const struct hmtrp_range *hmtrp_band_of(uint32_t hz);

struct hmtrp_command hmtrp_read_command(void);
struct hmtrp_command hmtrp_write_command(enum hmtrp_field field, uint32_t value);

/* The reply has no header or checksum: it is known by its size, and by every value's range. */
bool hmtrp_parse_settings(const uint8_t *reply, size_t size, struct hmtrp_settings *settings);

#endif
