#include "formats/md5/mesh.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "base/table.h"
#include "formats/texture_search.h"

#include <limits.h>
#include <string.h>

typedef struct md5_weight {
    int joint;
    float bias;
    lmb_vec3 offset; /* where the vertex is, in the joint's space */
} md5_weight;

typedef struct md5_span {
    int first, count;
    int line;
} md5_span;

typedef struct md5_reader {
    lmb_reader *reader;
    lmb_source *source;
    lmb_scanner *scan;
    lmb_table materials; /* by shader name */
    lmb_matrix *model_from_joint, *joint_from_model;
    int *bind_of_joint; /* in the mesh that is being read, or -1 */

    /* The mesh that is being read. */
    lmb_source_mesh *mesh;
    md5_span *spans; /* each vertex's weights */
    md5_weight *weights;
    int weight_count;
    lmb_bind *binds;
} md5_reader;

/* The file has the joints in model space. */
static bool read_joints(md5_reader *md5, int count) {
    lmb_scanner *scan = md5->scan;
    lmb_source *source = md5->source;
    md5->model_from_joint = LMB_NEW(md5->reader->scratch, lmb_matrix, count);
    md5->joint_from_model = LMB_NEW(md5->reader->scratch, lmb_matrix, count);
    md5->bind_of_joint = LMB_NEW(md5->reader->scratch, int, count);
    if (!md5->model_from_joint || !md5->joint_from_model || !md5->bind_of_joint) {
        return false;
    }
    lmb_scan_expect(scan, "joints");
    lmb_scan_expect(scan, "{");
    for (int i = 0; i < count && !scan->failed; i++) {
        const lmb_text name = lmb_scan_quoted(scan);
        lmb_source_joint *joint =
            lmb_source_add_joint(source, lmb_arena_string(&source->arena, name.data, name.length));
        if (!joint) {
            return false;
        }
        joint->parent = lmb_scan_int(scan, -1, count - 1, "the parent");
        joint->rest.translation = lmb_md5_position(lmb_md5_scan_triple(scan));
        joint->rest.rotation = lmb_md5_rotation(lmb_md5_scan_triple(scan));
        md5->model_from_joint[i] = lmb_matrix_from_transform(&joint->rest);
        lmb_matrix_invert(&md5->model_from_joint[i], &md5->joint_from_model[i]);
        md5->bind_of_joint[i] = -1;
    }
    lmb_scan_expect(scan, "}");
    for (int i = 0; i < count && !scan->failed; i++) {
        lmb_source_joint *joint = &source->joints[i];
        if (joint->parent >= 0) {
            const lmb_matrix local =
                lmb_matrix_mul(&md5->joint_from_model[joint->parent], &md5->model_from_joint[i]);
            joint->rest = lmb_transform_from_matrix(&local);
            joint->rest.scale = (lmb_vec3){1, 1, 1};
        }
    }
    return !scan->failed;
}

/* A shader is a name in the game's material scripts, which do not come with a model. By custom its
 * image has the same name, or that with "_d". */
static bool find_shader_image(md5_reader *md5, const char *shader, lmb_source_texture *texture) {
    const char *diffuse = lmb_path_with_extension(md5->reader->scratch, shader, "_d.tga");
    if (!diffuse) {
        return false;
    }
    const lmb_lookup lookup = *lmb_path_extension(shader)
                                  ? LMB_LOOKUP_MISSING
                                  : lmb_look_for_texture(md5->reader, diffuse, &texture->file);
    return lookup == LMB_LOOKUP_MISSING ? lmb_find_texture_file(md5->reader, shader, texture)
                                        : lookup == LMB_LOOKUP_FOUND;
}

static bool use_shader(md5_reader *md5, const char *shader, int *index) {
    lmb_source *source = md5->source;
    *index = lmb_table_add(&md5->materials, shader, strlen(shader), source->material_count);
    if (*index < source->material_count) {
        return *index >= 0;
    }
    lmb_source_material *material = lmb_source_add_material(source, shader);
    if (!material || !*shader) {
        return material != NULL;
    }
    lmb_source_texture *texture = lmb_source_add_texture(source, lmb_path_name(shader));
    if (!texture || !find_shader_image(md5, shader, texture)) {
        return false;
    }
    material->color_texture = source->texture_count - 1;
    if (texture->file.data) {
        material->color = (lmb_vec4){1, 1, 1, 1};
        material->alpha_mode =
            LMB_ALPHA_CUTOUT; /* the only sign of a grille is its image's alpha */
    }
    return true;
}

