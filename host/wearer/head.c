#include "wearer/head.h"

#include <glib.h>

#define STEP_S (1.0 / HEAD_RATE_HZ)

/* The amplitudes and times below are assumptions. */

/* Low-passes two octaves apart add up to a 1/f spectrum from 0.3 Hz to beyond 100 Hz. */
#define PINK_LOWEST_HZ     0.3
#define PINK_UV_PER_POLE   3.2
#define ALPHA_HZ           10.0
#define ALPHA_BANDWIDTH_HZ 0.6
#define ALPHA_OPEN_UV      3.0 /* these three are rms */
#define MUSCLE_REST_UV     6.0
#define MUSCLE_TENSE_UV    120.0
#define BLINK_UV           160.0
#define LID_CLOSING_S      0.035 /* the time constant of each of two lags */
#define LID_OPENING_S      0.055
#define MAINS_UV           40.0

static const struct activity EYES_CLOSED = {4, 9, 4, 10, .ease_s = 0.3, .on = true};
static const struct activity BLINKING = {1,         4, HEAD_BLINK_S, HEAD_BLINK_S, .ease_s = STEP_S,
                                         .on = true};
static const struct activity CLENCHING = {3, 10, 0.4, 1.5, .ease_s = 0.06, .on = true};

/* Returns whether the activity has just come on. */
static bool activity_step(struct activity *activity, struct random *random)
{
    bool changes = (activity->left_s -= STEP_S) <= 0;
    if (changes) {
        activity->on = !activity->on;
        activity->left_s = activity->on
                               ? random_between(random, activity->on_min_s, activity->on_max_s)
                               : random_between(random, activity->off_min_s, activity->off_max_s);
    }
    activity->level += (activity->on - activity->level) * (STEP_S / activity->ease_s);
    return changes && activity->on;
}

static double blend(double off, double on, const struct activity *activity)
{
    return off + (on - off) * activity->level;
}

static double background(struct head *head, double *poles)
{
    double noise = random_noise(&head->random), sum = 0;
    for (int i = 0; i < HEAD_PINK_POLES; i++)
        sum += poles[i] = poles[i] * head->pink_decay[i] + noise * head->pink_drive[i];
    return sum * PINK_UV_PER_POLE;
}

/* Noise through a sharp resonance waxes and wanes in spindles, as real alpha does. */
static double alpha(struct head *head)
{
    activity_step(&head->eyes_closed, &head->random);
    head->alpha = head->alpha * head->alpha_turn + random_noise(&head->random) * head->alpha_drive;
    return creal(head->alpha) *
           blend(ALPHA_OPEN_UV, head->traits.alpha_closed_uv, &head->eyes_closed);
}

static double blink_size_uv(struct head *head)
{
    return head->eyes_closed.on ? 0 : BLINK_UV * random_between(&head->random, 0.7, 1.3);
}

/* The lid falls faster than it rises. Its square is the blink's shape. */
static double blink_phase(const struct head *head)
{
    return head->blinking.on ? sin(G_PI * pow(1 - head->blinking.left_s / HEAD_BLINK_S, 0.7)) : 0;
}

static double blink(struct head *head)
{
    if ((head->blinking.on || !head->holds_blinks) && activity_step(&head->blinking, &head->random))
        head->blink_uv = blink_size_uv(head);
    double lid = blink_phase(head);
    return head->blink_uv * lid * lid;
}

/* The lids lead the eye's own voltage to the forehead for as long as they are down. */
static double lids(struct head *head)
{
    double share = STEP_S / (head->eyes_closed.on ? LID_CLOSING_S : LID_OPENING_S);
    head->lids[0] += (head->eyes_closed.on - head->lids[0]) * share;
    head->lids[1] += (head->lids[0] - head->lids[1]) * share;
    return head->lids[1] * head->traits.lid_uv;
}

static double muscle(struct head *head)
{
    activity_step(&head->clenching, &head->random);
    return random_noise(&head->random) * blend(MUSCLE_REST_UV, MUSCLE_TENSE_UV, &head->clenching);
}

void head_step(struct head *head, double uv[HEAD_CHANNELS])
{
    head->mains *= head->mains_turn;
    uv[0] = uv[1] = MAINS_UV * cimag(head->mains);

    /* One statement each: the order of the random draws must not be up to the compiler. */
    uv[0] += background(head, head->pink[0]);
    uv[0] += alpha(head);
    uv[0] += blink(head);
    uv[0] += lids(head);
    uv[1] += background(head, head->pink[1]);
    uv[1] += muscle(head);
}

void head_init(struct head *head, struct random random, struct head_traits traits)
{
    double alpha_decay = exp(-G_PI * ALPHA_BANDWIDTH_HZ * STEP_S);
    *head = (struct head){
        .traits = traits,
        .random = random,
        .eyes_closed = EYES_CLOSED, /* each has no time left, so the first step turns it off */
        .blinking = BLINKING,
        .clenching = CLENCHING,
        .alpha_turn = alpha_decay * cexp(2 * G_PI * I * ALPHA_HZ * STEP_S),
        .alpha_drive = sqrt(2 * (1 - alpha_decay * alpha_decay)),
        .mains = 1,
        .mains_turn = cexp(2 * G_PI * I * traits.mains_hz * STEP_S),
    };

    /* The drives give every filter an output of deviation 1. */
    for (int i = 0; i < HEAD_PINK_POLES; i++) {
        head->pink_decay[i] = exp(-2 * G_PI * PINK_LOWEST_HZ * pow(4, i) * STEP_S);
        head->pink_drive[i] = sqrt(1 - head->pink_decay[i] * head->pink_decay[i]);
    }
}

void head_hold_eyes(struct head *head, bool are_closed)
{
    head->eyes_closed.on = are_closed;
    head->eyes_closed.left_s = INFINITY;
}

void head_blink(struct head *head, double strength)
{
    head->blinking.on = true;
    head->blinking.left_s = HEAD_BLINK_S;
    head->blink_uv = strength * blink_size_uv(head);
}

void head_release(struct head *head)
{
    head->eyes_closed.left_s = fmin(head->eyes_closed.left_s, EYES_CLOSED.off_min_s);
    head->holds_blinks = false;
}

double head_lids(const struct head *head)
{
    return fmax(head->lids[1], head->blink_uv > 0 ? blink_phase(head) : 0);
}
