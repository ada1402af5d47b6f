/* What a mistyped word was probably meant to be. */
#ifndef BASE_EDIT_DISTANCE_H
#define BASE_EDIT_DISTANCE_H

/* The nearest of the words, which end with NULL; NULL if none is near. */
const char *closest_word(const char *typed, const char *const *words);

#endif
