#include "base/writer.h"

void writer_report_clear(struct writer_report *report)
{
    g_clear_pointer(&report->path, g_free);
    g_clear_pointer(&report->notices, g_array_unref);
}

void writer_free(struct writer *writer)
{
    if (writer)
        writer->destroy(writer);
}
