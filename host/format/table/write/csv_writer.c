/*
 * A stream as CSV: a row for each period of the fastest channel. Slower channels have a value in
 * the row nearest to each of their samples. Markers go to a second file, NAME.markers.csv.
 */
#include "format/table/write/csv_writer.h"

#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "format/common/csv_cell.h"
#include "os/outfile.h"

#define FLUSH_BYTES   65536
#define MARKER_HEADER "onset_s,duration_s,text\n"

struct column {
    struct channel channel;
    double factor; /* into the unit of the header */
    int decimals;
    size_t next; /* in the block being written */
};

struct csv_writer {
    struct writer writer;
    struct writer_options options;
    struct outfile *file, *marker_file;
    GString *text;
    bool has_rows, has_markers;

    struct column *columns;
    size_t column_count, lead;
    int time_decimals;
    int64_t next_row, block_end;
};

static bool flush(struct csv_writer *self, GError **error)
{
    bool ok = outfile_append(self->file, self->text->str, self->text->len, error);
    g_string_truncate(self->text, 0);
    return ok;
}

static void put_number(GString *text, double value, int decimals)
{
    char number[NUMBER_TEXT_SIZE];
    g_string_append_len(text, number, (gssize)number_put_fixed(number, value, decimals));
}

static void put_cell(struct csv_writer *self, struct column *column, const struct samples *samples,
                     int64_t row)
{
    double rows_a_sample = self->columns[self->lead].channel.rate_hz / column->channel.rate_hz;
    bool is_blocks_last_row = row + 1 == self->block_end;
    while (rows_a_sample > 1 && column->next < samples->count &&
           samples->status[column->next] == SAMPLE_LOST)
        column->next++;
    size_t at = column->next;
    if (at == samples->count ||
        (!is_blocks_last_row &&
         (double)(samples->first + (int64_t)at) * rows_a_sample >= (double)row + 0.5))
        return;
    column->next++;
    if (samples->status[at] == SAMPLE_LOST)
        return;
    if (self->options.in_counts)
        put_number(self->text, channel_count_of(&column->channel, samples->values[at]), 0);
    else
        put_number(self->text, samples->values[at] * column->factor, column->decimals);
}

/* With no block, the row is a lost one. */
static bool put_row(struct csv_writer *self, const struct block *block, int status, GError **error)
{
    put_number(self->text, (double)self->next_row / self->columns[self->lead].channel.rate_hz,
               self->time_decimals);
    for (size_t i = 0; i < self->column_count; i++) {
        g_string_append_c(self->text, ',');
        if (block)
            put_cell(self, &self->columns[i], &block->channels[i], self->next_row);
    }
    g_string_append_c(self->text, ',');
    g_string_append(self->text, sample_status_name(status));
    g_string_append_c(self->text, '\n');
    self->next_row++;
    self->has_rows = true;
    return self->text->len < FLUSH_BYTES || flush(self, error);
}

/* Of the rows that hold a value in some channel, where is the last one's end? */
static size_t count_rows_to_last_value(const struct csv_writer *self, const struct block *block)
{
    const struct samples *lead = &block->channels[self->lead];
    size_t rows = 0;
    for (size_t i = 0; i < self->column_count; i++) {
        const struct samples *samples = &block->channels[i];
        size_t end = samples->count;
        while (end > 0 && samples->status[end - 1] == SAMPLE_LOST)
            end--;
        double rows_a_sample =
            self->columns[self->lead].channel.rate_hz / self->columns[i].channel.rate_hz;
        int64_t row =
            llround((double)(samples->first + (int64_t)end - 1) * rows_a_sample) - lead->first;
        if (end > 0)
            rows = MAX(rows, (size_t)MIN(MAX(row, 0) + 1, (int64_t)lead->count));
    }
    return rows;
}

/* Lost rows wait for a later value, since the rows end with the last packet. */
static bool put_rows(struct csv_writer *self, const struct block *block, GError **error)
{
    const struct samples *lead = &block->channels[self->lead];
    size_t rows = count_rows_to_last_value(self, block);
    while (rows > 0 && self->next_row < lead->first) {
        if (!put_row(self, NULL, SAMPLE_LOST, error))
            return false;
    }
    self->block_end = lead->first + (int64_t)lead->count;
    for (size_t i = 0; i < self->column_count; i++)
        self->columns[i].next = 0;
    for (size_t i = 0; i < rows; i++) {
        if (!put_row(self, block, lead->status[i], error))
            return false;
    }
    return true;
}

static bool put_markers(struct csv_writer *self, const struct block *block, GError **error)
{
    g_autoptr(GString) text = NULL;
    for (size_t i = 0; self->marker_file && i < block->event_count; i++) {
        const struct event *event = &block->events[i];
        if (event->kind != EVENT_ANNOTATION)
            continue;
        if (!text)
            text = g_string_new(self->has_markers ? "" : MARKER_HEADER);
        self->has_markers = true;
        g_string_append_printf(text, "%s,%s,", number_short(event->onset_s, 6).text,
                               number_short(event->duration_s, 6).text);
        csv_put_text(text, event->text);
        g_string_append_c(text, '\n');
    }
    return !text || outfile_append(self->marker_file, text->str, text->len, error);
}

