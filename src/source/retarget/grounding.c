/* Every step is continuous in the pose and the goal, so nothing pops from one frame to the next. */
#include "source/retarget/grounding.h"

/* In leg lengths. */
static const float TOUCHING = 0.04F; /* nearer to the floor, a part's height is matched */
static const float CLEAR = 0.3F;     /* further from it, the rotations alone place it */
static const float SLACK = 1e-4F;    /* less than this is rounding */
static const float LIFT_PER_RADIAN =
    0.2F; /* lifting the body so far is as bad as bending a joint */

static const float MOST_BEND_RADIANS =
    0.4F; /* that the floor may force on one joint of the spine */

enum {
    MOST_PIVOTS = 4,
    ROUNDS = 3
};

typedef struct grounder {
    const lmb_goals *goals;
    const lmb_frame_goal *goal;
    const lmb_rig *rig;
    lmb_rig_pose pose;
    lmb_vec3 targets[LMB_MAX_LIMBS];
} grounder;

static lmb_vec3 position(const grounder *work, int bone) {
    return work->pose.bones[bone].position;
}

static void raise_body(const grounder *work, float height) {
    if (fabsf(height) > SLACK * work->rig->size) {
        lmb_shift_pose(work->pose, (lmb_vec3){0, height, 0});
    }
}

/* From 1 for a part of the clip's body that touches the floor, to 0 for one that is clear of it. */
static float nearness(const grounder *work, float clearance) {
    return lmb_ramp(CLEAR * work->rig->size, TOUCHING * work->rig->size, clearance);
}

/* How far a part must rise to be as near to the floor as the clip's is, and never through it. */
static float rise_to_match(const grounder *work, lmb_lowest lowest, float clearance) {
    if (lowest.bone < 0) {
        return 0;
    }
    const float wanted = lmb_max(clearance, work->goal->floor);
    return lmb_max((wanted - lowest.height) * nearness(work, clearance),
                   work->goal->floor - lowest.height);
}

/* The lowest of a part whose height is to be matched. Far from the floor only sinking matters. */
static lmb_lowest find_part(const grounder *work, int root, int regions, float clearance) {
    return lmb_find_lowest(work->pose, root, regions,
                           nearness(work, clearance) > 0 ? FLT_MAX : work->goal->floor);
}

static float depth_of(const grounder *work, int root, int regions) {
    return work->goal->floor - lmb_find_lowest(work->pose, root, regions, work->goal->floor).height;
}

/* ---- Bending out of the floor's way ---- */

typedef struct pivots {
    int count;
    int bones[MOST_PIVOTS];
    float radians[MOST_PIVOTS]; /* that each has been bent so far */
} pivots;

/* The middle of a bone's outline, which unlike its lowest point does not jump about. */
static lmb_vec3 middle_of(const grounder *work, int bone) {
    return lmb_vec3_add(
        position(work, bone),
        lmb_quat_rotate(work->pose.bones[bone].rotation, work->rig->bones[bone].outline.middle));
}

/* One step of damped least squares. Rotating about a pivot raises a point by the angle times their
 * level distance, so the smallest angles that give a rise are in proportion to those distances. The
 * damping leaves some of it undone, and all of it where the point is right below the pivots. */
static void bend_to_raise(const grounder *work, pivots *joints, lmb_vec3 point, float rise,
                          float most_radians) {
    lmb_vec3 axes[MOST_PIVOTS];
    float sum = LIFT_PER_RADIAN * work->rig->size * LIFT_PER_RADIAN * work->rig->size;
    for (int i = 0; i < joints->count; i++) {
        axes[i] = lmb_vec3_cross(lmb_vec3_sub(point, position(work, joints->bones[i])), LMB_UP);
        sum += lmb_vec3_dot(axes[i], axes[i]);
    }
    for (int i = 0; i < joints->count; i++) {
        const float bent = lmb_clamp(joints->radians[i] + rise * lmb_vec3_length(axes[i]) / sum,
                                     -most_radians, most_radians);
        lmb_rotate_branch(work->pose, joints->bones[i],
                          lmb_quat_from_axis_angle(lmb_vec3_normalize(axes[i], LMB_UP),
                                                   bent - joints->radians[i]));
        joints->radians[i] = bent;
    }
}

