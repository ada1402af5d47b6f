/* The header of EDF, EDF+ and BDF, and how it is read. edf_header_format.h writes it. */
#ifndef FORMAT_EDF_HEADER_EDF_HEADER_H
#define FORMAT_EDF_HEADER_EDF_HEADER_H

#include "base/error.h"
#include "base/stream.h"
#include "format/edf/header/edf_identity.h"
#include "format/edf/header/edf_log.h"
#include "format/edf/header/edf_number.h"

#define EDF_BLOCK_SIZE       256 /* the fixed part, and each signal's */
#define EDF_RECORD_COUNT_AT  236
#define EDF_MAX_RECORDS      99999999   /* what the count's eight characters hold */
#define EDF_MAX_RECORD_BYTES (64 << 20) /* a whole record is held in memory */

#define BDF_VERSION "\377BIOSEMI"

/* Two digits can name only these years, and EDFlib refuses any other. */
#define EDF_FIRST_YEAR 1985
#define EDF_LAST_YEAR  2084

#define EDF_ADVISED_RECORD_BYTES 61440 /* by the specification; some programs insist */
#define EDF_FIRST_AREA_BYTES     240   /* for annotations; a conversion makes more when needed */
#define EDF_MARKER_BYTES         15360 /* in one record; the rest wait for the next */

struct edf_signal {
    struct channel channel; /* with counts as they are in the file */
    struct edf_log log;     /* if it has a step, the counts are logarithms */
    bool is_annotations, has_no_scale;
    size_t samples; /* in each record */
    size_t offset;  /* in bytes, within a record */

    double gain_through_zero; /* from the lower limit alone, if that is all but exact; else 0 */

    /* In our own files, lost samples hold this count. It may be the channel's spare one. */
    bool has_fill, fill_is_spare;
    int32_t fill;

    /* Only when writing. */
    double unit_factor; /* from the stream's unit to the header's */
    bool is_rounded;    /* the counts are not the stream's own */
};

struct edf_header {
    size_t sample_size; /* 2 for EDF, 3 for BDF */
    bool is_plus, is_discontinuous;
    char subject[EDF_IDENTITY_SIZE];
    struct identity identity;
    int64_t start_us;
    int64_t record_count, header_bytes; /* as declared, or -1 */
    bool has_timeless_signals;          /* in records of no length; they are left out */
    double record_s;
    struct edf_signal *signals;
    size_t signal_count;
    size_t record_size;
    size_t slack; /* bytes that some programs leave between the header and the first record */

    bool stamps_hold_fraction; /* of the start's second; otherwise a note does */

    bool is_ours; /* its notes hold for it, and each gap is marked in the record where it starts */
    double measured_rate_hz; /* of the lead channel; 0 when unknown */
    int64_t padding;         /* samples of the lead channel that only fill up the last records */
    bool ends_suspect;       /* the last sample is unconfirmed, with no gap beside it */

    /* Only when reading. */
    bool has_old_notes, uses_reserved_fields;

    /* Only when writing. */
    bool is_live;                 /* so that the notes that change must be in the header */
    bool has_fills_in_annotation; /* live, where the header has no room for them */
    bool needs_fills;             /* gap annotations alone do not tell which samples are lost */
};

bool edf_is_padding(const uint8_t *bytes, size_t length); /* spaces, zeros or the like */
bool edf_has_signature(const uint8_t *bytes, size_t length);

/* How long the header is that starts with these EDF_BLOCK_SIZE bytes; 0 on failure. */
size_t edf_header_size_of(const uint8_t *fixed, const char *name, GError **error);

/* Takes what other programs write, and refuses only what leaves the samples in doubt. */
bool edf_header_parse(struct edf_header *header, const uint8_t *bytes, const char *name,
                      GError **error);

/* NULL if the start is unknown, or cannot be written. */
GDateTime *edf_start_date(const struct edf_header *header);

/* The header gives the start in whole seconds. This is the rest. */
int edf_start_fraction_us(const struct edf_header *header);

/* Sets the offsets and the record size from the signals' sample counts. */
void edf_header_lay_out(struct edf_header *header);

static inline int32_t edf_largest_count(size_t sample_size)
{
    return sample_size == 3 ? 8388607 : 32767;
}

static inline size_t edf_header_size(const struct edf_header *header)
{
    return EDF_BLOCK_SIZE * (header->signal_count + 1);
}

/* In a file that we write, the bytes of a record before its annotations. */
static inline size_t edf_data_size(const struct edf_header *header)
{
    return header->signals[header->signal_count - 1].offset;
}

static inline int64_t edf_record_offset(const struct edf_header *header, int64_t record)
{
    return (int64_t)(edf_header_size(header) + header->slack) +
           record * (int64_t)header->record_size;
}

/* Where the fields lie. A signal's field is at (at * signals + width * index). */
struct edf_field {
    size_t at, width;
};

static const struct edf_field EDF_VERSION = {0, 8}, EDF_PATIENT = {8, 80}, EDF_RECORDING = {88, 80},
                              EDF_DATE = {168, 8}, EDF_TIME = {176, 8}, EDF_HEADER_BYTES = {184, 8},
                              EDF_VARIANT = {192, 44}, EDF_RECORD_COUNT = {EDF_RECORD_COUNT_AT, 8},
                              EDF_RECORD_SECONDS = {244, 8}, EDF_SIGNAL_COUNT = {252, 4};

static const struct edf_field EDF_LABEL = {0, 16}, EDF_TRANSDUCER = {16, 80}, EDF_UNIT = {96, 8},
                              EDF_PHYSICAL_MIN = {104, 8}, EDF_PHYSICAL_MAX = {112, 8},
                              EDF_DIGITAL_MIN = {120, 8}, EDF_DIGITAL_MAX = {128, 8},
                              EDF_PREFILTER = {136, 80}, EDF_SAMPLES = {216, 8},
                              EDF_RESERVED = {224, 32};

/* A field's text: trimmed UTF-8. Bytes past ASCII that are not UTF-8 are taken for Latin-1. */
struct edf_text {
    char text[2 * 80 + 1];
};

struct edf_text edf_get_text(const uint8_t *bytes, struct edf_field field);

static inline struct edf_field edf_signal_field(const struct edf_header *header, size_t index,
                                                struct edf_field field)
{
    return (struct edf_field){
        EDF_BLOCK_SIZE + field.at * header->signal_count + field.width * index, field.width};
}

#endif
