#include "wearer/simulated_port.h"

#include <glib.h>

#include "os/clock.h"
#include "os/port.h"

#define PERIOD_US        (G_USEC_PER_SEC / PACKET_RATE_HZ)
#define PACKETS_PER_READ 5                    /* about a block of the real radio's */
#define MOST_WAITING     (3 * PACKET_RATE_HZ) /* about what a real port holds */

bool port_is_simulated(const char *name)
{
    return g_strcmp0(name, SIMULATED_PORT) == 0 && !port_exists(name) &&
           (!g_file_test(name, G_FILE_TEST_EXISTS) || g_file_test(name, G_FILE_TEST_IS_DIR));
}

struct simulated_port *simulated_port_open(void)
{
    struct simulated_port *port = g_new(struct simulated_port, 1);
    const char *name = g_getenv("RADIOEEG_WEARER"); /* any text; the same gives the same person */
    simulated_radio_init(&port->radio, name ? g_str_hash(name) : g_random_int());
    port->opened_us = clock_now_us();
    return port;
}

void simulated_port_close(struct simulated_port *port)
{
    simulated_radio_clear(&port->radio);
    g_free(port);
}

size_t simulated_port_read(struct simulated_port *port, uint8_t *bytes, size_t size)
{
    struct simulated_radio *radio = &port->radio;
    int64_t early_us =
        port->opened_us + (radio->packets + PACKETS_PER_READ) * PERIOD_US - clock_now_us();
    if (early_us > 0)
        g_usleep((gulong)early_us);

    /* What was sent while the computer slept is lost, as it would be from a real radio. */
    int64_t due = (clock_now_us() - port->opened_us) / PERIOD_US;
    if (due - radio->packets > MOST_WAITING)
        radio->packets = due;
    size_t count = 0;
    for (; radio->packets < due && count + PACKET_SIZE <= size; count += PACKET_SIZE)
        simulated_radio_send(radio, bytes + count);
    return count;
}
