#include "sender_score.h"

#include <math.h>
#include <stdlib.h>

#define STAMP_STEP_S 0.001 /* of the coarsest stamps */
#define NEAR_RATE    0.01  /* a recording may have a round rate this near to the true one */
#define GOOD_ADVICE  0.005 /* an advised rate is this near to the true one */

const char *const FIGURE_NAMES[FIGURE_COUNT] = {"sent",     "lost",     "found",     "misplaced",
                                                "missed",   "invented", "doubted",   "worst_ms",
                                                "rate_ppm", "refused",  "bad_advice"};

static double mean_hz(const struct sender *sender)
{
    return (double)sender->next / (sender_acquired_s(sender, sender->next) - SENDER_START_S);
}

/* From the first row that was sent, lost ones included. */
static int64_t span(const struct sender *sender)
{
    return sender->next - sender_row(sender, 0)->index;
}

static double longest_wait_s(const struct sender *sender)
{
    return sender->kind.jitter_s + sender->kind.tick_s;
}

/* By how many samples the size of a gap is beyond knowing. */
static int64_t gap_slack(enum sender_path path, const struct sender_case *which,
                         const struct sender *sender)
{
    bool has_counter = which->counter_turn > 0 && path != PATH_LSL;
    if (has_counter || sender->kind.stamping == EXACT || sender->kind.stamping == TO_THE_MS)
        return 0;
    double stretch = (double)span(sender) / sender->rows->len; /* the rate's error spans gaps */
    return (int64_t)ceil(longest_wait_s(sender) * mean_hz(sender) * stretch) + 1;
}

/* By what share the rate is beyond knowing. Only a port must see the drift of a device's clock. */
static double rate_slack(enum sender_path path, const struct sender_case *which,
                         const struct sender *sender)
{
    if (path == PATH_FILE && which->form == FORM_BARE && which->counter_turn > 0)
        return fabs(sender->kind.nominal_hz / mean_hz(sender) - 1);
    return (longest_wait_s(sender) + STAMP_STEP_S) * mean_hz(sender) / sender->rows->len +
           (path == PATH_PORT ? 0 : fabs(sender->kind.drift));
}

static void score_step(struct score *score, int64_t lost, int64_t found, int64_t slack)
{
    score->of[MISSED] += MAX(0, lost - found - slack);
    score->of[INVENTED] += MAX(0, found - lost - (lost > 0 ? slack : 0));
}

static void score_places(struct score *score, const struct reading *reading,
                         const struct sender *sender, int64_t slack)
{
    /* Rows that are dropped at the start move no others, whether or not their places are kept. */
    guint first = 0;
    while (first + 1 < sender->rows->len && reading->landings[first].index < 0)
        first++;
    int64_t start = sender_row(sender, 0)->index, first_true = sender_row(sender, first)->index;
    int64_t zero = MAX(start, first_true - MAX(0, reading->landings[first].index));
    int64_t last_true = -1, last_placed = -1, worst = 0, landed = 0;
    for (guint at = 0; at < sender->rows->len; at++) {
        struct landing landing = reading->landings[at];
        int64_t index = sender_row(sender, at)->index - zero, off = llabs(landing.index - index);
        bool follows_loss = sender_row(sender, at)->index - start > (int64_t)at;
        bool is_misplaced = landing.index < 0 || off > (follows_loss ? slack : 0);
        score->of[MISPLACED] += is_misplaced;
        if (landing.index < 0)
            continue;
        landed++;
        score->of[DOUBTED] += landing.is_suspect && !is_misplaced;
        worst = is_misplaced ? MAX(worst, off) : worst;
        score_step(score, index - last_true - 1, landing.index - last_placed - 1, slack);
        last_true = index;
        last_placed = landing.index;
    }
    score_step(score, sender->next - zero - last_true - 1, reading->length - last_placed - 1,
               slack);
    score->of[FOUND] = reading->length - landed;
    score->of[WORST_MS] = llround(1e3 * (double)worst / mean_hz(sender));
}

static void score_rate(struct score *score, const struct reading *reading,
                       const struct sender *sender, double slack)
{
    double error = fabs(reading->measured_hz / mean_hz(sender) - 1);
    score->of[BAD_ADVICE] = reading->advises_rate && error > GOOD_ADVICE + slack;
    double recorded_error = fabs(reading->rate_hz / mean_hz(sender) - 1);
    if (recorded_error > NEAR_RATE && reading->rate_hz != sender->kind.nominal_hz)
        error = fmax(error, recorded_error);
    score->of[RATE_PPM] = error > slack + 1e-9 ? llround(1e6 * error) : 0;
}

struct score score_reading(const struct reading *reading, enum sender_path path,
                           const struct sender_case *which, const struct sender *sender)
{
    struct score score = {{[SENT] = sender->rows->len, [LOST] = span(sender) - sender->rows->len}};
    if (reading->is_refused) {
        score.of[REFUSED] = 1;
        score.of[MISPLACED] = score.of[SENT];
        return score;
    }
    score_places(&score, reading, sender, gap_slack(path, which, sender));
    score_rate(&score, reading, sender, rate_slack(path, which, sender));
    return score;
}

struct score score_case(const struct sender_case *which, enum sender_path path, guint32 first_seed,
                        guint32 seeds)
{
    struct score total = {0};
    for (guint32 i = 0; i < seeds; i++) {
        struct sender sender;
        sender_init(&sender, which->kind, (first_seed + i) ^ g_str_hash(which->name));
        which->play(&sender);
        struct reading reading = path_read(path, which, &sender);
        struct score score = score_reading(&reading, path, which, &sender);
        score_add(&total, &score);
        g_free(reading.landings);
        sender_clear(&sender);
    }
    return total;
}

void score_add(struct score *total, const struct score *more)
{
    for (int i = 0; i < FIGURE_COUNT; i++)
        total->of[i] = i == WORST_MS || i == RATE_PPM ? MAX(total->of[i], more->of[i])
                                                      : total->of[i] + more->of[i];
}

bool score_is_right(const struct score *score)
{
    for (int i = MISPLACED; i < FIGURE_COUNT; i++) {
        if (score->of[i] != 0)
            return false;
    }
    return true;
}
