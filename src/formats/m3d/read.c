#include "formats/m3d/m3d.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "formats/material.h"
#include "formats/scanner.h"
#include "source/words.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

typedef struct m3d_reader {
    lmb_reader *reader;
    lmb_source *source;
    lmb_scanner scan;
    lmb_table textures;
    int material_count, vertex_count, triangle_count, bone_count, clip_count;
    lmb_source_mesh *mesh;
    lmb_vec4 *tangents; /* the mesh's */
} m3d_reader;

static bool starts_with(lmb_text word, const char *start) {
    return word.length >= strlen(start) && lmb_text_is((lmb_text){word.data, strlen(start)}, start);
}

static bool at_banner_or_end(lmb_scanner *scan) {
    const lmb_text word = lmb_scan_peek(scan);
    return word.length == 0 || word.data[0] == '*';
}

/* The book reads past a banner without looking at it, so exporters spell them freely. Some leave
 * out that of an empty section. */
static void pass_banner(lmb_scanner *scan, int item_count) {
    const lmb_text word = lmb_scan_peek(scan);
    if (starts_with(word, "*")) {
        lmb_scan_rest(scan);
    } else if (item_count > 0) {
        lmb_scan_unexpected(scan, word, "the next section's banner of asterisks");
    }
}

/* A label with its bone's number on it, such as "BoneOffset12". */
static void pass_label(lmb_scanner *scan, const char *label) {
    const lmb_text word = lmb_scan_word(scan);
    if (!starts_with(word, label)) {
        lmb_scan_unexpected(scan, word, label);
    }
}

static bool read_header(m3d_reader *m3d) {
    lmb_scanner *scan = &m3d->scan;
    if (!starts_with(lmb_scan_peek(scan), "*") && !starts_with(lmb_scan_peek(scan), "#")) {
        return lmb_scan_fail(scan, "this is not text M3D, which starts with ***m3d-File-Header***");
    }
    pass_banner(scan, 0);
    do {
        const lmb_text key = lmb_scan_word(scan);
        if (lmb_text_is(key, "#Materials")) {
            m3d->material_count = lmb_scan_count(scan, INT_MAX, 12, "materials");
        } else if (lmb_text_is(key, "#Vertices")) {
            m3d->vertex_count = lmb_scan_count(scan, LMB_MAX_VERTICES, 16, "vertices");
        } else if (lmb_text_is(key, "#Triangles")) {
            m3d->triangle_count = lmb_scan_count(scan, LMB_MAX_INDICES / 3, 3, "triangles");
        } else if (lmb_text_is(key, "#Bones")) {
            m3d->bone_count = lmb_scan_count(scan, LMB_MAX_JOINTS, 19, "bones");
        } else if (lmb_text_is(key, "#AnimationClips")) {
            m3d->clip_count = lmb_scan_count(scan, LMB_MAX_CLIPS, 3, "clips");
        } else if (starts_with(key, "#")) {
            lmb_scan_rest(scan);
        } else {
            lmb_scan_unexpected(scan, key, "a count such as #Vertices");
        }
    } while (!at_banner_or_end(scan));
    if (!scan->failed && m3d->triangle_count == 0 && m3d->bone_count == 0) {
        return lmb_scan_fail(scan, "the header counts no triangles and no bones");
    }
    return !scan->failed;
}

/* ---- Materials ---- */

static lmb_text peek_key(lmb_scanner *scan) {
    lmb_text key = lmb_scan_peek(scan);
    key.length -= key.length > 0 && key.data[key.length - 1] == ':';
    return key;
}

/* The words up to the line's end or the next key. There may be none. */
static lmb_text scan_value(lmb_scanner *scan) {
    scan->syntax = (lmb_syntax){.by_line = true};
    lmb_text value = {lmb_scan_peek(scan).data, 0};
    while (peek_key(scan).length > 0 && peek_key(scan).length == lmb_scan_peek(scan).length) {
        lmb_scan_word(scan);
        value.length = (size_t)(scan->at - value.data);
    }
    scan->syntax = (lmb_syntax){0};
    return value;
}

static bool read_map(m3d_reader *m3d, int *texture) {
    const lmb_text path = scan_value(&m3d->scan);
    return path.length == 0 || lmb_use_texture_file(m3d->reader, &m3d->textures, path, texture);
}

