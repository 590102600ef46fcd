/* meshoptimizer decodes all of EXT_meshopt_compression. What the KHR form added, version 1 of the
 * attribute stream and the colour filter, is newer than the library that Debian has, and is decoded
 * here by the appendices of that extension. */
#include "formats/gltf/meshopt.h"

#include "base/maths.h"
#include "formats/byte_order.h"

#include <meshoptimizer.h>
#include <string.h>

enum {
    VERSION_1_HEADER = 0xA1,
    LEAST_TAIL_BYTES = 24,
    BLOCK_BYTES = 8192,
    MOST_BLOCK_ELEMENTS = 256,
    MOST_STRIDE = 256,
    GROUP = 16, /* deltas of one byte of the element, packed to the same width */
    CHANNEL_BYTES = 4,
};

enum {
    CONTROL_NARROW,
    CONTROL_WIDE,
    CONTROL_ZEROS,
    CONTROL_LITERAL
};

enum {
    CHANNEL_BYTE_DELTAS,
    CHANNEL_SHORT_DELTAS,
    CHANNEL_XOR
};

/* ---- Attributes, version 1 ---- */

/* The next `size` bytes, or NULL. */
static const uint8_t *take(lmb_bytes *from, size_t size) {
    if (size > from->size) {
        return NULL;
    }
    *from = (lmb_bytes){from->data + size, from->size - size};
    return from->data - size;
}

/* A delta with all its bits set stands for a whole byte, which follows the group. */
static bool unpack_group(lmb_bytes *from, int bits, uint8_t *deltas) {
    const uint8_t *packed = take(from, (size_t)(GROUP * bits / 8));
    const int sentinel = (1 << bits) - 1;
    for (int i = 0; packed && bits > 0 && i < GROUP; i++) {
        const int shift = bits == 1 ? i % 8 : 8 - bits - i * bits % 8;
        deltas[i] = (uint8_t)(packed[i * bits / 8] >> shift & sentinel);
        if (bits < 8 && deltas[i] == sentinel) {
            const uint8_t *whole = take(from, 1);
            if (!whole) {
                return false;
            }
            deltas[i] = *whole;
        }
    }
    return packed != NULL;
}

/* `deltas` starts as zeros. */
static bool unpack_deltas(lmb_bytes *from, int control, int count, uint8_t *deltas) {
    static const int widths[] = {0, 1, 2, 4, 8};
    if (control == CONTROL_ZEROS) {
        return true;
    }
    if (control == CONTROL_LITERAL) {
        const uint8_t *literal = take(from, (size_t)count);
        return literal && memcpy(deltas, literal, (size_t)count);
    }
    const int group_count = (count + GROUP - 1) / GROUP;
    const uint8_t *header = take(from, (size_t)(group_count + 3) / 4);
    bool ok = header != NULL;
    for (int i = 0; ok && i < group_count; i++) {
        const int choice = header[i / 4] >> (2 * (i % 4)) & 3;
        ok = unpack_group(from, widths[control + choice], deltas + GROUP * i);
    }
    return ok;
}

static uint32_t unzigzag(uint32_t value) {
    return value & 1 ? ~(value >> 1) : value >> 1;
}

/* The four bytes of a channel, little-endian, from those of the element before. */
static uint32_t apply_delta(uint32_t before, uint32_t delta, uint8_t mode) {
    if ((mode & 15) == CHANNEL_XOR) {
        const int rotation = mode >> 4;
        return before ^ (delta >> rotation | delta << ((32 - rotation) & 31));
    }
    const int bits = mode == CHANNEL_BYTE_DELTAS ? 8 : 16;
    const uint32_t mask = (1U << bits) - 1;
    uint32_t after = 0;
    for (int shift = 0; shift < 32; shift += bits) {
        after |= (((before >> shift) + unzigzag(delta >> shift & mask)) & mask) << shift;
    }
    return after;
}

/* One channel of one block. `last` is its value in the element before, and is kept up. */
static bool decode_channel(lmb_bytes *from, uint8_t controls, uint8_t mode, int count,
                           size_t stride, uint8_t *last, uint8_t *out) {
    uint8_t deltas[CHANNEL_BYTES][MOST_BLOCK_ELEMENTS] = {{0}};
    uint32_t value = 0;
    for (int b = 0; b < CHANNEL_BYTES; b++) {
        value |= (uint32_t)last[b] << 8 * b;
        if (!unpack_deltas(from, controls >> 2 * b & 3, count, deltas[b])) {
            return false;
        }
    }
    for (int i = 0; i < count; i++, out += stride) {
        uint32_t delta = 0;
        for (int b = 0; b < CHANNEL_BYTES; b++) {
            delta |= (uint32_t)deltas[b][i] << 8 * b;
        }
        value = apply_delta(value, delta, mode);
        for (int b = 0; b < CHANNEL_BYTES; b++) {
            out[b] = last[b] = (uint8_t)(value >> 8 * b);
        }
    }
    return mode <= CHANNEL_SHORT_DELTAS || (mode & 15) == CHANNEL_XOR;
}

