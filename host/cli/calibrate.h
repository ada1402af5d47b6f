/* The two ways in which radioeeg calibrate learns a profile. */
#ifndef CLI_CALIBRATE_H
#define CLI_CALIBRATE_H

#include "eyes/calibration_part.h"

/*
 * Both return false if the inputs could not be read to their end. How the calibration itself went
 * is in the outcome, which the caller clears.
 */

/* One sitting at a port, led by the window's prompts. */
bool calibrate_guided(const char *port, struct profile *profile, struct guide_outcome *outcome,
                      GError **error);

/* An input for each part, be it a file or a port. That of the blinks may be NULL. */
bool calibrate_from_parts(char *const inputs[PART_COUNT], struct profile *profile,
                          struct guide_outcome *outcome, GError **error);

#endif
