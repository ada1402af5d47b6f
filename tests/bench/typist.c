/* One closed-loop trial, for speller.py, which prepares the person and sums up the results. */
#include <stdio.h>
#include <stdlib.h>

#include "operator.h"

/* Series of doubles, each behind its length: the background, then the blinks. */
static struct person read_person(FILE *file)
{
    struct person person = {.blinks = g_ptr_array_new()};
    for (double length; fread(&length, sizeof length, 1, file) == 1;) {
        GArray *series = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(double)), (guint)length);
        if (fread(series->data, sizeof(double), series->len, file) != series->len)
            exit(1);
        if (person.background)
            g_ptr_array_add(person.blinks, series);
        else
            person.background = series;
    }
    return person;
}

/* FIRMWARE PHRASE LAYOUT SELECTION BLINKS_A_MINUTE SEED, and the person on standard input */
int main(G_GNUC_UNUSED int argc, char **argv)
{
    struct person person = read_person(stdin);
    struct trial trial = {
        .person = &person,
        .firmware = argv[1],
        .phrase = argv[2],
        .options = {.layout = argv[3], .selection = argv[4], .step_s = TYPING_DEFAULT_STEP_S},
        .blinks_a_minute = strtod(argv[5], NULL),
        .block_loss = 0.01,
        .seed = strtoul(argv[6], NULL, 10)};
    struct trial_result result = run_trial(&trial);
    printf("%d %d %ld %d %f\n", result.edits, result.right_edits, result.characters,
           result.is_finished, result.seconds);
    return 0;
}
