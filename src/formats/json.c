#include "formats/json.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/number.h"
#include "formats/uri.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include <jsmn.h>

enum {
    MOST_VALUES = 1 << 26,
    LONGEST_CHAIN = 2 * LMB_MAX_NESTING, /* an object's value hangs from its name */
    WINDOW_TOKENS = 4 * LONGEST_CHAIN,
    REPLACEMENT_CHARACTER = 0xFFFD,
};

/* A value, whose first letter tells its type. Slot 0 is the root. */
typedef struct slot {
    int start;
    /* The length of the text, or for an array or object the slot where its content is. The `extent`
     * there counts the slots that follow: items, or names and values in turn. */
    int extent;
} slot;

typedef struct lmb_json_document {
    lmb_text text;
    slot *slots;
} lmb_json_document;

/* ---- Parsing ---- */

static bool refuse(const lmb_arena *arena, lmb_text text, size_t offset, lmb_status code,
                   const char *cause) {
    const lmb_text_place at = lmb_place_in_text(text, offset);
    return lmb_fail(arena->error, code, "%s: line %d, column %d: %s",
                    arena->subject ? arena->subject : "JSON", at.line, at.column, cause);
}

static bool refuse_nesting(const lmb_arena *arena, lmb_text text, size_t offset) {
    char cause[64];
    snprintf(cause, sizeof cause, "the JSON is nested deeper than the limit of %d",
             LMB_MAX_NESTING);
    return refuse(arena, text, offset, LMB_ERROR_LIMIT, cause);
}

/* Every value or name but the first follows one of four marks. Short runs keep the sum in a byte,
 * which compilers turn into vector code. */
static size_t most_values(lmb_text text) {
    const size_t run = 240;
    size_t count = 1;
    for (size_t start = 0; start < text.length; start += run) {
        const size_t end = text.length - start < run ? text.length : start + run;
        uint8_t marks = 0;
        for (size_t i = start; i < end; i++) {
            const char letter = text.data[i];
            marks += (uint8_t)((letter == ',') + (letter == ':') + ((letter | 0x20) == '{'));
        }
        count += marks;
    }
    return count;
}

/* jsmn's tokens are large, and touching fresh memory is much of the cost of parsing. So jsmn works
 * in a small window, which is emptied into slots each time it fills. The content of what is still
 * open waits at the far end of the slots, growing downwards, until it can be placed in one run. */
typedef struct parser {
    const lmb_arena *arena;
    lmb_json_document *document;
    jsmn_parser jsmn;
    jsmntok_t window[WINDOW_TOKENS];
    int inner_depths[WINDOW_TOKENS]; /* of what hangs from each token */
    int open_slots[LMB_MAX_NESTING];
    int depth;
    bool has_root;
    int placed_end, waiting_start;
} parser;

static bool refuse_grammar(const parser *p, int offset) {
    return refuse(p->arena, p->document->text, (size_t)offset, LMB_ERROR_DAMAGED,
                  p->depth == 0 ? "something follows the end of the JSON"
                                : "the JSON lacks a comma, a colon or a value near here");
}

/* `offset` is for the message. */
static bool close_to_depth(parser *p, int depth, int offset) {
    slot *slots = p->document->slots;
    for (; p->depth > depth; p->depth--) {
        const int open = p->open_slots[p->depth - 1];
        const int count = open - p->waiting_start;
        if (count % 2 == 1 && p->document->text.data[slots[open].start] == '{') {
            return refuse_grammar(p, offset);
        }
        slots[open].extent = p->placed_end;
        slots[p->placed_end++].extent = count;
        for (int i = 1; i <= count; i++) {
            slots[p->placed_end++] = slots[open - i];
        }
        p->waiting_start = open;
    }
    return true;
}

/* jsmn does not check the marks between values. */
static bool is_in_place(const parser *p, int start) {
    const char *text = p->document->text.data;
    if (p->depth == 0) {
        return !p->has_root;
    }
    const int open = p->open_slots[p->depth - 1];
    const char bracket = text[p->document->slots[open].start];
    const int count = open - p->waiting_start;
    const char *mark = text + start - 1;
    while ((uint8_t)*mark <= ' ') {
        mark--;
    }
    if (bracket == '{' && count % 2 == 1) {
        return *mark == ':';
    }
    return *mark == (count == 0 ? bracket : ',') && (bracket == '[' || text[start] == '"');
}

