/* Forms of lines, each read from a file and from a capture of a port, with the same result. */
#include "suite.h"

#include "format/capture.h"
#include "source/source.h"

#define ROWS    800
#define RATE_HZ 250

/*
 * In a form, A and B stand for whole signals, F for one with decimals, V for A in volts and Z for A
 * with leading zeros. N counts the rows, W does so in a byte, and M, U and S are times in ms, us
 * and s. C is a time of day and T one in minutes and seconds, which only a file has. P is a rare
 * pulse, and G a flag. A backquote keeps the next letter as it is.
 */
static const struct form {
    const char *header, *line, *labels, *columns;
} forms[] = {
    {"", "F", "raw", "signal"},
    {"Ready.\n", "A,", "raw", "signal"},
    {"", "V", "raw", "signal"},
    {"", "Z,", "raw", "signal"},
    {"", "A,B", "ch1,ch2", "signal:2"},
    {"", "A B", "ch1,ch2", "signal:2"},
    {"", "A,B,A", "ch1,ch2,ch3", "signal:3"},
    {"", "0,1023,A", "ch3", "skip:2,ch3"},
    {"", "M,A", "raw", "ms,signal"},
    {"", "M,A,B", "ch1,ch2", "ms,signal:2"},
    {"", "U,A,V", "raw,voltage", "us,signal:2"},
    {"", "S;F;", "raw", "s,signal"},
    {"", "B\tM A", "ch1,ch2", "signal,ms,signal"},
    {"", "N,A,B", "ch1,ch2", "counter,signal:2"},
    {"", "A,W,G,P", "raw", "signal,counter,skip,marker"},
    {"", "Level: A", "Level", "signal"},
    {"", "`Fp1:A,`Fp2:B", "Fp1,Fp2", "signal:2"},
    {"", "`Fp1: A, `Fp2: B", "Fp1,Fp2", "signal:2"},
    {"", "O1: F, O2: F", "O1,O2", "signal:2"},
    {"", "EE`G(u`V): F | `Min: 0, `Max: 900", "EEG", "signal,skip:2"},
    {"", "t=U raw=A", "raw", "us,signal"},
    {"", "`Channel 1: A m`V `Channel 2: B m`V", "Channel 1,Channel 2", "signal:2"},
    {"", ">eeg:M:F", "eeg 2", "ms,signal"},
    {"", "(A, B)", "ch1,ch2", "signal:2"},
    {"", "\033[0;32meeg: A\033[0m", "eeg", "signal"},
    {"when,x\n", "01-`Mar-2026 C,A", "x", "time,signal"},
    {"", "$A B;", "ch1,ch2", "signal:2"},
    {"", "b'A\\r\\n'", "raw", "signal"},
    {"", "{\"n\":N,\"eeg\":[A,B]}", "eeg,eeg 2", "counter,signal:2"},
    {"", ">left:A\n>right:B", "left,right", "signal:2"},
    {"", "left,A\nright,B", "left,right", "signal:2"},
    {"Time (ms), Fp1 (uV)\n", "M, F", "Fp1", "ms,signal"},
    {"board_ms,sampleCount,isValid,lo_flag,dt_ms,adc\n", "M,N,1,G,B,A", "adc",
     "ms,counter,skip:3,signal"},
    {"timer,x,y\n", "M,W,A", "y", "ms,counter,signal"},
    {"", "C -> EE`G:A", "EEG", "time,signal"},
    {"", "C -> A B", "ch1,ch2", "time,signal:2"},
    {"", "C > A", "raw", "time,signal"},
    {"", "[2026-03-01 C] A", "raw", "time,signal"},
    {"'Elapsed time','EEG'\n'hh:mm:ss.mmm','uV'\n", "'C',A", "EEG", "time,signal"},
    {"'Elapsed time','O1'\n'hh:mm:ss.mmm','uV'\n", "'T',A", "O1", "time,signal"},
};

static int wave(int row, double hz)
{
    return (int)lround(512 + 100 * sin(2 * G_PI * hz * row / RATE_HZ));
}

static int whole_field(char letter, int row)
{
    static const char letters[] = "ABNWMUPG";
    int values[] = {wave(row, 10),       wave(row, 7),   row,         row % 256, 1000 + 4 * row,
                    100000 + 4000 * row, row % 300 == 5, row % 3 == 0};
    return strchr(letters, letter) ? values[strchr(letters, letter) - letters] : -1;
}

