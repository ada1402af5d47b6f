/* The EDF writer, judged by EDFlib and by our reader, also when it is cut off at each write. */
#include <edflib.h>
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/local_time.h"
#include "collect.h"
#include "format/edf/edf_repair.h"
#include "format/edf/read/edf_file.h"
#include "format/writer.h"
#include "radio_link.h"
#include "suite.h"

#define RATE 200

/* What the writer was given. */
static struct {
    struct channel channels[2];
    struct stream_info info;
    struct writer *writer;
    GByteArray *status;
    GArray *markers;
    const char *path;
    bool has_no_spare;
    struct writer_report *report;
} given;

static void (*after_each_write)(void);
static int64_t disk_room = INT64_MAX;
static int overwrites; /* in a file that has its name, past the header's first block */

/* Takes the place of the C library's: writes in two halves, onto a disk of limited size. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
ssize_t pwrite(int fd, const void *bytes, size_t length, off_t offset)
{
    if (offset >= disk_room) {
        errno = ENOSPC;
        return -1;
    }
    off_t size = lseek(fd, 0, SEEK_END);
    bool grows = offset + (off_t)length > size;
    overwrites += offset < size && offset + (off_t)length > EDF_BLOCK_SIZE && given.path &&
                  g_file_test(given.path, G_FILE_TEST_EXISTS);
    size_t part = MIN(grows && length > 600 ? length / 2 : length, (size_t)(disk_room - offset));
    ssize_t written = syscall(SYS_pwrite64, fd, bytes, part, offset);
    void (*observer)(void) = g_steal_pointer(&after_each_write);
    if (observer)
        observer();
    after_each_write = observer;
    return written;
}

static int32_t count_at(int64_t index, int channel)
{
    return (int16_t)(index * (channel ? 1236 : 4) + 2); /* never 0 or 1, which fill gaps */
}

static void open_writer(const char *path, bool is_live)
{
    for (int i = 0; i < 2; i++)
        given.channels[i] = (struct channel){.label = "ch",
                                             .unit = "uV",
                                             .rate_hz = RATE,
                                             .gain = 3000 / 32768.0,
                                             .count_min = -32768,
                                             .count_max = 32767,
                                             .has_spare_count = !given.has_no_spare,
                                             .spare_count = 1};
    given.info.channels = given.channels;
    given.info.channel_count = 2;
    given.status = g_byte_array_new();
    given.markers = event_list_new();
    given.path = path;
    given.writer =
        writer_open(path, &given.info,
                    &(struct writer_options){.is_live = is_live, .report = given.report}, NULL);
    ck_assert_ptr_nonnull(given.writer);
}

static bool try_samples(int count, enum sample_status status, GError **error)
{
    g_autofree double *values = g_new(double, 2 * count);
    g_autofree uint8_t *statuses = memset(g_malloc(count), status, count);
    struct samples channels[2];
    for (int channel = 0; channel < 2; channel++) {
        channels[channel] =
            (struct samples){given.status->len, count, values + channel * count, statuses};
        for (int i = 0; i < count; i++)
            channels[channel].values[i] =
                status == SAMPLE_LOST
                    ? NAN
                    : count_at(given.status->len + i, channel) * given.channels[0].gain;
    }
    g_byte_array_append(given.status, statuses, count);
    return given.writer->write(given.writer, &(struct block){.channels = channels}, error);
}

static void give_samples(int count, enum sample_status status)
{
    if (count > 0 && !try_samples(count, status, NULL))
        ck_abort_msg("a write failed");
}

static void give_marker(double onset_s, const char *text)
{
    struct event event = {
        .kind = EVENT_ANNOTATION, .onset_s = onset_s, .duration_s = 0, .text = (char *)text};
    struct samples none[2] = {{.first = given.status->len}, {.first = given.status->len}};
    ck_assert(given.writer->write(given.writer, &(struct block){none, &event, 1}, NULL));
    g_array_append_val(given.markers, ((struct event){.kind = EVENT_ANNOTATION,
                                                      .onset_s = onset_s,
                                                      .duration_s = 0,
                                                      .text = g_strdup(text)}));
}

static void give_gap(int lost)
{
    give_samples(1, SAMPLE_SUSPECT);
    give_samples(lost, SAMPLE_LOST);
}

static void close_writer(void)
{
    ck_assert(given.writer->finish(given.writer, NULL));
    writer_free(given.writer);
}

