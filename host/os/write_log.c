#include "os/write_log.h"

#include <string.h>

struct write {
    uint64_t number;
    int64_t offset, end;
    size_t size; /* in memory */
    uint8_t bytes[];
};

static void remove_write(struct write_log *log, GList *link)
{
    log->bytes -= ((struct write *)link->data)->size;
    g_free(link->data);
    g_queue_delete_link(&log->writes, link);
}

/* So that a replay never puts back an older header, even for a moment. */
static void remove_within(struct write_log *log, int64_t offset, int64_t end)
{
    for (GList *link = log->writes.head, *next; link; link = next) {
        const struct write *write = link->data;
        next = link->next;
        if (write->offset >= offset && write->end <= end)
            remove_write(log, link);
    }
}

void write_log_add(struct write_log *log, int64_t offset, const void *bytes, size_t length)
{
    if (length == 0)
        return;
    int64_t end = offset + (int64_t)length;
    if (offset < log->end)
        remove_within(log, offset, end);
    struct write *write = g_malloc(sizeof *write + length);
    *write = (struct write){log->count++, offset, end, sizeof(GList) + sizeof *write + length};
    memcpy(write->bytes, bytes, length);
    g_queue_push_tail(&log->writes, write);
    log->bytes += write->size;
    log->end = MAX(log->end, end);
}

void write_log_truncate(struct write_log *log, int64_t size)
{
    remove_within(log, size, INT64_MAX);
    for (GList *link = log->writes.head; link; link = link->next) {
        struct write *write = link->data;
        write->end = MIN(write->end, size);
    }
}

void write_log_confirm(struct write_log *log, uint64_t count)
{
    while (log->writes.head && ((struct write *)log->writes.head->data)->number < count)
        remove_write(log, log->writes.head);
}

bool write_log_replay(const struct write_log *log, struct file *file)
{
    for (const GList *link = log->writes.head; link; link = link->next) {
        const struct write *write = link->data;
        if (!file_write_at(file, write->offset, write->bytes, (size_t)(write->end - write->offset)))
            return false;
    }
    return true;
}
