#include "formats/gltf/write/regroup.h"

#include "base/maths.h"
#include "formats/gltf/buffers.h"
#include "formats/gltf/write/prune.h"
#include "formats/gltf/write/references.h"

#include <meshoptimizer.h>
#include <string.h>

enum {
    ROTATION_BITS = 16,
    MOST_ELEMENT_BYTES = 64,
};

/* What an accessor holds. One that serves two of these has the later, which suits both. */
typedef enum content {
    CONTENT_UNKNOWN, /* it stays where it is */
    CONTENT_ROTATIONS,
    CONTENT_KEYS,
    CONTENT_MATRICES,
    CONTENT_TRIANGLES,
    CONTENT_INDICES,
    CONTENT_VERTICES,
    CONTENT_COUNT
} content;

/* An accessor that is to move. */
typedef struct member {
    lmb_dom *accessor;
    const uint8_t *data;
    size_t count, size, stride; /* of its elements, where they are */
    struct member *next;
} member;

/* The accessors of one content and element size, which get one view. */
typedef struct group {
    member *first, *last;
} group;

typedef struct regrouping {
    glb_output *output;
    bool compresses;
    content *contents; /* for each accessor */
    content marking;
    group groups[CONTENT_COUNT][MOST_ELEMENT_BYTES + 1];
} regrouping;

/* ---- What accessors hold ---- */

static bool mark(void *context, lmb_dom *value) {
    const regrouping *work = context;
    const int index = lmb_dom_whole(value);
    if (lmb_glb_item(work->output, GLB_ACCESSORS, index) && work->contents[index] < work->marking) {
        work->contents[index] = work->marking;
    }
    return true;
}

static void mark_all(regrouping *work, lmb_dom *from, const char *path, content kind) {
    work->marking = kind;
    lmb_glb_visit(from, path, mark, work);
}

/* The codec for triangles may start each at another corner, which an extension might notice. */
static bool mark_indices(void *context, lmb_dom *primitive) {
    const lmb_dom *mode = lmb_dom_member(primitive, "mode");
    const bool is_plain_list = (!mode || lmb_dom_whole(mode) == GLTF_TRIANGLES) &&
                               !lmb_dom_member(primitive, "extensions");
    mark_all(context, primitive, "indices", is_plain_list ? CONTENT_TRIANGLES : CONTENT_INDICES);
    return true;
}

/* The filter for rotations may negate a key, which would bend a cubic curve. */
static bool mark_keys(void *context, lmb_dom *animation) {
    const lmb_dom *channels = lmb_dom_member(animation, "channels");
    for (int i = 0; i < lmb_dom_count(channels); i++) {
        const lmb_dom *channel = channels->items[i];
        lmb_dom *sampler = lmb_dom_item(lmb_dom_member(animation, "samplers"),
                                        lmb_dom_whole(lmb_dom_member(channel, "sampler")));
        const bool has_rotations =
            strcmp(lmb_dom_string(lmb_dom_member(lmb_dom_member(channel, "target"), "path")),
                   "rotation") == 0 &&
            strcmp(lmb_dom_string(lmb_dom_member(sampler, "interpolation")), "CUBICSPLINE") != 0;
        mark_all(context, sampler, "input", CONTENT_KEYS);
        mark_all(context, sampler, "output", has_rotations ? CONTENT_ROTATIONS : CONTENT_KEYS);
    }
    return true;
}

static void find_contents(regrouping *work) {
    lmb_dom *root = work->output->root;
    mark_all(work, root, "meshes/*/primitives/*/attributes/*", CONTENT_VERTICES);
    mark_all(work, root, "meshes/*/primitives/*/targets/*/*", CONTENT_VERTICES);
    mark_all(work, root, "skins/*/inverseBindMatrices", CONTENT_MATRICES);
    lmb_glb_visit(root, "meshes/*/primitives/*", mark_indices, work);
    lmb_glb_visit(root, "animations/*", mark_keys, work);
}

/* ---- Choosing ---- */

/* 0 for the small matrices, whose columns are padded. */
static size_t element_bytes(const lmb_dom *accessor) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"};
    const int component =
        gltf_component_bytes(lmb_dom_whole(lmb_dom_member(accessor, "componentType")));
    for (int i = 0; i < LMB_COUNT_OF(types); i++) {
        if (strcmp(lmb_dom_string(lmb_dom_member(accessor, "type")), types[i]) == 0) {
            return (size_t)component * (i < 4 ? (size_t)i + 1 : 16);
        }
    }
    return 0;
}

