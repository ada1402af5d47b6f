/* A board is the parts around the processor: one file here, and one row in boards.c. */
#ifndef SIM_BOARDS_BOARD_H
#define SIM_BOARDS_BOARD_H

#include "sim/boards/scenario.h"
#include "sim/meter.h"
#include "sim/output/vcd.h"
#include "sim/parts/cable.h"
#include "sim/signal/signal.h"

/* The bench that a board is put on. It outlives the board. */
struct bench {
    struct mcu *mcu;
    struct meter *meter;
    struct signal *signal;
    struct vcd *vcd;         /* or NULL */
    struct radio_pair *link; /* leads to the PC, and keeps the meter's time */
    struct cable *cable;     /* the same, for a cabled board */
    const struct scenario *scenario;
    GString *motor_log; /* or NULL */
    uint32_t seed;
};

struct circuit {
    const char *chip; /* the only one that fits, or NULL */
    bool is_cabled;
    int rate_hz, channel_count; /* 0 if it takes no samples */
    const char *const *traced_pins;
    void *(*build)(const struct bench *bench);
    void (*finish)(void *parts);                         /* or NULL: completes its logs */
    void (*screenshot)(const void *parts, GString *png); /* or NULL: its display */
    void (*free)(void *parts);
};

struct board {
    const char *name;   /* also that of its firmware */
    const char *device; /* what radioeeg calls its stream, or NULL */
    const struct circuit *circuit;
};

extern const struct circuit radio_circuit, ad8232_circuit, analyser_circuit, rover_circuit;

/* Fails with a list of the names. */
const struct board *board_find(const char *name, GError **error);

/* The board's ELF file, in the build or the installation that this program belongs to. */
char *board_find_firmware(const struct board *board, GError **error);

#endif
