#include "anim/retarget_program.h"

#include "base/assert.h"
#include "base/maths.h"

static inline lmb_vec3 read_vector(const lmb_row *rows, lmb_slot slot) {
    const float *at = (const float *)rows + slot;
    return (lmb_vec3){at[0], at[LMB_ROW_LANES], at[2 * LMB_ROW_LANES]};
}

static inline void write_vector(lmb_row *rows, lmb_slot slot, lmb_vec3 value) {
    float *at = (float *)rows + slot;
    at[0] = value.x;
    at[LMB_ROW_LANES] = value.y;
    at[2 * LMB_ROW_LANES] = value.z;
}

static inline lmb_quat read_rotation(const lmb_row *rows, lmb_slot slot) {
    const lmb_vec3 v = read_vector(rows, slot);
    return (lmb_quat){v.x, v.y, v.z, ((const float *)rows)[slot + 3 * LMB_ROW_LANES]};
}

/* ---- What a whole pose and a single joint have in common ---- */

/* (-x, -y, -z, w) is the same rotation as (x, y, z, -w), which takes one product and not three. */
static inline lmb_quat with_sign(lmb_quat q, lmb_operand operand) {
    q.w *= operand.sign;
    return q;
}

static inline lmb_quat run_step(const lmb_retarget_step *step, lmb_quat first, lmb_quat second) {
    lmb_quat q = with_sign(first, step->first);
    q = step->has_between ? lmb_quat_mul(q, step->between) : q;
    if (step->second.slot != LMB_NO_SLOT) {
        return lmb_quat_mul(q, with_sign(second, step->second));
    }
    /* Normalised linear interpolation from the identity, the shorter way. */
    q = lmb_quat_scale(q, copysignf(step->share, q.w));
    q.w += 1 - step->share;
    return lmb_quat_scale(q, 1 / sqrtf(lmb_quat_dot(q, q)));
}

static inline lmb_vec3 carry(lmb_vec3 point, lmb_vec3 translation, lmb_quat rotation,
                             lmb_vec3 scale) {
    return lmb_vec3_add(translation, lmb_quat_rotate(rotation, lmb_vec3_mul(scale, point)));
}

static inline lmb_vec3 on_stage(const lmb_retargeted *clip, float seconds, lmb_vec3 hips) {
    hips = lmb_matrix_point(&clip->program->stage_from_carrier, hips);
    if (clip->lifts) {
        const float position = seconds * clip->lift_rate;
        const int index = lmb_min_int((int)position, clip->lift_intervals - 1);
        LMB_ASSERT(index >= 0);
        hips.y += clip->lift_unit *
                  lmb_lerp(clip->lifts[index], clip->lifts[index + 1], position - (float)index);
    }
    return hips;
}

static inline lmb_vec3 shift_by(const lmb_shift *shift, lmb_quat rotation) {
    return lmb_matrix_direction(&shift->parent_from_space,
                                lmb_quat_rotate(rotation, shift->offset));
}

/* ---- A whole pose ---- */

static void run_steps(const lmb_retarget_program *program, lmb_row *library) {
    for (int i = 0; i < program->step_count; i++) {
        const lmb_retarget_step *step = &program->steps[i];
        const lmb_quat q = run_step(step, read_rotation(library, step->first.slot),
                                    read_rotation(library, lmb_max_int(step->second.slot, 0)));
        write_vector(library, lmb_step_slot(i), (lmb_vec3){q.x, q.y, q.z});
        ((float *)library)[lmb_step_slot(i) + 3 * LMB_ROW_LANES] = q.w;
    }
}

static lmb_vec3 find_hips(const lmb_retarget_program *program, const lmb_row *library) {
    lmb_vec3 hips =
        read_vector(library, lmb_joint_slot(program->carriers->joint, LMB_TRANSLATION_ROW));
    for (int i = 1; i < program->carrier_count; i++) {
        const lmb_slot slot = lmb_joint_slot(program->carriers[i].joint, 0);
        hips = carry(hips, read_vector(library, slot + LMB_TRANSLATION_ROW * LMB_ROW_LANES),
                     read_rotation(library, slot + LMB_ROTATION_ROW * LMB_ROW_LANES),
                     read_vector(library, slot + LMB_SCALE_ROW * LMB_ROW_LANES));
    }
    return hips;
}

