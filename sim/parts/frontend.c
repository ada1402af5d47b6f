/* Noise, preamplifier, band-pass, notch and output stage, each as its ideal transfer function. */
#include "sim/parts/frontend.h"

#include <complex.h>
#include <string.h>

#include "common/packet.h"
#include "sim/random.h"

/* The corners and Qs in this file follow from the parts in hardware/radio. */
#define PREAMP_HIGH_PASS_HZ 0.497
#define OUTPUT_HIGH_PASS_HZ 0.072
#define NOTCH_HZ            50.0
#define NOTCH_Q             5.03
#define NOTCH_FLOOR         0.03 /* -30 dB: a twin-T is never trimmed perfectly */
#define CH1_CALIBRATION_HZ  20.0
#define CH2_CALIBRATION_HZ  80.0

#define PREAMP_GAIN 29.8
#define SWING_V     2.48 /* of an MCP6022 on 5 V, either side of the virtual ground */

#define VOLTS_PER_UV (FRONTEND_SPAN_V / 2 / PACKET_FULL_SCALE_UV)
#define MAX_STAGES   7

/* n(s) / d(s), lowest power first, with s in units of the corner frequency. */
struct stage {
    double hz;
    double n[3], d[3];
};

/* clang-format off */
#define COUPLING(hz)        {hz, {0, 1, 0}, {1, 1, 0}}
#define LOW_PASS(hz, q)     {hz, {1, 0, 0}, {1, 1 / (q), 1}}
#define HIGH_PASS(hz, q)    {hz, {0, 0, 1}, {1, 1 / (q), 1}}
#define NOTCH(hz, q, floor) {hz, {1, (floor) / (q), 1}, {1, 1 / (q), 1}}
/* clang-format on */

/* Noise is 1 uV per root hertz through a stage that was fitted to ngspice's spectrum. Channel 1's
 * rises as 1/f, channel 2's is flat across its band, and the notch adds a hump of its own. */
static const struct stage NOTCH_NOISE = {NOTCH_HZ, {0, 0.009, 0}, {1, 0.3, 1}};

static const struct design {
    double calibration_hz; /* the gain is trimmed to be nominal here */
    struct stage noise;    /* at the input, with 5 kilohm electrodes */
    int stage_count;
    struct stage stages[MAX_STAGES]; /* the first is the preamplifier */
} DESIGNS[SIGNAL_CHANNELS] = {
    {CH1_CALIBRATION_HZ,
     {1, {1.39, 1.04, 0.074}, {2.25, 5.45, 1}},
     5,
     {
         COUPLING(PREAMP_HIGH_PASS_HZ),
         LOW_PASS(40.70, 0.548),
         LOW_PASS(41.23, 1.291),
         NOTCH(NOTCH_HZ, NOTCH_Q, NOTCH_FLOOR),
         COUPLING(OUTPUT_HIGH_PASS_HZ),
     }},
    {CH2_CALIBRATION_HZ,
     {1, {0.041, 0.041, 0}, {1, 1, 0}},
     7,
     {
         COUPLING(PREAMP_HIGH_PASS_HZ),
         HIGH_PASS(60.27, 0.543),
         HIGH_PASS(59.65, 1.308),
         LOW_PASS(91.96, 0.548),
         LOW_PASS(93.40, 1.291),
         NOTCH(NOTCH_HZ, NOTCH_Q, NOTCH_FLOOR),
         COUPLING(OUTPUT_HIGH_PASS_HZ),
     }},
};

/* A stage in steps of the signal. */
struct section {
    double b[3], a[3], state[2];
};

struct analog_channel {
    struct section input_noise, notch_noise, sections[MAX_STAGES];
    int section_count;
    double volts_per_uv;
    double before_v, after_v; /* the output at the last two steps */
};

struct frontend {
    struct signal *signal;
    struct random noise;
    struct analog_channel amplifiers[SIGNAL_CHANNELS];
    double first_uv[SIGNAL_CHANNELS];
    int64_t step; /* of after_v; -1 before the first */
};

static double untrimmed_gain(const struct design *design, double hz)
{
    double complex gain = 1;
    for (int i = 0; i < design->stage_count; i++) {
        const struct stage *stage = &design->stages[i];
        double complex s = I * hz / stage->hz;
        gain *= (stage->n[0] + s * (stage->n[1] + s * stage->n[2])) /
                (stage->d[0] + s * (stage->d[1] + s * stage->d[2]));
    }
    return cabs(gain);
}