/* A few of the bones between the pelvis and another, that one included, evenly spread. */
static pivots pivots_below(const lmb_rig *rig, int top, int most) {
    int length = 0;
    for (int bone = top; bone > 0; bone = rig->bones[bone].parent) {
        length++;
    }
    pivots found = {0};
    const int count = lmb_min_int(length, most);
    for (int bone = top, step = 0; bone > 0; bone = rig->bones[bone].parent, step++) {
        if (found.count < count && step * lmb_max_int(count - 1, 1) >= found.count * (length - 1)) {
            found.bones[found.count++] = bone;
        }
    }
    return found;
}

/* A big head props up the trunk of one who lies down, as a pillow would. One who stands on it is
 * lifted instead. */
static void prop_up_head(const grounder *work) {
    const int head = lmb_role_bone(work->rig, LMB_ROLE_HEAD);
    if (head < 0) {
        return;
    }
    const lmb_vec3 trunk =
        lmb_vec3_normalize(lmb_vec3_sub(position(work, head), position(work, 0)), LMB_UP);
    const float most = MOST_BEND_RADIANS * lmb_ramp(0.85F, 0.35F, fabsf(trunk.y));
    pivots spine = pivots_below(work->rig, head, MOST_PIVOTS);
    for (int round = 0; round < ROUNDS && most > 0; round++) {
        const float depth = depth_of(work, 0, LMB_REGION_HEAD);
        if (depth <= SLACK * work->rig->size) {
            break;
        }
        bend_to_raise(work, &spine, middle_of(work, head), depth, most);
    }
}

/* Swings an arm or a tail up about its root. */
static void swing_clear(const grounder *work, int root, int regions) {
    pivots pivot = {1, {root}, {0}};
    for (int round = 0; round < 2 * ROUNDS; round++) {
        const lmb_lowest lowest = lmb_find_lowest(work->pose, root, regions, work->goal->floor);
        const float depth = work->goal->floor - lowest.height;
        if (depth <= SLACK * work->rig->size) {
            break;
        }
        bend_to_raise(work, &pivot, middle_of(work, lowest.bone), depth, LMB_PI / 2);
    }
}

/* ---- Hands and feet ---- */

static bool is_leg(const grounder *work, int limb) {
    return limb < work->rig->leg_count;
}

/* Where a hand or a foot belongs, while the body is as it is. */
static lmb_vec3 find_target(const grounder *work, int limb) {
    const lmb_limb_goal *goal = &work->goal->limbs[limb];
    const int end = work->rig->limbs[limb].end;
    const lmb_vec3 now = position(work, end);
    lmb_vec3 target = lmb_vec3_lerp(now, goal->copied[0], nearness(work, goal->clearance));
    target = lmb_vec3_add(target, goal->lock);
    target.y = now.y + rise_to_match(work, find_part(work, end, LMB_REGION_LIMB, goal->clearance),
                                     goal->clearance);
    return target;
}

/* How far a limb's top must come down for it to reach a target on the floor. A limb that lies along
 * the floor gains nothing by that. */
static float shortfall(const grounder *work, int limb, lmb_vec3 target) {
    const lmb_rig_limb *own = &work->rig->limbs[limb];
    const float reach = lmb_limb_length(work->pose, own);
    const lmb_vec3 line = lmb_vec3_sub(target, position(work, own->upper));
    const float steepness = lmb_clamp(-line.y / lmb_vec3_length(line), 0, 1);
    const float touch = lmb_ramp(0.15F * work->rig->size, 0, work->goal->limbs[limb].clearance);
    return lmb_max(lmb_vec3_length(line) - reach, 0) * touch * steepness /
           lmb_max(steepness * steepness, 0.5F);
}

