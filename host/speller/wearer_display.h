/* Passes the display state to the wearer, which is NULL unless the device is simulated. */
#ifndef SPELLER_WEARER_DISPLAY_H
#define SPELLER_WEARER_DISPLAY_H

#include "eyes/calibration_guide.h"
#include "speller/typing.h"
#include "wearer/wearer.h"

void show_wearer_typing(struct wearer *wearer, const struct typing *typing);
void show_wearer_prompt(struct wearer *wearer, struct guide_prompt prompt);

#endif
