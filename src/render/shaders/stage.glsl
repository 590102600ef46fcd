// The stage's light and air, for every shader. Positions are in the world's axes, but
// measured from the eye, so that they stay precise far from the origin.

uniform vec3 eye;
uniform mat4 clip_from_position;

uniform vec3 to_sun, sun_light, light_above, light_below;
uniform vec3 horizon_color;
uniform float haze_per_metre;
uniform float exposure; // with EXPOSURE: multiplies all light
uniform float floor_y;  // from the eye

uniform sampler2DShadow shadow_test;
uniform sampler2D shadow_depth;
uniform mat3x4 shadow_from_position; // to 0..1 across the map, and from the sun into the scene
uniform vec3 shadow_metres;          // the size of that box
uniform float shadow_blur_metres;    // the least that hides the map's texels
uniform float widest_blur_metres;
uniform float shadow_distance;       // from the eye; shadows fade out before it
uniform float sun_radians;

// Taps lie on Vogel's spiral, a golden angle apart, which covers a disc evenly with any number of them.
const mat2 golden_rotation = mat2(-0.737369, 0.675490, -0.675490, -0.737369);

// The share of a disc in the shadow map from which the sun reaches a depth.
float filtered_sun(vec3 spot, float radius_metres, int taps) {
#ifdef DRAFT
    return textureLod(shadow_test, spot, 0.0);
#else
    vec2 radius = radius_metres / shadow_metres.xy;
    vec2 arm = vec2(1.0, 0.0);
    float sum = 0.0;
    for (int i = 0; i < taps; i++) {
        vec2 offset = arm * radius * sqrt((float(i) + 0.5) / float(taps));
        sum += textureLod(shadow_test, vec3(spot.xy + offset, spot.z), 0.0);
        arm = golden_rotation * arm;
    }
    return taps > 0 ? sum / float(taps) : 1.0;
#endif
}

float shadow_strength(vec3 position) {
    return 1.0 - smoothstep(0.7, 1.0, length(position) / shadow_distance);
}

// For a surface that is itself in the shadow map, and so must be lifted clear of its own depth.
float sun_on_surface(vec3 position, vec3 normal) {
    vec3 lifted = position + (1.5 * normal + to_sun) * shadow_blur_metres;
    float sun = filtered_sun(vec4(lifted, 1.0) * shadow_from_position, shadow_blur_metres, 5);
    return mix(1.0, sun, shadow_strength(position));
}

// Percentage-closer soft shadows, for the ground: crisp and dark at the feet, and softer and paler the further the caster is.
// Pixels with nothing to do get empty loops, since software renderers run both sides of an if.
float sun_on_ground(vec3 position, bool wanted) {
    vec3 spot = vec4(position, 1.0) * shadow_from_position;
    vec2 radius = widest_blur_metres / shadow_metres.xy;
    bool near = wanted && spot.z > 0.0 && length(position) < shadow_distance &&
                all(lessThan(abs(spot.xy - 0.5), 0.5 + radius));
#ifdef DRAFT
    return mix(1.0, filtered_sun(vec3(spot.xy, min(spot.z, 0.9999)), 0.0, 1), near ? 0.8 * shadow_strength(position) : 0.0);
#else
    const int search_taps = 12;
    vec2 arm = vec2(1.0, 0.0);
    vec2 casters = vec2(0.0); // the sums of their weighted gaps, and of their weights
    for (int i = 0; i < (near ? search_taps : 0); i++) {
        float share = float(i) / float(search_taps - 1);
        float depth = textureLod(shadow_depth, spot.xy + arm * radius * sqrt(share), 0.0).r;
        casters += vec2(spot.z - depth, 1.0) * (depth < min(spot.z, 1.0) ? 1.05 - share : 0.0);
        arm = golden_rotation * arm;
    }
    float blur = casters.x / max(casters.y, 1e-6) * shadow_metres.z * sun_radians;
    float sun = filtered_sun(vec3(spot.xy, min(spot.z, 0.9999)), clamp(blur, shadow_blur_metres, widest_blur_metres),
                             casters.y > 0.0 ? 18 : 0);
    return mix(1.0, sun, shadow_strength(position) * (1.0 - 0.35 * min(blur / widest_blur_metres, 1.0)));
#endif
}

// The share of a thing's light that gets through the air.
float clarity(vec3 position) {
    float thickness = length(position) * haze_per_metre;
    return exp2(-thickness * thickness);
}

vec3 unit(vec3 v) {
    return v * inversesqrt(max(dot(v, v), 1e-36));
}

const float tone_knee = 0.7;

// Tone mapping, by the shoulder of Khronos's PBR Neutral curve. It leaves colours as the artist
// chose them up to a knee, and eases brighter ones towards white.
vec3 tone_mapped(vec3 color) {
#ifdef EXPOSURE
    color *= exposure;
#endif
    float peak = max(max(color.r, color.g), max(color.b, tone_knee));
    float eased = 1.0 - (1.0 - tone_knee) * (1.0 - tone_knee) / (peak + 1.0 - 2.0 * tone_knee);
    return mix(vec3(eased), color * (eased / peak), 1.0 / (1.0 + 0.15 * (peak - eased)));
}

// For a colour that is not lit, and so is shown as it is unless the exposure changes.
vec3 exposed(vec3 color) {
#ifdef EXPOSURE
    return tone_mapped(color);
#else
    return color;
#endif
}

vec3 with_haze(vec3 color, vec3 position) {
    return mix(exposed(horizon_color), color, clarity(position));
}

