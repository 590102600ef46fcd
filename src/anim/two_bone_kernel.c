/* Two-bone IK in closed form, with a character in each lane.
 *
 * It works in the space of the middle joint's parent. There it bends the middle joint until the
 * limb is as long as the way to the target, swings the limb onto that way, and rolls it about it to
 * face the pole. That takes a limb that is scaled evenly, as nearly all are. It leaves any other as
 * it is, and also one that has no single answer, such as a bone of no length. */
#include "anim/kernels.h"
#include "anim/limb.h"
#include "base/lanes/maths.h"

enum {
    LONGEST_PATH = 32
};

static const float EVEN_SCALE = 2e-5F;

/* 1 + cos of the widest arc that is worked out precisely: 177 degrees. */
static const float WIDEST_ARC = 1e-3F;

/* The joints from the limb's end up to the top of the skeleton. */
typedef struct limb_path {
    int count;
    int middle, upper;            /* as places in the list, where the end is at 0 */
    size_t offsets[LONGEST_PATH]; /* of each one's first float in a pose */
} limb_path;

LANE_INLINE bool find_path(const lmb_two_bone_job *job, limb_path *path) {
    path->count = path->middle = path->upper = 0;
    int joint = job->end;
    do {
        path->middle = joint == job->middle ? path->count : path->middle;
        path->upper = joint == job->upper ? path->count : path->upper;
        path->offsets[path->count++] = lmb_joint_offset(joint);
        joint = job->skeleton->parents[joint];
    } while (joint >= 0 && path->count < LONGEST_PATH);
    return joint < 0;
}

/* ---- Reading the characters ---- */

typedef struct characters {
    const lmb_reach *reaches[LANES]; /* the last is repeated to fill the lanes */
    float *poses[LANES];
    int width;  /* LANES, or 1 for one character in every lane */
    lane doubt; /* above 0 where there is no closed form */
} characters;

LANE_INLINE lane gather(const characters *all, size_t offset, int row) {
    offset += (size_t)row * LMB_ROW_LANES;
    if (all->width == 1) {
        return lane_splat(all->poses[0][offset]);
    }
    float values[LANES];
    LANE_UNROLL
    for (int i = 0; i < LANES; i++) {
        values[i] = all->poses[i][offset];
    }
    return lane_load(values);
}

LANE_INLINE lane3 gather_vectors(const characters *all, size_t offset, int row) {
    return (lane3){gather(all, offset, row), gather(all, offset, row + 1),
                   gather(all, offset, row + 2)};
}

LANE_INLINE lane_quat gather_rotations(const characters *all, size_t offset) {
    const lane3 v = gather_vectors(all, offset, LMB_ROTATION_ROW);
    return (lane_quat){v.x, v.y, v.z, gather(all, offset, LMB_ROTATION_ROW + 3)};
}

LANE_INLINE lane3 gather_targets(const characters *all, lane *weight) {
    if (all->width == 1) {
        *weight = lane_splat(all->reaches[0]->weight);
        return lane3_splat(all->reaches[0]->target);
    }
    float values[4][LANES];
    LANE_UNROLL
    for (int i = 0; i < LANES; i++) {
        values[0][i] = all->reaches[i]->target.x;
        values[1][i] = all->reaches[i]->target.y;
        values[2][i] = all->reaches[i]->target.z;
        values[3][i] = all->reaches[i]->weight;
    }
    *weight = lane_load(values[3]);
    return (lane3){lane_load(values[0]), lane_load(values[1]), lane_load(values[2])};
}

LANE_INLINE void require_greater(characters *all, lane a, lane b) {
    all->doubt = lane_if_greater(a, b, all->doubt, lane_splat(1));
}

LANE_INLINE lane gather_even_scale(characters *all, size_t offset) {
    const lane3 scale = gather_vectors(all, offset, LMB_SCALE_ROW);
    require_greater(
        all, lane_mul(scale.x, lane_splat(EVEN_SCALE)),
        lane_add(lane_abs(lane_sub(scale.y, scale.x)), lane_abs(lane_sub(scale.z, scale.x))));
    return scale.x;
}

/* ---- The limb, in the space of the middle joint's parent ---- */

typedef struct limb {
    lane3 top;            /* the upper joint's position */
    lane3 upper, lower;   /* the bones */
    lane_quat below_top;  /* the rotation from this space to the upper joint's */
    lane_quat end_parent; /* and from the end's parent's to this */
} limb;

