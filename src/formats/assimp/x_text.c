/* Assimp loses its place in a SkinWeights that has no weights, so those are taken out. It also
 * takes a matrix key apart as if none could be a mirror, so those that are come to it in parts. */
#include "formats/assimp/x_text.h"

#include "base/buffer.h"
#include "base/maths.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/span.h"

#include <string.h>

enum {
    HEADER_BYTES = 16,
    MATRIX_FLOATS = 16
};

typedef enum key_type {
    ROTATION_KEYS,
    SCALE_KEYS,
    POSITION_KEYS
} key_type; /* 3 and 4 are both matrices */

static bool is_separator(char letter) {
    return (uint8_t)letter <= ' ' || letter == ';' || letter == ',';
}

static bool is_brace(char letter) {
    return letter == '{' || letter == '}';
}

static void skip_separators(lmb_text *rest) {
    bool is_in_comment = false;
    for (; rest->length > 0; *rest = (lmb_text){rest->data + 1, rest->length - 1}) {
        const char letter = rest->data[0];
        is_in_comment = is_in_comment ? letter != '\n' && letter != '\r'
                                      : letter == '#' || (letter == '/' && rest->length > 1 &&
                                                          rest->data[1] == '/');
        if (!is_in_comment && !is_separator(letter)) {
            return;
        }
    }
}

/* Takes a word, a brace or a string off the front of `rest`. It is empty at the end. */
static lmb_text take_token(lmb_text *rest) {
    skip_separators(rest);
    const char *start = rest->data;
    size_t length = rest->length > 0;
    if (length > 0 && *start == '"') {
        const char *close = memchr(start + 1, '"', rest->length - 1);
        length = close ? (size_t)(close - start) + 1 : rest->length;
    } else if (length > 0 && !is_brace(*start)) {
        while (length < rest->length && !is_separator(start[length]) && !is_brace(start[length])) {
            length++;
        }
    }
    *rest = (lmb_text){start + length, rest->length - length};
    return (lmb_text){start, length};
}

static bool is(lmb_text token, const char *word) {
    return lmb_same_text(token, lmb_text_of(word));
}

/* Not a number if the next token is none. */
static double take_number(lmb_text *rest) {
    const lmb_text token = take_token(rest);
    const char *end = token.data + token.length;
    double value = 0;
    const bool is_number = lmb_parse_double(token.data, end, &value) == end && token.length > 0;
    return is_number && fabs(value) < 1e18 ? value : (double)NAN;
}

/* Passes a block's name, if it has one, and its opening brace. */
static bool enter_block(lmb_text *rest) {
    const bool has_no_name = is(take_token(rest), "{");
    return has_no_name || is(take_token(rest), "{");
}

/* Leaves `rest` after the block if it is one. */
static bool pass_empty_skin_weights(lmb_text *rest) {
    if (!enter_block(rest) || take_token(rest).length == 0 || take_number(rest) != 0) {
        return false;
    }
    for (int i = 0; i < MATRIX_FLOATS; i++) {
        take_token(rest);
    }
    return is(take_token(rest), "}");
}

/* The file's matrices multiply row vectors, so its rows are our columns. */
static bool take_matrix_key(lmb_text *rest, double *tick, lmb_matrix *matrix) {
    *tick = take_number(rest);
    bool is_valid = isfinite(*tick) && take_number(rest) == MATRIX_FLOATS;
    for (int i = 0; is_valid && i < MATRIX_FLOATS; i++) {
        const double value = take_number(rest);
        is_valid = isfinite(value);
        if (i % 4 < 3) {
            matrix->m[i % 4][i / 4] = (float)value;
        }
    }
    return is_valid;
}

/* Leaves `rest` after the block, and gives its keys, if it is one with a mirror among them. */
static int pass_mirrored_keys(lmb_text *rest, lmb_text *keys) {
    const double type = enter_block(rest) ? take_number(rest) : 0;
    const double count = type == 3 || type == 4 ? take_number(rest) : 0;
    *keys = *rest;
    bool has_mirror = false;
    int taken = 0;
    for (; taken < count; taken++) {
        double tick = 0;
        lmb_matrix matrix;
        if (!take_matrix_key(rest, &tick, &matrix)) {
            return 0;
        }
        has_mirror |= lmb_matrix_determinant(&matrix) < 0;
    }
    return has_mirror && is(take_token(rest), "}") ? taken : 0;
}

/* The file's rotations start with w, and are the inverses of ours. A space follows each comma, or
 * Assimp would take "1,0" for one number. */
static void write_keys(lmb_buffer *out, key_type type, lmb_text keys, int count) {
    lmb_buffer_format(out, "AnimationKey { %d; %d;", type, count);
    for (int i = 0; i < count; i++) {
        double tick = 0;
        lmb_matrix matrix = LMB_MATRIX_IDENTITY;
        take_matrix_key(&keys, &tick, &matrix);
        const lmb_transform parts = lmb_transform_from_matrix(&matrix);
        const lmb_quat q = lmb_quat_inverse(parts.rotation);
        const lmb_vec3 v = type == SCALE_KEYS ? parts.scale : parts.translation;
        const float rotation[] = {q.w, q.x, q.y, q.z};
        const float vector[] = {v.x, v.y, v.z};
        const int width = type == ROTATION_KEYS ? 4 : 3;
        lmb_buffer_format(out, " %lld;%d;", (long long)tick, width);
        for (int k = 0; k < width; k++) {
            lmb_buffer_float(out,
                             lmb_clamp(width == 4 ? rotation[k] : vector[k], -FLT_MAX, FLT_MAX));
            lmb_buffer_text(out, k + 1 < width ? ", " : i + 1 < count ? ";;," : ";;;");
        }
    }
    lmb_buffer_text(out, " } ");
}

/* Leaves `out` empty if there is nothing to mend. */
static void mend(lmb_text text, lmb_buffer *out) {
    const char *copied = text.data;
    for (lmb_text rest = text; rest.length > 0;) {
        const lmb_text token = take_token(&rest);
        lmb_text after = rest;
        lmb_text keys = {0};
        const int key_count = is(token, "AnimationKey") ? pass_mirrored_keys(&after, &keys) : 0;
        if (key_count > 0 || (is(token, "SkinWeights") && pass_empty_skin_weights(&after))) {
            lmb_buffer_append(out, copied, (size_t)(token.data - copied));
            for (int type = ROTATION_KEYS; key_count > 0 && type <= POSITION_KEYS; type++) {
                write_keys(out, (key_type)type, keys, key_count);
            }
            rest = after;
            copied = rest.data;
        }
    }
    if (copied > text.data) {
        lmb_buffer_append(out, copied, text.length - (size_t)(copied - text.data));
    }
}

bool lmb_mend_x_text(lmb_arena *arena, lmb_bytes *file) {
    if (file->size < HEADER_BYTES || memcmp(file->data, "xof ", 4) != 0 ||
        memcmp(file->data + 8, "txt ", 4) != 0) {
        return true;
    }
    lmb_buffer out = {.allocator = arena->allocator};
    mend((lmb_text){(const char *)file->data, file->size}, &out);
    if (out.failed) {
        lmb_set_error(arena->error, LMB_ERROR_MEMORY, "%s: out of memory", arena->subject);
    } else if (out.size > 0) {
        *file = (lmb_bytes){lmb_arena_copy(arena, out.data, out.size, 1), out.size};
    }
    const bool is_mended = !out.failed && file->data;
    lmb_buffer_release(&out);
    return is_mended;
}