static bool take_token(parser *p, int index) {
    const jsmntok_t *token = &p->window[index];
    const int start = token->start - (token->type == JSMN_STRING);
    const int depth = token->parent < 0 ? 0 : p->inner_depths[token->parent];
    if (!close_to_depth(p, depth, start)) {
        return false;
    }
    if (!is_in_place(p, start)) {
        return refuse_grammar(p, start);
    }
    const int place = --p->waiting_start;
    p->has_root = true;
    p->document->slots[place] = (slot){start, token->end - token->start};
    if (token->type == JSMN_ARRAY || token->type == JSMN_OBJECT) {
        if (depth == LMB_MAX_NESTING) {
            return refuse_nesting(p->arena, p->document->text, (size_t)start);
        }
        p->open_slots[p->depth++] = place;
    }
    p->inner_depths[index] = p->depth;
    return true;
}

/* Keeps only the tokens that jsmn is within. */
static bool empty_window(parser *p) {
    int chain[LONGEST_CHAIN];
    int length = 0;
    for (int token = p->jsmn.toksuper; token >= 0; token = p->window[token].parent) {
        if (length == LONGEST_CHAIN) {
            return refuse_nesting(p->arena, p->document->text, p->jsmn.pos);
        }
        chain[length++] = token;
    }
    for (int i = 0; i < length; i++) {
        p->inner_depths[i] = p->inner_depths[chain[length - 1 - i]];
        p->window[i] = p->window[chain[length - 1 - i]];
        p->window[i].parent = i - 1;
    }
    p->jsmn.toksuper = length - 1;
    p->jsmn.toknext = (unsigned)length;
    return true;
}

/* People and scripts put in what other languages allow. */
static const char *name_stray_text(lmb_text text, size_t offset) {
    switch (offset < text.length ? text.data[offset] : 0) {
    case '/':
    case '#':
        return "this is not valid JSON, which has no comments";
    case 'N':
    case 'I':
        return "this is not valid JSON, which has no NaN, Infinity or None";
    case '\'':
    case '\xE2': /* as curly quotes start */
        return "this is not valid JSON, whose quotes are straight and double";
    default:
        return "this is not valid JSON";
    }
}

static bool read_values(parser *p) {
    const lmb_text text = p->document->text;
    int result = JSMN_ERROR_NOMEM;
    jsmn_init(&p->jsmn);
    while (result == JSMN_ERROR_NOMEM) {
        if (!empty_window(p)) {
            return false;
        }
        const unsigned first = p->jsmn.toknext;
        result = jsmn_parse(&p->jsmn, text.data, text.length, p->window, WINDOW_TOKENS);
        for (unsigned i = first; i < p->jsmn.toknext; i++) {
            if (!take_token(p, (int)i)) {
                return false;
            }
        }
    }
    if (result <= 0) {
        return refuse(p->arena, text, p->jsmn.pos, LMB_ERROR_DAMAGED,
                      result == JSMN_ERROR_INVAL ? name_stray_text(text, p->jsmn.pos)
                                                 : "the JSON is cut off");
    }
    return close_to_depth(p, 0, (int)p->jsmn.pos);
}

static lmb_json value_at(const lmb_json_document *document, int index) {
    const char first = document->text.data[document->slots[index].start];
    const lmb_json_type type = first == '{'                   ? LMB_JSON_OBJECT
                               : first == '['                 ? LMB_JSON_ARRAY
                               : first == '"'                 ? LMB_JSON_STRING
                               : first == 't' || first == 'f' ? LMB_JSON_BOOLEAN
                               : first == 'n'                 ? LMB_JSON_ABSENT
                                                              : LMB_JSON_NUMBER;
    return (lmb_json){document, index, type};
}

