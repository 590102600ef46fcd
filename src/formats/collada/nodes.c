#include "formats/collada/nodes.h"

#include "base/maths.h"
#include "formats/bones.h"
#include "formats/scanner.h"
#include "formats/span.h"

#include <stdio.h>
#include <string.h>

static const char *const naming_attributes[DAE_NAMING_COUNT] = {"sid", "id", "name"};

/* ---- The hierarchy ---- */

/* Joint maps and programs rely on these names, the made-up ones too. */
static const char *name_joint(dae_scene *scene, const dae_element *element) {
    char made_up[40];
    const char *name = lmb_dae_attribute(element, "id");
    name = *name ? name : lmb_dae_attribute(element, "sid");
    if (!*name) {
        snprintf(made_up, sizeof made_up, "$ColladaAutoName$_%d", scene->unnamed_count++);
        name = made_up;
    }
    return lmb_arena_string(&scene->dae->source->arena, name, strlen(name));
}

static bool add_node(dae_scene *scene, const dae_element *element, int parent) {
    dae_document *dae = scene->dae;
    const int index = dae->source->joint_count;
    lmb_source_joint *joint = lmb_source_add_joint(dae->source, name_joint(scene, element));
    scene->nodes =
        joint ? lmb_arena_grow(dae->scratch, scene->nodes, index, sizeof *scene->nodes) : NULL;
    if (!scene->nodes ||
        !lmb_dae_spend(dae, element, (int64_t)(element->tag_end - element->start)) ||
        !lmb_dae_index_add(dae, &scene->by_element, DAE_KEY(element))) {
        return false;
    }
    for (int i = 0; i < DAE_NAMING_COUNT; i++) {
        const char *name = parent >= 0 ? lmb_dae_attribute(element, naming_attributes[i]) : "";
        if (!lmb_dae_index_add(dae, &scene->by_naming[i], name, strlen(name))) {
            return false;
        }
    }
    dae_node *node = &scene->nodes[index];
    node->element = element;
    if (!lmb_dae_read_stack(dae, element, &node->stack)) {
        return false;
    }
    joint->parent = parent;
    joint->kind = LMB_JOINT_NODE;
    joint->rest = lmb_dae_stack_transform(&node->stack, node->stack.values, &node->is_sheared);
    return true;
}

/* A node's own children come first, and then those that it instances. `after` is the last that was
 * taken, or NULL. */
static const dae_element *next_branch(dae_document *dae, const dae_element *node,
                                      const dae_element *after) {
    const dae_element *next =
        after ? lmb_dae_sibling(dae, after) : lmb_dae_child(dae, node, "node");
    const bool was_own = !after || lmb_xml_is(after, "node");
    return next || !was_own ? next : lmb_dae_child(dae, node, "instance_node");
}

static bool add_instance(dae_scene *scene, const dae_element *instance, int parent) {
    dae_document *dae = scene->dae;
    const dae_element *element = lmb_dae_follow(dae, instance, "url", "node");
    if (!element) {
        lmb_source_warn(dae->source, "geometry-dropped",
                        "the node \"%s\" is not in this file, and is left out",
                        lmb_dae_attribute(instance, "url"));
        return lmb_dae_spend(dae, instance, 1024);
    }
    for (int above = parent; above >= 0; above = dae->source->joints[above].parent) {
        dae->work_left--;
        if (scene->nodes[above].element == element) {
            return lmb_dae_damaged(dae, instance, "makes \"%s\" its own ancestor: a cycle",
                                   dae->source->joints[above].name);
        }
    }
    return add_node(scene, element, parent);
}

/* It keeps its own stack rather than recursing, since a chain can be any depth. */
static bool add_branches(dae_scene *scene) {
    dae_document *dae = scene->dae;
    const dae_element **taken = NULL; /* the last branch, for each joint */
    int taken_count = 0;
    for (int open = 0; open >= 0;) {
        const int count = dae->source->joint_count;
        if (taken_count < count) {
            taken = lmb_arena_grow(dae->scratch, (void *)taken, taken_count++,
                                   sizeof(const dae_element *));
        }
        if (!taken) {
            return false;
        }
        const dae_element *branch = next_branch(dae, scene->nodes[open].element, taken[open]);
        taken[open] = branch;
        if (!branch) {
            scene->nodes[open].subtree_end = count;
            open = dae->source->joints[open].parent;
        } else if (lmb_xml_is(branch, "node") ? add_node(scene, branch, open)
                                              : add_instance(scene, branch, open)) {
            open = dae->source->joint_count > count ? count : open;
        } else {
            return false;
        }
    }
    return true;
}