/* Short arms reach the floor by bending the back. */
static void stoop(const grounder *work) {
    const lmb_rig *rig = work->rig;
    const int chest = lmb_role_bone(rig, LMB_ROLE_CHEST);
    pivots spine = pivots_below(rig, chest, 2);
    for (int round = 0; round < ROUNDS && chest >= 0; round++) {
        float most = 0;
        for (int limb = rig->leg_count; limb < rig->limb_count; limb++) {
            if (lmb_can_place_limb(work->goals, limb) &&
                nearness(work, work->goal->limbs[limb].clearance) > 0) {
                most = lmb_max(shortfall(work, limb, find_target(work, limb)), most);
            }
        }
        if (most <= SLACK * rig->size) {
            break;
        }
        const lmb_vec3 shoulders =
            lmb_vec3_lerp(position(work, rig->limbs[rig->leg_count].upper),
                          position(work, rig->limbs[rig->leg_count + 1].upper), 0.5F);
        bend_to_raise(work, &spine, shoulders, -most, MOST_BEND_RADIANS);
        raise_body(work, -0.3F * most);
    }
}

/* Each hand goes half of the way. If that is out of reach, both come nearer to the shoulders. */
static void bring_hands_together(grounder *work) {
    const int left = work->rig->leg_count;
    const lmb_vec3 gap =
        lmb_vec3_sub(lmb_palm_position(work->pose, left), lmb_palm_position(work->pose, left + 1));
    const lmb_vec3 half =
        lmb_vec3_scale(lmb_vec3_sub(work->goal->palm_gap, gap), work->goal->hands_meet / 2);
    lmb_vec3 *targets = &work->targets[left];
    targets[0] = lmb_vec3_add(targets[0], half);
    targets[1] = lmb_vec3_sub(targets[1], half);
    for (int round = 0; round < 2 * ROUNDS; round++) {
        const lmb_rig_limb *arm = &work->rig->limbs[left + round % 2];
        const lmb_vec3 line = lmb_vec3_sub(position(work, arm->upper), targets[round % 2]);
        const float excess = lmb_max(lmb_vec3_length(line) - lmb_limb_length(work->pose, arm), 0);
        const lmb_vec3 nearer =
            lmb_vec3_scale(lmb_vec3_normalize(line, LMB_UP), excess * work->goal->hands_meet);
        targets[0] = lmb_vec3_add(targets[0], nearer);
        targets[1] = lmb_vec3_add(targets[1], nearer);
    }
}

/* What a straight limb bends about. An animal's are never straight, and keep their plane. */
static lmb_vec3 hinge_of(const grounder *work, int limb) {
    if (work->rig->body->animal) {
        return (lmb_vec3){0, 0, 0};
    }
    return is_leg(work, limb) ? (lmb_vec3){1, 0, 0} : (lmb_vec3){0, limb % 2 ? 1.0F : -1.0F, 0};
}

static void reach(const grounder *work, int limb) {
    lmb_reach_for(work->pose, &work->rig->limbs[limb], work->targets[limb], hinge_of(work, limb));
}

/* A nearly straight leg must bend a lot to lift its foot a little. So if every foot that stands has
 * to rise, the body rises instead. */
static float common_rise(const grounder *work) {
    const lmb_rig *rig = work->rig;
    float rises[LMB_MAX_FEET];
    float standing[LMB_MAX_FEET];
    float most = 0;
    for (int leg = 0; leg < rig->leg_count; leg++) {
        const lmb_rig_limb *own = &rig->limbs[leg];
        const float drop = position(work, own->upper).y - position(work, own->end).y;
        standing[leg] = lmb_ramp(0.5F, 0.8F, drop / lmb_limb_length(work->pose, own)) *
                        lmb_ramp(0.15F * rig->size, 0, work->goal->limbs[leg].clearance);
        rises[leg] = lmb_max(work->targets[leg].y - position(work, own->end).y, 0);
        most = lmb_max(standing[leg] * rises[leg], most);
    }
    float least = most;
    for (int leg = 0; leg < rig->leg_count; leg++) {
        least = lmb_min(lmb_lerp(most, rises[leg], standing[leg]), least);
    }
    return least;
}