bool lmb_json_parse(lmb_arena *arena, lmb_text text, lmb_json *root) {
    const size_t count = most_values(text);
    if (count > MOST_VALUES || text.length > INT_MAX) {
        return refuse(arena, text, 0, LMB_ERROR_LIMIT,
                      "the JSON has more than the limit of 67 million values");
    }
    /* While a value is moved it takes two slots, and its content's count may take a third. Little
     * more than a third of this is ever touched. */
    const size_t capacity = 3 * count;
    lmb_json_document *document = LMB_NEW(arena, lmb_json_document, 1);
    slot *slots = document ? lmb_arena_allocate_block(arena, capacity * sizeof *slots) : NULL;
    if (!slots) {
        return false;
    }
    *document = (lmb_json_document){text, slots};
    parser p = {
        .arena = arena, .document = document, .placed_end = 1, .waiting_start = (int)capacity};
    if (!read_values(&p)) {
        return false;
    }
    slots[0] = slots[capacity - 1];
    *root = value_at(document, 0);
    return true;
}

/* ---- Strings ---- */

static lmb_text raw_text(const lmb_json_document *document, int index) {
    const char *start = document->text.data + document->slots[index].start;
    return (lmb_text){start + (*start == '"'), (size_t)document->slots[index].extent};
}

/* jsmn has checked that four hexadecimal digits follow each \u. */
static uint32_t read_code_unit(const char **at) {
    uint32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        unit = unit * 16 + (uint32_t)lmb_hex_digit((*at)[i]);
    }
    *at += 6;
    return unit;
}

/* Steps over one byte or one escape, and returns how many bytes of UTF-8 it stands for. */
static size_t unescape(const char **at, const char *end, char out[4]) {
    static const char letters[] = "bfnrt";
    if (**at != '\\') {
        out[0] = *(*at)++;
        return 1;
    }
    if ((*at)[1] != 'u') {
        const char *letter = strchr(letters, (*at)[1]);
        out[0] = (char)(letter ? "\b\f\n\r\t"[letter - letters] : (*at)[1]);
        *at += 2;
        return 1;
    }
    uint32_t code = read_code_unit(at);
    const char *next = *at;
    if (code >> 10 == 0xD800 >> 10 && end - next >= 6 && next[0] == '\\' && next[1] == 'u') {
        const uint32_t low = read_code_unit(&next);
        if (low >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
            *at = next;
        }
    }
    const bool is_character = code != 0 && code >> 11 != 0xD800 >> 11;
    return lmb_utf8_encode(is_character ? code : REPLACEMENT_CHARACTER, out);
}

static bool text_equals(lmb_text raw, const char *text) {
    const char *end = raw.data + raw.length;
    const char *at = raw.data;
    for (; at < end && *at == *text && *at != '\\'; at++) {
        text++;
    }
    if (at < end && *at != '\\') {
        return false;
    }
    while (at < end) {
        char bytes[4];
        const size_t length = unescape(&at, end, bytes);
        if (strncmp(text, bytes, length) != 0) {
            return false;
        }
        text += length;
    }
    return *text == '\0';
}

bool lmb_json_equals(lmb_json value, const char *text) {
    return value.type == LMB_JSON_STRING && text_equals(raw_text(value.document, value.slot), text);
}

char *lmb_json_string(lmb_arena *arena, lmb_json value) {
    const lmb_text raw =
        value.type == LMB_JSON_STRING ? raw_text(value.document, value.slot) : (lmb_text){"", 0};
    char *copy = LMB_NEW(arena, char, raw.length + 1); /* no escape is shorter than its meaning */
    char *out = copy;
    for (const char *at = raw.data; copy && at < raw.data + raw.length;) {
        out += unescape(&at, raw.data + raw.length, out);
    }
    return copy;
}

bool lmb_json_text(lmb_arena *arena, lmb_json value, lmb_text *text) {
    *text =
        value.type == LMB_JSON_STRING ? raw_text(value.document, value.slot) : (lmb_text){"", 0};
    if (!memchr(text->data, '\\', text->length)) {
        return true;
    }
    const char *copy = lmb_json_string(arena, value);
    *text = (lmb_text){copy, copy ? strlen(copy) : 0};
    return copy != NULL;
}

