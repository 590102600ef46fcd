#include "source/words.h"

static bool is_capital(char letter) {
    return lmb_lower(letter) != letter;
}

bool lmb_is_word_boundary(const char *name, const char *at) {
    if (at == name || !lmb_is_letter(at[-1]) || !lmb_is_letter(*at)) {
        return true;
    }
    return is_capital(*at) && (!is_capital(at[-1]) || (lmb_is_letter(at[1]) && !is_capital(at[1])));
}

bool lmb_starts_ignoring_case(const char *text, const char *start) {
    while (*start && lmb_lower(*text) == lmb_lower(*start)) {
        text++;
        start++;
    }
    return !*start;
}
