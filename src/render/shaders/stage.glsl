// The stage's light and air, for every fragment shader. Positions are in the world's axes, but
// measured from the eye, so that they stay precise far from the origin.

uniform vec3 to_sun, sun_light, light_above, light_below;
uniform vec3 to_rim, rim_light;
uniform vec3 horizon_color;
uniform float haze_per_metre;

uniform sampler2DShadow shadow_test;
uniform sampler2D shadow_depth;
uniform mat3x4 shadow_from_position; // to 0..1 across the map, and from the sun into the scene
uniform vec3 shadow_metres;          // the size of that box
uniform float shadow_blur_metres;    // the least that hides the map's texels
uniform float widest_blur_metres;
uniform float shadow_distance;       // from the eye; shadows fade out before it
uniform float sun_radians;

// Taps lie on a sunflower's spiral, which covers a disc evenly with any number of them.
const mat2 golden_turn = mat2(-0.737369, 0.675490, -0.675490, -0.737369);

// The share of a disc in the shadow map from which the sun reaches a depth.
float filtered_sun(vec3 spot, float radius_metres, int taps) {
    vec2 radius = radius_metres / shadow_metres.xy;
    vec2 arm = vec2(1.0, 0.0);
    float sum = 0.0;
    for (int i = 0; i < taps; i++) {
        vec2 offset = arm * radius * sqrt((float(i) + 0.5) / float(taps));
        sum += textureLod(shadow_test, vec3(spot.xy + offset, spot.z), 0.0);
        arm = golden_turn * arm;
    }
    return taps > 0 ? sum / float(taps) : 1.0;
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

// For the ground: crisp and dark at the feet, and softer and paler the further the caster is.
// Pixels with nothing to do get loops of no turns, since software renderers run both sides of an if.
float sun_on_ground(vec3 position, bool wanted) {
    vec3 spot = vec4(position, 1.0) * shadow_from_position;
    vec2 radius = widest_blur_metres / shadow_metres.xy;
    bool near = wanted && spot.z > 0.0 && length(position) < shadow_distance &&
                all(lessThan(abs(spot.xy - 0.5), 0.5 + radius));

    const int search_taps = 12;
    vec2 arm = vec2(1.0, 0.0);
    vec2 casters = vec2(0.0); // the sums of their weighted gaps, and of their weights
    for (int i = 0; i < (near ? search_taps : 0); i++) {
        float share = float(i) / float(search_taps - 1);
        float depth = textureLod(shadow_depth, spot.xy + arm * radius * sqrt(share), 0.0).r;
        casters += vec2(spot.z - depth, 1.0) * (depth < min(spot.z, 1.0) ? 1.05 - share : 0.0);
        arm = golden_turn * arm;
    }
    float blur = casters.x / max(casters.y, 1e-6) * shadow_metres.z * sun_radians;
    float sun = filtered_sun(vec3(spot.xy, min(spot.z, 0.9999)), clamp(blur, shadow_blur_metres, widest_blur_metres),
                             casters.y > 0.0 ? 18 : 0);
    return mix(1.0, sun, shadow_strength(position) * (1.0 - 0.35 * min(blur / widest_blur_metres, 1.0)));
}

vec3 with_haze(vec3 color, vec3 position) {
    float thickness = length(position) * haze_per_metre;
    return mix(horizon_color, color, exp2(-thickness * thickness));
}
