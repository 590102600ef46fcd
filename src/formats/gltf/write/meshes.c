/* A mesh's parts are primitives that all name the same vertices. */
#include "formats/gltf/write/meshes.h"

#include "base/maths.h"

#include <stdio.h>
#include <string.h>

typedef struct mesh_writer {
    glb_output *output;
    const lmb_source_mesh *mesh;
    lmb_dom *attributes, *targets; /* which every primitive has */
} mesh_writer;

static bool put_accessor(lmb_dom *object, const char *name, int accessor) {
    lmb_dom_put_number(object, name, accessor);
    return accessor >= 0;
}

static bool write_attribute(const mesh_writer *writer, const char *name, const void *data,
                            int width, gltf_component component) {
    const glb_array array = {data,      writer->mesh->vertex_count, width,
                             component, GLB_USE_VERTICES,           strcmp(name, "POSITION") == 0};
    return put_accessor(writer->attributes, name, lmb_glb_accessor(writer->output, array));
}

/* As in "JOINTS_1", or NULL. */
static const char *name_set(const mesh_writer *writer, const char *kind, int set) {
    char name[32];
    const int length = snprintf(name, sizeof name, "%s_%d", kind, set);
    return lmb_arena_string(writer->output->arena, name, (size_t)length);
}

static void *room_for_vertices(const mesh_writer *writer, size_t item_size) {
    return lmb_glb_room(writer->output, (size_t)writer->mesh->vertex_count, item_size);
}

/* ---- Surface ---- */

static bool write_tangents(const mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    lmb_vec4 *tangents = room_for_vertices(writer, sizeof *tangents);
    for (int i = 0; tangents && i < mesh->vertex_count; i++) {
        const lmb_vec4 given = mesh->tangents[i];
        const lmb_vec3 unit = lmb_vec3_normalize((lmb_vec3){given.x, given.y, given.z},
                                                 lmb_vec3_perpendicular(mesh->normals[i]));
        tangents[i] = (lmb_vec4){unit.x, unit.y, unit.z, given.w < 0 ? -1 : 1};
    }
    return write_attribute(writer, "TANGENT", tangents, 4, GLTF_FLOAT);
}

/* With no colours given, they are white. */
static bool write_colors(const mesh_writer *writer, const lmb_vec4 *given, int set) {
    const char *name = name_set(writer, "COLOR", set);
    float *colors = name ? room_for_vertices(writer, sizeof(lmb_vec4)) : NULL;
    for (int i = 0; colors && i < 4 * writer->mesh->vertex_count; i++) {
        colors[i] = given ? lmb_clamp(((const float *)given)[i], 0, 1) : 1;
    }
    return colors && write_attribute(writer, name, colors, 4, GLTF_FLOAT);
}

/* Sets are numbered with no gap, so a further one needs a first. */
static bool write_further_sets(const mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    int uv_count = 0;
    int color_count = 0;
    bool ok = true;
    for (int i = 0; ok && i < mesh->vertex_set_count; i++) {
        const lmb_source_vertex_set *set = &mesh->vertex_sets[i];
        if (set->uvs) {
            const char *name = name_set(writer, "TEXCOORD", ++uv_count);
            ok = name && write_attribute(writer, name, set->uvs, 2, GLTF_FLOAT);
        } else {
            ok = (mesh->colors || write_colors(writer, NULL, 0)) &&
                 write_colors(writer, set->colors, ++color_count);
        }
    }
    return ok;
}

/* glTF wants coordinates wherever there is a texture, and before any further set. */
static bool write_uvs(const mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    bool is_needed = mesh->uvs != NULL;
    for (int i = 0; i < mesh->vertex_set_count; i++) {
        is_needed |= mesh->vertex_sets[i].uvs != NULL;
    }
    for (int i = 0; i < mesh->part_count; i++) {
        lmb_source_material *material = &writer->output->source->materials[mesh->parts[i].material];
        for (int slot = 0; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
            is_needed |= *lmb_material_map(material, slot) >= 0;
        }
    }
    return !is_needed ||
           write_attribute(writer, "TEXCOORD_0",
                           mesh->uvs ? mesh->uvs : room_for_vertices(writer, sizeof(lmb_vec2)), 2,
                           GLTF_FLOAT);
}

/* ---- Weights ---- */

/* The heaviest takes up the rounding of the others, since validators want a sum of 1 to a few
 * units in the last place. */
