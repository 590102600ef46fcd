#include "base/lines.h"

#include "base/error.h"

#include <string.h>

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

char *lmb_decode_lines(lmb_arena *arena, const char *path, lmb_bytes bytes) {
    lmb_text text;
    if (!lmb_decode_text(arena, bytes, &text)) {
        return NULL;
    }
    char *lines = lmb_arena_string(arena, text.data, text.length);
    if (!lines || strlen(lines) == text.length) {
        return lines;
    }
    int line = 1;
    for (const char *at = lines; *at; at++) {
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    lmb_set_error(arena->error, LMB_ERROR_DAMAGED, "%s: line %d: this is not a text file", path,
                  line);
    return NULL;
}

char *lmb_take_line(char **text) {
    char *line = *text;
    char *end = line + strcspn(line, "\r\n");
    *text = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != '\0');
    *end = '\0';
    return line;
}
