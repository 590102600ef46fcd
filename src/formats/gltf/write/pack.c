#include "formats/gltf/write/pack.h"

#include "formats/byte_order.h"
#include "formats/gltf/buffers.h"
#include "formats/gltf/write/prune.h"

#include <meshoptimizer.h>
#include <string.h>

static const char *const COMPRESSIONS[] = {"EXT_meshopt_compression", "KHR_meshopt_compression"};

enum {
    STORED_BUFFER,
    FALLBACK_BUFFER /* has no data: it is where compressed views would be, once unpacked */
};

typedef struct packing {
    glb_output *output;
    lmb_bytes *pieces; /* of the binary chunk, for each view */
    uint64_t sizes[2]; /* of the two buffers */
    bool uses[LMB_COUNT_OF(COMPRESSIONS)];
} packing;

/* ---- Compressing ---- */

/* The library's encoders take indices as 32 bits. */
static uint32_t *widen_indices(lmb_arena *arena, const gltf_stream *stream, size_t *vertex_count) {
    uint32_t *indices = LMB_NEW(arena, uint32_t, stream->count);
    for (int i = 0; indices && i < stream->count; i++) {
        indices[i] = lmb_load_small_number(stream->bytes.data + (size_t)i * (size_t)stream->stride,
                                           stream->stride);
        *vertex_count = indices[i] >= *vertex_count ? (size_t)indices[i] + 1 : *vertex_count;
    }
    return indices;
}

/* The versions are the library's global settings, and those that the extension requires. */
static bool encode(lmb_arena *arena, const gltf_stream *stream, lmb_bytes *encoded) {
    const size_t count = (size_t)stream->count;
    const size_t stride = (size_t)stream->stride;
    const bool has_triangles = stream->mode == GLTF_MODE_TRIANGLES;
    uint8_t *out = NULL;
    size_t size = 0;
    if (stream->mode == GLTF_MODE_ATTRIBUTES) {
        size = meshopt_encodeVertexBufferBound(count, stride);
        out = lmb_arena_allocate_block(arena, size);
        meshopt_encodeVertexVersion(0);
        size = out ? meshopt_encodeVertexBuffer(out, size, stream->bytes.data, count, stride) : 0;
    } else {
        size_t vertex_count = 0;
        const uint32_t *indices = widen_indices(arena, stream, &vertex_count);
        size = (has_triangles ? meshopt_encodeIndexBufferBound
                              : meshopt_encodeIndexSequenceBound)(count, vertex_count);
        out = indices ? lmb_arena_allocate_block(arena, size) : NULL;
        meshopt_encodeIndexVersion(1);
        size = out ? (has_triangles ? meshopt_encodeIndexBuffer
                                    : meshopt_encodeIndexSequence)(out, size, indices, count)
                   : 0;
    }
    *encoded = (lmb_bytes){out, size};
    return out != NULL;
}

static bool compress(glb_output *output, lmb_dom *view, const gltf_stream *stream,
                     lmb_bytes *piece) {
    static const char *const modes[] = {GLTF_MESHOPT_MODE_NAMES};
    static const char *const filters[] = {GLTF_MESHOPT_FILTER_NAMES};
    lmb_dom *compression = lmb_glb_extend(output, view, COMPRESSIONS[0], true);
    lmb_dom_put_string(compression, "mode", modes[stream->mode]);
    lmb_dom_put_number(compression, "count", stream->count);
    lmb_dom_put_number(compression, "byteStride", stream->stride);
    if (stream->filter != GLTF_FILTER_NONE) {
        lmb_dom_put_string(compression, "filter", filters[stream->filter]);
    }
    return encode(output->arena, stream, piece);
}

/* ---- Placing ---- */

static void place(packing *work, lmb_dom *object, int buffer, size_t size) {
    lmb_dom_put_number(object, "buffer", buffer);
    lmb_dom_put_number(object, "byteOffset", (double)work->sizes[buffer]);
    lmb_dom_put_number(object, "byteLength", (double)size);
    work->sizes[buffer] += lmb_align_up(size, 4);
}

static void place_view(packing *work, lmb_dom *view, lmb_bytes piece) {
    for (int i = LMB_COUNT_OF(COMPRESSIONS) - 1; i >= 0; i--) {
        lmb_dom *compression = lmb_glb_extension(view, COMPRESSIONS[i]);
        if (compression && compression->type != LMB_JSON_ABSENT) {
            const int length = lmb_dom_whole(lmb_dom_member(view, "byteLength"));
            work->uses[i] = true;
            lmb_glb_remove_extension(view, COMPRESSIONS[1 - i]);
            place(work, compression, STORED_BUFFER, piece.size);
            place(work, view, FALLBACK_BUFFER, length < 0 ? 0 : (size_t)length);
            return;
        }
    }
    place(work, view, STORED_BUFFER, piece.size);
}

