/* The file is left-handed, so Z is negated and triangles are reversed. */
#include "formats/pmx/read.h"

#include "base/maths.h"
#include "formats/cursor.h"
#include "formats/material.h"
#include "formats/vertex_pool.h"
#include "source/words.h"

#include <string.h>

/* The header's settings. From VERTEX_INDEX on, each is the bytes in one kind of index. */
enum {
    IS_UTF8,
    FURTHER_UVS,
    VERTEX_INDEX,
    TEXTURE_INDEX,
    MATERIAL_INDEX,
    BONE_INDEX,
    MORPH_INDEX,
    BODY_INDEX,
    SETTING_COUNT
};

enum {
    ONE_BONE,
    TWO_BONES,
    FOUR_BONES,
    SPHERICAL,      /* SDEF */
    DUAL_QUATERNION /* QDEF */
};

enum {
    TAIL_IS_BONE = 0x1,
    HAS_IK = 0x20,
    INHERITS_ROTATION = 0x100,
    INHERITS_TRANSLATION = 0x200,
    HAS_FIXED_AXIS = 0x400,
    HAS_LOCAL_AXES = 0x800,
    HAS_OUTSIDE_PARENT = 0x2000
};

enum {
    FLOAT = 4, /* bytes */
    LEAST_VERTEX_BYTES = 38,
    LEAST_RECORD_BYTES = 14, /* of a material, a bone or a morph */
    DOUBLE_SIDED = 0x1,
    VERTEX_MORPH = 1,
    FIRST_JOINT = 1,
    MOST_FURTHER_UVS = 4,
    MOST_SHAPE_WORK = 1 << 28 /* in meshes times morphed vertices */
};

typedef struct bone {
    lmb_vec3 position;
    int parent;
    int leader; /* whose whole rotation it inherits, or -1 */
} bone;

typedef struct vertex_morph {
    int count;
    uint32_t *vertices;
    lmb_vec3 *moves;
} vertex_morph;

typedef struct pmx_reader {
    lmb_reader *reader;
    lmb_source *source;
    lmb_cursor cursor;
    int settings[SETTING_COUNT];
    lmb_vertex_pool pool;
    lmb_vec2 *further_uvs; /* all the sets of one vertex, and then those of the next */
    bool has_ik, has_toon_maps, has_curved_weights;
    int index_count, path_count;
    uint32_t *indices;
    const char **paths;   /* of textures */
    vertex_morph *morphs; /* as the source's */
    int64_t morphed_count;
} pmx_reader;

/* A count that is safe to allocate for. */
static int read_count(pmx_reader *pmx, int item_bytes, const char *plural) {
    const uint32_t count = lmb_cursor_unsigned(&pmx->cursor, 4);
    return lmb_cursor_holds(&pmx->cursor, count, (uint64_t)item_bytes, plural) ? (int)count : 0;
}

static void skip(pmx_reader *pmx, int bytes) {
    lmb_cursor_take(&pmx->cursor, (size_t)bytes);
}

static void skip_text(pmx_reader *pmx) {
    skip(pmx, read_count(pmx, 1, "letters"));
}

/* UTF-16 is given a byte-order mark, since Japanese has no zeros to know it by. */
static const char *read_text(pmx_reader *pmx) {
    const size_t size = (size_t)read_count(pmx, 1, "letters");
    const uint8_t *bytes = lmb_cursor_take(&pmx->cursor, size);
    lmb_text text = {(const char *)bytes, size};
    if (bytes && !pmx->settings[IS_UTF8]) {
        uint8_t *marked = LMB_NEW(pmx->reader->scratch, uint8_t, size + 2);
        if (!marked) {
            return NULL;
        }
        marked[0] = 0xFF;
        marked[1] = 0xFE;
        memcpy(marked + 2, bytes, size);
        if (!lmb_decode_text(pmx->reader->scratch, (lmb_bytes){marked, size + 2}, &text)) {
            return NULL;
        }
    }
    return bytes ? lmb_decode_name(&pmx->source->arena, text.data, text.length) : NULL;
}

/* -1 stands for none. */
static int read_index(pmx_reader *pmx, int kind) {
    return lmb_cursor_signed(&pmx->cursor, pmx->settings[kind]);
}

