/* What the numbers in a list of stages mean. Labs differ: 4 may be N3 or R, and 5 R or W. */
#ifndef FORMAT_STAGES_STAGE_NUMBERS_H
#define FORMAT_STAGES_STAGE_NUMBERS_H

#include "format/stages/stage_list.h"

#define LONGEST_EPOCH_S       300 /* that a file may state; more is taken for a mistake */
#define STAGE_NUMBERS_MAX     32
#define STAGE_NUMBERS_EXAMPLE "0=W,1=N1,2=N2,3=N3,4=R"

/* Zeros are a valid start, in which no number has a meaning. */
struct stage_numbers {
    struct {
        double number;
        enum stage stage;
    } meanings[STAGE_NUMBERS_MAX];
    size_t count;
};

/* From "0=W,1=N1,5=R,9=?", or from "W,N1,N2,N3,R", which counts from 0. */
bool stage_numbers_parse(struct stage_numbers *numbers, const char *text, GError **error);

/*
 * From the NAME_description.txt that Visbrain keeps beside a list of numbers, which also gives the
 * seconds for each line. Returns the path of that file, or NULL if there is no such description.
 */
char *stage_numbers_read_description(struct stage_numbers *numbers, double *step_s,
                                     const char *list_path);

bool stage_numbers_find(const struct stage_numbers *numbers, double number, enum stage *stage);

#endif
