#include "formats/iqm/read.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "formats/cursor.h"
#include "formats/material.h"
#include "formats/span.h"
#include "formats/vertex_pool.h"
#include "source/evaluate.h"

#include <string.h>

/* The joint that stands the model upright, and every mesh. Programs rely on the name. */
static const char ROOT_NAME[] = "<IQMRoot>";

/* The header's numbers, which follow its magic. Each count comes before its offset. */
enum {
    VERSION,
    FILE_SIZE,
    TEXT_SIZE = 3,
    TEXT,
    MESH_COUNT,
    MESHES,
    ARRAY_COUNT,
    VERTEX_COUNT,
    ARRAYS,
    TRIANGLE_COUNT,
    TRIANGLES,
    JOINT_COUNT = 13,
    JOINTS,
    POSE_COUNT,
    POSES,
    CLIP_COUNT,
    CLIPS,
    FRAME_COUNT,
    FRAME_WIDTH,
    FRAMES,
    HEADER_NUMBERS = 27
};

enum {
    MAGIC_BYTES = 16,
    MESH_BYTES = 24,
    ARRAY_BYTES = 20,
    TRIANGLE_BYTES = 12,
    JOINT_BYTES = 48,
    POSE_BYTES = 88,
    CLIP_BYTES = 20,
    POSE_CHANNELS = 10, /* as the floats of an lmb_transform */
    FIRST_JOINT = 1,
    LONGEST_NAME = 1024,
    UNSTATED_FRAME_RATE = 25
};

typedef enum array_type {
    POSITION,
    TEXCOORD,
    NORMAL,
    TANGENT,
    BLEND_INDICES,
    BLEND_WEIGHTS,
    COLOR,
    ARRAY_TYPE_COUNT
} array_type;

typedef enum number_format {
    FORMAT_UBYTE = 1,
    FORMAT_USHORT = 3,
    FORMAT_INT = 4,
    FORMAT_UINT = 5,
    FORMAT_FLOAT = 7
} number_format;

/* How one joint's transform is quantised: each channel is `offset + scale * number`, where only
 * those in `mask` have a number in each frame. */
typedef struct pose_layout {
    uint32_t mask;
    float offsets[POSE_CHANNELS], scales[POSE_CHANNELS];
    uint32_t first_column;
} pose_layout;

typedef struct iqm_reader {
    lmb_reader *reader;
    lmb_source *source;
    lmb_cursor cursor;
    uint32_t header[HEADER_NUMBERS];
    lmb_vertex_pool pool;
    pose_layout *poses;
    int64_t key_count;
} iqm_reader;

static uint32_t read_number(iqm_reader *iqm) {
    return lmb_cursor_unsigned(&iqm->cursor, 4);
}

/* Goes to item `index` of the list whose offset is the header's number `list`. */
static bool seek_item(iqm_reader *iqm, int list, uint32_t index, uint32_t item_bytes) {
    return lmb_cursor_seek(&iqm->cursor, iqm->header[list] + (uint64_t)index * item_bytes, 1,
                           item_bytes, "items");
}

static const char *read_name(iqm_reader *iqm) {
    const uint32_t offset = read_number(iqm);
    const uint32_t left = offset < iqm->header[TEXT_SIZE] ? iqm->header[TEXT_SIZE] - offset : 0;
    return left == 0
               ? ""
               : lmb_decode_name(&iqm->source->arena,
                                 (const char *)iqm->cursor.bytes.data + iqm->header[TEXT] + offset,
                                 left < LONGEST_NAME ? left : LONGEST_NAME);
}

