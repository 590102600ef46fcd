// limber's skinning for vertex shaders, in HLSL (shader model 4.0 and later). See docs/gpu.md.
//
// #include it after your #defines. Define one palette:
//   LMB_PALETTE_CONSTANT_BUFFER n    the constant buffer lmb_palette (b1), with room for n binds
//   LMB_PALETTE_STRUCTURED_BUFFER    the StructuredBuffer<float4> lmb_palette (t0)
//   LMB_PALETTE_TEXTURE              the RGBA32F 2D texture lmb_palette (t0), in rows of 1024 texels
//   LMB_PALETTE_BAKED                the array texture lmb_baked (t0), with lmb_bake's `layout` in
//                                    a constant buffer (b1); call lmb_play() before skinning
// You may also define:
//   LMB_EXACT_FADES                  for a baked palette that has them: fades as a player does
//   LMB_FIRST_BIND expression        for any other: where this character starts, if it holds many
// For any number of weights, define where lmb_gpu_mesh's `influences` are:
//   LMB_INFLUENCES_STRUCTURED_BUFFER the StructuredBuffer<float2> lmb_influences (t1)
//   LMB_INFLUENCES_TEXTURE           the RG32F 2D texture lmb_influences (t1), in rows of 1024
// Skinning is linear, `share` is ignored and the palette holds lmb_matrix, unless you define:
//   LMB_DUAL_QUATERNION              the palette holds lmb_dual_quat; `share` goes from 0 for
//                                    linear skinning to 1 for dual quaternions
//
//   float3x4 model_from_mesh = lmb_skin(binds, weights, share);
//   float3 p = lmb_position(model_from_mesh, position);
//   float3 n = lmb_normal(model_from_mesh, normal);
//   float4 t = lmb_tangent(model_from_mesh, tangent);
//
// The functions are at the end. They wrap macros, whose first argument is the result, because the
// compiler of Wine 8 cannot call a function, run a loop or choose with ?:. To run there, use the
// macros with 4 or 8 weights, a palette in a texture and no exact fades, and expand them with a C
// preprocessor first, as examples/d3d11 does.

#ifndef LMB_SKINNING_HLSL
#define LMB_SKINNING_HLSL

// Define these to move the registers.
#ifndef LMB_CONSTANTS_REGISTER
#define LMB_CONSTANTS_REGISTER b1
#endif
#ifndef LMB_PALETTE_REGISTER
#define LMB_PALETTE_REGISTER t0
#endif
#ifndef LMB_INFLUENCES_REGISTER
#define LMB_INFLUENCES_REGISTER t1
#endif

// -1 below zero, or else 1.
#define LMB_SIGN(x) (1.0 - 2.0 * (float)((x) < 0.0))

// Zero stays zero, as for a joint that is scaled to nothing.
#define LMB_UNIT(v) ((v) / max(length(v), 1e-18))

// ---- Applying a matrix ----

// -1 if the matrix mirrors, or else 1.
#define LMB_HANDEDNESS(m) LMB_SIGN(dot(m[0].xyz, cross(m[1].xyz, m[2].xyz)))

#define LMB_POSITION(result, m, position) result = mul(m, float4(position, 1.0))

// By the cofactors, which keep a normal at right angles to the surface under any stretch.
#define LMB_NORMAL(result, m, normal) { \
    float3 lmb_across = float3(dot(cross(m[1].xyz, m[2].xyz), normal), \
                               dot(cross(m[2].xyz, m[0].xyz), normal), \
                               dot(cross(m[0].xyz, m[1].xyz), normal)); \
    result = LMB_UNIT(lmb_across) * LMB_HANDEDNESS(m); \
}

#define LMB_TANGENT(result, m, tangent) { \
    float3 lmb_along = mul(m, float4((tangent).xyz, 0.0)); \
    result = float4(LMB_UNIT(lmb_along), (tangent).w * LMB_HANDEDNESS(m)); \
}

// ---- Dual quaternions ----

// Stretches, then turns and moves.
struct lmb_dual_quat {
    float4 real;
    float4 dual;
    float3x3 stretch;
};

