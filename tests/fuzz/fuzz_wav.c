/* WAV headers and samples, and Spike Recorder's file of events. */
#include "input.h"

#include "folder.h"
#include "format/wav_reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char plain[] =
        "RIFF\0\0\0\0WAVEfmt \20\0\0\0\1\0\1\0\1\0\0\0\2\0\0\0\2\0\20\0data\4\0\0\0abcd";
    bool is_wav = wav_has_signature(data, size);
    g_free(fuzz_put("a-events.txt", data, is_wav ? 0 : size));
    g_autofree char *path =
        is_wav ? fuzz_put("a.wav", data, size) : fuzz_put("a.wav", plain, sizeof plain - 1);
    fuzz_read(path, &(struct source_options){0});
    return 0;
}
