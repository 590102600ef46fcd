// Writes the palettes of characters in exact fades, with a point for each bind of each. It follows
// shaders/skinning.glsl.

uniform samplerBuffer playheads; // for each character: `now` with the fade, and `before`
uniform int bind_count;

out mat3x4 matrix;   // the whole transform, or a dual quaternion's stretch
out vec4 real, dual; // with LMB_DUAL_QUATERNION

void main() {
    int character = gl_VertexID / bind_count;
    vec4 now = texelFetch(playheads, 2 * character);
    lmb_play(now.xyz, texelFetch(playheads, 2 * character + 1).xyz, now.w);
    matrix = lmb_faded_matrix(gl_VertexID % bind_count);
#ifdef LMB_DUAL_QUATERNION
    lmb_dual_quat q = lmb_to_dual_quat(matrix);
    real = q.real;
    dual = q.dual;
    matrix = mat3x4(q.stretch);
#endif
}
