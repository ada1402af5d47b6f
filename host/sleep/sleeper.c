/* A linear discriminant: each stage has its own mean, and all share one covariance. */
#include "sleep/sleeper.h"

#define SIZE         ((size_t)COARSE_COUNT + FINE_BURSTINESS) /* the rest are there twice */
#define MOST_SPREADS 4.0
#define RIDGE        0.05
#define RIDGE_EPOCHS 60.0 /* a short recording cannot tell how its features go together */
#define SOFTENING    0.5  /* the features have heavier tails than a normal distribution */

struct sleeper {
    double centre[SIZE], spread[SIZE];
    double epochs[STAGE_COUNT], means[STAGE_COUNT][SIZE];
    double covariance[SIZE][SIZE]; /* its lower triangle, and then that of its Cholesky factor */
};

static double feature_of(const struct sleep_features *epoch, size_t i)
{
    return i < COARSE_COUNT ? epoch->coarse[i] : epoch->fine[i - COARSE_COUNT];
}

static void find_scales(struct sleeper *sleeper, const struct sleep_features *epochs, size_t count)
{
    for (size_t i = 0; i < SIZE; i++) {
        double sum = 0, squares = 0;
        for (size_t k = 0; k < count; k++)
            sum += feature_of(&epochs[k], i);
        sleeper->centre[i] = sum / (double)count;
        for (size_t k = 0; k < count; k++)
            squares += pow(feature_of(&epochs[k], i) - sleeper->centre[i], 2);
        sleeper->spread[i] = sqrt(squares / (double)count) + 1e-3;
    }
}

static void put_scaled(const struct sleeper *sleeper, const struct sleep_features *epoch,
                       double scaled[SIZE])
{
    for (size_t i = 0; i < SIZE; i++) {
        double spreads = (feature_of(epoch, i) - sleeper->centre[i]) / sleeper->spread[i];
        scaled[i] = CLAMP(spreads, -MOST_SPREADS, MOST_SPREADS);
    }
}

static void add_square(struct sleeper *sleeper, const double vector[SIZE], double weight)
{
    for (size_t i = 0; i < SIZE; i++) {
        for (size_t k = 0; k <= i; k++)
            sleeper->covariance[i][k] += weight * vector[i] * vector[k];
    }
}

static void find_moments(struct sleeper *sleeper, const struct sleep_features *epochs,
                         const struct odds *stages, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        double scaled[SIZE];
        put_scaled(sleeper, &epochs[k], scaled);
        add_square(sleeper, scaled, 1 / (double)count);
        for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
            sleeper->epochs[stage] += stages[k].of[stage];
            for (size_t i = 0; i < SIZE; i++)
                sleeper->means[stage][i] += stages[k].of[stage] * scaled[i];
        }
    }
    for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
        sleeper->epochs[stage] += 1; /* so that an absent stage looks like nothing in particular */
        for (size_t i = 0; i < SIZE; i++)
            sleeper->means[stage][i] /= sleeper->epochs[stage];
        add_square(sleeper, sleeper->means[stage], -sleeper->epochs[stage] / (double)count);
    }
    for (size_t i = 0; i < SIZE; i++)
        sleeper->covariance[i][i] += RIDGE + RIDGE_EPOCHS / (double)count;
}

static void factorise(double matrix[SIZE][SIZE])
{
    for (size_t i = 0; i < SIZE; i++) {
        for (size_t k = 0; k <= i; k++) {
            for (size_t j = 0; j < k; j++)
                matrix[i][k] -= matrix[i][j] * matrix[k][j];
            matrix[i][k] = k < i ? matrix[i][k] / matrix[k][k] : sqrt(matrix[i][i]);
        }
    }
}

/* Into coordinates in which a stage's epochs scatter alike in every direction. */
static void whiten(const struct sleeper *sleeper, double vector[SIZE])
{
    for (size_t i = 0; i < SIZE; i++) {
        for (size_t k = 0; k < i; k++)
            vector[i] -= sleeper->covariance[i][k] * vector[k];
        vector[i] /= sleeper->covariance[i][i];
    }
}

static struct odds odds_of(const struct sleeper *sleeper, const struct sleep_features *epoch)
{
    double scaled[SIZE];
    put_scaled(sleeper, epoch, scaled);
    whiten(sleeper, scaled);
    struct odds odds;
    for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
        double distance = 0;
        for (size_t i = 0; i < SIZE; i++)
            distance += pow(scaled[i] - sleeper->means[stage][i], 2);
        odds.of[stage] = SOFTENING * (log(sleeper->epochs[stage]) - distance / 2);
    }
    return odds_from_logarithms(odds);
}

struct odds *sleep_sleeper_odds(const struct sleep_features *epochs, const struct odds *stages,
                                size_t count)
{
    g_autofree struct sleeper *sleeper = g_new0(struct sleeper, 1);
    find_scales(sleeper, epochs, count);
    find_moments(sleeper, epochs, stages, count);
    factorise(sleeper->covariance);
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        whiten(sleeper, sleeper->means[stage]);

    struct odds *odds = g_new(struct odds, count);
    for (size_t i = 0; i < count; i++)
        odds[i] = odds_of(sleeper, &epochs[i]);
    return odds;
}
