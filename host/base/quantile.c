#include "base/quantile.h"

#include <math.h>
#include <stdlib.h>

#include "base/number.h"

size_t quantile_index(size_t count, double share, enum quantile_rule rule)
{
    double last = (double)(count - 1);
    switch (rule) {
    case QUANTILE_NEAREST:
        return (size_t)lrint(share * last);
    case QUANTILE_CDF:
        return (size_t)fmax(ceil(share * (double)count) - 1, 0);
    case QUANTILE_PAST_CDF:
        return (size_t)fmin(share * (double)count, last);
    default:
        return (size_t)(share * last);
    }
}

double quantile_of_sorted(const double *sorted, size_t count, double share, enum quantile_rule rule)
{
    if (count == 0)
        return NAN;
    double value = sorted[quantile_index(count, share, rule)];
    if (rule != QUANTILE_MIDPOINT)
        return value;
    return (value + sorted[(size_t)ceil(share * (double)(count - 1))]) / 2;
}

double quantile(double *values, size_t count, double share, enum quantile_rule rule)
{
    if (count > 0)
        qsort(values, count, sizeof *values, number_compare);
    return quantile_of_sorted(values, count, share, rule);
}
