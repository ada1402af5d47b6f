#include "speller/typing.h"

#include "eyes/forehead_channel.h"
#include "eyes/powers.h"
#include "os/outfile.h"

/* The least reaction times: an earlier key or blink was meant for the highlight before. */
#define KEY_REACTION_S   0.15
#define BLINK_REACTION_S 0.25 /* to the blink's peak */

#define PAIR_S       0.6 /* between the peaks of a double blink, at most */
#define CLOSING_S    3.5 /* closing the eyes looks like a blink this long before they read closed */
#define LOST_S       0.3 /* a longer gap pauses */
#define BACK_S       0.5 /* and this much signal resumes */
#define LAG_S        0.6 /* samples this far behind the clock pause too */
#define LEAST_STEP_S 0.3 /* the range of steps that is accepted */
#define MAX_STEP_S   10

/* Practice has no blinks, so there a strong one need not be known. */
static bool choose_selection(struct typing *typing, const struct typing_options *options,
                             bool is_practice, GError **error)
{
    static const char *const names[] = {"blink", "double", "strong"};
    const char *wanted = options->selection;
    typing->selection = typing->strong_blink > 0 ? SELECT_BY_STRONG_BLINK : options->uncalibrated;
    if (!wanted)
        return true;
    enum selection selection = SELECT_BY_BLINK;
    while (selection < SELECT_BY_STRONG_BLINK && !g_str_equal(wanted, names[selection]))
        selection++;
    if (!g_str_equal(wanted, names[selection]))
        return fail_usage(error, "selection is by blink, double or strong, not \"%s\"", wanted);
    if (selection == SELECT_BY_STRONG_BLINK && !(typing->strong_blink > 0) && !is_practice)
        return fail(
            error,
            "no strong blink has been learnt yet; calibrate one first, or select by double blink");
    typing->selection = selection;
    return true;
}

static bool attach_stream(struct typing *typing, const struct stream_info *info, const char *name,
                          const struct profile *profile, GError **error)
{
    g_autofree char *subject = input_as_subject(name);
    if (!forehead_channel(info, &typing->channel))
        return fail(
            error,
            "%s has no raw signal, which blinks are found in; choose another input or channel",
            subject);
    typing->info = info;
    typing->detector = blink_detector_new(&info->channels[typing->channel], 0);
    contact_init(&typing->contact, info);
    return !profile->has_eyes || (typing->eyes = eyes_switch_new(info, name, profile, error));
}

static double choose_step(double step_s, GError **error)
{
    if (step_s >= LEAST_STEP_S && step_s <= MAX_STEP_S)
        return step_s;
    fail_usage(error, "a step must last from 0.3 to %d s", MAX_STEP_S);
    return TYPING_DEFAULT_STEP_S;
}

static GError **if_first(GError **problem)
{
    return *problem ? NULL : problem;
}

struct typing *typing_new_with_fallbacks(const struct stream_info *info, const char *name,
                                         const struct typing_options *options, GError **problem)
{
    double step_s = choose_step(options->step_s, problem);
    g_autofree struct speller_layout *layout = g_new0(struct speller_layout, 1);
    if (!speller_layout_load(layout, options->layout, if_first(problem))) {
        memset(layout, 0, sizeof *layout);
        speller_layout_load(layout, NULL, NULL);
    }
    struct typing *typing = g_new0(struct typing, 1);
    speller_init(&typing->speller, layout, step_s);
    typing->may_replace = options->force;
    typing->strong_blink = options->profile.strong_blink;
    typing->blinks = g_array_new(FALSE, FALSE, sizeof(struct blink));
    typing->readings = g_array_new(FALSE, FALSE, sizeof(struct eyes_reading));
    typing->last_blink_s = typing->last_bad_s = -INFINITY;
    choose_selection(typing, options, !info, if_first(problem));
    if (options->path && outfile_check(options->path, options->force, if_first(problem)))
        typing->path = g_strdup(options->path);
    if (info)
        attach_stream(typing, info, name, &options->profile, if_first(problem));
    return typing;
}

struct typing *typing_new(const struct stream_info *info, const char *name,
                          const struct typing_options *options, GError **error)
{
    GError *problem = NULL;
    struct typing *typing = typing_new_with_fallbacks(info, name, options, &problem);
    if (pass_on(problem, error))
        g_clear_pointer(&typing, typing_free);
    return typing;
}

void typing_free(struct typing *typing)
{
    if (!typing)
        return;
    speller_clear(&typing->speller);
    g_clear_pointer(&typing->detector, blink_detector_free);
    g_clear_pointer(&typing->eyes, eyes_switch_free);
    contact_clear(&typing->contact);
    g_array_unref(typing->blinks);
    g_array_unref(typing->readings);
    g_free(typing->path);
    g_free(typing);
}

