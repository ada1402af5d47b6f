#include "source/channel_lists.h"

#include <string.h>

#include "base/label.h"
#include "base/number.h"
#include "base/prefilter.h"
#include "base/text.h"
#include "format/capture.h"
#include "source/channel_choice.h"

#define LARGEST_FACTOR 1000.0 /* a larger factor is taken for a mistake */

enum list {
    LABELS,
    ELECTRODES,
    CALIBRATION,
    LIST_COUNT
};

/* As flags, as keys of the settings and as a capture's notes. */
static const char *const KEYS[LIST_COUNT] = {"labels", "electrodes", "calibration"};

/* Each list's item for one of the input's channels, or NULL. */
struct row {
    const char *items[LIST_COUNT];
    bool is_given[LIST_COUNT]; /* by an option, rather than kept */
};

struct lists {
    const struct stream_info *all;
    const struct source_options *options;
    const char *name;
    GArray *notices;

    GStrv given[LIST_COUNT], kept[LIST_COUNT]; /* NULL for a list that is absent */
    GArray *chosen;
    bool is_chosen_by_new_names; /* which shows that the user counts in the input's order */
    bool old_names_choose_others;
    struct row *rows;
};

static size_t count_items(GStrv items)
{
    return items ? g_strv_length(items) : 0;
}

static const char *item_at(GStrv items, size_t index)
{
    return items && index < count_items(items) && *items[index] ? items[index] : NULL;
}

static bool are_factors(GStrv items)
{
    double factor;
    while (*items && number_parse(*items, &factor) && fabs(factor) <= LARGEST_FACTOR &&
           fabs(factor) >= 1 / LARGEST_FACTOR)
        items++;
    return !*items;
}

/* A short calibration is refused, as it is probably a mistake. */
static bool has_fitting_length(enum list list, GStrv items, size_t channel_count)
{
    return list == CALIBRATION ? count_items(items) == channel_count
                               : count_items(items) <= channel_count;
}

static bool check_list(enum list list, GStrv items, size_t channel_count, GError **error)
{
    if (count_items(items) == 0)
        return true;
    g_autofree char *text = g_strjoinv(",", items);
    bool fits = has_fitting_length(list, items, channel_count);
    if (list == CALIBRATION && !(fits && are_factors(items)))
        return fail_usage(error,
                          "the calibration \"%s\" should be one factor for each of the %zu "
                          "channels, from 0.001 to 1000, as in 1.02,0.98",
                          text, channel_count);
    if (!fits)
        return fail_usage(error, "the %s \"%s\" name %zu channels, but there are %zu", KEYS[list],
                          text, count_items(items), channel_count);
    return list != ELECTRODES || electrodes_check_items(items, error);
}

static void name_channel(struct channel *channel, const char *label, const char *electrodes)
{
    struct label sites;
    if (electrodes && label_parse_electrodes(electrodes, &sites, NULL)) {
        g_autofree char *text = label_text(&sites), *transducer = label_transducer(&sites);
        text_copy(channel->label, sizeof channel->label, text);
        /* Another program's text may know more, such as the material. */
        if (!*channel->transducer || transducer_is_from_label(channel->transducer))
            text_copy(channel->transducer, sizeof channel->transducer, transducer);
    } else if (label) {
        text_copy(channel->label, sizeof channel->label, label);
    }
}

/* What --channel finds if the channels have these names, in the input's order. */
static GArray *choose_by(const struct lists *self, GStrv labels, GStrv electrodes, GError **error)
{
    struct stream_info named = *self->all;
    g_autofree struct channel *channels =
        g_memdup2(named.channels, named.channel_count * sizeof *channels);
    named.channels = channels;
    for (size_t i = 0; i < named.channel_count; i++)
        name_channel(&channels[i], item_at(labels, i), item_at(electrodes, i));
    return channels_choose(&named, self->options->channels, self->name, error);
}

static bool are_equal(const GArray *one, const GArray *other)
{
    return one->len == other->len &&
           (one->len == 0 || memcmp(one->data, other->data, one->len * sizeof(size_t)) == 0);
}

/* --channel may use the names that are given with it, those that were kept, or the input's own. */
static bool choose(struct lists *self, GError **error)
{
    GArray *by_old = choose_by(self, self->kept[LABELS], self->kept[ELECTRODES], NULL);
    by_old = by_old ? by_old : choose_by(self, self->kept[LABELS], NULL, NULL);
    by_old = by_old ? by_old : choose_by(self, NULL, NULL, NULL);

    GStrv *newest = self->given[LABELS] || self->given[ELECTRODES] ? self->given : self->kept;
    self->chosen = choose_by(self, newest[LABELS], newest[ELECTRODES], by_old ? NULL : error);
    self->old_names_choose_others = by_old && self->chosen && !are_equal(by_old, self->chosen);
    self->is_chosen_by_new_names = !by_old || self->old_names_choose_others;
    if (!self->chosen)
        self->chosen = g_steal_pointer(&by_old);
    g_clear_pointer(&by_old, g_array_unref);
    return self->chosen != NULL;
}

static size_t chosen_at(const struct lists *self, size_t place)
{
    return g_array_index(self->chosen, size_t, place);
}

