#include "source/retarget/survey.h"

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
 * turns counts as one too. */
static void leave_out_joints(const lmb_source *source, lmb_survey_joint *joints) {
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

static void link_joints(const lmb_source *source, lmb_survey_joint *joints) {
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        joints[i].parent =
            parent >= 0 && joints[parent].is_left_out ? joints[parent].parent : parent;
        joints[i].first_child = joints[i].next_sibling = joints[i].main_child = -1;
        joints[i].end = i + 1;
    }
    for (int i = source->joint_count - 1; i >= 0; i--) {
        lmb_survey_joint *joint = &joints[i];
        const int above = source->joints[i].parent;
        if (above >= 0) {
            joints[above].end = lmb_max_int(joints[above].end, joint->end);
        }
        if (joint->is_left_out || joint->parent < 0) {
            continue;
        }
        lmb_survey_joint *parent = &joints[joint->parent];
        const float reach = joint->reach + lmb_vec3_distance(joint->position, parent->position);
        joint->next_sibling = parent->first_child;
        parent->first_child = i;
        if (reach >= parent->reach) {
            parent->reach = reach;
            parent->main_child = i;
        }
    }
}

static void weigh_joints(const lmb_source *source, lmb_survey_joint *joints) {
    for (int m = 0; m < source->mesh_count; m++) {
        const lmb_source_mesh *mesh = &source->meshes[m];
        const uint32_t count = mesh->bind_count ? mesh->influence_starts[mesh->vertex_count] : 0;
        for (uint32_t i = 0; i < count; i++) {
            const lmb_influence influence = mesh->influences[i];
            joints[mesh->binds[influence.bind].joint].skin_weight += influence.weight;
        }
    }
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

static bool find_bind_pose(lmb_arena *arena, lmb_survey *survey, int main_mesh) {
    const lmb_source *source = survey->source;
    placed_mesh *meshes = LMB_NEW(arena, placed_mesh, source->mesh_count);
    bind_link *heads = LMB_NEW(arena, bind_link, source->joint_count);
    survey->bound = LMB_NEW(arena, lmb_matrix, source->joint_count);
    if (!meshes || !heads || !survey->bound) {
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
        survey->bound[i] = parent < 0 ? local : lmb_matrix_mul(&survey->bound[parent], &local);
        place_joint(heads[i].next, &survey->bound[i]);
    }
    survey->model_from_mesh = meshes[main_mesh].model_from_mesh;
    return true;
}

bool lmb_survey_skeleton(lmb_arena *arena, const lmb_source *source, lmb_survey *survey) {
    lmb_transform *locals = LMB_NEW(arena, lmb_transform, source->joint_count);
    *survey = (lmb_survey){.source = source,
                           .joints = LMB_NEW(arena, lmb_survey_joint, source->joint_count),
                           .rest = LMB_NEW(arena, lmb_matrix, source->joint_count)};
    if (!locals || !survey->joints || !survey->rest) {
        return false;
    }
    lmb_source_sample(source, NULL, 0, locals, NULL);
    lmb_source_joint_matrices(source, locals, survey->rest);
    for (int i = 0; i < source->joint_count; i++) {
        survey->joints[i].position = lmb_matrix_column(&survey->rest[i], 3);
    }
    weigh_joints(source, survey->joints);
    leave_out_joints(source, survey->joints);
    link_joints(source, survey->joints);

    int main_mesh = -1;
    int most_binds = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        if (source->meshes[i].bind_count > most_binds) {
            most_binds = source->meshes[i].bind_count;
            main_mesh = i;
        }
    }
    return main_mesh < 0 || find_bind_pose(arena, survey, main_mesh);
}

int lmb_common_ancestor(const lmb_survey *survey, int a, int b) {
    while (a >= 0 && a != b && !lmb_is_below(survey, b, a)) {
        a = survey->joints[a].parent;
    }
    return a;
}
