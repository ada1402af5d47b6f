#include "sleep/figures.h"

#include "base/number.h"

static G_GNUC_PRINTF(3, 4) void add(struct sleep_figures *figures, const char *name,
                                    const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    figures->rows[figures->count].name = name;
    g_vsnprintf(figures->rows[figures->count++].value, sizeof figures->rows->value, format,
                arguments);
    va_end(arguments);
}

static const struct number_text NONE = {"none"};

static struct number_text as_clock(double seconds)
{
    return isnan(seconds) ? NONE : number_as_clock(seconds);
}

static struct number_text as_percent(double share)
{
    struct number_text number = NONE;
    if (!isnan(share)) {
        number_put_fixed(number.text, 100 * share, 1);
        g_strlcat(number.text, " %", sizeof number.text);
    }
    return number;
}

struct sleep_figures sleep_figures_of_night(const struct sleep_statistics *statistics)
{
    struct sleep_figures figures = {0};
    add(&figures, "Recording", "%s", as_clock(statistics->recording_s).text);
    add(&figures, "Sleep time", "%s", as_clock(statistics->sleep_s).text);
    add(&figures, "Sleep efficiency", "%s", as_percent(statistics->efficiency).text);
    add(&figures, "Sleep latency", "%s", as_clock(statistics->sleep_latency_s).text);
    add(&figures, "N3 latency", "%s", as_clock(statistics->stage_latency_s[STAGE_N3]).text);
    add(&figures, "REM latency", "%s", as_clock(statistics->stage_latency_s[STAGE_R]).text);
    add(&figures, "Wake after onset", "%s", as_clock(statistics->wake_after_onset_s).text);
    add(&figures, "Awakenings", "%zu", statistics->awakenings);
    return figures;
}

struct sleep_figures sleep_figures_of_stages(const struct sleep_statistics *statistics)
{
    struct sleep_figures figures = {0};
    for (enum stage stage = STAGE_W; stage <= STAGE_UNSCORED; stage++) {
        double seconds = statistics->stage_s[stage];
        if (stage == STAGE_W || stage == STAGE_UNSCORED || seconds == 0)
            add(&figures, stage_name(stage), "%s", as_clock(seconds).text);
        else
            add(&figures, stage_name(stage), "%s  %s of sleep", as_clock(seconds).text,
                as_percent(seconds / statistics->sleep_s).text);
    }
    return figures;
}

struct sleep_figures sleep_figures_of_agreement(const struct sleep_agreement *agreement)
{
    struct sleep_figures figures = {0};
    struct number_text kappa = NONE;
    if (!isnan(agreement->kappa))
        number_put_fixed(kappa.text, agreement->kappa, 3);
    add(&figures, "Epochs compared", "%zu", agreement->epochs);
    add(&figures, "Scored by one only", "%zu", agreement->left_out);
    add(&figures, "Cohen's kappa", "%s", kappa.text);
    add(&figures, "Accuracy", "%s", as_percent(agreement->accuracy).text);
    add(&figures, "Baseline", "%s (always %s)", as_percent(agreement->baseline_accuracy).text,
        stage_name(agreement->commonest));
    return figures;
}