static uint32_t read_vertex_index(pmx_reader *pmx) {
    const uint32_t index = lmb_cursor_unsigned(&pmx->cursor, pmx->settings[VERTEX_INDEX]);
    return (uint32_t)lmb_cursor_check(&pmx->cursor, index, 0, pmx->pool.count, "vertex");
}

static lmb_vec3 read_vector(pmx_reader *pmx) {
    const lmb_vec3 read = lmb_cursor_vec3(&pmx->cursor);
    return (lmb_vec3){read.x, read.y, 0 - read.z};
}

static bool read_header(pmx_reader *pmx) {
    lmb_cursor *cursor = &pmx->cursor;
    const uint8_t *magic = lmb_cursor_take(cursor, 4);
    if (magic && memcmp(magic, "PMX ", 4) != 0) {
        return lmb_source_fail(pmx->source, LMB_ERROR_DAMAGED,
                               "does not start as a PMX 2 file does");
    }
    skip(pmx, FLOAT); /* the version: 2.1 only adds what comes after all that is read */
    const int count = (int)lmb_cursor_unsigned(cursor, 1);
    bool are_valid = count >= SETTING_COUNT;
    for (int i = 0; i < SETTING_COUNT; i++) {
        const int value = pmx->settings[i] = (int)lmb_cursor_unsigned(cursor, 1);
        are_valid &= i < VERTEX_INDEX || value == 1 || value == 2 || value == 4;
    }
    if (!are_valid) {
        return lmb_cursor_fail(cursor, "the header's sizes of indices are not 1, 2 or 4");
    }
    if (pmx->settings[FURTHER_UVS] > MOST_FURTHER_UVS) {
        return lmb_cursor_fail(cursor, "the header has over %d further sets of texture coordinates",
                               MOST_FURTHER_UVS);
    }
    skip(pmx, count - SETTING_COUNT);
    lmb_source_joint *root = lmb_source_add_joint(pmx->source, read_text(pmx));
    for (int i = 0; root && i < 3; i++) { /* the English name, and two comments */
        skip_text(pmx);
    }
    if (root) {
        root->kind = LMB_JOINT_NODE;
    }
    return root && !cursor->failed;
}

/* ---- Geometry ---- */

static void read_weights(pmx_reader *pmx, lmb_influence *influences) {
    lmb_cursor *cursor = &pmx->cursor;
    const int kind = lmb_cursor_check(cursor, lmb_cursor_unsigned(cursor, 1), 0,
                                      DUAL_QUATERNION + 1, "kind of weights");
    const int count = kind == ONE_BONE ? 1 : kind == TWO_BONES || kind == SPHERICAL ? 2 : 4;
    for (int i = 0; i < count; i++) {
        influences[i].bind = read_index(pmx, BONE_INDEX);
    }
    influences[0].weight = count == 1 ? 1 : lmb_cursor_float(cursor);
    for (int i = 1; i < count; i++) {
        influences[i].weight = count == 2 ? 1 - influences[0].weight : lmb_cursor_float(cursor);
    }
    for (int i = 0; i < count; i++) {
        influences[i].weight = influences[i].bind < 0 ? 0 : influences[i].weight;
    }
    pmx->has_curved_weights |= kind == SPHERICAL || kind == DUAL_QUATERNION;
    skip(pmx, kind == SPHERICAL ? 9 * FLOAT : 0);
}

/* Each of the file's has four numbers, which make two of ours. */
static int count_further_sets(const pmx_reader *pmx) {
    return 2 * pmx->settings[FURTHER_UVS];
}

static lmb_vec2 read_uv(pmx_reader *pmx) {
    const float u = lmb_cursor_float(&pmx->cursor);
    return (lmb_vec2){u, lmb_cursor_float(&pmx->cursor)};
}

