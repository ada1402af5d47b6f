#include "tools/sleep/bridge.h"

#include "sleep/reference.h"
#include "sleep/stager.h"
#include "source/source.h"

const int BRIDGE_COARSE_COUNT = COARSE_COUNT, BRIDGE_FINE_COUNT = FINE_COUNT,
          BRIDGE_CONTEXT_COUNT = CONTEXT_COUNT, BRIDGE_FIRST_CHAOS = FINE_HURST;

void bridge_measure(const double *signals, size_t count, struct sleep_features *epochs)
{
    struct sleep_meter *meter = sleep_meter_new();
    for (size_t i = 0; i < count; i++)
        sleep_meter_measure(meter, signals + i * SLEEP_EPOCH_SAMPLES, &epochs[i]);
    sleep_meter_free(meter);
}

void bridge_coarse(const struct sleep_measures *measures, size_t count,
                   struct sleep_features *epochs)
{
    for (size_t i = 0; i < count; i++)
        sleep_coarse_features(&measures[i], epochs[i].coarse);
}

void bridge_context(const struct sleep_features *epochs, size_t count, float *inputs)
{
    struct sleep_context context = sleep_context_of(epochs, count);
    for (size_t i = 0; i < count; i++) {
        if (sleep_features_are_usable(&epochs[i]))
            sleep_context_inputs(&context, i, inputs + i * CONTEXT_COUNT);
    }
}

static bool read_to_end(struct source *source, struct sleep_stager *stager, GError **error)
{
    struct block block;
    enum source_result result;
    while ((result = source_read(source, &block, error)) == SOURCE_BLOCK)
        sleep_stager_add(stager, &block);
    return result == SOURCE_END;
}

char *bridge_read_night(const char *recording, const char *stages, const char *channel,
                        size_t *count, struct sleep_features *epochs, struct scored_epoch *scores)
{
    g_autoptr(GError) error = NULL;
    struct source *source =
        source_open(recording, &(struct source_options){.channels = channel}, &error);
    if (!source)
        return g_strdup(error->message);
    struct sleep_stager *stager = sleep_stager_new(source_info(source), recording, &error);
    struct stage_list reference = {0};
    const struct sleep_result *result = NULL;
    if (stager &&
        sleep_reference_read(&reference, stages, source_info(source)->start_us, NULL, &error) &&
        read_to_end(source, stager, &error))
        result = sleep_stager_finish(stager, &error);
    *count = result ? MIN(*count, MIN(result->stages.count, reference.count)) : 0;
    for (size_t i = 0; i < *count; i++) {
        epochs[i] = result->features[i];
        scores[i] = reference.epochs[i];
    }
    g_free(reference.epochs);
    sleep_stager_free(stager);
    source_close(source);
    return error ? g_strdup(error->message) : NULL;
}
