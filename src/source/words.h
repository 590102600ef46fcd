/* Words in names and messages. */
#ifndef LMB_SOURCE_WORDS_H
#define LMB_SOURCE_WORDS_H

#include "base/text.h"

static inline bool lmb_is_letter(char letter) {
    return lmb_lower(letter) >= 'a' && lmb_lower(letter) <= 'z';
}

/* The words that go with a count. */
static inline const char *lmb_plural(int64_t count, const char *one, const char *many) {
    return count == 1 ? one : many;
}

/* Whether a word starts or ends at `at`, which is within `name` or at its end. One ends at what is
 * no letter, and before a capital that follows or leads small letters: "LHipJoint" has three. */
bool lmb_is_word_boundary(const char *name, const char *at);

/* Whether a text goes on as `start` does, in any letter case. */
bool lmb_starts_ignoring_case(const char *text, const char *start);

#endif