/* Bending a leg can push its knee into the floor, which the body then rises from. */
static void place_legs(grounder *work) {
    const lmb_rig *rig = work->rig;
    for (int leg = 0; leg < rig->leg_count; leg++) {
        work->targets[leg] = find_target(work, leg);
    }
    raise_body(work, common_rise(work));
    float drop = 0;
    for (int leg = 0; leg < rig->leg_count; leg++) {
        drop = lmb_max(shortfall(work, leg, work->targets[leg]), drop);
    }
    raise_body(work, -drop);
    for (int round = 0; round < ROUNDS; round++) {
        float depth = 0;
        for (int leg = 0; leg < rig->leg_count; leg++) {
            reach(work, leg);
            depth = lmb_max(depth_of(work, rig->limbs[leg].upper, LMB_REGION_LIMB), depth);
        }
        depth = lmb_max(depth_of(work, 0, LMB_REGION_TRUNK | LMB_REGION_HEAD), depth);
        if (depth <= SLACK * rig->size) {
            break;
        }
        raise_body(work, depth);
    }
}

static void place_arms(grounder *work) {
    const lmb_rig *rig = work->rig;
    for (int arm = rig->leg_count; arm < rig->limb_count; arm++) {
        work->targets[arm] = lmb_can_place_limb(work->goals, arm) ? find_target(work, arm) : LMB_UP;
    }
    if (work->goal->hands_meet > 0) {
        bring_hands_together(work);
    }
    for (int arm = rig->leg_count; arm < rig->limb_count; arm++) {
        if (lmb_can_place_limb(work->goals, arm)) {
            reach(work, arm);
        }
        swing_clear(work, rig->limbs[arm].upper, LMB_REGION_LIMB);
    }
}

/* Whatever is left, the body as a whole touches the floor when the clip's does. */
static float settle(const grounder *work) {
    const lmb_frame_goal *goal = work->goal;
    const lmb_lowest lowest = lmb_find_lowest(work->pose, 0, LMB_REGION_BODY, FLT_MAX);
    const float gap = lowest.bone < 0 ? 0 : lowest.height - goal->floor;
    const float given_gap = lmb_max(goal->clearance - goal->floor, 0);
    const float touch = lmb_ramp(0.15F * work->rig->size, TOUCHING * work->rig->size, given_gap);
    const float rise = gap < 0 ? -gap : -touch * lmb_max(gap - given_gap, 0);
    raise_body(work, rise);
    return goal->floor + gap + rise;
}

float lmb_ground_pose(const lmb_goals *goals, const lmb_frame_goal *goal, lmb_rig_pose pose) {
    const lmb_rig *rig = pose.rig;
    grounder work = {.goals = goals, .goal = goal, .rig = rig, .pose = pose};
    /* The trunk goes by itself if that is what the clip's body rests on, and else with the head. */
    lmb_lowest trunk = find_part(&work, 0, LMB_REGION_TRUNK, goal->trunk_clearance);
    const float head = lmb_find_lowest(pose, 0, LMB_REGION_HEAD, trunk.height).height;
    trunk.height = lmb_min(trunk.height, lmb_max(head, goal->trunk_clearance));
    raise_body(&work, rise_to_match(&work, trunk, goal->trunk_clearance));
    stoop(&work);
    prop_up_head(&work);
    raise_body(&work, depth_of(&work, 0, LMB_REGION_TRUNK | LMB_REGION_HEAD));
    place_legs(&work);
    place_arms(&work);
    for (int bone = 1; bone < rig->bone_count; bone++) {
        if (rig->bones[bone].region == LMB_REGION_LOOSE &&
            rig->bones[rig->bones[bone].parent].region != LMB_REGION_LOOSE) {
            swing_clear(&work, bone, LMB_REGION_LOOSE);
        }
    }
    return settle(&work);
}
