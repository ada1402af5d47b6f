#include "base/likeness.h"

#include <glib.h>
#include <string.h>

#define LONGEST_WORD 32

/* Letters added, dropped, changed or swapped with a neighbour. */
static size_t count_slips(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t k = 0; k <= b_length; k++) {
            slips[i][k] = i + k;
            if (i == 0 || k == 0)
                continue;
            size_t changed = slips[i - 1][k - 1] + (a[i - 1] != b[k - 1]);
            slips[i][k] = MIN(changed, MIN(slips[i - 1][k], slips[i][k - 1]) + 1);
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                slips[i][k] = MIN(slips[i][k], slips[i - 2][k - 2] + 1);
        }
    }
    return slips[a_length][b_length];
}

const char *likeliest_word(const char *typed, const char *const *words)
{
    g_autofree char *lower = g_ascii_strdown(typed, -1);
    size_t length = strlen(lower), fewest = length / 3 + 1;
    const char *best = NULL;
    for (; *words && length <= LONGEST_WORD; words++) {
        size_t slips = count_slips(lower, length, *words, MIN(strlen(*words), LONGEST_WORD));
        size_t shared = 0;
        while (lower[shared] && lower[shared] == (*words)[shared])
            shared++;
        if (shared >= CLAMP(length, 3, 5)) /* cut short, or with another ending */
            slips = MIN(slips, 1);
        if (slips < fewest) {
            fewest = slips;
            best = *words;
        }
    }
    return best;
}
