/* Lists of sleep stages: tables with and without a heading, XML and EDF+. */
#include "input.h"

#include "sleep/reference.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const starts[] = {"", "onset,duration,stage\n0,30,W\n",
                                         "class start stop\nW e:1 .\n"};
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
        struct stage_list list = {0};
        struct sleep_reference *reference =
            sleep_reference_open(fuzz_file(starts[i], data, size),
                                 &(struct stream_info){.start_us = size % 2 * 1700000000000000},
                                 size % 3 ? "W,N1,N2,N3,R" : NULL, NULL, NULL);
        if (reference && sleep_reference_fit(reference, size % 5 * 30.0, true, &list, NULL))
            g_assert_true(list.count > 0 && list.epochs[list.count - 1].stage < STAGE_COUNT);
        sleep_reference_free(reference);
        g_free(list.epochs);
    }
    return 0;
}
