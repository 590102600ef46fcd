// Places every mesh. With SKINNED it follows shaders/skinning.glsl.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 uv;
layout(location = 4) in vec4 color;
layout(location = 5) in float dual_quaternion_share;
layout(location = 6) in uvec2 influences;

// For each instance.
layout(location = 7) in mat3x4 world_from_model;
layout(location = 10) in vec3 tint;
layout(location = 11) in vec3 playhead_now;
layout(location = 12) in vec3 playhead_before;
layout(location = 13) in float fade;

uniform vec3 eye;
uniform mat4 clip_from_position;
uniform float least_dual_quaternion_share;

out vec3 surface_position; // from the eye
out vec3 surface_normal;
out vec4 surface_tangent;
out vec2 surface_uv;
out vec4 surface_color;

// The edges are drawn by another program, and must lie exactly on the faces.
invariant gl_Position;

void main() {
    mat3x4 world_from_mesh = world_from_model;
    world_from_mesh[0].w -= eye.x;
    world_from_mesh[1].w -= eye.y;
    world_from_mesh[2].w -= eye.z;
#ifdef LMB_PALETTE_BAKED
    lmb_play(playhead_now, playhead_before, fade);
#endif
#ifdef SKINNED
    mat3x4 model_from_mesh = lmb_skin(influences, max(dual_quaternion_share, least_dual_quaternion_share));
    world_from_mesh = mat4(model_from_mesh) * world_from_mesh;
#endif
    surface_position = lmb_position(world_from_mesh, position);
    surface_normal = lmb_normal(world_from_mesh, normal);
    surface_tangent = lmb_tangent(world_from_mesh, tangent);
    surface_uv = uv;
    surface_color = color * vec4(tint, 1.0);
    gl_Position = clip_from_position * vec4(surface_position, 1.0);
}
