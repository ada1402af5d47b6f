/* The profile as a key file. Format 2 adds the traits to format 1. Both keep their meaning. */
#include "eyes/profile.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "format/common/infile.h"
#include "os/failure.h"
#include "os/outfile.h"

#define FORMAT     2
#define TITLE      "radioeeg profile"
#define MOST_BYTES 65536 /* far more than any profile holds */
#define LARGEST    1e12  /* bounds every number, so that sums of them stay finite */
#define MAKE_NEW   "; make a new one with {a calibration}"

static const char *const KIND_NAMES[POWER_KIND_COUNT] = {"voltage", "counts", "headset"};

static const struct trait_key {
    const char *name;
    size_t offset, count;
    double least, most;
} TRAIT_KEYS[] = {
    {"alpha_peak", offsetof(struct eyes_traits, peak_hz), 1, 0, 100},
    {"levels_open", offsetof(struct eyes_traits, open), LEVEL_COUNT, -2000, 2000},
    {"levels_closed", offsetof(struct eyes_traits, closed), LEVEL_COUNT, -2000, 2000},
    {"level_spreads", offsetof(struct eyes_traits, spread), LEVEL_COUNT, 0, 2000},
    {"calm_height", offsetof(struct eyes_traits, baseline), 1, TRAITS_LEAST_HEIGHT, LARGEST},
    {"blink_height", offsetof(struct eyes_traits, blink), 1, TRAITS_LEAST_HEIGHT, LARGEST},
    {"blink_polarity", offsetof(struct eyes_traits, polarity), 1, -1, 1},
    {"blinks_open", offsetof(struct eyes_traits, blinks_open), 1, 0, EYES_STEPS},
    {"blinks_closed", offsetof(struct eyes_traits, blinks_closed), 1, 0, EYES_STEPS},
};

struct reading {
    GKeyFile *keys;
    const char *path;
    GError **error;
};

static bool fail_key(const struct reading *from, const char *group, const char *key)
{
    return fail_with(from->error, REMEDY(REMEDY_CALIBRATE), "%s: \"%s\" under [%s] is %s" MAKE_NEW,
                     from->path, key, group,
                     g_key_file_has_key(from->keys, group, key, NULL) ? "not valid" : "missing");
}

static bool get_numbers(const struct reading *from, const char *group, const char *key,
                        double *values, size_t count)
{
    gsize found = 0;
    g_auto(GStrv) texts = g_key_file_get_string_list(from->keys, group, key, &found, NULL);
    bool ok = found == count;
    for (size_t i = 0; ok && i < count; i++)
        ok = number_parse(texts[i], &values[i]) && fabs(values[i]) <= LARGEST;
    return ok || fail_key(from, group, key);
}

static bool get_traits(const struct reading *from, struct eyes_traits *traits)
{
    for (size_t i = 0; i < G_N_ELEMENTS(TRAIT_KEYS); i++) {
        const struct trait_key *key = &TRAIT_KEYS[i];
        double *values = G_STRUCT_MEMBER_P(traits, key->offset);
        if (!get_numbers(from, "eyes", key->name, values, key->count))
            return false;
        for (size_t k = 0; k < key->count; k++) {
            if (values[k] < key->least || values[k] > key->most)
                return fail_key(from, "eyes", key->name);
        }
    }
    return true;
}

static bool get_eyes(const struct reading *from, double format, struct eyes_model *model)
{
    g_autofree char *kind = g_key_file_get_string(from->keys, "eyes", "powers", NULL);
    while (model->kind < POWER_KIND_COUNT && g_strcmp0(kind, KIND_NAMES[model->kind]) != 0)
        model->kind++;
    if (model->kind == POWER_KIND_COUNT)
        return fail_key(from, "eyes", "powers");
    g_autofree char *channel = g_key_file_get_string(from->keys, "eyes", "channel", NULL);
    text_copy(model->channel, sizeof model->channel, channel ? channel : "");
    model->has_traits = format > 1 && model->kind != POWERS_OF_HEADSET;
    return get_numbers(from, "eyes", "weights", model->weights,
                       profile_weight_count(model->kind)) &&
           get_numbers(from, "eyes", "offset", &model->offset, 1) &&
           get_numbers(from, "eyes", "blink_level", &model->blink_level, 1) &&
           get_numbers(from, "eyes", "separation", &model->separation, 1) &&
           (!model->has_traits || get_traits(from, &model->traits));
}

