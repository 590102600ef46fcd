/* A mesh's parts are primitives that all name the same vertices. */
#include "formats/gltf/output.h"

#include "base/maths.h"

#include <stdio.h>
#include <string.h>

typedef struct mesh_writer {
    glb_output *output;
    const lmb_source_mesh *mesh;
    lmb_buffer shared; /* the members that every primitive has */
} mesh_writer;

static bool write_member(mesh_writer *writer, const char *name, int accessor) {
    const lmb_buffer *json = &writer->shared;
    const bool is_first = json->size > 0 && json->data[json->size - 1] == '{';
    lmb_buffer_format(&writer->shared, "%s\"%s\":%d", is_first ? "" : ",", name, accessor);
    return accessor >= 0;
}

static bool write_attribute(mesh_writer *writer, const char *name, const void *data, int width,
                            gltf_component component) {
    const glb_array array = {data,      writer->mesh->vertex_count, width,
                             component, GLB_USE_VERTICES,           strcmp(name, "POSITION") == 0};
    return write_member(writer, name, lmb_glb_accessor(writer->output, array));
}

static void *room_for_vertices(const mesh_writer *writer, size_t item_size) {
    return lmb_glb_room(writer->output, (size_t)writer->mesh->vertex_count, item_size);
}

/* ---- Surface ---- */

static bool write_tangents(mesh_writer *writer) {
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

static bool write_colors(mesh_writer *writer) {
    const float *given = (const float *)writer->mesh->colors;
    float *colors = room_for_vertices(writer, sizeof(lmb_vec4));
    for (int i = 0; colors && i < 4 * writer->mesh->vertex_count; i++) {
        colors[i] = lmb_clamp(given[i], 0, 1);
    }
    return write_attribute(writer, "COLOR_0", colors, 4, GLTF_FLOAT);
}

/* glTF wants coordinates wherever there is a texture. */
static bool write_uvs(mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    bool is_needed = mesh->uvs != NULL;
    for (int i = 0; i < mesh->part_count; i++) {
        const lmb_source_material *material =
            &writer->output->source->materials[mesh->parts[i].material];
        is_needed |= material->color_texture >= 0 || material->normal_texture >= 0 ||
                     material->emission_texture >= 0;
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

static bool write_weight_set(mesh_writer *writer, int set) {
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
    char joints_name[32];
    char weights_name[32];
    snprintf(joints_name, sizeof joints_name, "JOINTS_%d", set);
    snprintf(weights_name, sizeof weights_name, "WEIGHTS_%d", set);
    return write_attribute(writer, joints_name, joints, 4, are_bytes ? GLTF_UINT8 : GLTF_UINT16) &&
           write_attribute(writer, weights_name, weights, 4, GLTF_FLOAT);
}

static bool write_weights(mesh_writer *writer) {
    const lmb_source *source = writer->output->source;
    const lmb_source_mesh *mesh = writer->mesh;
    int most = 0;
    bool has_dual_quaternions = false;
    for (int i = 0; i < mesh->vertex_count; i++) {
        most = lmb_max_int(most, (int)(mesh->influence_starts[i + 1] - mesh->influence_starts[i]));
        has_dual_quaternions |= mesh->dual_quaternion_shares && mesh->dual_quaternion_shares[i] > 0;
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
    bool ok = true;
    for (int set = 0; ok && 4 * set < most; set++) {
        ok = write_weight_set(writer, set);
    }
    return ok;
}

/* ---- Morph targets ---- */

/* `dense` is zeros for each vertex, before and after. */
static bool write_changes(mesh_writer *writer, const char *name, const lmb_source_shape *shape,
                          const lmb_vec3 *changes, lmb_vec3 *dense) {
    for (int i = 0; changes && i < shape->count; i++) {
        dense[shape->vertices[i]] = changes[i];
    }
    const int accessor = lmb_glb_sparse_accessor(writer->output, dense, writer->mesh->vertex_count);
    for (int i = 0; i < shape->count; i++) {
        dense[shape->vertices[i]] = (lmb_vec3){0, 0, 0};
    }
    return write_member(writer, name, accessor);
}

/* All targets get the same attributes, as some engines expect. */
static bool write_targets(mesh_writer *writer) {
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
        lmb_buffer_text(&writer->shared, i ? "},{" : ",\"targets\":[{");
        ok = write_changes(writer, "POSITION", shape, shape->positions, dense) &&
             (!has_normals || write_changes(writer, "NORMAL", shape, shape->normals, dense)) &&
             (!has_tangents || write_changes(writer, "TANGENT", shape, shape->tangents, dense));
    }
    lmb_buffer_text(&writer->shared, "}]");
    return ok;
}

static void write_morphs(const mesh_writer *writer, lmb_buffer *json) {
    const lmb_source_mesh *mesh = writer->mesh;
    const lmb_source_morph *morphs = writer->output->source->morphs;
    for (int i = 0; i < mesh->shape_count; i++) {
        lmb_buffer_text(json, i ? "," : ",\"weights\":[");
        lmb_buffer_float(json, morphs[mesh->shapes[i].morph].rest_weight);
    }
    for (int i = 0; i < mesh->shape_count; i++) {
        lmb_buffer_text(json, i ? "," : "],\"extras\":{\"targetNames\":[");
        lmb_buffer_json_string(json, morphs[mesh->shapes[i].morph].name);
    }
    lmb_buffer_text(json, mesh->shape_count > 0 ? "]}" : "");
}

/* ---- Primitives ---- */

static bool write_shared(mesh_writer *writer) {
    const lmb_source_mesh *mesh = writer->mesh;
    lmb_buffer_text(&writer->shared, "\"attributes\":{");
    const bool ok = write_attribute(writer, "POSITION", mesh->positions, 3, GLTF_FLOAT) &&
                    write_attribute(writer, "NORMAL", mesh->normals, 3, GLTF_FLOAT) &&
                    (!mesh->tangents || write_tangents(writer)) && write_uvs(writer) &&
                    (!mesh->colors || write_colors(writer)) &&
                    (mesh->bind_count == 0 || write_weights(writer));
    lmb_buffer_text(&writer->shared, "}");
    return ok && (mesh->shape_count == 0 || write_targets(writer));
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

bool lmb_glb_write_mesh(glb_output *output, const lmb_source_mesh *mesh) {
    mesh_writer writer = {output, mesh, {.allocator = output->arena->allocator}};
    bool ok = write_shared(&writer) &&
              lmb_glb_check_size(output, (uint64_t)mesh->part_count * writer.shared.size);
    lmb_buffer *json = lmb_glb_add_named(output, GLB_MESHES, mesh->name);
    for (int i = 0; ok && i < mesh->part_count; i++) {
        const int indices = write_indices(&writer, mesh->parts[i]);
        lmb_buffer_text(json, i ? ",{" : ",\"primitives\":[{");
        lmb_buffer_append(json, writer.shared.data, writer.shared.size);
        lmb_buffer_format(json, ",\"indices\":%d,\"material\":%d}", indices,
                          mesh->parts[i].material);
        ok = indices >= 0;
    }
    lmb_buffer_text(json, "]");
    write_morphs(&writer, json);
    lmb_buffer_text(json, "}");
    json->failed |= writer.shared.failed;
    lmb_buffer_release(&writer.shared);
    return ok;
}
