#include "formats/gltf/nodes.h"

#include "base/maths.h"

bool lmb_gltf_read_transform(const gltf_document *gltf, lmb_json node, lmb_transform *transform) {
    float m[16] = {0};
    float t[3] = {0, 0, 0};
    float r[4] = {0, 0, 0, 1};
    float s[3] = {1, 1, 1};
    if (!lmb_gltf_numbers(gltf, node, "matrix", 16, m) ||
        !lmb_gltf_numbers(gltf, node, "translation", 3, t) ||
        !lmb_gltf_numbers(gltf, node, "rotation", 4, r) ||
        !lmb_gltf_numbers(gltf, node, "scale", 3, s)) {
        return false;
    }
    *transform = (lmb_transform){{t[0], t[1], t[2]}, {r[0], r[1], r[2], r[3]}, {s[0], s[1], s[2]}};
    if (lmb_json_exists(lmb_json_member(node, "matrix"))) {
        const lmb_matrix matrix = lmb_gltf_matrix(m);
        *transform = lmb_transform_from_matrix(&matrix);
    }
    return true;
}

static bool add_joint(const gltf_document *gltf, lmb_json node) {
    lmb_source_joint *joint = lmb_source_add_joint(gltf->source, lmb_gltf_name(gltf, node));
    if (!joint) {
        return false;
    }
    joint->kind = LMB_JOINT_NODE;
    joint->origin = gltf->source->joint_count;
    joint->is_scenery = lmb_json_exists(lmb_json_member(node, "camera")) ||
                        lmb_json_exists(lmb_gltf_extension(node, "KHR_lights_punctual"));
    return lmb_gltf_read_transform(gltf, node, &joint->rest);
}

static bool link_children(const gltf_document *gltf, int parent) {
    lmb_json children;
    if (!lmb_gltf_member(gltf, lmb_json_item(gltf->nodes, parent), "children", LMB_JSON_ARRAY,
                         &children)) {
        return false;
    }
    for (int i = 0; i < lmb_json_count(children); i++) {
        const lmb_json item = lmb_json_item(children, i);
        int child = 0;
        if (!lmb_gltf_as_index(gltf, item, gltf->nodes, &child)) {
            return false;
        }
        lmb_source_joint *joint = &gltf->source->joints[child];
        if (joint->parent >= 0 && joint->parent != parent) {
            return lmb_gltf_damaged(gltf, item, "node %d is already a child of node %d", child,
                                    joint->parent);
        }
        joint->parent = parent;
    }
    return true;
}

/* With no scene to go by, everything is shown. */
static bool mark_scene_roots(const gltf_document *gltf) {
    int scene = 0;
    lmb_json roots;
    if (!lmb_gltf_index(gltf, gltf->root, "scene", gltf->scenes, &scene) ||
        !lmb_gltf_member(gltf, lmb_json_item(gltf->scenes, scene), "nodes", LMB_JSON_ARRAY,
                         &roots)) {
        return false;
    }
    for (int i = 0; i < gltf->source->joint_count; i++) {
        gltf->loaded_nodes[i].is_in_scene = lmb_json_count(roots) == 0;
    }
    for (int i = 0; i < lmb_json_count(roots); i++) {
        int node = 0;
        if (!lmb_gltf_as_index(gltf, lmb_json_item(roots, i), gltf->nodes, &node)) {
            return false;
        }
        gltf->loaded_nodes[node].is_in_scene = true;
    }
    return true;
}

static bool is_hidden(lmb_json node) {
    const lmb_json visible =
        lmb_json_member(lmb_gltf_extension(node, "KHR_node_visibility"), "visible");
    return visible.type == LMB_JSON_BOOLEAN && !lmb_json_is_true(visible);
}

/* Its parent is settled. */
static void settle(const gltf_document *gltf, int index) {
    lmb_source_joint *joint = &gltf->source->joints[index];
    gltf_node *node = &gltf->loaded_nodes[index];
    const gltf_node above = joint->parent < 0 ? (gltf_node){0} : gltf->loaded_nodes[joint->parent];
    node->parent = joint->parent;
    node->is_in_scene |= above.is_in_scene;
    node->is_hidden = above.is_hidden || is_hidden(lmb_json_item(gltf->nodes, index));
    joint->is_scenery |= !node->is_in_scene;
}

/* Climbs from each node to one that is settled, then settles those between on the way down. */
static bool mark_scene_descendants(const gltf_document *gltf) {
    const lmb_source_joint *joints = gltf->source->joints;
    const int count = gltf->source->joint_count;
    int *path = LMB_NEW(gltf->scratch, int, count);
    int *climber = LMB_NEW(gltf->scratch, int, count); /* the first to reach each node, from 1 */
    if (!path || !climber) {
        return false;
    }
    for (int start = 0; start < count; start++) {
        int length = 0;
        int node = start;
        for (; node >= 0 && !climber[node]; node = joints[node].parent) {
            climber[node] = start + 1;
            path[length++] = node;
        }
        if (node >= 0 && climber[node] == start + 1) {
            return lmb_gltf_damaged(gltf, lmb_json_item(gltf->nodes, node),
                                    "is its own ancestor, so the hierarchy has a cycle");
        }
        while (length > 0) {
            settle(gltf, path[--length]);
        }
    }
    return true;
}

/* Also of skins that no mesh uses: that is how a file of clips alone marks its skeleton. */
static bool mark_bones(const gltf_document *gltf, lmb_json skin) {
    lmb_json joints;
    if (!lmb_gltf_require(gltf, skin, "joints") ||
        !lmb_gltf_member(gltf, skin, "joints", LMB_JSON_ARRAY, &joints)) {
        return false;
    }
    for (int i = 0; i < lmb_json_count(joints); i++) {
        int node = 0;
        if (!lmb_gltf_as_index(gltf, lmb_json_item(joints, i), gltf->nodes, &node)) {
            return false;
        }
        gltf->source->joints[node].kind = LMB_JOINT_BONE;
    }
    return true;
}

bool lmb_gltf_read_nodes(gltf_document *gltf) {
    const int count = lmb_json_count(gltf->nodes);
    gltf->loaded_nodes = LMB_NEW(gltf->scratch, gltf_node, count);
    bool ok = gltf->loaded_nodes != NULL;
    for (int i = 0; ok && i < count; i++) {
        ok = add_joint(gltf, lmb_json_item(gltf->nodes, i));
    }
    for (int i = 0; ok && i < count; i++) {
        ok = link_children(gltf, i);
    }
    for (int i = 0; ok && i < lmb_json_count(gltf->skins); i++) {
        ok = mark_bones(gltf, lmb_json_item(gltf->skins, i));
    }
    return ok && mark_scene_roots(gltf) && mark_scene_descendants(gltf);
}
