// limber's skinning for vertex shaders, in GLSL 3.30 and GLSL ES 3.00. See docs/gpu.md.
//
// Put it after #version and your #defines, and before your own code. Define one palette:
//   LMB_PALETTE_UNIFORM_BUFFER n  the std140 block lmb_palette, with room for n binds
//   LMB_PALETTE_TEXTURE_BUFFER    the RGBA32F buffer texture lmb_palette (not in ES 3.00)
//   LMB_PALETTE_TEXTURE           the RGBA32F 2D texture lmb_palette, in rows of 1024 texels
//   LMB_PALETTE_BAKED             the array texture lmb_baked; call lmb_play() before skinning
// You may also define:
//   LMB_EXACT_FADES               for a baked palette that has them: fades as a player does
//   LMB_FIRST_BIND expression     for any other: where this character starts, if it holds many
// For any number of weights, define where lmb_gpu_mesh's `influences` are:
//   LMB_INFLUENCES_TEXTURE_BUFFER the RG32F buffer texture lmb_influences (not in ES 3.00)
//   LMB_INFLUENCES_TEXTURE        the RG32F 2D texture lmb_influences, in rows of 1024 texels
// Skinning is linear, `share` is ignored and the palette holds lmb_matrix, unless you define:
//   LMB_DUAL_QUATERNION           the palette holds lmb_dual_quat; `share` goes from 0 for linear
//                                 skinning to 1 for dual quaternions
//
//   mat3x4 model_from_mesh = lmb_skin(binds, weights, share);
//   vec3 p = lmb_position(model_from_mesh, position);
//   vec3 n = lmb_normal(model_from_mesh, normal);
//   vec4 t = lmb_tangent(model_from_mesh, tangent);
//
// A mat3x4 here is an lmb_matrix as it lies in memory: m[i] is row i of the transform.

#ifdef GL_ES
precision highp float;
precision highp int;
#endif

// ---- Applying a matrix ----

// Zero stays zero, as for a joint that is scaled to nothing.
vec3 lmb_unit(vec3 v) {
    return v * inversesqrt(max(dot(v, v), 1e-36));
}

// -1 if the matrix mirrors, or else 1.
float lmb_handedness(mat3x4 m) {
    return dot(m[0].xyz, cross(m[1].xyz, m[2].xyz)) < 0.0 ? -1.0 : 1.0;
}

vec3 lmb_position(mat3x4 m, vec3 position) {
    return vec4(position, 1.0) * m;
}

// By the cofactors, which keep a normal at right angles to the surface under any stretch.
vec3 lmb_normal(mat3x4 m, vec3 normal) {
    mat3 cofactors = mat3(cross(m[1].xyz, m[2].xyz), cross(m[2].xyz, m[0].xyz),
                          cross(m[0].xyz, m[1].xyz));
    return lmb_unit(normal * cofactors) * lmb_handedness(m);
}

vec4 lmb_tangent(mat3x4 m, vec4 tangent) {
    return vec4(lmb_unit(vec4(tangent.xyz, 0.0) * m), tangent.w * lmb_handedness(m));
}

// ---- Dual quaternions ----

// Stretches, then turns and moves.
struct lmb_dual_quat {
    vec4 real;
    vec4 dual;
    mat3 stretch; // stretch[i] is row i
};

// a * weight_a + b * weight_b. Negated, b is the same transform, but is approached the other way
// round.
lmb_dual_quat lmb_weigh(lmb_dual_quat a, float weight_a, lmb_dual_quat b, float weight_b,
                        bool negate_b) {
    float signed_b = negate_b ? -weight_b : weight_b;
    return lmb_dual_quat(a.real * weight_a + b.real * signed_b,
                         a.dual * weight_a + b.dual * signed_b,
                         a.stretch * weight_a + b.stretch * weight_b);
}

lmb_dual_quat lmb_normalize(lmb_dual_quat q) {
    float scale = inversesqrt(max(dot(q.real, q.real), 1e-36));
    vec4 real = q.real * scale;
    vec4 dual = q.dual * scale;
    return lmb_dual_quat(real, dual - real * dot(real, dual), q.stretch);
}

