/* The EDF writer, judged by EDFlib and by our reader, also when it is cut off at each write. */
#include <edflib.h>
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/local_time.h"
#include "collect.h"
#include "format/edf/edf_file.h"
#include "format/writer.h"
#include "suite.h"

#define RATE 200

/* What the writer was given. */
static struct {
    struct channel channels[2];
    struct stream_info info;
    struct writer *writer;
    GByteArray *status;
    int markers;
} given;

static void (*after_each_write)(void);
static int64_t disk_room = INT64_MAX;

/* Takes the place of the C library's: writes in two halves, onto a disk of limited size. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
ssize_t pwrite(int fd, const void *bytes, size_t length, off_t offset)
{
    if (offset >= disk_room) {
        errno = ENOSPC;
        return -1;
    }
    bool grows = offset + (off_t)length > lseek(fd, 0, SEEK_END);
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
    return (int16_t)(index * (channel ? 1234 : 2));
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
                                             .has_spare_count = true,
                                             .spare_count = 1};
    given.info.channels = given.channels;
    given.info.channel_count = 2;
    given.status = g_byte_array_new();
    given.writer =
        writer_open(path, &given.info, &(struct writer_options){.is_live = is_live}, NULL);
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
    if (!try_samples(count, status, NULL))
        ck_abort_msg("a write failed");
}

static void give_marker(double onset_s, const char *text)
{
    struct event event = {EVENT_ANNOTATION, onset_s, 0, (char *)text};
    struct samples none[2] = {{.first = given.status->len}, {.first = given.status->len}};
    ck_assert(given.writer->write(given.writer, &(struct block){none, &event, 1}, NULL));
    given.markers++;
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

static void expect_all_back(const char *path)
{
    struct collected read = collect(path, NULL);
    expect_truthful(&read);
    ck_assert_uint_eq(read.channels[0].count, given.status->len);
    ck_assert_mem_eq(read.channels[0].status, given.status->data, given.status->len);
    ck_assert_uint_eq(read.annotations->len, given.markers);
    ck_assert_str_eq(read.notices->str, "");
    collected_clear(&read);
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
    give_gap(1000 * RATE);
    give_samples(RATE, SAMPLE_OK);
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
    ck_assert_int_eq(ask_edflib("a.edf"), 6000);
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

static void expect_valid_and_up_to(double now_s)
{
    ck_assert(given.writer->keep_up(given.writer, now_s, NULL));
    ck_assert_int_ge(ask_edflib("live.edf"), 0);
    examine_as_if_killed();
    ck_assert_double_ge(cuts.samples / (double)RATE, now_s - 1.5);
}

START_TEST(cut_off_at_every_write)
{
    open_writer("live.edf", true);
    after_each_write = examine_as_if_killed;
    give_marker(0.5, "first");
    give_samples(450, SAMPLE_OK);
    expect_valid_and_up_to(2.3);

    give_marker(4.1, "during a silence");
    for (int second = 3; second <= 7; second++)
        expect_valid_and_up_to(second);
    ck_assert_uint_eq(cuts.markers, 2);
    give_samples(300, SAMPLE_OK); /* they were only late */
    for (int i = 0; i < 4; i++)
        give_gap(170);
    give_samples(400, SAMPLE_OK);

    for (int i = 0; i < 100; i++) { /* so dense that the file is rewritten */
        give_gap(1);
        give_samples(3, SAMPLE_OK);
    }
    expect_valid_and_up_to(given.status->len / (double)RATE);
    close_writer();
    after_each_write = NULL;

    expect_all_back("live.edf");
    ck_assert_int_gt(cuts.torn, 10);
    ck_assert_int_gt(cuts.all, cuts.torn + 10);
}
END_TEST

static char *write_with_start(const char *path, bool learns_it, gsize *size)
{
    const int64_t start_us = local_time_from_iso("2026-03-01T23:59:59.998765");
    given.info.start_us = learns_it ? 0 : start_us;
    given.markers = 0;
    open_writer(path, learns_it);
    give_marker(0.5, "first");
    for (int step = 0; step < 120; step++) {
        if (learns_it) /* from the next day back into this one */
            given.info.start_us = start_us + 1000 * MAX(0, 25 - step);
        give_samples(RATE / 10, step == 9 || step == 10 ? SAMPLE_LOST : SAMPLE_OK);
        if (learns_it && step >= 9)
            ck_assert_int_ge(ask_edflib(path), 2);
    }
    close_writer();
    expect_all_back(path);
    g_byte_array_unref(given.status);
    char *bytes = NULL;
    ck_assert(g_file_get_contents(path, &bytes, size, NULL));
    return bytes;
}

START_TEST(a_start_that_is_learnt_late_leaves_no_trace)
{
    gsize live_size, known_size;
    after_each_write = examine_as_if_killed;
    g_autofree char *live = write_with_start("live.edf", true, &live_size);
    after_each_write = NULL;
    g_autofree char *known = write_with_start("known.edf", false, &known_size);
    ck_assert_uint_eq(live_size, known_size);
    ck_assert_mem_eq(live, known, known_size);
    ck_assert_int_gt(cuts.all, 20);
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
    tcase_add_test(tests, a_start_that_is_learnt_late_leaves_no_trace);
    tcase_add_loop_test(tests, a_full_disk_leaves_a_valid_file, 0, 6);
    tcase_add_loop_test(tests, users_text_stays_inside_its_fields, 0, 3);
}
