#include "source/hierarchy.h"

typedef struct tree_node {
    int first_child, next_sibling;
    bool is_reached;
} tree_node;

typedef struct joint_fate {
    bool is_needed;
    int new_index; /* if it is */
} joint_fate;

/* Returns the first root. */
static int link_children(const lmb_source *source, tree_node *nodes) {
    int first_root = -1;
    for (int i = 0; i < source->joint_count; i++) {
        nodes[i] = (tree_node){.first_child = -1};
    }
    for (int i = source->joint_count - 1; i >= 0; i--) {
        const int parent = source->joints[i].parent;
        int *first = parent < 0 ? &first_root : &nodes[parent].first_child;
        nodes[i].next_sibling = *first;
        *first = i;
    }
    return first_root;
}

/* Follows the links rather than recursing, since a chain can be thousands deep. Joints in or under
 * a cycle are not reached. */
static int walk(const lmb_source *source, tree_node *nodes, int *order) {
    int count = 0;
    for (int joint = link_children(source, nodes); joint >= 0;) {
        order[count++] = joint;
        nodes[joint].is_reached = true;
        int next = nodes[joint].first_child;
        for (; next < 0 && joint >= 0; joint = source->joints[joint].parent) {
            next = nodes[joint].next_sibling;
        }
        joint = next;
    }
    return count;
}

static bool report_cycle(const lmb_source *source, const tree_node *nodes) {
    int joint = 0;
    while (nodes[joint].is_reached) {
        joint++;
    }
    /* That one may only hang under the cycle; enough steps up end inside it. */
    for (int i = 0; i < source->joint_count; i++) {
        joint = source->joints[joint].parent;
    }
    return lmb_source_fail(source, LMB_ERROR_DAMAGED,
                           "joint \"%s\" is its own ancestor: the hierarchy has a cycle",
                           source->joints[joint].name);
}

const int *lmb_source_walk_joints(const lmb_source *source, lmb_arena *scratch) {
    tree_node *nodes = LMB_NEW(scratch, tree_node, source->joint_count);
    int *order = LMB_NEW(scratch, int, source->joint_count);
    const bool is_walked =
        nodes && order &&
        (walk(source, nodes, order) == source->joint_count || report_cycle(source, nodes));
    return is_walked ? order : NULL;
}

static void mark_needed(const lmb_source *source, const int *order, joint_fate *fates) {
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        if (mesh->joint >= 0) {
            fates[mesh->joint].is_needed = true;
        }
        for (int bind = 0; bind < mesh->bind_count; bind++) {
            fates[mesh->binds[bind].joint].is_needed = true;
        }
    }
    for (int i = source->joint_count - 1; i >= 0; i--) {
        const lmb_source_joint *joint = &source->joints[order[i]];
        joint_fate *fate = &fates[order[i]];
        fate->is_needed |=
            joint->fixtures || (!joint->is_scenery && joint->kind != LMB_JOINT_HELPER);
        if (fate->is_needed && joint->parent >= 0) {
            fates[joint->parent].is_needed = true;
        }
    }
}

static int renumbered(const joint_fate *fates, int joint) {
    return joint < 0 || !fates[joint].is_needed ? -1 : fates[joint].new_index;
}

static bool renumber_mesh(lmb_source *source, const joint_fate *fates, lmb_source_mesh *mesh) {
    mesh->joint = renumbered(fates, mesh->joint);
    if (mesh->bind_count == 0) {
        return true;
    }
    lmb_bind *binds =
        lmb_arena_copy(&source->arena, mesh->binds, (size_t)mesh->bind_count, sizeof *binds);
    if (!binds) {
        return false;
    }
    for (int i = 0; i < mesh->bind_count; i++) {
        binds[i].joint = renumbered(fates, binds[i].joint);
    }
    mesh->binds = binds;
    return true;
}

static void renumber_clip(const joint_fate *fates, lmb_source_clip *clip) {
    int kept = 0;
    for (int i = 0; i < clip->track_count; i++) {
        lmb_source_track track = clip->tracks[i];
        if (track.curve.channel != LMB_CHANNEL_MORPH_WEIGHT) {
            track.target = renumbered(fates, track.target);
        }
        if (track.target >= 0) {
            clip->tracks[kept++] = track;
        }
    }
    clip->track_count = kept;
}

bool lmb_source_order_joints(lmb_source *source, lmb_arena *scratch) {
    const int count = source->joint_count;
    const int *order = lmb_source_walk_joints(source, scratch);
    joint_fate *fates = LMB_NEW(scratch, joint_fate, count);
    const lmb_source_joint *old =
        lmb_arena_copy(scratch, source->joints, (size_t)count, sizeof *old);
    if (!fates || !order || !old) {
        return false;
    }
    mark_needed(source, order, fates);
    source->joint_count = 0;
    for (int i = 0; i < count; i++) {
        if (fates[order[i]].is_needed) {
            fates[order[i]].new_index = source->joint_count;
            lmb_source_joint *joint = &source->joints[source->joint_count++];
            *joint = old[order[i]];
            joint->parent = renumbered(fates, joint->parent);
        }
    }
    for (int i = 0; i < source->clip_count; i++) {
        renumber_clip(fates, &source->clips[i]);
    }
    for (int i = 0; i < source->mesh_count; i++) {
        if (!renumber_mesh(source, fates, &source->meshes[i])) {
            return false;
        }
    }
    return true;
}
