/* One spindle or slow wave. */
#ifndef SLEEP_EVENT_H
#define SLEEP_EVENT_H

struct sleep_event {
    double onset_s;
    float duration_s;
    float amplitude; /* peak to peak; in microvolts for a voltage, else in the channel's unit */
    float frequency_hz;
};

#endif