static bool save_if_changed(struct typing *typing, GError **error)
{
    if (!typing->path || typing->saved_edits == typing->speller.edits)
        return true;
    typing->saved_edits = typing->speller.edits;
    g_autofree char *text = g_strconcat(typing->speller.text->str, "\n", NULL);
    bool ok = outfile_save(typing->path, typing->may_replace, text, strlen(text), error);
    typing->may_replace |= ok;
    return ok;
}

/* Of three in a row one was not meant, the first or the last. The middle one surely was. */
static void take_blink_of_pair(struct typing *typing, double time_s)
{
    double before_s = typing->last_blink_s;
    typing->blinks_in_a_row = time_s - before_s <= PAIR_S ? typing->blinks_in_a_row + 1 : 1;
    typing->last_blink_s = time_s;
    if (typing->blinks_in_a_row == 2)
        speller_choose(&typing->speller, before_s - BLINK_REACTION_S, typing->now_s);
    else if (typing->blinks_in_a_row == 3)
        speller_choose_again(&typing->speller, before_s - BLINK_REACTION_S, typing->now_s);
}

static void take_blink(struct typing *typing, struct blink blink)
{
    if (typing->selection == SELECT_BY_DOUBLE_BLINK)
        take_blink_of_pair(typing, blink.time_s);
    else if (typing->selection == SELECT_BY_BLINK || blink.amplitude >= typing->strong_blink)
        speller_choose(&typing->speller, blink.time_s - BLINK_REACTION_S, typing->now_s);
}

static void take_reading(struct typing *typing, struct eyes_reading reading)
{
    if (reading.state == EYES_CLOSED && !typing->speller.in_standby &&
        typing->selection != SELECT_BY_DOUBLE_BLINK)
        speller_undo(&typing->speller, typing->now_s - CLOSING_S);
    if (reading.state != EYES_UNKNOWN)
        speller_set_standby(&typing->speller, reading.state == EYES_CLOSED, typing->now_s);
}

static void take_status(struct typing *typing, int status)
{
    if (status != SAMPLE_LOST)
        typing->last_good_s = typing->now_s;
    if (typing->now_s - typing->last_good_s > LOST_S ||
        contact_is_off(&typing->contact, typing->now_s))
        typing->last_bad_s = typing->now_s;
    speller_set_paused(&typing->speller,
                       typing->is_held || typing->now_s - typing->last_bad_s < BACK_S,
                       typing->now_s);
}

/* Sample by sample, so that it makes no difference how the stream is cut into blocks. */
bool typing_add(struct typing *typing, const struct block *block, GError **error)
{
    const struct samples *samples = &block->channels[typing->channel];
    double rate_hz = typing->info->channels[typing->channel].rate_hz;
    contact_add(&typing->contact, block);
    blink_detector_add(typing->detector, samples, typing->blinks);
    if (typing->eyes)
        eyes_switch_add(typing->eyes, block, typing->readings);

    for (size_t i = 0; i < samples->count; i++) {
        typing->now_s = (double)(samples->first + (int64_t)i) / rate_hz;
        double due_s = typing->now_s + 0.5 / rate_hz;
        take_status(typing, samples->status[i]);
        speller_advance(&typing->speller, typing->now_s);
        for (GArray *blinks = typing->blinks;
             blinks->len && g_array_index(blinks, struct blink, 0).detected_s < due_s;
             g_array_remove_index(blinks, 0))
            take_blink(typing, g_array_index(blinks, struct blink, 0));
        for (GArray *readings = typing->readings;
             readings->len && g_array_index(readings, struct eyes_reading, 0).time_s < due_s;
             g_array_remove_index(readings, 0))
            take_reading(typing, g_array_index(readings, struct eyes_reading, 0));
    }
    return save_if_changed(typing, error);
}

bool typing_press(struct typing *typing, GError **error)
{
    speller_choose(&typing->speller, typing->now_s - KEY_REACTION_S, typing->now_s);
    return save_if_changed(typing, error);
}

void typing_hold(struct typing *typing, bool is_held)
{
    typing->is_held = is_held;
    speller_set_paused(&typing->speller, is_held, typing->now_s);
}

void typing_advance(struct typing *typing, double now_s)
{
    if (!typing->info) {
        typing->now_s = now_s;
        speller_advance(&typing->speller, now_s);
    } else if (now_s - typing->now_s > LAG_S) {
        speller_set_paused(&typing->speller, true, typing->now_s);
    }
}

const char *typing_hint(const struct typing *typing)
{
    static const char *const hints[][2] = {
        {"Blink when your row is lit", "Blink when your character is lit"},
        {"Blink twice when your row is lit", "Blink twice when your character is lit"},
        {"Blink hard when your row is lit", "Blink hard when your character is lit"},
        {"Practice: press space when your row is lit",
         "Practice: press space when your character is lit"},
    };
    if (typing->speller.is_paused)
        return "Paused: no signal";
    if (typing->speller.in_standby)
        return "Standby: open your eyes to go on";
    return hints[typing->info ? typing->selection : G_N_ELEMENTS(hints) - 1]
                [typing->speller.scan.lit[0].cell != SPELLER_NO_CELL];
}
