#include "source/retarget/quality.h"

static const float PLANTED = 0.9F;   /* as a contact */
static const float TOUCHING = 0.02F; /* in leg lengths */

/* What the clip's own foot slides is not counted, so a walk on the spot does not. */
static void meter_foot(lmb_quality_meter *meter, const lmb_goals *goals, int frame, int leg,
                       lmb_rig_pose pose) {
    const lmb_rig_limb *limb = &pose.rig->limbs[leg];
    const lmb_limb_goal *goal = &goals->frames[frame].limbs[leg];
    const lmb_limb_goal *last = &goals->frames[lmb_max_int(frame - 1, 0)].limbs[leg];
    const bool have_toes = limb->toes >= 0 && goals->from->limbs[leg].toes >= 0;
    const lmb_vec3 points[2] = {pose.bones[limb->end].position,
                                pose.bones[have_toes ? limb->toes : limb->end].position};
    lmb_vec3 slid = {0, 0, 0};
    if (frame > 0 && goal->contact > PLANTED && last->contact > PLANTED) {
        const int pivot = lmb_pivot_of(goals, leg, goal);
        slid = lmb_vec3_sub(lmb_vec3_sub(points[pivot], meter->before[leg][pivot]),
                            lmb_vec3_sub(goal->given[pivot], last->given[pivot]));
        slid = lmb_vec3_add(meter->slid[leg], (lmb_vec3){slid.x, 0, slid.z});
    }
    meter->slid[leg] = slid;
    meter->before[leg][0] = points[0];
    meter->before[leg][1] = points[1];
    meter->worst.slides = lmb_max(lmb_vec3_length(slid), meter->worst.slides);
}

void lmb_meter_pose(lmb_quality_meter *meter, const lmb_goals *goals, int frame, lmb_rig_pose pose,
                    float lowest) {
    const lmb_frame_goal *goal = &goals->frames[frame];
    meter->worst.sinks = lmb_max(-lowest, meter->worst.sinks);
    if (goal->clearance < TOUCHING * pose.rig->size) {
        meter->worst.floats = lmb_max(lowest - lmb_max(goal->clearance, 0), meter->worst.floats);
    }
    for (int leg = 0; leg < pose.rig->leg_count; leg++) {
        meter_foot(meter, goals, frame, leg, pose);
    }
}
