#include "formats/gltf/write/instances.h"

#include "base/assert.h"
#include "formats/gltf/write/meshes.h"
#include "formats/gltf/write/references.h"
#include "source/weights.h"

#include <math.h>
#include <string.h>

static const float SAME_WEIGHT = 1e-4F;

/* ---- Weights ---- */

/* The file's weights for a vertex, added up for each bind into `shares`. Returns their sum. */
static double gather_shares(const lmb_source_mesh *saved, int vertex, double *shares,
                            bool *has_negative) {
    double sum = 0;
    for (uint32_t i = saved->influence_starts[vertex]; i < saved->influence_starts[vertex + 1];
         i++) {
        const double weight = (double)saved->influences[i].weight;
        shares[saved->influences[i].bind] += fmax(weight, 0);
        sum += fmax(weight, 0);
        *has_negative |= weight < -LMB_HARMLESS_WEIGHT_ERROR;
    }
    return sum;
}

/* Sorting and rounding are no change, and nor is the bind that an unweighted vertex was given.
 * `shares` has a zero for each bind, before and after. */
static bool has_changed(const lmb_source_mesh *saved, const lmb_source_mesh *mesh, int vertex,
                        double *shares) {
    bool differs = false;
    const double sum = gather_shares(saved, vertex, shares, &differs);
    differs |= fabs(sum - 1) > LMB_HARMLESS_WEIGHT_ERROR;
    for (uint32_t i = mesh->influence_starts[vertex]; i < mesh->influence_starts[vertex + 1]; i++) {
        double *share = &shares[mesh->influences[i].bind];
        differs |= fabs(*share - sum * (double)mesh->influences[i].weight) > (double)SAME_WEIGHT;
        *share = 0;
    }
    for (uint32_t i = saved->influence_starts[vertex]; i < saved->influence_starts[vertex + 1];
         i++) {
        differs |= shares[saved->influences[i].bind] > 0;
        shares[saved->influences[i].bind] = 0;
    }
    return differs && sum > 0;
}

/* A mesh with the primitive's own vertices, and only their weights. A vertex that no triangle uses,
 * or that follows a bind which the file's skin lacks, follows the first joint or none. */
static bool gather_weights(glb_output *output, const lmb_source_mesh *mesh, int binds_needed,
                           const gltf_vertex_map *map, lmb_source_mesh *gathered) {
    const uint32_t *own_starts = mesh->influence_starts + map->first_vertex;
    const size_t count = (size_t)map->element_count;
    int *vertices = lmb_gltf_spend(output->original, (lmb_json){0}, count, 8 * sizeof(float))
                        ? LMB_NEW(output->arena, int, count)
                        : NULL; /* from 1 */
    uint32_t *starts = LMB_NEW(output->arena, uint32_t, count + 1);
    lmb_influence *influences = LMB_NEW(output->arena, lmb_influence,
                                        count + own_starts[map->vertex_count] - own_starts[0]);
    if (!vertices || !starts || !influences) {
        return false;
    }
    for (int i = 0; i < map->vertex_count; i++) {
        vertices[map->picks[i]] = i + 1;
    }
    for (size_t element = 0; element < count; element++) {
        const int vertex = vertices[element] - 1;
        uint32_t end = starts[element];
        if (vertex < 0) {
            influences[end++] = (lmb_influence){0, 1};
        }
        for (uint32_t i = vertex < 0 ? 0 : own_starts[vertex];
             vertex >= 0 && i < own_starts[vertex + 1]; i++) {
            influences[end] = mesh->influences[i];
            end += influences[end].bind < binds_needed;
        }
        starts[element + 1] = end;
    }
    *gathered = (lmb_source_mesh){.vertex_count = map->element_count,
                                  .bind_count = binds_needed,
                                  .influence_starts = starts,
                                  .influences = influences};
    return true;
}

static bool is_no_weight_set(void *context, lmb_dom *attribute) {
    (void)context;
    return !attribute->name || (strncmp(attribute->name, "JOINTS_", 7) != 0 &&
                                strncmp(attribute->name, "WEIGHTS_", 8) != 0);
}

