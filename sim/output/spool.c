/* Buffering in front of an outfile. */
#include "sim/output/spool.h"

#define DRAIN_BYTES 65536 /* keeps both the writes few and the memory small */

bool spool_open(struct spool *spool, const char *path, bool force, GError **error)
{
    if (!path)
        return true;
    spool->file = outfile_open(path, force, error);
    spool->text = spool->file ? g_string_new(NULL) : NULL;
    return spool->file;
}

static bool write_out(struct spool *spool, GError **error)
{
    bool written = outfile_append(spool->file, spool->text->str, spool->text->len, error);
    g_string_truncate(spool->text, 0);
    return written;
}

bool spool_drain(struct spool *spool, GError **error)
{
    return !spool->file || spool->text->len < DRAIN_BYTES || write_out(spool, error);
}

bool spool_finish(struct spool *spool, GError **error)
{
    return !spool->file || (write_out(spool, error) && outfile_finish(spool->file, error));
}

void spool_close(struct spool *spool)
{
    if (!spool->file)
        return;
    outfile_free(spool->file);
    g_string_free(spool->text, true);
}
