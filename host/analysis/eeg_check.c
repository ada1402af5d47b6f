#include "analysis/eeg_check.h"

#include "analysis/channel_kind.h"
#include "analysis/signal_look.h"
#include "base/label.h"

#define WINDOWS_A_STEP                                                                             \
    32 /* after each so many, one window more is skipped between those judged                      \
        */
#define MOST_SKIPPED  15
#define ODD_SHARE     0.8 /* of the windows; any recording has some bad stretches */
#define LASTING_SHARE 0.98
#define LEAST_LASTING 5 /* windows */

struct eeg_check {
    struct channel channel;
    enum eeg_need need;
    struct signal_looker *looker;
    struct samples window;
    size_t window_size;
    int64_t to_skip;
    size_t judged;
    double shares[LOOK_COUNT]; /* in windows, those that were skipped included */
};

struct eeg_check *eeg_check_new(const struct channel *channel, enum eeg_need need)
{
    struct eeg_check *check = g_new0(struct eeg_check, 1);
    check->channel = *channel;
    check->need = need;
    check->looker = signal_looker_new(channel->rate_hz);
    check->window_size = signal_looker_length(check->looker);
    samples_reserve(&check->window, check->window_size);
    return check;
}

void eeg_check_free(struct eeg_check *check)
{
    if (!check)
        return;
    signal_looker_free(check->looker);
    g_free(check->window.values);
    g_free(check->window.status);
    g_free(check);
}

static void judge_window(struct eeg_check *check)
{
    size_t skipped = MIN(check->judged / WINDOWS_A_STEP, MOST_SKIPPED);
    check->shares[signal_look_at(check->looker, &check->window)] += 1 + (double)skipped;
    check->judged++;
    check->window.count = 0;
    check->to_skip = (int64_t)(skipped * check->window_size);
}

void eeg_check_add(struct eeg_check *check, const struct samples *samples)
{
    struct samples *window = &check->window;
    for (size_t i = 0; i < samples->count;) {
        size_t skip = (size_t)MIN(check->to_skip, (int64_t)(samples->count - i));
        check->to_skip -= (int64_t)skip;
        for (i += skip; i < samples->count && window->count < check->window_size; i++) {
            window->values[window->count] = samples->values[i];
            window->status[window->count++] = samples->status[i];
        }
        if (window->count == check->window_size)
            judge_window(check);
    }
}

static const char *doubt_label(const struct eeg_check *check)
{
    static const char *const reasons[] = {
        [SIGNAL_EOG] = "its label says that it measures the eyes",
        [SIGNAL_EMG] = "its label says that it measures a muscle",
        [SIGNAL_ECG] = "its label says that it measures the heart",
        [SIGNAL_PULSE] = "its label says that it measures the heart",
        [SIGNAL_BREATHING] = "its label says that it measures breathing",
        [SIGNAL_MOTION] = "its label says that it measures movement",
        [SIGNAL_OTHER] = "its label names something else",
    };
    enum signal_kind kind = label_parse(check->channel.label).kind;
    if (channel_has_foreign_unit(&check->channel))
        return "its unit is no voltage";
    return kind == SIGNAL_EOG && check->need == EEG_OR_EYES ? NULL : reasons[kind];
}

/* An electrode that came off leaves a flat line, which says nothing about the rest. */
static const char *doubt_signal(const struct eeg_check *check)
{
    static const char *const reasons[] = {
        [LOOK_STEPS] = "it takes only a few values, like a flag",
        [LOOK_RAMP] = "it rises or falls steadily, like a counter or a clock",
        [LOOK_TONE] = "it is one pure tone, like a test signal",
        [LOOK_HEART] = "it has sharp, regular beats, like an ECG",
        [LOOK_SLOW] = "it has only slow waves, like breathing or a pulse",
        [LOOK_NOISE] =
            "it is no stronger at low frequencies than at high ones, like noise or muscle",
    };
    const double *shares = check->shares;
    enum signal_look commonest = LOOK_STEPS;
    double odd = 0;
    for (enum signal_look look = LOOK_STEPS; look < LOOK_COUNT; look++) {

        odd += shares[look];
        commonest = shares[look] > shares[commonest] ? look : commonest;
    }
    if (odd + shares[LOOK_EEG] == 0)
        return shares[LOOK_FLAT] > 0 ? "it never changes" : NULL;
    /* Tense muscles and drifting electrodes make true EEG look like the last two for a while. */
    double all = odd + shares[LOOK_EEG], telling = odd - shares[LOOK_NOISE] - shares[LOOK_SLOW];
    return telling > ODD_SHARE * all || (odd >= LEAST_LASTING && odd > LASTING_SHARE * all)
               ? reasons[commonest]
               : NULL;
}

char *eeg_check_doubt(const struct eeg_check *check, const char *name)
{
    const char *reason = doubt_label(check);
    reason = reason ? reason : doubt_signal(check);
    return reason ? g_strdup_printf("%s: \"%s\" does not look like EEG: %s. The results may mean "
                                    "nothing; check the electrodes, or choose another --channel",
                                    name, check->channel.label, reason)
                  : NULL;
}
