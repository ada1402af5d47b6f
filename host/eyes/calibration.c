/* Fits a shrunken linear discriminant to two samples, and tests it on signal left out of the fit.
 */
#include <stdlib.h>

#include "base/number.h"
#include "base/text.h"
#include "eyes/powers.h"
#include "eyes/switch.h"

#define SHRINKAGE      0.2  /* of the covariances between bands */
#define LEAST_VARIANCE 0.01 /* of a logarithm */
#define BLINK_MARGIN   2.5  /* over the median log(theta) with closed eyes: twelve times */
#define TRUST_BEYOND_ALPHA                                                                         \
    0.5 /* closing the eyes is known to raise alpha; the rest may be chance */
#define FOLDS            5
#define LEAST_SEPARATION 0.5
#define GOOD_SEPARATION  1.2
#define CLEAR_RISE       0.4 /* of log(alpha): by half. Without it, the separation must be good */
#define NO_FOLD          FOLDS
#define MOST             PROFILE_MAX_WEIGHTS

struct eyes_sample {
    char *name;
    struct eyes_powers *powers;
    enum power_kind kind;
    char channel[96];
    GArray *frames; /* of struct eyes_frame */
    int seconds;
};

struct eyes_sample *eyes_sample_new(const struct stream_info *info, const char *name,
                                    GError **error)
{
    struct eyes_powers *powers = eyes_powers_new(info, name, NULL, error);
    if (!powers)
        return NULL;
    struct eyes_sample *sample = g_new0(struct eyes_sample, 1);
    sample->name = g_strdup(name);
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
    g_free(sample->name);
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

static const struct eyes_frame *frame_at(const GArray *frames, guint i)
{
    return &g_array_index(frames, struct eyes_frame, i);
}

/* Folds are stretches of time, since neighbouring windows share their samples. */
static guint fold_of(const GArray *frames, guint i)
{
    return i * FOLDS / frames->len;
}

/* Finds the mean, and adds half the covariance, of the frames outside one fold. */
static void add_moments(const GArray *frames, guint left_out, size_t size, double mean[MOST],
                        double covariance[MOST][MOST])
{
    double count = 0;
    for (guint i = 0; i < frames->len; i++) {
        if (fold_of(frames, i) == left_out)
            continue;
        count++;
        for (size_t a = 0; a < size; a++)
            mean[a] += (frame_at(frames, i)->logs[a] - mean[a]) / count;
    }
    for (guint i = 0; i < frames->len; i++) {
        const double *logs = frame_at(frames, i)->logs;
        for (size_t a = 0; fold_of(frames, i) != left_out && a < size; a++) {
            for (size_t b = 0; b < size; b++)
                covariance[a][b] += (logs[a] - mean[a]) * (logs[b] - mean[b]) / (2 * count);
        }
    }
}

/* Gauss-Jordan, in place. A positive definite matrix needs no pivoting. */
static void solve(double matrix[MOST][MOST], double vector[MOST], size_t size)
{
    for (size_t pivot = 0; pivot < size; pivot++) {
        for (size_t row = 0; row < size; row++) {
            double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
            for (size_t column = 0; column < size; column++)
                matrix[row][column] -= factor * matrix[pivot][column];
            vector[row] -= factor * vector[pivot];
        }
    }
    for (size_t row = 0; row < size; row++)
        vector[row] /= matrix[row][row];
}

static bool is_alpha(enum power_kind kind, size_t band)
{
    return band > EYES_THETA && band <= EYES_THETA + (kind == POWERS_OF_HEADSET ? 2 : 3);
}

static void fit(struct eyes_model *model, const GArray *open, const GArray *closed, guint left_out)
{
    size_t size = profile_weight_count(model->kind);
    double opened[MOST] = {0}, shut[MOST] = {0}, covariance[MOST][MOST] = {0};
    add_moments(open, left_out, size, opened, covariance);
    add_moments(closed, left_out, size, shut, covariance);
    for (size_t a = 0; a < size; a++) {
        for (size_t b = 0; b < size; b++)
            covariance[a][b] *= a == b ? 1 : 1 - SHRINKAGE;
        covariance[a][a] += LEAST_VARIANCE;
        model->weights[a] =
            (is_alpha(model->kind, a) ? 1 : TRUST_BEYOND_ALPHA) * (shut[a] - opened[a]);
    }
    solve(covariance, model->weights, size);

    double distance = 0;
    for (size_t a = 0; a < size; a++)
        distance += model->weights[a] * (shut[a] - opened[a]);
    model->offset = 0;
    for (size_t a = 0; a < size; a++) {
        model->weights[a] *= distance > 1e-6 ? 2 / distance : 0;
        model->offset -= model->weights[a] * (opened[a] + shut[a]) / 2;
    }
}

static double median_of(const GArray *frames, size_t band)
{
    g_autofree double *logs = g_new(double, frames->len);
    for (guint i = 0; i < frames->len; i++)
        logs[i] = frame_at(frames, i)->logs[band];
    qsort(logs, frames->len, sizeof *logs, number_compare);
    return logs[frames->len / 2];
}

/* The change of log(power) in the alpha band that rises most. */
static double alpha_rise(enum power_kind kind, const GArray *from, const GArray *to)
{
    double most = -INFINITY;
    for (size_t band = EYES_THETA + 1; is_alpha(kind, band); band++)
        most = fmax(most, median_of(to, band) - median_of(from, band));
    return most;
}

/* d' of the evidence, with each frame judged by a model that was fitted without its fold. */
static double separation_of(struct eyes_model model, const GArray *open, const GArray *closed)
{
    const GArray *states[] = {open, closed};
    double means[2] = {0}, squares[2] = {0};
    for (guint fold = 0; fold < FOLDS; fold++) {
        fit(&model, open, closed, fold);
        for (int state = 0; state < 2; state++) {
            const GArray *frames = states[state];
            for (guint i = 0; i < frames->len; i++) {
                double evidence =
                    fold_of(frames, i) == fold ? eyes_evidence(&model, frame_at(frames, i)) : 0;
                means[state] += evidence / frames->len;
                squares[state] += evidence * evidence / frames->len;
            }
        }
    }
    double variance = (squares[0] - pow(means[0], 2) + squares[1] - pow(means[1], 2)) / 2;
    return (means[1] - means[0]) / sqrt(variance + LEAST_VARIANCE);
}

static bool check_length(const struct eyes_sample *sample, const char *state, GError **error)
{
    return sample->seconds >= EYES_LEAST_CALIBRATION_S ||
           fail(error,
                "%s: has only %d s of usable signal with the eyes %s; check the electrodes and "
                "the link, and record %d s",
                sample->name, sample->seconds, state, EYES_CALIBRATION_S);
}

static bool check_alike(const struct eyes_sample *open, const struct eyes_sample *closed,
                        GError **error)
{
    return open->kind == closed->kind ||
           fail(error, "%s gives %s, and %s gives %s; record both with one device", open->name,
                power_kind_describe(open->kind), closed->name, power_kind_describe(closed->kind));
}

bool eyes_calibrate(struct profile *profile, const struct eyes_sample *open,
                    const struct eyes_sample *closed, GError **error)
{
    if (!check_alike(open, closed, error) || !check_length(open, "open", error) ||
        !check_length(closed, "closed", error))
        return false;
    struct eyes_model model = {.kind = open->kind};
    text_copy(model.channel, sizeof model.channel, open->channel);
    model.blink_level = median_of(closed->frames, EYES_THETA) + BLINK_MARGIN;
    model.separation = separation_of(model, open->frames, closed->frames);
    bool alpha_rises = alpha_rise(model.kind, open->frames, closed->frames) >= CLEAR_RISE;
    model.seems_swapped =
        !alpha_rises && alpha_rise(model.kind, closed->frames, open->frames) >= 2 * CLEAR_RISE;
    if (!(model.separation >= (alpha_rises ? LEAST_SEPARATION : GOOD_SEPARATION)))
        return fail(error,
                    "%s and %s: open and closed eyes cannot be told apart; relax the face, keep "
                    "still and try again, or put the electrode on the back of the head",
                    open->name, closed->name);
    fit(&model, open->frames, closed->frames, NO_FOLD);
    profile->eyes = model;
    profile->has_eyes = true;
    return true;
}

const char *eyes_calibration_doubt(const struct profile *profile)
{
    if (profile->has_eyes && profile->eyes.seems_swapped)
        return "there is more alpha with the eyes open than closed; were the two swapped?";
    if (!profile->has_eyes || profile->eyes.separation >= GOOD_SEPARATION)
        return NULL;
    return "open and closed eyes differ only a little, so expect mistakes; calibrate again with a "
           "relaxed face, or put the electrode on the back of the head";
}
