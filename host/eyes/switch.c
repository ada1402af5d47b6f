/* The switch: the published rule, or a profile's evidence summed until it is enough (a CUSUM). */
#include "eyes/switch.h"

#include "eyes/powers.h"

#define TRAVEL_S        1.75 /* of typical evidence takes the score from one end to the other */
#define OVERDUE_S       1.0
#define MOST_STEP       1.5 /* of the score, so that no one report of a headset can switch it */
#define BRIDGED_SECONDS 1   /* with nothing to go on, for which the state stands */

struct eyes_switch {
    struct eyes_powers *powers;
    bool has_model;
    struct eyes_model model;

    enum eyes_state state; /* the last that was known */
    double score;
    int64_t empty_seconds;
    double reported_s;
};

const char *eyes_state_name(enum eyes_state state)
{
    static const char *const names[] = {"?", "open", "closed"};
    return names[state];
}

struct eyes_switch *eyes_switch_new(const struct stream_info *info, const char *name,
                                    const struct profile *profile, GError **error)
{
    if (profile && !profile->has_eyes) {
        fail(error, "the profile knows nothing of open and closed eyes; run radioeeg calibrate");
        return NULL;
    }
    struct eyes_powers *powers =
        eyes_powers_new(info, name, profile ? profile->eyes.channel : NULL, error);
    if (!powers)
        return NULL;
    if (profile && profile->eyes.kind != eyes_powers_kind(powers)) {
        fail(error, "%s: gives %s, but the profile was made from %s; calibrate with this device",
             name, power_kind_describe(eyes_powers_kind(powers)),
             power_kind_describe(profile->eyes.kind));
        eyes_powers_free(powers);
        return NULL;
    }
    struct eyes_switch *eyes = g_new0(struct eyes_switch, 1);
    eyes->powers = powers;
    eyes->has_model = profile != NULL;
    if (profile)
        eyes->model = profile->eyes;
    return eyes;
}

void eyes_switch_free(struct eyes_switch *eyes)
{
    if (eyes)
        eyes_powers_free(eyes->powers);
    g_free(eyes);
}

const char *eyes_switch_channel(const struct eyes_switch *eyes)
{
    return eyes_powers_channel(eyes->powers);
}

static void weigh(struct eyes_switch *eyes, const struct eyes_frame *frame)
{
    double frame_s = eyes->model.kind == POWERS_OF_HEADSET ? 1 : 1.0 / EYES_STEPS;
    double step = 2 * eyes_evidence(&eyes->model, frame) * frame_s / TRAVEL_S;
    eyes->score += CLAMP(step, -MOST_STEP, MOST_STEP);
    eyes->score = CLAMP(eyes->score, -1, 1);
    if (fabs(eyes->score) == 1)
        eyes->state = eyes->score > 0 ? EYES_CLOSED : EYES_OPEN;
}

static enum eyes_state by_profile(struct eyes_switch *eyes, const struct eyes_second *second)
{
    eyes->empty_seconds = second->frame_count > 0 ? 0 : eyes->empty_seconds + 1;
    if (eyes->empty_seconds > BRIDGED_SECONDS) { /* anything may have happened meanwhile */
        eyes->state = EYES_UNKNOWN;
        eyes->score = 0;
    }
    for (size_t i = 0; i < second->frame_count; i++)
        weigh(eyes, &second->frames[i]);
    if (eyes->state == EYES_UNKNOWN && second->frame_count > 0)
        eyes->state = eyes->score > 0 ? EYES_CLOSED : EYES_OPEN;
    return second->is_faulty ? EYES_UNKNOWN : eyes->state;
}

/* Hum would count as gamma. */
static enum eyes_state by_published_rule(const struct eyes_second *second)
{
    if (!second->has_indices || second->has_hum)
        return EYES_UNKNOWN;
    return thinkgear_eyes_are_closed(&second->indices) ? EYES_CLOSED : EYES_OPEN;
}

static void report(struct eyes_switch *eyes, struct eyes_reading reading, GArray *readings)
{
    g_array_append_val(readings, reading);
    eyes->reported_s = reading.time_s;
}

void eyes_switch_add(struct eyes_switch *eyes, const struct block *block, GArray *readings)
{
    eyes_powers_add(eyes->powers, block);
    for (struct eyes_second second; eyes_powers_take(eyes->powers, &second);) {
        struct eyes_reading reading = {
            .time_s = (double)second.number + 1,
            .state = eyes->has_model ? by_profile(eyes, &second) : by_published_rule(&second),
            .has_indices = second.has_indices,
            .indices = second.indices,
        };
        reading.score = eyes->has_model && reading.state != EYES_UNKNOWN ? eyes->score : NAN;
        if (reading.time_s > eyes->reported_s)
            report(eyes, reading, readings);
    }
}

void eyes_switch_wait(struct eyes_switch *eyes, double now_s, GArray *readings)
{
    while (eyes->reported_s + 1 + OVERDUE_S < now_s)
        report(eyes, (struct eyes_reading){.time_s = eyes->reported_s + 1, .score = NAN}, readings);
}
