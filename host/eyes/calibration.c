#include "eyes/calibration.h"

#include <stdlib.h>

#include "base/number.h"
#include "base/quantile.h"
#include "base/text.h"
#include "eyes/blinks.h"
#include "eyes/discriminant.h"
#include "eyes/powers.h"

/* A separation is the discriminant's d'. */
#define LEAST_SEPARATION 0.5  /* enough for a headset's powers if alpha rises */
#define FAIR_SEPARATION  0.9  /* enough for a waveform, where the population model helps */
#define GOOD_SEPARATION  1.2  /* enough for a headset's powers with no rise of alpha */
#define CLEAR_RISE       0.4  /* of log(alpha): by half */
#define CLEAR_BLINKING   0.04 /* more blinks a second in one sample than in the other */

/* For the amplitude that separates deliberate blinks from natural ones. */
#define LEAST_STRONG  3   /* so that one may be a natural blink */
#define LEAST_NATURAL 2   /* to compare them with */
#define LEAST_RATIO   1.2 /* of the weakest strong blink to the largest natural one */

#define SWAPPED "were the two swapped?"
#define TRY_AGAIN                                                                                  \
    "relax your face, keep still, blink as usual while your eyes are open, and try again"

struct eyes_sample {
    struct eyes_powers *powers;
    enum power_kind kind;
    char channel[96];
    GArray *frames; /* of struct eyes_frame */
    int seconds;
    int64_t unusable[QUALITY_COUNT]; /* seconds, by their fault */
};

struct eyes_sample *eyes_sample_new(const struct stream_info *info, const char *name,
                                    GError **error)
{
    struct eyes_powers *powers = eyes_powers_new(info, name, NULL, error);
    if (!powers)
        return NULL;
    struct eyes_sample *sample = g_new0(struct eyes_sample, 1);
    sample->powers = powers;
    sample->kind = eyes_powers_kind(powers);
    if (sample->kind != POWERS_OF_HEADSET)
        text_copy(sample->channel, sizeof sample->channel, eyes_powers_channel(powers));
    sample->frames = g_array_new(false, false, sizeof(struct eyes_frame));
    return sample;
}

void eyes_sample_free(struct eyes_sample *sample)
{
    if (!sample)
        return;
    eyes_powers_free(sample->powers);
    g_array_unref(sample->frames);
    g_free(sample);
}

void eyes_sample_add(struct eyes_sample *sample, const struct block *block)
{
    if (sample->seconds == EYES_MOST_CALIBRATION_S)
        return;
    eyes_powers_add(sample->powers, block);
    struct eyes_second second;
    while (sample->seconds < EYES_MOST_CALIBRATION_S && eyes_powers_take(sample->powers, &second)) {
        g_array_append_vals(sample->frames, second.frames, (guint)second.frame_count);
        sample->seconds += second.frame_count > 0;
        if (second.frame_count == 0)
            sample->unusable[second.fault == QUALITY_GOOD ? QUALITY_NO_DATA : second.fault]++;
    }
}

int eyes_sample_seconds(const struct eyes_sample *sample)
{
    return sample->seconds;
}

const char *eyes_sample_channel(const struct eyes_sample *sample)
{
    return sample->channel;
}

/* Like fail(). The format gives the cause, and the advice must be a constant. */
G_GNUC_PRINTF(3, 4)
static bool diagnose(struct diagnosis **diagnosis, const char *advice, const char *format, ...)
{
    if (!diagnosis)
        return false;
    va_list arguments;
    va_start(arguments, format);
    char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    *diagnosis = g_new(struct diagnosis, 1);
    **diagnosis = (struct diagnosis){cause, advice, g_strconcat(cause, "; ", advice, NULL)};
    return false;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    g_free(diagnosis->cause);
    g_free(diagnosis->text);
    g_free(diagnosis);
}

struct shortage {
    const char *because, *advice;
};

static struct shortage shortage_of(const struct eyes_sample *sample)
{
    enum quality worst = QUALITY_NO_DATA;
    for (enum quality fault = 0; fault < QUALITY_COUNT; fault++)
        worst = sample->unusable[fault] > sample->unusable[worst] ? fault : worst;
    if (sample->seconds + sample->unusable[worst] < EYES_LEAST_CALIBRATION_S ||
        sample->unusable[worst] < 2)
        return (struct shortage){"", "record " G_STRINGIFY(EYES_CALIBRATION_S) " s of each state"};
    switch (worst) {
    case QUALITY_FLAT:
        return (struct shortage){", because the signal is flat",
                                 "check the leads and the amplifier's supply"};
    case QUALITY_RAILED:
        return (struct shortage){", because the signal is railed",
                                 "wet the electrodes and press them on, or lower the gain"};
    case QUALITY_NO_CONTACT:
        return (struct shortage){", because the device reports no skin contact",
                                 "adjust the electrodes and the ear clip"};
    default:
        return (struct shortage){", because samples were lost",
                                 "check the link, and bring the device nearer"};
    }
}

static bool check_length(const struct eyes_sample *sample, const char *state,
                         struct diagnosis **diagnosis)
{
    struct shortage shortage = shortage_of(sample);
    return sample->seconds >= EYES_LEAST_CALIBRATION_S ||
           diagnose(diagnosis, shortage.advice,
                    "there is only %d s of usable signal with the eyes %s%s", sample->seconds,
                    state, shortage.because);
}

