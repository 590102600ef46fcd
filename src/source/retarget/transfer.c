#include "source/retarget/transfer.h"

typedef struct body {
    const lmb_rig *rig;
    lmb_body_pose *pose;
} body;

static bool has(body figure, int role) {
    return figure.rig->humanoid.joints[role] >= 0;
}

/* A role that has no joint turns with its parent. */
static void read_pose(body from, const lmb_matrix *model_from_joint) {
    const lmb_quat stage_from_model = lmb_quat_inverse(from.rig->model_from_stage);
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (has(from, role)) {
            const lmb_matrix *matrix = &model_from_joint[from.rig->humanoid.joints[role]];
            from.pose->turns[role] =
                lmb_quat_mul(stage_from_model, lmb_rig_turn(from.rig, role, matrix));
            from.pose->positions[role] =
                lmb_quat_rotate(stage_from_model, lmb_matrix_column(matrix, 3));
        } else {
            const int parent = lmb_role_parent(&from.rig->humanoid, role);
            from.pose->turns[role] = from.pose->turns[parent];
            from.pose->positions[role] = from.pose->positions[parent];
        }
    }
}

/* ---- Spine and neck ---- */

/* The roles from `low` to `high`, each with the place of its bone's middle, from 0 to 1. */
typedef struct column {
    int count;
    int roles[LMB_SPINE_ROLES + 2];
    float places[LMB_SPINE_ROLES + 2];
} column;

static column measure_column(body figure, int low, int high) {
    column found = {1, {low}, {0}};
    for (int role = low + 1; role <= high; role++) {
        if (role == high || has(figure, role)) {
            found.roles[found.count++] = role;
        }
    }
    const lmb_vec3 *offsets = figure.rig->offsets;
    const float least = 0.001F * figure.rig->leg_length;
    for (int i = 1; i < found.count; i++) {
        const int next = found.roles[lmb_min_int(i + 1, found.count - 1)];
        found.places[i] = found.places[i - 1] + least + lmb_vec3_length(offsets[found.roles[i]]) +
                          lmb_vec3_length(offsets[next]);
    }
    for (int i = 1; i < found.count; i++) {
        found.places[i] /= found.places[found.count - 1];
    }
    return found;
}

/* Each joint turns as the other column does at the same place, however many joints that has. */
static void bend_column(body from, body to, int low, int high) {
    const column given = measure_column(from, low, high);
    const column wanted = measure_column(to, low, high);
    for (int i = 1, above = 1; i < wanted.count - 1; i++) {
        while (above < given.count - 1 && given.places[above] < wanted.places[i]) {
            above++;
        }
        const float start = given.places[above - 1];
        to.pose->turns[wanted.roles[i]] = lmb_quat_slerp(
            from.pose->turns[given.roles[above - 1]], from.pose->turns[given.roles[above]],
            (wanted.places[i] - start) / (given.places[above] - start));
    }
}

/* ---- Legs ---- */

/* Sets every position from the turns and the position of the hips. */
static void assemble(body figure) {
    lmb_body_pose *pose = figure.pose;
    for (int role = 1; role < LMB_ROLE_COUNT; role++) {
        const int parent = lmb_role_parent(&figure.rig->humanoid, role);
        pose->positions[role] =
            lmb_vec3_add(pose->positions[parent],
                         lmb_quat_rotate(pose->turns[parent], figure.rig->offsets[role]));
    }
}

static lmb_vec3 pelvis(body figure) {
    const lmb_vec3 *thighs = &figure.pose->positions[LMB_ROLE_THIGH];
    return lmb_vec3_lerp(thighs[0], thighs[LMB_RIGHT], 0.5F);
}

/* How much higher than when flat the ankle has to be, for the toes to stay above the ground. */
static float heel_lift(body figure, int side) {
    const lmb_vec3 toes = figure.rig->offsets[LMB_ROLE_TOES + side];
    return lmb_max(toes.y - lmb_quat_rotate(figure.pose->turns[LMB_ROLE_FOOT + side], toes).y, 0);
}

static float clearance(body figure, int side) {
    return figure.pose->positions[LMB_ROLE_FOOT + side].y - figure.rig->ankle_height -
           heel_lift(figure, side);
}

/* The lowest that the ankle can be with all of the foot's skin above the ground. */
static float lowest_ankle(body figure, int side) {
    const lmb_quat *turns = &figure.pose->turns[side];
    return figure.rig->ankle_height +
           lmb_sole_depth(figure.rig, side, turns[LMB_ROLE_FOOT], turns[LMB_ROLE_TOES]) -
           lmb_sole_depth(figure.rig, side, LMB_QUAT_IDENTITY, LMB_QUAT_IDENTITY);
}

/* Captured feet stray a little below the floor, which a skeleton with no skin does not show. */
static void lift_onto_ground(body figure) {
    float depth = 0;
    for (int side = 0; figure.rig->survey->source->mesh_count == 0 && side <= LMB_RIGHT;
         side += LMB_RIGHT) {
        depth = lmb_clamp(-clearance(figure, side), depth, 0.05F * figure.rig->leg_length);
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        figure.pose->positions[role].y += depth;
    }
}

static float scale_of(body from, body to) {
    return to.rig->leg_length / from.rig->leg_length;
}