char *csv_marker_path(const char *path)
{
    size_t length = strlen(path) - (path_has_ending(path, ".csv") ? strlen(".csv") : 0);
    return g_strdup_printf("%.*s.markers.csv", (int)length, path);
}

/* The first marker may come after the recording was moved, and another has taken its old name. */
static void place_markers_beside_rows(struct csv_writer *self)
{
    if (outfile_is_published(self->marker_file))
        return;
    outfile_follow(self->file);
    outfile_follow(self->marker_file);
    g_autofree char *path = csv_marker_path(outfile_path(self->file));
    if (!paths_are_one_file(path, outfile_path(self->marker_file)))
        outfile_redirect(self->marker_file, path);
}

static bool save(struct csv_writer *self, bool (*how)(struct outfile *, GError **), GError **error)
{
    if (!flush(self, error) || !how(self->file, error))
        return false;
    if (!self->has_markers || self->marker_file == self->file)
        return true;
    place_markers_beside_rows(self);
    return how(self->marker_file, error);
}

static bool write_block(struct writer *writer, const struct block *block, GError **error)
{
    struct csv_writer *self = (struct csv_writer *)writer;
    if (!put_markers(self, block, error) ||
        (self->column_count > 0 && !put_rows(self, block, error)))
        return false;
    if (!self->has_rows || (!self->options.is_live && outfile_is_regular(self->file)))
        return true;
    return save(self, outfile_keep, error);
}

static bool finish(struct writer *writer, GError **error)
{
    return save((struct csv_writer *)writer, outfile_finish, error);
}

static void destroy(struct writer *writer)
{
    struct csv_writer *self = (struct csv_writer *)writer;
    if (self->marker_file != self->file)
        outfile_free(self->marker_file);
    outfile_free(self->file);
    g_string_free(self->text, TRUE);
    g_free(self->columns);
    g_free(self);
}

/* The fewest that give every row's time exactly, or else microseconds and a little more. */
static int choose_time_decimals(double rate_hz)
{
    for (int decimals = 3; decimals <= 9; decimals++) {
        double step = pow(10, decimals) / rate_hz;
        if (fabs(step - round(step)) < 1e-6)
            return decimals;
    }
    return 7;
}

/* Enough to tell any two counts apart, with a digit to spare unless they are exact without. */
static int choose_decimals(double step, double offset)
{
    if (step == round(step) && offset == round(offset))
        return 0;
    double digits = ceil(-log10(fabs(step)) - 1e-9), steps = offset / step;
    bool is_decimal =
        fabs(fabs(step) * pow(10, digits) - 1) < 1e-9 && fabs(steps - round(steps)) < 1e-6;
    return (int)CLAMP(digits + !is_decimal, 3, 15);
}

static void put_header(struct csv_writer *self, const struct stream_info *info)
{
    g_string_append(self->text, "time_s");
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        double microvolts = channel_microvolts_per_unit(channel),
               factor = microvolts > 0 ? microvolts : 1;
        const char *unit = self->options.in_counts ? "" : microvolts > 0 ? "uV" : channel->unit;
        int decimals = choose_decimals(channel->gain * factor, channel->offset * factor);
        self->columns[i] = (struct column){*channel, factor, decimals, 0};

        g_autofree char *name = g_strconcat(channel->label, *unit ? "_" : "", unit, NULL);
        g_string_append_c(self->text, ',');
        csv_put_text(self->text, name);
    }
    g_string_append(self->text, ",status\n");
    self->time_decimals = choose_time_decimals(info->channels[self->lead].rate_hz);
}

static bool open_files(struct csv_writer *self, const char *path, GError **error)
{
    self->file = outfile_open(path, self->options.force, error);
    if (!self->file)
        return false;
    outfile_watch(self->file, self->options.watch);
    if (self->column_count == 0)
        self->marker_file = self->file; /* annotations are all there is */
    if (self->marker_file || !outfile_is_regular(self->file))
        return true;
    /* The markers of an overwritten recording must not stay beside the new one. */
    g_autofree char *marker_path = csv_marker_path(path);
    self->has_markers = g_file_test(marker_path, G_FILE_TEST_IS_REGULAR);
    self->marker_file = outfile_open(marker_path, self->options.force, error);
    if (!self->marker_file ||
        (self->has_markers &&
         !outfile_append(self->marker_file, MARKER_HEADER, strlen(MARKER_HEADER), error)))
        return false;
    outfile_watch(self->marker_file, self->options.watch);
    return true;
}

struct writer *csv_writer_open(const char *path, const struct stream_info *info,
                               const struct writer_options *options, GError **error)
{
    struct csv_writer *self = g_new0(struct csv_writer, 1);
    self->writer = (struct writer){write_block, NULL, finish, destroy};
    self->options = *options;
    self->text = g_string_new("");
    self->columns = g_new(struct column, info->channel_count);
    self->column_count = info->channel_count;
    self->lead = stream_lead_channel(info);
    if (info->channel_count > 0)
        put_header(self, info);
    if (open_files(self, path, error))
        return &self->writer;
    destroy(&self->writer);
    return NULL;
}
