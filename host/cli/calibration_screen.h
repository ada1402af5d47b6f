/* Calibration on a terminal: a line that counts down, and the result under a banner. */
#ifndef CLI_CALIBRATION_SCREEN_H
#define CLI_CALIBRATION_SCREEN_H

#include "speller/result_message.h"
#include "wearer/wearer.h"

/* Zeros are a valid start. A log gets the prompts and the result, and no countdown or bell. */
struct calibration_screen {
    const char *title;
    char line[256];
};

/* Prints a prompt when it is new, unless it has no title. The wearer may be NULL. */
void calibration_screen_draw(struct calibration_screen *screen, struct guide_prompt prompt,
                             struct wearer *wearer);

/* Erases the countdown, so that a message can be printed. */
void calibration_screen_erase(struct calibration_screen *screen);

void ring_bell(struct wearer *wearer);
void print_result_message(const struct result_message *result);

#endif