static bool check_alike(const struct eyes_sample *open, const struct eyes_sample *closed,
                        struct diagnosis **diagnosis)
{
    return open->kind == closed->kind ||
           diagnose(diagnosis, "record both with one device",
                    "the open eyes came as %s, and the closed ones as %s",
                    power_kind_describe(open->kind), power_kind_describe(closed->kind));
}

/* What closing the eyes is known to do, and whether the samples show it or its opposite. */
struct signs {
    bool alpha_rises, alpha_falls, blinks_stop, blinks_start;
};

static struct signs signs_of(const struct eyes_model *model, const struct eyes_frames *open,
                             const struct eyes_frames *closed)
{
    double fewer_blinks = model->traits.blinks_open - model->traits.blinks_closed;
    return (struct signs){
        .alpha_rises = discriminant_alpha_rise(model->kind, open, closed) >= CLEAR_RISE,
        .alpha_falls = discriminant_alpha_rise(model->kind, closed, open) >= 2 * CLEAR_RISE,
        .blinks_stop = fewer_blinks >= CLEAR_BLINKING,
        .blinks_start = -fewer_blinks >= 2 * CLEAR_BLINKING,
    };
}

static bool can_work(const struct eyes_model *model, struct signs signs)
{
    if (model->has_traits)
        return signs.alpha_rises || signs.blinks_stop || model->separation >= FAIR_SEPARATION;
    return model->separation >= (signs.alpha_rises ? LEAST_SEPARATION : GOOD_SEPARATION);
}

static void find_doubt(const struct eyes_model *model, struct signs signs, struct diagnosis **doubt)
{
    bool is_as_expected = signs.alpha_rises || signs.blinks_stop;
    if (!is_as_expected && signs.alpha_falls)
        diagnose(doubt, SWAPPED, "there is more alpha with the eyes open than closed");
    else if (!is_as_expected && signs.blinks_start)
        diagnose(doubt, SWAPPED, "there are more blinks with the eyes closed than open");
    else if (model->separation < (model->has_traits ? FAIR_SEPARATION : GOOD_SEPARATION))
        diagnose(doubt, TRY_AGAIN,
                 "open and closed eyes differ only a little, so expect delays and mistakes");
    else if (!is_as_expected)
        diagnose(doubt, TRY_AGAIN,
                 "closing the eyes brought neither more alpha nor fewer blinks, so the difference "
                 "may not last");
}

static struct eyes_frames frames_of(const struct eyes_sample *sample)
{
    return (struct eyes_frames){(const void *)sample->frames->data, sample->frames->len};
}

bool eyes_calibrate(struct profile *profile, const struct eyes_sample *open,
                    const struct eyes_sample *closed, struct diagnosis **diagnosis)
{
    if (!check_alike(open, closed, diagnosis) || !check_length(open, "open", diagnosis) ||
        !check_length(closed, "closed", diagnosis))
        return false;
    struct eyes_frames opened = frames_of(open), shut = frames_of(closed);
    struct eyes_model model = {.kind = open->kind, .has_traits = open->kind != POWERS_OF_HEADSET};
    text_copy(model.channel, sizeof model.channel, open->channel);
    discriminant_fit(&model, &opened, &shut);
    if (model.has_traits)
        traits_learn(&model.traits, &opened, &shut);

    struct signs signs = signs_of(&model, &opened, &shut);
    if (!can_work(&model, signs))
        return diagnose(diagnosis, TRY_AGAIN,
                        "open and closed eyes cannot be told apart, since closing them brought %s",
                        signs.alpha_rises  ? "only a little more alpha"
                        : model.has_traits ? "neither more alpha nor fewer blinks"
                                           : "no more alpha");
    find_doubt(&model, signs, diagnosis);
    profile->eyes = model;
    profile->has_eyes = true;
    return true;
}

static double *sorted_amplitudes(const GArray *blinks)
{
    double *amplitudes = g_new(double, blinks->len);
    for (guint i = 0; i < blinks->len; i++)
        amplitudes[i] = g_array_index(blinks, struct blink, i).amplitude;
    qsort(amplitudes, blinks->len, sizeof *amplitudes, number_compare);
    return amplitudes;
}

bool strong_blink_calibrate(struct profile *profile, const GArray *natural, const GArray *strong,
                            struct diagnosis **diagnosis)
{
    if (strong->len < LEAST_STRONG)
        return diagnose(diagnosis, "blink hard about every 2 s",
                        "too few strong blinks were found (%u)", strong->len);
    if (natural->len < LEAST_NATURAL)
        return diagnose(diagnosis, "blink as usual while the eyes are open",
                        "too few natural blinks were found (%u) to compare the strong ones with",
                        natural->len);
    g_autofree double *usual = sorted_amplitudes(natural), *hard = sorted_amplitudes(strong);

    /* One natural blink in ten may be an outlier, and a third of the strong ones may be natural. */
    double most_natural = quantile_of_sorted(usual, natural->len, 0.9, QUANTILE_CDF);
    guint weakest = 0;
    while (weakest < strong->len / 3 && hard[weakest] < LEAST_RATIO * most_natural)
        weakest++;
    if (hard[weakest] < LEAST_RATIO * most_natural)
        return diagnose(diagnosis, "blink harder, or select by double blink",
                        "strong and natural blinks overlap: natural ones reach %s, and strong ones "
                        "start at %s",
                        number_short(most_natural, 0).text, number_short(hard[weakest], 0).text);
    profile->strong_blink = sqrt(most_natural * hard[weakest]);
    return true;
}
