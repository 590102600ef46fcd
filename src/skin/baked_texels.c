/* Writes the texels of a baked texture, and reads them back as shaders/skinning.glsl does. */
#include "skin/baked_texture.h"

#include "base/maths.h"
#include "skin/baked_joints.h"

#include <string.h>

#define LARGEST_HALF 65504.0F

/* The dot product of two rotations below which a blend goes the other way round. Between frames it
 * takes the shorter way. A fade keeps to the baked signs, so that the parts of a limb go round
 * together, unless that is more than 270 degrees. */
#define HALF_A_TURN 0.0F
#define THREE_QUARTERS_OF_A_TURN (-0.7F)

/* A bind's four texels, in the texture's order. */
typedef struct baked_bind {
    lmb_quat real, dual;
    lmb_quat scale; /* the stretch's diagonal: xx, yy, zz and 0 */
    lmb_quat shear; /* above the diagonal: xy, xz, yz and 0 */
} baked_bind;

enum {
    MOST_NUMBERS = 4 * LMB_STRETCHED_TEXELS,
    HALF_SIGN = 0x8000,
    HALF_FRACTION_BITS = 10,
    HALF_SMALLEST_EXPONENT = -24 /* of the unit in which the smallest halves count */
};

/* Rounds to the nearest. A half is a count of units whose size doubles every 1024 counts. */
static uint16_t half_from_float(float value) {
    int exponent = 0;
    frexpf(lmb_max(fabsf(value), 0x1p-14F), &exponent);
    const int unit = exponent - 1 - HALF_FRACTION_BITS;
    const long count = lrintf(ldexpf(fabsf(value), -unit));
    const long bits = ((long)(unit - HALF_SMALLEST_EXPONENT) << HALF_FRACTION_BITS) + count;
    return (uint16_t)(value < 0 ? bits | HALF_SIGN : bits);
}

static float float_from_half(uint16_t half) {
    const int bits = half & (HALF_SIGN - 1);
    const int doublings = lmb_max_int((bits >> HALF_FRACTION_BITS) - 1, 0);
    const int count = bits - (doublings << HALF_FRACTION_BITS);
    const float size = (float)count * (float)(1 << doublings) * 0x1p-24F;
    return half & HALF_SIGN ? -size : size;
}

/* Counted in numbers from the texture's start. A frame's rows follow each other, as do the frames
 * of all the layers, so wrapping changes no address. */
static size_t first_number(const lmb_bake *bake, int frame, int bind) {
    const size_t frame_texels = (size_t)bake->width * (size_t)bake->layout.rows_per_frame;
    return 4 * ((size_t)frame * frame_texels + (size_t)bind * (size_t)bake->layout.texels_per_bind);
}

bool lmb_store_baked_bind(const lmb_bake *bake, void *texels, int frame, int bind,
                          const lmb_dual_quat *value) {
    const float(*stretch)[4] = value->stretch.m;
    const baked_bind baked = {value->real,
                              value->dual,
                              {stretch[0][0], stretch[1][1], stretch[2][2], 0},
                              {stretch[0][1], stretch[0][2], stretch[1][2], 0}};
    float numbers[MOST_NUMBERS];
    memcpy(numbers, &baked, sizeof numbers);
    const size_t first = first_number(bake, frame, bind);
    for (size_t i = 0; i < 4 * (size_t)bake->layout.texels_per_bind; i++) {
        if (!(fabsf(numbers[i]) <= (bake->half_floats ? LARGEST_HALF : FLT_MAX))) {
            return false;
        }
        if (bake->half_floats) {
            ((uint16_t *)texels)[first + i] = half_from_float(numbers[i]);
        } else {
            ((float *)texels)[first + i] = numbers[i];
        }
    }
    return true;
}

