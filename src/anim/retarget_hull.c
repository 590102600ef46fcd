/* Of the vertices that a joint moves most, it keeps the furthest in each of 26 directions: the
 * support points of a 26-DOP. */
#include "anim/retarget_hull.h"

#include "base/maths.h"
#include "model/model.h"

enum {
    DIRECTIONS = 27 /* to the cells around the middle of a cube of 3 by 3 by 3, and that one */
};

/* In leg lengths, as on a usual adult. */
static const float USUAL_ANKLE = 0.1F;
static const float HIGHEST_ANKLE = 0.5F;
static const float TRUNK_RADIUS = 0.12F;
static const float LIMB_RADIUS = 0.05F;

typedef struct extremes {
    lmb_hull_part part;
    int role; /* its own, or else that of the nearest joint above with one; or -1 */
    bool has_skin;
    float reaches[DIRECTIONS];
    lmb_vec3 points[DIRECTIONS];
} extremes;

static lmb_hull_part part_of_role(int role) {
    return lmb_role_on_left(role) >= LMB_ROLE_UPPER_ARM ? LMB_HULL_ARMS : LMB_HULL_BODY;
}

/* A joint with no role goes with the one above, unless a hand holds it or it is a bone that hangs
 * from the trunk. */
static void find_parts(const lmb_model *model, extremes *joints) {
    for (int i = 0; i < model->skeleton.joint_count; i++) {
        const int parent = model->skeleton.parents[i];
        const int own = lmb_role_of(&model->sections.body->roles, i);
        const int role = own >= 0 || parent < 0 ? own : joints[parent].role;
        const bool is_loose =
            role < 0 || lmb_role_on_left(role) >= LMB_ROLE_HAND ||
            (role <= LMB_ROLE_CHEST && model->skeleton.joints[i].kind == LMB_JOINT_BONE);
        joints[i].role = role;
        joints[i].part = own >= 0   ? part_of_role(own)
                         : is_loose ? LMB_HULL_PARTS
                                    : joints[parent].part;
    }
}

static void add_vertex(const lmb_model *model, int vertex, extremes *joints) {
    lmb_influence heaviest;
    if (lmb_model_influences(model, vertex, &heaviest, 1) == 0) {
        return;
    }
    float v[3];
    lmb_read_lane(model->sections.surfaces + vertex / LMB_ROW_LANES * LMB_SURFACE_ROWS,
                  vertex % LMB_ROW_LANES, 3, v);
    const lmb_vec3 point = lmb_matrix_point(&model->sections.inverse_binds[heaviest.bind],
                                            (lmb_vec3){v[0], v[1], v[2]});
    extremes *joint = &joints[model->sections.bind_joints[heaviest.bind]];
    for (int i = 0; i < DIRECTIONS; i++) {
        const int cell[3] = {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
        const float reach =
            lmb_vec3_dot(point, (lmb_vec3){(float)cell[0], (float)cell[1], (float)cell[2]});
        if (!joint->has_skin || reach > joint->reaches[i]) {
            joint->reaches[i] = reach;
            joint->points[i] = point;
        }
    }
    joint->has_skin = true;
}

static bool add_point(lmb_hull *hull, lmb_hull_point point, lmb_arena *arena) {
    hull->points = lmb_arena_grow(arena, hull->points, hull->count, sizeof point);
    if (hull->points) {
        hull->points[hull->count++] = point;
    }
    return hull->points != NULL;
}

static bool add_skin(lmb_hull *hull, const lmb_model *model, lmb_arena *arena) {
    lmb_arena scratch = lmb_arena_like(arena);
    extremes *joints = LMB_NEW(&scratch, extremes, model->skeleton.joint_count);
    if (!joints) {
        return false;
    }
    find_parts(model, joints);
    for (int i = 0; i < (int)model->facts.vertex_count; i++) {
        add_vertex(model, i, joints);
    }
    bool added = true;
    for (int i = 0; added && i < model->skeleton.joint_count * DIRECTIONS; i++) {
        const extremes *joint = &joints[i / DIRECTIONS];
        if (joint->has_skin && joint->part != LMB_HULL_PARTS) {
            added = add_point(
                hull,
                (lmb_hull_point){i / DIRECTIONS, joint->part, joint->points[i % DIRECTIONS], 0},
                arena);
        }
    }
    lmb_arena_release(&scratch);
    return added;
}

/* A foot's joints are as far above the ground as when it stands. */
static float radius_of(const lmb_hull *hull, const lmb_model *model, int role) {
    const lmb_foot_record *foot = &model->sections.feet[role != lmb_role_on_left(role)];
    const int left = lmb_role_on_left(role);
    return left == LMB_ROLE_FOOT   ? foot->height - hull->ground
           : left == LMB_ROLE_TOES ? foot->toes_height - hull->ground
                                   : model->sections.body->leg_length *
                                         (role <= LMB_ROLE_HEAD ? TRUNK_RADIUS : LIMB_RADIUS);
}

static bool add_bare_joints(lmb_hull *hull, const lmb_model *model, lmb_arena *arena) {
    bool added = true;
    for (int role = 0; added && role < LMB_ROLE_COUNT; role++) {
        const int joint = model->sections.body->roles.joints[role];
        if (joint >= 0 && lmb_role_on_left(role) < LMB_ROLE_FINGER) {
            added =
                add_point(hull,
                          (lmb_hull_point){
                              joint, part_of_role(role), {0, 0, 0}, radius_of(hull, model, role)},
                          arena);
        }
    }
    return added;
}

bool lmb_make_hull(lmb_hull *hull, const lmb_model *humanoid, lmb_arena *arena) {
    /* Nearly every figure stands at a height of 0. Any other stands just under its feet. */
    const lmb_body_info body = lmb_model_body(humanoid);
    const float ankle = humanoid->sections.feet->height / body.leg_length;
    *hull = (lmb_hull){.up = body.up,
                       .ground = ankle >= 0 && ankle < HIGHEST_ANKLE
                                     ? 0
                                     : (ankle - USUAL_ANKLE) * body.leg_length};
    return add_skin(hull, humanoid, arena) &&
           (hull->count > 0 || add_bare_joints(hull, humanoid, arena));
}

lmb_clearances lmb_hull_clearances(const lmb_hull *hull, const lmb_matrix *model_from_joint) {
    lmb_clearances lowest = {{FLT_MAX, FLT_MAX}, FLT_MAX};
    lmb_vec3 up = hull->up; /* in the space of the joint at hand, like its `height` */
    float height = 0;
    for (int i = 0; i < hull->count; i++) {
        const lmb_hull_point *point = &hull->points[i];
        if (i == 0 || point->joint != point[-1].joint) {
            const lmb_matrix *matrix = &model_from_joint[point->joint];
            up = (lmb_vec3){lmb_vec3_dot(lmb_matrix_column(matrix, 0), hull->up),
                            lmb_vec3_dot(lmb_matrix_column(matrix, 1), hull->up),
                            lmb_vec3_dot(lmb_matrix_column(matrix, 2), hull->up)};
            height = lmb_vec3_dot(lmb_matrix_column(matrix, 3), hull->up) - hull->ground;
            lowest.joints = lmb_min(height, lowest.joints);
        }
        lowest.parts[point->part] = lmb_min(
            height + lmb_vec3_dot(point->position, up) - point->radius, lowest.parts[point->part]);
    }
    return lowest;
}
