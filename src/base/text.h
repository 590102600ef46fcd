/* Text as people save it. Nothing here depends on the locale. */
#ifndef LMB_BASE_TEXT_H
#define LMB_BASE_TEXT_H

#include "base/arena.h"
#include "base/utf8.h"

/* Not terminated. */
typedef struct lmb_text {
    const char *data;
    size_t length;
} lmb_text;

/* Turns a file's bytes into UTF-8 with no byte-order mark. UTF-16 and UTF-32 are known by their
 * mark or their zeros, and what is not valid UTF-8 is read as Windows-1252 (which holds Latin-1).
 * The result may point into `bytes`. Fails only for lack of memory. */
bool lmb_decode_text(lmb_arena *arena, lmb_bytes bytes, lmb_text *text);

/* A terminated UTF-8 copy of a name in UTF-8 or Windows-1252, up to its first zero byte. */
char *lmb_decode_name(lmb_arena *arena, const char *bytes, size_t length);

static inline char lmb_lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

/* Equality that ignores the case of ASCII letters. */
bool lmb_equal_ignoring_case(const char *a, const char *b);

/* The same for a part of a text. An empty part is in none. */
bool lmb_contains_ignoring_case(const char *text, const char *part);

/* A joint's name without what exporters put before it: "mixamorig1:Hips", "mixamorig_Hips" and
 * "Armature|Hips" all give "Hips". */
const char *lmb_bare_joint_name(const char *name);

#endif
