/* Sleep statistics in words, the same on a terminal as on a page. */
#ifndef SLEEP_FIGURES_H
#define SLEEP_FIGURES_H

#include "sleep/statistics.h"

struct sleep_figures {
    struct {
        const char *name;
        char value[64];
    } rows[8];
    size_t count;
};

struct sleep_figures sleep_figures_of_night(const struct sleep_statistics *statistics);
struct sleep_figures sleep_figures_of_stages(const struct sleep_statistics *statistics);
struct sleep_figures sleep_figures_of_agreement(const struct sleep_agreement *agreement);

#endif