static bool read_header(iqm_reader *iqm) {
    lmb_cursor *cursor = &iqm->cursor;
    const uint8_t *magic = lmb_cursor_take(cursor, MAGIC_BYTES);
    if (magic && memcmp(magic, "INTERQUAKEMODEL", MAGIC_BYTES) != 0) {
        return lmb_source_fail(iqm->source, LMB_ERROR_DAMAGED,
                               "does not start as an IQM file does");
    }
    uint32_t *header = iqm->header;
    for (int i = 0; i < HEADER_NUMBERS; i++) {
        header[i] = read_number(iqm);
    }
    if (!cursor->failed && header[VERSION] != 2) {
        return lmb_source_fail(iqm->source, LMB_ERROR_UNSUPPORTED,
                               "is IQM version %u, and limber reads version 2", header[VERSION]);
    }
    return lmb_cursor_seek(cursor, 0, header[FILE_SIZE], 1, "bytes") &&
           lmb_cursor_seek(cursor, header[TEXT], header[TEXT_SIZE], 1, "letters") &&
           lmb_cursor_seek(cursor, header[MESHES], header[MESH_COUNT], MESH_BYTES, "meshes") &&
           lmb_cursor_seek(cursor, header[ARRAYS], header[ARRAY_COUNT], ARRAY_BYTES, "arrays") &&
           lmb_cursor_seek(cursor, 0, header[VERTEX_COUNT], 3, "vertices") &&
           lmb_cursor_seek(cursor, header[TRIANGLES], header[TRIANGLE_COUNT], TRIANGLE_BYTES,
                           "triangles") &&
           lmb_cursor_seek(cursor, header[JOINTS], header[JOINT_COUNT], JOINT_BYTES, "joints") &&
           lmb_cursor_seek(cursor, header[POSES], header[POSE_COUNT], POSE_BYTES, "poses") &&
           lmb_cursor_seek(cursor, header[CLIPS], header[CLIP_COUNT], CLIP_BYTES, "clips") &&
           lmb_cursor_seek(cursor, header[FRAMES], header[FRAME_COUNT],
                           2 * (uint64_t)header[FRAME_WIDTH], "frames");
}

/* ---- Joints ---- */

static lmb_transform transform_from(const float *channels) {
    const float *c = channels;
    return (lmb_transform){{c[0], c[1], c[2]},
                           lmb_quat_normalize((lmb_quat){c[3], c[4], c[5], c[6]}),
                           {c[7], c[8], c[9]}};
}

static void read_channels(iqm_reader *iqm, float *channels) {
    for (int i = 0; i < POSE_CHANNELS; i++) {
        channels[i] = lmb_cursor_float(&iqm->cursor);
    }
}

static int read_parent(iqm_reader *iqm, uint32_t count) {
    const int parent = lmb_max_int(lmb_cursor_signed(&iqm->cursor, 4), -1);
    return FIRST_JOINT + lmb_cursor_check(&iqm->cursor, parent, -1, (int)count, "parent");
}

static bool read_joints(iqm_reader *iqm) {
    lmb_source_joint *root = lmb_source_add_joint(iqm->source, ROOT_NAME);
    if (!root) {
        return false;
    }
    root->kind = LMB_JOINT_NODE;
    root->rest.rotation = lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, -LMB_PI / 2);
    for (uint32_t i = 0; i < iqm->header[JOINT_COUNT] && seek_item(iqm, JOINTS, i, JOINT_BYTES);
         i++) {
        lmb_source_joint *joint = lmb_source_add_joint(iqm->source, read_name(iqm));
        if (!joint) {
            return false;
        }
        float channels[POSE_CHANNELS];
        joint->parent = read_parent(iqm, iqm->header[JOINT_COUNT]);
        read_channels(iqm, channels);
        joint->rest = transform_from(channels);
    }
    return !iqm->cursor.failed &&
           lmb_bind_pool_at_rest(iqm->source, FIRST_JOINT, iqm->reader->scratch, &iqm->pool);
}

/* ---- Meshes ---- */

static int format_bytes(uint32_t format) {
    return format == FORMAT_UBYTE                                                    ? 1
           : format == FORMAT_USHORT                                                 ? 2
           : format == FORMAT_INT || format == FORMAT_UINT || format == FORMAT_FLOAT ? 4
                                                                                     : 0;
}

static void store(iqm_reader *iqm, array_type type, const float *values, lmb_pool_vertex *vertex) {
    const lmb_vec3 first_three = {values[0], values[1], values[2]};
    vertex->position = type == POSITION ? first_three : vertex->position;
    vertex->normal = type == NORMAL ? first_three : vertex->normal;
    vertex->uv = type == TEXCOORD ? (lmb_vec2){values[0], values[1]} : vertex->uv;
    vertex->color = type == COLOR ? lmb_linear_color(first_three, values[3]) : vertex->color;
    for (int i = 0; i < LMB_POOL_WEIGHTS && iqm->pool.bind_count > 0; i++) {
        if (type == BLEND_INDICES) { /* validating the source checks those that have weight */
            vertex->influences[i].bind = (int)lmb_clamp(values[i], -1, LMB_MAX_JOINTS);
        } else if (type == BLEND_WEIGHTS) {
            vertex->influences[i].weight = values[i];
        }
    }
}