// `q` is of unit length.
mat3x4 lmb_to_matrix(lmb_dual_quat q) {
    vec4 r = q.real;
    vec3 move = 2.0 * (r.w * q.dual.xyz - q.dual.w * r.xyz + cross(r.xyz, q.dual.xyz));
    float diagonal = r.w * r.w - 0.5;
    vec3 turn_x = 2.0 * (r.x * r.xyz + vec3(diagonal, -r.w * r.z, r.w * r.y));
    vec3 turn_y = 2.0 * (r.y * r.xyz + vec3(r.w * r.z, diagonal, -r.w * r.x));
    vec3 turn_z = 2.0 * (r.z * r.xyz + vec3(-r.w * r.y, r.w * r.x, diagonal));
    return mat3x4(vec4(q.stretch * turn_x, move.x), vec4(q.stretch * turn_y, move.y),
                  vec4(q.stretch * turn_z, move.z));
}

#ifdef LMB_EXACT_FADES

// By Shepperd's method, which builds on the largest of the four components.
vec4 lmb_rotation_of(vec3 x, vec3 y, vec3 z) {
    if (z.z < 0.0) {
        return normalize(x.x > y.y ? vec4(1.0 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y)
                                   : vec4(x.y + y.x, 1.0 - x.x + y.y - z.z, y.z + z.y, z.x - x.z));
    }
    return normalize(x.x < -y.y ? vec4(z.x + x.z, y.z + z.y, 1.0 - x.x - y.y + z.z, x.y - y.x)
                                : vec4(y.z - z.y, z.x - x.z, x.y - y.x, 1.0 + x.x + y.y + z.z));
}

// As lmb_skin_dual_quats(): Gram-Schmidt on the columns gives the rotation, and leaves the stretch.
lmb_dual_quat lmb_to_dual_quat(mat3x4 m) {
    mat4x3 columns = transpose(m);
    vec3 x = lmb_unit(columns[0]) * lmb_handedness(m);
    x = dot(x, x) > 0.5 ? x : vec3(1.0, 0.0, 0.0);
    vec3 z = lmb_unit(cross(x, columns[1]));
    z = dot(z, z) > 0.5 ? z : normalize(cross(x, abs(x.x) < 0.6 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0)));
    vec3 y = cross(z, x);
    vec4 real = lmb_rotation_of(x, y, z);
    vec3 move = 0.5 * columns[3];
    return lmb_dual_quat(real, vec4(real.w * move + cross(move, real.xyz), -dot(move, real.xyz)),
                         mat3(m) * mat3(x, y, z));
}

#endif

// ---- The palette: each kind gives lmb_bind_matrix(), and lmb_bind_dual_quat() if needed ----

// Where item `index` of a list is in a 2D texture.
ivec2 lmb_list_texel(int index) {
    return ivec2(index & 1023, index >> 10);
}

#ifdef LMB_PALETTE_BAKED

uniform highp sampler2DArray lmb_baked;

// lmb_bake's `layout`. Defined as a constant ivec4 instead, it lets the compiler drop what your
// texture does not need.
#ifndef LMB_BAKED_LAYOUT
uniform ivec4 lmb_baked_layout;
#define LMB_BAKED_LAYOUT lmb_baked_layout
#endif

// The frames on either side of a playhead, each as a row and a layer.
struct lmb_frames {
    ivec2 from;
    ivec2 to;
    float share;
};

lmb_frames lmb_now;
lmb_frames lmb_before;
float lmb_fade;

ivec2 lmb_frame_row(int frame) {
    int layer = frame / LMB_BAKED_LAYOUT.w;
    return ivec2((frame - layer * LMB_BAKED_LAYOUT.w) * LMB_BAKED_LAYOUT.z, layer);
}

