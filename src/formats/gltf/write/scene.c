/* With no original the joints are the first nodes, and whatever glTF needs besides follows them. */
#include "formats/gltf/write/scene.h"

#include "base/maths.h"
#include "formats/gltf/nodes.h"
#include "formats/gltf/write/meshes.h"
#include "formats/gltf/write/references.h"

/* glTF's validator allows a rotation to be this far from unit length, for the sake of bytes. */
static const float UNIT_LENGTH_ERROR = 0.006F;

typedef struct glb_node {
    int parent;    /* or -1 */
    int last_skin; /* that lists it as a joint, or -1 */
    bool is_joint;
} glb_node;

typedef struct scene_writer {
    glb_output *output;
    const int *materials;
    glb_node *nodes; /* with room for all that can be added */
    lmb_table skin_of_binds;
} scene_writer;

static int add_node(const scene_writer *writer, const char *name, int parent) {
    const int index = lmb_glb_count(writer->output, GLB_NODES);
    lmb_glb_add(writer->output, GLB_NODES, name);
    writer->nodes[index] = (glb_node){parent, -1, false};
    return index;
}

static lmb_dom *node_at(const scene_writer *writer, int node) {
    return lmb_glb_item(writer->output, GLB_NODES, node);
}

/* ---- The original's nodes ---- */

static bool read_saved_transform(const glb_output *output, int node, lmb_transform *transform) {
    return lmb_gltf_read_transform(output->original, lmb_json_item(output->original->nodes, node),
                                   transform);
}

bool lmb_glb_free_node(glb_output *output, int node) {
    lmb_dom *json = lmb_glb_item(output, GLB_NODES, node);
    lmb_transform saved;
    if (!lmb_dom_member(json, "matrix")) {
        return true;
    }
    if (!read_saved_transform(output, node, &saved)) {
        return false;
    }
    lmb_glb_put_transform(json, saved);
    return true;
}

/* The node of a skinned mesh moves nothing. */
bool lmb_glb_is_rotated(const glb_output *output, int node) {
    const lmb_json json = lmb_json_item(output->original->nodes, node);
    const lmb_quat q = output->source->rotated_by;
    return (q.x != 0 || q.y != 0 || q.z != 0) && output->original->loaded_nodes[node].parent < 0 &&
           (!lmb_json_exists(lmb_json_member(json, "skin")) ||
            lmb_json_exists(lmb_json_member(json, "children")));
}

lmb_transform lmb_glb_move_transform(const glb_output *output, int node, lmb_transform transform) {
    const lmb_source *source = output->source;
    transform.translation = lmb_vec3_scale(transform.translation, source->scaled_by);
    if (lmb_glb_is_rotated(output, node)) {
        transform.translation = lmb_quat_rotate(source->rotated_by, transform.translation);
        transform.rotation = lmb_quat_mul(source->rotated_by, transform.rotation);
    }
    return transform;
}

bool lmb_glb_rotations_match(lmb_quat saved, lmb_quat rotation) {
    const lmb_quat a = lmb_quat_normalize(saved);
    const lmb_quat b = lmb_quat_normalize(rotation);
    return fabsf(sqrtf(lmb_quat_dot(saved, saved)) - 1) < UNIT_LENGTH_ERROR &&
           fabsf(a.x - b.x) + fabsf(a.y - b.y) + fabsf(a.z - b.z) + fabsf(a.w - b.w) < 1e-6F;
}