double frontend_response(int channel, double hz)
{
    const struct design *design = &DESIGNS[channel];
    return untrimmed_gain(design, hz) / untrimmed_gain(design, design->calibration_hz);
}

/* The bilinear transform, exact at the corner frequency. */
static void bilinear_transform(const struct stage *stage, const double p[3], double z[3])
{
    double k = 1 / tan(G_PI * stage->hz / SIGNAL_RATE_HZ);
    bool first_order = stage->d[2] == 0;
    z[0] = p[0] + p[1] * k + p[2] * k * k;
    z[1] = first_order ? p[0] - p[1] * k : 2 * (p[0] - p[2] * k * k);
    z[2] = first_order ? 0 : p[0] - p[1] * k + p[2] * k * k;
}

static struct section section_new(const struct stage *stage)
{
    struct section section = {0};
    bilinear_transform(stage, stage->n, section.b);
    bilinear_transform(stage, stage->d, section.a);
    for (int i = 2; i >= 0; i--) {
        section.b[i] /= section.a[0];
        section.a[i] /= section.a[0];
    }
    return section;
}

static double section_step(struct section *section, double in)
{
    double out = section->b[0] * in + section->state[0];
    section->state[0] = section->b[1] * in - section->a[1] * out + section->state[1];
    section->state[1] = section->b[2] * in - section->a[2] * out;
    return out;
}

static double noise_uv(struct section *shape, struct random *random)
{
    return section_step(shape, sqrt(SIGNAL_RATE_HZ / 2.0) * random_noise(random));
}

static void amplify(struct analog_channel *amplifier, double uv, struct random *random)
{
    const double preamp_limit_uv = SWING_V * 1e6 / PREAMP_GAIN;

    uv = section_step(&amplifier->sections[0], uv + noise_uv(&amplifier->input_noise, random));
    uv = CLAMP(uv, -preamp_limit_uv, preamp_limit_uv);
    for (int i = 1; i < amplifier->section_count; i++)
        uv = section_step(&amplifier->sections[i], uv);
    uv += noise_uv(&amplifier->notch_noise, random);

    amplifier->before_v = amplifier->after_v;
    amplifier->after_v = CLAMP(uv * amplifier->volts_per_uv, -SWING_V, SWING_V);
}

static bool step(struct frontend *frontend)
{
    double uv[SIGNAL_CHANNELS];
    if (!frontend->signal->next(frontend->signal, uv))
        return false;

    /* No DC passes, so this is a start settled on the first value, rather than at the rail. */
    if (frontend->step++ < 0)
        memcpy(frontend->first_uv, uv, sizeof uv);
    for (int i = 0; i < SIGNAL_CHANNELS; i++)
        amplify(&frontend->amplifiers[i], uv[i] - frontend->first_uv[i], &frontend->noise);
    return true;
}

bool frontend_sample(struct frontend *frontend, double time_s, double volts[SIGNAL_CHANNELS])
{
    double position = time_s * SIGNAL_RATE_HZ;
    while ((double)frontend->step < position)
        if (!step(frontend))
            return false;

    double back = (double)frontend->step - position;
    for (int i = 0; i < SIGNAL_CHANNELS; i++) {
        const struct analog_channel *amplifier = &frontend->amplifiers[i];
        double swing_v = amplifier->after_v + back * (amplifier->before_v - amplifier->after_v);
        volts[i] = FRONTEND_SPAN_V / 2 + swing_v;
    }
    return true;
}

struct frontend *frontend_new(struct signal *signal, uint32_t seed)
{
    struct frontend *frontend = g_new0(struct frontend, 1);
    frontend->signal = signal;
    frontend->noise = random_seeded(seed, RANDOM_AMPLIFIER);
    frontend->step = -1;

    for (int channel = 0; channel < SIGNAL_CHANNELS; channel++) {
        const struct design *design = &DESIGNS[channel];
        struct analog_channel *amplifier = &frontend->amplifiers[channel];
        amplifier->volts_per_uv = VOLTS_PER_UV / untrimmed_gain(design, design->calibration_hz);
        amplifier->input_noise = section_new(&design->noise);
        amplifier->notch_noise = section_new(&NOTCH_NOISE);
        amplifier->section_count = design->stage_count;
        for (int i = 0; i < design->stage_count; i++)
            amplifier->sections[i] = section_new(&design->stages[i]);
    }
    return frontend;
}

void frontend_free(struct frontend *frontend)
{
    g_free(frontend);
}
