/* What the user can choose about an input. */
#ifndef SOURCE_OPTIONS_H
#define SOURCE_OPTIONS_H

#include "base/error.h"
#include "base/moment.h"
#include "wire/wire.h"

struct arrival_meter;
struct capture_writer;

/* From the settings or a capture's notes. These always count the device's own channels. */
struct kept_lists {
    const char *labels, *electrodes, *calibration;
    const char *origin; /* the file that they are in, for messages */
};

/* Zero or NULL leaves the choice to the source. */
struct source_options {
    const char *device;   /* a name from wire/devices.c */
    const char *channels; /* "NAME|NUMBER,..." */
    const char *columns;  /* what each column of text holds, whatever it seems to */
    double rate_hz;
    int baud;
    struct moment start, end; /* stored inputs only: the stream then begins at `start` */
    double duration_s;        /* end the stream there */

    const char *subject;
    const char *labels;      /* "Fp1,EMG" */
    const char *electrodes;  /* "Fpz-M1,Chin" */
    const char *calibration; /* "1.02,0.98": a factor for each channel */
    struct kept_lists kept;  /* the three above win over these; see source/channel_lists.h */

    const char *lsl_markers; /* live inputs only: an LSL stream whose markers are recorded too */
    int64_t batch_us; /* live inputs only: samples may gather this long, which spares wake-ups */

    const char *capture_path;       /* ports only: keep the bytes as they arrive */
    bool force;                     /* ...over an existing file */
    struct capture_writer *capture; /* ...which the recorder opens, and which outlives the source */

    struct arrival_meter *arrivals; /* ports and captures only: is told when each sample came */
};

/* NULL gives the default device. An unknown name is wrong usage. */
const struct device *find_device(const char *name, GError **error);

/* Refuses values outside the limits as wrong usage. */
bool source_options_check(const struct source_options *options, GError **error);

/* What can be checked of "Fpz-M1,Chin" before the input is open. The list may be NULL. */
bool electrodes_check(const char *list, GError **error);
bool electrodes_check_items(GStrv items, GError **error);

/* The items of a comma-separated list, trimmed; NULL for NULL. */
GStrv option_split_list(const char *list);

#endif