static bool read_vertices(md5_reader *md5) {
    lmb_scanner *scan = md5->scan;
    lmb_scan_expect(scan, "numverts");
    const int count = lmb_scan_count(scan, LMB_MAX_VERTICES, 7, "vertices");
    lmb_vec2 *uvs = LMB_NEW(&md5->source->arena, lmb_vec2, count);
    md5->spans = LMB_NEW(md5->reader->scratch, md5_span, count);
    if (!uvs || !md5->spans) {
        return false;
    }
    for (int i = 0; i < count && !scan->failed; i++) {
        lmb_scan_expect(scan, "vert");
        const int vertex = lmb_scan_int(scan, 0, count - 1, "the vertex's number");
        md5_span *span = &md5->spans[vertex];
        if (span->line > 0) {
            return lmb_scan_fail(scan, "vertex %d is given twice", vertex);
        }
        lmb_scan_expect(scan, "(");
        uvs[vertex] = lmb_scan_vec2(scan);
        lmb_scan_expect(scan, ")");
        span->first = lmb_scan_int(scan, 0, INT_MAX, "the first weight");
        span->count = lmb_scan_int(scan, 0, LMB_MAX_JOINTS, "the number of weights");
        span->line = scan->line;
    }
    md5->mesh->vertex_count = count;
    md5->mesh->uvs = uvs;
    return !scan->failed;
}

static bool read_triangles(md5_reader *md5, int material) {
    lmb_scanner *scan = md5->scan;
    lmb_source_mesh *mesh = md5->mesh;
    lmb_scan_expect(scan, "numtris");
    const int count = 3 * lmb_scan_count(scan, LMB_MAX_INDICES / 3, 5, "triangles");
    uint32_t *indices = LMB_NEW(&md5->source->arena, uint32_t, count);
    lmb_part *part = LMB_NEW(&md5->source->arena, lmb_part, 1);
    if (!indices || !part) {
        return false;
    }
    for (int i = 0; i < count && !scan->failed; i += 3) {
        lmb_scan_expect(scan, "tri");
        lmb_scan_int(scan, 0, INT_MAX, "the triangle's number");
        for (int corner = 2; corner >= 0; corner--) { /* the file's are clockwise */
            indices[i + corner] =
                (uint32_t)lmb_scan_int(scan, 0, mesh->vertex_count - 1, "a vertex index");
        }
    }
    *part = (lmb_part){material, 0, count};
    mesh->index_count = count;
    mesh->indices = indices;
    mesh->part_count = 1;
    mesh->parts = part;
    return !scan->failed;
}

static bool read_weights(md5_reader *md5) {
    lmb_scanner *scan = md5->scan;
    lmb_scan_expect(scan, "numweights");
    md5->weight_count = lmb_scan_count(scan, LMB_MAX_INDICES, 8, "weights");
    md5->weights = LMB_NEW(md5->reader->scratch, md5_weight, md5->weight_count);
    for (int i = 0; md5->weights && i < md5->weight_count && !scan->failed; i++) {
        lmb_scan_expect(scan, "weight");
        md5_weight *weight =
            &md5->weights[lmb_scan_int(scan, 0, md5->weight_count - 1, "the weight's number")];
        weight->joint = lmb_scan_int(scan, 0, md5->source->joint_count - 1, "the joint");
        weight->bias = lmb_scan_float(scan);
        weight->offset = lmb_md5_position(lmb_md5_scan_triple(scan));
    }
    return md5->weights && !scan->failed;
}

/* Where each vertex's influences start. Vertices may share weights, within reason. */
static uint32_t *place_influences(md5_reader *md5) {
    const int count = md5->mesh->vertex_count;
    const uint32_t most = 16 * (uint32_t)(count + md5->weight_count);
    uint32_t *starts = LMB_NEW(&md5->source->arena, uint32_t, count + 1);
    for (int i = 0; starts && i < count; i++) {
        const md5_span span = md5->spans[i];
        starts[i + 1] = starts[i] + (uint32_t)span.count;
        if (span.first > md5->weight_count - span.count) {
            md5->scan->line = span.line;
            lmb_scan_set_error(md5->scan, LMB_ERROR_DAMAGED,
                               "vertex %d needs more weights than the mesh's %d", i,
                               md5->weight_count);
            return NULL;
        }
        if (starts[i + 1] > most) {
            md5->scan->line = span.line;
            lmb_scan_set_error(md5->scan, LMB_ERROR_LIMIT,
                               "the vertices share their weights past the limit of %u uses", most);
            return NULL;
        }
    }
    return starts;
}

static lmb_vec3 weight_position(const md5_reader *md5, const md5_weight *weight) {
    return lmb_matrix_point(&md5->model_from_joint[weight->joint], weight->offset);
}

static lmb_vec3 vertex_position(const md5_reader *md5, md5_span span) {
    lmb_vec3 sum = {0};
    float total = 0;
    for (int i = span.first; i < span.first + span.count; i++) {
        const float bias = lmb_max(md5->weights[i].bias, 0);
        sum = lmb_vec3_add(sum, lmb_vec3_scale(weight_position(md5, &md5->weights[i]), bias));
        total += bias;
    }
    if (total > 0) {
        return lmb_vec3_scale(sum, 1 / total);
    }
    return span.count > 0 ? weight_position(md5, &md5->weights[span.first]) : sum;
}