static size_t times_chosen(const struct lists *self, size_t channel)
{
    size_t times = 0;
    for (guint i = 0; i < self->chosen->len; i++)
        times += chosen_at(self, i) == channel;
    return times;
}

static void tell_who_got_what(const struct lists *self, enum list list)
{
    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; i < self->chosen->len; i++) {
        size_t channel = chosen_at(self, i);
        const char *item = item_at(self->given[list], channel);
        g_string_append_printf(text, "%schannel %zu (%s) gets ", i ? ", " : "", channel + 1,
                               self->all->channels[channel].label);
        g_string_append_printf(text, item ? "\"%s\"" : "%s", item ? item : "nothing");
    }
    event_list_tell_with(
        self->notices, EVENT_NOTICE,
        REMEDY_WITH_VALUE(KEYS[list], REMEDY_PER_CHANNEL_SETTING, REMEDY_CHANNEL_SUBSET),
        "%s: {the %s setting} follows the order of the input and not of {the choice of channels}, "
        "so %s",
        self->name, KEYS[list], text->str);
}

/*
 * A list is in the input's order, as it has always been. It follows --channel only where it would
 * otherwise be refused, or describe none of the chosen channels.
 */
static bool follows_choice(const struct lists *self, enum list list)
{
    GStrv items = self->given[list];
    size_t used = 0, left_out = 0;
    bool orders_differ = false, has_repeats = false;
    for (size_t i = 0; i < count_items(items); i++) {
        if (!*items[i])
            continue;
        *(times_chosen(self, i) ? &used : &left_out) += 1;
        orders_differ |= i < self->chosen->len && chosen_at(self, i) != i;
    }
    for (guint i = 0; self->options->channels && i < self->chosen->len; i++)
        has_repeats |= times_chosen(self, chosen_at(self, i)) > 1;
    bool fits_input = has_fitting_length(list, items, self->all->channel_count);
    bool fits_choice =
        !self->is_chosen_by_new_names && has_fitting_length(list, items, self->chosen->len);
    bool has_no_effect = used == 0 && left_out > 0;
    bool follows = fits_choice && !has_repeats && (!fits_input || has_no_effect);

    bool is_ambiguous =
        used > 0 && ((fits_choice && orders_differ) || self->old_names_choose_others);
    if (fits_input && !follows && (is_ambiguous || has_no_effect))
        tell_who_got_what(self, list);
    return follows;
}

static bool take_kept(struct lists *self, enum list list, GError **error)
{
    const char *origin = self->options->kept.origin;
    g_autoptr(GError) problem = NULL;
    if (check_list(list, self->kept[list], self->all->channel_count, &problem)) {
        for (size_t i = 0; i < count_items(self->kept[list]); i++)
            self->rows[i].items[list] = item_at(self->kept[list], i);
    } else if (!self->given[list] && list == ELECTRODES) {
        /* In an older capture, this note may be a user's comment. */
        event_list_notice(self->notices, 0, "%s: %s; going on without the electrodes", origin,
                          problem->message);
    } else if (!self->given[list]) {
        return fail_wrapping(error, error_notice(problem), "%s: {}", origin);
    }
    return true;
}