static size_t size_in(const lmb_dom *object, const char *name) {
    return (size_t)lmb_max_int(lmb_dom_whole(lmb_dom_member(object, name)), 0);
}

/* A view that is compressed already gives no bytes, and stays: to unpack it would undo its filter.
 */
static bool read_plain_view(const glb_output *output, int index, lmb_bytes *bytes) {
    *bytes = (lmb_bytes){0};
    if (index >= output->old_counts[GLB_VIEWS]) {
        *bytes = output->added_views[index - output->old_counts[GLB_VIEWS]].bytes;
        return true;
    }
    return lmb_json_exists(lmb_gltf_compression(lmb_json_item(output->original->views, index))) ||
           lmb_gltf_read_stored_view(output->original, index, bytes);
}

static content suited_content(const regrouping *work, content kind, const member *it) {
    const bool has_floats =
        lmb_dom_whole(lmb_dom_member(it->accessor, "componentType")) == GLTF_FLOAT;
    if (kind == CONTENT_ROTATIONS &&
        !(work->compresses && has_floats && it->size == sizeof(lmb_quat) &&
          !lmb_dom_member(it->accessor, "sparse"))) {
        return CONTENT_KEYS;
    }
    return kind == CONTENT_TRIANGLES &&
                   (it->count % 3 != 0 || lmb_dom_member(it->accessor, "sparse"))
               ? CONTENT_INDICES
               : kind;
}

/* An accessor that does not fit its view is left as it was. */
static bool enrol(regrouping *work, lmb_dom *accessor, content kind, int view) {
    glb_output *output = work->output;
    member *it = LMB_NEW(output->arena, member, 1);
    lmb_bytes bytes;
    if (!it || !read_plain_view(output, view, &bytes)) {
        return false;
    }
    const size_t offset = size_in(accessor, "byteOffset");
    *it = (member){.accessor = accessor,
                   .count = size_in(accessor, "count"),
                   .size = element_bytes(accessor),
                   .stride = size_in(lmb_glb_item(output, GLB_VIEWS, view), "byteStride")};
    it->stride = it->stride ? it->stride : it->size;
    if (it->count == 0 || it->size == 0 ||
        offset + (uint64_t)(it->count - 1) * it->stride + it->size > bytes.size) {
        return true;
    }
    it->data = bytes.data + offset;
    group *into = &work->groups[suited_content(work, kind, it)][it->size];
    *(into->last ? &into->last->next : &into->first) = it;
    into->last = it;
    return !output->original || view >= output->old_counts[GLB_VIEWS] ||
           lmb_gltf_spend(output->original, lmb_json_item(output->original->views, view), it->count,
                          it->size);
}

/* For each view, whether its accessors are to leave it, or NULL. */
static bool *choose_views(const regrouping *work) {
    const glb_output *output = work->output;
    const int count = lmb_glb_count(output, GLB_VIEWS);
    bool *is_left = LMB_NEW(output->arena, bool, count);
    for (int i = 0; is_left && i < count; i++) {
        is_left[i] = work->compresses;
    }
    for (int i = 0; is_left && i < output->old_counts[GLB_ACCESSORS]; i++) {
        double view = -1;
        lmb_json_number(
            lmb_json_member(lmb_json_item(output->original->accessors, i), "bufferView"), &view);
        if (lmb_glb_new_index(output, GLB_ACCESSORS, i) < 0 && view >= 0 && view < count) {
            is_left[(int)view] = true;
        }
    }
    return is_left;
}

/* ---- Moving ---- */

static void quantise_rotations(const member *it, uint8_t *out) {
    for (size_t i = 0; i < it->count; i++) {
        lmb_quat key;
        int16_t encoded[4];
        memcpy(&key, it->data + i * it->stride, sizeof key);
        key = lmb_quat_normalize(key);
        meshopt_encodeFilterQuat(encoded, 1, sizeof encoded, ROTATION_BITS,
                                 (const float[]){key.x, key.y, key.z, key.w});
        memcpy(out + i * sizeof encoded, encoded, sizeof encoded);
    }
    lmb_dom_put_number(it->accessor, "componentType", GLTF_INT16);
    lmb_dom_put_boolean(it->accessor, "normalized", true);
    lmb_dom_remove(it->accessor, "min");
    lmb_dom_remove(it->accessor, "max");
}

