#include "source/edit/drop_joints.h"

#include "base/maths.h"
#include "source/hierarchy.h"
#include "source/weights.h"

/* Two binds of one joint are the same if they put a mesh within this share of its size. */
static const float SAME_BIND_SHARE = 1e-3F;

/* A dropped joint's anchor is the one that it follows from now on. A kept joint is its own. */
typedef struct anchoring {
    lmb_matrix anchor_from_joint;
    int anchor; /* or -1, under a root that is dropped */
} anchoring;

/* A helper holds a part of the transform of the joint below it, so nothing may follow one. */
static anchoring *find_anchors(const lmb_source *source, bool *is_dropped, lmb_arena *scratch) {
    anchoring *joints = LMB_NEW(scratch, anchoring, source->joint_count);
    anchoring *beneath = LMB_NEW(scratch, anchoring, source->joint_count); /* for its children */
    for (int i = 0; joints && beneath && i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        const anchoring own = {LMB_MATRIX_IDENTITY, i};
        anchoring above =
            joint->parent < 0 ? (anchoring){LMB_MATRIX_IDENTITY, -1} : beneath[joint->parent];
        const lmb_matrix parent_from_joint = lmb_matrix_from_transform(&joint->rest);
        above.anchor_from_joint = lmb_matrix_mul(&above.anchor_from_joint, &parent_from_joint);
        is_dropped[i] |= joint->parent >= 0 && is_dropped[joint->parent];
        joints[i] = is_dropped[i] ? above : own;
        beneath[i] = is_dropped[i] || joint->kind == LMB_JOINT_HELPER ? above : own;
    }
    return beneath ? joints : NULL;
}

static bool check_anchor(const lmb_source *source, const anchoring *joints, int joint,
                         const lmb_source_mesh *mesh) {
    return joint < 0 || joints[joint].anchor >= 0 ||
           lmb_source_fail(source, LMB_ERROR_ARGUMENT,
                           "joint \"%s\" moves mesh \"%s\", and no joint would be left above it",
                           source->joints[joint].name, mesh->name);
}

static bool check_anchors(const lmb_source *source, const anchoring *joints) {
    bool ok = true;
    for (int index = 0; ok && index < source->mesh_count; index++) {
        const lmb_source_mesh *mesh = &source->meshes[index];
        ok = check_anchor(source, joints, mesh->joint, mesh);
        for (int i = 0; ok && i < mesh->bind_count; i++) {
            ok = check_anchor(source, joints, mesh->binds[i].joint, mesh);
        }
    }
    bool keeps_any = false;
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        keeps_any |= joints[i].anchor == i && joint->kind != LMB_JOINT_HELPER && !joint->is_scenery;
    }
    return ok &&
           (keeps_any || lmb_source_fail(source, LMB_ERROR_ARGUMENT, "no joint would be left"));
}

/* ---- Skin ---- */

/* A mesh that hung on a joint becomes a skin of one bind, which can hold any offset. */
static bool make_skin(lmb_source *source, lmb_source_mesh *mesh) {
    lmb_bind *bind = LMB_NEW(&source->arena, lmb_bind, 1);
    uint32_t *starts = LMB_NEW(&source->arena, uint32_t, mesh->vertex_count + 1);
    lmb_influence *influences = LMB_NEW(&source->arena, lmb_influence, mesh->vertex_count);
    if (!bind || !starts || !influences) {
        return false;
    }
    *bind = (lmb_bind){mesh->joint, LMB_MATRIX_IDENTITY};
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        influences[vertex] = (lmb_influence){0, 1};
        starts[vertex + 1] = (uint32_t)vertex + 1;
    }
    mesh->joint = -1;
    mesh->bind_count = 1;
    mesh->binds = bind;
    mesh->influence_starts = starts;
    mesh->influences = influences;
    return true;
}