#define LMB_SCALE(q, weight) { \
    q.real *= weight; \
    q.dual *= weight; \
    q.stretch *= weight; \
}

// Adds q * weight. If `agreement` is below zero, q is negated: it is then the same transform, but
// is approached the other way round.
#define LMB_ADD(sum, q, weight, agreement) { \
    float lmb_signed = (weight) * LMB_SIGN(agreement); \
    sum.real += q.real * lmb_signed; \
    sum.dual += q.dual * lmb_signed; \
    sum.stretch += q.stretch * (weight); \
}

#define LMB_NORMALIZE(q) { \
    float lmb_scale = 1.0 / max(length(q.real), 1e-18); \
    q.real *= lmb_scale; \
    q.dual *= lmb_scale; \
    q.dual -= q.real * dot(q.real, q.dual); \
}

// `q` is of unit length.
#define LMB_TO_MATRIX(result, q) { \
    float3 lmb_v = q.real.xyz; \
    float3 lmb_wv = q.real.w * lmb_v; \
    float lmb_diagonal = q.real.w * q.real.w - 0.5; \
    float3 lmb_x = 2.0 * (lmb_v.x * lmb_v + float3(lmb_diagonal, -lmb_wv.z, lmb_wv.y)); \
    float3 lmb_y = 2.0 * (lmb_v.y * lmb_v + float3(lmb_wv.z, lmb_diagonal, -lmb_wv.x)); \
    float3 lmb_z = 2.0 * (lmb_v.z * lmb_v + float3(-lmb_wv.y, lmb_wv.x, lmb_diagonal)); \
    float3 lmb_move = q.real.w * q.dual.xyz - q.dual.w * lmb_v + cross(lmb_v, q.dual.xyz); \
    result = float3x4(mul(lmb_x, q.stretch), 2.0 * lmb_move.x, \
                      mul(lmb_y, q.stretch), 2.0 * lmb_move.y, \
                      mul(lmb_z, q.stretch), 2.0 * lmb_move.z); \
}

// ---- The palette: each kind gives LMB_BIND_MATRIX() and LMB_BIND_DUAL_QUAT() ----

// Where item `index` of a list is in a 2D texture.
#define LMB_LIST_TEXEL(index) int3((index) & 1023, (index) >> 10, 0)

#ifdef LMB_PALETTE_BAKED

Texture2DArray<float4> lmb_baked : register(LMB_PALETTE_REGISTER);

// Defined as a constant uint4 instead, the layout lets the compiler drop what your texture does
// not need.
#ifndef LMB_BAKED_LAYOUT
cbuffer lmb_baked_constants : register(LMB_CONSTANTS_REGISTER) {
    uint4 lmb_baked_layout;
};
#define LMB_BAKED_LAYOUT lmb_baked_layout
#endif

// The frames on either side of a playhead, each as a row and a layer.
struct lmb_frames {
    uint2 from;
    uint2 to;
    float share;
};

static lmb_frames lmb_now;
static lmb_frames lmb_before;
static float lmb_fade;

#define LMB_FRAME_ROW(frame) \
    uint2((uint)(frame) % LMB_BAKED_LAYOUT.w * LMB_BAKED_LAYOUT.z, \
          (uint)(frame) / LMB_BAKED_LAYOUT.w)

// A clip's end has a frame of its own, so nothing is ever interpolated across the seam of a loop.
#define LMB_FRAMES_AT(result, playhead) { \
    float lmb_whole = floor((playhead).x); \
    result.from = LMB_FRAME_ROW((playhead).z + lmb_whole); \
    result.to = LMB_FRAME_ROW((playhead).z + min(lmb_whole + 1.0, (playhead).y)); \
    result.share = (playhead).x - lmb_whole; \
}

#define LMB_PLAY(now, before, fade) { \
    LMB_FRAMES_AT(lmb_now, now); \
    LMB_FRAMES_AT(lmb_before, before); \
    lmb_fade = fade; \
}

#define LMB_BAKED_TEXEL(frame, column, row) lmb_baked.Load(int4(column, row + frame.x, frame.y, 0))

