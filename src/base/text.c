#include "base/text.h"

#include <string.h>

enum {
    ASCII_RUN = 64
};

static bool is_ascii_run(const char *text) {
    uint8_t bits = 0;
    for (int i = 0; i < ASCII_RUN; i++) {
        bits |= (uint8_t)text[i];
    }
    return bits < 0x80;
}

static bool is_utf8(const char *text, size_t length) {
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        const size_t step = length - at >= ASCII_RUN && is_ascii_run(text + at)
                                ? ASCII_RUN
                                : lmb_utf8_decode(text + at, length - at, &code);
        if (step == 0) {
            return false;
        }
        at += step;
    }
    return true;
}

static uint32_t windows_1252_code(uint8_t byte) {
    static const uint16_t unlike_latin_1[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? unlike_latin_1[byte - 0x80] : byte;
}

typedef struct encoding {
    size_t unit_size; /* 1 for Windows-1252, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
} encoding;

static uint32_t read_unit(const uint8_t *bytes, encoding from) {
    uint32_t unit = 0;
    for (size_t i = 0; i < from.unit_size; i++) {
        unit = unit << 8 | bytes[from.big_endian ? i : from.unit_size - 1 - i];
    }
    return from.unit_size == 1 ? windows_1252_code(bytes[0]) : unit;
}

/* Returns the length in UTF-8. With `out` NULL it only measures. */
static size_t transcode(lmb_bytes bytes, encoding from, char *out) {
    size_t length = 0;
    for (size_t at = 0; at + from.unit_size <= bytes.size; at += from.unit_size) {
        uint32_t code = read_unit(bytes.data + at, from);
        if (from.unit_size == 2 && (code & 0xFC00) == 0xD800 && at + 4 <= bytes.size) {
            const uint32_t low = read_unit(bytes.data + at + 2, from);
            if ((low & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
                at += 2;
            }
        }
        char unused[4];
        length += lmb_utf8_encode(code, out ? out + length : unused);
    }
    return length;
}

static char *to_utf8(lmb_arena *arena, lmb_bytes bytes, encoding from, size_t *length) {
    *length = transcode(bytes, from, NULL);
    char *text = LMB_NEW(arena, char, *length + 1);
    if (text) {
        transcode(bytes, from, text);
    }
    return text;
}

/* Every format we read starts with a mark or with ASCII, which gives the wide encodings away. */
static encoding detect_encoding(lmb_bytes bytes) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (int i = 0; i < LMB_COUNT_OF(wide); i++) {
        if (bytes.size >= wide[i].unit_size) {
            const uint32_t first = read_unit(bytes.data, wide[i]);
            if (first == 0xFEFF || (first > 0 && first < 0x80)) {
                return wide[i];
            }
        }
    }
    return (encoding){1, false};
}

static lmb_text without_marks(lmb_text text) {
    while (text.length >= 3 && memcmp(text.data, "\xEF\xBB\xBF", 3) == 0) {
        text = (lmb_text){text.data + 3, text.length - 3};
    }
    return text;
}

bool lmb_decode_text(lmb_arena *arena, lmb_bytes bytes, lmb_text *text) {
    const encoding from = detect_encoding(bytes);
    *text = (lmb_text){bytes.size > 0 ? (const char *)bytes.data : "", bytes.size};
    if (from.unit_size == 1) {
        *text = without_marks(*text);
        if (is_utf8(text->data, text->length)) {
            return true;
        }
    }
    const lmb_bytes rest = {(const uint8_t *)text->data, text->length};
    text->data = to_utf8(arena, rest, from, &text->length);
    if (!text->data) {
        return false;
    }
    *text = without_marks(*text);
    return true;
}

char *lmb_decode_name(lmb_arena *arena, const char *bytes, size_t length) {
    const char *end = length > 0 ? memchr(bytes, '\0', length) : NULL;
    length = end ? (size_t)(end - bytes) : length;
    if (is_utf8(bytes, length)) {
        return lmb_arena_string(arena, bytes, length);
    }
    const lmb_bytes name = {(const uint8_t *)bytes, length};
    return to_utf8(arena, name, (encoding){1, false}, &length);
}

bool lmb_equal_ignoring_case(const char *a, const char *b) {
    while (*a && lmb_lower(*a) == lmb_lower(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

bool lmb_contains_ignoring_case(const char *text, const char *part) {
    for (; *text && *part; text++) {
        size_t length = 0;
        while (part[length] && lmb_lower(text[length]) == lmb_lower(part[length])) {
            length++;
        }
        if (!part[length]) {
            return true;
        }
    }
    return false;
}

const char *lmb_bare_joint_name(const char *name) {
    static const char mixamo[] = "mixamorig";
    for (const char *at = name; *at; at++) {
        if ((*at == ':' || *at == '|') && at[1]) {
            name = at + 1;
        }
    }
    /* Some exporters replace or drop the colon after Mixamo's prefix. */
    if (strncmp(name, mixamo, sizeof mixamo - 1) == 0) {
        const char *rest = name + sizeof mixamo - 1;
        rest += strspn(rest, "0123456789_");
        return *rest ? rest : name;
    }
    return name;
}
