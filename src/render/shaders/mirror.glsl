// A mirror's glass, in one flat colour. It follows stage.glsl.

#ifdef VERTEX_STAGE

uniform vec3 center, right, up;

void main() {
    vec2 corner = card_corner(gl_VertexID);
    gl_Position = clip_from_position * vec4(center + corner.x * right + corner.y * up, 1.0);
}

#else

uniform vec4 color;
out vec4 result;

void main() {
    result = color;
}

#endif
