#include "source/arrival_meter.h"

#include <math.h>

#include "base/quantile.h"
#include "source/timeline.h"

#define WARM_UP_S 1.0 /* until then the promptest arrival may be still to come */

static void tally_add(struct time_tally *tally, double time_s)
{
    tally->bins[lround(CLAMP(time_s * 1e3, 0, TIME_TALLY_MS))]++;
    tally->count++;
    tally->longest_s = fmax(tally->longest_s, time_s);
}

double time_tally_quantile(const struct time_tally *tally, double share)
{
    if (tally->count == 0)
        return NAN;
    int64_t below = 0, index = (int64_t)quantile_index((size_t)tally->count, share, QUANTILE_CDF);
    for (int ms = 0; share < 1 && ms < TIME_TALLY_MS; ms++) {
        below += tally->bins[ms];
        if (below > index)
            return ms / 1e3;
    }
    return round(tally->longest_s * 1e3) / 1e3;
}

void arrival_meter_add(struct arrival_meter *meter, const struct timeline *timeline,
                       const struct placed_frame *item)
{
    const struct device_clock *clock = &timeline->clock;
    double time_s = (double)item->index * clock->nominal_period_s;
    if (time_s >= meter->until_s)
        return;
    meter->samples++;
    meter->has_counter = timeline->counter_period > 0;
    meter->is_protected = item->frame.is_protected;
    meter->restarts = timeline->restarts;
    if (time_s < WARM_UP_S || item->frame.status == SAMPLE_REPAIRED)
        return;

    double arrival_s = (double)item->frame.arrival_us * 1e-6;
    tally_add(&meter->delays, arrival_s - device_clock_due(clock, (double)item->index));
    if (item->index == timeline->last_index + 1 && arrival_s > timeline->last_arrival_s)
        tally_add(&meter->pauses, arrival_s - timeline->last_arrival_s);
}
