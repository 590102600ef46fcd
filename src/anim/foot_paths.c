#include "anim/foot_paths.h"

#include "base/assert.h"
#include "base/maths.h"

/* Feet that are back within so many leg lengths after so short a time have not moved between. */
static const float STILL_DISTANCE = 0.001F;
static const float STILL_SECONDS = 0.11F;

static lmb_vec3 point_of(const lmb_foot_tracer *tracer, int joint, float standing_height) {
    lmb_vec3 point = lmb_quat_rotate(lmb_quat_inverse(tracer->model_from_stage),
                                     lmb_matrix_column(&tracer->matrices[joint], 3));
    point.y -= standing_height;
    return point;
}

static void place_feet(const lmb_foot_tracer *tracer, const lmb_clip *clip, float seconds,
                       lmb_vec3 *points) {
    lmb_pose_sample(tracer->pose, clip, seconds, LMB_WRAP_CLAMP);
    lmb_pose_joint_matrices(tracer->pose, tracer->matrices);
    for (int i = 0; i < tracer->foot_count; i++, points += 2) {
        const lmb_foot_record *foot = &tracer->feet[i];
        points[0] = point_of(tracer, foot->joint, foot->height);
        points[1] = foot->toes < 0 ? points[0] : point_of(tracer, foot->toes, foot->toes_height);
    }
}

static bool are_still(const lmb_foot_tracer *tracer, const lmb_vec3 *from, const lmb_vec3 *to) {
    bool still = true;
    for (int i = 0; i < 2 * tracer->foot_count; i++) {
        still &= lmb_vec3_distance(from[i], to[i]) < STILL_DISTANCE * tracer->leg_length;
    }
    return still;
}

static void interpolate_between(lmb_vec3 *from, const lmb_vec3 *to, int span, int width) {
    for (int i = 1; i < span; i++) {
        for (int point = 0; point < width; point++) {
            from[i * width + point] = lmb_vec3_lerp(from[point], to[point], (float)i / (float)span);
        }
    }
}

/* It leaps ahead, and poses the samples between only if the feet have moved. */
lmb_foot_paths lmb_trace_feet(const lmb_foot_tracer *tracer, const lmb_clip *clip, int sample_count,
                              lmb_vec3 *points) {
    LMB_ASSERT(sample_count >= 2 && clip->record->seconds > 0);
    const float step = lmb_max(clip->record->seconds / (float)(sample_count - 1), FLT_MIN);
    const int width = 2 * tracer->foot_count;
    const int leap = (int)lmb_clamp(STILL_SECONDS / step, 1, 3);
    place_feet(tracer, clip, 0, points);
    for (int first = 0; first + 1 < sample_count; first += leap) {
        const int span = lmb_min_int(leap, sample_count - 1 - first);
        lmb_vec3 *from = points + first * width;
        lmb_vec3 *to = from + span * width;
        place_feet(tracer, clip, (float)(first + span) * step, to);
        if (are_still(tracer, from, to)) {
            interpolate_between(from, to, span, width);
            continue;
        }
        for (int i = 1; i < span; i++) {
            place_feet(tracer, clip, (float)(first + i) * step, from + i * width);
        }
    }
    return (lmb_foot_paths){points, width, sample_count, step, tracer->leg_length};
}
