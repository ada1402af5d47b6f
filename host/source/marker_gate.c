#include "source/marker_gate.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"

#define COUNT_EVERY_US G_USEC_PER_SEC /* so that the counts are no flood themselves */

struct marker_gate {
    struct reader *live;
    char *sender;

    GMutex lock;
    double allowance;
    int64_t allowed_us;
    int64_t left_out, counted; /* since the last marker that said so; those in the progress */
    int64_t first_left_out_us;
    bool has_warned;
};

struct marker_gate *marker_gate_new(struct reader *live, const char *sender)
{
    struct marker_gate *gate = g_new(struct marker_gate, 1);
    *gate = (struct marker_gate){live, g_strdup(sender), .allowance = MARKERS_AT_ONCE};
    g_mutex_init(&gate->lock);
    return gate;
}

void marker_gate_free(struct marker_gate *gate)
{
    g_mutex_clear(&gate->lock);
    g_free(gate->sender);
    g_free(gate);
}

static bool admit(struct marker_gate *gate, int64_t now_us)
{
    double since_s = (double)MAX(now_us - gate->allowed_us, 0) * 1e-6;
    gate->allowance = fmin(gate->allowance + since_s * MARKERS_A_SECOND, MARKERS_AT_ONCE);
    gate->allowed_us = now_us;
    if (gate->allowance >= 1) {
        gate->allowance--;
        return true;
    }
    if (gate->left_out++ == 0)
        gate->first_left_out_us = now_us;
    return false;
}

void marker_gate_pass(struct marker_gate *gate, const char *text, int64_t ago_us, int64_t now_us)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate->lock);
    for (char piece[MARKER_MOST_BYTES + 1]; *text; text += strlen(piece)) {
        text_copy(piece, sizeof piece, text);
        if (admit(gate, now_us))
            gate->live->mark(gate->live, piece, ago_us);
    }
}

void marker_gate_tell(struct marker_gate *gate, int64_t now_us, bool is_ending)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&gate->lock);
    if (gate->left_out == 0)
        return;
    if (!gate->has_warned)
        event_list_tell(gate->live->events, EVENT_WARNING,
                        "%s: sends more than %d markers a second; those past that are left out",
                        gate->sender, MARKERS_A_SECOND);
    gate->has_warned = true;
    gate->live->progress.markers_left_out += gate->left_out - gate->counted;
    gate->counted = gate->left_out;
    int64_t ago_us = MAX(now_us - gate->first_left_out_us, 0);
    if (ago_us < COUNT_EVERY_US && !is_ending)
        return;
    g_autofree char *text = g_strdup_printf("markers left out: %" PRId64, gate->left_out);
    gate->live->mark(gate->live, text, ago_us);
    gate->left_out = gate->counted = 0;
}
