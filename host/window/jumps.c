#include "window/jumps.h"

#define MIN_CONFIDENCE 0.6F /* an epoch below this counts as doubtful */

const char *jump_name(enum jump_kind kind)
{
    static const char *const names[JUMP_KINDS] = {
        "stage change", "marker or note", "spindle", "slow wave", "gap", "doubtful epoch"};
    return names[kind];
}

struct search {
    double from_s, best_s;
    int direction;
};

static void consider(struct search *search, double time_s)
{
    if ((time_s - search->from_s) * search->direction > 0 &&
        !((time_s - search->best_s) * search->direction >= 0))
        search->best_s = time_s;
}

static void consider_events(struct search *search, const GArray *events)
{
    for (guint i = 0; i < events->len; i++)
        consider(search, g_array_index(events, struct event, i).onset_s);
}

static void consider_night(struct search *search, const struct night *night, enum jump_kind kind)
{
    const struct scored_epoch *epochs = night->stages.epochs;
    if (kind == JUMP_SPINDLE || kind == JUMP_SLOW_WAVE) {
        struct sleep_event_list list =
            night->events.of[kind == JUMP_SPINDLE ? SLEEP_SPINDLE : SLEEP_SLOW_WAVE];
        for (size_t i = 0; i < list.count; i++) {
            size_t epoch = sleep_event_epoch(&list.events[i]);
            if (epoch < night->stages.count && epochs[epoch].stage != STAGE_W)
                consider(search, list.events[i].onset_s);
        }
        return;
    }
    for (size_t i = 0; i < night->stages.count; i++) {
        if (kind == JUMP_DOUBTFUL
                ? epochs[i].stage == STAGE_UNSCORED || epochs[i].confidence < MIN_CONFIDENCE
                : i > 0 && epochs[i].stage != epochs[i - 1].stage)
            consider(search, (double)i * EPOCH_S);
    }
}

double jump_find(struct jump_sources sources, enum jump_kind kind, double from_s, int direction)
{
    struct search search = {from_s, NAN, direction};
    if (kind == JUMP_MARKER) {
        consider_events(&search, trace_cache_markers(sources.stored->shown.traces));
        consider_events(&search, sources.notes);
    } else if (kind == JUMP_GAP) {
        for (guint i = 0; i < sources.stored->gaps->len; i++)
            consider(&search, g_array_index(sources.stored->gaps, double, i));
    } else if (sources.night) {
        consider_night(&search, sources.night, kind);
    }
    return search.best_s;
}
