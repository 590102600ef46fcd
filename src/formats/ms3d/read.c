#include "formats/ms3d/read.h"

#include "base/maths.h"
#include "formats/cursor.h"
#include "formats/material.h"
#include "formats/span.h"
#include "formats/vertex_pool.h"

#include <string.h>

/* The file has no such names, but programs rely on them. */
static const char ROOT_NAME[] = "<MS3DRoot>"; /* of every mesh too */
static const char SKELETON_NAME[] = "<MS3DJointRoot>";
static const char CLIP_NAME[] = "<MS3DMasterAnim>";

enum {
    MAGIC_BYTES = 10,
    NAME_BYTES = 32,
    PATH_BYTES = 128,
    POINT_BYTES = 15,
    TRIANGLE_BYTES = 70,
    GROUP_BYTES = 36,
    MATERIAL_BYTES = 361,
    JOINT_BYTES = 93,
    KEY_BYTES = 16,
    FIRST_JOINT = 2
};

typedef struct point {
    lmb_vec3 position;
    int joints[LMB_POOL_WEIGHTS]; /* or -1 */
    float weights[LMB_POOL_WEIGHTS];
} point;

typedef struct group {
    int index_count, material;
    uint32_t *indices;
} group;

typedef struct ms3d_reader {
    lmb_reader *reader;
    lmb_source *source;
    lmb_cursor cursor;
    int point_count, group_count;
    point *points;
    lmb_vertex_pool pool; /* a vertex for each corner of each triangle */
    int *corner_points;
    group *groups;
} ms3d_reader;

/* A count that is safe to allocate for. */
static int read_count(ms3d_reader *ms3d, uint64_t item_bytes, const char *plural) {
    const uint32_t count = lmb_cursor_unsigned(&ms3d->cursor, 2);
    return lmb_cursor_holds(&ms3d->cursor, count, item_bytes, plural) ? (int)count : 0;
}

static const char *read_name(ms3d_reader *ms3d, size_t size) {
    const uint8_t *bytes = lmb_cursor_take(&ms3d->cursor, size);
    return bytes ? lmb_decode_name(&ms3d->source->arena, (const char *)bytes, size) : NULL;
}

/* ---- Geometry ---- */

static bool read_points(ms3d_reader *ms3d) {
    lmb_cursor *cursor = &ms3d->cursor;
    ms3d->point_count = read_count(ms3d, POINT_BYTES, "vertices");
    ms3d->points = LMB_NEW(ms3d->reader->scratch, point, ms3d->point_count);
    for (int i = 0; ms3d->points && i < ms3d->point_count; i++) {
        lmb_cursor_take(cursor, 1); /* flags */
        const lmb_vec3 position = lmb_cursor_vec3(cursor);
        ms3d->points[i] = (point){position, {lmb_cursor_signed(cursor, 1), -1, -1, -1}, {1}};
        lmb_cursor_take(cursor, 1); /* a count of references */
    }
    return ms3d->points && !cursor->failed;
}

static bool read_triangles(ms3d_reader *ms3d) {
    lmb_cursor *cursor = &ms3d->cursor;
    lmb_vertex_pool *pool = &ms3d->pool;
    pool->count = 3 * read_count(ms3d, TRIANGLE_BYTES, "triangles");
    pool->vertices = LMB_NEW(ms3d->reader->scratch, lmb_pool_vertex, pool->count);
    ms3d->corner_points = LMB_NEW(ms3d->reader->scratch, int, pool->count);
    if (!pool->vertices || !ms3d->corner_points) {
        return false;
    }
    for (int first = 0; first < pool->count; first += 3) {
        lmb_pool_vertex *corners = &pool->vertices[first];
        lmb_cursor_take(cursor, 2); /* flags */
        for (int i = 0; i < 3; i++) {
            ms3d->corner_points[first + i] = lmb_cursor_check(
                cursor, lmb_cursor_unsigned(cursor, 2), 0, ms3d->point_count, "vertex");
        }
        for (int i = 0; i < 3; i++) {
            corners[i].normal = lmb_cursor_vec3(cursor);
        }
        for (int i = 0; i < 6; i++) {
            *(i < 3 ? &corners[i].uv.x : &corners[i - 3].uv.y) = lmb_cursor_float(cursor);
        }
        lmb_cursor_take(cursor, 2); /* its smoothing group, and its group */
    }
    return !cursor->failed;
}

