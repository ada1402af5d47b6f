#include "format/unsupported_formats.h"

#include <string.h>

#include "base/text.h"
#include "format/common/infile.h"

#define AT(offset, bytes) offset, sizeof(bytes) - 1, bytes
#define NO_SIGNATURE      0, 0, NULL

#define WITH_MNE    "convert it in MNE-Python with mne.io.read_raw(NAME).export(\"new.edf\")"
#define WITH_EEGLAB "open the .set file in EEGLAB and export it as EDF, or " WITH_MNE
#define WITH_BIOSIG "convert it with BioSig: save2gdf -f=EDF NAME new.edf"
#define AS_CSV      "open it in a spreadsheet program and save it as CSV"
#define AS_WAV      "open it in Audacity and export it as WAV"
#define UNPACK      "unpack it, and name the recording inside"

/* The first row that fits counts. */
static const struct unsupported_format FORMATS[] = {
    {"an XDF file", "load it with pyxdf or EEGLAB, and save its EEG stream as CSV or EDF",
     AT(0, "XDF:"), NULL},
    {"a FIF file", WITH_MNE, AT(0, "\0\0\0\x64\0\0\0\x1F\0\0\0\x14"), NULL},
    {"an EEGLAB data set", WITH_EEGLAB, AT(11, "MAT-file"), ".set"},
    {"the samples of an EEGLAB data set", WITH_EEGLAB, NO_SIGNATURE, ".fdt"},
    {"a MATLAB file",
     "save the samples as CSV with a column for each channel: writematrix(x, \"new.csv\")",
     AT(11, "MAT-file"), NULL},
    {"a MATLAB file",
     "save the samples as CSV with a column for each channel: writematrix(x, \"new.csv\")",
     NO_SIGNATURE, ".mat"},
    {"an HDF5 file", "read the samples with h5py and save them as CSV", AT(0, "\x89HDF\r\n\x1A\n"),
     NULL},
    {"a NumPy array", "save it as CSV with numpy.savetxt, a column for each channel",
     AT(0, "\x93NUMPY"), NULL},
    {"a set of NumPy arrays", "save one as CSV with numpy.savetxt, a column for each channel",
     AT(0, "PK\3\4"), ".npz"},
    {"a Python pickle", "load it in Python and save the samples as CSV", NO_SIGNATURE, ".pkl"},
    {"a Parquet table", "convert it with pandas.read_parquet(NAME).to_csv(\"new.csv\")",
     AT(0, "PAR1\x15"), NULL},
    {"an SQLite database", "export the table of samples as CSV", AT(0, "SQLite format 3\0"), NULL},
    {"a GDF file", WITH_BIOSIG, AT(0, "GDF 1."), NULL},
    {"a GDF file", WITH_BIOSIG, AT(0, "GDF 2."), NULL},
    {"a Neuroscan file", WITH_MNE, AT(0, "Version 3.0\0"), NULL},
    {"a Nihon Kohden file", WITH_MNE, AT(0, "EEG-1"), ".eeg"},
    {"BrainVision samples with no header", "put the .vhdr file of the same name beside it",
     NO_SIGNATURE, ".eeg"},
    {"a Micromed file", WITH_BIOSIG, AT(0, "* MICROMED"), NULL},
    {"a BCI2000 file", WITH_BIOSIG, AT(0, "BCI2000V="), NULL},
    {"a BCI2000 file", WITH_BIOSIG, AT(0, "HeaderLen="), NULL},
    {"an OpenViBE stream", "convert it to CSV or EDF with openvibe-convert", NO_SIGNATURE, ".ov"},
    {"a Muse file", "convert it to CSV with MusePlayer", NO_SIGNATURE, ".muse"},
    {"an Excel workbook (xlsx)", AS_CSV, AT(0, "PK\3\4"), ".xlsx"},
    {"an Excel workbook (xlsx) or another Office file", AS_CSV, AT(30, "[Content_Types].xml"),
     NULL},
    {"an Excel workbook (xls) or another Office file", AS_CSV,
     AT(0, "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), NULL},
    {"an OpenDocument file", AS_CSV, AT(30, "mimetypeapplication/vnd.oasis"), NULL},
    {"a zip archive from Spike Recorder", "unpack it as a zip file, and name the WAV file inside",
     AT(0, "PK\3\4"), ".byb"},
    {"a zip archive", UNPACK, AT(0, "PK\3\4"), NULL},
    {"a gzip archive", "unpack it with gunzip", AT(0, "\x1F\x8B\x08"), NULL},
    {"a bzip2 archive", "unpack it with bunzip2", AT(4, "1AY&SY"), NULL},
    {"an xz archive", "unpack it with unxz",
     AT(0, "\xFD"
           "7zXZ\0"),
     NULL},
    {"a Zstandard archive", "unpack it with unzstd", AT(0, "\x28\xB5\x2F\xFD"), NULL},
    {"a 7-Zip archive", UNPACK, AT(0, "7z\xBC\xAF\x27\x1C"), NULL},
    {"a RAR archive", UNPACK, AT(0, "Rar!\x1A\x07"), NULL},
    {"a tar archive", UNPACK, AT(257, "ustar\0"), NULL},
    {"a tar archive", UNPACK, AT(257, "ustar  \0"), NULL},
    {"FLAC audio", AS_WAV, AT(0, "fLaC"), NULL},
    {"Ogg audio", AS_WAV, AT(0, "OggS\0"), NULL},
    {"AIFF audio", AS_WAV, AT(8, "AIFFCOMM"), NULL},
    {"big-endian WAV audio", AS_WAV, AT(0, "RIFX"), NULL},
    {"MPEG-4 audio", AS_WAV, AT(4, "ftypM4A"), NULL},
    {"MP3 audio", AS_WAV, NO_SIGNATURE, ".mp3"},
    {"a PDF document", "name the recording that it was made from", AT(0, "%PDF-"), NULL},
    {"a PNG picture", "name the recording that it was made from", AT(0, "\x89PNG\r\n"), NULL},
    {"a Git LFS pointer", "fetch the file itself with \"git lfs pull\"",
     AT(0, "version https://git-lfs"), NULL},
    {"a git-annex pointer", "fetch the file itself with \"datalad get\"", AT(0, "/annex/objects/"),
     NULL},
    {"a git-annex pointer", "fetch the file itself with \"datalad get\"",
     AT(0, "../../.git/annex/"), NULL},
    {"a web page", "download the file itself, which GitHub calls the raw file",
     AT(0, "<!DOCTYPE html"), NULL},
};

static bool fits(const struct unsupported_format *format, const char *path, const uint8_t *start,
                 size_t length)
{
    if (format->ending && !path_has_ending(path, format->ending))
        return false;
    if (!format->signature)
        return !infile_is_text(start, length);
    return length >= format->offset + format->length &&
           memcmp(start + format->offset, format->signature, format->length) == 0;
}

const struct unsupported_format *unsupported_format_find(const char *path, const uint8_t *start,
                                                         size_t length)
{
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (fits(&FORMATS[i], path, start, length))
            return &FORMATS[i];
    }
    return NULL;
}

bool unsupported_format_refuse(const struct unsupported_format *format, const char *path,
                               GError **error)
{
    return fail(error, "%s: is %s, which cannot be read here; %s", path, format->name,
                format->remedy);
}