// A clip's end has a frame of its own, so nothing is ever interpolated across the seam of a loop.
lmb_frames lmb_frames_at(vec3 playhead) {
    float whole = floor(playhead.x);
    return lmb_frames(lmb_frame_row(int(playhead.z + whole)),
                      lmb_frame_row(int(playhead.z + min(whole + 1.0, playhead.y))),
                      playhead.x - whole);
}

// Takes the fields of an lmb_instance.
void lmb_play(vec3 now, vec3 before, float fade) {
    lmb_now = lmb_frames_at(now);
    lmb_before = lmb_frames_at(before);
    lmb_fade = fade;
}

lmb_dual_quat lmb_baked_frame(ivec2 frame, int x, int y) {
    ivec3 first = ivec3(x, y + frame.x, frame.y);
    mat3 stretch = mat3(1.0);
    if (LMB_BAKED_LAYOUT.x == 4) {
        vec4 scale = texelFetch(lmb_baked, first + ivec3(2, 0, 0), 0);
        vec4 shear = texelFetch(lmb_baked, first + ivec3(3, 0, 0), 0);
        stretch = mat3(scale.x, shear.x, shear.y, 0.0, scale.y, shear.z, 0.0, 0.0, scale.z);
    }
    return lmb_dual_quat(texelFetch(lmb_baked, first, 0),
                         texelFetch(lmb_baked, first + ivec3(1, 0, 0), 0), stretch);
}

lmb_dual_quat lmb_baked_bind(lmb_frames frames, int x, int y) {
    lmb_dual_quat from = lmb_baked_frame(frames.from, x, y);
    lmb_dual_quat to = lmb_baked_frame(frames.to, x, y);
    return lmb_normalize(
        lmb_weigh(from, 1.0 - frames.share, to, frames.share, dot(from.real, to.real) < 0.0));
}

// Mixing dual quaternions moves a limb along an arc. Mixing matrices would shrink it.
lmb_dual_quat lmb_mixed_bind(int bind) {
    int y = LMB_BAKED_LAYOUT.z > 1 ? bind / LMB_BAKED_LAYOUT.y : 0;
    int x = (bind - y * LMB_BAKED_LAYOUT.y) * LMB_BAKED_LAYOUT.x;
    lmb_dual_quat q = lmb_baked_bind(lmb_now, x, y);
#ifndef LMB_EXACT_FADES
    if (lmb_fade > 0.0) {
        lmb_dual_quat before = lmb_baked_bind(lmb_before, x, y);
        // The baked signs send the parts of a limb round together, even past half a turn. Only
        // past three quarters of one is the shorter way better.
        bool is_too_far = dot(q.real, before.real) < -0.7;
        q = lmb_normalize(lmb_weigh(q, 1.0 - lmb_fade, before, lmb_fade, is_too_far));
    }
#endif
    return q;
}

#ifdef LMB_EXACT_FADES

// Counted from the start of a frame, through its rows.
vec4 lmb_frame_texel(ivec2 frame, int texel) {
    int width = LMB_BAKED_LAYOUT.x * LMB_BAKED_LAYOUT.y;
    int y = LMB_BAKED_LAYOUT.z > 1 ? texel / width : 0;
    return texelFetch(lmb_baked, ivec3(texel - y * width, y + frame.x, frame.y), 0);
}

// A joint relative to its parent: the rotation, the translation with the parent's texel, the scale.
mat3x4 lmb_frame_joint(ivec2 frame, int texel) {
    return mat3x4(lmb_frame_texel(frame, texel), lmb_frame_texel(frame, texel + 1),
                  lmb_frame_texel(frame, texel + 2));
}

// As the player blends: the rotation goes the shorter way along the chord, and is normalised.
mat3x4 lmb_mix_joints(mat3x4 a, mat3x4 b, float share) {
    vec4 rotation = mix(a[0], dot(a[0], b[0]) < 0.0 ? -b[0] : b[0], share);
    return mat3x4(normalize(rotation), vec4(mix(a[1].xyz, b[1].xyz, share), a[1].w),
                  mix(a[2], b[2], share));
}