static bool are_same_binds(const lmb_bind *a, const lmb_bind *b, lmb_box bounds) {
    const float size =
        lmb_vec3_length(lmb_box_size(lmb_box_transform(&a->joint_from_mesh, bounds)));
    bool same = a->joint == b->joint;
    for (int corner = 0; same && corner < 8; corner++) {
        const lmb_vec3 point = lmb_box_corner(bounds, corner);
        same = lmb_vec3_distance(lmb_matrix_point(&a->joint_from_mesh, point),
                                 lmb_matrix_point(&b->joint_from_mesh, point)) <=
               SAME_BIND_SHARE * size;
    }
    return same;
}

/* Where a joint rests as it was bound, its bind becomes the same as its anchor's, and the two are
 * merged. The binds of kept joints go first, so that those stay exact. Returns how many are left.
 */
static int merge_binds(const lmb_source_mesh *mesh, const anchoring *joints, int *first_of_joint,
                       lmb_bind *merged, int *new_indices) {
    lmb_box bounds = LMB_BOX_EMPTY;
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        bounds = lmb_box_with_point(bounds, mesh->positions[vertex]);
    }
    int count = 0;
    for (int takes_dropped = 0; takes_dropped < 2; takes_dropped++) {
        for (int i = 0; i < mesh->bind_count; i++) {
            const lmb_bind *old = &mesh->binds[i];
            const anchoring *joint = &joints[old->joint];
            if ((joint->anchor != old->joint) != takes_dropped) {
                continue;
            }
            const lmb_bind bind = {
                joint->anchor, lmb_matrix_mul(&joint->anchor_from_joint, &old->joint_from_mesh)};
            int *first = &first_of_joint[bind.joint]; /* from 1, or 0 */
            const bool is_same =
                takes_dropped && *first && are_same_binds(&merged[*first - 1], &bind, bounds);
            new_indices[i] = is_same ? *first - 1 : count;
            if (!is_same) {
                merged[count++] = bind;
                *first = *first ? *first : count;
            }
        }
    }
    return count;
}

static bool rebind(lmb_source *source, lmb_source_mesh *mesh, const anchoring *joints,
                   lmb_arena *scratch) {
    const size_t count = mesh->influence_starts[mesh->vertex_count];
    lmb_bind *binds = LMB_NEW(&source->arena, lmb_bind, mesh->bind_count);
    int *first_of_joint = LMB_NEW(scratch, int, source->joint_count);
    int *new_indices = LMB_NEW(scratch, int, mesh->bind_count);
    lmb_influence *influences =
        lmb_arena_copy(scratch, mesh->influences, count, sizeof *influences);
    if (!binds || !first_of_joint || !new_indices || !influences) {
        return false;
    }
    mesh->bind_count = merge_binds(mesh, joints, first_of_joint, binds, new_indices);
    mesh->binds = binds;
    for (size_t i = 0; i < count; i++) {
        influences[i].bind = new_indices[influences[i].bind];
    }
    mesh->influences = influences;
    return lmb_repair_weights(source, mesh, scratch); /* adds up those that now share a bind */
}

static bool move_skin(lmb_source *source, lmb_source_mesh *mesh, const anchoring *joints) {
    bool is_moved = mesh->joint >= 0 && joints[mesh->joint].anchor != mesh->joint;
    for (int i = 0; i < mesh->bind_count; i++) {
        is_moved |= joints[mesh->binds[i].joint].anchor != mesh->binds[i].joint;
    }
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const bool ok = !is_moved || ((mesh->bind_count > 0 || make_skin(source, mesh)) &&
                                  rebind(source, mesh, joints, &scratch));
    lmb_arena_release(&scratch);
    return ok;
}

/* ---- Springs ---- */

/* Where a label now stands: on its joint's anchor. */
typedef struct relabelling {
    const anchoring *joint; /* NULL for a label that no joint has */
    int label;              /* the anchor's, or 0 if there is none */
} relabelling;

