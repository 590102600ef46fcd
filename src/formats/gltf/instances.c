#include "formats/gltf/instances.h"

#include "base/limits.h"
#include "base/maths.h"
#include "formats/gltf/meshes.h"
#include "formats/gltf/nodes.h"
#include "formats/gltf/shapes.h"

#include <stdio.h>
#include <string.h>

typedef struct loaded_skin {
    int bind_count;
    const lmb_bind *binds; /* NULL until it is first used */
} loaded_skin;

/* What the nodes that show one mesh start their morphs from. */
typedef struct loaded_targets {
    int count;
    lmb_source_morph *morphs; /* NULL until they are first used */
} loaded_targets;

typedef struct instance_reader {
    gltf_document *gltf;
    loaded_targets *targets;
    loaded_skin *skins;
    int64_t vertex_count, index_count; /* of all instances so far */
} instance_reader;

/* ---- Morphs ---- */

/* Some exporters list fewer weights than there are targets, so the count is not checked. */
static bool read_rest_weights(const gltf_document *gltf, lmb_json object, lmb_source_morph *morphs,
                              int count) {
    const int listed = lmb_json_count(lmb_json_member(object, "weights"));
    float *weights = LMB_NEW(gltf->scratch, float, listed);
    if (!weights || !lmb_gltf_numbers(gltf, object, "weights", listed, weights)) {
        return false;
    }
    for (int i = 0; i < lmb_min_int(count, listed); i++) {
        morphs[i].rest_weight = weights[i];
    }
    return true;
}

static bool load_targets(const gltf_document *gltf, lmb_json mesh, loaded_targets *targets) {
    lmb_json names = lmb_json_member(lmb_json_member(mesh, "extras"), "targetNames");
    if (!lmb_json_exists(names)) {
        const lmb_json first = lmb_json_item(lmb_json_member(mesh, "primitives"), 0);
        names = lmb_json_member(lmb_json_member(first, "extras"), "targetNames");
    }
    targets->count = lmb_gltf_target_count(mesh);
    targets->morphs = LMB_NEW(gltf->scratch, lmb_source_morph, targets->count);
    for (int i = 0; targets->morphs && i < targets->count; i++) {
        const lmb_json name = lmb_json_item(names, i);
        char numbered[32];
        const int length = snprintf(numbered, sizeof numbered, "target_%d", i);
        targets->morphs[i].name =
            name.type == LMB_JSON_STRING
                ? lmb_json_string(&gltf->source->arena, name)
                : lmb_arena_string(&gltf->source->arena, numbered, (size_t)length);
        if (!targets->morphs[i].name) {
            return false;
        }
    }
    return targets->morphs && read_rest_weights(gltf, mesh, targets->morphs, targets->count);
}

static bool add_morphs(const instance_reader *reader, lmb_json node, int mesh) {
    gltf_document *gltf = reader->gltf;
    lmb_source *source = gltf->source;
    loaded_targets *targets = &reader->targets[mesh];
    if (!targets->morphs && !load_targets(gltf, lmb_json_item(gltf->meshes, mesh), targets)) {
        return false;
    }
    const int first = source->morph_count;
    for (int i = 0; i < targets->count; i++) {
        lmb_source_morph *morph = lmb_source_add_morph(source, targets->morphs[i].name);
        if (!morph || !lmb_gltf_spend(gltf, node, strlen(morph->name), 1)) {
            return false;
        }
        *morph = targets->morphs[i];
    }
    return targets->count == 0 ||
           read_rest_weights(gltf, node, source->morphs + first, targets->count);
}

static bool renumber_shapes(lmb_source *source, lmb_source_mesh *mesh, int first_morph) {
    lmb_source_shape *shapes =
        lmb_arena_copy(&source->arena, mesh->shapes, (size_t)mesh->shape_count, sizeof *shapes);
    for (int i = 0; shapes && i < mesh->shape_count; i++) {
        shapes[i].morph += first_morph;
    }
    mesh->shapes = shapes;
    return shapes != NULL;
}

/* ---- Skins ---- */