#define LMB_BAKED_FRAME(q, frame, column, row) { \
    float4 lmb_size = float4(1.0, 1.0, 1.0, 0.0); \
    float4 lmb_shear = float4(0.0, 0.0, 0.0, 0.0); \
    if (LMB_BAKED_LAYOUT.x == 4) { \
        lmb_size = LMB_BAKED_TEXEL(frame, column + 2, row); \
        lmb_shear = LMB_BAKED_TEXEL(frame, column + 3, row); \
    } \
    q.real = LMB_BAKED_TEXEL(frame, column, row); \
    q.dual = LMB_BAKED_TEXEL(frame, column + 1, row); \
    q.stretch = float3x3(lmb_size.x, lmb_shear.x, lmb_shear.y, \
                         0.0, lmb_size.y, lmb_shear.z, \
                         0.0, 0.0, lmb_size.z); \
}

// Moves q towards `other`, the other way round if their dot product is below `furthest`.
#define LMB_MIX(q, other, amount, furthest) { \
    float lmb_agreement = dot(q.real, other.real) - (furthest); \
    LMB_SCALE(q, 1.0 - (amount)); \
    LMB_ADD(q, other, amount, lmb_agreement); \
    LMB_NORMALIZE(q); \
}

#define LMB_BAKED_BIND(q, frames, column, row) { \
    lmb_dual_quat lmb_next; \
    LMB_BAKED_FRAME(q, frames.from, column, row); \
    LMB_BAKED_FRAME(lmb_next, frames.to, column, row); \
    LMB_MIX(q, lmb_next, frames.share, 0.0); \
}

#ifdef LMB_EXACT_FADES

// By Shepperd's method, which builds on the largest of the four components.
float4 lmb_rotation_of(float3 x, float3 y, float3 z) {
    if (z.z < 0.0) {
        return normalize(x.x > y.y ? float4(1.0 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y)
                                   : float4(x.y + y.x, 1.0 - x.x + y.y - z.z, y.z + z.y, z.x - x.z));
    }
    return normalize(x.x < -y.y ? float4(z.x + x.z, y.z + z.y, 1.0 - x.x - y.y + z.z, x.y - y.x)
                                : float4(y.z - z.y, z.x - x.z, x.y - y.x, 1.0 + x.x + y.y + z.z));
}

// As lmb_skin_dual_quats(): Gram-Schmidt on the columns gives the rotation, and leaves the stretch.
lmb_dual_quat lmb_to_dual_quat(float3x4 m) {
    float4x3 columns = transpose(m);
    float3 x = LMB_UNIT(columns[0]) * LMB_HANDEDNESS(m);
    x = dot(x, x) > 0.5 ? x : float3(1.0, 0.0, 0.0);
    float3 z = cross(x, columns[1]);
    z = LMB_UNIT(z);
    z = dot(z, z) > 0.5 ? z : normalize(cross(x, abs(x.x) < 0.6 ? float3(1.0, 0.0, 0.0) : float3(0.0, 1.0, 0.0)));
    float3 y = cross(z, x);
    float3 move = 0.5 * columns[3];
    lmb_dual_quat q;
    q.real = lmb_rotation_of(x, y, z);
    q.dual = float4(q.real.w * move + cross(move, q.real.xyz), -dot(move, q.real.xyz));
    q.stretch = mul(float3x3(x, y, z), float3x3(m[0].xyz, m[1].xyz, m[2].xyz));
    return q;
}

// Counted from the start of a frame, through its rows.
float4 lmb_frame_texel(uint2 frame, uint texel) {
    uint width = LMB_BAKED_LAYOUT.x * LMB_BAKED_LAYOUT.y;
    return LMB_BAKED_TEXEL(frame, texel % width, texel / width);
}

// A joint relative to its parent: the rotation, the translation with the parent's texel, the scale.
float3x4 lmb_frame_joint(uint2 frame, uint texel) {
    return float3x4(lmb_frame_texel(frame, texel), lmb_frame_texel(frame, texel + 1),
                    lmb_frame_texel(frame, texel + 2));
}