static float weight_of(const lmb_influence *influences, int count, int slot) {
    double others = 0;
    for (int i = 1; slot == 0 && i < count; i++) {
        others += (double)influences[i].weight;
    }
    return slot == 0 ? (float)(1 - others) : influences[slot].weight;
}

static bool write_weight_set(const mesh_writer *writer, int set) {
    const lmb_source_mesh *mesh = writer->mesh;
    const bool are_bytes = mesh->bind_count <= UINT8_MAX + 1;
    void *joints = room_for_vertices(writer, are_bytes ? 4 : 8);
    float *weights = room_for_vertices(writer, 4 * sizeof(float));
    if (!joints || !weights) {
        return false;
    }
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const lmb_influence *influences = mesh->influences + mesh->influence_starts[vertex];
        const int count =
            (int)(mesh->influence_starts[vertex + 1] - mesh->influence_starts[vertex]);
        for (int slot = 4 * set; slot < lmb_min_int(count, 4 * set + 4); slot++) {
            const int at = 4 * vertex + slot % 4;
            weights[at] = weight_of(influences, count, slot);
            if (are_bytes) {
                ((uint8_t *)joints)[at] = (uint8_t)influences[slot].bind;
            } else {
                ((uint16_t *)joints)[at] = (uint16_t)influences[slot].bind;
            }
        }
    }
    const char *joints_name = name_set(writer, "JOINTS", set);
    const char *weights_name = name_set(writer, "WEIGHTS", set);
    return joints_name && weights_name &&
           write_attribute(writer, joints_name, joints, 4, are_bytes ? GLTF_UINT8 : GLTF_UINT16) &&
           write_attribute(writer, weights_name, weights, 4, GLTF_FLOAT);
}

static int most_weights(const lmb_source_mesh *mesh) {
    int most = 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        most = lmb_max_int(most, (int)(mesh->influence_starts[i + 1] - mesh->influence_starts[i]));
    }
    return most;
}

bool lmb_glb_check_weights(const lmb_source *source, const lmb_source_mesh *mesh) {
    const int most = most_weights(mesh);
    bool has_dual_quaternions = false;
    for (int i = 0; mesh->dual_quaternion_shares && i < mesh->vertex_count; i++) {
        has_dual_quaternions |= mesh->dual_quaternion_shares[i] > 0;
    }
    if (mesh->bind_count > UINT16_MAX + 1 || most > GLTF_MOST_WEIGHTS) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT,
                               "mesh \"%s\" is past a .glb's limit of %d binds, or %d for a vertex",
                               mesh->name, UINT16_MAX + 1, GLTF_MOST_WEIGHTS);
    }
    if (has_dual_quaternions) {
        lmb_source_warn(source, "feature-not-written",
                        "mesh \"%s\" is skinned by dual quaternions, which glTF cannot hold, "
                        "so it will be skinned linearly",
                        mesh->name);
    }
    if (most > 4) {
        lmb_source_warn(source, "engine-limit",
                        "mesh \"%s\" has up to %d weights for a vertex: all are written, but "
                        "many engines use only the heaviest 4",
                        mesh->name, most);
    }
    return true;
}

bool lmb_glb_write_weights(glb_output *output, const lmb_source_mesh *mesh, lmb_dom *attributes) {
    const mesh_writer writer = {output, mesh, attributes, NULL};
    const int most = lmb_max_int(most_weights(mesh), 1);
    bool ok = true;
    for (int set = 0; ok && 4 * set < most; set++) {
        ok = write_weight_set(&writer, set);
    }
    return ok;
}

/* ---- Morph targets ---- */

/* `dense` is zeros for each vertex, before and after. */
static bool write_changes(const mesh_writer *writer, lmb_dom *target, const char *name,
                          const lmb_source_shape *shape, const lmb_vec3 *changes, lmb_vec3 *dense) {
    for (int i = 0; changes && i < shape->count; i++) {
        dense[shape->vertices[i]] = changes[i];
    }
    const int accessor = lmb_glb_sparse_accessor(writer->output, dense, writer->mesh->vertex_count);
    for (int i = 0; i < shape->count; i++) {
        dense[shape->vertices[i]] = (lmb_vec3){0, 0, 0};
    }
    return put_accessor(target, name, accessor);
}

