#include "eyes/belief.h"

#include <math.h>

#include "eyes/discriminant.h"

/* Logarithms of odds. A higher threshold means fewer false switches and later true ones. */
#define SWITCHING_LOG_ODDS 1.3  /* 3.7 to 1 */
#define MOST_LOG_ODDS      20.0 /* keeps exp() finite; the fitting tool has the same bound */

#define FIRST_SCORE   0.8              /* enough for the first state: odds of 2.8 to 1 */
#define MOST_UNSURE_S 3                /* after this, any score decides the first state */
#define UNLIKE_FRAMES (3 * EYES_STEPS) /* 3 s in a row, so that one artefact is not enough */

/* For a profile with no traits. */
#define TRAVEL_S  1.75 /* of typical evidence takes the score from one end to the other */
#define MOST_STEP 1.5  /* of the score, so that no one report of a headset can switch it */

void belief_reset(struct belief *belief)
{
    *belief = (struct belief){
        .networks = belief->networks, .model = belief->model, .is_at_back = belief->is_at_back};
}

static void run_network(const struct eyes_network *network, const float features[FEATURE_COUNT],
                        double outputs[OUTPUT_COUNT])
{
    float units[EYES_UNITS] = {0};
    for (int feature = 0; feature < FEATURE_COUNT; feature++) {
        for (int i = 0; i < EYES_UNITS; i++)
            units[i] += features[feature] * network->weights[feature][i];
    }
    for (int k = 0; k < OUTPUT_COUNT; k++) {
        outputs[k] = network->last_biases[k];
        for (int i = 0; i < EYES_UNITS; i++) {
            float unit = units[i] + network->biases[i];
            if (i < EYES_LINEAR_UNITS || unit > 0)
                outputs[k] += unit * network->last_weights[i][k];
        }
    }
}

/* A step of a hidden Markov model. A lid's step makes a change likelier, but cannot force it. */
static void weigh_by_network(struct belief *belief, const struct eyes_frame *frame)
{
    const struct eyes_networks *networks = belief->networks;
    float features[FEATURE_COUNT];
    double outputs[OUTPUT_COUNT], odds = exp(belief->log_odds);
    features_next(&belief->memory, belief->model, belief->is_at_back, frame, features);
    run_network(belief->model ? &networks->calibrated : &networks->uncalibrated, features, outputs);
    if (belief->memory.frames == 1)
        outputs[OUTPUT_EVIDENCE] *= EYES_FIRST_WEIGHT;
    odds = (odds + exp(outputs[OUTPUT_CLOSING])) / (1 + odds * exp(outputs[OUTPUT_OPENING]));
    belief->log_odds =
        fmax(-MOST_LOG_ODDS, fmin(log(odds) + outputs[OUTPUT_EVIDENCE], MOST_LOG_ODDS));
    belief->score = CLAMP(belief->log_odds / SWITCHING_LOG_ODDS, -1, 1);
    bool is_unlike = belief->model && traits_are_unlike(&belief->model->traits, frame);
    belief->unlike_frames = is_unlike ? MIN(belief->unlike_frames + 1, UNLIKE_FRAMES) : 0;
}

static void decide(struct belief *belief, double enough)
{
    if (fabs(belief->score) >= enough)
        belief->state = belief->score > 0 ? EYES_CLOSED : EYES_OPEN;
}

/* A CUSUM. */
static void weigh_by_discriminant(struct belief *belief, const struct eyes_frame *frame)
{
    double frame_s = belief->model->kind == POWERS_OF_HEADSET ? 1 : 1.0 / EYES_STEPS;
    double step = 2 * discriminant_evidence(belief->model, frame) * frame_s / TRAVEL_S;
    belief->score += CLAMP(step, -MOST_STEP, MOST_STEP);
    belief->score = CLAMP(belief->score, -1, 1);
    decide(belief, 1);
}

void belief_add_second(struct belief *belief, const struct eyes_frame *frames, size_t count)
{
    bool by_network = !belief->model || belief->model->has_traits;
    for (size_t i = 0; i < count; i++)
        (by_network ? weigh_by_network : weigh_by_discriminant)(belief, &frames[i]);
    if (belief->state != EYES_UNKNOWN)
        decide(belief, 1);
    else if (count > 0)
        decide(belief, ++belief->seconds < MOST_UNSURE_S && by_network ? FIRST_SCORE : 0);
}

void belief_fill_reading(const struct belief *belief, struct eyes_reading *reading)
{
    if (belief->unlike_frames == UNLIKE_FRAMES) {
        reading->reason = EYES_UNLIKE_PROFILE;
        reading->is_unlike_profile = true;
    } else if (belief->state != EYES_UNKNOWN) {
        reading->state = belief->state;
        reading->score = belief->score;
    } else if (belief->seconds > 0) {
        reading->reason = EYES_UNSURE;
    }
}
