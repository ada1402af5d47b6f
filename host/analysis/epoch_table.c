#include "analysis/epoch_table.h"

#include "base/number.h"
#include "format/common/csv_cell.h"

#define QUEUED_PER_CORE 4 /* epochs; keeps the cores busy and memory flat */

struct row {
    struct epoch epoch;
    double nonlinear[NONLINEAR_COUNT];
    bool is_ready;
};

struct epoch_table {
    struct outfile *file;
    GString *text;
    const struct band *bands;
    GThreadPool *pool; /* NULL without nonlinear measures */
    guint most_waiting;
    GQueue rows;
    GMutex lock;
    GCond one_is_ready;
};

static void measure(void *item, void *data)
{
    struct row *row = item;
    struct epoch_table *table = data;
    nonlinear_measure_all(row->epoch.values, row->epoch.count, row->nonlinear);
    g_mutex_lock(&table->lock);
    row->is_ready = true;
    g_cond_signal(&table->one_is_ready);
    g_mutex_unlock(&table->lock);
}

struct epoch_table *epoch_table_new(struct outfile *file, const struct band bands[BAND_COUNT],
                                    bool has_nonlinear)
{
    struct epoch_table *table = g_new0(struct epoch_table, 1);
    table->file = file;
    table->bands = bands;
    table->most_waiting = QUEUED_PER_CORE * g_get_num_processors();
    g_mutex_init(&table->lock);
    g_cond_init(&table->one_is_ready);
    if (has_nonlinear)
        table->pool = g_thread_pool_new(measure, table, (int)g_get_num_processors(), TRUE, NULL);

    table->text = g_string_new("start_s,duration_s,channel,quality,good_share");
    for (size_t i = 0; i < 2 * BAND_COUNT; i++)
        g_string_append_printf(table->text, ",%s_%s", bands[i % BAND_COUNT].name,
                               i < BAND_COUNT ? "uV2" : "relative");
    g_string_append(table->text, ",peak_hz,dominant_band,muscle_uV");
    for (enum nonlinear_measure i = 0; has_nonlinear && i < NONLINEAR_COUNT; i++)
        g_string_append_printf(table->text, ",%s", nonlinear_name(i));
    g_string_append_c(table->text, '\n');
    return table;
}

static void free_row(void *row)
{
    g_free(((struct row *)row)->epoch.values);
    g_free(row);
}

void epoch_table_free(struct epoch_table *table)
{
    if (table->pool)
        g_thread_pool_free(table->pool, TRUE, TRUE);
    g_queue_clear_full(&table->rows, free_row);
    g_mutex_clear(&table->lock);
    g_cond_clear(&table->one_is_ready);
    g_string_free(table->text, TRUE);
    g_free(table);
}

void epoch_table_add(struct epoch_table *table, const struct epoch *epoch)
{
    struct row *row = g_new(struct row, 1);
    *row = (struct row){.epoch = *epoch, .is_ready = !table->pool};
    GList *before = table->rows.tail;
    while (before && ((struct row *)before->data)->epoch.number > epoch->number)
        before = before->prev;
    g_queue_insert_after(&table->rows, before, row);
    if (table->pool)
        g_thread_pool_push(table->pool, row, NULL);
}

static void put_number(GString *text, double value)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append_c(text, ',');
    g_string_append(text,
                    isfinite(value) ? g_ascii_formatd(number, sizeof number, "%.6g", value) : "");
}

static void put_row(struct epoch_table *table, const struct row *row)
{
    const struct epoch *epoch = &row->epoch;
    const struct band_powers *powers = &epoch->powers;
    enum quality quality = quality_tally_verdict(&epoch->quality, LEAST_GOOD_SHARE);
    GString *text = table->text;
    g_string_append_printf(text, "%s,%s,", number_short(epoch->start_s, 3).text,
                           number_short(epoch->duration_s, 3).text);
    csv_put_text(text, epoch->channel->label);
    g_string_append_printf(text, ",%s", quality_name(quality));
    put_number(text, quality_tally_share(&epoch->quality, QUALITY_GOOD));
    for (size_t i = 0; i < 2 * BAND_COUNT; i++)
        put_number(text, (i < BAND_COUNT ? powers->absolute : powers->relative)[i % BAND_COUNT]);
    put_number(text, powers->peak_hz);
    g_string_append_printf(text, ",%s",
                           powers->dominant < 0 ? "" : table->bands[powers->dominant].name);
    put_number(text, powers->muscle);
    for (size_t i = 0; table->pool && i < NONLINEAR_COUNT; i++) {
        put_number(text, row->nonlinear[i]);
        if (isfinite(row->nonlinear[i])) {
            epoch->means->sums[i] += row->nonlinear[i];
            epoch->means->counts[i]++;
        }
    }
    g_string_append_c(text, '\n');
}

static struct row *next_ready(struct epoch_table *table, bool all)
{
    g_mutex_lock(&table->lock);
    const struct row *row = g_queue_peek_head(&table->rows);
    while (row && !row->is_ready && (all || table->rows.length > table->most_waiting))
        g_cond_wait(&table->one_is_ready, &table->lock);
    bool is_ready = row && row->is_ready;
    g_mutex_unlock(&table->lock);
    return is_ready ? g_queue_pop_head(&table->rows) : NULL;
}

bool epoch_table_write(struct epoch_table *table, bool all, GError **error)
{
    bool has_rows = false;
    for (struct row *row; (row = next_ready(table, all)); has_rows = true) {
        put_row(table, row);
        free_row(row);
    }
    if (!has_rows)
        return true;
    bool ok =
        !table->file || outfile_append(table->file, table->text->str, table->text->len, error);
    g_string_truncate(table->text, 0);
    return ok;
}
