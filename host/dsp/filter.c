/* The designs are those of SciPy's iirnotch and butter, run as second-order sections. */
#include "dsp/filter.h"

#include <complex.h>
#include <math.h>

#define NEGLIGIBLE 1e-100 /* far below any signal, far above subnormal numbers */

_Static_assert(FILTER_ORDER % 2 == 0, "poles are taken in conjugate pairs");
_Static_assert(1 + FILTER_ORDER <= FILTER_MAX_SECTIONS, "a notch and a band-pass must fit");

static void add_notch(struct filter *filter, double cycles_per_sample)
{
    double angle = 2 * M_PI * cycles_per_sample;
    double gain = 1 / (1 + tan(angle / (2 * FILTER_NOTCH_Q)));
    double middle = -2 * gain * cos(angle);
    filter->sections[filter->section_count++] =
        (struct biquad){.b0 = gain, .b1 = middle, .b2 = gain, .a1 = middle, .a2 = 2 * gain - 1};
}

/* Adds (n2 s^2 + n1 s + n0) / ((s - pole)(s - conj(pole))) by the bilinear transform. */
static void add_analog(struct filter *filter, double n2, double n1, double n0, double complex pole)
{
    double d1 = -2 * creal(pole), d0 = creal(pole * conj(pole));
    double a0 = 1 + d1 + d0;
    filter->sections[filter->section_count++] = (struct biquad){
        .b0 = (n2 + n1 + n0) / a0,
        .b1 = 2 * (n0 - n2) / a0,
        .b2 = (n2 - n1 + n0) / a0,
        .a1 = 2 * (d0 - 1) / a0,
        .a2 = (1 - d1 + d0) / a0,
    };
}

/* The edges are warped frequencies, or zero for none. */
static void add_butterworth(struct filter *filter, double low, double high)
{
    for (int pair = 0; pair < FILTER_ORDER / 2; pair++) {
        double complex prototype = cexp(I * M_PI * (0.5 + (pair + 0.5) / FILTER_ORDER));
        if (low > 0 && high > 0) {
            double complex centre = prototype * (high - low) / 2;
            double complex spread = csqrt(centre * centre - low * high);
            add_analog(filter, 0, high - low, 0, centre + spread);
            add_analog(filter, 0, high - low, 0, centre - spread);
        } else if (low > 0) {
            add_analog(filter, 1, 0, 0, prototype * low);
        } else if (high > 0) {
            add_analog(filter, 0, 0, high * high, prototype * high);
        }
    }
}

static double if_below_nyquist(double hz, double rate_hz)
{
    return hz > 0 && hz < rate_hz / 2 ? hz : 0;
}

bool filter_design(struct filter *filter, const struct filter_choice *choice, double rate_hz)
{
    struct filter_choice applied = {
        .notch_hz = if_below_nyquist(choice->notch_hz, rate_hz),
        .low_hz = if_below_nyquist(choice->low_hz, rate_hz),
        .high_hz = if_below_nyquist(choice->high_hz, rate_hz),
    };
    if (choice->high_hz > 0 && choice->low_hz >= choice->high_hz)
        applied.low_hz = applied.high_hz = 0;
    bool is_whole = applied.notch_hz == choice->notch_hz && applied.low_hz == choice->low_hz &&
                    applied.high_hz == choice->high_hz;

    *filter = (struct filter){
        .applied = applied,
        .longest_bridge = (size_t)fmax(1, FILTER_BRIDGE_S * rate_hz),
    };
    if (applied.notch_hz > 0)
        add_notch(filter, applied.notch_hz / rate_hz);
    add_butterworth(filter, tan(M_PI * applied.low_hz / rate_hz),
                    tan(M_PI * applied.high_hz / rate_hz));
    return is_whole;
}

/* Transposed direct form II. */
static double step(struct biquad *section, double in)
{
    double out = section->b0 * in + section->s1;
    section->s1 = section->b1 * in - section->a1 * out + section->s2;
    section->s2 = section->b2 * in - section->a2 * out;
    return out;
}

/* Copies of two sections fit in registers, and the processor works on both at once. */
static void run_sections(struct biquad *sections, size_t section_count, double *values,
                         size_t count)
{
    for (; section_count >= 2; sections += 2, section_count -= 2) {
        struct biquad first = sections[0], second = sections[1];
        for (size_t i = 0; i < count; i++)
            values[i] = step(&second, step(&first, values[i]));
        sections[0] = first;
        sections[1] = second;
    }
    for (size_t i = 0; section_count > 0 && i < count; i++)
        values[i] = step(sections, values[i]);
}

/* One value or more, with none missing. */
static void run_unbroken(struct filter *filter, double *values, size_t count)
{
    size_t notches = filter->applied.notch_hz > 0;
    run_sections(filter->sections, notches, values, count);
    filter->held = values[count - 1];
    run_sections(filter->sections + notches, filter->section_count - notches, values, count);
}

/* Sets the state that an input of `value` since the beginning of time would have left. */
static void set_steady_state(struct filter *filter, double value)
{
    for (size_t i = 0; i < filter->section_count; i++) {
        struct biquad *s = &filter->sections[i];
        double out = value * (s->b0 + s->b1 + s->b2) / (1 + s->a1 + s->a2);
        s->s1 = out - s->b0 * value;
        s->s2 = s->b2 * value - s->a2 * out;
        value = out;
    }
    filter->is_running = true;
}

/*
 * Starting afresh after every lost packet would let the hum back in each time. So the notch gets
 * the input that keeps its output level, which is the last value plus the hum that it expects.
 */
static void bridge(struct filter *filter)
{
    const struct biquad *notch = &filter->sections[0];
    bool has_notch = filter->applied.notch_hz > 0;
    double value = has_notch ? (filter->held - notch->s1) / notch->b0 : filter->held;
    run_unbroken(filter, &value, 1);
}

/* On a flat line the state would decay into subnormal numbers, which are very slow. */
static void drop_negligible_state(struct filter *filter)
{
    for (size_t i = 0; i < filter->section_count; i++) {
        struct biquad *section = &filter->sections[i];
        if (fabs(section->s1) + fabs(section->s2) < NEGLIGIBLE)
            section->s1 = section->s2 = 0;
    }
}

void filter_run(struct filter *filter, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (isfinite(values[i])) {
            if (!filter->is_running)
                set_steady_state(filter, values[i]);
            filter->gap = 0;
            size_t from = i;
            while (i + 1 < count && isfinite(values[i + 1]))
                i++;
            run_unbroken(filter, values + from, i + 1 - from);
        } else if (filter->is_running && ++filter->gap <= filter->longest_bridge) {
            bridge(filter);
        } else {
            filter->is_running = false;
        }
    }
    drop_negligible_state(filter);
}

void filter_run_both_ways(const struct filter *filter, double *values, size_t count)
{
    for (int pass = 0; pass < 2; pass++) {
        struct filter fresh = *filter;
        fresh.is_running = false;
        filter_run(&fresh, values, count);
        for (size_t i = 0; i < count / 2; i++) {
            double early = values[i];
            values[i] = values[count - 1 - i];
            values[count - 1 - i] = early;
        }
    }
}
