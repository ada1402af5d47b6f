#include "window/display.h"

#include "base/number.h"
#include "view/scope.h"

#define MAX_ITEMS 12

struct item {
    const char *label, *setting;
    double value, second_value;
};

static const struct {
    const char *key;
    guint usual;
    struct item items[MAX_ITEMS];
} OPTIONS[DISPLAY_OPTION_COUNT] = {
    {"span",
     3,
     {{"1 s", "1", 1, 0},
      {"2 s", "2", 2, 0},
      {"5 s", "5", 5, 0},
      {"10 s", "10", 10, 0},
      {"30 s", "30", 30, 0},
      {"1 min", "60", 60, 0},
      {"5 min", "300", 300, 0},
      {"30 min", "1800", 1800, 0},
      {"All", "all", INFINITY, 0},
      {"Zoomed", NULL, 0, 0}}},
    {"scale",
     0,
     {{"Auto", "auto", 0, 0},
      {"±20 µV", "20", 20, 0},
      {"±50 µV", "50", 50, 0},
      {"±100 µV", "100", 100, 0},
      {"±200 µV", "200", 200, 0},
      {"±500 µV", "500", 500, 0},
      {"±1 mV", "1000", 1000, 0},
      {"±3 mV", "3000", 3000, 0}}},
    {"notch", 0, {{"Off", "off", 0, 0}, {"50 Hz", "50", 50, 0}, {"60 Hz", "60", 60, 0}}},
    {"band",
     0,
     {{"Off", "off", 0, 0},
      {"0.3–35 Hz", "0.3-35", 0.3, 35},
      {"0.5–70 Hz", "0.5-70", 0.5, 70},
      {"1–40 Hz", "1-40", 1, 40},
      {"5–45 Hz", "5-45", 5, 45},
      {"8–13 Hz", "8-13", 8, 13},
      {"11–16 Hz", "11-16", 11, 16}}},
};

static const struct item *chosen(const struct display *display, enum display_option option)
{
    return &OPTIONS[option].items[display->options[option].chosen];
}

static void read_options(struct display *display)
{
    const struct item *notch = chosen(display, DISPLAY_NOTCH),
                      *band = chosen(display, DISPLAY_BAND);
    display->span_s = chosen(display, DISPLAY_SPAN)->value;
    display->half_range_uv = chosen(display, DISPLAY_SCALE)->value;
    display->filter = (struct filter_choice){notch->value, band->value, band->second_value};
    g_autoptr(GString) note = g_string_new("");
    if (notch->value > 0)
        g_string_append_printf(note, "%s notch, ", notch->label);
    if (band->value > 0)
        g_string_append_printf(note, "%s, ", band->label);
    g_snprintf(display->filter_note, sizeof display->filter_note, "%s%s", note->str,
               note->len ? "for display only" : "");
}

static void list_items(struct display *display, enum display_option option)
{
    const char *remembered = settings_get(display->settings, "window", OPTIONS[option].key);
    const struct item *items = OPTIONS[option].items;
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    guint item = OPTIONS[option].usual;
    for (guint i = 0; items[i].label; i++) {
        g_strv_builder_add(labels, items[i].label);
        if (remembered && g_strcmp0(remembered, items[i].setting) == 0)
            item = i;
    }
    choice_set(&display->options[option], g_strv_builder_end(labels), item);
}

void display_init(struct display *display, struct settings *settings, bool desktop_is_dark)
{
    const char *theme = settings_get(settings, "window", "theme");
    *display =
        (struct display){settings, .is_dark = theme ? g_str_equal(theme, "dark") : desktop_is_dark};
    for (enum display_option option = 0; option < DISPLAY_OPTION_COUNT; option++)
        list_items(display, option);
    read_options(display);
}

void display_clear(struct display *display)
{
    for (enum display_option option = 0; option < DISPLAY_OPTION_COUNT; option++)
        choice_clear(&display->options[option]);
}

bool display_choose(struct display *display, enum display_option option, guint item)
{
    const char *setting = OPTIONS[option].items[item].setting;
    if (!setting || !choice_is_available(&display->options[option], item))
        return false;
    display->options[option].chosen = item;
    settings_set(display->settings, "window", OPTIONS[option].key, setting);
    read_options(display);
    return true;
}

static bool can_apply(enum display_option option, const struct item *item,
                      const struct stream_info *info)
{
    for (size_t i = 0; info && item->value > 0 && i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        if (option == DISPLAY_SCALE
                ? channel_microvolts_per_unit(channel) > 0
                : channel_is_waveform(channel) &&
                      2 * fmax(item->value, item->second_value) < channel->rate_hz)
            return true;
    }
    return !info || item->value == 0;
}

void display_fit(struct display *display, const struct stream_info *info)
{
    for (enum display_option option = DISPLAY_SCALE; option < DISPLAY_OPTION_COUNT; option++) {
        struct choice *choice = &display->options[option];
        guint32 unavailable = 0;
        list_items(display, option);
        for (guint i = 0; choice->labels[i]; i++)
            unavailable |= (guint32)!can_apply(option, &OPTIONS[option].items[i], info) << i;
        choice_set_unavailable(choice, unavailable);
        choice->chosen = choice_is_available(choice, choice->chosen) ? choice->chosen : 0;
    }
    read_options(display);
}

void display_toggle_theme(struct display *display)
{
    display->is_dark = !display->is_dark;
    settings_set(display->settings, "window", "theme", display->is_dark ? "dark" : "light");
}

void display_follow_span(struct display *display, double span_s, bool shows_all)
{
    const struct item *spans = OPTIONS[DISPLAY_SPAN].items;
    guint item = 0;
    while (spans[item].setting && spans[item].value != span_s &&
           !(isinf(spans[item].value) && shows_all))
        item++;
    display->options[DISPLAY_SPAN].chosen = item;
    /* The last item, "Zoomed", only reports. */
    choice_set_unavailable(
        &display->options[DISPLAY_SPAN],
        spans[item].setting ? 1U << (g_strv_length(display->options[DISPLAY_SPAN].labels) - 1) : 0);
}

double display_live_span(const struct display *display)
{
    const char *remembered = settings_get(display->settings, "window", OPTIONS[DISPLAY_SPAN].key);
    double span_s;
    return remembered && number_parse(remembered, &span_s) ? CLAMP(span_s, 1, SCOPE_KEEP_S) : 10;
}