/* From model space to that one, by undoing each joint in turn. */
LANE_INLINE lane3 carry_down(characters *all, const limb_path *path, lane3 v, bool is_point) {
    for (int i = path->count - 1; i > path->middle; i--) {
        const size_t offset = path->offsets[i];
        v = is_point ? lane3_sub(v, gather_vectors(all, offset, LMB_TRANSLATION_ROW)) : v;
        v = lane_quat_unrotate(gather_rotations(all, offset), v);
        if (i > path->upper) {
            const lane3 scale = gather_vectors(all, offset, LMB_SCALE_ROW);
            v = (lane3){lane_div(v.x, scale.x), lane_div(v.y, scale.y), lane_div(v.z, scale.z)};
        } else {
            v = lane3_scale(v, lane_div(lane_splat(1), gather_even_scale(all, offset)));
        }
    }
    return v;
}

LANE_INLINE limb measure_limb(characters *all, const limb_path *path) {
    limb bones = {.top = lane3_splat((lmb_vec3){0, 0, 0}),
                  .below_top = lane_quat_splat(LMB_QUAT_IDENTITY)};
    for (int i = path->upper - 1; i > path->middle; i--) { /* twist joints and helpers */
        const size_t offset = path->offsets[i];
        const lane_quat rotation = gather_rotations(all, offset);
        const lane3 top = lane3_sub(bones.top, gather_vectors(all, offset, LMB_TRANSLATION_ROW));
        bones.top = lane3_scale(lane_quat_unrotate(rotation, top),
                                lane_div(lane_splat(1), gather_even_scale(all, offset)));
        bones.below_top = lane_quat_mul(bones.below_top, rotation);
    }
    lane3 next = gather_vectors(all, path->offsets[0], LMB_TRANSLATION_ROW);
    for (int i = 1; i <= path->middle; i++) {
        const size_t offset = path->offsets[i];
        const lane_quat rotation = gather_rotations(all, offset);
        bones.lower = i == 1 ? next : lane3_add(bones.lower, next);
        bones.lower =
            lane_quat_rotate(rotation, lane3_scale(bones.lower, gather_even_scale(all, offset)));
        bones.end_parent = i == 1 ? rotation : lane_quat_mul(rotation, bones.end_parent);
        next = gather_vectors(all, offset, LMB_TRANSLATION_ROW);
    }
    bones.upper = lane3_sub(next, bones.top);
    return bones;
}

/* ---- Solving ---- */

/* The shortest arc between two directions, given the product of their lengths. It is halfway from
 * the identity to (from x to, from . to), and is not of unit length. */
LANE_INLINE lane_quat arc_between(characters *all, lane3 from, lane3 to, lane lengths) {
    const lane3 axis = lane3_cross(from, to);
    const lane w = lane3_add_dot(lengths, from, to);
    require_greater(all, w, lane_mul(lengths, lane_splat(WIDEST_ARC)));
    return (lane_quat){axis.x, axis.y, axis.z, w};
}

/* What of `v` is at right angles to an axis, given 1 over that's squared length. */
LANE_INLINE lane3 reject(lane3 v, lane3 axis, lane inverse_square) {
    return lane3_add_scaled(v, axis, lane_negate(lane_mul(lane3_dot(v, axis), inverse_square)));
}

/* The lower bone, bent so that the limb's ends are as far apart as `way` is long, by the law of
 * cosines: way^2 = upper^2 + lower^2 + 2 upper . lower. It stays in the bones' plane. Straight
 * bones have none, so they bend towards the pole. */
