/* The speller's layout files. */
#include "input.h"
#include "speller/layouts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct speller_layout layout;
    if (!speller_layout_load(&layout, fuzz_file("", data, size), NULL))
        return 0;
    for (size_t row = 0; row < layout.rows; row++) {
        for (size_t cell = 0; cell < layout.lengths[row]; cell++)
            g_assert_true(g_utf8_validate(layout.cells[row][cell].label, -1, NULL));
    }
    return 0;
}
