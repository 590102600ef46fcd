// One face of the sky's cube: an image with SKY_IMAGES, or else generated. It follows stage.glsl.

#ifdef VERTEX_STAGE

uniform vec3 face_middle, face_right, face_down;
out vec3 ray;
out vec2 uv;

void main() {
    vec2 corner = card_corner(gl_VertexID);
    ray = face_middle + corner.x * face_right + corner.y * face_down;
    uv = 0.5 + 0.5 * corner;
    gl_Position = clip_from_position * vec4(ray, 1.0);
    gl_Position.z = 0.9999995 * gl_Position.w;
}

#else

in vec3 ray;
in vec2 uv;

uniform vec3 zenith_color, low_color;
uniform float cloud_cover;
uniform sampler2D image;
uniform bool has_image;

out vec4 result;

// A sheet of cloud, brighter on the side of each billow that is towards the sun.
vec3 with_clouds(vec3 color, vec3 way, float glow) {
    vec2 place = 0.3 * way.xz / (max(way.y, 0.0) + 0.22) + vec2(0.37, 0.11);
    float billow = texture(image, place).a;
    float sunward = texture(image, place + 0.018 * to_sun.xz).a;
    float depth = billow - mix(0.8, 0.1, cloud_cover);
    float lit = clamp(0.72 + 3.0 * (billow - sunward) - 1.3 * depth, 0.0, 1.0);
    vec3 cloud = 0.45 * low_color + 0.35 * light_above + sun_light * lit * (0.42 + 0.4 * glow);
    float cover = smoothstep(0.0, 0.2, depth) * smoothstep(0.01, 0.16, way.y);
    return mix(color, cloud, cover * min(10.0 * cloud_cover, 0.95));
}

vec3 generated(vec3 way) {
    float low = 1.0 - max(way.y, 0.0);
    low *= low;
    vec3 color = mix(zenith_color, low_color, low * low * (0.4 + 0.6 * low));
    float from_sun = 1.0 - dot(way, to_sun);
    float glow = 1.0 / (1.0 + 30.0 * from_sun);
    float disc = 1.0 - smoothstep(0.00015, 0.0004, from_sun);
    color += sun_light * (0.35 * glow + 0.5 / (1.0 + 900.0 * from_sun) + 4.0 * disc) *
             smoothstep(0.0, 0.06, way.y);
    return tone_mapped(with_clouds(color, way, glow));
}

void main() {
    vec3 way = normalize(ray);
#ifdef SKY_IMAGES
    vec3 color = exposed(has_image ? texture(image, uv).rgb : low_color);
#else
    vec3 color = mix(exposed(low_color), generated(way), smoothstep(0.0, 0.02, way.y));
#endif
    // Fog lies in a layer, so there is less of it overhead.
    result = vec4(with_haze(color, vec3(12.0 / max(way.y, 1e-3), 0.0, 0.0)), 1.0);
}

#endif
