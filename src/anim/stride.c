/* A planted foot moves with the ground, so a stride is the root's travel less the ground's. */
#include "anim/foot_paths.h"
#include "anim/joints.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "limber/ground.h"
#include "model/model.h"

enum {
    SAMPLES_PER_SECOND = 120,
    FEWEST_SAMPLES = 129,
    MOST_SAMPLES = 513,
    MOST_POINTS = 2 * LMB_MAX_FEET * MOST_SAMPLES
};

static const float STANDING_SPEED = 0.04F; /* in leg lengths a second */

typedef struct stride_work {
    lmb_foot_tracer tracer;
    lmb_foot_record feet[LMB_MAX_FEET];
    lmb_vec3 points[MOST_POINTS];
    float scratch[MOST_POINTS];
    float *lowest; /* for each joint */
} stride_work;

/* Leaves out what moves no skin, such as the targets of an artist's IK. */
static bool moves_skin(const lmb_model *model, int joint) {
    return model->facts.vertex_count == 0 || !lmb_box_is_empty(model->sections.joint_boxes[joint]);
}

/* A model that stores no feet, as none of version 1 does, walks on whatever comes lowest. */
static void stand_in_for_feet(stride_work *work, const lmb_model *model, const lmb_clip *clip,
                              int root) {
    lmb_foot_tracer *tracer = &work->tracer;
    const int end = lmb_branch_end(&model->skeleton, root);
    float ground = FLT_MAX;
    float top = -FLT_MAX;
    for (int i = 0; i < FEWEST_SAMPLES; i++) {
        lmb_pose_sample(tracer->pose, clip, clip->record->seconds * (float)i / FEWEST_SAMPLES,
                        LMB_WRAP_CLAMP);
        lmb_pose_joint_matrices(tracer->pose, tracer->matrices);
        for (int joint = root + 1; joint < end; joint++) {
            const float height = tracer->matrices[joint].m[1][3];
            work->lowest[joint] = i == 0 ? height : lmb_min(height, work->lowest[joint]);
            ground = moves_skin(model, joint) ? lmb_min(height, ground) : ground;
            top = lmb_max(height, top);
        }
    }
    tracer->feet = work->feet;
    tracer->model_from_stage = LMB_QUAT_IDENTITY;
    tracer->leg_length = lmb_max(top - ground, 0) / 2;
    for (int joint = root + 1; joint < end && tracer->foot_count < LMB_MAX_FEET; joint++) {
        if (moves_skin(model, joint) &&
            work->lowest[joint] <= ground + 0.12F * tracer->leg_length) {
            work->feet[tracer->foot_count++] = (lmb_foot_record){joint, LMB_NO_JOINT, 0, 0};
        }
    }
}

/* A walk has a stride on a floor of any height, so each point stands where it comes lowest. */
static void stand_at_lowest(const lmb_foot_paths *paths, lmb_vec3 *points) {
    const int count = paths->point_count * paths->sample_count;
    for (int point = 0; point < paths->point_count; point++) {
        float lowest = FLT_MAX;
        for (int i = point; i < count; i += paths->point_count) {
            lowest = lmb_min(points[i].y, lowest);
        }
        for (int i = point; i < count; i += paths->point_count) {
            points[i].y -= lowest;
        }
    }
}

static lmb_stride measure(stride_work *work, const lmb_model *model, const lmb_clip *clip) {
    const lmb_stride standing = {0, {0, 0, 1}};
    const float seconds = clip->record->seconds;
    const lmb_root root = {lmb_model_find_root(model), LMB_ROOT_TRAVEL};
    lmb_foot_tracer *tracer = &work->tracer;
    lmb_movement travel;
    if (!(seconds > 0) ||
        !lmb_root_movement(tracer->pose, clip, 0, (double)seconds, LMB_WRAP_CLAMP, root, &travel)) {
        return standing;
    }
    if (tracer->foot_count == 0) {
        stand_in_for_feet(work, model, clip, root.joint);
    }
    const int count = (int)lmb_clamp(seconds * SAMPLES_PER_SECOND, FEWEST_SAMPLES, MOST_SAMPLES);
    const lmb_foot_paths paths = lmb_trace_feet(tracer, clip, count, work->points);
    stand_at_lowest(&paths, work->points);
    const lmb_vec3 ground =
        lmb_quat_rotate(tracer->model_from_stage, lmb_ground_velocity(&paths, work->scratch));
    lmb_vec3 velocity = lmb_vec3_sub(lmb_vec3_scale(travel.translation, 1 / seconds), ground);
    velocity.y = 0;
    const float speed = lmb_vec3_length(velocity);
    return speed > STANDING_SPEED * tracer->leg_length && isfinite(speed)
               ? (lmb_stride){speed, lmb_vec3_normalize(velocity, standing.direction)}
               : standing;
}

bool lmb_stride_measure(const lmb_model *model, const lmb_clip *clip, lmb_stride *stride,
                        const lmb_allocator *allocator, lmb_error *error) {
    if (!model || !clip || !stride || !lmb_skeletons_match(&model->skeleton, clip->skeleton)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_stride_measure: NULL, or a clip of another skeleton");
    }
    const lmb_sections *sections = &model->sections;
    const size_t joint_count = (size_t)model->skeleton.joint_count;
    const size_t pose_at_byte = lmb_align_up(sizeof(stride_work), LMB_ALIGNMENT);
    const size_t matrices_at_byte = pose_at_byte + lmb_pose_size(&model->skeleton);
    uint8_t *block = lmb_allocate(
        allocator, matrices_at_byte + joint_count * (sizeof(lmb_matrix) + sizeof(float)));
    if (!block) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "lmb_stride_measure: out of memory");
    }
    stride_work *work = (stride_work *)block;
    work->tracer = (lmb_foot_tracer){sections->feet, sections->counts.feet,
                                     .pose = lmb_pose_place(block + pose_at_byte, &model->skeleton),
                                     .matrices = (lmb_matrix *)(block + matrices_at_byte)};
    if (sections->counts.feet > 0) {
        work->tracer.model_from_stage = sections->body->model_from_stage;
        work->tracer.leg_length = sections->body->leg_length;
    }
    work->lowest = (float *)(work->tracer.matrices + joint_count);
    *stride = measure(work, model, clip);
    lmb_release(block);
    return true;
}
