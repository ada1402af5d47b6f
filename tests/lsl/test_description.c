/* What senders say of their streams, and the names and scales that come of it. */
#include "cli/remedies.h"
#include "lsl/scale.h"
#include "suite.h"

#define CHANNELS(text)                                                                             \
    "<?xml version=\"1.0\"?>\n<info><name>x</name><desc><channels>" text "</channels></desc></"    \
    "info>"

static struct lsl_stream stream;
static struct lsl_channel *described;
static char *doubt;

static void reset_stream(void)
{
    stream = (struct lsl_stream){"x", "EEG", .channel_count = 1, .format = LIBLSL_FLOAT32};
}

static const struct channel *describe(const char *xml)
{
    g_free(described);
    g_free(doubt);
    described = lsl_read_description(xml, &stream, &doubt);
    return &described->about;
}

START_TEST(units_in_every_spelling)
{
    static const char *const units[][2] = {{"microvolts", "uV"},
                                           {" MicroVolt ", "uV"},
                                           {"µV", "uV"},
                                           {"\xB5V", "uV"},
                                           {"&#956;V", "uV"},
                                           {"-6", "uV"},
                                           {"0", "V"},
                                           {"millivolt", "mV"},
                                           {"<![CDATA[Volts]]>", "V"},
                                           {"g", "g"}};
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        g_autofree char *xml =
            g_strdup_printf(CHANNELS("<channel><unit>%s</unit></channel>"), units[i][0]);
        ck_assert_str_eq(describe(xml)->unit, units[i][1]);
    }
    ck_assert_str_eq(describe(CHANNELS("<channel><type>stim</type><unit>0</unit></channel>"))->unit,
                     "");
}
END_TEST

START_TEST(labels_are_plain_text_and_never_empty)
{
    stream.channel_count = 4;
    describe(CHANNELS(
        "<channel><location><label>no</label></location><label>A&amp;B&#27;[2J</label></channel>"
        "<channel><name>Cz</name></channel><channel/>"
        "<channel><label>\n\tO1\n</label><label>O2</label></channel>"));
    const char *const labels[] = {"A&B [2J", "Cz", "ch3", "O1"};
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        ck_assert_str_eq(described[i].about.label, labels[i]);
    ck_assert_ptr_null(doubt);
}
END_TEST

START_TEST(a_description_that_cannot_be_right_is_not_used)
{
    ck_assert_str_eq(describe(CHANNELS("<channel><label>A</label></channel><channel/>"))->label,
                     "ch1");
    ck_assert_str_eq(doubt, "lists 2 channels, but it sends 1");
    ck_assert_str_eq(describe("<info><desc><channels><channel><label>A</label><")->label, "ch1");
    ck_assert_str_eq(doubt, "is damaged");
    g_autofree char *huge = g_strnfill(LSL_MAX_DESCRIPTION_BYTES + 1, ' ');
    describe(huge);
    ck_assert_str_eq(doubt, "is over the limit of 4 MB");

    ck_assert_str_eq(
        describe("<info><desc><channels><channel><label>A</label></channel></channels><1 2>")
            ->label,
        "A");
    ck_assert_ptr_null(doubt);
    ck_assert(
        describe(CHANNELS("<channel><count_gain>1e-99</count_gain><count_offset>0</count_offset>"
                          "<count_min>0</count_min><count_max>9</count_max></channel>"))
            ->gain == 0);
}
END_TEST

static const struct {
    int32_t format;
    const char *fields;
    double values[2];
    const char *unit;
    double step, reach;
    const char *told;
} SCALES[] = {
    {LIBLSL_FLOAT32, "<unit>uV</unit>", {-30, 187500}, "uV", 0.025, 2e5, ""},
    {LIBLSL_FLOAT32, "<unit>uV</unit>", {NAN, 250000}, "uV", 0.05, 4e5, ""},
    {LIBLSL_DOUBLE64, "<unit>V</unit>", {1e-5, -2e-5}, "V", 2.5e-8, 0.2, ""},
    {LIBLSL_FLOAT32,
     "<scaling_factor>9</scaling_factor>",
     {-30, 40},
     "uV",
     0.025,
     2e5,
     "are assumed"},
    {LIBLSL_FLOAT32, "", {1e-5, -2e-5}, "", 1e-8, 0.08, ""},
    {LIBLSL_FLOAT32, "<unit>uV</unit>", {1e-5, -2e-5}, "uV", 1e-8, 0.08, "check the unit"},
    {LIBLSL_FLOAT32, "<type>PPG</type>", {1e5, 2e5}, "", 1, 8e6, ""},
    {LIBLSL_INT16,
     "<unit>uV</unit><scaling_factor>0.5</scaling_factor>",
     {1, 2},
     "uV",
     0.5,
     16383.5,
     ""},
    {LIBLSL_INT32, "", {-8388608, 5}, "", 1, 8388607, ""},
    {LIBLSL_INT64, "", {1e9, 1e9}, "", 1e3, 8e9, ""},
};