/* The codec, and in `stride` the size that the view's length is a multiple of. */
static gltf_stream plan_stream(content kind, size_t spacing) {
    if (kind == CONTENT_TRIANGLES || kind == CONTENT_INDICES) {
        return (gltf_stream){.mode = kind == CONTENT_TRIANGLES ? GLTF_MODE_TRIANGLES
                                                               : GLTF_MODE_INDICES,
                             .stride = (int)spacing};
    }
    return (gltf_stream){.mode = GLTF_MODE_ATTRIBUTES,
                         .filter =
                             kind == CONTENT_ROTATIONS ? GLTF_FILTER_QUATERNION : GLTF_FILTER_NONE,
                         .stride = spacing % 4 == 0 ? (int)spacing : 4};
}

/* Copies an accessor to the end of the view, and returns where it is, which may be where the same
 * bytes were before. -1 if memory ran out. */
static int move_member(const member *it, content kind, size_t spacing, uint8_t *view,
                       lmb_table *offsets, size_t *end) {
    uint8_t *out = view + *end;
    const size_t size = it->count * spacing;
    if (kind == CONTENT_ROTATIONS) {
        quantise_rotations(it, out);
    }
    for (size_t i = 0; kind != CONTENT_ROTATIONS && i < it->count; i++) {
        memcpy(out + i * spacing, it->data + i * it->stride, it->size);
    }
    const int offset = lmb_table_add(offsets, out, size, (int)*end);
    if (offset == (int)*end) {
        *end += kind == CONTENT_TRIANGLES ? size : lmb_align_up(size, 4);
    } else {
        memset(out, 0, size);
    }
    return offset;
}

static bool write_group(const regrouping *work, content kind, const member *first) {
    glb_output *output = work->output;
    const size_t spacing = kind == CONTENT_ROTATIONS  ? 4 * sizeof(int16_t)
                           : kind == CONTENT_VERTICES ? lmb_align_up(first->size, 4)
                                                      : first->size;
    uint64_t most_bytes = 0;
    for (const member *it = first; it; it = it->next) {
        most_bytes += (uint64_t)it->count * spacing + 3;
    }
    uint8_t *data =
        lmb_glb_check_size(output, most_bytes) ? LMB_NEW(output->arena, uint8_t, most_bytes) : NULL;
    lmb_table offsets = {.arena = output->arena};
    size_t end = 0;
    for (const member *it = first; it; it = it->next) {
        const int offset = data ? move_member(it, kind, spacing, data, &offsets, &end) : -1;
        if (offset < 0) {
            return false;
        }
        lmb_dom_put_number(it->accessor, "bufferView", lmb_glb_count(output, GLB_VIEWS));
        lmb_dom_put_number(it->accessor, "byteOffset", offset);
    }
    gltf_stream stream = plan_stream(kind, spacing);
    stream.bytes = (lmb_bytes){data, end};
    stream.count = (int)end / stream.stride;
    stream.stride = work->compresses && lmb_gltf_stream_is_decodable(&stream) ? stream.stride : 0;
    const int target = kind == CONTENT_VERTICES    ? GLTF_VERTEX_BUFFER
                       : kind >= CONTENT_TRIANGLES ? GLTF_INDEX_BUFFER
                                                   : 0;
    return lmb_glb_add_view(output, stream, target, kind == CONTENT_VERTICES ? (int)spacing : 0) >=
           0;
}

bool lmb_glb_regroup(glb_output *output, bool compresses) {
    regrouping *work = LMB_NEW(output->arena, regrouping, 1);
    if (!work) {
        return false;
    }
    work->output = output;
    work->compresses = compresses;
    work->contents = LMB_NEW(output->arena, content, lmb_glb_count(output, GLB_ACCESSORS));
    const bool *is_left = choose_views(work);
    bool ok = work->contents && is_left;
    if (ok) {
        find_contents(work);
    }
    for (int i = 0; ok && i < lmb_glb_count(output, GLB_ACCESSORS); i++) {
        lmb_dom *accessor = lmb_glb_item(output, GLB_ACCESSORS, i);
        const int view = lmb_dom_whole(lmb_dom_member(accessor, "bufferView"));
        if (work->contents[i] != CONTENT_UNKNOWN && lmb_glb_item(output, GLB_VIEWS, view) &&
            is_left[view]) {
            ok = enrol(work, accessor, work->contents[i], view);
        }
    }
    for (content kind = 0; kind < CONTENT_COUNT; kind++) {
        for (int size = 1; ok && size <= MOST_ELEMENT_BYTES; size++) {
            ok = !work->groups[kind][size].first ||
                 write_group(work, kind, work->groups[kind][size].first);
        }
    }
    return ok;
}