static bool load_skin(gltf_document *gltf, lmb_json json, loaded_skin *skin) {
    const lmb_json joints = lmb_json_member(json, "joints");
    const int count = lmb_json_count(joints);
    int accessor = -1;
    gltf_array matrices = {0};
    if (!lmb_gltf_index(gltf, json, "inverseBindMatrices", gltf->accessors, &accessor) ||
        (accessor >= 0 &&
         !lmb_gltf_read_accessor(gltf, gltf->scratch, accessor, 16, 16, &matrices))) {
        return false;
    }
    if (matrices.data && matrices.count < count) {
        return lmb_gltf_damaged(gltf, json, "has %d joints, but only %d inverse bind matrices",
                                count, matrices.count);
    }
    lmb_bind *binds = LMB_NEW(&gltf->source->arena, lmb_bind, count);
    for (uint32_t i = 0; binds && i < (uint32_t)count; i++) {
        float numbers[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
        if (!lmb_gltf_as_index(gltf, lmb_json_item(joints, (int)i), gltf->nodes, &binds[i].joint) ||
            (matrices.data && !lmb_gltf_gather(gltf, &matrices, &i, 1, numbers, 16))) {
            return false;
        }
        binds[i].joint_from_mesh = lmb_gltf_matrix(numbers);
    }
    *skin = (loaded_skin){count, binds};
    return binds != NULL;
}

/* It takes both weights and a skin to make a mesh skinned. */
static bool attach_skin(const instance_reader *reader, lmb_json node, int binds_needed,
                        lmb_source_mesh *mesh) {
    gltf_document *gltf = reader->gltf;
    int index = -1;
    if (!lmb_gltf_index(gltf, node, "skin", gltf->skins, &index)) {
        return false;
    }
    if (index < 0 || binds_needed == 0) {
        mesh->influence_starts = NULL;
        mesh->influences = NULL;
        return true;
    }
    loaded_skin *skin = &reader->skins[index];
    if (!skin->binds && !load_skin(gltf, lmb_json_item(gltf->skins, index), skin)) {
        return false;
    }
    mesh->bind_count = skin->bind_count;
    mesh->binds = skin->binds;
    return binds_needed <= skin->bind_count ||
           lmb_gltf_damaged(gltf, node, "its mesh is weighted to joint %d, of a skin with only %d",
                            binds_needed - 1, skin->bind_count);
}

/* ---- Meshes ---- */

/* Instances share their arrays here, but each is a copy once it is cooked. */
static bool account_for(instance_reader *reader, lmb_json at, const lmb_source_mesh *mesh) {
    reader->vertex_count += mesh->vertex_count;
    reader->index_count += mesh->index_count;
    if (reader->vertex_count > LMB_MAX_VERTICES || reader->index_count > LMB_MAX_INDICES) {
        return lmb_gltf_fail(reader->gltf, at, LMB_ERROR_LIMIT,
                             "the scene has more than the limit of %d vertices or %d triangles",
                             LMB_MAX_VERTICES, LMB_MAX_INDICES / 3);
    }
    size_t bytes = (size_t)mesh->vertex_count * 2 * sizeof(lmb_vec3) +
                   (size_t)mesh->index_count * sizeof(uint32_t) +
                   (size_t)mesh->bind_count * sizeof(lmb_bind) + strlen(mesh->name);
    if (mesh->influences) {
        bytes += mesh->influence_starts[mesh->vertex_count] * sizeof(lmb_influence);
    }
    for (int i = 0; i < mesh->shape_count; i++) {
        bytes += (size_t)mesh->shapes[i].count * 2 * sizeof(lmb_vec3);
    }
    return lmb_gltf_spend(reader->gltf, at, bytes, 1);
}

/* `joint` is the node's index, or -1 for a mesh that stands alone. */
static bool add_instance(instance_reader *reader, int joint, int mesh_index) {
    gltf_document *gltf = reader->gltf;
    lmb_source *source = gltf->source;
    const lmb_json node = lmb_json_item(gltf->nodes, joint);
    const lmb_json json = lmb_json_item(gltf->meshes, mesh_index);
    const int first_morph = source->morph_count;
    if (!add_morphs(reader, node, mesh_index)) {
        return false;
    }
    if (joint >= 0) {
        gltf->loaded_nodes[joint].first_morph = first_morph;
        gltf->loaded_nodes[joint].morph_count = source->morph_count - first_morph;
    }
    gltf_mesh *shared = &gltf->loaded_meshes[mesh_index];
    if (!gltf->reader->clips_only && !shared->mesh.name &&
        !lmb_gltf_read_mesh(gltf, json, shared)) {
        return false;
    }
    if (shared->mesh.vertex_count == 0) {
        return true;
    }
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, shared->mesh.name);
    if (!mesh) {
        return false;
    }
    *mesh = shared->mesh;
    mesh->joint = joint;
    gltf->instances[gltf->instance_count++] = (gltf_instance){joint, mesh_index};
    mesh->origin = gltf->instance_count;
    if (joint >= 0 && *source->joints[joint].name) {
        mesh->name = source->joints[joint].name;
    }
    return renumber_shapes(source, mesh, first_morph) &&
           attach_skin(reader, node, shared->binds_needed, mesh) &&
           account_for(reader, joint >= 0 ? node : json, mesh);
}

bool lmb_gltf_read_instances(gltf_document *gltf) {
    const int node_count = lmb_json_count(gltf->nodes);
    const int mesh_count = lmb_json_count(gltf->meshes);
    instance_reader reader = {.gltf = gltf,

                              .targets = LMB_NEW(gltf->scratch, loaded_targets, mesh_count),
                              .skins =
                                  LMB_NEW(gltf->scratch, loaded_skin, lmb_json_count(gltf->skins))};
    gltf->loaded_meshes = LMB_NEW(gltf->scratch, gltf_mesh, mesh_count);
    gltf->instances = LMB_NEW(gltf->scratch, gltf_instance, lmb_max_int(node_count, mesh_count));
    bool ok = gltf->loaded_meshes && gltf->instances && reader.targets && reader.skins;
    for (int node = 0; ok && node < node_count; node++) {
        int mesh = -1;
        ok = lmb_gltf_index(gltf, lmb_json_item(gltf->nodes, node), "mesh", gltf->meshes, &mesh) &&
             (mesh < 0 || !gltf->loaded_nodes[node].is_in_scene ||
              gltf->loaded_nodes[node].is_hidden || add_instance(&reader, node, mesh));
    }
    /* A file with no nodes is a library of meshes. */
    for (int mesh = 0; ok && node_count == 0 && mesh < mesh_count; mesh++) {
        ok = add_instance(&reader, -1, mesh);
    }
    return ok;
}
