#include "format/common/csv_cell.h"

#include <stdbool.h>
#include <string.h>

static bool looks_like_formula(const char *text)
{
    return *text && strchr("=+-@\t\r", *text);
}

const char *csv_plain_text(const char *cell)
{
    return cell + (*cell == '\'' && looks_like_formula(cell + 1));
}

void csv_put_text(GString *row, const char *text)
{
    bool needs_quotes = strpbrk(text, ",;\"\t\r\n") != NULL;
    if (needs_quotes)
        g_string_append_c(row, '"');
    if (looks_like_formula(text))
        g_string_append_c(row, '\'');
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(row, '"');
        g_string_append_c(row, *text);
    }
    if (needs_quotes)
        g_string_append_c(row, '"');
}