/* Whole numbers are fractions of their range, except for indices. */
static bool read_array(iqm_reader *iqm, array_type type) {
    lmb_cursor *cursor = &iqm->cursor;
    read_number(iqm); /* flags */
    const uint32_t format = read_number(iqm);
    const uint32_t width = read_number(iqm);
    const uint32_t offset = read_number(iqm);
    const int size = format_bytes(format);
    if (size == 0 || width == 0 || width > 4) {
        lmb_cursor_set_error(cursor, LMB_ERROR_UNSUPPORTED,
                             "limber does not read a vertex array of %u numbers in format %u",
                             width, format);
        return false;
    }
    const float range =
        type == BLEND_INDICES ? 1 : ldexpf(1, 8 * size - (format == FORMAT_INT)) - 1;
    lmb_cursor_seek(cursor, offset, (uint64_t)iqm->pool.count, width * (uint64_t)size, "vertices");
    for (int i = 0; i < iqm->pool.count && !cursor->failed; i++) {
        float values[4] = {0, 0, 0, type == COLOR ? 1.0F : 0.0F};
        for (uint32_t k = 0; k < width; k++) {
            values[k] = format == FORMAT_FLOAT ? lmb_cursor_float(cursor)
                        : format == FORMAT_INT ? (float)lmb_cursor_signed(cursor, size) / range
                                               : (float)lmb_cursor_unsigned(cursor, size) / range;
        }
        store(iqm, type, values, &iqm->pool.vertices[i]);
    }
    return !cursor->failed;
}

static bool read_vertices(iqm_reader *iqm) {
    lmb_vertex_pool *pool = &iqm->pool;
    if (iqm->header[VERTEX_COUNT] > LMB_MAX_VERTICES) {
        return lmb_source_fail(iqm->source, LMB_ERROR_LIMIT,
                               "has more than the limit of %d vertices", LMB_MAX_VERTICES);
    }
    pool->count = (int)iqm->header[VERTEX_COUNT];
    pool->vertices = LMB_NEW(iqm->reader->scratch, lmb_pool_vertex, pool->count);
    bool has[ARRAY_TYPE_COUNT] = {[TANGENT] = true}; /* tangents are made anew */
    bool has_others = false;
    for (uint32_t i = 0; pool->vertices && i < iqm->header[ARRAY_COUNT]; i++) {
        seek_item(iqm, ARRAYS, i, ARRAY_BYTES);
        const uint32_t type = read_number(iqm);
        if (type < ARRAY_TYPE_COUNT && !has[type]) {
            has[type] = true;
            if (!read_array(iqm, (array_type)type)) {
                return false;
            }
        } else {
            has_others |= type != TANGENT;
        }
    }
    if (has_others) {
        lmb_source_warn(iqm->source, "geometry-dropped", "its custom vertex arrays are left out");
    }
    pool->has_uvs = has[TEXCOORD];
    pool->has_colors = has[COLOR];
    pool->welds = true;
    return pool->vertices && (has[POSITION] || pool->count == 0 ||
                              lmb_cursor_fail(&iqm->cursor, "the vertices have no positions"));
}

/* A material is only a name, which is tried as its colour map's. */
static bool add_material(iqm_reader *iqm, lmb_table *textures, const char *name) {
    lmb_source_material *material = lmb_source_add_material(iqm->source, name);
    if (!material || (*name && !lmb_use_texture_file(iqm->reader, textures, lmb_text_of(name),
                                                     &material->color_texture))) {
        return false;
    }
    lmb_use_map_as_color(iqm->source, material);
    return true;
}