static baked_bind load_bind(const lmb_bake *bake, int frame, int bind) {
    float numbers[MOST_NUMBERS] = {[8] = 1, 1, 1};
    const size_t first = first_number(bake, frame, bind);
    for (size_t i = 0; i < 4 * (size_t)bake->layout.texels_per_bind; i++) {
        numbers[i] = bake->half_floats
                         ? float_from_half(((const uint16_t *)bake->texels)[first + i])
                         : ((const float *)bake->texels)[first + i];
    }
    baked_bind baked;
    memcpy(&baked, numbers, sizeof baked);
    return baked;
}

static lmb_quat weigh(lmb_quat a, float weight_a, lmb_quat b, float weight_b) {
    return lmb_quat_add(lmb_quat_scale(a, weight_a), lmb_quat_scale(b, weight_b));
}

/* The result is a unit dual quaternion. */
static baked_bind mix(const baked_bind *a, const baked_bind *b, float share, float furthest) {
    const float signed_share = lmb_quat_dot(a->real, b->real) < furthest ? -share : share;
    const lmb_quat sum = weigh(a->real, 1 - share, b->real, signed_share);
    const float scale = 1 / sqrtf(lmb_max(lmb_quat_dot(sum, sum), 1e-36F));
    const lmb_quat real = lmb_quat_scale(sum, scale);
    const lmb_quat dual = weigh(a->dual, (1 - share) * scale, b->dual, signed_share * scale);
    return (baked_bind){real, weigh(dual, 1, real, -lmb_quat_dot(real, dual)),
                        weigh(a->scale, 1 - share, b->scale, share),
                        weigh(a->shear, 1 - share, b->shear, share)};
}

static baked_bind bind_at(const lmb_bake *bake, const lmb_playhead *playhead, int bind) {
    const float whole = floorf(playhead->frame);
    const float next = lmb_min(whole + 1, playhead->last_frame);
    const baked_bind from = load_bind(bake, (int)(playhead->first_frame + whole), bind);
    const baked_bind to = load_bind(bake, (int)(playhead->first_frame + next), bind);
    return mix(&from, &to, playhead->frame - whole, HALF_A_TURN);
}

static lmb_matrix to_matrix(const baked_bind *baked) {
    const lmb_quat half = lmb_quat_mul(baked->dual, lmb_quat_inverse(baked->real));
    const lmb_matrix rigid = lmb_matrix_from_transform(
        &(lmb_transform){{2 * half.x, 2 * half.y, 2 * half.z}, baked->real, {1, 1, 1}});
    const lmb_matrix stretch = {{{baked->scale.x, baked->shear.x, baked->shear.y, 0},
                                 {0, baked->scale.y, baked->shear.z, 0},
                                 {0, 0, baked->scale.z, 0}}};
    return lmb_matrix_mul(&rigid, &stretch);
}

static bool is_inside(const lmb_playhead *playhead, const lmb_bake *bake) {
    const float frame_count = (float)bake->layout.frames_per_layer * (float)bake->layer_count;
    return playhead->first_frame >= 0 && playhead->frame >= 0 &&
           playhead->frame <= playhead->last_frame &&
           playhead->first_frame + playhead->last_frame < frame_count;
}

bool lmb_instance_matrices(const lmb_instance *instance, const lmb_bake *bake,
                           lmb_matrix *model_from_mesh) {
    if (!instance || !bake || !model_from_mesh || !is_inside(&instance->now, bake) ||
        (instance->fade > 0 && !is_inside(&instance->before, bake))) {
        return false;
    }
    for (int bind = 0; bind < bake->bind_count; bind++) {
        if (instance->fade > 0 && bake->exact_fades) {
            model_from_mesh[bind] = lmb_faded_matrix(bake, instance, bind);
            continue;
        }
        baked_bind baked = bind_at(bake, &instance->now, bind);
        if (instance->fade > 0) {
            const baked_bind before = bind_at(bake, &instance->before, bind);
            baked = mix(&baked, &before, instance->fade, THREE_QUARTERS_OF_A_TURN);
        }
        model_from_mesh[bind] = to_matrix(&baked);
    }
    return true;
}
