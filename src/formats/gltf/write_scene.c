/* Nodes and skins. The joints are the first nodes, and whatever glTF needs besides follows them. */
#include "formats/gltf/output.h"

#include "base/maths.h"
#include "source/evaluate.h"

typedef struct glb_node {
    const char *name;
    lmb_transform rest;
    int parent, first_child, next_sibling; /* -1 for none, like the three below */
    int mesh, skin;
    int last_skin; /* that lists it as a joint */
} glb_node;

typedef struct scene_writer {
    glb_output *output;
    int node_count;
    glb_node *nodes;
    lmb_table skin_of_binds;
} scene_writer;

/* The list has room for all that can be added. */
static int add_node(scene_writer *writer, const char *name, int parent) {
    writer->nodes[writer->node_count] =
        (glb_node){name, LMB_TRANSFORM_IDENTITY, parent, -1, -1, -1, -1, -1};
    return writer->node_count++;
}

static bool add_joints(scene_writer *writer) {
    const lmb_source *source = writer->output->source;
    size_t most_nodes = (size_t)source->joint_count + 1;
    for (int i = 0; i < source->mesh_count; i++) {
        most_nodes += 1 + (size_t)source->meshes[i].bind_count;
    }
    writer->nodes = LMB_NEW(writer->output->arena, glb_node, most_nodes);
    if (!writer->nodes) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        add_node(writer, source->joints[i].name, source->joints[i].parent);
        writer->nodes[i].rest = source->joints[i].rest;
    }
    return true;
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
    const int next = output->counts[GLB_SKINS];
    const int skin = lmb_table_add(&writer->skin_of_binds, mesh->binds,
                                   (size_t)mesh->bind_count * sizeof(lmb_bind), next);
    if (skin != next) {
        return skin;
    }
    const int matrices = write_inverse_binds(output, mesh);
    lmb_buffer *json = lmb_glb_add(output, GLB_SKINS);
    lmb_buffer_format(json, "{\"inverseBindMatrices\":%d,\"joints\":[", matrices);
    for (int i = 0; i < mesh->bind_count; i++) {
        int node = mesh->binds[i].joint;
        if (writer->nodes[node].last_skin == skin) {
            node = add_node(writer, "", node);
        }
        writer->nodes[node].last_skin = skin;
        lmb_buffer_format(json, "%s%d", i ? "," : "", node);
    }
    lmb_buffer_text(json, "]}");
    return matrices < 0 ? -1 : skin;
}

/* Being in a skin is all that marks a bone, so those that move no vertex get a skin with no mesh.
 */
static void write_skeleton(const scene_writer *writer) {
    const lmb_source *source = writer->output->source;
    lmb_buffer *json = NULL;
    for (int i = 0; i < source->joint_count; i++) {
        if (source->joints[i].kind == LMB_JOINT_BONE && writer->nodes[i].last_skin < 0) {
            const char *before = json ? "," : "{\"joints\":[";
            json = json ? json : lmb_glb_add(writer->output, GLB_SKINS);
            lmb_buffer_format(json, "%s%d", before, i);
            writer->nodes[i].last_skin = writer->output->counts[GLB_SKINS] - 1;
        }
    }
    if (json) {
        lmb_buffer_text(json, "]}");
    }
}

/* The joints of a skin need a root in common, so where several roots have such joints they are
 * put under one. Joints are in depth-first order, so a tree is a run of them. */
