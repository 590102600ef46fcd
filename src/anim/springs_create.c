/* Springs as a game describes them, made into records. */
#include "anim/joints.h"
#include "anim/springs.h"
#include "base/arena.h"
#include "base/error.h"
#include "base/maths.h"
#include "model/springs.h"

/* First children follow their parents, so a chain's joints are consecutive. */
static int count_joints(const lmb_skeleton *skeleton, int first) {
    int count = 1;
    while (first + count < skeleton->joint_count &&
           skeleton->parents[first + count] == first + count - 1) {
        count++;
    }
    return count;
}

/* This and the next return NULL, or what is wrong. `by_joint` has a record for each joint, whose
 * tail is 0 until a chain takes it. */
static const char *add_chain(const lmb_model *model, lmb_spring_chain how,
                             lmb_spring_record *by_joint) {
    const int first = lmb_model_find_joint(model, how.joint_name);
    if (first < 0) {
        return "names no joint of the model";
    }
    const int count = count_joints(&model->skeleton, first);
    if (count < 2 || count > LMB_MAX_SPRING_JOINTS) {
        return "must have 2 to 64 joints";
    }
    /* Chains that meet go on together, so they have the same last bone. */
    if (by_joint[first + count - 2].tail != 0) {
        return "shares joints with an earlier one";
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
        by_joint[spring.joint] = spring;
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

bool lmb_record_springs(const lmb_model *model, const lmb_springs_desc *desc, lmb_arena *arena,
                        lmb_spring_records *records, lmb_spring_fault *fault) {
    lmb_spring_record *springs = LMB_NEW(arena, lmb_spring_record, model->skeleton.joint_count);
    lmb_collider_record *colliders = LMB_NEW(arena, lmb_collider_record, desc->collider_count);
    *records = (lmb_spring_records){springs, colliders, 0, desc->collider_count};
    *fault = (lmb_spring_fault){0};
    if (!springs || !colliders) {
        return false;
    }
    for (int i = 0; i < desc->chain_count && !fault->cause; i++) {
        *fault = (lmb_spring_fault){false, i, add_chain(model, desc->chains[i], springs)};
    }
    for (int i = 0; i < desc->collider_count && !fault->cause; i++) {
        *fault =
            (lmb_spring_fault){true, i, make_collider(model, desc->colliders[i], &colliders[i])};
    }
    /* In the joints' order, a chain is run after the one that it hangs from. */
    for (int joint = 0; joint < model->skeleton.joint_count; joint++) {
        if (springs[joint].tail != 0) {
            springs[records->spring_count++] = springs[joint];
        }
    }
    return !fault->cause;
}

lmb_springs *lmb_springs_create(const lmb_model *model, const lmb_springs_desc *desc,
                                lmb_error *error) {
    const lmb_springs_desc full = desc ? *desc : (lmb_springs_desc){0};
    if (!full.chains && full.chain_count == 0 && full.collider_count == 0 &&
        lmb_model_describe(model).has_springs) {
        const lmb_spring_records stored = lmb_stored_springs(&model->sections);
        return lmb_springs_from_records(&model->skeleton, &stored, &full.allocator, error);
    }
    if (!model || !full.chains || full.chain_count < 1 || full.collider_count < 0 ||
        full.collider_count > LMB_MAX_COLLIDERS || (full.collider_count > 0 && !full.colliders)) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT,
                      "lmb_springs_create: it takes a model that has springs, or else at least "
                      "one chain and up to %d colliders",
                      LMB_MAX_COLLIDERS);
        return NULL;
    }
    lmb_arena scratch = {
        .allocator = &full.allocator, .error = error, .subject = "lmb_springs_create"};
    lmb_spring_records records;
    lmb_spring_fault fault;
    lmb_springs *springs = NULL;
    if (lmb_record_springs(model, &full, &scratch, &records, &fault)) {
        springs = lmb_springs_from_records(&model->skeleton, &records, &full.allocator, error);
    } else if (fault.cause) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT, "lmb_springs_create: %s %d %s",
                      fault.is_collider ? "collider" : "chain", fault.index, fault.cause);
    }
    lmb_arena_release(&scratch);
    return springs;
}
