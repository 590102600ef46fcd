#include "binary.h"

#include "base/utf8.h"

#include <string.h>

static const double QUARTER_TURN = 1.5707963267948966;
static const double HALF_ROOT_2 = 0.7071067811865476;

static void put_bits(lmb_buffer *out, uint32_t bits, int size) {
    for (int i = 0; i < size; i++) {
        lmb_buffer_append(out, &(uint8_t){(uint8_t)(bits >> 8 * i)}, 1);
    }
}

void pack(lmb_buffer *out, const char *layout, ...) {
    va_list values;
    va_start(values, layout);
    for (; *layout; layout++) {
        if (*layout == 'f') {
            const float value = (float)va_arg(values, double);
            uint32_t bits;
            memcpy(&bits, &value, sizeof bits);
            put_bits(out, bits, 4);
        } else if (*layout == 'z') {
            lmb_buffer_extend(out, (size_t)va_arg(values, int));
        } else if (*layout == 'n' || *layout == 'p') {
            const char *name = va_arg(values, const char *);
            lmb_buffer_text(out, name);
            lmb_buffer_extend(out, (*layout == 'n' ? 32 : 128) - strlen(name));
        } else if (*layout == 't') {
            const char *text = va_arg(values, const char *);
            put_bits(out, (uint32_t)strlen(text), 4);
            lmb_buffer_text(out, text);
        } else if (*layout != ' ') {
            put_bits(out, (uint32_t)va_arg(values, int), *layout - '0');
        }
    }
    va_end(values);
}

/* ---- IQM: Z is up, so our Y is its Z, and our Z its -Y ---- */

void set_iqm_number(lmb_buffer *out, int number, size_t value) {
    for (int i = 0; i < 4; i++) {
        out->data[16 + 4 * number + i] = (uint8_t)(value >> 8 * i);
    }
}

/* Sets one of the header's numbers to where the file has got to. */
static void mark(lmb_buffer *out, int number) {
    set_iqm_number(out, number, out->size);
}

lmb_buffer make_arm_iqm(void) {
    static const char text[] = "\0shoulder\0elbow\0bend\0rise\0skin\0";
    lmb_buffer out = {0};
    lmb_buffer_append(&out, "INTERQUAKEMODEL", 16);
    pack(&out, "444 44 44 444 444", 2, 0, 0, (int)sizeof text, 0, 1, 0, 4, 3, 0, 1, 0, 0);
    pack(&out, "44 44 44 44 z", 2, 0, 2, 0, 2, 0, 4, 3, 24);
    const int arrays = (int)out.size;
    pack(&out, "fff fff fff", 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 0.0, 0.0, 2.5);
    pack(&out, "ff ff ff", 0.0, 1.0, 0.5, 0.5, 0.0, 0.0);
    pack(&out, "11 11 11 22 22 22 z", 0, 0, 0, 1, 1, 0, 65535, 0, 32767, 32767, 65535, 0, 2);
    mark(&out, 4);
    lmb_buffer_append(&out, text, sizeof text);
    mark(&out, 6);
    pack(&out, "444444", 0, 26, 0, 3, 0, 1);
    mark(&out, 9);
    pack(&out, "44444 44444", 0, 0, 7, 3, arrays, 1, 0, 7, 2, arrays + 36);
    pack(&out, "44444 44444", 4, 0, 1, 2, arrays + 60, 5, 0, 3, 2, arrays + 66);
    mark(&out, 11);
    pack(&out, "444", 0, 2, 1);
    mark(&out, 14);
    pack(&out, "44 z ffff", 1, -1, 24, 1.0, 1.0, 1.0, 1.0);
    pack(&out, "44 fff z ffff", 10, 0, 0.0, 0.0, 1.0, 12, 1.0, 1.0, 1.0, 1.0);
    mark(&out, 16); /* the shoulder's Z, and the Y and W of the elbow's rotation */
    pack(&out, "44 z ffff zfz", -1, 0x4, 24, 1.0, 1.0, 1.0, 1.0, 8, 0.002, 28);
    pack(&out, "44 fff z ffff", 0, 0x50, 0.0, 0.0, 1.0, 12, 1.0, 1.0, 1.0, 1.0);
    pack(&out, "z fff z", 16, -HALF_ROOT_2 / 1000, 0.0, (HALF_ROOT_2 - 1) / 1000, 12);
    mark(&out, 18);
    pack(&out, "444f4 444f4", 16, 0, 2, 2.0, 0, 21, 2, 2, 4.0, 1);
    mark(&out, 21);
    pack(&out, "222 222 222 222", 0, 0, 0, 0, 1000, 1000, 0, 0, 0, 1000, 0, 0);
    mark(&out, 1);
    return out;
}

/* ---- MS3D ---- */