/* By key, since each edition has its own. */
static bool read_property(m3d_reader *m3d, lmb_source_material *material) {
    lmb_scanner *scan = &m3d->scan;
    const lmb_text key = peek_key(scan);
    lmb_scan_word(scan);
    if (lmb_text_is(key, "DiffuseMap") || lmb_text_is(key, "AlbedoMap")) {
        return read_map(m3d, &material->color_texture);
    }
    if (lmb_text_is(key, "NormalMap")) {
        return read_map(m3d, &material->normal_texture);
    }
    if (lmb_text_is(key, "Name") || lmb_text_is(key, "MaterialName")) {
        const lmb_text name = scan_value(scan);
        material->name = lmb_arena_string(&m3d->source->arena, name.data, name.length);
    } else if (lmb_text_is(key, "Diffuse")) {
        material->color = lmb_linear_color(lmb_scan_vec3(scan), 1);
    } else if (lmb_text_is(key, "SpecPower")) {
        material->roughness = lmb_roughness_from_shininess(lmb_scan_float(scan));
    } else if (lmb_text_is(key, "Roughness")) {
        material->roughness = lmb_clamp(lmb_scan_float(scan), 0, 1);
    } else if (lmb_text_is(key, "AlphaClip")) {
        material->alpha_mode = lmb_scan_float(scan) != 0 ? LMB_ALPHA_CUTOUT : LMB_ALPHA_OPAQUE;
        material->alpha_cutoff = 0.1F; /* as in the book's shaders */
    } else {
        scan_value(scan);
    }
    return material->name != NULL;
}

static const char *numbered_name(m3d_reader *m3d, const char *stem, int number) {
    char name[32];
    snprintf(name, sizeof name, "%s%d", stem, number);
    return lmb_arena_string(&m3d->source->arena, name, strlen(name));
}

/* A material ends where its first key comes again. */
static bool read_materials(m3d_reader *m3d) {
    lmb_scanner *scan = &m3d->scan;
    pass_banner(scan, m3d->material_count);
    for (int i = 0; i < m3d->material_count && !scan->failed; i++) {
        if (at_banner_or_end(scan)) {
            lmb_scan_unexpected(scan, lmb_scan_peek(scan), "another material");
        }
        const lmb_text first = peek_key(scan);
        const char *first_key = lmb_arena_string(m3d->reader->scratch, first.data, first.length);
        lmb_source_material *material =
            lmb_source_add_material(m3d->source, numbered_name(m3d, "Material", i));
        do {
            if (!first_key || !material || !read_property(m3d, material)) {
                return false;
            }
        } while (!at_banner_or_end(scan) && !lmb_text_is(peek_key(scan), first_key));
    }
    return !scan->failed;
}

/* ---- The mesh ---- */

static int scan_labelled_int(lmb_scanner *scan, const char *label, int high) {
    lmb_scan_expect(scan, label);
    char what[32];
    snprintf(what, sizeof what, "%.*s", (int)strlen(label) - 1, label);
    return lmb_scan_int(scan, 0, high, what);
}

/* The book draws subset i with material i, whatever its ID says. */
static bool read_subsets(m3d_reader *m3d, lmb_part *subsets) {
    lmb_scanner *scan = &m3d->scan;
    int triangles_left = m3d->triangle_count;
    pass_banner(scan, m3d->material_count);
    for (int i = 0; i < m3d->material_count && !scan->failed; i++) {
        scan_labelled_int(scan, "SubsetID:", INT_MAX);
        scan_labelled_int(scan, "VertexStart:", INT_MAX);
        scan_labelled_int(scan, "VertexCount:", INT_MAX);
        const int start = scan_labelled_int(scan, "FaceStart:", m3d->triangle_count);
        const int most = lmb_min_int(m3d->triangle_count - start, triangles_left);
        const int count = scan_labelled_int(scan, "FaceCount:", most);
        subsets[i] = (lmb_part){i, 3 * start, 3 * count};
        triangles_left -= count;
    }
    return !scan->failed;
}