static void join_roots(scene_writer *writer) {
    const int joint_count = writer->output->source->joint_count;
    int skinned_trees = 0;
    bool is_counted = false;
    for (int i = 0; i < joint_count; i++) {
        is_counted &= writer->nodes[i].parent >= 0;
        if (!is_counted && writer->nodes[i].last_skin >= 0) {
            is_counted = true;
            skinned_trees++;
        }
    }
    const int root = skinned_trees > 1 ? add_node(writer, "root", -1) : -1;
    for (int i = 0; i < joint_count; i++) {
        writer->nodes[i].parent = writer->nodes[i].parent < 0 ? root : writer->nodes[i].parent;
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

static int place_mesh(scene_writer *writer, const lmb_source_mesh *mesh) {
    if (mesh->bind_count == 0) {
        const bool is_free = writer->nodes[mesh->joint].mesh < 0 &&
                             writer->output->source->joints[mesh->joint].kind != LMB_JOINT_BONE;
        return is_free ? mesh->joint : add_node(writer, mesh->name, mesh->joint);
    }
    const int node = add_node(writer, mesh->name, -1);
    writer->nodes[node].skin = write_skin(writer, mesh);
    /* This node moves no vertex, but engines take the winding of the triangles from it. */
    writer->nodes[node].rest.scale.x = is_mirrored(writer, mesh) ? -1 : 1;
    return writer->nodes[node].skin < 0 ? -1 : node;
}

static bool write_meshes(scene_writer *writer, int *mesh_nodes) {
    glb_output *output = writer->output;
    for (int i = 0; i < output->source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &output->source->meshes[i];
        if (mesh->part_count == 0) {
            lmb_source_warn(output->source, "geometry-dropped",
                            "mesh \"%s\" has no triangles, and is left out", mesh->name);
            mesh_nodes[i] = -1;
            continue;
        }
        mesh_nodes[i] = lmb_glb_write_mesh(output, mesh) ? place_mesh(writer, mesh) : -1;
        if (mesh_nodes[i] < 0) {
            return false;
        }
        writer->nodes[mesh_nodes[i]].mesh = output->counts[GLB_MESHES] - 1;
    }
    return true;
}

/* ---- Nodes ---- */

static void write_siblings(const scene_writer *writer, lmb_buffer *json, const char *opening,
                           int first) {
    for (int node = first; node >= 0; node = writer->nodes[node].next_sibling) {
        lmb_buffer_format(json, "%s%d", node == first ? opening : ",", node);
    }
    lmb_buffer_text(json, first >= 0 ? "]" : "");
}

static void write_transform(lmb_buffer *json, lmb_transform transform) {
    static const char *const names[] = {GLTF_CHANNEL_NAMES};
    lmb_transform identity = LMB_TRANSFORM_IDENTITY;
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        const float *value = lmb_transform_channel(&transform, channel);
        const float *usual = lmb_transform_channel(&identity, channel);
        bool differs = false;
        for (int i = 0; i < lmb_channel_width(channel); i++) {
            differs |= value[i] != usual[i];
        }
        if (differs) {
            lmb_glb_numbers(json, names[channel], value, lmb_channel_width(channel));
        }
    }
}

static void write_nodes(const scene_writer *writer) {
    glb_node *nodes = writer->nodes;
    int first_root = -1;
    for (int i = writer->node_count - 1; i >= 0; i--) {
        int *first = nodes[i].parent < 0 ? &first_root : &nodes[nodes[i].parent].first_child;
        nodes[i].next_sibling = *first;
        *first = i;
    }
    for (const glb_node *node = nodes; node < nodes + writer->node_count; node++) {
        lmb_buffer *json = lmb_glb_add_named(writer->output, GLB_NODES, node->name);
        write_transform(json, node->rest);
        write_siblings(writer, json, ",\"children\":[", node->first_child);
        if (node->mesh >= 0) {
            lmb_buffer_format(json, ",\"mesh\":%d", node->mesh);
        }
        if (node->skin >= 0) {
            lmb_buffer_format(json, ",\"skin\":%d", node->skin);
        }
        lmb_buffer_text(json, "}");
    }
    lmb_buffer *scene = lmb_glb_add(writer->output, GLB_SCENES);
    write_siblings(writer, scene, "{\"nodes\":[", first_root);
    lmb_buffer_text(scene, "}");
}

bool lmb_glb_write_scene(glb_output *output, int *mesh_nodes) {
    scene_writer writer = {.output = output, .skin_of_binds = {.arena = output->arena}};
    if (!add_joints(&writer) || !write_meshes(&writer, mesh_nodes)) {
        return false;
    }
    write_skeleton(&writer);
    join_roots(&writer);
    write_nodes(&writer);
    return true;
}