static double signal_field(char letter, int row)
{
    if (letter == 'F')
        return (wave(row, 10) - 512) * 0.37;
    if (letter == 'V')
        return round(wave(row, 10) / 204.6 * 1e4) / 1e4;
    return wave(row, letter == 'B' ? 7 : 10);
}

/* Returns the first signal's value. */
static double put_line(GString *text, const char *form, int row)
{
    double first = NAN;
    for (; *form; form++) {
        int ms = (row / 8 + 1) * 32, whole = whole_field(*form, row);
        if (isnan(first) && strchr("ABFVZ", *form))
            first = signal_field(*form, row);
        if (whole >= 0)
            g_string_append_printf(text, "%d", whole);
        else if (*form == 'F')
            g_string_append_printf(text, "%.2f", signal_field('F', row));
        else if (*form == 'Z')
            g_string_append_printf(text, "%05d", wave(row, 10));
        else if (*form == 'V' || *form == 'S')
            g_string_append_printf(text, "%.4f",
                                   *form == 'V' ? signal_field('V', row) : row * 0.004);
        else if (*form == 'T')
            g_string_append_printf(text, "0:%06.3f", row * 0.004);
        else if (*form == 'C')
            g_string_append_printf(text, "12:00:%02d.%03d", ms / 1000, ms % 1000);
        else
            g_string_append_c(text, *(form += *form == '`'));
    }
    g_string_append(text, "\r\n");
    return first;
}

static const char *write_input(const struct form *form, bool is_live, double *expected)
{
    g_autoptr(GString) file = g_string_new("");
    g_autoptr(GString) lines = g_string_new(form->header);
    if (is_live)
        capture_put_header(file, "text");
    for (int row = 0; row < ROWS; row++) {
        expected[row] = put_line(lines, form->line, row);
        if (is_live && row % 4 == 3) {
            capture_put_bytes(file, 4000 * row, (uint8_t *)lines->str, lines->len);
            g_string_truncate(lines, 0);
        }
    }
    const char *path = is_live ? "in.cap" : "in.txt";
    ck_assert(g_file_set_contents_full(path, is_live ? file->str : lines->str, -1, 0, 0600, NULL));
    return path;
}

/* The first field of the form that is a signal shows in the first channel, at every sample. */
static void check_reading(const struct form *form, const char *path,
                          const struct source_options *options, const double *expected)
{
    g_autoptr(GError) error = NULL;
    struct source *source = source_open(path, options, &error);
    ck_assert_msg(source, "%s: %s", form->line, error ? error->message : "");
    const struct stream_info *info = source_info(source);
    g_autoptr(GString) labels = g_string_new("");
    for (size_t i = 0; i < info->channel_count; i++)
        g_string_append_printf(labels, "%s%s", i ? "," : "", info->channels[i].label);
    ck_assert_str_eq(labels->str, form->labels);
    ck_assert_str_eq(info->columns.remedy.value, form->columns);
    ck_assert_double_eq_tol(info->channels[0].rate_hz, RATE_HZ, 0.1);
    int row = 0, misses = 0;
    for (struct block block; source_read(source, &block, NULL) == SOURCE_BLOCK;) {
        for (size_t i = 0; i < block.channels[0].count; i++, row++)
            misses += row >= ROWS || !(fabs(block.channels[0].values[i] - expected[row]) < 1e-6);
    }
    ck_assert_msg(row == ROWS && misses == 0, "%s: %d rows, %d wrong", form->line, row, misses);
    source_close(source);
}

static bool has_field(const char *form, const char *letters)
{
    for (; *form; form += 1 + (*form == '`')) {
        if (strchr(letters, *form))
            return true;
    }
    return false;
}

START_TEST(a_form_reads_the_same_saved_live_and_by_its_own_description)
{
    const struct form *form = &forms[_i];
    double expected[ROWS];
    for (int is_live = 0; is_live <= !has_field(form->line, "CT"); is_live++) {
        const char *path = write_input(form, is_live, expected);
        for (int row = 0; strstr(form->header, "dt_ms") && row < ROWS; row++)
            expected[row] = wave(row, 10); /* its B is no signal */
        struct source_options options = {
            .rate_hz = is_live || has_field(form->line, "MUSCT") ? 0 : RATE_HZ};
        check_reading(form, path, &options, expected);
        options.columns = form->columns;
        check_reading(form, path, &options, expected);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_form_reads_the_same_saved_live_and_by_its_own_description, 0,
                        G_N_ELEMENTS(forms));
}