static void read_influences(m3d_reader *m3d, lmb_influence *influences) {
    lmb_scanner *scan = &m3d->scan;
    lmb_scan_expect(scan, "BlendWeights:");
    for (int i = 0; i < LMB_M3D_WEIGHTS; i++) {
        influences[i].weight = lmb_scan_float(scan);
    }
    lmb_scan_expect(scan, "BlendIndices:");
    for (int i = 0; i < LMB_M3D_WEIGHTS; i++) {
        if (influences[i].weight == 0) { /* exporters leave anything in an unused place */
            lmb_scan_int(scan, INT_MIN, INT_MAX, "a blend index");
        } else {
            influences[i].bind = lmb_scan_int(scan, 0, m3d->bone_count - 1, "a blend index");
        }
    }
}

static lmb_vec4 scan_vec4(lmb_scanner *scan) {
    const lmb_vec3 xyz = lmb_scan_vec3(scan);
    return (lmb_vec4){xyz.x, xyz.y, xyz.z, lmb_scan_float(scan)};
}

static bool read_vertices(m3d_reader *m3d) {
    lmb_scanner *scan = &m3d->scan;
    lmb_arena *arena = &m3d->source->arena;
    lmb_source_mesh *mesh = m3d->mesh;
    const int count = m3d->vertex_count;
    const int skinned_count = m3d->bone_count > 0 ? count : 0;
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, count);
    lmb_vec4 *tangents = LMB_NEW(arena, lmb_vec4, count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, count);
    lmb_vec2 *uvs = LMB_NEW(arena, lmb_vec2, count);
    uint32_t *starts = LMB_NEW(arena, uint32_t, skinned_count + 1);
    lmb_influence *influences = LMB_NEW(arena, lmb_influence, LMB_M3D_WEIGHTS * skinned_count);
    if (!positions || !tangents || !normals || !uvs || !starts || !influences) {
        return false;
    }
    pass_banner(scan, count);
    for (int i = 0; i < count && !scan->failed; i++) {
        lmb_scan_expect(scan, "Position:");
        positions[i] = lmb_scan_vec3(scan);
        lmb_scan_expect(scan, "Tangent:");
        tangents[i] = scan_vec4(scan);
        lmb_scan_expect(scan, "Normal:");
        normals[i] = lmb_scan_vec3(scan);
        lmb_scan_expect(scan, "Tex-Coords:");
        uvs[i] = lmb_scan_vec2(scan);
        if (skinned_count > 0) {
            read_influences(m3d, influences + starts[i]);
            starts[i + 1] = starts[i] + LMB_M3D_WEIGHTS;
        }
    }
    mesh->vertex_count = count;
    mesh->positions = positions;
    mesh->tangents = m3d->tangents = tangents;
    mesh->normals = normals;
    mesh->uvs = uvs;
    mesh->influence_starts = m3d->bone_count > 0 ? starts : NULL;
    mesh->influences = m3d->bone_count > 0 ? influences : NULL;
    return !scan->failed;
}

/* The book draws the soldier through a mirror, and its props not. A mirror turns over both the
 * triangles and the direction that a normal map's green stands for. */
static void undo_mirror(const m3d_reader *m3d, uint32_t *indices) {
    const lmb_source_mesh *mesh = m3d->mesh;
    int votes = 0;
    for (const uint32_t *corner = indices; corner < indices + mesh->index_count; corner += 3) {
        const lmb_vec3 origin = mesh->positions[corner[0]];
        const lmb_vec3 facing = lmb_vec3_cross(lmb_vec3_sub(mesh->positions[corner[1]], origin),
                                               lmb_vec3_sub(mesh->positions[corner[2]], origin));
        const float agreement = lmb_vec3_dot(facing, mesh->normals[corner[0]]);
        votes += (agreement > 0) - (agreement < 0);
    }
    for (int i = 0; votes < 0 && i < mesh->index_count; i += 3) {
        const uint32_t second = indices[i + 1];
        indices[i + 1] = indices[i + 2];
        indices[i + 2] = second;
    }
    for (int i = 0; votes < 0 && i < mesh->vertex_count; i++) {
        m3d->tangents[i].w = -m3d->tangents[i].w;
    }
}

