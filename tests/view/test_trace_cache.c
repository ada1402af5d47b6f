/* The trace cache hides no peak and no gap, and the display's filters and spectra tell the truth.
 */
#include "suite.h"
#include "view/scope.h"
#include "view/spectrogram.h"

#define RATE 200

static struct channel channel = {.label = "a", .unit = "uV", .rate_hz = RATE, .gain = 0.1};
static const struct stream_info info = {.channels = &channel, .channel_count = 1};

static struct block block_of(struct samples *samples, int64_t first, size_t count,
                             double (*value)(int64_t))
{
    *samples = (struct samples){.first = first, .count = count};
    samples_reserve(samples, count);
    for (size_t i = 0; i < count; i++) {
        samples->values[i] = value(first + i);
        samples->status[i] = isnan(samples->values[i]) ? SAMPLE_LOST : SAMPLE_OK;
    }
    return (struct block){.channels = samples};
}

static struct trace_cache *traces_of(size_t count, double keep_s, double (*value)(int64_t))
{
    g_setenv("XDG_CACHE_HOME", g_get_tmp_dir(), TRUE);
    struct samples *samples = g_new(struct samples, 1);
    struct block block = block_of(samples, 0, count, value);
    struct trace_cache *traces = trace_cache_new(&info, keep_s, NULL);
    ck_assert(trace_cache_append(traces, &block, NULL));
    samples_free(samples, 1);
    return traces;
}

#define LENGTH 1234567

static double spikes(int64_t index)
{
    return index == 77 ? 500 : index == 654321 ? NAN : index == LENGTH - 1 ? -900 : 0;
}

START_TEST(one_sample_shows_at_every_zoom)
{
    struct trace_cache *traces = traces_of(LENGTH, 0, spikes);
    for (size_t count = 3; count < 2 * LENGTH; count = count * 3 + 1) {
        g_autofree struct envelope *columns = g_new(struct envelope, count);
        trace_cache_envelopes(traces, 0, 0, trace_cache_end_s(traces) / count, count, columns);
        int peaks = 0, gaps = 0, troughs = 0;
        for (size_t i = 0; i < count; i++) {
            peaks += columns[i].high == 500 && fabs(i - 77.0 * count / LENGTH) < 2;
            gaps += columns[i].lost > 0 && fabs(i - 654321.0 * count / LENGTH) < 2;
            troughs += columns[i].low == -900 && i + 3 >= count;
        }
        ck_assert_msg(peaks == 1 && gaps == 1 && troughs == 1, "%zu columns", count);
    }
    trace_cache_free(traces);
}
END_TEST

static double ramp(int64_t index)
{
    return index;
}

START_TEST(a_ring_keeps_the_end_and_forgets_the_start)
{
    struct trace_cache *traces = traces_of(100000, 60, ramp);
    double values[60 * RATE + 1];
    trace_cache_read(traces, 0, llround(trace_cache_start_s(traces) * RATE), 60 * RATE + 1, values);
    for (int i = 0; i < 60 * RATE; i++) {
        if (values[i] != 88000 + i)
            ck_abort_msg("sample %d is %f", i, values[i]);
    }
    ck_assert(isnan(values[60 * RATE]));
    trace_cache_read(traces, 0, 1000, 1, values);
    ck_assert(isnan(values[0]));
    trace_cache_free(traces);
}
END_TEST

static double alpha_and_hum(int64_t index)
{
    return index % 500 < 7 ? NAN
                           : 20 * sin(2 * G_PI * 10 * index / RATE) +
                                 100 * sin(2 * G_PI * 50 * index / RATE + 1);
}

static double power_in(const struct trace_cache *traces, double low_hz, double high_hz)
{
    struct spectrum_estimator probe = {0};
    struct spectrum spectrum =
        spectrum_estimator_measure(&probe, traces, 0, (struct viewport){10, 20}, 2, 64);
    ck_assert_uint_eq(spectrum.segments, 19); /* short gaps are bridged */
    double power = spectrum_power(&spectrum, low_hz, high_hz);
    spectrum_estimator_clear(&probe);
    return power;
}

START_TEST(a_new_filter_applies_to_the_past_and_spares_the_raw_traces)
{
    struct scope scope;
    struct samples *samples = g_new(struct samples, 1);
    struct block block = block_of(samples, 0, 30 * RATE, alpha_and_hum);
    ck_assert(scope_init(&scope, &info, &(struct filter_choice){0}, NULL) &&
              scope_append(&scope, &block, NULL));
    ck_assert_double_eq_tol(power_in(scope.shown.traces, 48, 52), 5000, 400);

    ck_assert(scope_set_filter(&scope, &(struct filter_choice){.notch_hz = 50}, NULL));
    ck_assert_double_lt(power_in(scope.shown.traces, 48, 52), 10);
    ck_assert_double_eq_tol(power_in(scope.shown.traces, 8, 13), 200, 20);
    ck_assert_double_eq_tol(power_in(scope.raw, 48, 52), 5000, 400);
    scope_clear(&scope);
    samples_free(samples, 1);
}
END_TEST

START_TEST(a_scrolled_spectrogram_equals_a_fresh_one)
{
    struct trace_cache *traces = traces_of(30 * RATE, 0, alpha_and_hum);
    struct spectrogram scrolled = {0}, fresh = {0};
    spectrogram_update(&scrolled, traces, 0, (struct viewport){20, 10}, 100, SIZE_MAX);
    struct samples *samples = g_new(struct samples, 1);
    struct block block = block_of(samples, 30 * RATE, 3 * RATE, ramp);
    ck_assert(trace_cache_append(traces, &block, NULL));
    spectrogram_update(&scrolled, traces, 0, (struct viewport){23, 10}, 100, SIZE_MAX);
    spectrogram_update(&fresh, traces, 0, (struct viewport){23, 10}, 100, SIZE_MAX);
    ck_assert_mem_eq(scrolled.decibels, fresh.decibels, fresh.columns * fresh.rows * sizeof(float));
    ck_assert_float_gt(fresh.decibels[10], fresh.decibels[20] + 10); /* 10 Hz over 20 Hz */
    spectrogram_clear(&scrolled);
    spectrogram_clear(&fresh);
    samples_free(samples, 1);
    trace_cache_free(traces);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, one_sample_shows_at_every_zoom);
    tcase_add_test(tests, a_ring_keeps_the_end_and_forgets_the_start);
    tcase_add_test(tests, a_new_filter_applies_to_the_past_and_spares_the_raw_traces);
    tcase_add_test(tests, a_scrolled_spectrogram_equals_a_fresh_one);
}
