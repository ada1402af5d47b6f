/* BrainVision: the same bytes serve as the header, the markers and the samples. */
#include "input.h"

#include "folder.h"
#include "format/brainvision_text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (brainvision_part_of(data, size) != BRAINVISION_HEADER)
        return 0;
    g_free(fuzz_put("a.eeg", data, size));
    g_free(fuzz_put("a.vmrk", data, size));
    g_autofree char *path = fuzz_put("a.vhdr", data, size);
    fuzz_read(path, &(struct source_options){0});
    return 0;
}
