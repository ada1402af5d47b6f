/* The known apps: the first byte picks how the file starts, and the rest follows that. */
#include "input.h"

#define ZEROS     "\t0\t0\t0\t0\t0\t0\t0\t0\t0\t0\t0"
#define HEX_CELLS ",000001,000002,000003,000004,000005,000006,FFFF"

static const char *const starts[] = {
    "%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n",
    "%START AT\n00001000\n0A,00000A" HEX_CELLS "FF\n0B,00000B" HEX_CELLS "FE\n",
    "1\t5" ZEROS "\t1700000000.000\t0\n2\t7" ZEROS "\t1700000000.005\t0\n",
    "TimeStamp,Delta_TP9,RAW_TP9,Elements\n2026-03-29 01:59:59.996,1,800\n",
    "timestamps,TP9,AF7,Right AUX\n",
    "# OpenSignals Text File Format\n# {\"a\": {\"sampling rate\": 100, \"column\": [\"nSeq\", \"",
    "title:a, sampling:128, labels:COUNTER ",
    "Timestamp,EEG.Counter,EEG.AF3,MarkerValueInt\n",
    "0,40,60,90000,2,3,4,5,6,7,8\n",
    "Fp1:1,Fp2:2\nFp1:3,Fp2:1\n",
    "time,raw\n0.1,\"[1, 2, 3]\"\n0.2,\"[1, 2]\"\n",
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const char *path = fuzz_file(starts[*data % G_N_ELEMENTS(starts)], data + 1, size - 1);
    fuzz_read(path, &(struct source_options){.device = "text", .rate_hz = size % 2 ? 200 : 0});
    return 0;
}