/* An anchor that had no label takes that of a joint that it stands in for. */
static relabelling *relabel(lmb_source *source, const anchoring *joints, int count,
                            lmb_arena *scratch) {
    relabelling *labels = LMB_NEW(scratch, relabelling, count);
    for (int i = source->joint_count - 1; labels && i >= 0; i--) {
        const int label = source->joints[i].label;
        if (label > 0 && joints[i].anchor >= 0 && !labels[label].joint) {
            int *anchors = &source->joints[joints[i].anchor].label;
            *anchors = *anchors ? *anchors : label;
            labels[label] = (relabelling){&joints[i], *anchors};
        }
    }
    return labels;
}

/* Springs keep their lengths as they were read, while the joints have been scaled since. */
static lmb_vec3 on_anchor(const lmb_source *source, relabelling to, lmb_vec3 point) {
    return to.joint ? lmb_vec3_scale(lmb_matrix_point(&to.joint->anchor_from_joint,
                                                      lmb_vec3_scale(point, source->scaled_by)),
                                     1 / source->scaled_by)
                    : point;
}

static int count_labels(const lmb_source *source) {
    int count = 1;
    for (int i = 0; i < source->joint_count; i++) {
        count = lmb_max_int(source->joints[i].label + 1, count);
    }
    return count;
}

static relabelling find_label(const relabelling *labels, int count, int label) {
    return labels[label > 0 && label < count ? label : 0];
}

/* The springs of dropped joints go. Tails and colliders move to their anchors. */
static bool move_springs(lmb_source *source, const anchoring *joints, const bool *is_dropped,
                         lmb_arena *scratch) {
    lmb_spring_records *records = &source->springs;
    const int count = count_labels(source);
    const relabelling *labels = relabel(source, joints, count, scratch);
    lmb_spring_record *springs = LMB_NEW(&source->arena, lmb_spring_record, records->spring_count);
    lmb_collider_record *colliders =
        LMB_NEW(&source->arena, lmb_collider_record, records->collider_count);
    if (!labels || !springs || !colliders) {
        return false;
    }
    int kept = 0;
    for (int i = 0; i < records->spring_count; i++) {
        lmb_spring_record spring = records->springs[i];
        const relabelling own = find_label(labels, count, spring.joint);
        const relabelling tail = find_label(labels, count, spring.tail);
        if (own.joint && !is_dropped[own.joint - joints]) {
            spring.tail = tail.label;
            spring.tail_offset = on_anchor(source, tail, spring.tail_offset);
            spring.centre = find_label(labels, count, spring.centre).label;
            springs[kept++] = spring;
        }
    }
    for (int i = 0; i < records->collider_count; i++) {
        const lmb_collider_record *old = &records->colliders[i];
        const relabelling to = find_label(labels, count, old->joint);
        colliders[i] = (lmb_collider_record){to.label, on_anchor(source, to, old->from),
                                             on_anchor(source, to, old->to), old->radius};
    }
    *records = (lmb_spring_records){springs, colliders, kept, records->collider_count};
    return true;
}

/* ---- The edit ---- */

bool lmb_drop_joints(lmb_source *source, bool *is_dropped, lmb_arena *scratch) {
    const anchoring *joints = find_anchors(source, is_dropped, scratch);
    bool ok = joints && check_anchors(source, joints) &&
              move_springs(source, joints, is_dropped, scratch);
    for (int i = 0; ok && i < source->mesh_count; i++) {
        ok = move_skin(source, &source->meshes[i], joints);
    }
    if (!ok) {
        return false;
    }
    /* Nothing depends on them now, and ordering drops such scenery. */
    for (int i = 0; i < source->joint_count; i++) {
        if (is_dropped[i]) {
            source->joints[i].is_scenery = true;
            source->joints[i].fixtures = NULL;
        }
    }
    source->has_dropped_joints = true;
    return lmb_source_order_joints(source, scratch);
}