static bool read_groups(ms3d_reader *ms3d) {
    lmb_cursor *cursor = &ms3d->cursor;
    ms3d->group_count = read_count(ms3d, GROUP_BYTES, "groups");
    ms3d->groups = LMB_NEW(ms3d->reader->scratch, group, ms3d->group_count);
    for (int i = 0; ms3d->groups && i < ms3d->group_count; i++) {
        group *read = &ms3d->groups[i];
        lmb_cursor_take(cursor, 1 + NAME_BYTES);
        read->index_count = 3 * read_count(ms3d, 2, "triangles");
        read->indices = LMB_NEW(ms3d->reader->scratch, uint32_t, read->index_count);
        if (!read->indices) {
            return false;
        }
        for (int k = 0, triangle = 0; k < read->index_count; k++) {
            if (k % 3 == 0) {
                triangle = lmb_cursor_check(cursor, lmb_cursor_unsigned(cursor, 2), 0,
                                            ms3d->pool.count / 3, "triangle");
            }
            read->indices[k] = (uint32_t)(3 * triangle + k % 3);
        }
        read->material = lmb_cursor_signed(cursor, 1);
    }
    return ms3d->groups && !cursor->failed;
}

static lmb_vec4 read_color(lmb_cursor *cursor) {
    const lmb_vec4 color = lmb_linear_color(lmb_cursor_vec3(cursor), 1);
    lmb_cursor_take(cursor, sizeof(float)); /* an alpha that MilkShape ignores */
    return color;
}

static bool use_map(const ms3d_reader *ms3d, lmb_table *textures, const char *path, int *texture) {
    return !*path || lmb_use_texture_file(ms3d->reader, textures, lmb_text_of(path), texture);
}

static bool read_material(ms3d_reader *ms3d, lmb_table *textures) {
    lmb_cursor *cursor = &ms3d->cursor;
    lmb_source_material *material =
        lmb_source_add_material(ms3d->source, read_name(ms3d, NAME_BYTES));
    if (!material) {
        return false;
    }
    read_color(cursor); /* ambient */
    const lmb_vec4 diffuse = read_color(cursor);
    read_color(cursor); /* specular */
    const lmb_vec4 glow = read_color(cursor);
    const float shininess = lmb_cursor_float(cursor);
    const float opacity = lmb_cursor_float(cursor);
    lmb_cursor_take(cursor, 1); /* the mode */
    const char *map = read_name(ms3d, PATH_BYTES);
    const char *alpha_map = map ? read_name(ms3d, PATH_BYTES) : NULL;
    if (!alpha_map || !use_map(ms3d, textures, map, &material->color_texture) ||
        !use_map(ms3d, textures, alpha_map, &material->opacity_texture)) {
        return false;
    }
    material->color = *map ? material->color : diffuse;
    lmb_use_map_as_color(ms3d->source, material);
    material->emission = (lmb_vec3){glow.x, glow.y, glow.z};
    material->roughness =
        shininess > 0 ? lmb_roughness_from_shininess(shininess) : material->roughness;
    lmb_set_opacity(material, opacity, *alpha_map != '\0');
    return true;
}

static bool read_materials(ms3d_reader *ms3d) {
    lmb_table textures = {.arena = ms3d->reader->scratch};
    bool is_read = true;
    for (int left = read_count(ms3d, MATERIAL_BYTES, "materials"); is_read && left > 0; left--) {
        is_read = read_material(ms3d, &textures);
    }
    return is_read && !ms3d->cursor.failed;
}

/* ---- Joints and their keys ---- */

/* Euler angles in radians, about the fixed X, then Y, then Z. */
static lmb_quat rotation_from(lmb_vec3 angles) {
    const lmb_quat about_x = lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, angles.x);
    const lmb_quat about_y = lmb_quat_from_axis_angle((lmb_vec3){0, 1, 0}, angles.y);
    const lmb_quat about_z = lmb_quat_from_axis_angle((lmb_vec3){0, 0, 1}, angles.z);
    return lmb_quat_mul(about_z, lmb_quat_mul(about_y, about_x));
}

