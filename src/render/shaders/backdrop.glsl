// Finishes a picture: paints the floor and the sky, lays the meshes over them, and encodes sRGB.
// The backdrop has no hard edges, so only the meshes pay for several samples a pixel. The fragment
// stage follows stage.glsl. MESHES and SHADOWS say which of them may be in the pixels drawn.

#ifdef VERTEX_STAGE

uniform vec3 view_right, view_up, view_forward; // to the picture's edges, one metre ahead
out vec3 ray;

void main() {
    vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    ray = view_forward + corner.x * view_right + corner.y * view_up;
    gl_Position = vec4(corner, 0.0, 1.0);
}

#else

in vec3 ray;

uniform vec3 zenith_color, floor_color;
uniform vec3 pool; // from the eye
uniform float pool_radius;
uniform vec3 grid; // the eye's place in its cell, and cells per metre, or 0

#ifdef DRAFT
uniform sampler2D meshes;
#else
uniform sampler2DMS meshes;
#endif
uniform int sample_count;

out vec4 result;

// Lines about a pixel wide, which fade before they crowd together.
float grid_lines(vec2 cell) {
    vec2 per_pixel = fwidth(cell) + 1e-6;
    vec2 line = max(1.0 - abs(fract(cell + 0.5) - 0.5) / (1.2 * per_pixel), 0.0);
    line *= 1.0 - smoothstep(0.03, 0.2, per_pixel);
    return grid.z > 0.0 ? max(line.x, line.y) : 0.0;
}

vec3 backdrop() {
    bool is_floor = ray.y * pool.y > 0.0;
    vec3 position = ray * (abs(pool.y) / max(abs(ray.y), 1e-5));
    vec2 from_pool = (position.xz - pool.xz) / pool_radius;
    float lit = is_floor ? 1.0 / (1.0 + dot(from_pool, from_pool)) : 0.0;

    float rise = ray.y * inversesqrt(dot(ray, ray));
    vec3 color = mix(horizon_color, zenith_color, smoothstep(-0.05, 0.3, rise));
    color = mix(color, mix(horizon_color, floor_color, clarity(position)), lit * sqrt(lit));
    color *= 1.0 + 0.16 * lit * grid_lines(grid.xy + position.xz * grid.z);

#ifdef SHADOWS
    vec3 sun = sun_light * max(to_sun.y, 0.0);
    vec3 in_shade = 0.6 * light_above / (0.6 * light_above + sun + 1e-6);
    color *= mix(in_shade, vec3(1.0), sun_on_ground(position, is_floor));
#endif
#ifdef CANOPY
    color *= is_floor ? 0.3 + 0.7 * sun_past_trees(position) : 1.0;
#endif
#ifdef LAMPS
    color += floor_color * lamp_light(position, vec3(0.0, 1.0, 0.0)) * (is_floor ? clarity(position) : 0.0);
#endif
    return exposed(color);
}

vec4 resolved_meshes() {
    vec4 sum = vec4(0.0);
#if defined(MESHES) && defined(DRAFT)
    sum = texelFetch(meshes, ivec2(gl_FragCoord.xy), 0);
#elif defined(MESHES)
    for (int i = 0; i < sample_count; i++) {
        sum += texelFetch(meshes, ivec2(gl_FragCoord.xy), i);
    }
    sum /= float(sample_count);
#endif
    return sum;
}

void main() {
    vec4 front = resolved_meshes();
#ifndef SKY
    front.rgb += backdrop() * (1.0 - front.a);
#endif
    result = encoded(front.rgb, gl_FragCoord.xy);
}

#endif