static bool read_geometry(pmx_reader *pmx) {
    lmb_vertex_pool *pool = &pmx->pool;
    pool->count = read_count(pmx, LEAST_VERTEX_BYTES, "vertices");
    pool->vertices = LMB_NEW(pmx->reader->scratch, lmb_pool_vertex, pool->count);
    const size_t set_count = (size_t)count_further_sets(pmx);
    pmx->further_uvs = LMB_NEW(pmx->reader->scratch, lmb_vec2, set_count * (size_t)pool->count);
    if (!pool->vertices || !pmx->further_uvs) {
        return false;
    }
    for (int i = 0; i < pool->count && !pmx->cursor.failed; i++) {
        lmb_pool_vertex *vertex = &pool->vertices[i];
        vertex->position = read_vector(pmx);
        vertex->normal = read_vector(pmx);
        vertex->uv = read_uv(pmx);
        for (size_t set = 0; set < set_count; set++) {
            pmx->further_uvs[(size_t)i * set_count + set] = read_uv(pmx);
        }
        read_weights(pmx, vertex->influences);
        skip(pmx, FLOAT); /* the outline's width */
    }
    pmx->index_count = read_count(pmx, pmx->settings[VERTEX_INDEX], "indices");
    if (pmx->index_count % 3 != 0) {
        return lmb_cursor_fail(&pmx->cursor, "the indices do not come in threes");
    }
    pmx->indices = LMB_NEW(pmx->reader->scratch, uint32_t, pmx->index_count);
    for (int i = 0; pmx->indices && i < pmx->index_count; i++) {
        pmx->indices[i - i % 3 + 2 - i % 3] = read_vertex_index(pmx);
    }
    return pmx->indices && !pmx->cursor.failed;
}

/* ---- Materials, each of which is also a mesh ---- */

static bool read_paths(pmx_reader *pmx) {
    pmx->path_count = read_count(pmx, 4, "textures");
    pmx->paths = LMB_NEW(pmx->reader->scratch, const char *, pmx->path_count);
    for (int i = 0; pmx->paths && i < pmx->path_count; i++) {
        pmx->paths[i] = read_text(pmx);
        if (!pmx->paths[i]) {
            return false;
        }
    }
    return pmx->paths && !pmx->cursor.failed;
}

/* Leaves the mesh with only its name and its count of indices. */
static bool read_material(pmx_reader *pmx, lmb_table *textures) {
    lmb_cursor *cursor = &pmx->cursor;
    lmb_source_mesh *mesh = lmb_source_add_mesh(pmx->source, read_text(pmx));
    const char *english = mesh ? read_text(pmx) : NULL;
    lmb_source_material *material =
        english ? lmb_source_add_material(pmx->source, *english ? english : mesh->name) : NULL;
    if (!material) {
        return false;
    }
    const lmb_vec3 diffuse = lmb_cursor_vec3(cursor);
    const float opacity = lmb_clamp(lmb_cursor_float(cursor), 0, 1);
    skip(pmx, 7 * FLOAT); /* specular, and ambient */
    material->double_sided = lmb_cursor_unsigned(cursor, 1) & DOUBLE_SIDED;
    skip(pmx, 5 * FLOAT); /* the outline */
    const int map = read_index(pmx, TEXTURE_INDEX);
    pmx->has_toon_maps |= read_index(pmx, TEXTURE_INDEX) >= 0; /* the sphere map */
    skip(pmx, 1);
    if (lmb_cursor_unsigned(cursor, 1)) {
        skip(pmx, 1); /* one of MikuMikuDance's own toon maps */
    } else {
        pmx->has_toon_maps |= read_index(pmx, TEXTURE_INDEX) >= 0;
    }
    skip_text(pmx);
    mesh->index_count = lmb_cursor_signed(cursor, 4);
    if (map < 0 || map >= pmx->path_count) {
        material->color = lmb_linear_color(diffuse, 1);
    } else if (cursor->failed ||
               !lmb_use_texture_file(pmx->reader, textures,
                                     (lmb_text){pmx->paths[map], strlen(pmx->paths[map])},
                                     &material->color_texture)) {
        return false;
    }
    lmb_use_map_as_color(pmx->source, material);
    /* A map's alpha always counts, and a part with no opacity is hidden until a morph shows it. */
    material->color.w = opacity;
    material->alpha_mode = opacity > 0 && opacity < 1                     ? LMB_ALPHA_BLEND
                           : opacity == 0 || material->color_texture >= 0 ? LMB_ALPHA_CUTOUT
                                                                          : LMB_ALPHA_OPAQUE;
    return !cursor->failed;
}

static bool read_materials(pmx_reader *pmx) {
    lmb_table textures = {.arena = pmx->reader->scratch};
    bool is_read = true;
    for (int left = read_count(pmx, LEAST_RECORD_BYTES, "materials"); is_read && left > 0; left--) {
        is_read = read_material(pmx, &textures);
    }
    return is_read && !pmx->cursor.failed;
}

/* ---- Bones ---- */

