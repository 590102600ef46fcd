#include "formats/json.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/number.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#define JSMN_STATIC
#define JSMN_STRICT
#define JSMN_PARENT_LINKS
#include <jsmn.h>

enum {
    MOST_TOKENS = 1 << 26,
    TOKENS_PER_STEP = 256,
    REPLACEMENT_CHARACTER = 0xFFFD,
};

/* Tokens are in the order of the text, so a member's value follows its name. jsmn's parent links
 * are spent by link_tokens(), which puts the links for lookups in their place: an array's is where
 * its items start in `items`, and a name's is the next name of its object. */
typedef struct lmb_json_document {
    lmb_text text;
    jsmntok_t *tokens;
    int token_count;
    int *items;
} lmb_json_document;

/* ---- Parsing ---- */

static int line_at(lmb_text text, size_t offset) {
    int line = 1;
    for (size_t i = 0; i < offset && i < text.length; i++) {
        line += text.data[i] == '\n';
    }
    return line;
}

static bool refuse(const lmb_arena *arena, lmb_text text, size_t offset, lmb_status code,
                   const char *cause) {
    return lmb_fail(arena->error, code, "%s: line %d: %s", arena->subject ? arena->subject : "JSON",
                    line_at(text, offset), cause);
}

static bool refuse_nesting(const lmb_arena *arena, lmb_text text, size_t offset) {
    char cause[64];
    snprintf(cause, sizeof cause, "the JSON is nested deeper than the limit of %d",
             LMB_MAX_NESTING);
    return refuse(arena, text, offset, LMB_ERROR_LIMIT, cause);
}

/* Every token but the first follows one of four marks. Short runs keep the sum in a byte, which
 * compilers turn into vector code. */