/* At rest the elbow's X, Y and Z lie along our Y, Z and X: a quarter about X, then one about Z. */
lmb_buffer make_arm_ms3d(int weight_version) {
    lmb_buffer out = {0};
    lmb_buffer_text(&out, "MS3D000000");
    pack(&out, "4 2 1fff11", 4, 3, 0, 0.0, 0.0, 0.0, 1, 0); /* the elbow is joint 0 */
    pack(&out, "1fff11 1fff11", 0, 1.0, 1.0, 0.0, 1, 0, 0, 0.0, 2.5, 0.0, 0, 0);
    pack(&out, "2 2222 z ffffff 11", 1, 0, 0, 1, 2, 36, 0.0, 0.5, 0.0, 1.0, 0.5, 0.0, 0, 0);
    pack(&out, "2 1n22 1", 1, 0, "arm", 1, 0, 0);
    pack(&out, "2 n z ffff z ff z", 1, "paint", 16, 1.0, 0.5, 0.0, 1.0, 32, 30.0, 0.75, 257);
    pack(&out, "ff4 2", 24.0, 1.0, 24, 2);
    pack(&out, "1nn fff fff 22", 0, "elbow", "shoulder", QUARTER_TURN, 0.0, QUARTER_TURN, 0.0, 1.0,
         0.0, 2, 2);
    pack(&out, "ffff ffff", 0.0, 0.0, 0.0, 0.0, 0.5, 0.0, QUARTER_TURN, 0.0);
    pack(&out, "ffff ffff", 0.5, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 2.0);
    pack(&out, "1nn z", 0, "shoulder", "", 28);
    pack(&out, "4 4441 44 441 4", 1, 1, 0, 1, 'a', 0, 0, 1, 1, 'b', weight_version);
    const int extra = 4 * (weight_version - 1);
    pack(&out, "111 111 z", -1, -1, -1, 0, 0, 0, extra);
    if (weight_version == 1) {
        pack(&out, "111 111", 0, -1, -1, 127, 127, 0);
    } else {
        pack(&out, "111 111 z", -1, -1, 0, 50, 0, 0, extra);
    }
    pack(&out, "111 111 z", -1, -1, -1, 0, 0, 0, extra);
    return out;
}

/* ---- PMX: left-handed ---- */

static void put_text(lmb_buffer *out, bool is_utf8, const char *text) {
    lmb_buffer encoded = {0};
    while (*text) {
        uint32_t code = 0;
        const size_t length = lmb_utf8_decode(text, strlen(text), &code);
        if (is_utf8) {
            lmb_buffer_append(&encoded, text, length);
        } else {
            put_bits(&encoded, code, 2);
        }
        text += length;
    }
    pack(out, "4", (int)encoded.size);
    lmb_buffer_append(out, encoded.data, encoded.size);
    lmb_buffer_release(&encoded);
}

lmb_buffer make_arm_pmx(bool is_utf8) {
    lmb_buffer out = {0};
    lmb_buffer_text(&out, "PMX ");
    pack(&out, "f 1 11 111111", 2.0, 8, is_utf8, 1, 1, 1, 1, 2, 4, 1);
    put_text(&out, is_utf8, "腕の模型");
    pack(&out, "z 4", 12, 3);
    pack(&out, "fff fff ff ffff 12 f", 0.0, 0.0, 3.0, 0.0, 0.0, -1.0, 0.0, 1.0, 5.0, 6.0, 7.0, 8.0,
         0, 0, 1.0);
    pack(&out, "fff fff ff z 122f z", 1.0, 1.0, 3.0, 0.0, 0.0, -1.0, 0.5, 0.5, 16, 3, 0, 1, 0.5,
         40);
    pack(&out, "fff fff ff z", 0.0, 2.5, 3.0, 0.0, 0.0, -1.0, 0.0, 0.0, 16);
    pack(&out, "12222 ffff f", 2, 2, -1, -1, -1, 1.0, 0.5, 0.0, 0.0, 1.0);
    pack(&out, "4 111 4", 3, 2, 1, 0, 1);
    put_text(&out, is_utf8, "赤.tga");
    pack(&out, "4", 1);
    put_text(&out, is_utf8, "肌");
    pack(&out, "4 ffff z 1 z 111 11 4 4", 0, 1.0, 0.5, 0.0, 1.0, 28, 1, 20, 0, -1, 0, 1, 0, 0, 3);
    pack(&out, "4", 3);
    put_text(&out, is_utf8, "左肩"); /* with a tail, both kinds of axis, and IK */
    pack(&out, "4 fff 242 z", 0, 0.0, 0.0, 3.0, -1, 0, 0xC20, 48);
    pack(&out, "24f 4 21z 21", 1, 1, 1.0, 2, 1, 1, 24, 1, 0);
    put_text(&out, is_utf8, "左ひじ");
    pack(&out, "4 fff 242 2", 0, 0.0, 1.0, 3.0, 0, 0, 0x1, -1);
    put_text(&out, is_utf8, "左ひじD");
    pack(&out, "4 fff 242 2 2f", 0, 0.0, 1.0, 3.0, 0, 0, 0x101, -1, 1, 1.0);
    pack(&out, "4", 2);
    put_text(&out, is_utf8, "組");
    pack(&out, "4 11 4 4f", 0, 0, 0, 1, 1, 1.0);
    put_text(&out, is_utf8, "伸び");
    pack(&out, "4 11 4 1fff 1fff z", 0, 0, 1, 2, 2, 0.0, 1.0, 0.0, 2, 0.0, 0.0, 2.0, 12);
    return out;
}
