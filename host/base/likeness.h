/* What a mistyped word was probably meant to be. */
#ifndef BASE_LIKENESS_H
#define BASE_LIKENESS_H

/* The nearest of the words, which end with NULL; NULL if none is near. */
const char *likeliest_word(const char *typed, const char *const *words);

#endif