static bool are_equal(lmb_vec3 a, lmb_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* `rest` is NULL for a node that is no joint. */
static bool update_transform(const scene_writer *writer, int node, const lmb_transform *rest) {
    lmb_transform saved;
    if (!read_saved_transform(writer->output, node, &saved)) {
        return false;
    }
    lmb_transform now = rest ? *rest : lmb_glb_move_transform(writer->output, node, saved);
    if (!are_equal(saved.translation, now.translation) || !are_equal(saved.scale, now.scale) ||
        !lmb_glb_rotations_match(saved.rotation, now.rotation)) {
        now.rotation = lmb_quat_normalize(now.rotation);
        lmb_glb_put_transform(node_at(writer, node), now);
    }
    return true;
}

/* ---- Joints ---- */

static bool make_room(scene_writer *writer) {
    glb_output *output = writer->output;
    const lmb_source *source = output->source;
    size_t most_nodes = (size_t)output->old_counts[GLB_NODES] + (size_t)source->joint_count + 1;
    for (int i = 0; i < source->mesh_count; i++) {
        most_nodes += 1 + (size_t)source->meshes[i].bind_count;
    }
    writer->nodes = LMB_NEW(output->arena, glb_node, most_nodes);
    output->joint_nodes = LMB_NEW(output->arena, int, source->joint_count);
    output->mesh_nodes = LMB_NEW(output->arena, int, source->mesh_count);
    for (int i = 0; writer->nodes && i < output->old_counts[GLB_NODES]; i++) {
        writer->nodes[i] = (glb_node){output->original->loaded_nodes[i].parent, -1, false};
    }
    return writer->nodes && output->joint_nodes && output->mesh_nodes;
}

/* Parents come first. */
static bool write_joints(const scene_writer *writer) {
    glb_output *output = writer->output;
    bool ok = true;
    for (int i = 0; ok && i < output->source->joint_count; i++) {
        const lmb_source_joint *joint = &output->source->joints[i];
        const int node = joint->origin ? joint->origin - 1 : add_node(writer, joint->name, -1);
        output->joint_nodes[i] = node;
        writer->nodes[node] =
            (glb_node){joint->parent < 0 ? -1 : output->joint_nodes[joint->parent], -1, true};
        lmb_glb_rename(node_at(writer, node), joint->name);
        if (joint->origin) {
            ok = update_transform(writer, node, &joint->rest);
        } else {
            lmb_glb_put_transform(node_at(writer, node), joint->rest);
        }
    }
    for (int node = 0; ok && node < output->old_counts[GLB_NODES]; node++) {
        ok = writer->nodes[node].is_joint || update_transform(writer, node, NULL);
    }
    return ok && !output->pool.failed;
}

/* ---- Skins ---- */

static int write_inverse_binds(glb_output *output, const lmb_source_mesh *mesh) {
    float *numbers = lmb_glb_room(output, (size_t)mesh->bind_count, 16 * sizeof(float));
    for (int i = 0; numbers && i < 16 * mesh->bind_count; i++) {
        const int row = i % 4;
        const int column = i / 4 % 4;
        numbers[i] =
            row < 3 ? mesh->binds[i / 16].joint_from_mesh.m[row][column] : (float)(column == 3);
    }
    return lmb_glb_accessor(
        output, (glb_array){numbers, mesh->bind_count, 16, GLTF_FLOAT, .use = GLB_USE_MATRICES});
}

/* A skin may list a node only once, so a joint's further binds each get a child that follows it. */
static int write_skin(scene_writer *writer, const lmb_source_mesh *mesh) {
    glb_output *output = writer->output;
    const int next = lmb_glb_count(output, GLB_SKINS);
    const int skin = lmb_table_add(&writer->skin_of_binds, mesh->binds,
                                   (size_t)mesh->bind_count * sizeof(lmb_bind), next);
    if (skin != next) {
        return skin;
    }
    const int matrices = write_inverse_binds(output, mesh);
    lmb_dom *json = lmb_glb_add(output, GLB_SKINS, NULL);
    lmb_dom_put_number(json, "inverseBindMatrices", matrices);
    for (int i = 0; i < mesh->bind_count; i++) {
        int node = output->joint_nodes[mesh->binds[i].joint];
        if (writer->nodes[node].last_skin == skin) {
            node = add_node(writer, "", node);
        }
        writer->nodes[node].last_skin = skin;
        lmb_dom_put_number(lmb_dom_array(json, "joints"), NULL, node);
    }
    return matrices < 0 ? -1 : skin;
}

/* Being in a skin is all that marks a bone, so those that move no vertex get a skin with no mesh.
 */
static void write_skeleton(const scene_writer *writer) {
    glb_output *output = writer->output;
    lmb_dom *joints = NULL;
    for (int i = 0; i < output->source->joint_count; i++) {
        const lmb_source_joint *joint = &output->source->joints[i];
        glb_node *node = &writer->nodes[output->joint_nodes[i]];
        if (joint->kind == LMB_JOINT_BONE && !joint->origin && node->last_skin < 0) {
            joints =
                joints ? joints : lmb_dom_array(lmb_glb_add(output, GLB_SKINS, NULL), "joints");
            lmb_dom_put_number(joints, NULL, output->joint_nodes[i]);
            node->last_skin = lmb_glb_count(output, GLB_SKINS) - 1;
        }
    }
}

/* The joints of a skin need a root in common, so where several roots have joints of the new skins
 * they are put under one. Joints are in depth-first order, so a tree is a run of them. */
static void join_roots(const scene_writer *writer) {
    const glb_output *output = writer->output;
    int skinned_trees = 0;
    bool is_counted = false;
    for (int i = 0; i < output->source->joint_count; i++) {
        const glb_node *node = &writer->nodes[output->joint_nodes[i]];
        is_counted &= node->parent >= 0;
        if (!is_counted && node->last_skin >= 0) {
            is_counted = true;
            skinned_trees++;
        }
    }
    const int root = skinned_trees > 1 ? add_node(writer, "root", -1) : -1;
    for (int i = 0; i < output->source->joint_count; i++) {
        glb_node *node = &writer->nodes[output->joint_nodes[i]];
        node->parent = node->parent < 0 ? root : node->parent;
    }
}

/* ---- Meshes ---- */

static bool is_mirrored(const scene_writer *writer, const lmb_source_mesh *mesh) {
    int mirrored = 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_bind *bind = &mesh->binds[mesh->influences[mesh->influence_starts[i]].bind];
        mirrored += (lmb_matrix_determinant(&writer->output->model_from_joint[bind->joint]) < 0) !=
                    (lmb_matrix_determinant(&bind->joint_from_mesh) < 0);
    }
    return mirrored > mesh->vertex_count / 2;
}

