/* The port of the simulated device: the simulated radio's packets, in real time. */
#ifndef WEARER_SIMULATED_PORT_H
#define WEARER_SIMULATED_PORT_H

#include "wearer/simulated_radio.h"

#define SIMULATED_PORT    "simulated"
#define SIMULATED_SUBJECT "Simulated"

/* A file or a port that really has the name comes first. */
bool port_is_simulated(const char *name);

struct simulated_port {
    struct simulated_radio radio;
    int64_t opened_us;
};

struct simulated_port *simulated_port_open(void);
void simulated_port_close(struct simulated_port *port);

/* Waits for the next packets, which are never more than a few hundredths of a second away. */
size_t simulated_port_read(struct simulated_port *port, uint8_t *bytes, size_t size);

#endif
