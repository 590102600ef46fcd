// Follows skinning.glsl, and hands its results to transform feedback.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in float share;
layout(location = 4) in uvec2 range;
layout(location = 5) in uvec4 binds;
layout(location = 6) in uvec4 more_binds;
layout(location = 7) in vec4 weights;
layout(location = 8) in vec4 more_weights;
layout(location = 9) in vec3 now;
layout(location = 10) in vec3 before;
layout(location = 11) in float fade;

out vec3 skinned_position;
out vec3 skinned_normal;
out vec4 skinned_tangent;

void main() {
#ifdef LMB_PALETTE_BAKED
    lmb_play(now, before, fade);
#endif
#if WEIGHT_COUNT == 4
    mat3x4 model_from_mesh = lmb_skin(binds, weights, share);
#elif WEIGHT_COUNT == 8
    mat3x4 model_from_mesh = lmb_skin(binds, weights, more_binds, more_weights, share);
#else
    mat3x4 model_from_mesh = lmb_skin(range, share);
#endif
    skinned_position = lmb_position(model_from_mesh, position);
    skinned_normal = lmb_normal(model_from_mesh, normal);
    skinned_tangent = lmb_tangent(model_from_mesh, tangent);
    gl_Position = vec4(0.0);
}
