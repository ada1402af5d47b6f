/* A made-up night of three sleep cycles: textbook waves on channel 1, and the chin on channel 2. */
#include <complex.h>

#include "format/stages/stage_list.h"
#include "sim/random.h"
#include "sim/signal/signal.h"

/* The EEG has nothing fast in it, so it is made in longer steps and joined by straight lines. */
#define STEPS_PER_POINT 8
#define POINT_S         ((double)STEPS_PER_POINT / SIGNAL_RATE_HZ)
#define TRANSITION_S    4.0 /* from one stage's levels to the next's */
#define MAINS_UV        10.0

static const struct {
    enum stage stage;
    double minutes;
} HYPNOGRAM[] = {
    {STAGE_W, 12},  {STAGE_N1, 5},  {STAGE_N2, 16}, {STAGE_N3, 38}, {STAGE_N2, 12},
    {STAGE_R, 10},  {STAGE_W, 2},   {STAGE_N1, 3},  {STAGE_N2, 28}, {STAGE_N3, 22},
    {STAGE_N2, 14}, {STAGE_R, 20},  {STAGE_W, 4},   {STAGE_N1, 4},  {STAGE_N2, 30},
    {STAGE_N3, 6},  {STAGE_N2, 10}, {STAGE_R, 26},  {STAGE_W, 8},
};

enum {
    DELTA,
    BACKGROUND,
    THETA,
    ALPHA,
    BETA,
    RHYTHMS,
    MUSCLE = RHYTHMS,
    LEVELS
};

static const struct {
    double hz, bandwidth_hz;
} RESONANCES[RHYTHMS] = {{0.9, 1}, {1.5, 5}, {5.5, 3}, {10, 1}, {22, 14}};

enum {
    SPINDLE,
    SLOW_WAVE,
    EYE_MOVEMENT,
    WAVES
};

static const struct {
    double uv[LEVELS]; /* rms; the board passes a sixth of the muscle's white noise */
    double per_minute[WAVES];
} STAGES[STAGE_COUNT] = {
    [STAGE_W] = {{5, 6, 3, 15, 7, 32}, {0, 0, 8}},
    [STAGE_N1] = {{6, 9, 7, 4, 3, 16}, {0, 0, 1}},
    [STAGE_N2] = {{13, 13, 7, 3, 1.5, 10}, {4, 1.2, 0}},
    [STAGE_N3] = {{36, 16, 7, 3, 1, 8}, {1, 12, 0}},
    [STAGE_R] = {{6, 9, 7, 2.5, 2.2, 2}, {0, 0, 6}},
};

static const struct {
    double min_s, max_s, peak_uv;
} SHAPES[WAVES] = {
    [SPINDLE] = {0.9, 1.8, 28}, [SLOW_WAVE] = {0.9, 1.4, 75}, [EYE_MOVEMENT] = {0.3, 0.6, 25}};

struct wave {
    double age_s, length_s, peak_uv;
};

struct synthetic_night {
    struct signal signal;
    struct random random;
    size_t part;
    double left_s, levels[LEVELS];
    double complex rhythms[RHYTHMS], poles[RHYTHMS], mains, mains_turn;
    double noise_gains[RHYTHMS];
    struct wave waves[WAVES];
    double before_uv, after_uv;
    int step;
};

double synthetic_night_length_s(void)
{
    double minutes = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(HYPNOGRAM); i++)
        minutes += HYPNOGRAM[i].minutes;
    return 60 * minutes;
}

static double wave_uv(struct synthetic_night *night, int kind, double per_minute)
{
    struct wave *wave = &night->waves[kind];
    if (wave->age_s >= wave->length_s) {
        if (random_fraction(&night->random) >= per_minute / 60 * POINT_S)
            return 0;
        wave->age_s = 0;
        wave->length_s = random_between(&night->random, SHAPES[kind].min_s, SHAPES[kind].max_s);
        wave->peak_uv = SHAPES[kind].peak_uv * random_between(&night->random, 0.75, 1.25);
    }
    wave->age_s += POINT_S;
    double phase = G_PI * wave->age_s / wave->length_s;
    if (kind == SLOW_WAVE)
        return -wave->peak_uv * sin(2 * phase);
    return wave->peak_uv * sin(phase) *
           (kind == SPINDLE ? sin(2 * G_PI * 13 * wave->age_s) : sin(phase));
}

/* After the hypnogram ends, the stage stays W. */
static double next_point_uv(struct synthetic_night *night)
{
    if ((night->left_s -= POINT_S) <= 0 && night->part + 1 < G_N_ELEMENTS(HYPNOGRAM))
        night->left_s = 60 * HYPNOGRAM[++night->part].minutes;
    enum stage stage = HYPNOGRAM[night->part].stage;
    double uv = 0;
    for (int i = 0; i < LEVELS; i++)
        night->levels[i] += (STAGES[stage].uv[i] - night->levels[i]) * (POINT_S / TRANSITION_S);
    for (int i = 0; i < RHYTHMS; i++) {
        night->rhythms[i] = night->rhythms[i] * night->poles[i] +
                            random_noise(&night->random) * night->noise_gains[i];
        uv += cimag(night->rhythms[i]) * night->levels[i];
    }
    for (int i = 0; i < WAVES; i++)
        uv += wave_uv(night, i, STAGES[stage].per_minute[i]);
    return uv;
}

static bool synthetic_night_next(struct signal *signal, double uv[SIGNAL_CHANNELS])
{
    struct synthetic_night *night = (struct synthetic_night *)signal;
    if (night->step == 0) {
        night->before_uv = night->after_uv;
        night->after_uv = next_point_uv(night);
    }
    night->mains *= night->mains_turn;
    uv[0] = uv[1] = MAINS_UV * cimag(night->mains);
    uv[0] +=
        night->before_uv + (night->after_uv - night->before_uv) * night->step / STEPS_PER_POINT;
    uv[1] += random_noise(&night->random) * night->levels[MUSCLE];
    night->step = (night->step + 1) % STEPS_PER_POINT;
    return true;
}

struct signal *synthetic_night_new(uint32_t seed, double mains_hz)
{
    struct synthetic_night *night = g_new(struct synthetic_night, 1);
    *night = (struct synthetic_night){
        .signal.next = synthetic_night_next,
        .random = random_seeded(seed, RANDOM_SIGNAL),
        .left_s = 60 * HYPNOGRAM[0].minutes,
        .mains = 1,
        .mains_turn = cexp(2 * G_PI * I * mains_hz / SIGNAL_RATE_HZ),
    };
    /* The noise gains give every resonance an output of about deviation 1. */
    for (int i = 0; i < RHYTHMS; i++) {
        double decay = exp(-G_PI * RESONANCES[i].bandwidth_hz * POINT_S);
        night->poles[i] = decay * cexp(2 * G_PI * I * RESONANCES[i].hz * POINT_S);
        night->noise_gains[i] = sqrt(2 * (1 - decay * decay));
    }
    return &night->signal;
}