static size_t most_tokens(lmb_text text) {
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

static bool is_too_deep(const jsmntok_t *tokens, int token) {
    int links = 0; /* an object takes two: its own, and its member's name */
    for (; token >= 0 && links <= 2 * LMB_MAX_NESTING; token = tokens[token].parent) {
        links++;
    }
    return token >= 0;
}

/* In steps, to stop at deep nesting, on which jsmn takes quadratic time. */
static bool read_tokens(lmb_arena *arena, lmb_json_document *document) {
    const lmb_text text = document->text;
    const size_t capacity = most_tokens(text);
    if (capacity > MOST_TOKENS || text.length > INT_MAX) {
        return refuse(arena, text, 0, LMB_ERROR_LIMIT,
                      "the JSON has more than the limit of 67 million values");
    }
    document->tokens = lmb_arena_allocate_block(arena, capacity * sizeof(jsmntok_t));
    if (!document->tokens) {
        return false;
    }
    jsmn_parser parser;
    jsmn_init(&parser);
    int result = JSMN_ERROR_NOMEM;
    for (size_t room = 0; result == JSMN_ERROR_NOMEM && room < capacity;) {
        if (is_too_deep(document->tokens, parser.toksuper)) {
            return refuse_nesting(arena, text, parser.pos);
        }
        room = capacity - room < TOKENS_PER_STEP ? capacity : room + TOKENS_PER_STEP;
        result = jsmn_parse(&parser, text.data, text.length, document->tokens, (unsigned)room);
    }
    document->token_count = result;
    const char *cause = result == JSMN_ERROR_NOMEM   ? "the JSON lacks a comma here or before"
                        : result == JSMN_ERROR_INVAL ? "this is not valid JSON"
                                                     : "the JSON is cut off";
    return result > 0 || refuse(arena, text, parser.pos, LMB_ERROR_DAMAGED, cause);
}

/* An array or an object whose end has not been reached. */
typedef struct open_value {
    int token;
    int left;      /* items, or names and values, that are yet to come */
    int last_name; /* or 0 */
} open_value;

/* Enters a token in the value that holds it. False where jsmn has let a fault of grammar by. */
static bool link_token(lmb_json_document *document, open_value *holder, int index) {
    jsmntok_t *tokens = document->tokens;
    const jsmntok_t *token = &tokens[index];
    const jsmntok_t *container = &tokens[holder->token];
    const int left = holder->left--;
    if (container->type == JSMN_OBJECT && left % 2 == 0) {
        if (holder->last_name) {
            tokens[holder->last_name].parent = index;
        }
        holder->last_name = index;
        return token->type == JSMN_STRING && token->size == 1 && token->parent == holder->token;
    }
    if (container->type == JSMN_ARRAY) {
        document->items[container->parent + container->size - left] = index;
    }
    const bool is_container = token->type == JSMN_ARRAY || token->type == JSMN_OBJECT;
    return token->parent == (container->type == JSMN_ARRAY ? holder->token : index - 1) &&
           (is_container || token->size == 0);
}

static bool link_tokens(lmb_arena *arena, lmb_json_document *document) {
    open_value stack[LMB_MAX_NESTING];
    int depth = 0;
    int item_count = 0;
    for (int i = 0; i < document->token_count; i++) {
        jsmntok_t *token = &document->tokens[i];
        const size_t offset = (size_t)token->start;
        while (depth > 0 && stack[depth - 1].left == 0) {
            depth--;
        }
        if (i > 0 && (depth == 0 || !link_token(document, &stack[depth - 1], i))) {
            return refuse(arena, document->text, offset, LMB_ERROR_DAMAGED,
                          depth == 0 ? "something follows the end of the JSON"
                                     : "the JSON lacks a comma, a colon or a value near here");
        }
        if (token->type != JSMN_ARRAY && token->type != JSMN_OBJECT) {
            continue;
        }
        if (depth == LMB_MAX_NESTING) {
            return refuse_nesting(arena, document->text, offset);
        }
        const bool is_array = token->type == JSMN_ARRAY;
        stack[depth++] = (open_value){.token = i, .left = is_array ? token->size : 2 * token->size};
        token->parent = item_count;
        item_count += is_array ? token->size : 0;
    }
    return true;
}

static lmb_json value_at(const lmb_json_document *document, int index) {
    const jsmntok_t *token = &document->tokens[index];
    const char first = document->text.data[token->start];
    const lmb_json_type type = token->type == JSMN_OBJECT     ? LMB_JSON_OBJECT
                               : token->type == JSMN_ARRAY    ? LMB_JSON_ARRAY
                               : token->type == JSMN_STRING   ? LMB_JSON_STRING
                               : first == 't' || first == 'f' ? LMB_JSON_BOOLEAN
                               : first == 'n'                 ? LMB_JSON_ABSENT
                                                              : LMB_JSON_NUMBER;
    return (lmb_json){document, index, type};
}

bool lmb_json_parse(lmb_arena *arena, lmb_text text, lmb_json *root) {
    lmb_json_document *document = LMB_NEW(arena, lmb_json_document, 1);
    if (!document) {
        return false;
    }
    document->text = text;
    if (!read_tokens(arena, document)) {
        return false;
    }
    document->items = lmb_arena_allocate_block(arena, (size_t)document->token_count * sizeof(int));
    if (!document->items || !link_tokens(arena, document)) {
        return false;
    }
    *root = value_at(document, 0);
    return true;
}

/* ---- Strings ---- */

static lmb_text raw_text(const lmb_json_document *document, int index) {
    const jsmntok_t *token = &document->tokens[index];
    return (lmb_text){document->text.data + token->start, (size_t)(token->end - token->start)};
}

/* jsmn has checked that four hexadecimal digits follow each \u. */
static uint32_t read_code_unit(const char **at) {
    uint32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        const char digit = lmb_lower((*at)[i]);
        unit = unit * 16 + (uint32_t)(digit >= 'a' ? digit - 'a' + 10 : digit - '0');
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
    return value.type == LMB_JSON_STRING &&
           text_equals(raw_text(value.document, value.token), text);
}

char *lmb_json_string(lmb_arena *arena, lmb_json value) {
    const lmb_text raw =
        value.type == LMB_JSON_STRING ? raw_text(value.document, value.token) : (lmb_text){"", 0};
    char *copy = LMB_NEW(arena, char, raw.length + 1); /* no escape is shorter than its meaning */
    char *out = copy;
    for (const char *at = raw.data; copy && at < raw.data + raw.length;) {
        out += unescape(&at, raw.data + raw.length, out);
    }
    return copy;
}

bool lmb_json_text(lmb_arena *arena, lmb_json value, lmb_text *text) {
    *text =
        value.type == LMB_JSON_STRING ? raw_text(value.document, value.token) : (lmb_text){"", 0};
    if (!memchr(text->data, '\\', text->length)) {
        return true;
    }
    const char *copy = lmb_json_string(arena, value);
    *text = (lmb_text){copy, copy ? strlen(copy) : 0};
    return copy != NULL;
}

/* ---- Lookups ---- */

int lmb_json_count(lmb_json value) {
    const bool is_container = value.type == LMB_JSON_ARRAY || value.type == LMB_JSON_OBJECT;
    return is_container ? value.document->tokens[value.token].size : 0;
}

lmb_json lmb_json_item(lmb_json array, int index) {
    if (array.type != LMB_JSON_ARRAY || index < 0 || index >= lmb_json_count(array)) {
        return (lmb_json){0};
    }
    const lmb_json_document *document = array.document;
    return value_at(document, document->items[document->tokens[array.token].parent + index]);
}

lmb_json lmb_json_member(lmb_json object, const char *name) {
    const lmb_json_document *document = object.document;
    int token = object.token + 1;
    for (int left = object.type == LMB_JSON_OBJECT ? lmb_json_count(object) : 0; left > 0; left--) {
        const lmb_text raw = raw_text(document, token);
        const bool may_match = raw.length == 0 || *raw.data == *name || *raw.data == '\\';
        if (may_match && text_equals(raw, name)) {
            return value_at(document, token + 1);
        }
        token = document->tokens[token].parent;
    }
    return (lmb_json){0};
}

bool lmb_json_is_true(lmb_json value) {
    return value.type == LMB_JSON_BOOLEAN && *raw_text(value.document, value.token).data == 't';
}

bool lmb_json_number(lmb_json value, double *number) {
    if (value.type != LMB_JSON_NUMBER) {
        return false;
    }
    const lmb_text raw = raw_text(value.document, value.token);
    return lmb_parse_double(raw.data, raw.data + raw.length, number) == raw.data + raw.length;
}

/* Writes the step from a container towards a token within it, and returns where that leads. */
static int step_towards(const lmb_json_document *document, int from, int to, char *step,
                        size_t size) {
    const jsmntok_t *tokens = document->tokens;
    if (tokens[from].type == JSMN_ARRAY) {
        const int *items = document->items + tokens[from].parent;
        int index = 0;
        while (index + 1 < tokens[from].size && items[index + 1] <= to) {
            index++;
        }
        snprintf(step, size, "[%d]", index);
        return items[index];
    }
    int name = from + 1;
    for (int left = tokens[from].size; left > 1 && tokens[name].parent <= to; left--) {
        name = tokens[name].parent;
    }
    const lmb_text raw = raw_text(document, name);
    snprintf(step, size, "%s%.*s", from == 0 ? ", " : ".", (int)raw.length, raw.data);
    return name + 1;
}

void lmb_json_place(lmb_json value, char *place, size_t size) {
    const lmb_json_document *document = value.document;
    snprintf(place, size, "line %d",
             document ? line_at(document->text, (size_t)document->tokens[value.token].start) : 1);
    for (int at = 0; document && at < value.token;) {
        const size_t length = strlen(place);
        at = step_towards(document, at, value.token, place + length, size - length);
    }
}