/* Gives the node, or -1. */
static int place_mesh(scene_writer *writer, const lmb_source_mesh *mesh, int index) {
    const glb_output *output = writer->output;
    int node = mesh->bind_count == 0 ? output->joint_nodes[mesh->joint] : -1;
    if (node < 0 || lmb_dom_member(node_at(writer, node), "mesh") ||
        output->source->joints[mesh->joint].kind == LMB_JOINT_BONE) {
        node = add_node(writer, mesh->name, node);
    }
    lmb_dom_put_number(node_at(writer, node), "mesh", index);
    if (mesh->bind_count == 0) {
        return node;
    }
    const int skin = write_skin(writer, mesh);
    lmb_dom_put_number(node_at(writer, node), "skin", skin);
    if (is_mirrored(writer, mesh)) {
        /* This node moves no vertex, but engines take the winding of the triangles from it. */
        lmb_dom_put_floats(node_at(writer, node), "scale", (const float[]){-1, 1, 1}, 3);
    }
    return skin < 0 ? -1 : node;
}

static bool write_mesh(scene_writer *writer, const lmb_source_mesh *mesh, int *node) {
    glb_output *output = writer->output;
    if (mesh->origin) {
        const gltf_instance instance = output->original->instances[mesh->origin - 1];
        *node = instance.node >= 0 ? instance.node : place_mesh(writer, mesh, instance.mesh);
    } else if (mesh->part_count == 0) {
        lmb_source_warn(output->source, "geometry-dropped",
                        "mesh \"%s\" has no triangles, and is left out", mesh->name);
        *node = -1;
        return true;
    } else {
        const int index = lmb_glb_count(output, GLB_MESHES);
        *node = lmb_glb_write_mesh(output, mesh, writer->materials)
                    ? place_mesh(writer, mesh, index)
                    : -1;
    }
    return *node >= 0;
}

/* ---- The hierarchy ---- */

static bool stays_in_place(const scene_writer *writer, int node) {
    const glb_output *output = writer->output;
    return node < output->old_counts[GLB_NODES] &&
           writer->nodes[node].parent == output->original->loaded_nodes[node].parent;
}

static bool stays_listed(void *writer, lmb_dom *item) {
    const int node = lmb_dom_whole(item);
    const glb_output *output = ((const scene_writer *)writer)->output;
    return node < 0 || node >= output->old_counts[GLB_NODES] || stays_in_place(writer, node);
}

/* Where new roots go, or NULL. A file whose scene lists no nodes shows them all, and still must. */
static lmb_dom *find_scene(glb_output *output) {
    const int index = lmb_max_int(lmb_dom_whole(lmb_dom_member(output->root, "scene")), 0);
    lmb_dom *scene = lmb_glb_item(output, GLB_SCENES, index);
    if (output->old_counts[GLB_NODES] > 0) {
        return lmb_dom_count(lmb_dom_member(scene, "nodes")) > 0 ? scene : NULL;
    }
    lmb_dom_put_number(output->root, "scene", index);
    return scene ? scene : lmb_glb_add(output, GLB_SCENES, NULL);
}

static void link_nodes(scene_writer *writer) {
    glb_output *output = writer->output;
    lmb_dom *scene = find_scene(output);
    lmb_glb_visit(output->root, "nodes/*/children/*", stays_listed, writer);
    lmb_glb_visit(output->root, "scenes/*/nodes/*", stays_listed, writer);
    for (int node = 0; node < lmb_glb_count(output, GLB_NODES); node++) {
        const int parent = writer->nodes[node].parent;
        if (!stays_in_place(writer, node)) {
            lmb_dom_put_number(parent < 0 ? lmb_dom_array(scene, "nodes")
                                          : lmb_dom_array(node_at(writer, parent), "children"),
                               NULL, node);
        }
    }
}

bool lmb_glb_write_scene(glb_output *output, const int *materials) {
    scene_writer writer = {
        .output = output, .materials = materials, .skin_of_binds = {.arena = output->arena}};
    bool ok = make_room(&writer) && write_joints(&writer);
    for (int i = 0; ok && i < output->source->mesh_count; i++) {
        ok = write_mesh(&writer, &output->source->meshes[i], &output->mesh_nodes[i]);
    }
    if (!ok || output->pool.failed) {
        return false;
    }
    write_skeleton(&writer);
    join_roots(&writer);
    link_nodes(&writer);
    return !output->pool.failed;
}
