#include "format/stages/scoring.h"

#include "base/number.h"

#define SAME_NIGHT_S (12 * 3600)

bool scoring_add(struct scoring *scoring, struct stage_span span, const char *name, GError **error)
{
    if (scoring->spans->len == SCORING_MAX_SPANS)
        return fail(error, "%s: has over %d stages; split the list", name, SCORING_MAX_SPANS);
    g_array_append_val(scoring->spans, span);
    return true;
}

double scoring_shift_s(struct scoring *scoring, const char *name, int64_t own_us)
{
    if (!own_us || !scoring->recording_us)
        return 0;
    double shift_s = (double)(own_us - scoring->recording_us) / G_USEC_PER_SEC;
    if (fabs(shift_s) > SAME_NIGHT_S) {
        event_list_notice(scoring->notices, 0,
                          "%s: is dated another day than the recording; taking them to start "
                          "together",
                          name);
        return 0;
    }
    if (fabs(shift_s) >= 1)
        event_list_notice(scoring->notices, 0,
                          "%s: starts %s s %s the recording; aligning by the clock", name,
                          number_short(fabs(shift_s), 0).text, shift_s > 0 ? "after" : "before");
    return shift_s;
}
