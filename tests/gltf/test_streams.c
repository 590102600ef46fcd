/* What KHR_meshopt_compression added: version 1 of the attribute stream, and the colour filter. */
#include "formats/base64.h"
#include "formats/gltf/meshopt.h"
#include "gltf/builder.h"

#include <stdlib.h>
#include <string.h>

static bool decode(const char *base64, size_t cut, gltf_stream stream, void *out) {
    uint8_t bytes[256];
    assert_true(lmb_decode_base64((lmb_text){base64, strlen(base64)}, bytes, &stream.bytes.size));
    stream.bytes = (lmb_bytes){bytes, stream.bytes.size - cut};
    return lmb_gltf_stream_is_decodable(&stream) && lmb_gltf_decode_stream(&stream, out);
}

/* The streams were encoded from these values by meshoptimizer 1.3, which chose another channel mode
 * for each of the three words. */
static void attribute_streams_of_version_1_are_decoded(void **state) {
    (void)state;
    static const char encoded[] =
        "oaGgolVVVVUAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgI"
        "CAgICAAQEBAQAGb3AABm9wAAZvcAAGb3AVAAAA/v8GEh4qNkJOWmZyfoqWoq7//7rG0t7q9gIOGiYyPkpWYm7/AXqG"
        "kp6qtsLOlygAAAAABVVVVVXAACN/AAAABfW9fbX1vX0PD7X1vX219b19Dw+19b19tfW9fQ8PAQALq6qqAgAAAAAAAA"
        "AAAAAAAAAAAAD6AAAAAACAPwABIg==";
    uint32_t words[260][3];
    const gltf_stream stream = {.count = 260, .stride = 12};
    assert_true(decode(encoded, 0, stream, words));
    for (uint32_t i = 0; i < 260; i++) {
        assert_int_equal(words[i][0], i / 4 + (i % 64 == 9 ? 200 * 256 : 0));
        assert_int_equal(words[i][1], 250 + (i < 40 ? 3 * i * i : 7));
        assert_int_equal(words[i][2], (i < 48 ? (i * 37 % 16) << 6 : 0) | 0x3F800000);
    }
    for (size_t cut = 1; cut <= 223; cut++) {
        assert_false(decode(encoded, cut, stream, words));
    }
}

/* The colours are those that meshoptimizer 1.3 decodes. */
static void the_colour_filter_is_undone(void **state) {
    (void)state;
    uint8_t bytes[8];
    uint16_t shorts[8];
    assert_true(decode("of8AHABpABQAHQAAAAAAAAAAAAAAAAAAAAAAAAAQH/E/AA==", 0,
                       (gltf_stream){.filter = GLTF_FILTER_COLOR, .count = 2, .stride = 4}, bytes));
    assert_memory_equal(bytes, ((uint8_t[]){251, 4, 0, 255, 53, 101, 231, 130}), sizeof bytes);
    assert_true(decode("of//AMsABgDQABkAZwAEAAIABQAAAAAAAAAAAAAAAAAAAAT/BwH8/w8AAA==", 0,
                       (gltf_stream){.filter = GLTF_FILTER_COLOR, .count = 2, .stride = 8},
                       shorts));
    assert_memory_equal(shorts, ((uint16_t[]){65519, 16, 0, 65535, 13123, 26230, 58990, 32776}),
                        sizeof shorts);
}

/* ---- Streams that are encoded here, by the extension's appendix ---- */

enum {
    BYTE_DELTAS = 0,
    SHORT_DELTAS = 1,
    XOR = 2,
    WIDE_GROUPS = 0x55,
    LITERAL = 0xFF
};

/* All its channels are stored the same way. A group's deltas have 8 bits. */
typedef struct encoding {
    int count, stride;
    uint8_t mode, controls;
} encoding;

static uint32_t delta_of(const uint8_t *element, const uint8_t *before, uint8_t mode) {
    uint32_t now = 0;
    uint32_t old = 0;
    memcpy(&now, element, 4);
    memcpy(&old, before, 4);
    if (mode % 16 == XOR) {
        const uint64_t turned = (uint64_t)(now ^ old) << mode / 16;
        return (uint32_t)(turned | turned >> 32);
    }
    const uint32_t range = mode == BYTE_DELTAS ? 0x100 : 0x10000;
    uint32_t delta = 0;
    for (uint32_t unit = 1; unit != 0; unit = (uint32_t)((uint64_t)unit * range)) {
        const uint32_t change = (now / unit % range + range - old / unit % range) % range;
        delta += unit * (change < range / 2 ? 2 * change : 2 * (range - change) - 1);
    }
    return delta;
}

static void append_repeated(lmb_buffer *out, uint8_t byte, int count) {
    for (int i = 0; i < count; i++) {
        lmb_buffer_append(out, &byte, 1);
    }
}

/* `elements` has the one before the block in front of it. */
static void encode_block(lmb_buffer *out, encoding how, const uint8_t *elements, int count) {
    const int group_count = how.controls == LITERAL ? 0 : (count + 15) / 16;
    append_repeated(out, how.controls, how.stride / 4);
    for (int byte = 0; byte < how.stride; byte++) {
        append_repeated(out, 0xFF, (group_count + 3) / 4);
        for (int i = 0; i < count; i++) {
            const uint8_t *channel = elements + i * how.stride + byte / 4 * 4;
            append_repeated(
                out, (uint8_t)(delta_of(channel, channel - how.stride, how.mode) >> byte % 4 * 8),
                1);
        }
        append_repeated(out, 0, 16 * group_count - count);
    }
}

