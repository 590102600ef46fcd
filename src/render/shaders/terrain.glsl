// The ground: a grid of `cells` a side, and a ring out to its bounds. It follows stage.glsl.
// Where there is tessellation, each cell is cut finer the nearer it is.

uniform int cells;
uniform vec3 center, bounds_min, bounds_max; // from the eye
uniform vec2 size;

vec3 on_ground(vec2 place) {
    return vec3(place.x, center.y + land_at(place).x, place.y);
}

#if defined(VERTEX_STAGE)

out vec3 position;

void main() {
    ivec2 node = ivec2(gl_VertexID % (cells + 3), gl_VertexID / (cells + 3));
    vec2 place = center.xz + size * (vec2(node - 1) / float(cells) - 0.5);
    place = mix(place, bounds_min.xz, equal(node, ivec2(0)));
    place = mix(place, bounds_max.xz, equal(node, ivec2(cells + 2)));
    position = on_ground(place);
    gl_Position = clip_from_position * vec4(position, 1.0);
}

#elif defined(CONTROL_STAGE)

layout(vertices = 4) out;
in vec3 position[];
out vec2 corner[];
uniform float finest_level;
uniform vec4 window; // the part of the picture that is drawn: left, bottom, right and top

bool may_be_seen() {
    vec4 inside = vec4(-1.0);
    for (int i = 0; i < 8; i++) {
        vec3 point = vec3(position[i & 3].x, i < 4 ? bounds_min.y : bounds_max.y, position[i & 3].z);
        vec4 clip = clip_from_position * vec4(point, 1.0);
        inside = max(inside, vec4(clip.xy - window.xy * clip.w, window.zw * clip.w - clip.xy));
    }
    return all(greaterThanEqual(inside, vec4(0.0)));
}

// It depends on the edge alone, so neighbours agree and leave no cracks.
float level(int from, int to) {
    float away = length(position[from] + position[to]) / 2.0;
    return clamp(max(size.x, size.y) / float(cells) / (0.025 * away), 1.0, finest_level);
}

void main() {
    corner[gl_InvocationID] = position[gl_InvocationID].xz;
    vec4 levels = vec4(level(0, 2), level(0, 1), level(1, 3), level(2, 3));
    levels *= may_be_seen() ? 1.0 : 0.0;
    for (int i = 0; i < 4; i++) {
        gl_TessLevelOuter[i] = levels[i];
    }
    gl_TessLevelInner[0] = max(levels.y, levels.w);
    gl_TessLevelInner[1] = max(levels.x, levels.z);
}

#elif defined(EVALUATION_STAGE)

layout(quads, fractional_even_spacing) in;
in vec2 corner[];
out vec3 position;

void main() {
    precise vec2 place = corner[0] * (1.0 - gl_TessCoord.xy) + corner[3] * gl_TessCoord.xy;
    position = on_ground(place);
    gl_Position = clip_from_position * vec4(position, 1.0);
}

#else

in vec3 position;

uniform vec3 level_color, steep_color;
uniform float tile_metres, reach;
uniform sampler2D noise, image;

out vec4 result;

void main() {
    vec4 land = land_at(position.xz);
    vec2 tile = (position.xz + eye.xz) / tile_metres;
    vec4 fine = texture(noise, tile);
    vec4 broad = texture(noise, mat2(0.066, 0.035, -0.035, 0.066) * tile);
    float rock = smoothstep(0.55, 0.85, length(land.zw) + 0.7 * (broad.r - 0.5));
#ifdef GROUND_IMAGE
    vec3 cover = level_color * texture(image, tile).rgb;
#else
    vec3 patches = mix(vec3(0.68, 0.82, 0.85), vec3(1.45, 1.15, 1.0), broad.a * 0.75 + fine.a * 0.25);
    vec3 cover = level_color * patches * (0.35 + 0.9 * fine.r + 0.4 * broad.r);
#endif
    vec3 albedo = mix(cover, steep_color * (0.1 + 0.6 * fine.r + 1.2 * broad.r), rock);
    vec2 slope = land.zw + 0.7 * (fine.gb - 0.5) + (0.1 + rock) * (broad.gb - 0.5);
    vec3 normal = normalize(vec3(-slope.x, 1.0, -slope.y));

    float sun = max(dot(normal, to_sun), 0.0) * sun_above_shade(land.x, land) * sun_past_trees(position) *
                sun_on_ground(position, true);
    vec3 light = sun_light * sun + mix(light_below, light_above, 0.5 + 0.5 * normal.y) +
                 lamp_light(position, normal);
    vec3 color = with_haze(tone_mapped(albedo * light), position);
    float far = min(length(position) / reach, 1.0);
    result = vec4(mix(color, exposed(horizon_color), far * sqrt(far)), 1.0);
}

#endif
