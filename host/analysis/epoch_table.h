/* Epochs' results as CSV rows, in order, while their nonlinear measures are worked out on all
 * cores. */
#ifndef ANALYSIS_EPOCH_TABLE_H
#define ANALYSIS_EPOCH_TABLE_H

#include "analysis/bands.h"
#include "analysis/quality.h"
#include "dsp/nonlinear.h"
#include "os/outfile.h"

#define LEAST_GOOD_SHARE 0.75 /* of the seconds of what is called good */

struct nonlinear_means {
    double sums[NONLINEAR_COUNT];
    size_t counts[NONLINEAR_COUNT];
};

struct epoch {
    int64_t number;
    double start_s, duration_s;
    const struct channel *channel;
    struct quality_tally quality;
    struct band_powers powers;

    double *values; /* for the nonlinear measures, or NULL; the table frees them */
    size_t count;
    struct nonlinear_means *means; /* the results are added to these */
};

struct epoch_table;

/* The file may be NULL. */
struct epoch_table *epoch_table_new(struct outfile *file, const struct band bands[BAND_COUNT],
                                    bool has_nonlinear);
void epoch_table_free(struct epoch_table *table);
void epoch_table_add(struct epoch_table *table, const struct epoch *epoch);

/* Writes the rows that are ready; waits for more if too many are under way, or for `all`. */
bool epoch_table_write(struct epoch_table *table, bool all, GError **error);

#endif
