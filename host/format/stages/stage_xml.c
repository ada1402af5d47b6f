/*
 * The two XML forms of the National Sleep Research Resource. Profusion's has a <SleepStage> number
 * for each epoch; the NSRR's own has a <ScoredEvent> for each run, among apnoeas and arousals.
 */
#include <string.h>

#include "base/number.h"
#include "format/stages/scoring.h"

#define MAX_SIZE_MB       64 /* with the next, bounds the parser's memory */
#define MAX_DEPTH         32
#define PROFUSION_NUMBERS "0=W,1=N1,2=N2,3=N3,4=N3,5=R,6=?,9=?"

struct xml {
    struct scoring *scoring;
    const char *name;
    struct stage_numbers numbers;
    GString *text; /* of the innermost element */
    int depth;
    bool is_profusion;
    double epoch_s;

    /* The <ScoredEvent> under way. */
    bool is_called_stage;
    char *concept;
    struct stage_span span;
};

static void begin_element(G_GNUC_UNUSED GMarkupParseContext *context, const char *element,
                          G_GNUC_UNUSED const char **names, G_GNUC_UNUSED const char **values,
                          void *data, GError **error)
{
    struct xml *xml = data;
    g_string_truncate(xml->text, 0);
    if (xml->depth++ == 0) {
        xml->is_profusion = g_str_equal(element, "CMPStudyConfig");
        if (!xml->is_profusion && !g_str_equal(element, "PSGAnnotation"))
            fail(error,
                 "%s: is XML of <%.40s>, and only Profusion's and the NSRR's are read; export "
                 "the stages as a table of start_s,stage",
                 xml->name, element);
    } else if (xml->depth > MAX_DEPTH) {
        fail(error, "%s: its elements lie over %d deep; is this the right file?", xml->name,
             MAX_DEPTH);
    } else if (g_str_equal(element, "ScoredEvent")) {
        xml->is_called_stage = false;
        g_clear_pointer(&xml->concept, g_free);
        xml->span = (struct stage_span){NAN, 0, STAGE_UNSCORED};
    }
}

static void take_text(G_GNUC_UNUSED GMarkupParseContext *context, const char *text, gsize length,
                      void *data, G_GNUC_UNUSED GError **error)
{
    g_string_append_len(((struct xml *)data)->text, text, (gssize)length);
}

static bool find_stage(struct xml *xml, const char *text, enum stage *stage, GError **error)
{
    double number;
    bool is_number = number_parse(text, &number);
    xml->scoring->has_numbers |= is_number;
    return (is_number ? stage_numbers_find(&xml->numbers, number, stage)
                      : stage_parse(text, stage)) ||
           fail_with(error, REMEDY_WITH_VALUE(PROFUSION_NUMBERS, REMEDY_STAGE_NUMBERS_VALUE),
                     "%s: \"%.40s\" is no stage; if it is a number, say what each means, as in "
                     "{" PROFUSION_NUMBERS "}",
                     xml->name, text);
}

/* The start counts epochs for now, since their length may be stated later. */
static bool end_epoch(struct xml *xml, const char *text, GError **error)
{
    struct stage_span span = {.start_s = xml->scoring->spans->len};
    return find_stage(xml, text, &span.stage, error) &&
           scoring_add(xml->scoring, span, xml->name, error);
}

/* A concept is like "Stage 2 sleep|2". */
static bool end_event(struct xml *xml, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(xml->concept ? xml->concept : "", "|", 2);
    struct stage_span *span = &xml->span;
    if (!parts[0])
        return true;
    if (!stage_parse(parts[0], &span->stage)) {
        if (!xml->is_called_stage)
            return true;
        if (!find_stage(xml, parts[1] ? parts[1] : parts[0], &span->stage, error))
            return false;
    }
    if (!(fabs(span->start_s) <= STREAM_MAX_SECONDS && span->duration_s >= 0 &&
          span->duration_s <= STREAM_MAX_SECONDS))
        return fail(error,
                    "%s: a \"%.40s\" lacks its <Start> or <Duration> in seconds; export it again",
                    xml->name, parts[0]);
    return scoring_add(xml->scoring, *span, xml->name, error);
}