/* The number of annotations that EDFlib finds, or -1 if it refuses the file. */
static long long ask_edflib(const char *path)
{
    g_autofree struct edf_hdr_struct *header = g_new0(struct edf_hdr_struct, 1);
    if (edfopen_file_readonly(path, header, EDFLIB_READ_ALL_ANNOTATIONS) != 0)
        return -1;
    edfclose_file(header->handle);
    return header->annotations_in_file;
}

/* What is called good is right, and what was not good is not called so. */
static void expect_truthful(const struct collected *read)
{
    ck_assert_pstr_eq(read->error, NULL);
    for (size_t i = 0; i < read->channels[1].count; i++) {
        if (sample_is_good(read->channels[1].status[i]) &&
            (i >= given.status->len || !sample_is_good(given.status->data[i]) ||
             read->channels[1].values[i] != count_at(i, 1) * given.channels[1].gain))
            ck_abort_msg("sample %zu is called good", i);
    }
}

static int compare_markers(const void *one, const void *other)
{
    const struct event *a = one, *b = other;
    return fabs(a->onset_s - b->onset_s) > 1e-6 ? (a->onset_s > b->onset_s ? 1 : -1)
                                                : strcmp(a->text, b->text);
}

static void expect_all_back(const char *path)
{
    struct collected read = collect(path, NULL);
    expect_truthful(&read);
    ck_assert_uint_eq(read.channels[0].count, given.status->len);
    ck_assert_mem_eq(read.channels[0].status, given.status->data, given.status->len);
    ck_assert_mem_eq(read.channels[1].status, given.status->data, given.status->len);
    ck_assert_uint_eq(read.annotations->len, given.markers->len);
    g_array_sort(read.annotations, compare_markers);
    g_array_sort(given.markers, compare_markers);
    for (guint i = 0; i < given.markers->len; i++) {
        if (compare_markers(&g_array_index(read.annotations, struct event, i),
                            &g_array_index(given.markers, struct event, i)) != 0)
            ck_abort_msg("marker %u differs", i);
    }
    ck_assert_str_eq(read.notices->str, "");
    collected_clear(&read);
}

/* As EDFlib finds them. With `is_exact`, they cover nothing else but the padding. */
static void expect_gaps_covered(const char *path, bool is_exact)
{
    g_autofree struct edf_hdr_struct *header = g_new0(struct edf_hdr_struct, 1);
    ck_assert_int_eq(edfopen_file_readonly(path, header, EDFLIB_READ_ALL_ANNOTATIONS), 0);
    g_autofree uint8_t *covered = g_malloc0(given.status->len);
    struct edf_annotation_struct found;
    for (int i = 0; edf_get_annotation(header->handle, i, &found) == 0; i++) {
        int64_t start = llround((double)found.onset / 1e7 * RATE);
        int64_t end = start + llround(g_ascii_strtod(found.duration, NULL) * RATE);
        for (int64_t k = start;
             g_str_equal(found.annotation, GAP_TEXT) && k < MIN(end, given.status->len); k++)
            covered[k]++;
    }
    edfclose_file(header->handle);
    for (guint i = 0; i < given.status->len; i++) {
        bool is_bad = !sample_is_good(given.status->data[i]);
        if (covered[i] < is_bad || covered[i] > (is_bad || !is_exact))
            ck_abort_msg("sample %u is covered %d times", i, covered[i]);
    }
}

START_TEST(any_length_comes_back_exactly)
{
    const int lengths[] = {1, 2, 199, 200, 201, 400, 1234};
    open_writer("a.edf", false);
    give_samples(lengths[_i], SAMPLE_OK);
    give_samples(1, SAMPLE_SUSPECT);
    close_writer();
    expect_all_back("a.edf");
    ck_assert_int_eq(ask_edflib("a.edf"), lengths[_i] == 199 ? 0 : 1); /* the padding */
}
END_TEST

START_TEST(a_long_gap_is_one_annotation)
{
    open_writer(_i ? "a.bdf" : "a.edf", _i);
    give_samples(399, SAMPLE_OK);
    give_gap(RATE);
    for (int i = 1; i < 1000; i++)
        give_samples(RATE, SAMPLE_LOST);
    give_samples(50, SAMPLE_LOST);
    give_samples(RATE - 50, SAMPLE_OK);
    close_writer();
    expect_all_back(_i ? "a.bdf" : "a.edf");
    ck_assert_int_eq(ask_edflib(_i ? "a.bdf" : "a.edf"), 1);
}
END_TEST

