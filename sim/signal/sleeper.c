/* A made-up night of three sleep cycles: textbook waves on channel 1, and the chin on channel 2. */
#include <complex.h>

#include "format/stages/stage_list.h"
#include "sim/random.h"
#include "sim/signal/signal.h"

/* The EEG has nothing fast in it, so it is made in longer steps and joined by straight lines. */
#define STEPS_A_POINT 8
#define POINT_S       ((double)STEPS_A_POINT / SIGNAL_RATE_HZ)
#define EASE_S        4.0 /* from one stage's levels to the next's */
#define MAINS_UV      10.0

static const struct {
    enum stage stage;
    double minutes;
} PLAN[] = {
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
    double a_minute[WAVES];
} STAGES[STAGE_COUNT] = {
    [STAGE_W] = {{5, 6, 3, 15, 7, 32}, {0, 0, 8}},
    [STAGE_N1] = {{6, 9, 7, 4, 3, 16}, {0, 0, 1}},
    [STAGE_N2] = {{13, 13, 7, 3, 1.5, 10}, {4, 1.2, 0}},
    [STAGE_N3] = {{36, 16, 7, 3, 1, 8}, {1, 12, 0}},
    [STAGE_R] = {{6, 9, 7, 2.5, 2.2, 2}, {0, 0, 6}},
};

static const struct {
    double least_s, most_s, peak_uv;
} SHAPES[WAVES] = {
    [SPINDLE] = {0.9, 1.8, 28}, [SLOW_WAVE] = {0.9, 1.4, 75}, [EYE_MOVEMENT] = {0.3, 0.6, 25}};

struct wave {
    double age_s, length_s, peak_uv;
};

struct sleeper {
    struct signal signal;
    struct random random;
    size_t part;
    double left_s, levels[LEVELS];
    double complex rhythms[RHYTHMS], turns[RHYTHMS], mains, mains_turn;
    double drives[RHYTHMS];
    struct wave waves[WAVES];
    double before_uv, after_uv;
    int step;
};

double sleeper_length_s(void)
{
    double minutes = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(PLAN); i++)
        minutes += PLAN[i].minutes;
    return 60 * minutes;
}

static double wave_uv(struct sleeper *sleeper, int kind, double a_minute)
{
    struct wave *wave = &sleeper->waves[kind];
    if (wave->age_s >= wave->length_s) {
        if (random_fraction(&sleeper->random) >= a_minute / 60 * POINT_S)
            return 0;
        wave->age_s = 0;
        wave->length_s =
            random_between(&sleeper->random, SHAPES[kind].least_s, SHAPES[kind].most_s);
        wave->peak_uv = SHAPES[kind].peak_uv * random_between(&sleeper->random, 0.75, 1.25);
    }
    wave->age_s += POINT_S;
    double phase = G_PI * wave->age_s / wave->length_s;
    if (kind == SLOW_WAVE)
        return -wave->peak_uv * sin(2 * phase);
    return wave->peak_uv * sin(phase) *
           (kind == SPINDLE ? sin(2 * G_PI * 13 * wave->age_s) : sin(phase));
}

/* After the plan's end, the sleeper stays awake. */
static double next_point_uv(struct sleeper *sleeper)
{
    if ((sleeper->left_s -= POINT_S) <= 0 && sleeper->part + 1 < G_N_ELEMENTS(PLAN))
        sleeper->left_s = 60 * PLAN[++sleeper->part].minutes;
    enum stage stage = PLAN[sleeper->part].stage;
    double uv = 0;
    for (int i = 0; i < LEVELS; i++)
        sleeper->levels[i] += (STAGES[stage].uv[i] - sleeper->levels[i]) * (POINT_S / EASE_S);
    for (int i = 0; i < RHYTHMS; i++) {
        sleeper->rhythms[i] = sleeper->rhythms[i] * sleeper->turns[i] +
                              random_noise(&sleeper->random) * sleeper->drives[i];
        uv += cimag(sleeper->rhythms[i]) * sleeper->levels[i];
    }
    for (int i = 0; i < WAVES; i++)
        uv += wave_uv(sleeper, i, STAGES[stage].a_minute[i]);
    return uv;
}

static bool sleeper_next(struct signal *signal, double uv[SIGNAL_CHANNELS])
{
    struct sleeper *sleeper = (struct sleeper *)signal;
    if (sleeper->step == 0) {
        sleeper->before_uv = sleeper->after_uv;
        sleeper->after_uv = next_point_uv(sleeper);
    }
    sleeper->mains *= sleeper->mains_turn;
    uv[0] = uv[1] = MAINS_UV * cimag(sleeper->mains);
    uv[0] += sleeper->before_uv +
             (sleeper->after_uv - sleeper->before_uv) * sleeper->step / STEPS_A_POINT;
    uv[1] += random_noise(&sleeper->random) * sleeper->levels[MUSCLE];
    sleeper->step = (sleeper->step + 1) % STEPS_A_POINT;
    return true;
}

struct signal *sleeper_new(uint32_t seed, double mains_hz)
{
    struct sleeper *sleeper = g_new(struct sleeper, 1);
    *sleeper = (struct sleeper){
        .signal.next = sleeper_next,
        .random = random_seeded(seed, RANDOM_SIGNAL),
        .left_s = 60 * PLAN[0].minutes,
        .mains = 1,
        .mains_turn = cexp(2 * G_PI * I * mains_hz / SIGNAL_RATE_HZ),
    };
    /* The drives give every resonance an output of about deviation 1. */
    for (int i = 0; i < RHYTHMS; i++) {
        double decay = exp(-G_PI * RESONANCES[i].bandwidth_hz * POINT_S);
        sleeper->turns[i] = decay * cexp(2 * G_PI * I * RESONANCES[i].hz * POINT_S);
        sleeper->drives[i] = sqrt(2 * (1 - decay * decay));
    }
    return &sleeper->signal;
}