void lmb_retarget_rows(const lmb_retargeted *clip, lmb_isa isa, float seconds, lmb_row *library,
                       lmb_row *body) {
    const lmb_retarget_program *program = clip->program;
    run_steps(program, library);
    const lmb_vec3 hips = on_stage(clip, seconds, find_hips(program, library));
    LMB_KERNEL_FOR(isa, lmb_retarget_rotations)(program, library, body);
    for (int i = 0; i < program->traveller_count; i++) {
        const lmb_traveller *traveller = &program->travellers[i];
        write_vector(body, traveller->to,
                     lmb_vec3_add(read_vector(body, traveller->to),
                                  lmb_matrix_direction(&traveller->parent_from_stage, hips)));
    }
    for (int i = 0; i < program->shift_count; i++) {
        const lmb_shift *shift = &program->shifts[i];
        write_vector(body, shift->to,
                     lmb_vec3_add(read_vector(body, shift->to),
                                  shift_by(shift, read_rotation(library, shift->rotation))));
    }
    for (int i = 0; i < program->morph_count; i++) {
        ((float *)body)[program->morphs[i].to] = ((const float *)library)[program->morphs[i].from];
    }
}

/* ---- A single joint, which samples only what it depends on ---- */

typedef struct sampling {
    const lmb_retargeted *clip;
    lmb_sample_joint_fn *sample;
    float seconds;
} sampling;

static lmb_transform sample_original(const sampling *at, int joint, unsigned channels) {
    lmb_transform local = lmb_read_joint(at->clip->program->library->rest, joint);
    at->sample(at->clip->original, joint, channels, at->seconds, &local);
    return local;
}

/* NOLINTNEXTLINE(misc-no-recursion): a step reads earlier ones, of which there are few */
static lmb_quat sample_slot(const sampling *at, lmb_slot slot) {
    const int row = slot / LMB_ROW_LANES;
    const int lane = slot % LMB_ROW_LANES;
    if (slot == LMB_NO_SLOT) {
        return LMB_QUAT_IDENTITY;
    }
    if (row < LMB_LIBRARY_ROWS) {
        return sample_original(at, row / LMB_GROUP_ROWS * LMB_ROW_LANES + lane,
                               1U << LMB_CHANNEL_ROTATION)
            .rotation;
    }
    const lmb_retarget_step *step =
        &at->clip->program->steps[(row - LMB_LIBRARY_ROWS) / 4 * LMB_ROW_LANES + lane];
    return run_step(step, sample_slot(at, step->first.slot), sample_slot(at, step->second.slot));
}

static lmb_vec3 sample_hips(const sampling *at) {
    const lmb_retarget_program *program = at->clip->program;
    lmb_vec3 hips =
        sample_original(at, program->carriers->joint, 1U << LMB_CHANNEL_TRANSLATION).translation;
    for (int i = 1; i < program->carrier_count; i++) {
        const lmb_transform local =
            sample_original(at, program->carriers[i].joint, program->carriers[i].channels);
        hips = carry(hips, local.translation, local.rotation, local.scale);
    }
    return on_stage(at->clip, at->seconds, hips);
}

static lmb_vec3 sample_translation(const sampling *at, int joint) {
    const lmb_retarget_program *program = at->clip->program;
    const lmb_slot slot = lmb_joint_slot(joint, LMB_TRANSLATION_ROW);
    lmb_vec3 sum = read_vector(program->base, slot);
    for (int i = 0; i < program->traveller_count; i++) {
        if (program->travellers[i].to == slot) {
            sum = lmb_vec3_add(sum, lmb_matrix_direction(&program->travellers[i].parent_from_stage,
                                                         sample_hips(at)));
        }
    }
    for (int i = 0; i < program->shift_count; i++) {
        const lmb_shift *shift = &program->shifts[i];
        if (shift->to == slot) {
            sum = lmb_vec3_add(sum, shift_by(shift, sample_slot(at, shift->rotation)));
        }
    }
    return sum;
}

static lmb_quat sample_rotation(const sampling *at, int joint) {
    const lmb_retarget_program *program = at->clip->program;
    const lmb_slot slot = lmb_joint_slot(joint, LMB_ROTATION_ROW);
    for (int i = 0; i < program->move_count; i++) {
        if (program->moves[i].to == slot) {
            const lmb_retarget_group *group = program->groups;
            while (group->index != joint / LMB_ROW_LANES) {
                group++;
            }
            const lmb_quat left = lmb_quat_mul(read_rotation(group->before, joint % LMB_ROW_LANES),
                                               sample_slot(at, program->moves[i].from));
            return lmb_quat_mul(left, read_rotation(group->after, joint % LMB_ROW_LANES));
        }
    }
    return read_rotation(program->base, slot);
}

void lmb_retarget_joint(const lmb_retargeted *clip, lmb_sample_joint_fn *sample, int joint,
                        unsigned channels, float seconds, lmb_transform *transform) {
    const sampling at = {clip, sample, seconds};
    if (channels & 1U << LMB_CHANNEL_TRANSLATION) {
        transform->translation = sample_translation(&at, joint);
    }
    if (channels & 1U << LMB_CHANNEL_ROTATION) {
        transform->rotation = sample_rotation(&at, joint);
    }
}