static double seconds_in(char *text)
{
    double seconds;
    return number_parse(g_strdelimit(text, ",", '.'), &seconds) ? seconds : NAN;
}

static void end_element(G_GNUC_UNUSED GMarkupParseContext *context, const char *element, void *data,
                        GError **error)
{
    struct xml *xml = data;
    g_autofree char *text = g_strstrip(g_strdup(xml->text->str));
    g_string_truncate(xml->text, 0);
    xml->depth--;
    if (g_str_equal(element, "EpochLength") && xml->depth == 1) {
        xml->epoch_s = seconds_in(text);
    } else if (xml->is_profusion) {
        if (g_str_equal(element, "SleepStage"))
            end_epoch(xml, text, error);
    } else if (g_str_equal(element, "EventType")) {
        xml->is_called_stage = g_str_has_prefix(text, "Stages");
    } else if (g_str_equal(element, "EventConcept")) {
        g_free(xml->concept);
        xml->concept = g_steal_pointer(&text);
    } else if (g_str_equal(element, "Start")) {
        xml->span.start_s = seconds_in(text);
    } else if (g_str_equal(element, "Duration")) {
        xml->span.duration_s = seconds_in(text);
    } else if (g_str_equal(element, "ScoredEvent")) {
        end_event(xml, error);
    }
}

static bool feed(GMarkupParseContext *context, struct infile *file, GError **error)
{
    for (size_t length, total = 0;; infile_skip(file, length)) {
        const uint8_t *bytes = infile_peek(file, 1, &length, error);
        if (!bytes)
            return false;
        if (length == 0)
            return g_markup_parse_context_end_parse(context, error);
        if ((total += length) > (size_t)MAX_SIZE_MB << 20)
            return fail(error, "%s: larger than the limit of %d MB; is this the right file?",
                        file->name, MAX_SIZE_MB);
        /* All that is needed is ASCII, so the code page does not matter. */
        g_autofree char *ascii = g_malloc(length);
        for (size_t i = 0; i < length; i++)
            ascii[i] = (char)(bytes[i] > 0 && bytes[i] < 0x80 ? bytes[i] : '_');
        if (!g_markup_parse_context_parse(context, ascii, (gssize)length, error))
            return false;
    }
}

static bool time_epochs(const struct xml *xml, GError **error)
{
    if (!(xml->epoch_s >= 1 && xml->epoch_s <= LONGEST_EPOCH_S))
        return fail(error, "%s: its <EpochLength> is not from 1 to %d s; export it again",
                    xml->name, LONGEST_EPOCH_S);
    for (guint i = 0; i < xml->scoring->spans->len; i++) {
        struct stage_span *span = &g_array_index(xml->scoring->spans, struct stage_span, i);
        span->start_s *= xml->epoch_s;
        span->duration_s = xml->epoch_s;
    }
    return true;
}

bool scoring_read_xml(struct scoring *scoring, struct infile *file, GError **error)
{
    static const GMarkupParser parser = {begin_element, end_element, take_text, NULL, NULL};
    g_autoptr(GString) text = g_string_new("");
    struct xml xml = {.scoring = scoring,
                      .name = file->name,
                      .numbers = scoring->numbers,
                      .text = text,
                      .epoch_s = EPOCH_S};
    if (xml.numbers.count == 0)
        stage_numbers_parse(&xml.numbers, PROFUSION_NUMBERS, NULL);
    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(&parser, G_MARKUP_TREAT_CDATA_AS_TEXT, &xml, NULL);
    GError *problem = NULL;
    feed(context, file, &problem);
    g_free(xml.concept);
    if (problem && problem->domain == G_MARKUP_ERROR) {
        int line;
        g_markup_parse_context_get_position(context, &line, NULL);
        g_error_free(problem);
        return fail(error, "%s, line %d: the XML is damaged or cut short; export it again",
                    file->name, line);
    }
    return !pass_on(problem, error) && (!xml.is_profusion || time_epochs(&xml, error));
}
