#include "source/body/topology.h"

#include "source/evaluate.h"

static bool has_bones(const lmb_source *source) {
    for (int i = 0; i < source->joint_count; i++) {
        if (source->joints[i].kind == LMB_JOINT_BONE) {
            return true;
        }
    }
    return false;
}

/* Some files mark no joint as a bone, and others only those that carry skin, so a node that a clip
 * rotates counts as one too. */
static void leave_out_joints(const lmb_source *source, lmb_topology_joint *joints) {
    const bool nodes_count = !has_bones(source);
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_joint_kind kind = source->joints[i].kind;
        joints[i].is_left_out = kind == LMB_JOINT_HELPER ||
                                (kind == LMB_JOINT_NODE && !nodes_count &&
                                 joints[i].skin_weight == 0 && source->joints[i].parent >= 0);
    }
    for (int c = 0; c < source->clip_count; c++) {
        for (int i = 0; i < source->clips[c].track_count; i++) {
            const lmb_source_track *track = &source->clips[c].tracks[i];
            if (track->curve.channel == LMB_CHANNEL_ROTATION && track->curve.key_count > 2 &&
                source->joints[track->target].kind == LMB_JOINT_NODE) {
                joints[track->target].is_left_out = false;
            }
        }
    }
}

static void link_joints(const lmb_source *source, lmb_topology_joint *joints) {
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        joints[i].parent =
            parent >= 0 && joints[parent].is_left_out ? joints[parent].parent : parent;
        joints[i].first_child = joints[i].next_sibling = joints[i].main_child = -1;
        joints[i].end = i + 1;
    }
    for (int i = source->joint_count - 1; i >= 0; i--) {
        lmb_topology_joint *joint = &joints[i];
        const int above = source->joints[i].parent;
        if (above >= 0) {
            joints[above].moves_skin |= joint->moves_skin;
            joints[above].end = lmb_max_int(joints[above].end, joint->end);
        }
        if (joint->is_left_out || joint->parent < 0) {
            continue;
        }
        lmb_topology_joint *parent = &joints[joint->parent];
        const float reach = joint->reach + lmb_vec3_distance(joint->position, parent->position);
        joint->next_sibling = parent->first_child;
        parent->first_child = i;
        if (reach >= parent->reach) {
            parent->reach = reach;
            parent->main_child = i;
        }
    }
}

static void weigh_joints(const lmb_source *source, lmb_topology_joint *joints) {
    for (int m = 0; m < source->mesh_count; m++) {
        const lmb_source_mesh *mesh = &source->meshes[m];
        const uint32_t count = mesh->bind_count ? mesh->influence_starts[mesh->vertex_count] : 0;
        for (uint32_t i = 0; i < count; i++) {
            const lmb_influence influence = mesh->influences[i];
            joints[mesh->binds[influence.bind].joint].skin_weight += influence.weight;
            joints[mesh->binds[influence.bind].joint].moves_skin = true;
        }
        if (mesh->bind_count == 0 && mesh->joint >= 0) {
            joints[mesh->joint].moves_skin = true;
        }
    }
}

/* In much motion capture no joint is rotated at rest, and nearly every bone lies along one axis. */
static bool rests_along_one_axis(const lmb_source *source) {
    int along[3] = {0, 0, 0};
    int count = 0;
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_transform *rest = &source->joints[i].rest;
        const lmb_vec3 axis = lmb_snap_to_axis(rest->translation, 10);
        if (fabsf(rest->rotation.w) < 0.9999F) {
            return false;
        }
        if (lmb_vec3_length(rest->translation) > 0) {
            along[0] += fabsf(axis.x) == 1;
            along[1] += fabsf(axis.y) == 1;
            along[2] += fabsf(axis.z) == 1;
            count++;
        }
    }
    return 10 * lmb_max_int(along[0], lmb_max_int(along[1], along[2])) > 7 * count;
}

/* ---- The bind pose ---- */

typedef struct placed_mesh {
    bool is_placed;
    lmb_matrix model_from_mesh;
} placed_mesh;

/* One of a joint's binds. */
typedef struct bind_link {
    const struct bind_link *next;
    const lmb_bind *bind;
    placed_mesh *mesh;
} bind_link;

/* Each mesh has a space of its own. The first of its joints that is met ties that to the model's,
 * and from then on the mesh says where its other joints are. */
static void place_joint(const bind_link *binds, lmb_matrix *model_from_joint) {
    for (const bind_link *link = binds; link; link = link->next) {
        lmb_matrix mesh_from_joint;
        if (link->mesh->is_placed &&
            lmb_matrix_invert(&link->bind->joint_from_mesh, &mesh_from_joint)) {
            *model_from_joint = lmb_matrix_mul(&link->mesh->model_from_mesh, &mesh_from_joint);
            break;
        }
    }
    for (const bind_link *link = binds; link; link = link->next) {
        if (!link->mesh->is_placed) {
            *link->mesh =
                (placed_mesh){true, lmb_matrix_mul(model_from_joint, &link->bind->joint_from_mesh)};
        }
    }
}

