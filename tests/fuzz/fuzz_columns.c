/* The value of --columns, on a saved table and on a sketch's lines. */
#include "input.h"

#include "format/capture.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *columns = g_strndup((const char *)data, size);
    g_autoptr(GString) text = g_string_new("");
    if (size % 2)
        capture_put_header(text, "text");
    for (int i = 0; i < 30; i++) {
        g_autofree char *line =
            g_strdup_printf("12:00:%02d,%d,%d.5,%d,ok,%d|2\n", i, 4 * i, i * 37 % 11, i == 9, i);
        if (size % 2)
            capture_put_bytes(text, 100000 * i, (const uint8_t *)line, strlen(line));
        else
            g_string_append(text, line);
    }
    fuzz_read(fuzz_file(text->str, data, 0), &(struct source_options){.columns = columns});
    return 0;
}
