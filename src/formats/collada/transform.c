#include "formats/collada/transform.h"

#include "base/maths.h"
#include "formats/collada/arrays.h"

/* The cosine between two axes past which shear is more than the rounding of a matrix's digits. */
static const float VISIBLE_SHEAR = 0.01F;

static const struct {
    const char *name;
    int value_count;
} step_kinds[] = {
    [DAE_TRANSLATE] = {"translate", 3}, [DAE_ROTATE] = {"rotate", 4}, [DAE_SCALE] = {"scale", 3},
    [DAE_MATRIX] = {"matrix", 16},      [DAE_LOOKAT] = {"lookat", 9}, [DAE_SKEW] = {"skew", 7},
};

static int kind_of(const dae_element *element) {
    int kind = LMB_COUNT_OF(step_kinds) - 1;
    while (kind >= 0 && !lmb_xml_is(element, step_kinds[kind].name)) {
        kind--;
    }
    return lmb_dae_text(element).length > 0 ? kind : -1;
}

bool lmb_dae_read_stack(dae_document *dae, const dae_element *node, dae_stack *stack) {
    *stack = (dae_stack){0};
    for (const dae_element *child = node->first_child; child; child = child->next) {
        const int kind = kind_of(child);
        if (!lmb_dae_spend(dae, child, kind < 0 ? 1 : 64)) {
            return false;
        }
        if (kind < 0) {
            continue;
        }
        stack->steps =
            lmb_arena_grow(dae->scratch, stack->steps, stack->step_count, sizeof *stack->steps);
        if (!stack->steps) {
            return false;
        }
        stack->steps[stack->step_count++] = (dae_step){
            child, (dae_step_kind)kind, stack->value_count, step_kinds[kind].value_count};
        stack->value_count += step_kinds[kind].value_count;
    }
    stack->values = LMB_NEW(dae->scratch, float, stack->value_count);
    bool is_read = stack->values != NULL;
    for (int i = 0; is_read && i < stack->step_count; i++) {
        const dae_step *step = &stack->steps[i];
        is_read = lmb_dae_floats(dae, step->element, step->value_count,
                                 stack->values + step->first_value);
    }
    return is_read;
}

static lmb_vec3 vector_at(const float *values) {
    return (lmb_vec3){values[0], values[1], values[2]};
}

static float radians_from(float degrees) {
    return fmodf(degrees, 720) * (LMB_PI / 180);
}

/* A camera looks along its -Z. */
static lmb_matrix look_at(const float *values) {
    const lmb_vec3 eye = vector_at(values);
    const lmb_vec3 back =
        lmb_vec3_normalize(lmb_vec3_sub(eye, vector_at(values + 3)), (lmb_vec3){0, 0, 1});
    const lmb_vec3 right = lmb_vec3_normalize(lmb_vec3_cross(vector_at(values + 6), back),
                                              lmb_vec3_perpendicular(back));
    return lmb_matrix_from_columns(right, lmb_vec3_cross(back, right), back, eye);
}

static lmb_matrix step_matrix(dae_step_kind kind, const float *values) {
    if (kind == DAE_MATRIX || kind == DAE_LOOKAT) {
        return kind == DAE_MATRIX ? lmb_dae_matrix(values) : look_at(values);
    }
    lmb_transform step = LMB_TRANSFORM_IDENTITY;
    if (kind == DAE_TRANSLATE) {
        step.translation = vector_at(values);
    } else if (kind == DAE_SCALE) {
        step.scale = vector_at(values);
    } else if (kind == DAE_ROTATE) {
        const lmb_vec3 axis = lmb_vec3_normalize(vector_at(values), (lmb_vec3){0});
        step.rotation = lmb_quat_normalize(lmb_quat_from_axis_angle(axis, radians_from(values[3])));
    }
    return lmb_matrix_from_transform(&step);
}

static bool has_shear(const lmb_matrix *matrix) {
    bool found = false;
    for (int i = 0; i < 3; i++) {
        const lmb_vec3 axis = lmb_matrix_column(matrix, i);
        const lmb_vec3 next = lmb_matrix_column(matrix, (i + 1) % 3);
        found |= fabsf(lmb_vec3_dot(axis, next)) >
                 VISIBLE_SHEAR * lmb_vec3_length(axis) * lmb_vec3_length(next);
    }
    return found;
}

lmb_transform lmb_dae_stack_transform(const dae_stack *stack, const float *values,
                                      bool *is_sheared) {
    lmb_matrix product = LMB_MATRIX_IDENTITY;
    for (int i = 0; i < stack->step_count; i++) {
        const dae_step *step = &stack->steps[i];
        const lmb_matrix factor = step_matrix(step->kind, values + step->first_value);
        product = lmb_matrix_mul(&product, &factor);
        *is_sheared |= step->kind == DAE_SKEW && values[step->first_value] != 0;
    }
    *is_sheared |= has_shear(&product);
    return lmb_transform_from_matrix(&product);
}
