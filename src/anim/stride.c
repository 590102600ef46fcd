/* A planted foot moves with the ground. No names are needed to find the feet: they are the joints
 * under the root that come lowest, and each is planted while it is near its own lowest. */
#include "anim/joints.h"
#include "anim/pose.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "limber/ground.h"
#include "model/model.h"

#include <stdlib.h>

enum {
    SAMPLES = 128,
    MOST_FEET = 16
};

/* As shares of the figure's size. */
static const float FOOT_HEIGHT = 0.06F; /* from the lowest joint to the highest that is a foot's */
static const float PLANTED_HEIGHT = 0.008F;
static const float STANDING_SPEED = 0.02F;

typedef struct survey {
    const lmb_clip *clip;
    lmb_pose *pose;
    lmb_matrix *matrices;
    float *lowest; /* for each joint */
    float size;
    int foot_count, contact_count;
    int feet[MOST_FEET];
    lmb_vec3 velocities[MOST_FEET * SAMPLES]; /* of planted feet */
    float sorted[MOST_FEET * SAMPLES];
} survey;

static float sample_time(const survey *work, int index) {
    return work->clip->record->seconds * (float)index / SAMPLES;
}

static void pose_at(const survey *work, float seconds) {
    lmb_pose_sample(work->pose, work->clip, seconds, LMB_WRAP_CLAMP);
    lmb_pose_joint_matrices(work->pose, work->matrices);
}

static lmb_vec3 position_of(const survey *work, int joint) {
    return lmb_matrix_column(&work->matrices[joint], 3);
}

/* Leaves out what moves no skin, such as the targets of an artist's IK. */
static bool may_be_foot(const lmb_model *model, int joint) {
    return model->facts.vertex_count == 0 || !lmb_box_is_empty(model->sections.joint_boxes[joint]);
}

static void find_feet(survey *work, const lmb_model *model, int root) {
    const int end = lmb_branch_end(&model->skeleton, root);
    float ground = FLT_MAX;
    float top = -FLT_MAX;
    for (int i = 0; i < SAMPLES; i++) {
        pose_at(work, sample_time(work, i));
        for (int joint = root + 1; joint < end; joint++) {
            const float height = position_of(work, joint).y;
            work->lowest[joint] = i == 0 ? height : lmb_min(height, work->lowest[joint]);
            ground = may_be_foot(model, joint) ? lmb_min(height, ground) : ground;
            top = lmb_max(height, top);
        }
    }
    work->size = lmb_max(top - ground, 0);
    for (int joint = root + 1; joint < end && work->foot_count < MOST_FEET; joint++) {
        if (may_be_foot(model, joint) && work->lowest[joint] <= ground + FOOT_HEIGHT * work->size) {
            work->feet[work->foot_count++] = joint;
        }
    }
}

static void find_contacts(survey *work) {
    const float step = lmb_min(sample_time(work, 1), 1.0F / 60);
    for (int i = 0; i < SAMPLES; i++) {
        lmb_vec3 before[MOST_FEET];
        pose_at(work, sample_time(work, i));
        for (int foot = 0; foot < work->foot_count; foot++) {
            before[foot] = position_of(work, work->feet[foot]);
        }
        pose_at(work, sample_time(work, i) + step);
        for (int foot = 0; foot < work->foot_count; foot++) {
            const int joint = work->feet[foot];
            const lmb_vec3 moved = lmb_vec3_sub(position_of(work, joint), before[foot]);
            const lmb_vec3 velocity = {moved.x / step, 0, moved.z / step};
            if (before[foot].y <= work->lowest[joint] + PLANTED_HEIGHT * work->size &&
                isfinite(lmb_vec3_length(velocity))) {
                work->velocities[work->contact_count++] = velocity;
            }
        }
    }
}

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float median_along(survey *work, lmb_vec3 axis) {
    for (int i = 0; i < work->contact_count; i++) {
        work->sorted[i] = lmb_vec3_dot(work->velocities[i], axis);
    }
    qsort(work->sorted, (size_t)work->contact_count, sizeof(float), compare_floats);
    return work->contact_count > 0 ? work->sorted[work->contact_count / 2] : 0;
}

/* The median ignores feet that skim the ground as they swing. The mean of what is near it then
 * evens out a foot that does not move at quite one speed. */
static lmb_vec3 ground_velocity(survey *work) {
    const lmb_vec3 median = {median_along(work, (lmb_vec3){1, 0, 0}), 0,
                             median_along(work, (lmb_vec3){0, 0, 1})};
    lmb_vec3 sum = median;
    float count = 1;
    for (int i = 0; i < work->contact_count; i++) {
        if (lmb_vec3_distance(work->velocities[i], median) < lmb_vec3_length(median) / 10) {
            sum = lmb_vec3_add(sum, work->velocities[i]);
            count++;
        }
    }
    return lmb_vec3_scale(sum, 1 / count);
}

static lmb_stride measure(survey *work, const lmb_model *model) {
    const lmb_stride standing = {0, {0, 0, 1}};
    const float seconds = work->clip->record->seconds;
    const lmb_root root = {lmb_model_find_root(model), LMB_ROOT_TRAVEL};
    lmb_movement travel;
    if (!(seconds > 0) || !lmb_root_movement(work->pose, work->clip, 0, (double)seconds,
                                             LMB_WRAP_CLAMP, root, &travel)) {
        return standing;
    }
    find_feet(work, model, root.joint);
    find_contacts(work);
    const lmb_vec3 velocity =
        lmb_vec3_sub(lmb_vec3_scale(travel.translation, 1 / seconds), ground_velocity(work));
    const float speed = lmb_vec3_length(velocity);
    return speed > STANDING_SPEED * work->size && isfinite(speed)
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
    const size_t pose_at_byte = lmb_align_up(sizeof(survey), LMB_ALIGNMENT);
    const size_t matrices_at_byte = pose_at_byte + lmb_pose_size(&model->skeleton);
    uint8_t *block = lmb_allocate(
        allocator, matrices_at_byte + joint_count * (sizeof(lmb_matrix) + sizeof(float)));
    if (!block) {
        return lmb_fail(error, LMB_ERROR_MEMORY, "lmb_stride_measure: out of memory");
    }
    survey *work = (survey *)block;
    *work = (survey){.clip = clip,
                     .pose = lmb_pose_place(block + pose_at_byte, &model->skeleton),
                     .matrices = (lmb_matrix *)(block + matrices_at_byte)};
    work->lowest = (float *)(work->matrices + joint_count);
    *stride = measure(work, model);
    lmb_release(block);
    return true;
}
