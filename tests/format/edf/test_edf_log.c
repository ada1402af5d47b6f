/* Slow band powers beside a fast signal: exact where their counts fit, else as logarithms. */
#include <edflib.h>
#include <string.h>

#include "collect.h"
#include "format/writer.h"
#include "suite.h"

#define RATE    512
#define SECONDS 8

enum {
    RAW,
    WHOLE,
    FLOATING,
    CHANNELS
};

static const double POWERS[CHANNELS][SECONDS] = {
    [WHOLE] = {3, 1, 2, NAN, 1234567, 16777215, 99, 7},
    [FLOATING] = {0.004, NAN, 0, -3.25, 8.5e11, 17.125, 1, 2}};

static struct channel channels[CHANNELS] = {
    {.label = "raw",
     .unit = "uV",
     .rate_hz = RATE,
     .gain = 0.25,
     .count_min = -32768,
     .count_max = 32767},
    {.label = "delta", .rate_hz = 1, .gain = 1, .count_max = 16777215, .spans_decades = true},
    {.label = "theta",
     .unit = "uV^2",
     .rate_hz = 1,
     .gain = 0.001,
     .count_min = INT32_MIN,
     .count_max = INT32_MAX,
     .spans_decades = true}};

/* In quarters of a second. The powers come in any of them, and those of the last second never. */
static void write_powers(const char *path, bool is_live, struct writer_report *report)
{
    struct stream_info info = {.channels = channels, .channel_count = CHANNELS};
    struct writer *writer = writer_open(
        path, &info, &(struct writer_options){.is_live = is_live, .report = report}, NULL);
    ck_assert_ptr_nonnull(writer);
    double raw[RATE / 4] = {0};
    uint8_t good[RATE / 4];
    memset(good, SAMPLE_OK, sizeof good);
    for (int quarter = 0; quarter < 4 * SECONDS + 2; quarter++) {
        int second = quarter / 4;
        struct samples samples[CHANNELS] = {{(int64_t)quarter * RATE / 4, RATE / 4, raw, good}};
        double values[CHANNELS];
        uint8_t status[CHANNELS];
        for (int i = WHOLE; i < CHANNELS && second < SECONDS && quarter % 4 == second % 4; i++) {
            values[i] = POWERS[i][second];
            status[i] = isnan(values[i]) ? SAMPLE_LOST : SAMPLE_OK;
            samples[i] = (struct samples){second, 1, &values[i], &status[i]};
        }
        ck_assert(writer->write(writer, &(struct block){.channels = samples}, NULL));
        ck_assert(!is_live || writer->keep_up(writer, (quarter + 1) / 4.0, NULL));
    }
    ck_assert(writer->finish(writer, NULL));
    writer_free(writer);
}

static void expect_powers(const struct collected *read, int channel, double tolerance)
{
    for (int i = 0; i < SECONDS; i++) {
        double given = POWERS[channel][i], found = read->channels[channel].values[i];
        ck_assert_msg(isnan(given) ? isnan(found) : fabs(found - given) <= tolerance * fabs(given),
                      "%g became %g", given, found);
    }
    ck_assert_int_eq(read->channels[channel].status[SECONDS], SAMPLE_LOST);
}

START_TEST(powers_come_back)
{
    bool is_bdf = _i & 1;
    const char *path = is_bdf ? "a.bdf" : "a.edf";
    struct writer_report report = {0};
    write_powers(path, _i & 2, &report);
    ck_assert_str_eq(report.path, path);
    ck_assert_uint_eq(report.notices->len, 1);
    const char *notice = g_array_index(report.notices, struct event, 0).text;
    ck_assert_ptr_nonnull(strstr(notice, "to within 0.074%"));
    ck_assert_int_eq(strstr(notice, "and 1 more channel") == NULL, is_bdf);
    writer_report_clear(&report);

    struct collected read = collect(path, NULL);
    ck_assert_pstr_eq(read.error, NULL);
    ck_assert_uint_eq(read.channels[RAW].count, SECONDS * RATE + RATE / 2);
    expect_powers(&read, WHOLE, is_bdf ? 0 : 0.00027);
    expect_powers(&read, FLOATING, 0.00074);
    ck_assert_str_eq(read.info.channels[FLOATING].unit, "uV^2");
    collected_clear(&read);

    g_autofree struct edf_hdr_struct *header = g_new0(struct edf_hdr_struct, 1);
    ck_assert_int_eq(edfopen_file_readonly(path, header, EDFLIB_READ_ALL_ANNOTATIONS), 0);
    edfclose_file(header->handle);
    ck_assert_str_eq(header->signalparam[FLOATING].physdimension, "Filtered");
    ck_assert_str_eq(g_strchomp(header->signalparam[FLOATING].prefilter),
                     "sign*LN[sign*(uV^2    )/(0.000001)]/(0.001476)");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, powers_come_back, 0, 4);
}