START_TEST(the_densest_gaps_and_markers_are_all_kept)
{
    open_writer("a.edf", _i);
    give_samples(10 * RATE, SAMPLE_OK);
    for (int i = 0; i < 1000; i++) {
        give_samples(1, SAMPLE_LOST);
        give_samples(1, SAMPLE_OK);
    }
    for (int i = 0; i < 5000; i++)
        give_marker(19.5, "one of a great many markers");
    give_samples(RATE, SAMPLE_OK);
    close_writer();
    expect_all_back("a.edf");
    expect_gaps_covered("a.edf", !_i);
    if (_i)
        ck_assert_int_eq(overwrites, 0);
    else
        ck_assert_int_eq(ask_edflib("a.edf"), 6000);

    struct collected cut = collect("a.edf", &(struct source_options){.duration_s = 20});
    ck_assert_uint_eq(cut.annotations->len, 5000);
    collected_clear(&cut);
}
END_TEST

static void give_random_marker(GRand *random)
{
    const char *const words[] = {"a", "сон", "€ ", "lights out", "radioeeg3,", "radioeeg3,more:"};
    g_autoptr(GString) text = g_string_new("");
    for (int i = g_rand_int_range(random, 0, 9) ? 1 : g_rand_int_range(random, 1, 300); i > 0; i--)
        g_string_append(text, words[g_rand_int_range(random, 0, G_N_ELEMENTS(words))]);
    give_marker(MAX(0, (int)given.status->len + g_rand_int_range(random, -300, 300)) / (double)RATE,
                text->str);
}

static void give_random_stretch(GRand *random)
{
    int longest_good = 1 << g_rand_int_range(random, 0, 9),
        longest_gap = 1 << g_rand_int_range(random, 0, 10);
    for (guint end = given.status->len + g_rand_int_range(random, 1, 3 * RATE);
         given.status->len < end;) {
        give_samples(g_rand_int_range(random, 0, longest_good + 1), SAMPLE_OK);
        give_samples(g_rand_int_range(random, 0, 2), SAMPLE_SUSPECT);
        give_samples(g_rand_int_range(random, 0, g_rand_boolean(random) ? 2 : longest_gap + 1),
                     SAMPLE_LOST);
    }
    for (int i = g_rand_int_range(random, 0, g_rand_boolean(random) ? 3 : 60); i > 0; i--)
        give_random_marker(random);
}

START_TEST(any_gaps_and_markers_come_back_exactly)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(_i);
    bool is_live = _i % 2;
    const char *path = g_rand_boolean(random) ? "a.edf" : "a.bdf";
    given.has_no_spare = g_rand_boolean(random);
    given.info.start_us =
        local_time_from_iso("2026-03-01T22:15:07") + g_rand_int_range(random, 0, 1000000);
    given.info.stamps_hold_fraction = !is_live && g_rand_boolean(random);
    if (!is_live && g_rand_boolean(random))
        g_strlcpy(given.info.identity.equipment, "Other", sizeof given.info.identity.equipment);
    open_writer(path, is_live);
    for (int i = 0; i < 12; i++)
        give_random_stretch(random);
    give_samples(g_rand_int_range(random, 1, 3), SAMPLE_OK);
    close_writer();
    expect_all_back(path);
    expect_gaps_covered(path, !is_live);
    ck_assert(!is_live || overwrites == 0);
    struct collected read = collect(path, NULL);
    ck_assert_int_eq(read.info.start_us, given.info.start_us);
    collected_clear(&read);
}
END_TEST

static struct {
    int all, torn;
    size_t samples;
    guint markers;
} cuts;

static void examine_as_if_killed(void)
{
    g_autofree char *bytes = NULL;
    gsize size;
    if (!g_file_get_contents("live.edf", &bytes, &size, NULL))
        return; /* it takes its name only when it is valid */
    ck_assert(g_file_set_contents_full("cut.edf", bytes, size, G_FILE_SET_CONTENTS_CONSISTENT, 0666,
                                       NULL));
    cuts.all++;

    struct collected read = collect("cut.edf", NULL);
    expect_truthful(&read);
    ck_assert_uint_ge(read.channels[0].count + RATE, cuts.samples);
    ck_assert_uint_ge(read.annotations->len, cuts.markers);
    cuts.samples = read.channels[0].count;
    cuts.markers = read.annotations->len;
    if (ask_edflib("cut.edf") < 0) {
        cuts.torn++;
        assert_contains(read.notices->str, "radioeeg repair");
        struct edf_repair repair;
        ck_assert(edf_repair("cut.edf", &repair, NULL));
        ck_assert_int_ge(ask_edflib("cut.edf"), 0);
        ck_assert_int_eq(repair.records, (read.channels[0].count + RATE - 1) / RATE);
        edf_repair_clear(&repair);
    }
    collected_clear(&read);
}

