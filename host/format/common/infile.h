/* An input file or pipe whose start can be looked at before it is read as bytes or as lines. */
#ifndef FORMAT_COMMON_INFILE_H
#define FORMAT_COMMON_INFILE_H

#include <stdint.h>

#include "base/notice.h"
#include "os/file.h"

#define INFILE_MAX_LINE (1 << 20) /* bounds memory where a file has no line endings */

struct infile {
    char *name;
    struct file *handle;
    int64_t size; /* -1 for a pipe */
    int64_t line_number;
    bool line_is_whole; /* the last line given had its ending */

    /* Private. */
    GByteArray *buffer;
    size_t taken;
    int64_t bytes_read;
    bool at_end, skip_line_feed;
    GIConv decoder; /* for UTF-16 and UTF-32 */
    GByteArray *undecoded;
};

struct infile *infile_open(const char *path, GError **error); /* "-" is standard input */
void infile_close(struct infile *file);

/* The bytes ahead: at least `wanted` unless the file ends first. NULL on failure. */
const uint8_t *infile_peek(struct infile *file, size_t wanted, size_t *length, GError **error);
void infile_skip(struct infile *file, size_t length);

/* Does a file that starts so hold text, in whatever encoding? */
bool infile_is_text(const uint8_t *bytes, size_t length);

/* At the start: drops a byte-order mark, and turns UTF-16 or UTF-32 into UTF-8 from here on. */
bool infile_begin_text(struct infile *file, GError **error);

/* The next line without its ending (LF, CR LF or CR), or NULL at the end and on failure. */
char *infile_line(struct infile *file, GError **error);

/* Of the bytes ahead, with no waiting: are they the last, and do they hold a whole line? */
bool infile_ends_ahead(const struct infile *file);
bool infile_has_line_ahead(const struct infile *file);

/* A file of the whole lines ahead, which stay unread in this one. */
struct infile *infile_copy_lines_ahead(const struct infile *file, GError **error);

/* Keeps the rest of a pipe in a scratch file, and reads that from here on. */
bool infile_spool(struct infile *file, GError **error);

bool infile_restart_text(struct infile *file, GError **error); /* rewinds, and begins text */
double infile_fraction(const struct infile *file);

/* "NAME, line N: ..." */
bool infile_fail(const struct infile *file, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool infile_fail_with(const struct infile *file, GError **error, struct remedy remedy,
                      const char *format, ...) G_GNUC_PRINTF(4, 5);

/* A whole small text file as UTF-8 with LF endings. */
char *infile_read_text(const char *path, GError **error);
bool infile_append_rest(struct infile *file, GString *text, GError **error);

#endif
