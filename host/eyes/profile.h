/* What calibration learnt of one person. */
#ifndef EYES_PROFILE_H
#define EYES_PROFILE_H

#include "base/error.h"
#include "eyes/traits.h"

#define PROFILE_MAX_WEIGHTS EYES_BAND_COUNT

/* Powers of different kinds have different scales, so a profile suits only its own. */
enum power_kind {
    POWERS_OF_VOLTAGE, /* computed from a signal, in uV^2 */
    POWERS_OF_COUNTS,  /* computed from a signal that has no known scale */
    POWERS_OF_HEADSET, /* as a ThinkGear module sends them */
    POWER_KIND_COUNT
};

static inline size_t profile_weight_count(enum power_kind kind)
{
    return kind == POWERS_OF_HEADSET ? 8 : 7;
}

/* offset + weights . log(powers) is about -1 with the eyes open and +1 with them closed. */
struct eyes_model {
    enum power_kind kind;
    char channel[96]; /* "" for a headset's powers */
    double weights[PROFILE_MAX_WEIGHTS], offset;
    double blink_level; /* a log(theta power) above this is a blink, so the eyes are open */
    double separation;  /* of the states, in standard deviations, on signal left out of the fit */
    bool has_traits;    /* not from a headset's powers, nor in format 1 */
    struct eyes_traits traits;
};

/* Zeros are an empty profile. */
struct profile {
    bool has_eyes;
    double strong_blink; /* the least amplitude of a deliberate blink; 0 when not calibrated */
    struct eyes_model eyes;
};

bool profile_load(struct profile *profile, const char *path, GError **error);
bool profile_save(const struct profile *profile, const char *path, bool force, GError **error);

/* The profile for when none is named. The simulated wearer has one apart from the user's. */
char *default_profile_path(bool is_simulated);

/*
 * Loads the named profile, or with NULL the default one. The profile is empty if there is no
 * default one yet, and after a failure. `path`, if given, gets the name of the file or NULL, to be
 * freed.
 */
bool profile_choose(struct profile *profile, const char *named, bool is_simulated, char **path,
                    GError **error);

/* Makes the folder if need be. */
bool default_profile_save(const struct profile *profile, bool is_simulated, bool force,
                          GError **error);

#endif
