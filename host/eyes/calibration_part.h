/* Calibration from a separate input for each part, be it a recording or a port. */
#ifndef EYES_CALIBRATION_PART_H
#define EYES_CALIBRATION_PART_H

#include "eyes/calibration_guide.h"

enum part_kind {
    PART_OPEN,
    PART_CLOSED,
    PART_BLINKS,
    PART_COUNT
};

/* Set the kind, and leave the rest zero. */
struct calibration_part {
    enum part_kind kind;
    double settle_s, length_s; /* of a live input: what is skipped, and then what is asked for */
    double done_s;             /* below 0 while the wearer settles */

    struct eyes_sample *sample;
    GArray *blinks; /* NULL unless they are wanted */
    struct blink_detector *detector;
    const struct stream_info *info;
    size_t channel;
};

/* For a live input. A length of 0 is the default. Returns how long to read the input. */
double calibration_part_set_length(struct calibration_part *part, double length_s,
                                   bool needs_settling);

bool calibration_part_begin(struct calibration_part *part, const struct stream_info *info,
                            const char *name, bool wants_blinks, GError **error);
void calibration_part_add(struct calibration_part *part, const struct block *block);
void calibration_part_clear(struct calibration_part *part);

const char *calibration_part_instruction(const struct calibration_part *part);
struct guide_prompt calibration_part_prompt(const struct calibration_part *part); /* untitled */
bool calibration_part_is_cut_short(const struct calibration_part *part);

#endif
