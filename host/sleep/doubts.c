#include "sleep/doubts.h"

#include "base/number.h"
#include "sleep/night.h"

#define MOST_POOR_SHARE   0.10 /* of the epochs */
#define NOISE_BETA_RATIO  2.0  /* beta over delta; white noise has 4, and waking EEG under 1 */
#define SHORTEST_MINUTES  20
#define LEAST_SLEEP_S     600
#define LEAST_SLEEP_SHARE 0.25
#define LEAST_CONFIDENCE  0.60 /* the mean */

const char *doubt_name(enum doubt_kind kind)
{
    static const char *const names[DOUBT_KINDS] = {"poor_signal", "too_short", "little_sleep",
                                                   "early_rem", "low_confidence"};
    return names[kind];
}

static G_GNUC_PRINTF(3, 4) void add(struct sleep_doubts *doubts, enum doubt_kind kind,
                                    const char *format, ...)
{
    struct doubt *doubt = &doubts->list[doubts->count++];
    va_list arguments;
    va_start(arguments, format);
    doubt->kind = kind;
    g_vsnprintf(doubt->text, sizeof doubt->text, format, arguments);
    va_end(arguments);
}

static bool is_the_models(const struct night *night, size_t epoch)
{
    return night->stages.epochs[epoch].stage != STAGE_UNSCORED && !night_is_users(night, epoch);
}

static void doubt_signal(const struct night *night, struct sleep_doubts *doubts)
{
    size_t count = night->stages.count, noisy = 0;
    size_t unusable = count - night->model->by_quality[QUALITY_GOOD];
    for (size_t i = 0; i < count; i++) {
        const float *power = night->bands[i].power;
        noisy += power[SLEEP_BETA] > NOISE_BETA_RATIO * power[SLEEP_DELTA];
    }
    if ((double)(unusable + noisy) > MOST_POOR_SHARE * (double)count)
        add(doubts, DOUBT_POOR_SIGNAL,
            "The signal is poor: %zu of %zu epochs %s. Check the electrodes and the link.",
            unusable + noisy, count,
            !noisy     ? "are unusable, so the totals are incomplete"
            : unusable ? "are unusable, or look more like noise or muscle than EEG"
                       : "look more like noise or muscle than EEG");
}

static void doubt_amounts(const struct night *night, struct sleep_doubts *doubts)
{
    double sleep_s = night->statistics.sleep_s;
    double scored_s = sleep_s + night->statistics.stage_s[STAGE_W];
    bool is_short = scored_s < SHORTEST_MINUTES * 60;
    if (is_short)
        add(doubts, DOUBT_TOO_SHORT,
            "Only %s could be scored. The model is unreliable on less than %d minutes.",
            number_as_clock(scored_s).text, SHORTEST_MINUTES);
    if (sleep_s == 0)
        add(doubts, DOUBT_LITTLE_SLEEP,
            "No sleep was found. If the wearer did sleep, check the channel and the electrodes.");
    else if (sleep_s < LEAST_SLEEP_SHARE * scored_s || (sleep_s < LEAST_SLEEP_S && !is_short))
        add(doubts, DOUBT_LITTLE_SLEEP,
            "Little sleep was found: %s in %s. It may be quiet wake that was taken for sleep.",
            number_as_clock(sleep_s).text, number_as_clock(scored_s).text);
    else if (sleep_s == night->statistics.stage_s[STAGE_N1])
        add(doubts, DOUBT_LITTLE_SLEEP,
            "No sleep deeper than N1 was found, and N1 is hard to tell from quiet wake.");
}

static void doubt_order(const struct night *night, struct sleep_doubts *doubts)
{
    for (size_t i = 0; i < night->stages.count; i++) {
        enum stage stage = night->stages.epochs[i].stage;
        if (stage == STAGE_N2)
            return;
        if (stage == STAGE_R && is_the_models(night, i)) {
            add(doubts, DOUBT_EARLY_REM,
                "REM is scored %s after the start, before any N2. That is rare, and is more often "
                "wake or N1, so both latencies may be wrong.",
                number_as_clock((double)i * EPOCH_S).text);
            return;
        }
    }
}

static void doubt_confidence(const struct night *night, struct sleep_doubts *doubts)
{
    double sum = 0, scored = 0;
    for (size_t i = 0; i < night->stages.count; i++) {
        sum += night->stages.epochs[i].confidence;
        scored += night->stages.epochs[i].stage != STAGE_UNSCORED;
    }
    if (sum < LEAST_CONFIDENCE * scored)
        add(doubts, DOUBT_LOW_CONFIDENCE,
            "The model is unsure: its mean confidence is %d %%. Look over the stages before you "
            "rely on them.",
            (int)(100 * sum / scored));
}

struct sleep_doubts sleep_doubts_of(const struct night *night)
{
    struct sleep_doubts doubts = {0};
    doubt_signal(night, &doubts);
    for (size_t i = 0; i < night->stages.count; i++) {
        if (is_the_models(night, i)) { /* the other doubts are about the model */
            doubt_amounts(night, &doubts);
            doubt_order(night, &doubts);
            doubt_confidence(night, &doubts);
            break;
        }
    }
    return doubts;
}