/* The parts come as the file's subsets, which may be in any order, and leave in their own. */
static bool read_triangles(m3d_reader *m3d, lmb_part *parts, int part_count) {
    lmb_source_mesh *mesh = m3d->mesh;
    const int count = 3 * m3d->triangle_count;
    uint32_t *listed = LMB_NEW(m3d->reader->scratch, uint32_t, count);
    uint32_t *indices = LMB_NEW(&m3d->source->arena, uint32_t, count);
    if (!listed || !indices) {
        return false;
    }
    pass_banner(&m3d->scan, count);
    for (int i = 0; i < count && !m3d->scan.failed; i++) {
        listed[i] = (uint32_t)lmb_scan_int(&m3d->scan, 0, m3d->vertex_count - 1, "a vertex index");
    }
    for (int i = 0; i < part_count && !m3d->scan.failed; i++) {
        uint32_t *first = indices + mesh->index_count;
        memcpy(first, listed + parts[i].first_index, sizeof *first * (size_t)parts[i].index_count);
        parts[i].first_index = mesh->index_count;
        mesh->index_count += parts[i].index_count;
    }
    if (!m3d->scan.failed && mesh->index_count < count) {
        const int lost = (count - mesh->index_count) / 3;
        lmb_source_warn(m3d->source, "geometry-dropped", "%d %s in no subset, and left out", lost,
                        lmb_plural(lost, "triangle is", "triangles are"));
    }
    undo_mirror(m3d, indices);
    mesh->indices = indices;
    mesh->parts = parts;
    mesh->part_count = part_count;
    return !m3d->scan.failed;
}

static bool read_mesh(m3d_reader *m3d) {
    lmb_source *source = m3d->source;
    const int part_count = lmb_max_int(m3d->material_count, 1);
    lmb_part *parts = LMB_NEW(&source->arena, lmb_part, part_count);
    m3d->mesh = lmb_source_add_mesh(source, lmb_path_stem(&source->arena, source->path));
    if (!parts || !m3d->mesh) {
        return false;
    }
    parts[0] = (lmb_part){-1, 0, 3 * m3d->triangle_count};
    return read_subsets(m3d, parts) && read_vertices(m3d) && read_triangles(m3d, parts, part_count);
}

/* ---- Bones and clips ---- */

static lmb_matrix scan_matrix(lmb_scanner *scan) {
    lmb_vec3 columns[4];
    for (int i = 0; i < 4; i++) {
        columns[i] = lmb_scan_vec3(scan);
        lmb_scan_float(scan);
    }
    return lmb_matrix_from_columns(columns[0], columns[1], columns[2], columns[3]);
}

/* The file has no rest pose, so the bind pose stands for it. */
static bool read_bones(m3d_reader *m3d) {
    lmb_scanner *scan = &m3d->scan;
    lmb_bind *binds = LMB_NEW(&m3d->source->arena, lmb_bind, m3d->bone_count);
    if (!binds) {
        return false;
    }
    pass_banner(scan, m3d->bone_count);
    for (int i = 0; i < m3d->bone_count; i++) {
        pass_label(scan, "BoneOffset");
        binds[i] = (lmb_bind){i, scan_matrix(scan)};
    }
    pass_banner(scan, m3d->bone_count);
    for (int i = 0; i < m3d->bone_count && !scan->failed; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(m3d->source, numbered_name(m3d, "Bone", i));
        if (!joint) {
            return false;
        }
        pass_label(scan, "ParentIndexOfBone");
        joint->parent = lmb_scan_int(scan, -1, m3d->bone_count - 1, "the parent");
        lmb_matrix local;
        lmb_matrix_invert(&binds[i].joint_from_mesh, &local);
        if (joint->parent >= 0) {
            local = lmb_matrix_mul(&binds[joint->parent].joint_from_mesh, &local);
        }
        joint->rest = lmb_transform_from_matrix(&local);
    }
    m3d->mesh->bind_count = m3d->bone_count;
    m3d->mesh->binds = m3d->bone_count > 0 ? binds : NULL;
    return !scan->failed;
}

static void scan_labelled_floats(lmb_scanner *scan, const char *label, float *values, int count) {
    lmb_scan_expect(scan, label);
    for (int i = 0; i < count; i++) {
        values[i] = lmb_scan_float(scan);
    }
}

