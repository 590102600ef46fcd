// Soft, ragged blobs that face the eye, each from an lmb_particle. It follows stage.glsl.

#ifdef VERTEX_STAGE

uniform samplerBuffer particles;
uniform float pixel_per_metre; // a pixel's size, one metre away
uniform vec3 view_up;
out vec2 corner, uv;
flat out vec4 color;

void main() {
    int first = gl_VertexID / 6 * 3;
    vec4 ball = texelFetch(particles, first);
    vec4 shape = texelFetch(particles, first + 1);
    vec4 paint = texelFetch(particles, first + 2);
    vec3 middle = ball.xyz - eye;
    float away = length(middle);
    vec3 way = unit(middle);
    vec3 stretch = shape.xyz - way * dot(way, shape.xyz);
    vec3 across = unit(cross(way, stretch + 1e-3 * ball.w * view_up));

    // What is thinner than a pixel would flicker, so it is drawn wider and fainter.
    float radius = max(ball.w, 0.9 * pixel_per_metre * away);
    paint *= ball.w / radius * smoothstep(1.0, 6.0, away / (ball.w + length(stretch)));
    color = vec4(mix(horizon_color * paint.a, paint.rgb, clarity(middle)), paint.a);
#ifdef EXPOSURE
    color.rgb *= exposure;
#endif

    corner = card_corner(gl_VertexID);
    uv = 0.17 * corner + shape.w * vec2(7.0, 31.0);
    vec3 position = middle + across * corner.x * radius +
                    cross(across, way) * corner.y * (radius + length(stretch));
    // Brought towards the eye, it is less often cut by the ground that it rises from.
    gl_Position = clip_from_position * vec4(position * (1.0 - min(0.5 * ball.w / away, 0.5)), 1.0);
}

#else

in vec2 corner, uv;
flat in vec4 color;

uniform sampler2D noise;
out vec4 result;

void main() {
    float body = max(1.0 - dot(corner, corner), 0.0);
    float ragged = textureLod(noise, uv, 0.0).a;
    result = color * body * smoothstep(0.0, 1.0, body + 1.5 * ragged - 0.9);
}

#endif
