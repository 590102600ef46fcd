/* The calls of limber/edit.h for the character: each checks, and then edits. */
#include "limber/edit.h"

#include "import/editing.h"
#include "import/selection.h"
#include "source/body/body.h"
#include "source/drop.h"
#include "source/edit/drop_joints.h"
#include "source/edit/max_weights.h"
#include "source/edit/measure.h"
#include "source/edit/rotate.h"
#include "source/edit/scale.h"
#include "source/evaluate.h"

/* Where an axis of the stage, on which a body stands upright and faces +Z, is in the model. */
static bool ask_body(lmb_editing *editing, lmb_vec3 axis, lmb_vec3 *direction) {
    const lmb_source *source = &editing->handle->source;
    const lmb_body_hints hints = lmb_no_body_hints();
    lmb_body *body = LMB_NEW(&editing->scratch, lmb_body, 1);
    if (!body || !lmb_find_body(&editing->scratch, source, &hints, body)) {
        return false;
    }
    *direction = lmb_quat_rotate(body->record.model_from_stage, axis);
    return lmb_kind_of(body) != LMB_BODY_NONE ||
           lmb_source_fail(
               source, LMB_ERROR_ARGUMENT,
               "is no humanoid or animal, so which way it stands is not known; name an axis");
}

/* Where a direction of the file now points, or else the body's own `axis`. */
static bool find_direction(lmb_editing *editing, lmb_vec3 axis, lmb_vec3 *direction) {
    const lmb_source *source = &editing->handle->source;
    if (lmb_vec3_is_zero(*direction)) {
        return ask_body(editing, axis, direction);
    }
    *direction = lmb_quat_rotate(source->rotated_by, lmb_vec3_normalize(*direction, LMB_VEC3_ZERO));
    return lmb_vec3_length(*direction) > 0 ||
           lmb_source_fail(source, LMB_ERROR_ARGUMENT, "the direction has no usable length");
}

bool lmb_edit_up(lmb_source *source, lmb_vec3 direction, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    return lmb_end_edit(&editing,
                        find_direction(&editing, LMB_UP, &direction) &&
                            lmb_rotate_roots(source, lmb_quat_between(direction, LMB_UP)));
}

static bool face_front(lmb_source *source, lmb_vec3 front) {
    if (hypotf(front.x, front.z) < 0.01F) {
        return lmb_source_fail(
            source, LMB_ERROR_ARGUMENT,
            "its front cannot be straight up or down; say which way is up first");
    }
    return lmb_rotate_roots(source, lmb_quat_from_axis_angle(LMB_UP, -atan2f(front.x, front.z)));
}

bool lmb_edit_front(lmb_source *source, lmb_vec3 direction, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    return lmb_end_edit(&editing, find_direction(&editing, LMB_FORWARD, &direction) &&
                                      face_front(source, direction));
}

bool lmb_edit_scale(lmb_source *source, float factor, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    return lmb_end_edit(&editing, lmb_check_factor(source, factor, "the scale") &&
                                      lmb_scale_lengths(source, factor, &editing.scratch));
}

static bool scale_to_height(lmb_source *source, float metres, lmb_arena *scratch) {
    const lmb_matrix *rest = lmb_rest_matrices(source, scratch);
    if (!rest) {
        return false;
    }
    const float height = lmb_box_size(lmb_rest_bounds(source, rest)).y;
    return (height > 0 || lmb_source_fail(source, LMB_ERROR_ARGUMENT, "has no height to scale")) &&
           lmb_check_factor(source, metres / height, "the scale that gives that height") &&
           lmb_scale_lengths(source, metres / height, scratch);
}

bool lmb_edit_height(lmb_source *source, float metres, lmb_error *error) {
    lmb_editing editing;
    return lmb_begin_edit(&editing, source, error) &&
           lmb_end_edit(&editing, scale_to_height(source, metres, &editing.scratch));
}

bool lmb_edit_drop_mesh(lmb_source *source, const char *meshes, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    bool *marks = LMB_NEW(&editing.scratch, bool, source->mesh_count);
    return lmb_end_edit(&editing, marks && lmb_check_text(source, meshes, "the mesh's name") &&
                                      lmb_select_meshes(source, meshes, marks) &&
                                      lmb_source_drop_meshes(source, marks));
}

bool lmb_edit_drop_joint(lmb_source *source, const char *joints, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    bool *marks = LMB_NEW(&editing.scratch, bool, source->joint_count);
    return lmb_end_edit(&editing, marks && lmb_check_text(source, joints, "the joint's name") &&
                                      lmb_select_joints(source, joints, &editing.scratch, marks) &&
                                      lmb_drop_joints(source, marks, &editing.scratch));
}

bool lmb_edit_no_meshes(lmb_source *source, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    lmb_source_drop_all_meshes(source);
    return lmb_end_edit(&editing, true);
}

bool lmb_edit_max_weights(lmb_source *source, int count, float *max_error, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    float unwanted = 0;
    return lmb_end_edit(
        &editing,
        (count >= 1 || lmb_source_fail(source, LMB_ERROR_ARGUMENT, "a vertex needs a weight")) &&
            lmb_limit_weights(source, count, &editing.scratch, max_error ? max_error : &unwanted));
}