static bool read_keys(m3d_reader *m3d, lmb_source_clip *clip, int bone) {
    lmb_scanner *scan = &m3d->scan;
    pass_label(scan, "Bone");
    lmb_scan_expect(scan, "#Keyframes:");
    const int count = lmb_scan_count(scan, LMB_MAX_KEYS, 15, "keyframes");
    float *times = LMB_NEW(&m3d->source->arena, float, (1 + 3 + 4 + 3) * count);
    if (!times) {
        return false;
    }
    float *values[] = {[LMB_CHANNEL_TRANSLATION] = times + count,
                       [LMB_CHANNEL_ROTATION] = times + 4 * count,
                       [LMB_CHANNEL_SCALE] = times + 8 * count};
    lmb_scan_expect(scan, "{");
    for (int i = 0; i < count && !scan->failed; i++) {
        scan_labelled_floats(scan, "Time:", &times[i], 1);
        if (i > 0 && times[i] < times[i - 1]) {
            return lmb_scan_fail(scan, "this keyframe is earlier than the one before");
        }
        scan_labelled_floats(scan, "Pos:", values[LMB_CHANNEL_TRANSLATION] + 3 * i, 3);
        scan_labelled_floats(scan, "Scale:", values[LMB_CHANNEL_SCALE] + 3 * i, 3);
        scan_labelled_floats(scan, "Quat:", values[LMB_CHANNEL_ROTATION] + 4 * i, 4);
        clip->seconds = lmb_max(clip->seconds, times[i]);
    }
    lmb_scan_expect(scan, "}");
    for (int channel = 0; count > 0 && channel < LMB_COUNT_OF(values); channel++) {
        const lmb_curve curve = {(lmb_channel)channel, LMB_INTERPOLATION_LINEAR, count, times,
                                 values[channel]};
        if (!lmb_source_add_track(m3d->source, clip, bone, curve)) {
            return false;
        }
    }
    return !scan->failed;
}

static const char *scan_clip_name(m3d_reader *m3d) {
    lmb_scanner *scan = &m3d->scan;
    lmb_text name = {lmb_scan_peek(scan).data, 0};
    const int line = scan->line;
    while (lmb_scan_peek(scan).length > 0 && scan->line == line &&
           !lmb_text_is(lmb_scan_peek(scan), "{")) {
        lmb_scan_word(scan);
        name.length = (size_t)(scan->at - name.data);
    }
    return lmb_arena_string(&m3d->source->arena, name.data, name.length);
}

static bool read_clips(m3d_reader *m3d) {
    lmb_scanner *scan = &m3d->scan;
    pass_banner(scan, m3d->clip_count);
    scan->syntax.has_brackets = true;
    for (int i = 0; i < m3d->clip_count && !scan->failed; i++) {
        lmb_scan_expect(scan, "AnimationClip");
        lmb_source_clip *clip = lmb_source_add_clip(m3d->source, scan_clip_name(m3d));
        if (!clip) {
            return false;
        }
        clip->between_keys = true;
        lmb_scan_expect(scan, "{");
        for (int bone = 0; bone < m3d->bone_count; bone++) {
            if (!read_keys(m3d, clip, bone)) {
                return false;
            }
        }
        lmb_scan_expect(scan, "}");
    }
    return !scan->failed;
}

bool lmb_read_m3d(lmb_reader *reader) {
    lmb_source *source = reader->source;
    m3d_reader m3d = {.reader = reader, .source = source, .textures = {.arena = reader->scratch}};
    source->is_unitless = true;
    if (starts_with((lmb_text){(const char *)reader->bytes.data, reader->bytes.size}, "3DMO")) {
        return lmb_source_fail(source, LMB_ERROR_UNSUPPORTED,
                               "is a Model 3D file, which shares only its extension with the text "
                               "M3D that limber reads; export it as glTF");
    }
    return lmb_scan_start(&m3d.scan, (lmb_syntax){0}, source->path, reader->bytes,
                          reader->scratch) &&
           read_header(&m3d) && read_materials(&m3d) && read_mesh(&m3d) && read_bones(&m3d) &&
           read_clips(&m3d);
}