/* Draco lets some of a primitive's attributes be plain, so the rest stay compressed. */
static bool replace_weights(glb_output *output, const lmb_source_mesh *mesh, int index) {
    const gltf_mesh *saved = &output->original->loaded_meshes[index];
    const lmb_dom *primitives =
        lmb_dom_member(lmb_glb_item(output, GLB_MESHES, index), "primitives");
    bool ok = lmb_glb_check_weights(output->source, mesh);
    for (const gltf_vertex_map *map = saved->maps; ok && map < saved->maps + saved->map_count;
         map++) {
        lmb_dom *primitive = lmb_dom_item(primitives, map->primitive);
        lmb_source_mesh gathered;
        lmb_glb_visit(primitive, "attributes/*", is_no_weight_set, NULL);
        lmb_glb_visit(primitive, "extensions/KHR_draco_mesh_compression/attributes/*",
                      is_no_weight_set, NULL);
        ok = gather_weights(output, mesh, saved->binds_needed, map, &gathered) &&
             lmb_glb_write_weights(output, &gathered, lmb_dom_member(primitive, "attributes"));
    }
    return ok;
}

static bool update_weights(glb_output *output, const lmb_source_mesh *mesh, int index) {
    const lmb_source_mesh *saved = &output->original->loaded_meshes[index].mesh;
    LMB_ASSERT(mesh->vertex_count >= saved->vertex_count);
    double *shares = LMB_NEW(output->arena, double, mesh->bind_count);
    for (int vertex = 0; shares && vertex < saved->vertex_count; vertex++) {
        if (has_changed(saved, mesh, vertex, shares)) {
            return replace_weights(output, mesh, index);
        }
    }
    return shares != NULL;
}

/* ---- Dropping ---- */

/* The node stays, as the joint does: clips may move it, and others hang from it. */
static void take_off_mesh(lmb_dom *node) {
    if (lmb_dom_member(node, "mesh")) {
        lmb_dom_remove(node, "mesh");
        lmb_dom_remove(node, "skin");
        lmb_dom_remove(node, "weights");
        lmb_glb_remove_extension(node, "EXT_mesh_gpu_instancing");
    }
}

static bool keeps_its_mesh(void *context, lmb_dom *node) {
    const glb_output *output = context;
    const int index = lmb_dom_whole(node);
    return lmb_dom_member(lmb_glb_item(output, GLB_NODES, index), "mesh") ||
           !lmb_json_exists(lmb_json_member(lmb_json_item(output->original->nodes, index), "mesh"));
}

static void drop_others(glb_output *output, const bool *is_kept) {
    const gltf_document *original = output->original;
    for (int i = 0; i < original->instance_count; i++) {
        if (!is_kept[i]) {
            take_off_mesh(lmb_glb_item(output, GLB_NODES, original->instances[i].node));
            output->was_used[GLB_MESHES][original->instances[i].mesh] = true;
        }
    }
    for (int i = 0; output->source->has_dropped_all_meshes && i < output->old_counts[GLB_NODES];
         i++) {
        take_off_mesh(lmb_glb_item(output, GLB_NODES, i));
    }
    for (glb_list list = GLB_MESHES; output->source->has_dropped_all_meshes && list <= GLB_IMAGES;
         list++) {
        memset(output->was_used[list], true, (size_t)output->old_counts[list]);
    }
    lmb_glb_visit_mentions(output, GLB_NODES, keeps_its_mesh, output);
}

bool lmb_glb_update_instances(glb_output *output) {
    const gltf_document *original = output->original;
    bool *is_kept = LMB_NEW(output->arena, bool, original->instance_count);
    bool *is_updated = LMB_NEW(output->arena, bool, output->old_counts[GLB_MESHES]);
    if (!is_kept || !is_updated) {
        return false;
    }
    for (int i = 0; i < output->source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &output->source->meshes[i];
        if (mesh->origin == 0) {
            continue;
        }
        LMB_ASSERT(mesh->origin <= original->instance_count);
        const int index = original->instances[mesh->origin - 1].mesh;
        is_kept[mesh->origin - 1] = true;
        if (mesh->bind_count > 0 && !is_updated[index] && !update_weights(output, mesh, index)) {
            return false;
        }
        is_updated[index] |= mesh->bind_count > 0;
    }
    drop_others(output, is_kept);
    return true;
}