/* A key is a further transform in the joint's own space at rest, so its translation turns too. */
static bool read_keys(ms3d_reader *ms3d, lmb_channel channel, int count) {
    lmb_source *source = ms3d->source;
    if (count == 0 || !lmb_cursor_holds(&ms3d->cursor, (uint64_t)count, KEY_BYTES, "keys")) {
        return !ms3d->cursor.failed;
    }
    float *times = LMB_NEW(&source->arena, float, count);
    float *values = LMB_NEW(&source->arena, float, count *lmb_channel_width(channel));
    if (!times || !values || (source->clip_count == 0 && !lmb_source_add_clip(source, CLIP_NAME))) {
        return false;
    }
    const int joint = source->joint_count - 1;
    const lmb_transform rest = source->joints[joint].rest;
    for (int i = 0; i < count; i++) {
        times[i] = lmb_cursor_float(&ms3d->cursor);
        const lmb_vec3 key = lmb_cursor_vec3(&ms3d->cursor);
        if (channel == LMB_CHANNEL_ROTATION) {
            ((lmb_quat *)values)[i] = lmb_quat_mul(rest.rotation, rotation_from(key));
        } else {
            ((lmb_vec3 *)values)[i] =
                lmb_vec3_add(rest.translation, lmb_quat_rotate(rest.rotation, key));
        }
        source->clips->seconds = lmb_max(times[i], source->clips->seconds);
    }
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, count, times, values};
    return lmb_source_add_track(source, source->clips, joint, curve);
}

static bool read_joint(ms3d_reader *ms3d, lmb_table *names, const char **parent_name) {
    lmb_cursor *cursor = &ms3d->cursor;
    const int index = ms3d->source->joint_count;
    lmb_cursor_take(cursor, 1); /* flags */
    lmb_source_joint *joint = lmb_source_add_joint(ms3d->source, read_name(ms3d, NAME_BYTES));
    *parent_name = joint ? read_name(ms3d, NAME_BYTES) : NULL;
    if (!*parent_name || lmb_table_add(names, joint->name, strlen(joint->name), index) < 0) {
        return false;
    }
    joint->rest.rotation = rotation_from(lmb_cursor_vec3(cursor));
    joint->rest.translation = lmb_cursor_vec3(cursor);
    const int rotation_count = (int)lmb_cursor_unsigned(cursor, 2);
    const int translation_count = (int)lmb_cursor_unsigned(cursor, 2);
    return read_keys(ms3d, LMB_CHANNEL_ROTATION, rotation_count) &&
           read_keys(ms3d, LMB_CHANNEL_TRANSLATION, translation_count);
}

static bool add_node(lmb_source *source, const char *name) {
    lmb_source_joint *node = lmb_source_add_joint(source, name);
    if (node) {
        node->kind = LMB_JOINT_NODE;
        node->parent = source->joint_count - 2;
    }
    return node != NULL;
}

static bool read_joints(ms3d_reader *ms3d) {
    lmb_source *source = ms3d->source;
    const float frame_rate = lmb_cursor_float(&ms3d->cursor);
    lmb_cursor_take(&ms3d->cursor, 8); /* the current time, and a count of frames */
    const int count = read_count(ms3d, JOINT_BYTES, "joints");
    if (ms3d->cursor.failed || !add_node(source, ROOT_NAME) || count == 0) {
        return source->joint_count > 0;
    }
    lmb_table names = {.arena = ms3d->reader->scratch};
    const char **parents = LMB_NEW(ms3d->reader->scratch, const char *, count);
    bool is_read = parents && add_node(source, SKELETON_NAME);
    for (int i = 0; is_read && i < count; i++) {
        is_read = read_joint(ms3d, &names, &parents[i]);
    }
    for (int i = 0; is_read && i < count; i++) {
        const int parent =
            *parents[i] ? lmb_table_find(&names, parents[i], strlen(parents[i])) : FIRST_JOINT - 1;
        source->joints[FIRST_JOINT + i].parent = parent;
        is_read = parent >= 0 || lmb_source_fail(source, LMB_ERROR_DAMAGED,
                                                 "joint \"%s\" hangs on \"%s\", which is not there",
                                                 source->joints[FIRST_JOINT + i].name, parents[i]);
    }
    if (source->clip_count > 0) {
        source->clips->frame_rate = lmb_stated_frame_rate((double)frame_rate);
    }
    return is_read &&
           lmb_bind_pool_at_rest(source, FIRST_JOINT, ms3d->reader->scratch, &ms3d->pool);
}

/* ---- What later versions of MilkShape add at the end ---- */

static bool has_more(const lmb_cursor *cursor) {
    return !cursor->failed && cursor->bytes.size - cursor->at > 4;
}

/* Of groups, materials and joints, which have an index, and of the model. */
static void skip_comments(lmb_cursor *cursor) {
    for (int kind = 0; kind < 4; kind++) {
        for (uint32_t left = lmb_cursor_unsigned(cursor, 4); left > 0 && !cursor->failed; left--) {
            lmb_cursor_take(cursor, kind < 3 ? 4 : 0);
            lmb_cursor_take(cursor, lmb_cursor_unsigned(cursor, 4));
        }
    }
}