// As the player blends: the rotation goes the shorter way along the chord, and is normalised.
float3x4 lmb_mix_joints(float3x4 a, float3x4 b, float share) {
    float4 rotation = lerp(a[0], b[0] * LMB_SIGN(dot(a[0], b[0])), share);
    return float3x4(normalize(rotation), float4(lerp(a[1].xyz, b[1].xyz, share), a[1].w),
                    lerp(a[2], b[2], share));
}

float3x4 lmb_baked_joint(lmb_frames frames, uint texel) {
    return lmb_mix_joints(lmb_frame_joint(frames.from, texel), lmb_frame_joint(frames.to, texel),
                          frames.share);
}

// Blends each joint from the bind's own up to the root, and joins them.
float3x4 lmb_faded_matrix(uint bind) {
    uint width, height, layers;
    lmb_baked.GetDimensions(width, height, layers);
    uint2 skeleton = uint2(height - LMB_BAKED_LAYOUT.z, layers - 1);
    float3x4 m = lmb_frame_joint(skeleton, 4 * bind); // the inverse bind matrix
    uint texel = (uint)lmb_frame_texel(skeleton, 4 * bind + 3).x;
    [loop] while (texel > 0) {
        float3x4 joint = lmb_mix_joints(lmb_baked_joint(lmb_now, texel),
                                        lmb_baked_joint(lmb_before, texel), lmb_fade);
        lmb_dual_quat q;
        q.real = joint[0];
        q.dual = float4(0.0, 0.0, 0.0, 0.0);
        q.stretch = float3x3(joint[2].x, 0.0, 0.0, 0.0, joint[2].y, 0.0, 0.0, 0.0, joint[2].z);
        float3x4 local;
        LMB_TO_MATRIX(local, q);
        local = float3x4(float4(local[0].xyz, joint[1].x), float4(local[1].xyz, joint[1].y),
                         float4(local[2].xyz, joint[1].z));
        m = mul(local, float4x4(m[0], m[1], m[2], float4(0.0, 0.0, 0.0, 1.0)));
        texel = min((uint)joint[1].w, texel - 1); // even a wrong texture ends the loop
    }
    return m;
}

lmb_dual_quat lmb_unfaded_bind(uint bind) {
    lmb_dual_quat q;
    LMB_BAKED_BIND(q, lmb_now, bind % LMB_BAKED_LAYOUT.y * LMB_BAKED_LAYOUT.x, bind / LMB_BAKED_LAYOUT.y);
    return q;
}

#define LMB_BIND_DUAL_QUAT(q, bind) { \
    [branch] if (lmb_fade > 0.0) { \
        q = lmb_to_dual_quat(lmb_faded_matrix(bind)); \
    } else { \
        q = lmb_unfaded_bind(bind); \
    } \
}

#define LMB_BIND_MATRIX(result, bind) { \
    [branch] if (lmb_fade > 0.0) { \
        result = lmb_faded_matrix(bind); \
    } else { \
        lmb_dual_quat lmb_baked_bind = lmb_unfaded_bind(bind); \
        LMB_TO_MATRIX(result, lmb_baked_bind); \
    } \
}

#else

// Mixing dual quaternions moves a limb along an arc. Mixing matrices would shrink it. In a fade,
// the baked signs send the parts of a limb round together, even past half a turn. Only past three
// quarters of one is the shorter way better.
#define LMB_BIND_DUAL_QUAT(q, bind) { \
    uint lmb_column = (bind) % LMB_BAKED_LAYOUT.y * LMB_BAKED_LAYOUT.x; \
    uint lmb_row = (bind) / LMB_BAKED_LAYOUT.y; \
    LMB_BAKED_BIND(q, lmb_now, lmb_column, lmb_row); \
    if (lmb_fade > 0.0) { \
        lmb_dual_quat lmb_fading; \
        LMB_BAKED_BIND(lmb_fading, lmb_before, lmb_column, lmb_row); \
        LMB_MIX(q, lmb_fading, lmb_fade, -0.7); \
    } \
}

#define LMB_BIND_MATRIX(result, bind) { \
    lmb_dual_quat lmb_baked_bind; \
    LMB_BIND_DUAL_QUAT(lmb_baked_bind, bind); \
    LMB_TO_MATRIX(result, lmb_baked_bind); \
}