/* `triangles_left` keeps meshes that overlap from multiplying the file. */
static bool read_mesh(iqm_reader *iqm, lmb_table *textures, int64_t *triangles_left,
                      lmb_arena *arena) {
    lmb_cursor *cursor = &iqm->cursor;
    read_number(iqm); /* the name */
    const char *material = read_name(iqm);
    lmb_cursor_take(cursor, 8); /* the range of vertices */
    const uint32_t first = read_number(iqm);
    const uint32_t count = read_number(iqm);
    *triangles_left -= count;
    if ((uint64_t)first + count > iqm->header[TRIANGLE_COUNT] || *triangles_left < 0) {
        return lmb_cursor_fail(cursor, "the meshes use more triangles than there are");
    }
    uint32_t *indices = LMB_NEW(arena, uint32_t, 3 * (size_t)count);
    lmb_source_mesh *mesh = lmb_source_add_mesh(iqm->source, ROOT_NAME);
    if (!indices || !mesh || !add_material(iqm, textures, material)) {
        return false;
    }
    mesh->joint = 0;
    lmb_cursor_seek(cursor, iqm->header[TRIANGLES] + (uint64_t)first * TRIANGLE_BYTES, count,
                    TRIANGLE_BYTES, "triangles");
    for (uint32_t i = 0; i < 3 * count; i++) { /* they run clockwise */
        indices[i - i % 3 + (3 - i % 3) % 3] =
            (uint32_t)lmb_cursor_check(cursor, read_number(iqm), 0, iqm->pool.count, "vertex");
    }
    return !cursor->failed &&
           lmb_fill_mesh_from_pool(iqm->source, &iqm->pool, indices, 3 * (int)count,
                                   iqm->source->material_count - 1, arena, mesh, NULL);
}

static bool read_meshes(iqm_reader *iqm) {
    lmb_table textures = {.arena = iqm->reader->scratch};
    int64_t triangles_left = 4 * (int64_t)iqm->header[TRIANGLE_COUNT];
    bool is_read = read_vertices(iqm);
    for (uint32_t i = 0; is_read && i < iqm->header[MESH_COUNT]; i++) {
        lmb_arena arena = lmb_arena_like(iqm->reader->scratch);
        is_read = seek_item(iqm, MESHES, i, MESH_BYTES) &&
                  read_mesh(iqm, &textures, &triangles_left, &arena);
        lmb_arena_release(&arena);
    }
    return is_read;
}

/* ---- Clips ---- */

static lmb_transform pose_at(iqm_reader *iqm, const pose_layout *pose, uint32_t frame) {
    const uint64_t column = (uint64_t)frame * iqm->header[FRAME_WIDTH] + pose->first_column;
    lmb_cursor_seek(&iqm->cursor, iqm->header[FRAMES] + 2 * column, 0, 0, "frames");
    float channels[POSE_CHANNELS];
    for (int i = 0; i < POSE_CHANNELS; i++) {
        channels[i] = pose->offsets[i];
        if (pose->mask >> i & 1) {
            channels[i] += pose->scales[i] * (float)lmb_cursor_unsigned(&iqm->cursor, 2);
        }
    }
    return transform_from(channels);
}

/* A file of clips alone has no joints, so its poses stand for them, at rest in the first frame. */
static bool add_joint_for_pose(iqm_reader *iqm, int parent, const pose_layout *pose) {
    lmb_source_joint *joint = lmb_source_add_joint(iqm->source, "");
    if (joint) {
        joint->parent = parent;
        joint->rest = pose_at(iqm, pose, 0);
        iqm->source->is_only_motion = true;
    }
    return joint != NULL;
}

static bool read_poses(iqm_reader *iqm) {
    const uint32_t count = iqm->header[POSE_COUNT];
    if (iqm->header[JOINT_COUNT] > 0 && iqm->header[JOINT_COUNT] != count) {
        return lmb_cursor_fail(&iqm->cursor, "there are %u joints, but poses for %u",
                               iqm->header[JOINT_COUNT], count);
    }
    iqm->poses = LMB_NEW(iqm->reader->scratch, pose_layout, count);
    uint32_t column = 0;
    for (uint32_t i = 0; iqm->poses && i < count && seek_item(iqm, POSES, i, POSE_BYTES); i++) {
        pose_layout *pose = &iqm->poses[i];
        const int parent = read_parent(iqm, count);
        pose->mask = read_number(iqm);
        read_channels(iqm, pose->offsets);
        read_channels(iqm, pose->scales);
        pose->first_column = column;
        for (int k = 0; k < POSE_CHANNELS; k++) {
            column += pose->mask >> k & 1;
        }
        if (column > iqm->header[FRAME_WIDTH]) {
            return lmb_cursor_fail(&iqm->cursor, "the poses have more channels than a frame does");
        }
        if (iqm->header[JOINT_COUNT] == 0 && !add_joint_for_pose(iqm, parent, pose)) {
            return false;
        }
    }
    return iqm->poses && !iqm->cursor.failed;
}