START_TEST(the_first_values_give_a_range)
{
    stream.format = SCALES[_i].format;
    g_autofree char *xml = g_strdup_printf(CHANNELS("<channel>%s</channel>"), SCALES[_i].fields);
    describe(xml);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double)), events = event_list_new();
    g_array_append_vals(values, SCALES[_i].values, 2);
    struct channel channel;
    lsl_choose_scales(&stream, described, values, "x", &channel, events);
    ck_assert_str_eq(channel.unit, SCALES[_i].unit);
    ck_assert_double_eq_tol(channel.gain / SCALES[_i].step, 1, 1e-9);
    ck_assert_double_eq_tol(channel.gain * channel.count_max / SCALES[_i].reach, 1, 1e-9);
    ck_assert_uint_eq(events->len, *SCALES[_i].told != '\0');
    ck_assert(events->len == 0 ||
              strstr(g_array_index(events, struct event, 0).text, SCALES[_i].told));
}
END_TEST

START_TEST(each_of_several_streams_has_a_name_that_chooses_it)
{
    static const struct lsl_stream all[] = {{"Muse", "EEG", "Muse00:55", .host = "pi"},
                                            {"Muse", "PPG", "Muse00:55", .host = "pi"},
                                            {"obci", "EEG", "gui", .host = "one"},
                                            {"obci", "EEG", "gui", .host = "other"},
                                            {"a@b 'c'", "EEG", "1", .host = "pi"},
                                            {"a@b 'c'", "EEG", "1@2", .host = "pi"},
                                            {"alone", "", "", .host = "pi"}};
    static const char *const names[] = {"lsl:Muse@EEG",   "lsl:Muse@PPG",  "lsl:obci@one",
                                        "lsl:obci@other", "lsl:a@b 'c'@1", "lsl:a@b 'c'@1@2",
                                        "lsl:alone"};
    g_autoptr(GArray) streams = g_array_new(FALSE, FALSE, sizeof *all);
    g_array_append_vals(streams, all, G_N_ELEMENTS(all));
    const struct lsl_stream *listed = (struct lsl_stream *)streams->data;
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++) {
        g_autofree char *name = lsl_input_name(streams, &listed[i]);
        ck_assert_str_eq(name, names[i]);
        ck_assert_ptr_eq(lsl_choose(streams, name, LSL_SIGNAL, NULL), &listed[i]);
    }
    ck_assert_ptr_eq(lsl_choose(streams, "Muse", LSL_SIGNAL, NULL), listed);
    ck_assert_ptr_null(lsl_choose(streams, "lsl:Mus", LSL_SIGNAL, NULL));
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(lsl_choose(streams, "lsl:obci", LSL_SIGNAL, &error));
    ck_assert(strstr(error->message, "2 streams") && strstr(error->message, "lsl:obci@other"));
}
END_TEST

START_TEST(what_is_no_signal_is_refused_with_the_reason)
{
    static const struct {
        int32_t channels, format;
        double rate_hz;
        const char *reason;
    } cases[] = {{1, LIBLSL_STRING, 0, "--lsl-markers"},
                 {1, LIBLSL_INT32, 0, "--rate"},
                 {0, LIBLSL_INT8, 9, "1 to 1000"},
                 {INT32_MAX, LIBLSL_INT8, 9, "1 to 1000"},
                 {1, -1, 9, "no format"},
                 {1, LIBLSL_INT8, NAN, "limits"},
                 {1, LIBLSL_INT8, -5, "limits"},
                 {1, LIBLSL_INT8, 1e-9, "limits"},
                 {500, LIBLSL_INT8, 5000, "limits"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct lsl_stream odd = {"x", .channel_count = cases[i].channels, .format = cases[i].format,
                                 .rate_hz = cases[i].rate_hz};
        g_autoptr(GError) error = NULL;
        ck_assert(!lsl_check(&odd, LSL_SIGNAL, 0, &error));
        g_autofree char *text = cli_error_text(error);
        ck_assert_msg(strstr(text, cases[i].reason), "%s", text);
    }
    ck_assert(lsl_check(&stream, LSL_SIGNAL, 250, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, reset_stream, NULL);
    tcase_add_test(tests, units_in_every_spelling);
    tcase_add_test(tests, labels_are_plain_text_and_never_empty);
    tcase_add_test(tests, a_description_that_cannot_be_right_is_not_used);
    tcase_add_loop_test(tests, the_first_values_give_a_range, 0, G_N_ELEMENTS(SCALES));
    tcase_add_test(tests, each_of_several_streams_has_a_name_that_chooses_it);
    tcase_add_test(tests, what_is_no_signal_is_refused_with_the_reason);
}