#endif

#else

#ifdef LMB_DUAL_QUATERNION
#define LMB_VECTORS_PER_BIND 5
#else
#define LMB_VECTORS_PER_BIND 3
#endif

#if defined(LMB_PALETTE_CONSTANT_BUFFER)
cbuffer lmb_palette : register(LMB_CONSTANTS_REGISTER) {
    float4 lmb_palette_vectors[(LMB_PALETTE_CONSTANT_BUFFER) * LMB_VECTORS_PER_BIND];
};
#define LMB_PALETTE_AT(index) lmb_palette_vectors[index]
#elif defined(LMB_PALETTE_STRUCTURED_BUFFER)
StructuredBuffer<float4> lmb_palette : register(LMB_PALETTE_REGISTER);
#define LMB_PALETTE_AT(index) lmb_palette[index]
#elif defined(LMB_PALETTE_TEXTURE)
Texture2D<float4> lmb_palette : register(LMB_PALETTE_REGISTER);
#define LMB_PALETTE_AT(index) lmb_palette.Load(LMB_LIST_TEXEL(index))
#else
#error Define one of the LMB_PALETTE macros before including skinning.hlsl
#endif

#ifdef LMB_FIRST_BIND
#define LMB_BIND_VECTOR(bind, part) \
    LMB_PALETTE_AT(((LMB_FIRST_BIND) + (bind)) * LMB_VECTORS_PER_BIND + part)
#else
#define LMB_BIND_VECTOR(bind, part) LMB_PALETTE_AT((bind) * LMB_VECTORS_PER_BIND + part)
#endif

#define LMB_BIND_DUAL_QUAT(q, bind) { \
    q.real = LMB_BIND_VECTOR(bind, 0); \
    q.dual = LMB_BIND_VECTOR(bind, 1); \
    q.stretch = float3x3(LMB_BIND_VECTOR(bind, 2).xyz, LMB_BIND_VECTOR(bind, 3).xyz, \
                         LMB_BIND_VECTOR(bind, 4).xyz); \
}

#define LMB_BIND_MATRIX(result, bind) \
    result = float3x4(LMB_BIND_VECTOR(bind, 0), LMB_BIND_VECTOR(bind, 1), LMB_BIND_VECTOR(bind, 2))

#endif

// ---- Summing a vertex's binds, heaviest first. LMB_SUM_FIRST() declares the sum. ----

#ifdef LMB_DUAL_QUATERNION

#define LMB_SUM_FIRST(bind, weight) \
    lmb_dual_quat lmb_dual_sum; \
    float3x4 lmb_linear_sum; \
    LMB_BIND_DUAL_QUAT(lmb_dual_sum, bind); \
    LMB_TO_MATRIX(lmb_linear_sum, lmb_dual_sum); \
    float4 lmb_heaviest = lmb_dual_sum.real; \
    lmb_linear_sum *= weight; \
    LMB_SCALE(lmb_dual_sum, weight)

#define LMB_SUM_ADD(bind, weight) \
    if (weight > 0.0) { \
        lmb_dual_quat lmb_dual_term; \
        float3x4 lmb_linear_term; \
        LMB_BIND_DUAL_QUAT(lmb_dual_term, bind); \
        LMB_TO_MATRIX(lmb_linear_term, lmb_dual_term); \
        lmb_linear_sum += lmb_linear_term * weight; \
        LMB_ADD(lmb_dual_sum, lmb_dual_term, weight, dot(lmb_heaviest, lmb_dual_term.real)); \
    }

#define LMB_SUM_MATRIX(result, share) { \
    LMB_NORMALIZE(lmb_dual_sum); \
    LMB_TO_MATRIX(result, lmb_dual_sum); \
    result = lmb_linear_sum * (1.0 - (share)) + result * (share); \
}

#else

#define LMB_SUM_FIRST(bind, weight) \
    float3x4 lmb_linear_sum; \
    LMB_BIND_MATRIX(lmb_linear_sum, bind); \
    lmb_linear_sum *= weight

