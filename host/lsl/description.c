#include "lsl/description.h"

#include <string.h>

#include "base/encoding.h"
#include "base/label.h"
#include "base/number.h"
#include "base/text.h"

#define FIELD_SIZE    96   /* longer texts are cut */
#define LARGEST_SCALE 1e12 /* a stated scale beyond this, or below its inverse, is ignored */
#define LARGEST_COUNT 1e9  /* so that counts fit 32 bits */

/* Those from PREFILTER on are our own; see lsl/publisher.c. */
enum field {
    LABEL,
    NAME,
    TYPE,
    UNIT,
    SCALING_FACTOR,
    PREFILTER,
    GAIN,
    OFFSET,
    LEAST,
    MOST,
    FIELD_COUNT
};

static const char *const FIELD_NAMES[FIELD_COUNT] = {
    "label",     "name",       "type",         "unit",      "scaling_factor",
    "prefilter", "count_gain", "count_offset", "count_min", "count_max"};

static const char *const PATH[] = {"info", "desc", "channels", "channel"};

struct fields {
    char texts[FIELD_COUNT][FIELD_SIZE];
};

struct parse {
    struct fields *channels;
    size_t count, seen;
    size_t depth, matched; /* so many of the open elements follow PATH */
    bool has_list;         /* the list of channels has been read to its end */
};

static void on_start(G_GNUC_UNUSED GMarkupParseContext *context, const char *name,
                     G_GNUC_UNUSED const char **keys, G_GNUC_UNUSED const char **values, void *data,
                     G_GNUC_UNUSED GError **error)
{
    struct parse *parse = data;
    if (parse->matched == parse->depth++ && parse->matched < G_N_ELEMENTS(PATH) &&
        g_ascii_strcasecmp(name, PATH[parse->matched]) == 0)
        parse->seen += ++parse->matched == G_N_ELEMENTS(PATH);
}

static void on_end(G_GNUC_UNUSED GMarkupParseContext *context, G_GNUC_UNUSED const char *name,
                   void *data, GError **error)
{
    struct parse *parse = data;
    if (parse->matched != parse->depth--)
        return;
    parse->has_list = parse->matched-- == G_N_ELEMENTS(PATH) - 1 && parse->seen > 0;
    if (parse->has_list)
        fail(error, "the rest is of no use");
}

static void on_text(GMarkupParseContext *context, const char *text, gsize length, void *data,
                    G_GNUC_UNUSED GError **error)
{
    struct parse *parse = data;
    if (parse->matched < G_N_ELEMENTS(PATH) || parse->depth != parse->matched + 1 ||
        parse->seen > parse->count)
        return;
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        char *field = parse->channels[parse->seen - 1].texts[i];
        if (*field ||
            g_ascii_strcasecmp(g_markup_parse_context_get_element(context), FIELD_NAMES[i]) != 0)
            continue;
        g_autofree char *sent = g_strndup(text, length), *line = text_to_one_line(sent);
        text_copy(field, FIELD_SIZE, g_strstrip(line));
    }
}

/* Returns what is wrong, or NULL. */
static char *parse_fields(const char *xml, struct fields *channels, size_t count)
{
    size_t length = strlen(xml);
    if (length > LSL_MAX_DESCRIPTION_BYTES)
        return g_strdup_printf("is over the limit of %d MB", LSL_MAX_DESCRIPTION_BYTES >> 20);
    static const GMarkupParser parser = {on_start, on_end, on_text, NULL, NULL};
    struct parse parse = {channels, count, .has_list = false};
    /* Programs on Windows send µ as the one byte of their code page. */
    g_autofree char *text = encoding_to_utf8(xml, FALLBACK_LATIN1_BYTES);
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &parse, NULL);
    bool is_whole = g_markup_parse_context_parse(context, text, -1, NULL) &&
                    g_markup_parse_context_end_parse(context, NULL);
    if (!is_whole && !parse.has_list)
        return g_strdup("is damaged");
    return parse.seen == 0 || parse.seen == count
               ? NULL
               : g_strdup_printf("lists %zu channels, but it sends %zu", parse.seen, count);
}

/* MNE-LSL gives only the power of ten. */
static const char *spell_unit(const char *unit, bool is_voltage)
{
    static const char *const powers[][2] = {{"0", "V"}, {"-3", "mV"}, {"-6", "uV"}, {"-9", "nV"}};
    for (size_t i = 0; i < G_N_ELEMENTS(powers); i++) {
        if (g_str_equal(unit, powers[i][0]))
            return is_voltage ? powers[i][1] : "";
    }
    return unit;
}

static bool parse_scale(const char *text, double *scale)
{
    return number_parse(text, scale) && fabs(*scale) <= LARGEST_SCALE &&
           fabs(*scale) >= 1 / LARGEST_SCALE;
}

static void read_counts(const struct fields *fields, struct channel *about)
{
    double gain, offset, least, most;
    if (!parse_scale(fields->texts[GAIN], &gain) || !number_parse(fields->texts[OFFSET], &offset) ||
        !number_parse(fields->texts[LEAST], &least) || !number_parse(fields->texts[MOST], &most) ||
        fabs(offset / gain) > LARGEST_COUNT || least < -LARGEST_COUNT || most > LARGEST_COUNT ||
        most < least + 2)
        return;
    about->gain = gain;
    about->offset = offset;
    about->count_min = (int32_t)least;
    about->count_max = (int32_t)most;
}

static struct lsl_channel read_channel(const struct fields *fields, const struct lsl_stream *stream,
                                       size_t number)
{
    const char *label = fields->texts[*fields->texts[LABEL] ? LABEL : NAME];
    struct lsl_channel channel = {.is_voltage = signal_type_is_voltage(
                                      *fields->texts[TYPE] ? fields->texts[TYPE] : stream->type)};
    struct channel *about = &channel.about;
    if (*label)
        text_copy(about->label, sizeof about->label, label);
    else
        g_snprintf(about->label, sizeof about->label, "ch%zu", number);
    channel_set_unit(about, spell_unit(fields->texts[UNIT], channel.is_voltage));
    text_copy(about->prefilter, sizeof about->prefilter, fields->texts[PREFILTER]);
    /* Brain Products' programs give counts a factor. With floats, senders disagree on its meaning.
     */
    if (lsl_has_floats(stream) || !parse_scale(fields->texts[SCALING_FACTOR], &channel.factor))
        channel.factor = 1;
    read_counts(fields, about);
    return channel;
}

struct lsl_channel *lsl_read_description(const char *xml, const struct lsl_stream *stream,
                                         char **doubt)
{
    size_t count = (size_t)stream->channel_count;
    g_autofree struct fields *fields = g_new0(struct fields, count);
    if ((*doubt = parse_fields(xml, fields, count)))
        memset(fields, 0, count * sizeof *fields);
    struct lsl_channel *channels = g_new(struct lsl_channel, count);
    for (size_t i = 0; i < count; i++)
        channels[i] = read_channel(&fields[i], stream, i + 1);
    return channels;
}

bool lsl_channels_agree(const struct lsl_channel *one, const struct lsl_channel *other,
                        size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!g_str_equal(one[i].about.label, other[i].about.label) ||
            !g_str_equal(one[i].about.unit, other[i].about.unit) ||
            one[i].factor != other[i].factor)
            return false;
    }
    return true;
}
