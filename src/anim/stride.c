/* A planted foot moves with the ground, so a stride is the root's travel less the ground's. */
#include "anim/foot_paths.h"
#include "anim/joints.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "limber/ground.h"
#include "model/model.h"

enum {
    SAMPLES_PER_SECOND = 60,
    FEWEST_STEPS = 128,
    MOST_SAMPLES = 513,
    MOST_FOOT_JOINTS = 64,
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

/* A sole is made of the model's ankles, and the joints below them that move skin. With no feet
 * stored, as in a file of version 1, any joint below the root will do. */
static bool may_be_sole(const lmb_model *model, int root, int root_end, int joint) {
    const lmb_sections *sections = &model->sections;
    bool may = sections->counts.feet == 0 && joint > root && joint < root_end;
    for (int i = 0; i < sections->counts.feet; i++) {
        const int ankle = sections->feet[i].joint;
        if (joint == ankle) {
            return true;
        }
        may |= joint > ankle && joint < ankle + MOST_FOOT_JOINTS &&
               lmb_descends_from(&model->skeleton, joint, ankle);
    }
    return may &&
           (model->facts.vertex_count == 0 || !lmb_box_is_empty(sections->joint_boxes[joint]));
}

/* Of those, the ones that come near the ground in this clip are traced. */
static void choose_soles(stride_work *work, const lmb_model *model, const lmb_clip *clip,
                         int root) {
    lmb_foot_tracer *tracer = &work->tracer;
    const int count = model->skeleton.joint_count;
    const int end = lmb_branch_end(&model->skeleton, root);
    float top = -FLT_MAX;
    for (int i = 0; i < FEWEST_STEPS; i++) {
        lmb_pose_sample(tracer->pose, clip, clip->record->seconds * (float)i / FEWEST_STEPS,
                        LMB_WRAP_CLAMP);
        lmb_pose_joint_matrices(tracer->pose, tracer->matrices);
        for (int joint = 0; joint < count; joint++) {
            const float height = tracer->matrices[joint].m[1][3];
            work->lowest[joint] = i == 0 ? height : lmb_min(height, work->lowest[joint]);
            top = joint > root && joint < end ? lmb_max(height, top) : top;
        }
    }
    float ground = FLT_MAX;
    for (int joint = 0; joint < count; joint++) {
        work->lowest[joint] = may_be_sole(model, root, end, joint) ? work->lowest[joint] : FLT_MAX;
        ground = lmb_min(work->lowest[joint], ground);
    }
    tracer->leg_length = lmb_max(top - ground, 0) / 2;
    for (int joint = 0; joint < count && ground < FLT_MAX && tracer->foot_count < LMB_MAX_FEET;
         joint++) {
        if (work->lowest[joint] <= ground + 0.12F * tracer->leg_length) {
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
    choose_soles(work, model, clip, root.joint);
    const int count =
        1 + (int)lmb_clamp(seconds * SAMPLES_PER_SECOND, FEWEST_STEPS, MOST_SAMPLES - 1);
    const lmb_foot_paths paths = lmb_trace_feet(tracer, clip, count, work->points);
    stand_at_lowest(&paths, work->points);
    const lmb_vec3 ground = lmb_ground_velocity(&paths, work->scratch);
    const lmb_vec3 velocity = lmb_vec3_sub(lmb_vec3_scale(travel.translation, 1 / seconds), ground);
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
    const size_t joint_count = (size_t)model->skeleton.joint_count;
    const size_t pose_at_byte = lmb_align_up(sizeof(stride_work), LMB_ALIGNMENT);
    const size_t matrices_at_byte = pose_at_byte + lmb_pose_size(&model->skeleton);
    uint8_t *block = lmb_allocate(
        allocator, matrices_at_byte + joint_count * (sizeof(lmb_matrix) + sizeof(float)));
    if (!block) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "lmb_stride_measure: out of memory");
    }
    stride_work *work = (stride_work *)block;
    work->tracer = (lmb_foot_tracer){work->feet, 0, LMB_QUAT_IDENTITY,
                                     .pose = lmb_pose_place(block + pose_at_byte, &model->skeleton),
                                     .matrices = (lmb_matrix *)(block + matrices_at_byte)};
    work->lowest = (float *)(work->tracer.matrices + joint_count);
    *stride = measure(work, model, clip);
    lmb_release(block);
    return true;
}