/* Each weight states the vertex anew in its joint's space. They nearly always agree, and share the
 * joint's bind. One that does not gets a bind of its own, which keeps the pose exact. */
static int find_bind(md5_reader *md5, const md5_weight *weight, lmb_vec3 position, float reach) {
    lmb_bind bind = {weight->joint, md5->joint_from_model[weight->joint]};
    const lmb_vec3 miss =
        lmb_vec3_sub(weight->offset, lmb_matrix_point(&bind.joint_from_mesh, position));
    if (lmb_vec3_length(miss) * weight->bias > reach) {
        bind.joint_from_mesh.m[0][3] += miss.x;
        bind.joint_from_mesh.m[1][3] += miss.y;
        bind.joint_from_mesh.m[2][3] += miss.z;
    } else if (md5->bind_of_joint[weight->joint] >= 0) {
        return md5->bind_of_joint[weight->joint];
    } else {
        md5->bind_of_joint[weight->joint] = md5->mesh->bind_count;
    }
    md5->binds =
        lmb_arena_grow(&md5->source->arena, md5->binds, md5->mesh->bind_count, sizeof bind);
    if (!md5->binds) {
        return -1;
    }
    md5->binds[md5->mesh->bind_count] = bind;
    return md5->mesh->bind_count++;
}

static bool make_skin(md5_reader *md5) {
    lmb_source_mesh *mesh = md5->mesh;
    lmb_arena *arena = &md5->source->arena;
    const uint32_t *starts = place_influences(md5);
    lmb_vec3 *positions = starts ? LMB_NEW(arena, lmb_vec3, mesh->vertex_count) : NULL;
    lmb_influence *influences =
        positions ? LMB_NEW(arena, lmb_influence, starts[mesh->vertex_count]) : NULL;
    if (!influences) {
        return false;
    }
    float extent = 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        positions[i] = vertex_position(md5, md5->spans[i]);
        extent = lmb_max(extent, lmb_vec3_length(positions[i]));
    }
    md5->binds = NULL;
    for (int i = 0; i < mesh->vertex_count; i++) {
        for (int k = 0; k < md5->spans[i].count; k++) {
            const md5_weight *weight = &md5->weights[md5->spans[i].first + k];
            const int bind = find_bind(md5, weight, positions[i], 2e-4F * extent);
            if (bind < 0) {
                return false;
            }
            influences[starts[i] + (uint32_t)k] = (lmb_influence){bind, weight->bias};
        }
    }
    for (int i = 0; md5->binds && i < mesh->bind_count; i++) {
        md5->bind_of_joint[md5->binds[i].joint] = -1;
    }
    mesh->positions = positions;
    mesh->binds = md5->binds;
    mesh->influence_starts = md5->binds ? starts : NULL;
    mesh->influences = md5->binds ? influences : NULL;
    return true;
}

static bool read_mesh(md5_reader *md5) {
    lmb_scanner *scan = md5->scan;
    lmb_arena *arena = &md5->source->arena;
    lmb_scan_expect(scan, "mesh");
    lmb_scan_expect(scan, "{");
    const lmb_text name = lmb_scan_accept(scan, "name") ? lmb_scan_quoted(scan) : (lmb_text){"", 0};
    lmb_scan_expect(scan, "shader");
    const lmb_text written = lmb_scan_quoted(scan);
    const char *shader = lmb_arena_string(arena, written.data, written.length);
    int material = -1;
    if (scan->failed || !shader || !use_shader(md5, shader, &material)) {
        return false;
    }
    md5->mesh = lmb_source_add_mesh(md5->source,
                                    name.length ? lmb_arena_string(arena, name.data, name.length)
                                                : lmb_path_stem(arena, shader));
    if (!md5->mesh || !read_vertices(md5) || !read_triangles(md5, material) || !read_weights(md5)) {
        return false;
    }
    lmb_scan_expect(scan, "}");
    return !scan->failed && make_skin(md5);
}

bool lmb_md5_read_mesh(lmb_reader *reader, lmb_scanner *scan) {
    md5_reader md5 = {.reader = reader,
                      .source = reader->source,
                      .scan = scan,
                      .materials = {.arena = reader->scratch}};
    lmb_scan_expect(scan, "numJoints");
    const int joint_count = lmb_scan_count(scan, LMB_MAX_JOINTS, 10, "joints");
    lmb_scan_expect(scan, "numMeshes");
    const int mesh_count = lmb_scan_count(scan, INT_MAX, 10, "meshes");
    if (joint_count == 0) {
        return lmb_scan_fail(scan, "a mesh needs a joint");
    }
    bool read = read_joints(&md5, joint_count);
    for (int i = 0; read && i < mesh_count; i++) {
        read = read_mesh(&md5);
    }
    return read;
}