/* `index` is from before the list was pruned. */
static bool load_view(glb_output *output, int index, lmb_dom *view, lmb_bytes *piece) {
    gltf_document *original = output->original;
    if (original && index < output->old_counts[GLB_VIEWS]) {
        return lmb_gltf_read_stored_view(original, index, piece) &&
               lmb_gltf_spend(original, lmb_json_item(original->views, index), piece->size, 1);
    }
    const gltf_stream *added = &output->added_views[index - output->old_counts[GLB_VIEWS]];
    *piece = added->bytes;
    return added->stride == 0 || compress(output, view, added, piece);
}

static bool place_views(packing *work) {
    glb_output *output = work->output;
    if (output->original) {
        output->original->spent_bytes = 0;
    }
    for (int i = 0; i < output->unpruned_counts[GLB_VIEWS]; i++) {
        const int index = lmb_glb_new_index(output, GLB_VIEWS, i);
        lmb_dom *view = lmb_glb_item(output, GLB_VIEWS, index);
        if (view) {
            if (!load_view(output, i, view, &work->pieces[index])) {
                return false;
            }
            place_view(work, view, work->pieces[index]);
        }
    }
    return lmb_glb_check_size(output, work->sizes[STORED_BUFFER]) &&
           lmb_glb_check_size(output, work->sizes[FALLBACK_BUFFER]);
}

/* The original's first buffer lends its name and extras. */
static void list_buffers(const packing *work) {
    glb_output *output = work->output;
    lmb_dom *buffers = output->lists[GLB_BUFFERS];
    buffers->count = lmb_glb_count(output, GLB_VIEWS) > 0 && buffers->count > 0;
    if (lmb_glb_count(output, GLB_VIEWS) == 0) {
        return;
    }
    lmb_dom *stored =
        buffers->count > 0 ? buffers->items[0] : lmb_glb_add(output, GLB_BUFFERS, NULL);
    lmb_dom *fallback =
        work->uses[0] || work->uses[1] ? lmb_glb_add(output, GLB_BUFFERS, NULL) : NULL;
    lmb_dom_remove(stored, "uri");
    lmb_dom_put_number(stored, "byteLength", (double)work->sizes[STORED_BUFFER]);
    lmb_dom_put_number(fallback, "byteLength", (double)work->sizes[FALLBACK_BUFFER]);
    for (int i = 0; i < LMB_COUNT_OF(COMPRESSIONS); i++) {
        lmb_glb_remove_extension(stored, COMPRESSIONS[i]);
        if (work->uses[i]) {
            lmb_dom *mark = lmb_glb_extend(output, fallback, COMPRESSIONS[i], true);
            lmb_dom_put_boolean(mark, "fallback", !work->uses[1 - i]);
        }
    }
}

/* ---- The container ---- */

static bool assemble(const packing *work, lmb_buffer *file) {
    const glb_output *output = work->output;
    const size_t json_start = GLB_HEADER_BYTES + GLB_CHUNK_HEADER_BYTES;
    const size_t binary_size = (size_t)work->sizes[STORED_BUFFER];
    lmb_buffer_extend(file, json_start);
    lmb_dom_print(output->root, file);
    lmb_buffer_append(file, "   ", lmb_align_up(file->size, 4) - file->size);
    const size_t json_end = file->size;
    uint8_t *at = lmb_glb_count(output, GLB_VIEWS) > 0
                      ? lmb_buffer_extend(file, GLB_CHUNK_HEADER_BYTES + binary_size)
                      : NULL;
    if (file->failed) {
        return lmb_source_fail(output->source, LMB_ERROR_MEMORY, "out of memory");
    }
    if (at) {
        lmb_store_little_endian(at, 4, binary_size);
        lmb_store_little_endian(at + 4, 4, GLB_BINARY_CHUNK);
        at += GLB_CHUNK_HEADER_BYTES;
        for (int i = 0; i < lmb_glb_count(output, GLB_VIEWS); i++) {
            memcpy(at, work->pieces[i].data, work->pieces[i].size);
            at += lmb_align_up(work->pieces[i].size, 4);
        }
    }
    const size_t words[] = {GLB_MAGIC, 2, file->size, json_end - json_start, GLB_JSON_CHUNK};
    for (int i = 0; i < LMB_COUNT_OF(words); i++) {
        lmb_store_little_endian(file->data + 4 * i, 4, words[i]);
    }
    return lmb_glb_check_size(output, file->size);
}

bool lmb_glb_pack(glb_output *output, lmb_buffer *file) {
    packing work = {.output = output,
                    .pieces = LMB_NEW(output->arena, lmb_bytes, lmb_glb_count(output, GLB_VIEWS))};
    if (!work.pieces || !place_views(&work)) {
        return false;
    }
    list_buffers(&work);
    return lmb_glb_end(output) && assemble(&work, file);
}
