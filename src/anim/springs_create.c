/* Springs as a game describes them, made into records. */
#include "anim/joints.h"
#include "anim/springs.h"
#include "base/arena.h"
#include "base/error.h"
#include "base/maths.h"
#include "model/springs.h"

enum {
    MOST_CHAINS = 4096
};

/* First children follow their parents, so a chain's joints are consecutive. */
static int count_joints(const lmb_skeleton *skeleton, int first) {
    int count = 1;
    while (first + count < skeleton->joint_count &&
           skeleton->parents[first + count] == first + count - 1) {
        count++;
    }
    return count;
}

/* This and the next return NULL, or what is wrong. */
static const char *add_chain(const lmb_model *model, lmb_spring_chain how,
                             lmb_spring_record *springs, int *spring_count) {
    const int first = lmb_model_find_joint(model, how.joint_name);
    if (first < 0) {
        return "names no joint of the model";
    }
    const int count = count_joints(&model->skeleton, first);
    if (count < 2 || count > LMB_MAX_SPRING_JOINTS) {
        return "must have 2 to 64 joints";
    }
    if (*spring_count + count - 1 > model->skeleton.joint_count) {
        return "has joints that earlier chains have";
    }
    lmb_spring_record spring = {.centre = -1,
                                .frequency = how.frequency != 0 ? how.frequency : 2,
                                .damping = how.damping != 0 ? how.damping : 0.3F,
                                .drag = how.drag,
                                .radius = how.radius,
                                .gravity = how.gravity,
                                .colliders = {~0U, ~0U}};
    for (spring.joint = first; spring.joint + 1 < first + count; spring.joint++) {
        spring.tail = spring.joint + 1;
        springs[(*spring_count)++] = spring;
    }
    return lmb_has_spring_numbers(&spring)
               ? NULL
               : "has a frequency over 30, or a number that is negative or over 10,000";
}

static const char *make_collider(const lmb_model *model, lmb_collider given,
                                 lmb_collider_record *collider) {
    const int joint = lmb_model_find_joint(model, given.joint_name);
    if (joint < 0) {
        return "names no joint of the model";
    }
    const lmb_matrix rest =
        lmb_ancestor_from_joint(&model->skeleton, model->skeleton.rest, -1, joint);
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&rest, &joint_from_model);
    *collider = (lmb_collider_record){joint, lmb_matrix_point(&joint_from_model, given.from),
                                      lmb_matrix_point(&joint_from_model, given.to), given.radius};
    return lmb_has_collider_numbers(collider) &&
                   lmb_vec3_length(given.from) + lmb_vec3_length(given.to) <= LMB_MAX_SPRING_NUMBER
               ? NULL
               : "has a radius that is negative, or a number over 10,000";
}

static bool describe(const lmb_model *model, const lmb_springs_desc *desc, lmb_arena *scratch,
                     lmb_spring_records *records) {
    lmb_spring_record *springs = LMB_NEW(scratch, lmb_spring_record, model->skeleton.joint_count);
    lmb_collider_record *colliders = LMB_NEW(scratch, lmb_collider_record, desc->collider_count);
    *records = (lmb_spring_records){springs, colliders, 0, desc->collider_count};
    if (!springs || !colliders) {
        return false;
    }
    for (int i = 0; i < desc->chain_count; i++) {
        const char *fault = add_chain(model, desc->chains[i], springs, &records->spring_count);
        if (fault) {
            return lmb_fail(scratch->error, LMB_ERROR_ARGUMENT, "lmb_springs_create: chain %d %s",
                            i, fault);
        }
    }
    for (int i = 0; i < desc->collider_count; i++) {
        const char *fault = make_collider(model, desc->colliders[i], &colliders[i]);
        if (fault) {
            return lmb_fail(scratch->error, LMB_ERROR_ARGUMENT,
                            "lmb_springs_create: collider %d %s", i, fault);
        }
    }
    return true;
}

lmb_springs *lmb_springs_create(const lmb_model *model, const lmb_springs_desc *desc,
                                lmb_error *error) {
    const lmb_springs_desc full = desc ? *desc : (lmb_springs_desc){0};
    if (!full.chains && full.chain_count == 0 && full.collider_count == 0 &&
        lmb_model_describe(model).has_springs) {
        const lmb_spring_records stored = lmb_stored_springs(&model->sections);
        return lmb_springs_from_records(&model->skeleton, &stored, &full.allocator, error);
    }
    if (!model || !full.chains || full.chain_count < 1 || full.chain_count > MOST_CHAINS ||
        full.collider_count < 0 || full.collider_count > LMB_MAX_COLLIDERS ||
        (full.collider_count > 0 && !full.colliders)) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT,
                      "lmb_springs_create: it takes a model that has springs, or else 1 to %d "
                      "chains and up to %d colliders",
                      MOST_CHAINS, LMB_MAX_COLLIDERS);
        return NULL;
    }
    lmb_arena scratch = {
        .allocator = &full.allocator, .error = error, .subject = "lmb_springs_create"};
    lmb_spring_records records;
    lmb_springs *springs =
        describe(model, &full, &scratch, &records)
            ? lmb_springs_from_records(&model->skeleton, &records, &full.allocator, error)
            : NULL;
    lmb_arena_release(&scratch);
    return springs;
}