LANE_INLINE lane3 bend_lower_bone(characters *all, const lmb_two_bone_job *job,
                                  const limb_path *path, const limb *bones, lane3 way) {
    const lane straight = lane_splat(LMB_STRAIGHT_SINE * LMB_STRAIGHT_SINE);
    const lane upper_square = lane3_dot(bones->upper, bones->upper);
    const lane lower_square = lane3_dot(bones->lower, bones->lower);
    const lane inverse_square = lane_div(lane_splat(1), upper_square);
    lane3 aside = reject(bones->lower, bones->upper, inverse_square);
    lane aside_square = lane3_dot(aside, aside);
    const lane least_square = lane_mul(straight, lower_square);
    if (lane_any_greater(least_square, aside_square)) {
        const lane3 back = carry_down(all, path, lane3_splat(lmb_vec3_scale(job->pole, -1)), false);
        const lane3 across = reject(back, bones->upper, inverse_square);
        const lane least_across = lane_mul(straight, lane3_dot(back, back));
        aside = (lane3){lane_if_greater(least_square, aside_square, across.x, aside.x),
                        lane_if_greater(least_square, aside_square, across.y, aside.y),
                        lane_if_greater(least_square, aside_square, across.z, aside.z)};
        const lane least = lane_if_greater(least_square, aside_square, least_across, lane_splat(0));
        aside_square = lane3_dot(aside, aside);
        require_greater(all, aside_square, least);
    }
    const lane most = lane_sqrt(lane_mul(upper_square, lower_square));
    const lane wanted = lane_mul(
        lane_sub(lane3_dot(way, way), lane_add(upper_square, lower_square)), lane_splat(0.5F));
    const lane dot = lane_flip(lane_min(lane_abs(wanted), most), wanted);
    const lane out_square = lane_mul(lane_mul(lane_sub(most, dot), lane_add(most, dot)),
                                     lane_div(inverse_square, aside_square));
    return lane3_add_scaled(lane3_scale(bones->upper, lane_mul(dot, inverse_square)), aside,
                            lane_sqrt(out_square));
}

/* Where a share is below 1, that much of the rotation. That is seldom, so it goes one by one. */
LANE_APART void take_share(lane_quat *rotation, const lane *share, int count) {
    float values[5][LANES];
    const lane parts[5] = {rotation->x, rotation->y, rotation->z, rotation->w, *share};
    for (int i = 0; i < 5; i++) {
        lane_store(values[i], parts[i]);
    }
    for (int i = 0; i < count; i++) {
        if (values[4][i] < 1) {
            const lmb_quat whole = {values[0][i], values[1][i], values[2][i], values[3][i]};
            const lmb_quat part =
                lmb_quat_slerp(LMB_QUAT_IDENTITY, lmb_quat_normalize(whole), values[4][i]);
            values[0][i] = part.x;
            values[1][i] = part.y;
            values[2][i] = part.z;
            values[3][i] = part.w;
        }
    }
    *rotation = (lane_quat){lane_load(values[0]), lane_load(values[1]), lane_load(values[2]),
                            lane_load(values[3])};
}

LANE_INLINE lane_quat share_of(const characters *all, lane_quat rotation, lane share) {
    if (lane_any_greater(lane_splat(1), share)) {
        lane_quat part = rotation;
        take_share(&part, &share, all->width);
        return part;
    }
    return rotation;
}

/* About the way to the target. A straight limb has no knee to see, so the roll dies away as it
 * straightens. Of the two forms of the arc, this takes the one that does not cancel. */
LANE_INLINE lane_quat roll_to_pole(const characters *all, lane3 upper, lane3 way, lane3 pole) {
    const lane3 axis = lane3_scale(way, lane3_inverse_length(way));
    const lane3 from = reject(lane3_scale(upper, lane3_inverse_length(upper)), axis, lane_splat(1));
    const lane3 to = reject(lane3_scale(pole, lane3_inverse_length(pole)), axis, lane_splat(1));
    const lane from_length = lane_sqrt(lane3_dot(from, from));
    const lane to_length = lane_sqrt(lane3_dot(to, to));
    const lane sine = lane3_dot(lane3_cross(from, to), axis);
    const lane cosine = lane3_dot(from, to);
    const lane sum =
        lane_add(lane_mul_add(lane_splat(1e-12F), from_length, to_length), lane_abs(cosine));
    const lane3 v = lane3_scale(axis, lane_if_greater(lane_splat(0), cosine, sum, sine));
    const lane_quat roll = {v.x, v.y, v.z, lane_if_greater(lane_splat(0), cosine, sine, sum)};
    return share_of(all, lane_quat_normalize(roll),
                    lane_div(lane_min(from_length, to_length), lane_splat(LMB_STRAIGHT_SINE)));
}

