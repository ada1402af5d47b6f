#include "base/edit_distance.h"

#include <glib.h>
#include <string.h>

#define MAX_WORD_LENGTH 32 /* keeps the table of edits small enough for the stack */

/* Letters added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t edits[MAX_WORD_LENGTH + 1][MAX_WORD_LENGTH + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t k = 0; k <= b_length; k++) {
            edits[i][k] = i + k;
            if (i == 0 || k == 0)
                continue;
            size_t changed = edits[i - 1][k - 1] + (a[i - 1] != b[k - 1]);
            edits[i][k] = MIN(changed, MIN(edits[i - 1][k], edits[i][k - 1]) + 1);
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                edits[i][k] = MIN(edits[i][k], edits[i - 2][k - 2] + 1);
        }
    }
    return edits[a_length][b_length];
}

const char *closest_word(const char *typed, const char *const *words)
{
    g_autofree char *lower = g_ascii_strdown(typed, -1);
    size_t length = strlen(lower), fewest = length / 3 + 1;
    const char *best = NULL;
    for (; *words && length <= MAX_WORD_LENGTH; words++) {
        size_t edits = edit_distance(lower, length, *words, MIN(strlen(*words), MAX_WORD_LENGTH));
        size_t shared = 0;
        while (lower[shared] && lower[shared] == (*words)[shared])
            shared++;
        if (shared >= CLAMP(length, 3, 5)) /* cut short, or with another ending */
            edits = MIN(edits, 1);
        if (edits < fewest) {
            fewest = edits;
            best = *words;
        }
    }
    return best;
}
