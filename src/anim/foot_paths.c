#include "anim/foot_paths.h"

#include "base/assert.h"
#include "base/maths.h"

static lmb_vec3 point_of(const lmb_foot_tracer *tracer, int joint, float standing_height) {
    lmb_vec3 point = lmb_quat_rotate(lmb_quat_inverse(tracer->model_from_stage),
                                     lmb_matrix_column(&tracer->matrices[joint], 3));
    point.y -= standing_height;
    return point;
}

lmb_foot_paths lmb_trace_feet(const lmb_foot_tracer *tracer, const lmb_clip *clip, int sample_count,
                              lmb_vec3 *points) {
    LMB_ASSERT(sample_count >= 2 && clip->record->seconds > 0);
    const float step = lmb_max(clip->record->seconds / (float)(sample_count - 1), FLT_MIN);
    lmb_vec3 *next = points;
    for (int sample = 0; sample < sample_count; sample++) {
        lmb_pose_sample(tracer->pose, clip, (float)sample * step, LMB_WRAP_CLAMP);
        lmb_pose_joint_matrices(tracer->pose, tracer->matrices);
        for (int i = 0; i < tracer->foot_count; i++, next += 2) {
            const lmb_foot_record *foot = &tracer->feet[i];
            next[0] = point_of(tracer, foot->joint, foot->height);
            next[1] = foot->toes < 0 ? next[0] : point_of(tracer, foot->toes, foot->toes_height);
        }
    }
    return (lmb_foot_paths){points, 2 * tracer->foot_count, sample_count, step, tracer->leg_length};
}