static bool read_space(dae_scene *scene, lmb_transform *root) {
    dae_document *dae = scene->dae;
    const dae_element *asset = lmb_dae_child(dae, dae->root, "asset");
    const dae_element *unit = lmb_dae_child(dae, asset, "unit");
    const char *metres = lmb_dae_attribute(unit, "meter");
    const float scale = *metres ? (float)lmb_dae_number(lmb_text_of(metres), 0) : 1;
    if (!(scale > 0)) {
        return lmb_dae_damaged(dae, unit, "is \"%.40s\" metres, which is no length", metres);
    }
    scene->metres_per_unit = scale;
    *root = LMB_TRANSFORM_IDENTITY;
    root->scale = (lmb_vec3){scale, scale, scale};
    const lmb_text up = lmb_dae_text(lmb_dae_child(dae, asset, "up_axis"));
    if (lmb_text_is(up, "Z_UP")) {
        root->rotation = lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, -LMB_PI / 2);
    } else if (lmb_text_is(up, "X_UP")) {
        root->rotation = lmb_quat_from_axis_angle((lmb_vec3){0, 0, 1}, LMB_PI / 2);
    }
    return true;
}

bool lmb_dae_read_nodes(dae_document *dae, dae_scene *scene) {
    *scene = (dae_scene){.dae = dae};
    const dae_element *instance =
        lmb_dae_child(dae, lmb_dae_child(dae, dae->root, "scene"), "instance_visual_scene");
    const dae_element *visual = lmb_dae_follow(dae, instance, "url", "visual_scene");
    visual = visual ? visual : lmb_dae_descendant(dae, dae->root, "visual_scene");
    if (!visual) {
        return lmb_source_fail(dae->source, LMB_ERROR_UNSUPPORTED,
                               "has no <visual_scene>, so no faces and no skeleton");
    }
    return add_node(scene, visual, -1) && read_space(scene, &dae->source->joints[0].rest) &&
           add_branches(scene);
}

/* ---- A skin's joints ---- */

/* Of the joints that go by a name, the first whose lowest common ancestor with `neighbour` is
 * lowest. */
static int find_nearest(dae_scene *scene, const dae_index *index, const void *key, size_t size,
                        int neighbour) {
    dae_document *dae = scene->dae;
    const int first = lmb_dae_index_first(index, key, size);
    if (first < 0 || lmb_dae_index_next(dae, index, first) < 0) {
        return first;
    }
    for (int above = neighbour; above >= 0 && dae->work_left >= 0;
         above = dae->source->joints[above].parent) {
        for (int i = first; i >= 0; i = lmb_dae_index_next(dae, index, i)) {
            if (i >= above && i < scene->nodes[above].subtree_end) {
                return i;
            }
        }
    }
    return first;
}

static int find_in_skeletons(dae_scene *scene, const dae_element *instance, int holder,
                             lmb_text sid) {
    dae_document *dae = scene->dae;
    DAE_FOR_EACH (skeleton, dae, instance, "skeleton") {
        const dae_element *top = lmb_dae_find(dae, skeleton, lmb_dae_text(skeleton), "node");
        const int root = top ? find_nearest(scene, &scene->by_element, DAE_KEY(top), holder) : -1;
        const dae_index *sids = &scene->by_naming[DAE_BY_SID];
        const int joint = root >= 0 ? find_nearest(scene, sids, sid.data, sid.length, root) : -1;
        if (joint >= 0 && joint >= root && joint < scene->nodes[root].subtree_end) {
            return joint;
        }
    }
    return -1;
}

