#include "sleep/description.h"

#include <string.h>

#include "base/word_wrap.h"
#include "sleep/figures.h"
#include "sleep/tables.h"

#define LINE_WIDTH  80
#define NAME_WIDTH  22
#define VALUE_WIDTH 28

static void append_wrapped(GString *text, const char *label, const char *sentences)
{
    g_autofree char *lines = word_wrap(label, sentences, LINE_WIDTH);
    g_string_append_printf(text, "%s\n", lines);
}

/* `theirs` has the same rows, or is NULL. */
static void append_figures(GString *text, struct sleep_figures ours,
                           const struct sleep_figures *theirs)
{
    for (size_t i = 0; i < ours.count; i++)
        g_string_append_printf(text, "%-*s%-*s%s\n", NAME_WIDTH, ours.rows[i].name,
                               theirs ? VALUE_WIDTH : 0, ours.rows[i].value,
                               theirs ? theirs->rows[i].value : "");
}

static void append_statistics(GString *text, const struct night *night,
                              const struct stage_list *reference)
{
    const struct sleep_statistics *ours = &night->statistics;
    struct sleep_statistics theirs =
        reference ? sleep_statistics_over(reference, night->stages.count) : *ours;
    int64_t start_us = night->model->info.start_us;
    struct sleep_figures their_night = sleep_figures_of_night(&theirs);
    struct sleep_figures their_clock = sleep_figures_of_clock(&theirs, start_us);
    struct sleep_figures their_stages = sleep_figures_of_stages(&theirs);
    if (start_us)
        g_string_append_printf(text, "%-*s%s\n", NAME_WIDTH, "Start",
                               sleep_clock_text(start_us, 0, "%Y-%m-%d %H:%M:%S").text);
    if (reference)
        g_string_append_printf(text, "%*s%-*s%s\n", NAME_WIDTH, "", VALUE_WIDTH, "Ours",
                               "Reference");
    append_figures(text, sleep_figures_of_night(ours), reference ? &their_night : NULL);
    append_figures(text, sleep_figures_of_clock(ours, start_us), reference ? &their_clock : NULL);
    g_string_append_c(text, '\n');
    append_figures(text, sleep_figures_of_stages(ours), reference ? &their_stages : NULL);
}

static int column_width(const struct sleep_table *table, size_t column)
{
    size_t width = strlen("count");
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++)
        width = MAX(width, strlen(table->columns[column].cells[stage].text));
    return (int)width + 2;
}

/* Side by side. */
static void append_tables(GString *text, const struct sleep_table *tables, size_t count)
{
    g_string_append(text, "\n    ");
    for (const struct sleep_table *table = tables; table < tables + count; table++) {
        g_autofree char *title =
            g_strjoin(*table->unit ? ", " : "", table->title, table->unit, NULL);
        int width = 2;
        for (size_t i = 0; i < table->column_count; i++)
            width += column_width(table, i);
        g_string_append_printf(text, "%-*s", table + 1 < tables + count ? width : 0, title);
    }
    for (int row = -1; row < STAGE_COUNT; row++) {
        g_string_append_printf(text, "\n%-2s", row < 0 ? "" : stage_name((enum stage)row));
        for (const struct sleep_table *table = tables; table < tables + count; table++) {
            g_string_append(text, table > tables ? "  " : "");
            for (size_t i = 0; i < table->column_count; i++)
                g_string_append_printf(text, "%*s", column_width(table, i),
                                       row < 0 ? table->columns[i].heading
                                               : table->columns[i].cells[row].text);
        }
    }
    g_string_append_c(text, '\n');
}

static void append_confusion(GString *text, const struct sleep_agreement *agreement)
{
    g_string_append(text, "\nReference \\ ours");
    for (enum stage ours = STAGE_W; ours < STAGE_COUNT; ours++)
        g_string_append_printf(text, "%7s", stage_name(ours));
    for (enum stage theirs = STAGE_W; theirs < STAGE_COUNT; theirs++) {
        g_string_append_printf(text, "\n%-16s", stage_name(theirs));
        for (enum stage ours = STAGE_W; ours < STAGE_COUNT; ours++)
            g_string_append_printf(text, "%7zu", agreement->confusion[theirs][ours]);
    }
    g_string_append_c(text, '\n');
}

char *sleep_describe_scorer(const struct night *night)
{
    if (night->user_epochs == 0)
        return NULL;
    return g_strdup_printf("Your own stages stand in for the model's in %zu of %zu epochs, and "
                           "differ from them in %zu.",
                           night->user_epochs, night->stages.count, night->changed_epochs);
}

const char *sleep_describe_unit(const struct night *night)
{
    return night->knows_unit ? NULL
                             : "The unit is unknown, so slow waves are the largest quarter of this "
                               "recording's own. Their number and all sizes cannot be compared "
                               "with other nights.";
}

char *sleep_describe(const struct night *night, const struct stage_list *reference)
{
    GString *text = g_string_new("");
    append_statistics(text, night, reference);
    struct sleep_tables tables = sleep_tables_of(night);
    append_tables(text, tables.list, 2);
    append_tables(text, tables.list + 2, tables.count - 2);
    if (reference) {
        struct sleep_agreement agreement = sleep_agreement_of(&night->stages, reference);
        g_string_append_c(text, '\n');
        append_figures(text, sleep_figures_of_agreement(&agreement), NULL);
        append_confusion(text, &agreement);
    }

    /* These come last, where a terminal leaves them in sight. */
    g_autofree char *scorer = sleep_describe_scorer(night);
    if (scorer || !night->knows_unit || night->doubts.count > 0)
        g_string_append_c(text, '\n');
    if (scorer)
        append_wrapped(text, "Note:", scorer);
    if (!night->knows_unit)
        append_wrapped(text, "Note:", sleep_describe_unit(night));
    for (int i = 0; i < night->doubts.count; i++)
        append_wrapped(text, "Doubtful:", night->doubts.list[i].text);
    return g_string_free(text, FALSE);
}

void sleep_add_notices(const struct night *night, GArray *notices)
{
    const struct sleep_result *result = night->model;
    g_autofree char *doubt = eeg_check_doubt(night->check, result->name);
    if (doubt)
        event_list_tell(notices, EVENT_WARNING, "%s", doubt);
    for (enum quality quality = 0; quality < QUALITY_COUNT; quality++) {
        const char *advice = quality_advice(quality);
        if (quality != QUALITY_GOOD && result->by_quality[quality] > 0)
            event_list_notice(notices, 0, "%zu of %zu epochs are %s: there \"%s\" %s",
                              result->by_quality[quality], result->stages.count,
                              night->user_epochs ? "unusable" : "unscored",
                              result->info.channels->label,
                              advice ? advice : "has lost too many samples");
    }
}
