/* The rover's rates and sizes. */
#ifndef ROVER_CONFIG_H
#define ROVER_CONFIG_H

#include "common/thinkgear_packet.h"

#define TICK_HZ          100
#define BAUD             THINKGEAR_BAUD /* one UART: the headset comes in, and the log goes out */
#define UART_BUFFER_SIZE 48

#endif
