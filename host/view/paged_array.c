#include "view/paged_array.h"

#include <errno.h>
#include <string.h>

static int64_t items_per_page(const struct paged_array *array)
{
    return (int64_t)(PAGE_BYTES / array->item_size);
}

void paged_array_init(struct paged_array *array, struct page_file *file, size_t item_size,
                      int64_t keep)
{
    *array = (struct paged_array){.file = file, .item_size = item_size};
    array->page_numbers = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    array->ring_pages = keep > 0 ? (size_t)(keep / items_per_page(array)) + 1 : 0;
    array->last = g_malloc(PAGE_BYTES);
}

void paged_array_clear(struct paged_array *array)
{
    g_array_unref(array->page_numbers);
    g_free(array->last);
}

static int64_t offset_of(const struct paged_array *array, int64_t page)
{
    return (int64_t)g_array_index(array->page_numbers, uint32_t, page % array->page_numbers->len) *
           PAGE_BYTES;
}

void paged_array_append(struct paged_array *array, const void *item)
{
    int64_t page = array->count / items_per_page(array),
            slot = array->count++ % items_per_page(array);
    memcpy(array->last + (size_t)slot * array->item_size, item, array->item_size);
    if (slot + 1 < items_per_page(array))
        return;
    struct page_file *file = array->file;
    if (array->ring_pages == 0 || array->page_numbers->len < array->ring_pages) {
        g_array_append_val(array->page_numbers, file->pages);
        file->pages++;
    }
    if (!file_write_at(file->handle, offset_of(array, page), array->last, PAGE_BYTES) &&
        !file->failure)
        file->failure = errno;
}

void paged_array_read(const struct paged_array *array, int64_t first, size_t count, void *items)
{
    int64_t per_page = items_per_page(array), last_page = array->count / per_page;
    int64_t oldest = (last_page - array->page_numbers->len) * per_page;
    int64_t end = MIN(first + (int64_t)count, array->count);
    for (int64_t at = MAX(first, oldest), length; at < end; at += length) {
        length = MIN(end - at, per_page - at % per_page);
        size_t offset = (size_t)(at % per_page) * array->item_size,
               size = (size_t)length * array->item_size;
        uint8_t *to = (uint8_t *)items + (size_t)(at - first) * array->item_size;
        if (at / per_page == last_page)
            memcpy(to, array->last + offset, size);
        else if (!file_read_at(array->file->handle,
                               offset_of(array, at / per_page) + (int64_t)offset, to, size) &&
                 !array->file->failure)
            array->file->failure = errno;
    }
}