static bool add_tracks(iqm_reader *iqm, lmb_source_clip *clip, uint32_t index, uint32_t first_frame,
                       lmb_curve frames) {
    static const uint32_t masks[] = {0x7, 0x78, 0x380}; /* by lmb_channel */
    const pose_layout *pose = &iqm->poses[index];
    for (int i = 0; i < LMB_COUNT_OF(masks); i++) {
        lmb_curve curve = frames;
        curve.channel = (lmb_channel)i;
        curve.key_count = pose->mask & masks[i] ? frames.key_count : 1;
        const size_t width = (size_t)lmb_channel_width(curve.channel);
        float *values = LMB_NEW(&iqm->source->arena, float, (size_t)curve.key_count *width);
        for (int key = 0; values && key < curve.key_count; key++) {
            lmb_transform local = pose_at(iqm, pose, first_frame + (uint32_t)key);
            memcpy(values + (size_t)key * width, lmb_transform_channel(&local, curve.channel),
                   width * sizeof *values);
        }
        curve.values = values;
        if (!values || !lmb_source_add_track(iqm->source, clip, FIRST_JOINT + (int)index, curve)) {
            return false;
        }
    }
    return true;
}

static bool read_clip(iqm_reader *iqm) {
    lmb_source *source = iqm->source;
    const char *name = read_name(iqm);
    const uint32_t first = read_number(iqm);
    const uint32_t count = read_number(iqm);
    const float stated_rate = lmb_cursor_float(&iqm->cursor);
    const bool loops = read_number(iqm) & 1; /* its one flag */
    if ((uint64_t)first + count > iqm->header[FRAME_COUNT]) {
        return lmb_cursor_fail(&iqm->cursor, "a clip runs past the %u frames that there are",
                               iqm->header[FRAME_COUNT]);
    }
    /* Clips may share frames, so what they come to is held in proportion to the file. */
    iqm->key_count += ((int64_t)count + 16) * iqm->header[POSE_COUNT];
    if (iqm->key_count > LMB_MAX_KEYS / 3 ||
        iqm->key_count > (1 << 20) + 8 * (int64_t)iqm->cursor.bytes.size) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT,
                               "has more keys than the limit for a file of this size");
    }
    if (count == 0 || !name) {
        return name != NULL;
    }
    lmb_source_clip *clip =
        lmb_source_add_clip(source, *name ? name : lmb_path_stem(&source->arena, source->path));
    float *times = clip ? LMB_NEW(&source->arena, float, count) : NULL;
    if (!times) {
        return false;
    }
    clip->frame_rate = stated_rate > 0 ? stated_rate : UNSTATED_FRAME_RATE;
    for (uint32_t i = 0; i < count; i++) {
        times[i] = (float)i / clip->frame_rate;
    }
    clip->seconds = times[count - 1];
    clip->looping = loops ? LMB_LOOPING_CYCLE : LMB_LOOPING_UNMARKED;
    const lmb_curve frames = {.key_count = (int)count, .times = times};
    bool is_read = true;
    for (uint32_t i = 0; is_read && i < iqm->header[POSE_COUNT]; i++) {
        is_read = add_tracks(iqm, clip, i, first, frames);
    }
    return is_read && !iqm->cursor.failed;
}

static bool read_clips(iqm_reader *iqm) {
    if (iqm->header[CLIP_COUNT] == 0 || iqm->header[POSE_COUNT] == 0 ||
        iqm->header[FRAME_COUNT] == 0) {
        return true;
    }
    bool is_read = read_poses(iqm);
    for (uint32_t i = 0; is_read && i < iqm->header[CLIP_COUNT]; i++) {
        is_read = seek_item(iqm, CLIPS, i, CLIP_BYTES) && read_clip(iqm);
    }
    return is_read;
}

bool lmb_read_iqm(lmb_reader *reader) {
    iqm_reader iqm = {.reader = reader,
                      .source = reader->source,
                      .cursor = {.source = reader->source, .bytes = reader->bytes}};
    reader->source->is_unitless = true;
    return read_header(&iqm) && read_joints(&iqm) && read_meshes(&iqm) && read_clips(&iqm);
}