// A finished pixel, in sRGB. The curve is a minimax fit to the standard's, within a tenth of a level:
// in software, pow() would take a quarter of the backdrop's time.
vec4 encoded(vec3 color, vec2 pixel) {
    color = max(color, 1e-9);
    vec3 root = sqrt(color);
    vec3 curve = 0.83378 * root + 0.29807 * sqrt(root) - 0.05532 * color - 0.07690;
    // An ordered dither of under one level keeps the gradients from banding, and compresses well.
    vec2 odd = mod(floor(pixel), 2.0);
    float dither = 0.5 * abs(odd.x - odd.y) + 0.25 * odd.y - 0.375;
    return vec4(mix(12.92 * color, curve, step(0.0031308, color)) + dither / 255.0, 1.0);
}

// The corners of two triangles from -1 to 1, for each six vertices.
vec2 card_corner(int vertex) {
    int corner = vertex % 6 < 3 ? vertex % 6 : 6 - vertex % 6;
    return 2.0 * vec2(corner & 1, corner >> 1) - 1.0;
}

// ---- Terrain, with LAND ----

uniform sampler2D land_texture;
uniform vec4 land_from_position; // a scale and an offset
uniform float land_center_y;     // from the eye
uniform float land_blur_metres;

// Its height, the height of the shade that it casts, and its slopes along X and Z.
vec4 land_at(vec2 place) {
#ifdef LAND
    vec2 uv = place * land_from_position.xy + land_from_position.zw;
    vec4 land = textureLod(land_texture, uv, 0.0);
    vec2 inside = step(abs(uv - 0.5), vec2(0.5));
    return vec4(land.x, inside.x * inside.y > 0.0 ? land.y : -1e9, land.zw * inside);
#else
    return vec4(0.0);
#endif
}

float sun_above_shade(float height, vec4 land) {
#ifdef LAND
    return smoothstep(-land_blur_metres, 0.0, height - land.y);
#else
    return 1.0;
#endif
}

float sun_past_land(vec3 position) {
    return sun_above_shade(position.y - land_center_y, land_at(position.xz));
}

// ---- The shadows of trees, with CANOPY ----

uniform sampler2DShadow canopy_test;
uniform mat3x4 canopy_from_position;

float sun_past_trees(vec3 position) {
#ifdef CANOPY
    vec3 spot = vec4(position, 1.0) * canopy_from_position;
    spot.z = min(spot.z, 0.9999);
    vec3 texel = vec3(0.6, -0.6, 0.0) / float(textureSize(canopy_test, 0).x);
    float sum = textureLod(canopy_test, spot + texel.xxz, 0.0) + textureLod(canopy_test, spot + texel.xyz, 0.0) +
                textureLod(canopy_test, spot + texel.yxz, 0.0) + textureLod(canopy_test, spot + texel.yyz, 0.0);
    return 0.12 + 0.22 * sum; // some gets through the leaves
#else
    return 1.0;
#endif
}

// ---- Point lights: LAMPS of them, of which the first SHADOW_LAMPS cast shadows ----

#ifdef LAMPS
uniform vec4 lamp_places[LAMPS]; // with one over the square of the reach
uniform vec3 lamp_colors[LAMPS];

#ifdef SHADOW_LAMPS
uniform sampler2DArrayShadow lamp_test; // the faces of each lamp's cube, as in lamp_shadows.c
uniform vec2 lamp_ranges[SHADOW_LAMPS];
uniform float lamp_face_slope;

// The share of a lamp that is seen from a surface, which is lifted clear of its own depth.
float lamp_in_sight(int lamp, vec3 to_lamp, vec3 normal, bool wanted) {
    const int taps = 6;
    float blur = 1.8 / float(textureSize(lamp_test, 0).x);
    vec3 ray = (3.0 * normal + unit(to_lamp)) * (blur * length(to_lamp)) - to_lamp;
    vec3 size = abs(ray);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    vec3 seen = axis == 0 ? ray.yzx : axis == 1 ? ray.zxy : ray;
    vec2 range = lamp_ranges[lamp];
    vec4 spot = vec4(0.5 + 0.5 * seen.xy / (abs(seen.z) * lamp_face_slope),
                     float(6 * lamp + 2 * axis + int(seen.z < 0.0)),
                     range.y / (range.y - range.x) * (1.0 - range.x / abs(seen.z)));
    vec2 arm = vec2(blur, 0.0);
    float sum = 0.0;
    for (int i = 0; i < (wanted ? taps : 0); i++) {
        sum += texture(lamp_test, spot + vec4(arm * sqrt((float(i) + 0.5) / float(taps)), 0.0, 0.0));
        arm = golden_rotation * arm;
    }
    return sum / float(taps);
}
#endif

// The light of a lamp on a surface that faces it. It falls with the square of the distance, eased
// near the lamp and at the end of its reach.
vec3 lamp_reaching(int lamp, vec3 to_lamp, vec3 normal) {
    float square = dot(to_lamp, to_lamp);
    float share = square * lamp_places[lamp].w;
    float window = max(1.0 - share * share, 0.0);
    float light = window * window * 1.1 / (square + 0.1);
#ifdef SHADOW_LAMPS
    if (lamp < SHADOW_LAMPS) {
        light *= lamp_in_sight(lamp, to_lamp, normal, light > 0.0);
    }
#endif
    return lamp_colors[lamp] * light;
}
#endif

// The light of them all on a matt surface, by Lambert's law.
vec3 lamp_light(vec3 position, vec3 normal) {
    vec3 sum = vec3(0.0);
#ifdef LAMPS
    for (int i = 0; i < LAMPS; i++) {
        vec3 to_lamp = lamp_places[i].xyz - position;
        sum += lamp_reaching(i, to_lamp, normal) * max(dot(normal, unit(to_lamp)), 0.0);
    }
#endif
    return sum;
}