/* It replaces the kept list, for all the channels that it could describe. */
static bool take_given(struct lists *self, enum list list, GError **error)
{
    GStrv items = self->given[list];
    if (!items)
        return true;
    bool follows = follows_choice(self, list);
    size_t count = follows ? self->chosen->len : self->all->channel_count;
    if (!check_list(list, items, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        struct row *row = &self->rows[follows ? chosen_at(self, i) : i];
        row->items[list] = item_at(items, i);
        row->is_given[list] = true;
    }
    return true;
}

/* A headset's reports are known by their labels, which a list meant for two channels would take. */
static void spare_reading(struct lists *self, size_t index)
{
    const struct channel *channel = &self->all->channels[index];
    const char **electrodes = &self->rows[index].items[ELECTRODES];
    if (!*electrodes || channel_is_waveform(channel) || channel_microvolts_per_unit(channel) > 0)
        return;
    event_list_notice(self->notices, 0,
                      "%s: channel %zu (%s) is a slow reading and has no electrodes, so \"%s\" is "
                      "not used",
                      self->name, index + 1, channel->label, *electrodes);
    *electrodes = NULL;
}

static void tell_which_is_used(const struct lists *self, size_t channel, enum list winner,
                               enum list loser)
{
    const struct row *row = &self->rows[channel];
    g_autofree char *naming =
        g_strdup_printf("%s: channel %zu is named \"%s\" by", self->options->kept.origin,
                        channel + 1, row->items[winner]);
    g_autofree char *unused =
        g_strdup_printf("so \"%s\" in the %s here is not used", row->items[loser], KEYS[loser]);
    if (row->is_given[winner])
        event_list_tell_with(self->notices, EVENT_NOTICE,
                             REMEDY_WITH_VALUE(KEYS[winner], REMEDY_PER_CHANNEL_SETTING),
                             "%s {the %s setting}, %s", naming, KEYS[winner], unused);
    else
        event_list_notice(self->notices, 0, "%s the %s, %s", naming, KEYS[winner], unused);
}

/* A channel has one name. An option wins over what was kept, and kept electrodes over labels. */
static bool settle_name(struct lists *self, size_t channel, GError **error)
{
    struct row *row = &self->rows[channel];
    if (!row->items[LABELS] || !row->items[ELECTRODES])
        return true;
    if (row->is_given[LABELS] && row->is_given[ELECTRODES])
        return fail_usage_with(
            error, REMEDY(REMEDY_LABELS, REMEDY_ELECTRODES, REMEDY_ELECTRODES),
            "{the labels setting} calls channel %zu \"%s\", and {the electrodes setting} calls it "
            "\"%s\"; leave one out, as {the latter} makes the label",
            channel + 1, row->items[LABELS], row->items[ELECTRODES]);
    enum list winner = row->is_given[LABELS] ? LABELS : ELECTRODES;
    enum list loser = winner == LABELS ? ELECTRODES : LABELS;
    if (times_chosen(self, channel))
        tell_which_is_used(self, channel, winner, loser);
    row->items[loser] = NULL;
    return true;
}

/* The likeliest cause is a list in the wrong order, or "Fpz,M1" for "Fpz-M1". */
static void doubt_electrodes(const struct lists *self, size_t index)
{
    const struct channel *channel = &self->all->channels[index];
    const char *electrodes = self->rows[index].items[ELECTRODES];
    struct label label;
    if (!electrodes || !label_parse_electrodes(electrodes, &label, NULL) ||
        label.kind == SIGNAL_EMG || !times_chosen(self, index))
        return;
    double high_pass_hz = channel_amplifier_passband(channel).high_pass_hz;
    if (channel_passes_only_muscle(channel))
        event_list_tell(self->notices, EVENT_WARNING,
                        "%s: channel %zu has the electrodes \"%s\", but it passes nothing below %s "
                        "Hz, which suits only muscle; check the order of the electrodes",
                        self->name, index + 1, electrodes, number_general(high_pass_hz).text);
}

static bool settle(struct lists *self, GError **error)
{
    const struct source_options *options = self->options;
    const char *given[] = {options->labels, options->electrodes, options->calibration};
    const char *kept[] = {options->kept.labels, options->kept.electrodes,
                          options->kept.calibration};
    for (enum list list = LABELS; list < LIST_COUNT; list++) {
        self->given[list] = option_split_list(given[list]);
        self->kept[list] = option_split_list(kept[list]);
    }
    self->rows = g_new0(struct row, self->all->channel_count + 1);
    bool ok = choose(self, error);
    for (enum list list = LABELS; ok && list < LIST_COUNT; list++)
        ok = take_kept(self, list, error) && take_given(self, list, error);
    for (size_t i = 0; ok && i < self->all->channel_count; i++) {
        spare_reading(self, i);
        ok = settle_name(self, i, error);
        doubt_electrodes(self, i);
    }
    return ok;
}

static void clear(struct lists *self)
{
    for (enum list list = LABELS; list < LIST_COUNT; list++) {
        g_strfreev(self->given[list]);
        g_strfreev(self->kept[list]);
    }
    g_clear_pointer(&self->chosen, g_array_unref);
    g_free(self->rows);
}

GArray *channel_lists_apply(struct stream_info *all, double *factors,
                            const struct source_options *options, const char *name, GArray *notices,
                            GError **error)
{
    struct lists lists = {all, options, name, .notices = notices};
    GArray *chosen = settle(&lists, error) ? g_array_ref(lists.chosen) : NULL;
    for (size_t i = 0; chosen && i < all->channel_count; i++) {
        const char *const *items = lists.rows[i].items;
        name_channel(&all->channels[i], items[LABELS], items[ELECTRODES]);
        if (!items[CALIBRATION] || !number_parse(items[CALIBRATION], &factors[i]))
            factors[i] = 1;
    }
    clear(&lists);
    return chosen;
}

static void put_note(GString *text, const struct lists *self, enum list list)
{
    g_autoptr(GString) value = g_string_new("");
    size_t end_of_last_item = 0;
    for (size_t i = 0; i < self->all->channel_count; i++) {
        const char *item = self->rows[i].items[list], *nothing = list == CALIBRATION ? "1" : "";
        g_string_append_printf(value, "%s%s", i ? "," : "", item ? item : nothing);
        end_of_last_item = item ? value->len : end_of_last_item;
    }
    if (list != CALIBRATION)
        g_string_truncate(value, end_of_last_item);
    capture_put_note(text, KEYS[list], end_of_last_item ? value->str : NULL);
}

/* Lists that do not fit the device are left out, so that its bytes can still be replayed. */
void channel_lists_put_notes(GString *text, const struct stream_info *all,
                             const struct source_options *options)
{
    g_autoptr(GArray) told_elsewhere = event_list_new();
    struct lists lists = {all, options, "", .notices = told_elsewhere};
    bool ok = settle(&lists, NULL);
    for (enum list list = LABELS; ok && list < LIST_COUNT; list++)
        put_note(text, &lists, list);
    clear(&lists);
}
