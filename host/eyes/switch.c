/* The switch: chooses a rule, feeds it the seconds, and says why when it cannot tell. */
#include "eyes/switch.h"

#include "eyes/belief.h"
#include "eyes/forehead_channel.h"
#include "eyes/powers.h"

#define OVERDUE_S       1.0 /* how late a second may be before it is reported as unknown */
#define BRIDGED_SECONDS 1   /* with no usable frame, through which the state is kept */

struct eyes_switch {
    struct eyes_powers *powers;
    enum eyes_rule rule;
    struct eyes_model model;
    struct belief belief;

    int64_t empty_seconds;
    double reported_s;
};

const char *eyes_state_name(enum eyes_state state)
{
    static const char *const names[] = {"?", "open", "closed"};
    return names[state];
}

void eyes_tally_add(struct eyes_tally *tally, enum eyes_state state)
{
    tally->seconds[state]++;
    if (state == EYES_UNKNOWN)
        return;
    tally->switches += tally->last_known != EYES_UNKNOWN && tally->last_known != state;
    tally->last_known = state;
}

const char *eyes_rule_name(enum eyes_rule rule)
{
    static const char *const names[EYES_RULE_COUNT] = {"profile", "population", "published"};
    return names[rule];
}

enum eyes_rule eyes_rule_named(const char *name)
{
    enum eyes_rule rule = 0;
    while (rule < EYES_RULE_COUNT && g_strcmp0(name, eyes_rule_name(rule)) != 0)
        rule++;
    return rule;
}

static struct eyes_switch *switch_on(const struct stream_info *info, const char *name,
                                     const char *channel, GError **error)
{
    struct eyes_powers *powers = eyes_powers_new(info, name, channel, error);
    if (!powers)
        return NULL;
    struct eyes_switch *eyes = g_new0(struct eyes_switch, 1);
    eyes->powers = powers;
    return eyes;
}

struct eyes_switch *eyes_switch_new(const struct stream_info *info, const char *name,
                                    const struct profile *profile, GError **error)
{
    if (profile && !profile->has_eyes) {
        fail_with(error, REMEDY(REMEDY_CALIBRATE),
                  "the profile knows nothing of open and closed eyes; run {a calibration}");
        return NULL;
    }
    struct eyes_switch *eyes = switch_on(info, name, profile ? profile->eyes.channel : NULL, error);
    if (!eyes)
        return NULL;
    enum power_kind kind = eyes_powers_kind(eyes->powers);
    if (profile && profile->eyes.kind != kind) {
        g_autofree char *subject = input_as_subject(name);
        fail(error, "%s gives %s, but the profile was made from %s; calibrate with this device",
             subject, power_kind_describe(kind), power_kind_describe(profile->eyes.kind));
        eyes_switch_free(eyes);
        return NULL;
    }
    if (profile)
        eyes->model = profile->eyes;
    eyes->rule = profile                     ? EYES_BY_PROFILE
                 : kind == POWERS_OF_HEADSET ? EYES_BY_PUBLISHED_RULE
                                             : EYES_BY_POPULATION;
    const char *label = eyes_switch_channel(eyes);
    eyes->belief = (struct belief){.networks = &EYES_NETWORKS,
                                   .model = profile ? &eyes->model : NULL,
                                   .is_at_back = label && label_is_at_back(label)};
    return eyes;
}

struct eyes_switch *eyes_switch_new_published(const struct stream_info *info, const char *name,
                                              GError **error)
{
    struct eyes_switch *eyes = switch_on(info, name, "", error);
    if (eyes)
        eyes->rule = EYES_BY_PUBLISHED_RULE;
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

enum eyes_rule eyes_switch_rule(const struct eyes_switch *eyes)
{
    return eyes->rule;
}

void eyes_switch_use_networks(struct eyes_switch *eyes, const struct eyes_networks *networks)
{
    eyes->belief.networks = networks;
}

static void by_belief(struct eyes_switch *eyes, const struct eyes_second *second,
                      struct eyes_reading *reading)
{
    eyes->empty_seconds = second->frame_count > 0 ? 0 : eyes->empty_seconds + 1;
    if (eyes->empty_seconds > BRIDGED_SECONDS) /* anything may have happened meanwhile */
        belief_reset(&eyes->belief);
    belief_add_second(&eyes->belief, second->frames, second->frame_count);
    if (second->fault == QUALITY_GOOD)
        belief_fill_reading(&eyes->belief, reading);
}

/* Hum would count as gamma. */
static void by_published_rule(const struct eyes_second *second, struct eyes_reading *reading)
{
    if (second->has_hum)
        reading->reason = quality_name(QUALITY_MAINS);
    else if (second->has_indices)
        reading->state = thinkgear_eyes_are_closed(&second->indices) ? EYES_CLOSED : EYES_OPEN;
}

static void report(struct eyes_switch *eyes, struct eyes_reading reading, GArray *readings)
{
    if (reading.state == EYES_UNKNOWN && !reading.reason)
        reading.reason = quality_name(QUALITY_NO_DATA);
    g_array_append_val(readings, reading);
    eyes->reported_s = reading.time_s;
}

void eyes_switch_add(struct eyes_switch *eyes, const struct block *block, GArray *readings)
{
    eyes_powers_add(eyes->powers, block);
    for (struct eyes_second second; eyes_powers_take(eyes->powers, &second);) {
        struct eyes_reading reading = {
            .time_s = (double)second.number + 1,
            .has_indices = second.has_indices,
            .indices = second.indices,
            .score = NAN,
            .reason = second.fault == QUALITY_GOOD ? NULL : quality_name(second.fault),
        };
        if (eyes->rule == EYES_BY_PUBLISHED_RULE)
            by_published_rule(&second, &reading);
        else
            by_belief(eyes, &second, &reading);
        if (reading.time_s > eyes->reported_s)
            report(eyes, reading, readings);
    }
}

void eyes_switch_wait(struct eyes_switch *eyes, double now_s, GArray *readings)
{
    while (eyes->reported_s + 1 + OVERDUE_S < now_s)
        report(eyes, (struct eyes_reading){.time_s = eyes->reported_s + 1, .score = NAN}, readings);
}
