/* EDF and BDF headers, records and annotations, and the scales chosen to write them again. */
#include "input.h"

#include "format/edf/read/edf_file.h"
#include "format/edf/write/edf_scale.h"

static void fit_scales(const char *path)
{
    struct edf_file edf;
    bool ok = edf_file_open(&edf, infile_open(path, NULL), NULL);
    for (size_t i = 0; ok && i < edf.header.signal_count; i++) {
        const struct channel *channel = &edf.header.signals[i].channel;
        struct edf_signal fitted = {0};
        if (channel->rate_hz > 0 && edf_scale_fit(&fitted, channel, 2))
            g_assert(
                fitted.channel.count_min >= INT16_MIN && fitted.channel.count_max <= INT16_MAX &&
                fitted.fill >= fitted.channel.count_min && fitted.fill <= fitted.channel.count_max);
    }
    edf_file_close(&edf);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!edf_has_signature(data, size))
        return 0;
    const char *path = fuzz_file("", data, size);
    fuzz_read(path, &(struct source_options){0});
    fit_scales(path);
    return 0;
}