/* As far from its hip, and as far off the ground, as the other figure's is in proportion. */
static lmb_vec3 ankle_goal(body from, body to, int side) {
    const float scale = scale_of(from, to);
    const lmb_vec3 *given = &from.pose->positions[side];
    const lmb_vec3 leg = lmb_vec3_sub(given[LMB_ROLE_FOOT], given[LMB_ROLE_THIGH]);
    lmb_vec3 goal =
        lmb_vec3_add(to.pose->positions[LMB_ROLE_THIGH + side], lmb_vec3_scale(leg, scale));
    const bool have_toes = has(from, LMB_ROLE_TOES + side) && has(to, LMB_ROLE_TOES + side);
    const float lift = have_toes ? heel_lift(to, side) : scale * heel_lift(from, side);
    goal.y = to.rig->ankle_height + scale * clearance(from, side) + lift;

    /* A longer foot would dig in. It goes no deeper than the other's, which may be going
     * downstairs. */
    const float depth = lmb_max(lowest_ankle(from, side) - given[LMB_ROLE_FOOT].y, 0);
    goal.y = lmb_max(goal.y, lowest_ankle(to, side) - scale * depth);
    return goal;
}

/* How far the hips must sink for a foot that is near the ground to reach its goal. */
static float shortfall(body from, body to, int side, lmb_vec3 goal) {
    const lmb_vec3 *offsets = &to.rig->offsets[side];
    const float length =
        lmb_vec3_length(offsets[LMB_ROLE_SHIN]) + lmb_vec3_length(offsets[LMB_ROLE_FOOT]);
    const lmb_vec3 reach = lmb_vec3_sub(goal, to.pose->positions[LMB_ROLE_THIGH + side]);
    const float steepness = lmb_clamp(-reach.y / length, 0, 1);
    const float nearness =
        1 - lmb_clamp(clearance(from, side) / (0.15F * from.rig->leg_length), 0, 1);
    return lmb_max(lmb_vec3_length(reach) - length, 0) * nearness * steepness /
           lmb_max(steepness * steepness, 0.5F);
}

static void swing(lmb_quat *turn, lmb_vec3 from, lmb_vec3 to) {
    const lmb_vec3 down = {0, -1, 0};
    *turn = lmb_quat_mul(
        lmb_quat_between(lmb_vec3_normalize(from, down), lmb_vec3_normalize(to, down)), *turn);
}

/* Bends a leg further or less, in the plane that it is bent in. The foot keeps its turn. */
static void reach_for(body figure, int side, lmb_vec3 goal) {
    const lmb_vec3 *at = &figure.pose->positions[side];
    lmb_quat *turns = &figure.pose->turns[side];
    if (lmb_vec3_distance(goal, at[LMB_ROLE_FOOT]) < 2e-5F * figure.rig->leg_length) {
        return; /* a straight leg would make much of a rounding error */
    }
    const lmb_vec3 thigh = lmb_vec3_sub(at[LMB_ROLE_SHIN], at[LMB_ROLE_THIGH]);
    const lmb_vec3 shin = lmb_vec3_sub(at[LMB_ROLE_FOOT], at[LMB_ROLE_SHIN]);
    const lmb_vec3 reach = lmb_vec3_sub(goal, at[LMB_ROLE_THIGH]);
    const float a = lmb_vec3_length(thigh);
    const float b = lmb_vec3_length(shin);
    const float c = lmb_clamp(lmb_vec3_length(reach), fabsf(a - b) + 1e-4F * a, a + b);

    /* A straight leg has no plane, and then the knee points forwards. */
    const lmb_vec3 left = lmb_quat_rotate(turns[LMB_ROLE_THIGH], (lmb_vec3){1, 0, 0});
    const lmb_vec3 plane = lmb_vec3_scale(lmb_vec3_cross(thigh, shin), 1 / (a * b));
    const float straightness = lmb_max(0.15F - lmb_vec3_dot(plane, left), 0);
    const lmb_vec3 hinge = lmb_vec3_add(plane, lmb_vec3_scale(left, straightness));

    const lmb_vec3 along = lmb_vec3_normalize(reach, (lmb_vec3){0, -1, 0});
    const lmb_vec3 out = lmb_vec3_normalize(lmb_vec3_cross(along, hinge), (lmb_vec3){0, 0, 1});
    const float down = (a * a + c * c - b * b) / (2 * c);
    const lmb_vec3 knee = lmb_vec3_add(lmb_vec3_scale(along, down),
                                       lmb_vec3_scale(out, sqrtf(lmb_max(a * a - down * down, 0))));
    swing(&turns[LMB_ROLE_THIGH], thigh, knee);
    swing(&turns[LMB_ROLE_SHIN], shin, lmb_vec3_sub(lmb_vec3_scale(along, c), knee));
}

static void stand(body from, body to) {
    lmb_vec3 *hips = &to.pose->positions[LMB_ROLE_HIPS];
    *hips = (lmb_vec3){0, 0, 0};
    assemble(to);
    const float scale = scale_of(from, to);
    *hips = lmb_vec3_sub(lmb_vec3_scale(pelvis(from), scale), pelvis(to));
    hips->y += to.rig->ankle_height - scale * from.rig->ankle_height;
    assemble(to);

    const lmb_vec3 left = ankle_goal(from, to, 0);
    const lmb_vec3 right = ankle_goal(from, to, LMB_RIGHT);
    hips->y -= lmb_max(shortfall(from, to, 0, left), shortfall(from, to, LMB_RIGHT, right));
    assemble(to);
    reach_for(to, 0, left);
    reach_for(to, LMB_RIGHT, right);
    assemble(to);
}

void lmb_transfer_pose(const lmb_rig *from, const lmb_matrix *model_from_joint, const lmb_rig *to,
                       lmb_body_pose *pose) {
    lmb_body_pose given;
    const body leader = {from, &given};
    const body follower = {to, pose};
    read_pose(leader, model_from_joint);
    lift_onto_ground(leader);
    *pose = given;
    bend_column(leader, follower, LMB_ROLE_HIPS, LMB_ROLE_CHEST);
    bend_column(leader, follower, LMB_ROLE_CHEST, LMB_ROLE_HEAD);
    stand(leader, follower);
}
