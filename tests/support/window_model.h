/* The window's model, in the test's own folder and with no display. */
#ifndef SUPPORT_WINDOW_MODEL_H
#define SUPPORT_WINDOW_MODEL_H

#include "window/model.h"

extern struct model model;

#define tick_until(condition)                                                                      \
    for (int waited_ms = 0; model_tick(&model), !(condition); g_usleep(5000))                      \
    ck_assert_msg((waited_ms += 5) < 60000, "waited in vain for %s, with the message \"%s\"",      \
                  #condition, model.message.text ? model.message.text : "")

void begin(const char *settings);
void end(void);

const char *chosen_label(const struct choice *choice);

#endif