static bool decode_version_1(const gltf_stream *stream, uint8_t *out) {
    const size_t stride = (size_t)stream->stride;
    const size_t channel_count = stride / CHANNEL_BYTES;
    const size_t tail_bytes = (size_t)lmb_max_int((int)(stride + channel_count), LEAST_TAIL_BYTES);
    if (stream->bytes.size < 1 + tail_bytes) {
        return false;
    }
    lmb_bytes from = {stream->bytes.data + 1, stream->bytes.size - 1 - tail_bytes};
    const uint8_t *modes = stream->bytes.data + stream->bytes.size - channel_count;
    uint8_t last[MOST_STRIDE];
    memcpy(last, modes - stride, stride);
    const int most = lmb_min_int(BLOCK_BYTES / stream->stride / GROUP * GROUP, MOST_BLOCK_ELEMENTS);
    for (int left = stream->count; left > 0; left -= most) {
        const int count = lmb_min_int(left, most);
        const uint8_t *controls = take(&from, channel_count);
        for (size_t i = 0; i < channel_count; i++) {
            if (!controls || !decode_channel(&from, controls[i], modes[i], count, stride,
                                             last + CHANNEL_BYTES * i, out + CHANNEL_BYTES * i)) {
                return false;
            }
        }
        out += (size_t)count * stride;
    }
    return from.size == 0;
}

/* ---- Filters ---- */

/* From YCoCg. The highest bit of the alpha tells how many bits the others have. */
static void unfilter_color(uint8_t *element, int component_bytes) {
    const int largest = component_bytes == 1 ? UINT8_MAX : UINT16_MAX;
    int in[4];
    for (int i = 0; i < 4; i++) {
        in[i] = (int)lmb_load_small_number(element + component_bytes * i, component_bytes);
    }
    int full = 1;
    while (full < in[3]) {
        full = 2 * full + 1;
    }
    const int orange = in[1] > largest / 2 ? in[1] - largest - 1 : in[1];
    const int green = in[2] > largest / 2 ? in[2] - largest - 1 : in[2];
    const int alpha = in[3] & full >> 1;
    const int rgba[] = {in[0] + orange - green, in[0] + green, in[0] - orange - green,
                        alpha << 1 | (alpha & 1)};
    const float scale = (float)largest / (float)full;
    for (int i = 0; i < 4; i++) {
        const long value = lroundf(lmb_clamp((float)rgba[i] * scale, 0, (float)largest));
        lmb_store_little_endian(element + component_bytes * i, (size_t)component_bytes,
                                (uint64_t)value);
    }
}

static void unfilter(const gltf_stream *stream, uint8_t *out) {
    const size_t count = (size_t)stream->count;
    const size_t stride = (size_t)stream->stride;
    if (stream->filter == GLTF_FILTER_OCTAHEDRAL) {
        meshopt_decodeFilterOct(out, count, stride);
    } else if (stream->filter == GLTF_FILTER_QUATERNION) {
        meshopt_decodeFilterQuat(out, count, stride);
    } else if (stream->filter == GLTF_FILTER_EXPONENTIAL) {
        meshopt_decodeFilterExp(out, count, stride);
    }
    for (size_t i = 0; stream->filter == GLTF_FILTER_COLOR && i < count; i++) {
        unfilter_color(out + i * stride, stream->stride / 4);
    }
}

/* ---- Streams ---- */

/* The library's decoders assert these, rather than report them. */
bool lmb_gltf_stream_is_decodable(const gltf_stream *stream) {
    const int stride = stream->stride;
    if (stream->mode != GLTF_MODE_ATTRIBUTES) {
        return (stride == 2 || stride == 4) && stream->filter == GLTF_FILTER_NONE &&
               (stream->mode == GLTF_MODE_INDICES || stream->count % 3 == 0);
    }
    if (stream->filter == GLTF_FILTER_OCTAHEDRAL || stream->filter == GLTF_FILTER_COLOR) {
        return stride == 4 || stride == 8;
    }
    return stream->filter == GLTF_FILTER_QUATERNION
               ? stride == 8
               : stride > 0 && stride <= MOST_STRIDE && stride % 4 == 0;
}

bool lmb_gltf_decode_stream(const gltf_stream *stream, uint8_t *out) {
    const size_t count = (size_t)stream->count;
    const size_t stride = (size_t)stream->stride;
    const lmb_bytes in = stream->bytes;
    if (stream->mode == GLTF_MODE_TRIANGLES) {
        return meshopt_decodeIndexBuffer(out, count, stride, in.data, in.size) == 0;
    }
    if (stream->mode == GLTF_MODE_INDICES) {
        return meshopt_decodeIndexSequence(out, count, stride, in.data, in.size) == 0;
    }
    const bool is_decoded =
        in.size > 0 && in.data[0] == VERSION_1_HEADER
            ? decode_version_1(stream, out)
            : meshopt_decodeVertexBuffer(out, count, stride, in.data, in.size) == 0;
    if (is_decoded) {
        unfilter(stream, out);
    }
    return is_decoded;
}
