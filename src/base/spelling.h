/* "Did you mean ...?" */
#ifndef LMB_BASE_SPELLING_H
#define LMB_BASE_SPELLING_H

/* Start one as `{.typed = word}`, and offer it every name that the word could have been. */
typedef struct lmb_suggestion {
    const char *typed;
    const char *best; /* NULL while none is near enough to be a slip */
    int distance;
} lmb_suggestion;

void lmb_suggest(lmb_suggestion *suggestion, const char *name);

#endif