/* The specification has a name be a sid under a <skeleton>. Exporters also leave that element out,
 * name only some of the roots, and list ids or names in place of sids. */
int lmb_dae_find_joint(dae_scene *scene, const dae_element *instance, int holder, lmb_text name,
                       bool is_id) {
    const dae_index *ids = &scene->by_naming[DAE_BY_ID];
    int joint = is_id ? find_nearest(scene, ids, name.data, name.length, holder) : -1;
    joint = joint >= 0 ? joint : find_in_skeletons(scene, instance, holder, name);
    for (int i = 0; joint < 0 && i < DAE_NAMING_COUNT; i++) {
        joint = find_nearest(scene, &scene->by_naming[i], name.data, name.length, holder);
    }
    return joint;
}

/* ---- Bones and scenery ---- */

static bool holds_mesh(dae_document *dae, const dae_element *node) {
    return lmb_dae_child(dae, node, "instance_geometry") ||
           lmb_dae_child(dae, node, "instance_controller");
}

/* 3ds Max names what a camera or a light aims at so, and not every exporter says more. */
static bool is_named_as_target(const dae_element *node) {
    static const char ending[] = ".Target";
    const char *name = lmb_dae_attribute(node, "name");
    name = *name ? name : lmb_dae_attribute(node, "id");
    const char *dot = strrchr(name, '.');
    return dot && lmb_equal_ignoring_case(dot, ending);
}

static void mark_scenery(dae_scene *scene, int index) {
    dae_document *dae = scene->dae;
    lmb_source_joint *joints = dae->source->joints;
    const dae_element *node = scene->nodes[index].element;
    if (!lmb_dae_child(dae, node, "instance_camera") &&
        !lmb_dae_child(dae, node, "instance_light")) {
        joints[index].is_scenery |= is_named_as_target(node) && !holds_mesh(dae, node);
        return;
    }
    joints[index].is_scenery = true;
    DAE_FOR_EACH (extra, dae, node, "extra") {
        const dae_element *url = lmb_dae_descendant(dae, extra, "target");
        const dae_element *target = lmb_dae_find(dae, url, lmb_dae_text(url), "node");
        const int aim =
            target ? find_nearest(scene, &scene->by_element, DAE_KEY(target), index) : -1;
        if (aim >= 0 && !lmb_dae_attribute_is(target, "type", "JOINT")) {
            joints[aim].is_scenery = true;
        }
    }
}

/* A file declares bones by their type or by a skin. Returns how many have the type. */
static int mark_declared_bones(const dae_scene *scene) {
    const lmb_source *source = scene->dae->source;
    int count = 0;
    for (int i = 1; i < source->joint_count; i++) {
        if (lmb_dae_attribute_is(scene->nodes[i].element, "type", "JOINT") &&
            !source->joints[i].is_scenery) {
            source->joints[i].kind = LMB_JOINT_BONE;
            count++;
        }
    }
    for (int i = 0; i < source->mesh_count; i++) {
        for (int k = 0; k < source->meshes[i].bind_count; k++) {
            const int joint = source->meshes[i].binds[k].joint;
            source->joints[joint].kind = joint > 0 ? LMB_JOINT_BONE : LMB_JOINT_NODE;
        }
    }
    return count;
}

/* A file with no mesh that declares no bones has those that move, or else all its nodes. An empty
 * node under a bone is one too. */
void lmb_dae_classify_nodes(dae_scene *scene) {
    lmb_source *source = scene->dae->source;
    for (int i = 1; i < source->joint_count; i++) {
        mark_scenery(scene, i);
    }
    const bool must_guess = mark_declared_bones(scene) == 0 && source->mesh_count == 0;
    if (must_guess) {
        lmb_mark_moving_bones(source);
    }
    for (int i = 1; i < source->joint_count; i++) {
        lmb_source_joint *joint = &source->joints[i];
        if (((must_guess && source->clip_count == 0) ||
             source->joints[joint->parent].kind == LMB_JOINT_BONE) &&
            !joint->is_scenery && !holds_mesh(scene->dae, scene->nodes[i].element)) {
            joint->kind = LMB_JOINT_BONE;
        }
    }
}