static bool get_profile(const struct reading *from, struct profile *profile)
{
    double format = 0;
    if (!get_numbers(from, TITLE, "format", &format, 1))
        return false;
    if (format > FORMAT)
        return fail(from->error, "%s: was made by a later radioeeg; update this one, or calibrate",
                    from->path);
    if (format != 1 && format != FORMAT)
        return fail_key(from, TITLE, "format");
    if (g_key_file_has_group(from->keys, "blinks") &&
        !get_numbers(from, "blinks", "strong", &profile->strong_blink, 1))
        return false;
    if (profile->strong_blink < 0)
        return fail_key(from, "blinks", "strong");
    profile->has_eyes = g_key_file_has_group(from->keys, "eyes");
    return !profile->has_eyes || get_eyes(from, format, &profile->eyes);
}

/* Trims every line, as an editor or a mail may have padded them. Stops early in a large file. */
static bool read_lines(const char *path, GString *text, GError **error)
{
    struct infile *file = infile_open(path, error);
    GError *problem = NULL;
    bool ok = file && infile_begin_text(file, error);
    for (char *line; ok && text->len <= MOST_BYTES && (line = infile_line(file, &problem));)
        g_string_append_printf(text, "%s\n", g_strstrip(line));
    infile_close(file);
    return !pass_on(problem, error) && ok;
}

bool profile_load(struct profile *profile, const char *path, GError **error)
{
    g_autoptr(GString) text = g_string_new("");
    if (!read_lines(path, text, error))
        return false;
    g_autoptr(GKeyFile) keys = g_key_file_new();
    if (text->len > MOST_BYTES || !g_key_file_load_from_data(keys, text->str, text->len, 0, NULL) ||
        !g_key_file_has_group(keys, TITLE))
        return fail_with(error, REMEDY(REMEDY_CALIBRATE),
                         "%s: is not a profile, or is damaged" MAKE_NEW, path);
    struct profile loaded = {0};
    if (!get_profile(&(struct reading){keys, path, error}, &loaded))
        return false;
    *profile = loaded;
    return true;
}

static void put_numbers(GKeyFile *keys, const char *group, const char *key, const double *values,
                        size_t count)
{
    g_autoptr(GString) text = g_string_new("");
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, i ? "; %s" : "%s", number_general(values[i]).text);
    g_key_file_set_value(keys, group, key, text->str);
}

bool profile_save(const struct profile *profile, const char *path, bool force, GError **error)
{
    const struct eyes_model *model = &profile->eyes;
    g_autoptr(GKeyFile) keys = g_key_file_new();
    /* Earlier releases can still read a profile that has nothing new. */
    g_key_file_set_integer(keys, TITLE, "format", model->has_traits ? FORMAT : 1);
    if (profile->strong_blink > 0)
        put_numbers(keys, "blinks", "strong", &profile->strong_blink, 1);
    if (profile->has_eyes) {
        g_key_file_set_string(keys, "eyes", "channel", model->channel);
        put_numbers(keys, "eyes", "weights", model->weights, profile_weight_count(model->kind));
        put_numbers(keys, "eyes", "offset", &model->offset, 1);
        put_numbers(keys, "eyes", "blink_level", &model->blink_level, 1);
        put_numbers(keys, "eyes", "separation", &model->separation, 1);
        for (size_t i = 0; model->has_traits && i < G_N_ELEMENTS(TRAIT_KEYS); i++) {
            const struct trait_key *key = &TRAIT_KEYS[i];
            put_numbers(keys, "eyes", key->name, G_STRUCT_MEMBER_P(&model->traits, key->offset),
                        key->count);
        }
        /* A word comes last, since a number that was cut short would still read as a number. */
        g_key_file_set_string(keys, "eyes", "powers", KIND_NAMES[model->kind]);
    }
    g_autofree char *text = g_key_file_to_data(keys, NULL, NULL);
    return outfile_save(path, force, text, strlen(text), error);
}

char *default_profile_path(bool is_simulated)
{
    return g_build_filename(g_get_user_config_dir(), "radioeeg",
                            is_simulated ? "simulated-profile.ini" : "profile.ini", NULL);
}

bool profile_choose(struct profile *profile, const char *named, bool is_simulated, char **path,
                    GError **error)
{
    g_autofree char *chosen = named ? g_strdup(named) : default_profile_path(is_simulated);
    if (!named && !g_file_test(chosen, G_FILE_TEST_EXISTS))
        g_clear_pointer(&chosen, g_free);
    *profile = (struct profile){0};
    bool ok = !chosen || profile_load(profile, chosen, error);
    if (path)
        *path = g_steal_pointer(&chosen);
    return ok;
}

bool default_profile_save(const struct profile *profile, bool is_simulated, bool force,
                          GError **error)
{
    g_autofree char *path = default_profile_path(is_simulated), *folder = g_path_get_dirname(path);
    if (g_mkdir_with_parents(folder, 0700) != 0)
        return fail_errno(error, folder, "create");
    return profile_save(profile, path, force, error);
}