/* ---- Lookups ---- */

/* Of an array or object. */
static int first_slot(lmb_json value) {
    return value.document->slots[value.slot].extent + 1;
}

int lmb_json_count(lmb_json value) {
    const bool is_container = value.type == LMB_JSON_ARRAY || value.type == LMB_JSON_OBJECT;
    const int slot_count = is_container ? value.document->slots[first_slot(value) - 1].extent : 0;
    return value.type == LMB_JSON_OBJECT ? slot_count / 2 : slot_count;
}

lmb_json lmb_json_item(lmb_json array, int index) {
    if (array.type != LMB_JSON_ARRAY || index < 0 || index >= lmb_json_count(array)) {
        return (lmb_json){0};
    }
    return value_at(array.document, first_slot(array) + index);
}

lmb_json lmb_json_member(lmb_json object, const char *name) {
    if (object.type != LMB_JSON_OBJECT) {
        return (lmb_json){0};
    }
    const int first = first_slot(object);
    const int end = first + object.document->slots[first - 1].extent;
    for (int index = first; index < end; index += 2) {
        const lmb_text raw = raw_text(object.document, index);
        const bool may_match = raw.length == 0 || *raw.data == *name || *raw.data == '\\';
        if (may_match && text_equals(raw, name)) {
            return value_at(object.document, index + 1);
        }
    }
    return (lmb_json){0};
}

lmb_json lmb_json_name(lmb_json object, int index) {
    if (object.type != LMB_JSON_OBJECT || index < 0 || index >= lmb_json_count(object)) {
        return (lmb_json){0};
    }
    return value_at(object.document, first_slot(object) + 2 * index);
}

lmb_json lmb_json_value(lmb_json object, int index) {
    const lmb_json name = lmb_json_name(object, index);
    return lmb_json_exists(name) ? value_at(object.document, name.slot + 1) : name;
}

bool lmb_json_is_true(lmb_json value) {
    return value.type == LMB_JSON_BOOLEAN && *raw_text(value.document, value.slot).data == 't';
}

bool lmb_json_number(lmb_json value, double *number) {
    if (value.type != LMB_JSON_NUMBER) {
        return false;
    }
    const lmb_text raw = raw_text(value.document, value.slot);
    return lmb_parse_double(raw.data, raw.data + raw.length, number) == raw.data + raw.length;
}

lmb_text lmb_json_digits(lmb_json number) {
    return number.type == LMB_JSON_NUMBER ? raw_text(number.document, number.slot)
                                          : (lmb_text){"", 0};
}

/* Writes the step from a container towards an offset within it, and returns where that leads. */
static lmb_json step_towards(lmb_json from, int offset, char *step, size_t size) {
    const int stride = from.type == LMB_JSON_ARRAY ? 1 : 2;
    int index = lmb_json_count(from) - 1;
    while (from.document->slots[first_slot(from) + stride * index].start > offset) {
        index--;
    }
    const int found = first_slot(from) + stride * index;
    if (from.type == LMB_JSON_ARRAY) {
        snprintf(step, size, "[%d]", index);
    } else {
        const lmb_text name = raw_text(from.document, found);
        snprintf(step, size, "%s%.*s", from.slot == 0 ? ", " : ".", (int)name.length, name.data);
    }
    return value_at(from.document, found + stride - 1);
}

lmb_text_place lmb_json_position_of(lmb_json value) {
    const lmb_json_document *document = value.document;
    return document ? lmb_place_in_text(document->text, (size_t)document->slots[value.slot].start)
                    : (lmb_text_place){1, 1};
}

void lmb_json_place(lmb_json value, char *place, size_t size) {
    const lmb_json_document *document = value.document;
    if (!document) {
        snprintf(place, size, "line 1");
        return;
    }
    const int offset = document->slots[value.slot].start;
    snprintf(place, size, "line %d", lmb_json_position_of(value).line);
    for (lmb_json at = value_at(document, 0); at.slot != value.slot;) {
        const size_t length = strlen(place);
        at = step_towards(at, offset, place + length, size - length);
    }
}
