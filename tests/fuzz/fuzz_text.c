/* Text files in any encoding, as settings are read. */
#include "input.h"

#include "format/common/infile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = infile_read_text(fuzz_file("", data, size), NULL);
    g_assert_true(!text || g_utf8_validate(text, -1, NULL));
    g_free(text);
    return 0;
}
