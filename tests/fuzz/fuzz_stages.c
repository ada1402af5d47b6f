/* Lists of sleep stages, as tables with and without a heading and as EDF+. */
#include "input.h"

#include "sleep/reference.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const starts[] = {"", "onset,duration,stage\n0,30,W\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
        struct stage_list list = {0};
        if (sleep_reference_read(&list, fuzz_file(starts[i], data, size), 0, NULL, NULL))
            g_assert_true(list.count > 0 && list.epochs[list.count - 1].stage < STAGE_COUNT);
        g_free(list.epochs);
    }
    return 0;
}