static void go_silent_until(double now_s)
{
    ck_assert(given.writer->keep_up(given.writer, now_s, NULL));
    ck_assert_int_ge(ask_edflib("live.edf"), 0);
    examine_as_if_killed();
}

START_TEST(cut_off_at_every_write)
{
    open_writer("live.edf", true);
    after_each_write = examine_as_if_killed;
    give_marker(0.5, "first");
    give_samples(450, SAMPLE_OK);
    go_silent_until(6);
    ck_assert_uint_eq(cuts.samples, 400);
    give_samples(800, SAMPLE_OK); /* they were only late */

    give_marker(8.1, "during a silence");
    go_silent_until(9.7);
    ck_assert_uint_eq(cuts.markers, 2);
    ck_assert_uint_eq(cuts.samples, 9 * RATE);
    for (int i = 0; i < 4; i++)
        give_samples(170, SAMPLE_LOST);
    give_samples(400, SAMPLE_OK);

    for (int i = 0; i < 400; i++) {
        give_gap(1);
        give_samples(i < 200 ? 0 : 3, SAMPLE_OK);
        ck_assert_uint_ge(cuts.samples + 3 * RATE / 2, given.status->len);
    }
    close_writer();
    after_each_write = NULL;

    expect_all_back("live.edf");
    ck_assert_int_gt(cuts.torn, 10);
    ck_assert_int_gt(cuts.all, cuts.torn + 5);
}
END_TEST

START_TEST(a_marker_in_an_outage_costs_late_samples_only_where_none_are_expected)
{
    struct writer_report report = {0};
    given.info.keeps_backlog = _i;
    given.report = &report;
    open_writer("live.edf", true);
    give_samples(250, SAMPLE_OK);
    give_marker(2.5, "in the silence");
    go_silent_until(5.9); /* but only the marker's own record is given up */
    ck_assert_uint_eq(cuts.markers, !_i);
    give_samples(750, SAMPLE_OK);
    close_writer();
    ck_assert_uint_eq(report.notices->len, !_i);
    if (!_i) {
        assert_contains(g_array_index(report.notices, struct event, 0).text, ": 350 samples came");
        memset(given.status->data + 250, SAMPLE_LOST, 350);
    }
    expect_all_back("live.edf");
    writer_report_clear(&report);
}
END_TEST

START_TEST(a_flood_of_markers_is_bounded_and_told_of)
{
    struct writer_report report = {0};
    given.report = &report;
    open_writer("live.edf", true);
    g_autofree char *text = g_strnfill(17 << 20, 'x');
    give_marker(0, text);
    give_marker(0.1, "one too many");
    give_samples(RATE, SAMPLE_OK);
    close_writer();
    assert_contains(g_array_index(report.notices, struct event, 0).text, "1 markers are left out");
    writer_report_clear(&report);
}
END_TEST

START_TEST(a_start_that_is_learnt_late_moves_no_marker)
{
    const int64_t start_us = local_time_from_iso("2026-03-01T23:59:59.998765");
    after_each_write = examine_as_if_killed;
    open_writer("live.edf", true);
    give_marker(0.5, "first");
    for (int step = 0; step < 40; step++) { /* from the next day back into this one */
        given.info.start_us = start_us + 1000 * MAX(0, 25 - step);
        give_samples(RATE / 10, step == 9 || step == 10 ? SAMPLE_LOST : SAMPLE_OK);
    }
    after_each_write = NULL;
    writer_free(given.writer); /* as if killed */
    expect_all_back("live.edf");
    expect_gaps_covered("live.edf", true);
    struct collected read = collect("live.edf", NULL);
    ck_assert_int_eq(read.info.start_us, start_us);
    collected_clear(&read);
}
END_TEST

