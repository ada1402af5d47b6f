#include "dsp/series.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct moments series_moments(const double *values, size_t count)
{
    struct moments moments = {.lowest = INFINITY, .highest = -INFINITY};
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i]))
            continue;
        moments.present++;
        sum += values[i];
        moments.lowest = values[i] < moments.lowest ? values[i] : moments.lowest;
        moments.highest = values[i] > moments.highest ? values[i] : moments.highest;
    }
    if (moments.present == 0)
        return moments;
    moments.mean = sum / (double)moments.present;
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i]))
            squares += (values[i] - moments.mean) * (values[i] - moments.mean);
    moments.sd = sqrt(squares / (double)moments.present);
    /* Rounding in the mean gives even a constant a tiny SD. */
    moments.varies = moments.highest > moments.lowest && isnormal(moments.sd);
    return moments;
}

void series_interpolate(double *gap, size_t count, double before, double after)
{
    for (size_t i = 0; i < count; i++)
        gap[i] = before + (after - before) * (double)(i + 1) / (double)(count + 1);
}

void line_fit_add(struct line_fit *fit, double x, double y)
{
    fit->points++;
    fit->x += x;
    fit->y += y;
    fit->xx += x * x;
    fit->xy += x * y;
}

double line_fit_slope(const struct line_fit *fit)
{
    double spread = fit->points * fit->xx - fit->x * fit->x;
    return fit->points >= 2 && spread > 0 ? (fit->points * fit->xy - fit->x * fit->y) / spread
                                          : NAN;
}

struct start {
    uint64_t key;
    size_t time, order;
};

/* A whole number that sorts as the finite value does. */
static uint64_t sort_key(double value)
{
    const uint64_t sign = UINT64_C(1) << 63;
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return value < 0 ? ~bits : bits | sign;
}

/* By radix, which keeps equal keys in order. Returns whichever of the two arrays has the result. */
static const struct start *sort_starts(struct start *starts, struct start *spare, size_t count)
{
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++)
        differing |= starts[i].key ^ starts[0].key;
    for (unsigned shift = 0; shift < 64; shift += 8) {
        if ((differing >> shift & 255) == 0)
            continue;
        size_t places[257] = {0};
        for (size_t i = 0; i < count; i++)
            places[(starts[i].key >> shift & 255) + 1]++;
        for (size_t digit = 0; digit < 256; digit++)
            places[digit + 1] += places[digit];
        for (size_t i = 0; i < count; i++)
            spare[places[starts[i].key >> shift & 255]++] = starts[i];
        struct start *sorted = spare;
        spare = starts;
        starts = sorted;
    }
    return starts;
}

static bool is_whole(const double *first, size_t dimension, size_t delay)
{
    for (size_t k = 0; k < dimension; k++)
        if (!isfinite(first[k * delay]))
            return false;
    return true;
}

/* How many of the first `times` vectors were kept in `starts`. */
static size_t choose_starts(struct start *starts, size_t limit, const double *values, size_t times,
                            size_t dimension, size_t delay)
{
    size_t whole = 0, kept = 0, credit = 0;
    for (size_t time = 0; time < times; time++)
        whole += is_whole(values + time, dimension, delay);
    size_t wanted = whole < limit ? whole : limit;
    for (size_t time = 0; time < times && kept < wanted; time++) {
        if (!is_whole(values + time, dimension, delay))
            continue;
        credit += wanted;
        if (credit >= whole) {
            credit -= whole;
            starts[kept] = (struct start){sort_key(values[time]), time, kept};
            kept++;
        }
    }
    return kept;
}

static bool allocate(struct delay_vectors *vectors)
{
    vectors->coordinates = calloc(vectors->count, vectors->dimension * sizeof(double));
    vectors->next = calloc(vectors->count, sizeof(double));
    vectors->time = calloc(vectors->count, sizeof(size_t));
    vectors->by_time = calloc(vectors->count, sizeof(size_t));
    vectors->order = calloc(vectors->count, sizeof(size_t));
    if (vectors->order && vectors->coordinates && vectors->next && vectors->time &&
        vectors->by_time)
        return true;
    delay_vectors_free(vectors);
    return false;
}

bool delay_vectors_init(struct delay_vectors *vectors, const double *values, size_t count,
                        size_t dimension, size_t delay, size_t limit)
{
    *vectors = (struct delay_vectors){.dimension = dimension};
    if (dimension == 0 || delay == 0 || limit == 0 || delay > count / dimension)
        return false;
    size_t times = count - (dimension - 1) * delay;
    struct start *starts = calloc(limit < count ? limit : count, 2 * sizeof *starts);
    if (!starts)
        return false;
    vectors->count = choose_starts(starts, limit, values, times, dimension, delay);
    if (vectors->count == 0 || !allocate(vectors)) {
        free(starts);
        return false;
    }

    const struct start *sorted = sort_starts(starts, starts + vectors->count, vectors->count);
    for (size_t row = 0; row < vectors->count; row++) {
        size_t time = sorted[row].time, next = time + dimension * delay;
        for (size_t k = 0; k < dimension; k++)
            vectors->coordinates[row * dimension + k] = values[time + k * delay];
        vectors->next[row] = next < count && isfinite(values[next]) ? values[next] : NAN;
        vectors->time[row] = time;
        vectors->by_time[sorted[row].order] = row;
        vectors->order[row] = sorted[row].order;
    }
    free(starts);
    return true;
}

void delay_vectors_free(struct delay_vectors *vectors)
{
    free(vectors->coordinates);
    free(vectors->next);
    free(vectors->time);
    free(vectors->by_time);
    free(vectors->order);
    *vectors = (struct delay_vectors){0};
}