/* `values` starts with the baseline, which is one element more than the count. */
static lmb_buffer encode(encoding how, const uint8_t *values) {
    const int most = lmb_min_int(8192 / how.stride & ~15, 256);
    lmb_buffer out = {0};
    append_repeated(&out, 0xA1, 1);
    for (int first = 0; first < how.count; first += most) {
        encode_block(&out, how, values + (1 + first) * how.stride,
                     lmb_min_int(how.count - first, most));
    }
    append_repeated(&out, 0, 24 - how.stride - how.stride / 4);
    lmb_buffer_append(&out, values, (size_t)how.stride);
    append_repeated(&out, how.mode, how.stride / 4);
    return out;
}

/* Both the input and the output are blocks of just their size. `expected` may be NULL. */
static bool decodes_to(gltf_stream stream, const void *expected) {
    const size_t size = (size_t)stream.count * (size_t)stream.stride;
    uint8_t *in = malloc(stream.bytes.size + 1);
    uint8_t *out = malloc(size + 1);
    assert_true(in && out);
    stream.bytes.data = memcpy(in + 1, stream.bytes.data, stream.bytes.size);
    const bool is_decoded = lmb_gltf_decode_stream(&stream, out + 1);
    const bool is_right = is_decoded && (!expected || memcmp(out + 1, expected, size) == 0);
    free(in);
    free(out);
    return is_right;
}

static void every_kind_of_delta_is_decoded_in_blocks_of_every_size(void **state) {
    (void)state;
    static const encoding cases[] = {
        {0, 4, BYTE_DELTAS, LITERAL},       {1, 4, BYTE_DELTAS, WIDE_GROUPS},
        {257, 4, BYTE_DELTAS, WIDE_GROUPS}, {17, 20, SHORT_DELTAS, WIDE_GROUPS},
        {161, 48, SHORT_DELTAS, LITERAL},   {33, 256, XOR, LITERAL},
        {9, 24, XOR + 16 * 1, LITERAL},     {9, 8, XOR + 16 * 15, LITERAL}};
    static uint8_t values[34 * 256];
    test_random random = {3};
    for (size_t i = 0; i < sizeof values; i++) {
        values[i] = (uint8_t)random_bits(&random);
    }
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_buffer bytes = encode(cases[i], values);
        const gltf_stream stream = {
            .count = cases[i].count, .stride = cases[i].stride, .bytes = lmb_buffer_bytes(&bytes)};
        assert_true(decodes_to(stream, values + stream.stride));
        lmb_buffer_release(&bytes);
    }
}

/* Each is followed by a tail of 24 zeros. The controls 0xA8 are for one byte in narrow groups and
 * three of zeros. The header 1 gives a group of one bit each, where a set bit calls for a byte. */
static void a_stream_that_ends_early_is_refused(void **state) {
    (void)state;
    static const struct {
        uint8_t bytes[32];
        size_t size;
        int count;
        bool is_whole;
    } cases[] = {{{0xA1, 0xA8, 1, 1, 0, 7}, 6 + 24, 1, true},
                 {{0xA1, 0xA8, 1, 1, 0}, 5 + 24, 1, false},
                 {{0xA1, 0xA8, 1, 1}, 4 + 24, 1, false},
                 {{0xA1, 0xFF}, 2 + 24, 200, false},
                 {{0xA1}, 24, 1, false},
                 {{0xA1}, 1, 1, false},
                 {{0xA1}, 0, 1, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const gltf_stream stream = {
            .count = cases[i].count, .stride = 4, .bytes = {cases[i].bytes, cases[i].size}};
        assert_int_equal(decodes_to(stream, NULL), cases[i].is_whole);
    }
}

/* Red is Y + Co - Cg, green Y + Cg, and blue Y - Co - Cg. */
static void chroma_is_signed_from_128_on(void **state) {
    (void)state;
    static const uint8_t stored[] = {0,   0,   0,   0,   128, 127, 0,   255, 128, 0,
                                     127, 255, 128, 128, 0,   255, 127, 0,   128, 255};
    static const uint8_t colors[] = {255, 128, 1,   255, 1,   255, 1,   255,
                                     0,   128, 255, 255, 255, 0,   255, 255};
    lmb_buffer bytes = encode((encoding){4, 4, BYTE_DELTAS, LITERAL}, stored);
    assert_true(decodes_to((gltf_stream){.filter = GLTF_FILTER_COLOR,
                                         .count = 4,
                                         .stride = 4,
                                         .bytes = lmb_buffer_bytes(&bytes)},
                           colors));
    lmb_buffer_release(&bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(attribute_streams_of_version_1_are_decoded),
        cmocka_unit_test(the_colour_filter_is_undone),
        cmocka_unit_test(every_kind_of_delta_is_decoded_in_blocks_of_every_size),
        cmocka_unit_test(a_stream_that_ends_early_is_refused),
        cmocka_unit_test(chroma_is_signed_from_128_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
