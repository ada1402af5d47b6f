/* Frames in order into a block's channels. A slow channel's sample k is its report of second k. */
#ifndef SOURCE_ASSEMBLER_H
#define SOURCE_ASSEMBLER_H

#include "source/survey.h"

#define BLOCK_SAMPLES 2048

struct assembler {
    const struct frame_layout *layout;
    struct samples *channels;
    struct frame waiting; /* reports whose second was already taken */
};

void assembler_init(struct assembler *assembler, const struct frame_layout *layout);
void assembler_clear(struct assembler *assembler);

/* The caller keeps the lead channel within BLOCK_SAMPLES. */
void assembler_add_lost(struct assembler *assembler, size_t count);
void assembler_add_frame(struct assembler *assembler, const struct frame *frame, uint8_t status);

/* Takes a report that no sample followed. Returns whether the block gained anything. */
bool assembler_finish(struct assembler *assembler, struct frame *report);

#endif