mat3x4 lmb_baked_joint(lmb_frames frames, int texel) {
    return lmb_mix_joints(lmb_frame_joint(frames.from, texel), lmb_frame_joint(frames.to, texel),
                          frames.share);
}

// Blends each joint from the bind's own up to the root, and joins them.
mat3x4 lmb_faded_matrix(int bind) {
    ivec3 size = textureSize(lmb_baked, 0);
    ivec2 skeleton = ivec2(size.y - LMB_BAKED_LAYOUT.z, size.z - 1);
    mat3x4 m = lmb_frame_joint(skeleton, 4 * bind); // the inverse bind matrix
    for (int texel = int(lmb_frame_texel(skeleton, 4 * bind + 3).x); texel > 0;) {
        mat3x4 joint = lmb_mix_joints(lmb_baked_joint(lmb_now, texel),
                                      lmb_baked_joint(lmb_before, texel), lmb_fade);
        mat3 scale = mat3(joint[2].x, 0.0, 0.0, 0.0, joint[2].y, 0.0, 0.0, 0.0, joint[2].z);
        mat3x4 local = lmb_to_matrix(lmb_dual_quat(joint[0], vec4(0.0), scale));
        m = mat4(m) * mat3x4(vec4(local[0].xyz, joint[1].x), vec4(local[1].xyz, joint[1].y),
                             vec4(local[2].xyz, joint[1].z));
        texel = min(int(joint[1].w), texel - 1); // even a wrong texture ends the loop
    }
    return m;
}

lmb_dual_quat lmb_bind_dual_quat(int bind) {
    if (lmb_fade > 0.0) {
        return lmb_to_dual_quat(lmb_faded_matrix(bind));
    }
    return lmb_mixed_bind(bind);
}

mat3x4 lmb_bind_matrix(int bind) {
    return lmb_fade > 0.0 ? lmb_faded_matrix(bind) : lmb_to_matrix(lmb_mixed_bind(bind));
}

#else

lmb_dual_quat lmb_bind_dual_quat(int bind) {
    return lmb_mixed_bind(bind);
}

mat3x4 lmb_bind_matrix(int bind) {
    return lmb_to_matrix(lmb_mixed_bind(bind));
}

#endif

#else

#ifndef LMB_FIRST_BIND
#define LMB_FIRST_BIND 0
#endif

#ifdef LMB_DUAL_QUATERNION
const int lmb_vectors_per_bind = 5;
#else
const int lmb_vectors_per_bind = 3;
#endif

#if defined(LMB_PALETTE_UNIFORM_BUFFER)
layout(std140) uniform lmb_palette {
    vec4 lmb_palette_vectors[(LMB_PALETTE_UNIFORM_BUFFER) * lmb_vectors_per_bind];
};
vec4 lmb_palette_vector(int index) {
    return lmb_palette_vectors[index];
}
#elif defined(LMB_PALETTE_TEXTURE_BUFFER)
uniform highp samplerBuffer lmb_palette;
vec4 lmb_palette_vector(int index) {
    return texelFetch(lmb_palette, index);
}
#elif defined(LMB_PALETTE_TEXTURE)
uniform highp sampler2D lmb_palette;
vec4 lmb_palette_vector(int index) {
    return texelFetch(lmb_palette, lmb_list_texel(index), 0);
}
#else
#error Define one of the LMB_PALETTE macros before skinning.glsl
#endif

mat3x4 lmb_palette_matrix(int index) {
    return mat3x4(lmb_palette_vector(index), lmb_palette_vector(index + 1),
                  lmb_palette_vector(index + 2));
}

#ifdef LMB_DUAL_QUATERNION
lmb_dual_quat lmb_bind_dual_quat(int bind) {
    int index = ((LMB_FIRST_BIND) + bind) * lmb_vectors_per_bind;
    return lmb_dual_quat(lmb_palette_vector(index), lmb_palette_vector(index + 1),
                         mat3(lmb_palette_matrix(index + 2)));
}
#else
mat3x4 lmb_bind_matrix(int bind) {
    return lmb_palette_matrix(((LMB_FIRST_BIND) + bind) * lmb_vectors_per_bind);
}
#endif