/* Three more joints, and the weights of the first three of the four. All zero means that the first
 * joint has it all. */
static bool read_further_weights(ms3d_reader *ms3d) {
    lmb_cursor *cursor = &ms3d->cursor;
    if (!has_more(cursor) || lmb_cursor_unsigned(cursor, 4) != 1) {
        return true;
    }
    skip_comments(cursor);
    const uint32_t version = has_more(cursor) ? lmb_cursor_unsigned(cursor, 4) : 0;
    const int whole = version == 1 ? 255 : 100;
    for (int i = 0; version >= 1 && version <= 3 && i < ms3d->point_count; i++) {
        point *at = &ms3d->points[i];
        for (int k = 1; k < LMB_POOL_WEIGHTS; k++) {
            at->joints[k] = lmb_cursor_signed(cursor, 1);
        }
        int left = whole;
        for (int k = 0; k < LMB_POOL_WEIGHTS; k++) {
            const int share = k < 3 ? (int)lmb_cursor_unsigned(cursor, 1) : lmb_max_int(left, 0);
            at->weights[k] = (float)share / (float)whole;
            left -= share;
        }
        if (at->weights[3] == 1) {
            *at = (point){at->position, {at->joints[0], -1, -1, -1}, {1}};
        }
        lmb_cursor_take(cursor, 4 * (size_t)(version - 1));
    }
    return !cursor->failed;
}

/* ---- Meshes ---- */

static bool add_mesh(ms3d_reader *ms3d, const group *from, int material_count) {
    lmb_source *source = ms3d->source;
    const bool has_material = from->material >= 0 && from->material < material_count;
    if (!has_material && source->material_count == material_count) {
        lmb_source_material *plain = lmb_source_add_material(
            source, material_count > 0 ? "<MS3D_DefaultMat>" : "DefaultMaterial");
        if (!plain) {
            return false;
        }
        plain->color = lmb_linear_color(LMB_UNSTATED_GREY, 1);
    }
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, ROOT_NAME);
    if (!mesh) {
        return false;
    }
    mesh->joint = 0;
    lmb_arena arena = lmb_arena_like(ms3d->reader->scratch);
    const bool is_filled =
        lmb_fill_mesh_from_pool(source, &ms3d->pool, from->indices, from->index_count,
                                has_material ? from->material : material_count, &arena, mesh, NULL);
    lmb_arena_release(&arena);
    return is_filled;
}

static bool add_meshes(ms3d_reader *ms3d) {
    for (int i = 0; i < ms3d->pool.count; i++) {
        const point *at = &ms3d->points[ms3d->corner_points[i]];
        lmb_pool_vertex *vertex = &ms3d->pool.vertices[i];
        vertex->position = at->position;
        for (int k = 0; k < LMB_POOL_WEIGHTS; k++) {
            if (at->joints[k] >= 0 && at->weights[k] > 0) {
                vertex->influences[k] = (lmb_influence){at->joints[k], at->weights[k]};
            }
        }
    }
    const int material_count = ms3d->source->material_count;
    bool is_added = true;
    for (int i = 0; is_added && i < ms3d->group_count; i++) {
        is_added = add_mesh(ms3d, &ms3d->groups[i], material_count);
    }
    return is_added;
}

bool lmb_read_ms3d(lmb_reader *reader) {
    ms3d_reader ms3d = {.reader = reader,
                        .source = reader->source,
                        .cursor = {.source = reader->source, .bytes = reader->bytes},
                        .pool = {.has_uvs = true, .welds = true}};
    const uint8_t *magic = lmb_cursor_take(&ms3d.cursor, MAGIC_BYTES);
    if (magic && memcmp(magic, "MS3D000000", MAGIC_BYTES) != 0) {
        return lmb_source_fail(reader->source, LMB_ERROR_DAMAGED,
                               "does not start as a binary MilkShape file does");
    }
    const uint32_t version = lmb_cursor_unsigned(&ms3d.cursor, 4);
    if (version != 3 && version != 4) {
        lmb_cursor_set_error(&ms3d.cursor, LMB_ERROR_UNSUPPORTED,
                             "this is MS3D version %u, and limber reads 3 and 4", version);
        return false;
    }
    reader->source->is_unitless = true;
    return read_points(&ms3d) && read_triangles(&ms3d) && read_groups(&ms3d) &&
           read_materials(&ms3d) && read_joints(&ms3d) && read_further_weights(&ms3d) &&
           add_meshes(&ms3d);
}
