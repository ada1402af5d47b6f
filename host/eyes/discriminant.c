/* A shrunken linear discriminant, tested on signal left out of the fit. */
#include "eyes/discriminant.h"

#include <math.h>
#include <stdlib.h>

#include "base/quantile.h"

#define SHRINKAGE      0.2  /* of the covariances between bands */
#define LEAST_VARIANCE 0.01 /* of a logarithm */
#define BLINK_MARGIN   2.5  /* over the median log(theta) with closed eyes: twelve times */
#define BEYOND_ALPHA   0.5  /* closing the eyes is known to raise alpha; the rest may be chance */
#define MOST_EVIDENCE  2.0  /* times the typical, so that no artefact weighs much */
#define FOLDS          5    /* of the cross-validation */
#define NO_FOLD        FOLDS
#define MOST           PROFILE_MAX_WEIGHTS

/* A blink spills into the alpha bands, where it would pass for closed eyes. */
double discriminant_evidence(const struct eyes_model *model, const struct eyes_frame *frame)
{
    if (frame->logs[EYES_THETA] > model->blink_level)
        return -MOST_EVIDENCE;
    double sum = model->offset;
    for (size_t i = 0; i < profile_weight_count(model->kind); i++)
        sum += model->weights[i] * frame->logs[i];
    return fmax(-MOST_EVIDENCE, fmin(sum, MOST_EVIDENCE));
}

/* Folds are stretches of time, since neighbouring windows share their samples. */
static size_t fold_of(const struct eyes_frames *frames, size_t i)
{
    return i * FOLDS / frames->count;
}

/* Finds the mean, and adds half the covariance, of the frames outside one fold. */
static void add_moments(const struct eyes_frames *frames, size_t left_out, size_t size,
                        double mean[MOST], double covariance[MOST][MOST])
{
    double count = 0;
    for (size_t i = 0; i < frames->count; i++) {
        if (fold_of(frames, i) == left_out)
            continue;
        count++;
        for (size_t a = 0; a < size; a++)
            mean[a] += (frames->at[i].logs[a] - mean[a]) / count;
    }
    for (size_t i = 0; i < frames->count; i++) {
        const double *logs = frames->at[i].logs;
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

static void fit(struct eyes_model *model, const struct eyes_frames *open,
                const struct eyes_frames *closed, size_t left_out)
{
    size_t size = profile_weight_count(model->kind);
    double opened[MOST] = {0}, shut[MOST] = {0}, covariance[MOST][MOST] = {0};
    add_moments(open, left_out, size, opened, covariance);
    add_moments(closed, left_out, size, shut, covariance);
    for (size_t a = 0; a < size; a++) {
        for (size_t b = 0; b < size; b++)
            covariance[a][b] *= a == b ? 1 : 1 - SHRINKAGE;
        covariance[a][a] += LEAST_VARIANCE;
        model->weights[a] = (is_alpha(model->kind, a) ? 1 : BEYOND_ALPHA) * (shut[a] - opened[a]);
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

/* d' of the evidence, with each frame judged by a model that was fitted without its fold. */
static double separation_of(struct eyes_model model, const struct eyes_frames *open,
                            const struct eyes_frames *closed)
{
    const struct eyes_frames *states[] = {open, closed};
    double means[2] = {0}, squares[2] = {0};
    for (size_t fold = 0; fold < FOLDS; fold++) {
        fit(&model, open, closed, fold);
        for (int state = 0; state < 2; state++) {
            const struct eyes_frames *frames = states[state];
            for (size_t i = 0; i < frames->count; i++) {
                double evidence =
                    fold_of(frames, i) == fold ? discriminant_evidence(&model, &frames->at[i]) : 0;
                means[state] += evidence / (double)frames->count;
                squares[state] += evidence * evidence / (double)frames->count;
            }
        }
    }
    double variance = (squares[0] - pow(means[0], 2) + squares[1] - pow(means[1], 2)) / 2;
    return (means[1] - means[0]) / sqrt(variance + LEAST_VARIANCE);
}

static double median_of(const struct eyes_frames *frames, size_t band)
{
    g_autofree double *logs = g_new(double, frames->count);
    for (size_t i = 0; i < frames->count; i++)
        logs[i] = frames->at[i].logs[band];
    return median(logs, frames->count, QUANTILE_PAST_CDF);
}

double discriminant_alpha_rise(enum power_kind kind, const struct eyes_frames *from,
                               const struct eyes_frames *to)
{
    double most = -INFINITY;
    for (size_t band = EYES_THETA + 1; is_alpha(kind, band); band++)
        most = fmax(most, median_of(to, band) - median_of(from, band));
    return most;
}

void discriminant_fit(struct eyes_model *model, const struct eyes_frames *open,
                      const struct eyes_frames *closed)
{
    model->blink_level = median_of(closed, EYES_THETA) + BLINK_MARGIN;
    model->separation = separation_of(*model, open, closed);
    fit(model, open, closed, NO_FOLD);
}