START_TEST(a_live_file_of_many_unlike_channels_knows_each_ones_lost_samples)
{
    struct samples samples[40];
    g_autofree struct channel *channels = g_new(struct channel, G_N_ELEMENTS(samples));
    double values[RATE] = {NAN}, zeros[RATE] = {0};
    uint8_t status[RATE] = {SAMPLE_LOST}, good[RATE] = {0};
    for (int i = 0; i < (int)G_N_ELEMENTS(samples); i++) {
        channels[i] = (struct channel){.label = {(char)('A' + i)},
                                       .rate_hz = RATE,
                                       .gain = 1,
                                       .count_min = -100,
                                       .count_max = 100,
                                       .has_spare_count = true,
                                       .spare_count = i + 1};
        samples[i] = (struct samples){0, RATE, i ? values : zeros, i ? status : good};
    }
    struct stream_info info = {.channels = channels, .channel_count = G_N_ELEMENTS(samples)};
    given.writer = writer_open("a.edf", &info, &(struct writer_options){.is_live = true}, NULL);
    ck_assert(given.writer->write(given.writer, &(struct block){.channels = samples}, NULL));
    writer_free(given.writer);
    ck_assert_int_eq(ask_edflib("a.edf"), 1);
    struct collected read = collect("a.edf", NULL);
    ck_assert_uint_eq(read.annotations->len, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++)
        ck_assert_mem_eq(read.channels[i].status, samples[i].status, RATE);
    collected_clear(&read);
}
END_TEST

START_TEST(a_full_disk_leaves_a_valid_file)
{
    disk_room = 5000 + 397 * _i;
    open_writer("live.edf", true);
    g_autoptr(GError) error = NULL;
    for (int i = 0;
         try_samples(_i % 2 ? 50 : 5, i < 100 || i % 2 ? SAMPLE_OK : SAMPLE_LOST, &error);)
        i++;
    writer_free(given.writer);
    assert_contains(error->message, "live.edf: cannot write: No space left on device; the disk");
    ck_assert_int_ge(ask_edflib("live.edf"), 0);
    struct collected read = collect("live.edf", NULL);
    expect_truthful(&read);
    ck_assert_uint_ge(read.channels[0].count, given.status->len - 2 * RATE);
    collected_clear(&read);
}
END_TEST

START_TEST(users_text_stays_inside_its_fields)
{
    g_autofree char *long_name = g_strnfill(80, 'n');
    const char *const subjects[][2] = {{"Жанна Щербак", "Zhanna Shcherbak"},
                                       {"Zoë\n37°", "Zoe 37deg"},
                                       {long_name, long_name + 6}};
    g_strlcpy(given.info.subject, subjects[_i][0], sizeof given.info.subject);
    given.info.start_us =
        local_time_from_iso(_i ? "1970-01-02T00:00:00" : "2026-03-01T22:15:07.25");
    open_writer("first.edf", false);
    writer_free(given.writer);
    g_strlcpy(given.channels[0].label, "EDF Annotations", sizeof given.channels[0].label);
    g_strlcpy(given.channels[1].label, "µV лоб %s%n and so on", sizeof given.channels[1].label);
    given.writer = writer_open("a.edf", &given.info, &(struct writer_options){0}, NULL);
    give_marker(0, "сон\x14+1\x15");
    give_samples(RATE, SAMPLE_OK);
    close_writer();

    ck_assert_int_eq(ask_edflib("a.edf"), 1);
    struct collected read = collect("a.edf", NULL);
    ck_assert_str_eq(read.info.subject, subjects[_i][1]);
    ck_assert_int_eq(read.info.start_us, _i ? 0 : given.info.start_us);
    ck_assert_str_eq(read.info.channels[0].label, "EDF_Annotations");
    ck_assert_str_eq(read.info.channels[1].label, "uV lob %s%n and");
    ck_assert_str_eq(g_array_index(read.annotations, struct event, 0).text, "сон +1 ");
    collected_clear(&read);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_length_comes_back_exactly, 0, 7);
    tcase_add_loop_test(tests, a_long_gap_is_one_annotation, 0, 2);
    tcase_add_loop_test(tests, the_densest_gaps_and_markers_are_all_kept, 0, 2);
    tcase_add_test(tests, cut_off_at_every_write);
    tcase_add_loop_test(tests, any_gaps_and_markers_come_back_exactly, 0, 4 * seed_count());
    tcase_add_loop_test(
        tests, a_marker_in_an_outage_costs_late_samples_only_where_none_are_expected, 0, 2);
    tcase_add_test(tests, a_flood_of_markers_is_bounded_and_told_of);
    tcase_add_test(tests, a_start_that_is_learnt_late_moves_no_marker);
    tcase_add_test(tests, a_live_file_of_many_unlike_channels_knows_each_ones_lost_samples);
    tcase_add_loop_test(tests, a_full_disk_leaves_a_valid_file, 0, 6);
    tcase_add_loop_test(tests, users_text_stays_inside_its_fields, 0, 3);
}