/* All targets get the same attributes, as some engines expect. */
static bool write_targets(const mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    bool has_normals = false;
    bool has_tangents = false;
    for (int i = 0; i < mesh->shape_count; i++) {
        has_normals |= mesh->shapes[i].normals != NULL;
        has_tangents |= mesh->shapes[i].tangents && mesh->tangents;
    }
    lmb_vec3 *dense = room_for_vertices(writer, sizeof *dense);
    bool ok = dense != NULL;
    for (int i = 0; ok && i < mesh->shape_count; i++) {
        const lmb_source_shape *shape = &mesh->shapes[i];
        lmb_dom *target = lmb_dom_object(writer->targets, NULL);
        ok = write_changes(writer, target, "POSITION", shape, shape->positions, dense) &&
             (!has_normals ||
              write_changes(writer, target, "NORMAL", shape, shape->normals, dense)) &&
             (!has_tangents ||
              write_changes(writer, target, "TANGENT", shape, shape->tangents, dense));
    }
    return ok;
}

static void write_morphs(const mesh_writer *writer, lmb_dom *json) {
    const lmb_source_mesh *mesh = writer->mesh;
    for (int i = 0; i < mesh->shape_count; i++) {
        const lmb_source_morph *morph = &writer->output->source->morphs[mesh->shapes[i].morph];
        lmb_dom_put_number(lmb_dom_array(json, "weights"), NULL, (double)morph->rest_weight);
        lmb_dom_put_string(lmb_dom_array(lmb_dom_object(json, "extras"), "targetNames"), NULL,
                           morph->name);
    }
}

/* ---- Primitives ---- */

static bool write_shared(const mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    return write_attribute(writer, "POSITION", mesh->positions, 3, GLTF_FLOAT) &&
           write_attribute(writer, "NORMAL", mesh->normals, 3, GLTF_FLOAT) &&
           (!mesh->tangents || write_tangents(writer)) && write_uvs(writer) &&
           (!mesh->colors || write_colors(writer, mesh->colors, 0)) && write_further_sets(writer) &&
           (mesh->bind_count == 0 ||
            (lmb_glb_check_weights(writer->output->source, mesh) &&
             lmb_glb_write_weights(writer->output, mesh, writer->attributes))) &&
           (mesh->shape_count == 0 || write_targets(writer));
}

/* The largest number of a type is not a valid index, since it would restart a strip. */
static int write_indices(const mesh_writer *writer, lmb_part part) {
    const uint32_t *indices = writer->mesh->indices + part.first_index;
    glb_array array = {indices, part.index_count, 1, GLTF_UINT32, .use = GLB_USE_INDICES};
    if (writer->mesh->vertex_count <= UINT16_MAX) {
        uint16_t *shorts = lmb_glb_room(writer->output, (size_t)part.index_count, sizeof *shorts);
        for (int i = 0; shorts && i < part.index_count; i++) {
            shorts[i] = (uint16_t)indices[i];
        }
        array.data = shorts;
        array.component = GLTF_UINT16;
    }
    return lmb_glb_accessor(writer->output, array);
}

/* Primitives share one object for their attributes, and one for their targets. */
bool lmb_glb_write_mesh(glb_output *output, const lmb_source_mesh *mesh, const int *materials) {
    const size_t least_text_bytes = 16 * (size_t)(2 + mesh->shape_count); /* of a primitive */
    const mesh_writer writer = {output, mesh, lmb_dom_make(&output->pool, LMB_JSON_OBJECT),
                                lmb_dom_make(&output->pool, LMB_JSON_ARRAY)};
    bool ok = write_shared(&writer) &&
              lmb_glb_check_size(output, (uint64_t)mesh->part_count * least_text_bytes);
    lmb_dom *json = lmb_glb_add(output, GLB_MESHES, mesh->name);
    for (int i = 0; ok && i < mesh->part_count; i++) {
        lmb_dom *primitive = lmb_dom_object(lmb_dom_array(json, "primitives"), NULL);
        lmb_dom_put(primitive, "attributes", writer.attributes);
        lmb_dom_put(primitive, "targets", mesh->shape_count > 0 ? writer.targets : NULL);
        ok = put_accessor(primitive, "indices", write_indices(&writer, mesh->parts[i]));
        lmb_dom_put_number(primitive, "material", materials[mesh->parts[i].material]);
    }
    write_morphs(&writer, json);
    return ok;
}
