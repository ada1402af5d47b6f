#include "window/spelling.h"

#include "base/number.h"
#include "record/file_name.h"
#include "window/remedies.h"

#define COPIED_NEWS_US 3000000

static const char *const LAYOUTS[] = {"latin", "latin-frequency", "russian", "russian-frequency",
                                      NULL};
static const char *const LAYOUT_LABELS[] = {"Latin A to Z", "Latin by frequency", "Russian А to Я",
                                            "Russian by frequency", NULL};
static const char *const SELECTIONS[] = {"blink", "double", "strong", NULL};
static const char *const SELECTION_LABELS[] = {"Blink", "Double blink", "Strong blink", NULL};

void spelling_follow(struct spelling *spelling)
{
    struct typing_options *options = &spelling->session.options;
    const char *step = settings_get(spelling->settings, "window", "speller-step");
    options->layout = settings_get(spelling->settings, "window", "speller-layout");
    options->selection = settings_get(spelling->settings, "window", "speller-select");
    if (!step || !number_parse(step, &options->step_s))
        options->step_s = TYPING_DEFAULT_STEP_S;
    speller_session_restart(&spelling->session, spelling->info = live_info(spelling->live),
                            live_wearer(spelling->live));
    spelling->selection.chosen = spelling->session.typing->selection;
    /* A choice that the list cannot show could never be taken back there. */
    if (options->selection &&
        !g_str_equal(options->selection, SELECTIONS[spelling->selection.chosen])) {
        options->selection = NULL;
        settings_set(spelling->settings, "window", "speller-select", "");
    }
    spelling->restarts++;
}

static void list_layouts(struct spelling *spelling)
{
    const char *remembered = settings_get(spelling->settings, "window", "speller-layout");
    const char *labels[G_N_ELEMENTS(LAYOUTS) + 1] = {NULL};
    guint chosen = 0;
    memcpy(labels, LAYOUT_LABELS, sizeof LAYOUT_LABELS);
    while (remembered && LAYOUTS[chosen] && !g_str_equal(LAYOUTS[chosen], remembered))
        chosen++;
    if (!LAYOUTS[chosen])
        labels[chosen] = spelling->own_layout = g_strdup(remembered);
    choice_set(&spelling->layout, g_strdupv((char **)labels), chosen);
}

struct spelling *spelling_new(struct settings *settings, const struct live *live)
{
    struct spelling *spelling = g_new0(struct spelling, 1);
    spelling->settings = settings;
    spelling->live = live;
    spelling->session.options.path = spelling->path =
        file_name_for_typed_text(settings_get(settings, "record", "folder"));
    spelling->session.words = &WINDOW_REMEDIES;
    spelling->session.options.uncalibrated = SELECT_BY_DOUBLE_BLINK;
    list_layouts(spelling);
    choice_set(&spelling->selection, g_strdupv((char **)SELECTION_LABELS), 0);
    spelling_follow(spelling);
    return spelling;
}

void spelling_free(struct spelling *spelling)
{
    speller_session_clear(&spelling->session);
    choice_clear(&spelling->layout);
    choice_clear(&spelling->selection);
    g_free(spelling->own_layout);
    g_free(spelling->path);
    g_free(spelling);
}

void spelling_tick(struct spelling *spelling)
{
    struct speller_session *session = &spelling->session;
    speller_session_tick(session, spelling->live->status.progress.now_s);
    spelling->selection.chosen = session->typing->selection;
}

static void change(struct spelling *spelling, const char *key, const char *value)
{
    settings_set(spelling->settings, "window", key, value);
    g_clear_pointer(&spelling->session.problem, g_free); /* so that a repeated problem shows */
    spelling_follow(spelling);
}

void spelling_choose_layout(struct spelling *spelling, guint item)
{
    spelling->layout.chosen = item;
    change(spelling, "speller-layout", LAYOUTS[item] ? LAYOUTS[item] : spelling->own_layout);
}

void spelling_choose_selection(struct spelling *spelling, guint item)
{
    change(spelling, "speller-select", SELECTIONS[item]);
}

void spelling_set_step(struct spelling *spelling, double step_s)
{
    change(spelling, "speller-step", number_short(step_s, 1).text);
}

void spelling_toggle_calibration(struct spelling *spelling)
{
    if (spelling->session.guide)
        spelling_follow(spelling);
    else
        speller_session_calibrate(&spelling->session);
}

const char *spelling_copy(struct spelling *spelling)
{
    spelling->copied_us = g_get_monotonic_time();
    return spelling->session.typing->speller.text->str;
}

char *spelling_footnote(const struct spelling *spelling)
{
    const struct speller_session *session = &spelling->session;
    if (spelling->copied_us && g_get_monotonic_time() - spelling->copied_us < COPIED_NEWS_US)
        return g_strdup("Copied.");
    if (session->guide)
        return g_strdup("What is learnt is kept for next time. Cancel leaves all as it was.");
    if (session->problem)
        return g_strconcat("Note: ", session->problem, ".", NULL);
    if (!spelling->info)
        return g_strdup("To type by blinking, press Start in the main window. With no hardware, "
                        "choose the simulated device there, and watch its wearer type.");
    return g_strdup_printf(
        "The text is saved to %s as you type. %sSpace stands in for a blink; F11 fills the screen.",
        spelling->path, session->typing->eyes ? "Closed eyes give standby. " : "");
}
