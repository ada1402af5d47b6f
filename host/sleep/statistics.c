#include "sleep/statistics.h"

static enum stage stage_at(const struct stage_list *list, size_t epoch)
{
    return epoch < list->count ? list->epochs[epoch].stage : STAGE_UNSCORED;
}

struct sleep_statistics sleep_statistics_of(const struct stage_list *list)
{
    return sleep_statistics_over(list, list->count);
}

struct sleep_statistics sleep_statistics_over(const struct stage_list *list, size_t epochs)
{
    struct sleep_statistics found = {.recording_s = (double)epochs * EPOCH_S,
                                     .sleep_end_s = NAN,
                                     .sleep_latency_s = NAN,
                                     .stage_latency_s = {NAN, NAN, NAN, NAN, NAN}};
    double awake_s = 0; /* since the last sleep */
    for (size_t i = 0; i < epochs; i++) {
        enum stage stage = stage_at(list, i);
        double now_s = (double)i * EPOCH_S;
        found.stage_s[stage] += EPOCH_S;
        if (stage == STAGE_W && found.sleep_s > 0)
            awake_s += EPOCH_S;
        if (stage == STAGE_W || stage == STAGE_UNSCORED)
            continue;
        if (found.sleep_s == 0)
            found.sleep_latency_s = now_s;
        if (isnan(found.stage_latency_s[stage]))
            found.stage_latency_s[stage] = now_s - found.sleep_latency_s;
        found.sleep_s += EPOCH_S;
        found.sleep_end_s = now_s + EPOCH_S;
        found.wake_after_onset_s += awake_s;
        found.awakenings += awake_s > 0;
        awake_s = 0;
    }
    found.efficiency = found.sleep_s / (found.sleep_s + found.stage_s[STAGE_W]);
    return found;
}

struct sleep_agreement sleep_agreement_of(const struct stage_list *ours,
                                          const struct stage_list *reference)
{
    struct sleep_agreement found = {0};
    double our_counts[STAGE_COUNT] = {0}, their_counts[STAGE_COUNT] = {0}, same = 0, chance = 0;
    for (size_t i = 0; i < MAX(ours->count, reference->count); i++) {
        enum stage our = stage_at(ours, i), their = stage_at(reference, i);
        if (our == STAGE_UNSCORED || their == STAGE_UNSCORED) {
            found.left_out += our != their;
            continue;
        }
        found.epochs++;
        found.confusion[their][our]++;
        our_counts[our]++;
        their_counts[their]++;
        same += our == their;
    }
    double epochs = (double)found.epochs;
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++) {
        chance += our_counts[stage] * their_counts[stage] / (epochs * epochs);
        if (their_counts[stage] > their_counts[found.commonest])
            found.commonest = stage;
    }
    found.accuracy = same / epochs;
    found.kappa = (found.accuracy - chance) / (1 - chance);
    found.baseline_accuracy = their_counts[found.commonest] / epochs;
    found.wake_recall = (double)found.confusion[STAGE_W][STAGE_W] / their_counts[STAGE_W];
    found.rem_precision = (double)found.confusion[STAGE_R][STAGE_R] / our_counts[STAGE_R];
    return found;
}
