/* A review that parses is written so that it parses again. */
#include <stdlib.h>

#include "format/stages/review.h"

static char *rewrite(const char *text)
{
    struct review review;
    review_init(&review);
    char *again = review_parse(&review, text, "fuzz", NULL) ? review_to_text(&review) : NULL;
    review_clear(&review);
    return again;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *valid = g_utf8_make_valid((const char *)data, (gssize)size);
    g_autofree char *text = g_strconcat("# radioeeg review 1\n", valid, NULL);
    g_autofree char *first = rewrite(text), *second = first ? rewrite(first) : NULL;
    if (first && !second)
        abort();
    return 0;
}