#define LMB_SUM_ADD(bind, weight) \
    if (weight > 0.0) { \
        float3x4 lmb_linear_term; \
        LMB_BIND_MATRIX(lmb_linear_term, bind); \
        lmb_linear_sum += lmb_linear_term * weight; \
    }

#define LMB_SUM_MATRIX(result, share) result = lmb_linear_sum

#endif

#define LMB_SUM_ADD_YZW(binds, weights) \
    LMB_SUM_ADD(binds.y, weights.y); \
    LMB_SUM_ADD(binds.z, weights.z); \
    LMB_SUM_ADD(binds.w, weights.w)

#define LMB_SKIN_4(result, binds, weights, share) { \
    LMB_SUM_FIRST(binds.x, weights.x); \
    LMB_SUM_ADD_YZW(binds, weights); \
    LMB_SUM_MATRIX(result, share); \
}

#define LMB_SKIN_8(result, binds, weights, more_binds, more_weights, share) { \
    LMB_SUM_FIRST(binds.x, weights.x); \
    LMB_SUM_ADD_YZW(binds, weights); \
    LMB_SUM_ADD(more_binds.x, more_weights.x); \
    LMB_SUM_ADD_YZW(more_binds, more_weights); \
    LMB_SUM_MATRIX(result, share); \
}

// ---- The functions ----

float3 lmb_position(float3x4 m, float3 position) {
    float3 result;
    LMB_POSITION(result, m, position);
    return result;
}

float3 lmb_normal(float3x4 m, float3 normal) {
    float3 result;
    LMB_NORMAL(result, m, normal);
    return result;
}

float4 lmb_tangent(float3x4 m, float4 tangent) {
    float4 result;
    LMB_TANGENT(result, m, tangent);
    return result;
}

#ifdef LMB_PALETTE_BAKED
// Takes the fields of an lmb_instance.
void lmb_play(float3 now, float3 before, float fade) {
    LMB_PLAY(now, before, fade);
}
#endif

#if defined(LMB_PALETTE_BAKED) && defined(LMB_EXACT_FADES)
// One entry of its palette.
float3x4 lmb_bind_matrix(uint bind) {
    float3x4 result;
    LMB_BIND_MATRIX(result, bind);
    return result;
}

lmb_dual_quat lmb_bind_dual_quat(uint bind) {
    lmb_dual_quat result;
    LMB_BIND_DUAL_QUAT(result, bind);
    return result;
}
#endif

// Four weights.
float3x4 lmb_skin(uint4 binds, float4 weights, float share) {
    float3x4 result;
    LMB_SKIN_4(result, binds, weights, share);
    return result;
}

// Eight weights.
float3x4 lmb_skin(uint4 binds, float4 weights, uint4 more_binds, float4 more_weights, float share) {
    float3x4 result;
    LMB_SKIN_8(result, binds, weights, more_binds, more_weights, share);
    return result;
}

#if defined(LMB_INFLUENCES_STRUCTURED_BUFFER)
StructuredBuffer<float2> lmb_influences : register(LMB_INFLUENCES_REGISTER);
#define LMB_INFLUENCE_AT(index) lmb_influences[index]
#elif defined(LMB_INFLUENCES_TEXTURE)
Texture2D<float2> lmb_influences : register(LMB_INFLUENCES_REGISTER);
#define LMB_INFLUENCE_AT(index) lmb_influences.Load(LMB_LIST_TEXEL(index))
#endif

#ifdef LMB_INFLUENCE_AT
// Any number of weights. `range` is an lmb_gpu_vertex's first_influence and influence_count.
float3x4 lmb_skin(uint2 range, float share) {
    float2 influence = LMB_INFLUENCE_AT(range.x);
    LMB_SUM_FIRST((uint)influence.x, influence.y);
    for (uint i = 1; i < range.y; i++) {
        influence = LMB_INFLUENCE_AT(range.x + i);
        LMB_SUM_ADD((uint)influence.x, influence.y);
    }
    float3x4 result;
    LMB_SUM_MATRIX(result, share);
    return result;
}
#endif

#endif