static void skip_ik(pmx_reader *pmx) {
    pmx->has_ik = true;
    skip(pmx, pmx->settings[BONE_INDEX] + 4 + FLOAT);
    for (int left = read_count(pmx, 2, "IK links"); left > 0 && !pmx->cursor.failed; left--) {
        skip(pmx, pmx->settings[BONE_INDEX]);
        skip(pmx, lmb_cursor_unsigned(&pmx->cursor, 1) ? 6 * FLOAT : 0);
    }
}

static bone read_bone(pmx_reader *pmx, int count) {
    lmb_cursor *cursor = &pmx->cursor;
    bone read = {read_vector(pmx), -1, -1};
    read.parent =
        lmb_cursor_check(cursor, lmb_max_int(read_index(pmx, BONE_INDEX), -1), -1, count, "bone");
    skip(pmx, 4); /* when it is evaluated */
    const uint32_t flags = lmb_cursor_unsigned(cursor, 2);
    skip(pmx, flags & TAIL_IS_BONE ? pmx->settings[BONE_INDEX] : 3 * FLOAT);
    if (flags & (INHERITS_ROTATION | INHERITS_TRANSLATION)) {
        const int leader = read_index(pmx, BONE_INDEX);
        const bool is_whole = lmb_cursor_float(cursor) == 1 && flags & INHERITS_ROTATION;
        read.leader = is_whole && leader >= 0 && leader < count ? leader : -1;
    }
    skip(pmx, (flags & HAS_FIXED_AXIS ? 3 * FLOAT : 0) + (flags & HAS_LOCAL_AXES ? 6 * FLOAT : 0) +
                  (flags & HAS_OUTSIDE_PARENT ? 4 : 0));
    if (flags & HAS_IK) {
        skip_ik(pmx);
    }
    return read;
}

/* Many models skin their legs to doubles of the leg bones, which inherit the rotations. A double
 * that stands where its leader does, under the leader's parent or that one's double, moves just as
 * the leader's child would. Hanging it there makes it follow, with no constraints to evaluate. */
static int effective_parent(const bone *bones, int index) {
    const bone *own = &bones[index];
    if (own->leader < 0 || own->leader >= index) {
        return own->parent;
    }
    const bone *leader = &bones[own->leader];
    const bool is_beside =
        own->parent == leader->parent || (own->parent >= 0 && bones[own->parent].leader >= 0 &&
                                          bones[own->parent].leader == leader->parent);
    const float same_place = 1e-2F; /* a unit is about 8 cm */
    return is_beside && lmb_vec3_distance(own->position, leader->position) < same_place
               ? own->leader
               : own->parent;
}

static bool read_bones(pmx_reader *pmx) {
    lmb_source *source = pmx->source;
    const int count = read_count(pmx, LEAST_RECORD_BYTES, "bones");
    bone *bones = LMB_NEW(pmx->reader->scratch, bone, count);
    for (int i = 0; bones && i < count; i++) {
        if (!lmb_source_add_joint(source, read_text(pmx))) {
            return false;
        }
        skip_text(pmx);
        bones[i] = read_bone(pmx, count);
    }
    if (!bones || pmx->cursor.failed) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const int parent = effective_parent(bones, i);
        lmb_source_joint *joint = &source->joints[FIRST_JOINT + i];
        joint->parent = FIRST_JOINT + parent;
        joint->rest.translation =
            lmb_vec3_sub(bones[i].position, parent < 0 ? (lmb_vec3){0} : bones[parent].position);
    }
    return lmb_bind_pool_at_rest(source, FIRST_JOINT, pmx->reader->scratch, &pmx->pool);
}

/* ---- Morphs ---- */

/* By the kind of morph: of others, vertices, bones, five sets of texture coordinates, materials, a
 * choice among others, and impulses. */
static int offset_bytes(const pmx_reader *pmx, int kind) {
    static const struct {
        int index, bytes;
    } kinds[] = {
        {MORPH_INDEX, FLOAT},      {VERTEX_INDEX, 3 * FLOAT},  {BONE_INDEX, 7 * FLOAT},
        {VERTEX_INDEX, 4 * FLOAT}, {VERTEX_INDEX, 4 * FLOAT},  {VERTEX_INDEX, 4 * FLOAT},
        {VERTEX_INDEX, 4 * FLOAT}, {VERTEX_INDEX, 4 * FLOAT},  {MATERIAL_INDEX, 1 + 28 * FLOAT},
        {MORPH_INDEX, FLOAT},      {BODY_INDEX, 1 + 6 * FLOAT}};
    return kind < LMB_COUNT_OF(kinds) ? pmx->settings[kinds[kind].index] + kinds[kind].bytes : 0;
}

