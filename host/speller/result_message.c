#include "speller/result_message.h"

#include <string.h>

static struct result_message *result_message_new(enum result_tone tone, const char *title)
{
    struct result_message *result = g_new0(struct result_message, 1);
    result->tone = tone;
    result->title = title;
    return result;
}

void result_message_free(struct result_message *result)
{
    for (size_t i = 0; i < result->line_count; i++)
        g_free(result->lines[i].text);
    g_free(result);
}

static void add(struct result_message *result, enum line_kind kind, const char *text)
{
    g_assert(result->line_count < RESULT_MOST_LINES);
    result->lines[result->line_count++] = (struct result_line){kind, g_strdup(text)};
}

/* A first word that is more than letters may be the name of a file, and keeps its case. */
static void add_sentence(struct result_message *result, enum line_kind kind, const char *clause)
{
    bool has_stop = g_str_has_suffix(clause, "?") || g_str_has_suffix(clause, ".");
    g_autofree char *text = g_strconcat(clause, has_stop ? "" : ".", NULL);
    if (text[strspn(text, G_CSET_a_2_z)] == ' ')
        text[0] = g_ascii_toupper(text[0]);
    add(result, kind, text);
}

static void add_diagnosis(struct result_message *result, const struct diagnosis *diagnosis)
{
    add_sentence(result, LINE_FACT, diagnosis->cause);
    add_sentence(result, LINE_ADVICE, diagnosis->advice);
}

static void add_eyes(struct result_message *result, const struct guide_outcome *outcome)
{
    add(result, LINE_HEADING,
        outcome->eyes_problem ? "Closed eyes were not learnt"
        : outcome->doubt      ? "Closed eyes were learnt, but not well"
                              : "Closed eyes were learnt");
    if (outcome->eyes_problem || outcome->doubt)
        add_diagnosis(result, outcome->doubt ? outcome->doubt : outcome->eyes_problem);
    else
        add(result, LINE_FACT, "Closing your eyes now puts the speller in standby.");
}

static void add_blinks(struct result_message *result, const struct guide_outcome *outcome)
{
    add(result, LINE_HEADING,
        outcome->blink_problem ? "Strong blinks were not learnt" : "Strong blinks were learnt");
    if (outcome->blink_problem)
        add_diagnosis(result, outcome->blink_problem);
    else
        add(result, LINE_FACT, "You can now choose with one hard blink.");
}

struct result_message *result_message_of_calibration(const struct guide_outcome *outcome,
                                                     bool is_simulated)
{
    bool has_failure = outcome->eyes_problem || outcome->blink_problem;
    struct result_message *result =
        !outcome->has_learnt ? result_message_new(RESULT_BAD, "Calibration failed")
        : has_failure        ? result_message_new(RESULT_MIXED, "Calibration worked only in part")
        : outcome->doubt     ? result_message_new(RESULT_MIXED, "Calibration is in doubt")
                             : result_message_new(RESULT_GOOD, "Calibration worked");
    add_eyes(result, outcome);
    if (outcome->has_blinks)
        add_blinks(result, outcome);
    if (has_failure && outcome->has_blinks)
        add(result, LINE_NOTE, "Typing with double blinks needs no calibration.");
    if (has_failure && !is_simulated)
        add(result, LINE_NOTE,
            "With no hardware, use the port \"simulated\": radioeeg-sim cannot see prompts.");
    return result;
}

struct result_message *result_message_of_lost_signal(void)
{
    return result_message_of_problem("Calibration stopped", "no signal is arriving",
                                     "check that the device is switched on, "
                                     "plugged in and within range, then calibrate again");
}

struct result_message *result_message_of_problem(const char *title, const char *cause,
                                                 const char *advice)
{
    struct result_message *result = result_message_new(RESULT_BAD, title);
    add_sentence(result, LINE_FACT, cause);
    if (advice)
        add_sentence(result, LINE_ADVICE, advice);
    return result;
}