/* The new rotations of the upper joint, the middle one and the end. */
LANE_INLINE void solve(characters *all, const lmb_two_bone_job *job, const limb_path *path,
                       lane_quat rotations[3]) {
    lane weight;
    const lane3 target = carry_down(all, path, gather_targets(all, &weight), !job->is_relative);
    require_greater(all, weight, lane_splat(0));
    const limb bones = measure_limb(all, path);
    const lane3 way = job->is_relative ? lane3_add(lane3_add(bones.upper, bones.lower), target)
                                       : lane3_sub(target, bones.top);
    const lane3 bent = bend_lower_bone(all, job, path, &bones, way);
    const lane3 whole = lane3_add(bones.upper, bent);
    lane_quat bend = arc_between(all, bones.lower, bent, lane3_dot(bones.lower, bones.lower));
    lane_quat swing = arc_between(
        all, whole, way, lane_sqrt(lane_mul(lane3_dot(whole, whole), lane3_dot(way, way))));
    if (job->faces_pole) {
        swing = lane_quat_normalize(swing);
        const lane3 pole = carry_down(all, path, lane3_splat(job->pole), false);
        swing = lane_quat_mul(roll_to_pole(all, lane_quat_rotate(swing, bones.upper), way, pole),
                              swing);
    }
    bend = share_of(all, bend, weight);
    swing = share_of(all, swing, weight);

    lane_quat at_top = swing;
    if (path->upper > path->middle + 1) {
        at_top = lane_quat_mul(lane_quat_mul(bones.below_top, swing),
                               lane_quat_conjugate(bones.below_top));
    }
    rotations[0] = lane_quat_mul(gather_rotations(all, path->offsets[path->upper]), at_top);
    rotations[1] = lane_quat_mul(bend, gather_rotations(all, path->offsets[path->middle]));
    if (job->keeps_end_rotation) {
        const lane_quat solved = lane_quat_mul(lane_quat_mul(swing, bend), bones.end_parent);
        const lane_quat kept =
            lane_quat_mul(bones.end_parent, gather_rotations(all, path->offsets[0]));
        rotations[2] = lane_quat_mul(lane_quat_conjugate(solved), kept);
    }
}

/* Returns a bit for each character that it has solved. */
LANE_INLINE unsigned solve_lanes(const lmb_two_bone_job *job, const limb_path *path,
                                 const lmb_reach *reaches, int count, int width) {
    characters all = {.width = width, .doubt = lane_splat(0)};
    for (int i = 0; i < width; i++) {
        all.reaches[i] = &reaches[i < count ? i : count - 1];
        all.poses[i] = (float *)all.reaches[i]->pose->rows;
    }
    lane_quat rotations[3];
    solve(&all, job, path, rotations);
    const int joint_count = job->keeps_end_rotation ? 3 : 2;
    const size_t offsets[3] = {path->offsets[path->upper], path->offsets[path->middle],
                               path->offsets[0]};
    float values[3][4][LANES];
    for (int i = 0; i < joint_count; i++) {
        const lane square = lane_quat_dot(rotations[i], rotations[i]);
        require_greater(&all, square, lane_splat(1e-30F));
        require_greater(&all, lane_splat(FLT_MAX), square);
        const lane_quat unit = lane_quat_scale(rotations[i], lane_rsqrt(square));
        lane_store(values[i][0], unit.x);
        lane_store(values[i][1], unit.y);
        lane_store(values[i][2], unit.z);
        lane_store(values[i][3], unit.w);
    }
    float doubts[LANES];
    lane_store(doubts, all.doubt);
    unsigned solved = 0;
    for (int at = 0; at < count; at++) {
        for (int i = 0; doubts[at] == 0 && i < joint_count; i++) {
            float *to = all.poses[at] + offsets[i] + LMB_ROTATION_ROW * LMB_ROW_LANES;
            LANE_UNROLL
            for (int row = 0; row < 4; row++) {
                to[row * LMB_ROW_LANES] = values[i][row][at];
            }
        }
        solved |= doubts[at] == 0 ? 1U << at : 0;
    }
    return solved;
}

unsigned LMB_KERNEL(lmb_solve_two_bones)(const lmb_two_bone_job *job, const lmb_reach *reaches,
                                         int count) {
    limb_path path;
    if (!find_path(job, &path)) {
        return 0;
    }
    unsigned solved = 0;
    for (int first = 0; first < count; first += LANES) {
        const int here = count - first < LANES ? count - first : LANES;
        solved |= (here == 1 ? solve_lanes(job, &path, reaches + first, 1, 1)
                             : solve_lanes(job, &path, reaches + first, here, LANES))
                  << first;
    }
    return solved;
}
