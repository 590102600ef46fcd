#include "anim/retarget_ground.h"

#include "anim/kernels.h"
#include "anim/sample.h"
#include "base/maths.h"
#include "limber/skin.h"
#include "model/model.h"

/* In leg lengths. */
static const float TOUCHES = 0.04F; /* nearer to the ground, the library's height is matched */
static const float IS_CLEAR = 0.3F; /* further from it, the rotations alone place the body */
static const float BOUNDS_MARGIN = 0.03F; /* for what lies between the times measured */
static const float LIFT_UNIT = 1.0F / 8192;

/* Long arms that dip into the ground are less of a fault than feet that leave it. So arms count as
 * higher, by this many times the height of the library's above its lowest point. */
static const float ARM_LENIENCE = 4;

enum {
    LOWEST_RATE = 30,
    MOST_INTERVALS = 1 << 16
};

bool lmb_make_ground_pair(lmb_ground_pair *pair, const lmb_model *body, const lmb_model *library,
                          lmb_arena *scratch) {
    *pair = (lmb_ground_pair){
        body,
        library,
        lmb_arena_allocate_block(scratch, (size_t)body->skeleton.row_count * sizeof(lmb_row)),
        lmb_arena_allocate_block(scratch, LMB_RETARGET_ROWS * sizeof(lmb_row)),
        LMB_NEW(scratch, lmb_matrix, body->skeleton.joint_count),
        LMB_NEW(scratch, lmb_matrix, library->skeleton.joint_count),
        {0},
        {0}};
    return pair->body_pose && pair->library_pose && pair->body_matrices && pair->library_matrices &&
           lmb_make_hull(&pair->body_hull, body, scratch) &&
           lmb_make_hull(&pair->library_hull, library, scratch);
}

/* The clip's own frames are among the times, unless it has twice as many as are needed. */
int lmb_count_lift_intervals(const lmb_clip *original) {
    const float own = lmb_clamp(original->record->source_frame_rate, 1, 1000);
    const float rate = own < LOWEST_RATE ? own * ceilf(LOWEST_RATE / own - 0.01F)
                                         : own / floorf(own / LOWEST_RATE);
    return (int)lmb_clamp(roundf(original->record->seconds * rate), 1, MOST_INTERVALS);
}

/* The body's lowest point comes as near to the ground as the library's, and goes no deeper. Where
 * the library's skin is in the ground and its joints are not, that is a fault and not the motion.
 */
static float find_lift(const lmb_ground_pair *pair, float scale) {
    const lmb_clearances given = lmb_hull_clearances(&pair->library_hull, pair->library_matrices);
    const lmb_clearances own = lmb_hull_clearances(&pair->body_hull, pair->body_matrices);
    const float leg = pair->body->sections.body->leg_length;
    const float given_lowest =
        scale * lmb_min(given.parts[LMB_HULL_BODY], given.parts[LMB_HULL_ARMS]);
    const float wanted = lmb_max(given_lowest, lmb_min(scale * given.joints, 0) - TOUCHES * leg);
    const float arms_above = lmb_min(scale * given.parts[LMB_HULL_ARMS] - given_lowest, leg);
    const float lowest =
        lmb_min(own.parts[LMB_HULL_ARMS] + ARM_LENIENCE * arms_above, own.parts[LMB_HULL_BODY]);
    return lmb_max((wanted - lowest) * lmb_ramp(IS_CLEAR * leg, TOUCHES * leg, wanted),
                   lmb_min(wanted, 0) - lowest);
}

static void pose_both(const lmb_ground_pair *pair, const lmb_retargeted *clip, float seconds) {
    const lmb_isa isa = lmb_reproducible_isa();
    lmb_sample_rows(clip->original, isa, seconds, pair->library_pose);
    lmb_retarget_rows(clip, isa, seconds, pair->library_pose, pair->body_pose);
    LMB_KERNEL_FOR(isa, lmb_walk_hierarchy)
    (&pair->library->skeleton, pair->library_pose, pair->library_matrices);
    LMB_KERNEL_FOR(isa, lmb_walk_hierarchy)
    (&pair->body->skeleton, pair->body_pose, pair->body_matrices);
}

bool lmb_ground_retargeted(const lmb_ground_pair *pair, lmb_retargeted *clip, lmb_arena *arena,
                           lmb_box *bounds) {
    const float seconds = clip->original->record->seconds;
    const int intervals = lmb_count_lift_intervals(clip->original);
    int16_t *lifts = LMB_NEW(arena, int16_t, intervals + 1);
    if (!lifts) {
        return false;
    }
    const float margin = BOUNDS_MARGIN * pair->body->sections.body->leg_length;
    clip->lift_unit = LIFT_UNIT * pair->body->sections.body->leg_length;
    *bounds = LMB_BOX_EMPTY;
    for (int i = 0; i <= intervals; i++) {
        pose_both(pair, clip, (float)((double)seconds * i / intervals));
        lifts[i] = (int16_t)roundf(lmb_clamp(
            find_lift(pair, clip->program->scale) / clip->lift_unit, INT16_MIN, INT16_MAX));
        const lmb_box box = lmb_skin_bounds(pair->body, pair->body_matrices);
        const lmb_vec3 lift = lmb_vec3_scale(pair->body_hull.up, (float)lifts[i] * clip->lift_unit);
        *bounds = lmb_box_union(*bounds, lmb_box_grow(lmb_box_move(box, lift), margin));
    }
    clip->lifts = lifts;
    clip->lift_intervals = intervals;
    clip->lift_rate = seconds > 1e-9F ? (float)intervals / seconds : 0;
    return true;
}
