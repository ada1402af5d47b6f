/* Whatever a channel's range: it comes back exactly, or a notice gives the step that it keeps. */
#include <edflib.h>
#include <string.h>
#include <unistd.h>

#include "collect.h"
#include "format/writer.h"
#include "suite.h"

#define COUNT 50

/* Returns the largest error, as EDFlib reads the file, in the channel's unit. */
static double write_and_compare(struct channel channel, struct writer_report *report)
{
    double values[COUNT], read[COUNT], worst = 0;
    uint8_t status[COUNT];
    memset(status, SAMPLE_OK, sizeof status);
    double span = (double)channel.count_max - channel.count_min;
    for (int i = 0; i < COUNT; i++)
        values[i] = (channel.count_min + round(span * i / (COUNT - 1))) * channel.gain;
    channel.rate_hz = COUNT;
    struct stream_info info = {.channels = &channel, .channel_count = 1};
    struct writer *writer =
        writer_open("a.edf", &info, &(struct writer_options){.report = report}, NULL);
    ck_assert_ptr_nonnull(writer);
    ck_assert(writer->write(
        writer, &(struct block){.channels = &(struct samples){0, COUNT, values, status}}, NULL));
    ck_assert(writer->finish(writer, NULL));
    writer_free(writer);

    g_autofree struct edf_hdr_struct *header = g_new0(struct edf_hdr_struct, 1);
    ck_assert_int_eq(edfopen_file_readonly(report->path, header, EDFLIB_READ_ALL_ANNOTATIONS), 0);
    ck_assert_int_eq(edfread_physical_samples(header->handle, 0, COUNT, read), COUNT);
    edfclose_file(header->handle);
    bool in_microvolts = g_str_has_prefix(header->signalparam[0].physdimension, "uV");
    double factor = in_microvolts ? channel_microvolts_per_unit(&channel) : 1;
    struct collected ours = collect(report->path, NULL);
    for (int i = 0; i < COUNT; i++) {
        worst = fmax(worst, fabs(read[i] / factor - values[i]));
        worst = fmax(worst, fabs(ours.channels[0].values[i] / factor - values[i]));
    }
    collected_clear(&ours);
    unlink(report->path);
    return worst;
}

static const char *last_notice(const struct writer_report *report)
{
    guint count = report->notices->len;
    return count ? g_array_index(report->notices, struct event, count - 1).text : "";
}

static const struct {
    const char *unit;
    double gain;
    int32_t least, most;
    const char *path, *notice;
    double error;
} CASES[] = {
    {"uV", 0.001, 59980123, 60012457, "a.edf", NULL, 1e-9},
    {"V", 1e-9, -60012457, -59980123, "a.edf", NULL, 1e-15},
    {"", 1, 7, 7, "a.edf", NULL, 0},
    {"uV", 0.001, 59000123, 61000457, "a.edf", "16 bits round \"\" to steps of 0.0305 uV", 0.0153},
    {"uV", 0.01, -12, 6000045, "a.bdf", "writing a.bdf", 1e-9},
    {"g", 0.001, -40000, 40000, "a.bdf", "writing a.bdf", 1e-9},
    {"mV", 1e-6, -123, 60000457, "a.bdf", "24 bits round \"\" to steps of 0.00358 uV", 1.8e-6},
};

START_TEST(the_format_follows_from_range_and_resolution)
{
    struct channel channel = {
        .gain = CASES[_i].gain, .count_min = CASES[_i].least, .count_max = CASES[_i].most};
    channel_set_unit(&channel, CASES[_i].unit);
    struct writer_report report = {0};
    ck_assert_double_le(write_and_compare(channel, &report), CASES[_i].error);
    ck_assert_str_eq(report.path, CASES[_i].path);
    if (CASES[_i].notice)
        assert_contains(last_notice(&report), CASES[_i].notice);
    else
        ck_assert_uint_eq(report.notices->len, 0);
    writer_report_clear(&report);
}
END_TEST

START_TEST(nothing_is_rounded_silently)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 200; i++) {
        int32_t least = (int32_t)((i % 3 - 1) * pow(10, g_rand_double_range(random, 0, 8.9)));
        struct channel channel = {.gain = pow(10, -g_rand_int_range(random, 3, 10)),
                                  .count_min = least,
                                  .count_max =
                                      least + (int32_t)pow(10, g_rand_double_range(random, 0, 9))};
        channel_set_unit(&channel, i % 2 ? "uV" : "");
        struct writer_report report = {0};
        double error = write_and_compare(channel, &report);
        const char *step = strstr(last_notice(&report), "steps of ");
        double allowed =
            step ? 0.505 * g_ascii_strtod(step + strlen("steps of "), NULL) : 1e-4 * channel.gain;
        ck_assert_msg(error <= allowed, "%d to %d by %g is off by %g", least, channel.count_max,
                      channel.gain, error);
        writer_report_clear(&report);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_format_follows_from_range_and_resolution, 0,
                        G_N_ELEMENTS(CASES));
    tcase_add_test(tests, nothing_is_rounded_silently);
}
