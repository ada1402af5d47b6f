#include "format/table/pipe.h"

#include <string.h>

#define OWN_START    "time_s,"
#define LEAST_LINES  8
#define PROOF_VALUES 4 /* one value in ninety fits the radio's counts by chance */
#define WATCH_US     (3 * G_USEC_PER_SEC) /* enough to see a channel of 1 Hz thrice */
#define STORED_BYTES (1 << 20)            /* no live source sends so much in that time */

static size_t count_lines(const uint8_t *bytes, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length && count < LEAST_LINES; i++)
        count += bytes[i] == '\n';
    return count;
}

static bool first_pass_ahead(struct infile *pipe, struct layout *layout,
                             struct first_pass *first_pass, double asked_hz, const char *columns,
                             GArray *notices)
{
    layout_clear(layout);
    first_pass_clear(first_pass);
    g_array_set_size(notices, 0);
    struct infile *ahead = infile_copy_lines_ahead(pipe, NULL);
    bool ok = ahead && layout_find(layout, ahead, columns, notices, NULL) && layout->is_ours &&
              first_pass_run(first_pass, ahead, layout, asked_hz, notices, NULL);
    infile_close(ahead);
    /* One step may span a lost sample, so it takes two to show a slower rate. */
    for (size_t i = 0; ok && i < first_pass->signal_count; i++) {
        if (first_pass->signals[i].spacing.shortest_steps < 2)
            first_pass->signals[i].rows_a_sample = 1;
    }
    return ok;
}

/* Then the ranges are known without seeing the rest. */
static bool is_from_known_device(const struct first_pass *first_pass)
{
    for (size_t i = 0; i < first_pass->signal_count; i++) {
        if (!first_pass->signals[i].grid.device ||
            first_pass->signals[i].grid.changes < PROOF_VALUES)
            return false;
    }
    return true;
}

/* Text that is no table is refused now, rather than after it has filled the disk. */
static bool keep_whole(struct infile *pipe, struct layout *layout, GArray *notices, GError **error)
{
    size_t length;
    layout_clear(layout);
    bool ok = infile_peek(pipe, STORED_BYTES / 4, &length, error) &&
              layout_find(layout, pipe, NULL, notices, error) && infile_spool(pipe, error);
    layout_clear(layout);
    g_array_set_size(notices, 0);
    return ok;
}

bool table_pipe_prepare(struct infile *pipe, struct layout *layout, struct first_pass *first_pass,
                        double asked_hz, const char *columns, GArray *notices, GError **error)
{
    int64_t since_us = g_get_monotonic_time();
    for (size_t wanted = strlen(OWN_START), length;; wanted = length + length / 4) {
        const uint8_t *bytes = infile_peek(pipe, wanted, &length, error);
        if (!bytes)
            return false;
        if (infile_ends_ahead(pipe) || length > STORED_BYTES ||
            memcmp(bytes, OWN_START, strlen(OWN_START)) != 0)
            break;
        bool is_slow = g_get_monotonic_time() - since_us > WATCH_US;
        if (count_lines(bytes, length) >= LEAST_LINES &&
            first_pass_ahead(pipe, layout, first_pass, asked_hz, columns, notices) &&
            (is_slow || is_from_known_device(first_pass)))
            return true;
    }
    first_pass_clear(first_pass);
    return keep_whole(pipe, layout, notices, error);
}