#endif

// ---- Summing a vertex's binds, heaviest first ----

#ifdef LMB_DUAL_QUATERNION

struct lmb_sum {
    mat3x4 linear;
    lmb_dual_quat dual_quat;
    vec4 heaviest;
};

lmb_sum lmb_sum_first(int bind, float weight) {
    lmb_dual_quat q = lmb_bind_dual_quat(bind);
    return lmb_sum(lmb_to_matrix(q) * weight,
                   lmb_dual_quat(q.real * weight, q.dual * weight, q.stretch * weight), q.real);
}

void lmb_sum_add(inout lmb_sum sum, int bind, float weight) {
    lmb_dual_quat q = lmb_bind_dual_quat(bind);
    sum.linear += lmb_to_matrix(q) * weight;
    sum.dual_quat = lmb_weigh(sum.dual_quat, 1.0, q, weight, dot(sum.heaviest, q.real) < 0.0);
}

mat3x4 lmb_sum_matrix(lmb_sum sum, float share) {
    return sum.linear * (1.0 - share) + lmb_to_matrix(lmb_normalize(sum.dual_quat)) * share;
}

#else

struct lmb_sum {
    mat3x4 linear;
};

lmb_sum lmb_sum_first(int bind, float weight) {
    return lmb_sum(lmb_bind_matrix(bind) * weight);
}

void lmb_sum_add(inout lmb_sum sum, int bind, float weight) {
    sum.linear += lmb_bind_matrix(bind) * weight;
}

mat3x4 lmb_sum_matrix(lmb_sum sum, float share) {
    return sum.linear;
}

#endif

// Adds binds from `first` on. The weights fall, so the first zero ends them.
void lmb_sum_add_four(inout lmb_sum sum, uvec4 binds, vec4 weights, int first) {
    for (int i = first; i < 4 && weights[i] > 0.0; i++) {
        lmb_sum_add(sum, int(binds[i]), weights[i]);
    }
}

// Four weights.
mat3x4 lmb_skin(uvec4 binds, vec4 weights, float share) {
    lmb_sum sum = lmb_sum_first(int(binds.x), weights.x);
    lmb_sum_add_four(sum, binds, weights, 1);
    return lmb_sum_matrix(sum, share);
}

// Eight weights.
mat3x4 lmb_skin(uvec4 binds, vec4 weights, uvec4 more_binds, vec4 more_weights, float share) {
    lmb_sum sum = lmb_sum_first(int(binds.x), weights.x);
    lmb_sum_add_four(sum, binds, weights, 1);
    lmb_sum_add_four(sum, more_binds, more_weights, 0);
    return lmb_sum_matrix(sum, share);
}

#if defined(LMB_INFLUENCES_TEXTURE_BUFFER) || defined(LMB_INFLUENCES_TEXTURE)

#ifdef LMB_INFLUENCES_TEXTURE_BUFFER
uniform highp samplerBuffer lmb_influences;
vec2 lmb_influence(int index) {
    return texelFetch(lmb_influences, index).xy;
}
#else
uniform highp sampler2D lmb_influences;
vec2 lmb_influence(int index) {
    return texelFetch(lmb_influences, lmb_list_texel(index), 0).xy;
}
#endif

// Any number of weights. `range` is an lmb_gpu_vertex's first_influence and influence_count.
mat3x4 lmb_skin(uvec2 range, float share) {
    vec2 influence = lmb_influence(int(range.x));
    lmb_sum sum = lmb_sum_first(int(influence.x), influence.y);
    for (uint i = 1u; i < range.y; i++) {
        influence = lmb_influence(int(range.x + i));
        lmb_sum_add(sum, int(influence.x), influence.y);
    }
    return lmb_sum_matrix(sum, share);
}

#endif