static bool read_vertex_morph(pmx_reader *pmx, const char *name, int count) {
    vertex_morph *morph = &pmx->morphs[pmx->source->morph_count];
    *morph = (vertex_morph){count, LMB_NEW(pmx->reader->scratch, uint32_t, count),
                            LMB_NEW(pmx->reader->scratch, lmb_vec3, count)};
    if (!morph->vertices || !morph->moves || !lmb_source_add_morph(pmx->source, name)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        morph->vertices[i] = read_vertex_index(pmx);
        morph->moves[i] = read_vector(pmx);
    }
    pmx->morphed_count += 16 + count;
    return true;
}

static bool read_morphs(pmx_reader *pmx) {
    const int count = read_count(pmx, LEAST_RECORD_BYTES, "morphs");
    pmx->morphs = LMB_NEW(pmx->reader->scratch, vertex_morph, count);
    for (int i = 0; pmx->morphs && i < count; i++) {
        const char *name = read_text(pmx);
        if (!name) {
            return false;
        }
        skip_text(pmx);
        skip(pmx, 1); /* its panel */
        const int kind = (int)lmb_cursor_unsigned(&pmx->cursor, 1);
        const int bytes = offset_bytes(pmx, kind);
        if (bytes == 0) {
            return lmb_cursor_fail(&pmx->cursor, "there is no kind of morph %d", kind);
        }
        const int offset_count = read_count(pmx, bytes, "offsets");
        if (kind != VERTEX_MORPH) {
            skip(pmx, offset_count * bytes);
        } else if (!read_vertex_morph(pmx, name, offset_count)) {
            return false;
        }
    }
    if (!pmx->morphs || pmx->cursor.failed) {
        return false;
    }
    if (pmx->source->morph_count < count) {
        const int lost = count - pmx->source->morph_count;
        lmb_source_warn(pmx->source, "feature-not-read", "%d %s left out", lost,
                        lmb_plural(lost, "morph that moves no vertices of its own is",
                                   "morphs that move no vertices of their own are"));
    }
    return true;
}

/* ---- Meshes ---- */

/* One mesh's place in the pool, and room for one of its shapes. */
typedef struct shape_work {
    int *numbers; /* each of the pool's vertices in the mesh, from 1; 0 for none */
    int *slots;   /* each of the mesh's vertices in the shape, likewise */
    uint32_t *vertices;
    lmb_vec3 *moves;
} shape_work;

