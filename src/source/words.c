#include "source/words.h"

#include <string.h>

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

size_t lmb_blank_length(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

char *lmb_trim(char *text) {
    while (lmb_blank_length(text)) {
        text += lmb_blank_length(text);
    }
    char *end = text;
    for (char *at = text; *at;) {
        const size_t blank = lmb_blank_length(at);
        at += blank ? blank : 1;
        end = blank ? end : at;
    }
    *end = '\0';
    return text;
}

char *lmb_take_line(char **text) {
    char *line = *text;
    char *end = line + strcspn(line, "\r\n");
    *text = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
    *end = '\0';
    return line;
}