static bool find_bind_pose(lmb_arena *arena, lmb_topology *topology, int main_mesh) {
    const lmb_source *source = topology->source;
    placed_mesh *meshes = LMB_NEW(arena, placed_mesh, source->mesh_count);
    bind_link *heads = LMB_NEW(arena, bind_link, source->joint_count);
    lmb_matrix *matrices = LMB_NEW(arena, lmb_matrix, source->joint_count);
    lmb_placement *pose = LMB_NEW(arena, lmb_placement, source->joint_count);
    if (!meshes || !heads || !matrices || !pose) {
        return false;
    }
    for (int m = 0; m < source->mesh_count; m++) {
        const lmb_source_mesh *mesh = &source->meshes[m];
        bind_link *links = LMB_NEW(arena, bind_link, mesh->bind_count);
        if (!links) {
            return false;
        }
        for (int i = 0; i < mesh->bind_count; i++) {
            bind_link *head = &heads[mesh->binds[i].joint];
            links[i] = (bind_link){head->next, &mesh->binds[i], &meshes[m]};
            head->next = &links[i];
        }
    }
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        const lmb_matrix local = lmb_matrix_from_transform(&source->joints[i].rest);
        matrices[i] = parent < 0 ? local : lmb_matrix_mul(&matrices[parent], &local);
        place_joint(heads[i].next, &matrices[i]);
    }
    lmb_place_matrices(matrices, source->joint_count, pose);
    topology->bind = matrices;
    topology->bind_pose = pose;
    topology->bind_rotation =
        lmb_transform_from_matrix(&meshes[main_mesh].model_from_mesh).rotation;
    return true;
}

bool lmb_find_topology(lmb_arena *arena, const lmb_source *source, lmb_topology *topology) {
    lmb_placer placer;
    *topology = (lmb_topology){.source = source,
                               .joints = LMB_NEW(arena, lmb_topology_joint, source->joint_count)};
    if (!topology->joints || !lmb_make_placer(arena, source, &placer)) {
        return false;
    }
    topology->rest_pose = lmb_place_joints(&placer, NULL, 0);
    lmb_source_joint_matrices(source, placer.locals, placer.matrices);
    topology->rest = placer.matrices;
    const lmb_placement *shown = topology->rest_pose;
    if (source->mesh_count == 0 && source->clip_count > 0 && rests_along_one_axis(source)) {
        if (!lmb_make_placer(arena, source, &placer)) {
            return false;
        }
        shown = lmb_place_joints(&placer, &source->clips[0], 0);
    }
    for (int i = 0; i < source->joint_count; i++) {
        topology->joints[i].position = shown[i].position;
    }
    weigh_joints(source, topology->joints);
    leave_out_joints(source, topology->joints);
    link_joints(source, topology->joints);
    for (int i = 0; i < source->joint_count; i++) {
        lmb_topology_joint *joint = &topology->joints[i];
        joint->name = lmb_read_joint_name(joint->is_left_out ? "" : source->joints[i].name);
    }

    int main_mesh = -1;
    int most_binds = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        if (source->meshes[i].bind_count > most_binds) {
            most_binds = source->meshes[i].bind_count;
            main_mesh = i;
        }
    }
    return main_mesh < 0 || find_bind_pose(arena, topology, main_mesh);
}

int lmb_common_ancestor(const lmb_topology *topology, int a, int b) {
    while (a >= 0 && a != b && !lmb_is_below(topology, b, a)) {
        a = topology->joints[a].parent;
    }
    return a;
}

lmb_vec3 lmb_skin_offset(const lmb_topology *topology, int joint) {
    lmb_box box = LMB_BOX_EMPTY;
    for (int m = 0; m < topology->source->mesh_count; m++) {
        const lmb_source_mesh *mesh = &topology->source->meshes[m];
        for (int i = 0; mesh->bind_count > 0 && i < mesh->vertex_count; i++) {
            const lmb_bind *heaviest =
                &mesh->binds[mesh->influences[mesh->influence_starts[i]].bind];
            if (heaviest->joint == joint) {
                box = lmb_box_with_point(
                    box, lmb_matrix_point(&heaviest->joint_from_mesh, mesh->positions[i]));
            }
        }
    }
    return lmb_box_is_empty(box)
               ? (lmb_vec3){0, 0, 0}
               : lmb_matrix_direction(&topology->rest[joint], lmb_box_center(box));
}