/* A vertex that is listed twice moves by both. */
static bool fill_shape(lmb_arena *arena, const vertex_morph *morph, const shape_work *work,
                       lmb_source_shape *shape) {
    size_t count = 0;
    for (int i = 0; i < morph->count; i++) {
        const int vertex = work->numbers[morph->vertices[i]] - 1;
        if (vertex >= 0 && work->slots[vertex] == 0) {
            work->vertices[count] = (uint32_t)vertex;
            work->moves[count] = morph->moves[i];
            work->slots[vertex] = (int)++count;
        } else if (vertex >= 0) {
            lmb_vec3 *move = &work->moves[work->slots[vertex] - 1];
            *move = lmb_vec3_add(*move, morph->moves[i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        work->slots[work->vertices[i]] = 0;
    }
    shape->count = (int)count;
    if (count > 0) {
        shape->vertices = lmb_arena_copy(arena, work->vertices, count, sizeof *work->vertices);
        shape->positions = lmb_arena_copy(arena, work->moves, count, sizeof *work->moves);
    }
    return count == 0 || (shape->vertices && shape->positions);
}

static bool fill_shapes(pmx_reader *pmx, const uint32_t *originals, int *numbers, lmb_arena *arena,
                        lmb_source_mesh *mesh) {
    const int count = mesh->vertex_count;
    const shape_work work = {numbers, LMB_NEW(arena, int, count), LMB_NEW(arena, uint32_t, count),
                             LMB_NEW(arena, lmb_vec3, count)};
    lmb_source_shape *shapes = LMB_NEW(arena, lmb_source_shape, pmx->source->morph_count);
    bool is_filled = work.slots && work.vertices && work.moves && shapes;
    for (int i = 0; i < count; i++) {
        numbers[originals[i]] = i + 1;
    }
    for (int i = 0; is_filled && i < pmx->source->morph_count; i++) {
        lmb_source_shape *shape = &shapes[mesh->shape_count];
        shape->morph = i;
        is_filled = fill_shape(&pmx->source->arena, &pmx->morphs[i], &work, shape);
        mesh->shape_count += shape->count > 0;
    }
    for (int i = 0; i < count; i++) {
        numbers[originals[i]] = 0;
    }
    mesh->shapes = is_filled ? lmb_arena_copy(&pmx->source->arena, shapes,
                                              (size_t)mesh->shape_count, sizeof *shapes)
                             : NULL;
    return mesh->shapes != NULL;
}

static bool fill_further_sets(const pmx_reader *pmx, const uint32_t *originals,
                              lmb_source_mesh *mesh) {
    const size_t count = (size_t)count_further_sets(pmx);
    lmb_source_vertex_set *sets = LMB_NEW(&pmx->source->arena, lmb_source_vertex_set, count);
    for (size_t set = 0; sets && set < count; set++) {
        lmb_vec2 *uvs = LMB_NEW(&pmx->source->arena, lmb_vec2, mesh->vertex_count);
        if (!uvs) {
            return false;
        }
        for (int i = 0; i < mesh->vertex_count; i++) {
            uvs[i] = pmx->further_uvs[originals[i] * count + set];
        }
        sets[mesh->vertex_set_count++].uvs = uvs;
    }
    mesh->vertex_sets = sets;
    return sets != NULL;
}

static bool fill_meshes(pmx_reader *pmx) {
    lmb_source *source = pmx->source;
    if (pmx->morphed_count * source->mesh_count > MOST_SHAPE_WORK) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT,
                               "its materials times its morphed vertices are past the limit of %d",
                               MOST_SHAPE_WORK);
    }
    int *numbers = LMB_NEW(pmx->reader->scratch, int, pmx->pool.count);
    bool is_filled = numbers != NULL;
    for (int i = 0, first = 0; is_filled && i < source->mesh_count; i++) {
        lmb_source_mesh *mesh = &source->meshes[i];
        const int count = mesh->index_count;
        if (count < 0 || count % 3 != 0 || count > pmx->index_count - first) {
            return lmb_source_fail(source, LMB_ERROR_DAMAGED,
                                   "material \"%s\" has %d indices, of %d that are left",
                                   mesh->name, count, pmx->index_count - first);
        }
        lmb_arena arena = lmb_arena_like(pmx->reader->scratch);
        const uint32_t *originals = NULL;
        mesh->joint = 0;
        is_filled = lmb_fill_mesh_from_pool(source, &pmx->pool, pmx->indices + first, count, i,
                                            &arena, mesh, &originals) &&
                    fill_further_sets(pmx, originals, mesh) &&
                    fill_shapes(pmx, originals, numbers, &arena, mesh);
        lmb_arena_release(&arena);
        first += count;
    }
    return is_filled;
}

static void warn_of_losses(const pmx_reader *pmx) {
    if (pmx->has_ik) {
        lmb_source_warn(pmx->source, "feature-not-read",
                        "its IK chains are left out, and their bones kept");
    }
    if (pmx->has_curved_weights) {
        lmb_source_warn(pmx->source, "feature-not-read",
                        "its SDEF or QDEF weights are skinned linearly");
    }
    if (pmx->has_toon_maps) {
        lmb_source_warn(pmx->source, "material-approximated",
                        "its toon and sphere maps are left out");
    }
}

bool lmb_read_pmx(lmb_reader *reader) {
    pmx_reader pmx = {.reader = reader,
                      .source = reader->source,
                      .cursor = {.source = reader->source, .bytes = reader->bytes},
                      .pool = {.has_uvs = true}};
    reader->source->is_unitless = true;
    const bool is_read = read_header(&pmx) && read_geometry(&pmx) && read_paths(&pmx) &&
                         read_materials(&pmx) && read_bones(&pmx) && read_morphs(&pmx) &&
                         fill_meshes(&pmx);
    if (is_read) {
        warn_of_losses(&pmx);
    }
    return is_read;
}
