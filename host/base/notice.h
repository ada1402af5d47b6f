/*
 * A notice is a text for people, with its remedy as data. Errors and events both carry one.
 *
 * Library code names no flag and no control. It puts the remedy in plain words between braces in
 * its format, and each program replaces those words with its own. Only the format is searched for
 * braces, so a user's text is never taken for a remedy.
 */
#ifndef BASE_NOTICE_H
#define BASE_NOTICE_H

#include <glib.h>
#include <stdint.h>

/* The settings and actions that a notice can name. */
enum remedy_kind {
    REMEDY_NONE,

    REMEDY_RATE,
    REMEDY_RATE_IN_HZ,
    REMEDY_CORRECT_RATE, /* to the value */
    REMEDY_COLUMNS,
    REMEDY_COLUMNS_VALUE,
    REMEDY_COLUMNS_EXAMPLE,
    REMEDY_DEVICE,
    REMEDY_DEVICE_VALUE,
    REMEDY_DEVICE_OF_FILE,
    REMEDY_OTHER_DEVICE,
    REMEDY_DEFAULT_DEVICE, /* in place of the value */
    REMEDY_BAUD,
    REMEDY_SET_BAUD,
    REMEDY_LSL_MARKERS,

    REMEDY_CHANNEL, /* the one to stage */
    REMEDY_OTHER_CHANNEL,
    REMEDY_CHANNEL_SUBSET,
    REMEDY_PER_CHANNEL_SETTING, /* the value is its key */
    REMEDY_LABELS,
    REMEDY_ELECTRODES,

    REMEDY_STAGE_NUMBERS,
    REMEDY_STAGE_NUMBERS_VALUE,
    REMEDY_IGNORE_REVIEW,
    REMEDY_IGNORE_DAMAGED_REVIEW,

    REMEDY_OVERWRITE,
    REMEDY_OVERWRITE_RECORDING,
    REMEDY_AUTOMATIC_NAME,

    REMEDY_LIST_PORTS,
    REMEDY_LIST_STREAMS,
    REMEDY_LIST_CHANNELS,
    REMEDY_SIMULATE,
    REMEDY_OPEN_FILE,
    REMEDY_REPAIR,
    REMEDY_CALIBRATE,

    REMEDY_KIND_COUNT,
};

#define REMEDY_MAX_PARTS 3 /* the most that any message names */

/* It owns nothing, so assignment copies it. Zeros mean no remedy. */
struct remedy {
    const char *value;               /* the suggested one, or NULL; interned once in a notice */
    uint8_t kinds[REMEDY_MAX_PARTS]; /* enum remedy_kind, one for each pair of braces */

    /* Where the plain words lie. Counting from the text's end lets g_prefix_error() work. */
    uint32_t lengths[REMEDY_MAX_PARTS], bytes_after[REMEDY_MAX_PARTS];
};

#define REMEDY(...)                  ((struct remedy){.kinds = {__VA_ARGS__}})
#define REMEDY_WITH_VALUE(text, ...) ((struct remedy){.value = (text), .kinds = {__VA_ARGS__}})

struct notice {
    char *text; /* with the remedy in plain words */
    struct remedy remedy;
};

/* A program's words for each remedy. In them, "{}" stands for the value. NULL: the plain words. */
struct remedy_words {
    const char *of[REMEDY_KIND_COUNT];
};

/* The caller frees the text of the notice that each of these four returns. */
struct notice notice_new(struct remedy remedy, const char *format, ...) G_GNUC_PRINTF(2, 3);
struct notice notice_format(struct remedy remedy, const char *format, va_list arguments)
    G_GNUC_PRINTF(2, 0);
/* A longer notice with the same remedy. In the format, "{}" stands for the inner one. */
struct notice notice_wrap(struct notice inner, const char *format, va_list arguments)
    G_GNUC_PRINTF(2, 0);
struct notice notice_to_utf8(struct notice notice);

/* The text with the remedy in a program's words. */
char *notice_text(struct notice notice, const struct remedy_words *words);

#endif
