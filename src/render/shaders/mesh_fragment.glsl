// Colours every mesh, with alpha premultiplied. It follows material.glsl. Without LIT the colour is
// flat, as for edges, shadows and unlit materials. The other macros say which textures are in use.

in vec3 surface_position;
in vec3 surface_normal;
in vec4 surface_tangent;
in vec2 surface_uv;
in vec4 surface_color;

uniform vec4 base_color;
uniform vec3 emission;
uniform float roughness, metalness, normal_scale, occlusion_strength;
uniform vec2 alpha_range; // with ALPHA_TEST, what is outside [x, y) is left out
uniform sampler2D color_texture, normal_texture, emission_texture, metal_rough_texture, occlusion_texture;

out vec4 result;

#ifdef LIT

vec3 with_normal_map(vec3 normal) {
#ifdef NORMAL_TEXTURE
    vec3 bump = texture(normal_texture, surface_uv).xyz * 2.0 - 1.0;
    bump.xy *= normal_scale;
    vec3 across = unit(surface_tangent.xyz - normal * dot(normal, surface_tangent.xyz));
    vec3 up = cross(normal, across) * sign(surface_tangent.w);
    return unit(bump.x * across + bump.y * up + max(bump.z, 0.01) * normal);
#else
    return normal;
#endif
}

vec3 shade(vec3 albedo) {
    float side = gl_FrontFacing ? 1.0 : -1.0;
    vec3 smooth_normal = unit(surface_normal);
    vec2 rough_metal = vec2(roughness, metalness);
#ifdef METAL_ROUGH_TEXTURE
    rough_metal *= texture(metal_rough_texture, surface_uv).gb;
#endif
    Surface surface = surface_of(albedo, rough_metal.x, rough_metal.y, with_normal_map(smooth_normal) * side,
                                 unit(-surface_position));

    vec3 around = environment_light(surface);
#ifdef OCCLUSION_TEXTURE
    around *= mix(1.0, texture(occlusion_texture, surface_uv).r, occlusion_strength);
#endif
    vec3 sun = sun_light * sun_on_surface(surface_position, smooth_normal * side) *
               sun_past_land(surface_position) * sun_past_trees(surface_position);
    vec3 glow = emission;
#ifdef EMISSION_TEXTURE
    glow *= texture(emission_texture, surface_uv).rgb;
#endif
    return around + sun * direct_light(surface, to_sun, sun_radians) +
           lamps_light(surface, surface_position, smooth_normal * side) + glow;
}

#endif

// From dark blue at 0, through green at a half, to red at 1, as in the tools that paint weights.
vec3 heat(float weight) {
    vec3 hue = clamp(2.0 - abs(4.0 * weight - vec3(4.0, 2.0, 0.0)), 0.0, 1.0);
    return mix(vec3(0.02, 0.03, 0.16), 0.02 + 0.7 * hue * hue, smoothstep(0.0, 0.1, weight));
}

uniform float sinking_depth;

// Lets the floor, which is painted later, show over what lies under it. A toe that dips only fades,
// and what has really sunk is red.
vec4 through_floor(vec4 color) {
    float depth = (floor_y - surface_position.y) / sinking_depth;
    vec3 red = vec3(1.0, 0.04, 0.02) * (0.35 * color.a + color.g);
    color.rgb = mix(color.rgb, red, smoothstep(0.6, 1.4, depth));
    return color * mix(1.0, 0.5, smoothstep(0.1, 0.3, depth));
}

void main() {
#if defined(EDGES)
    vec4 color = base_color;
#elif defined(HEAT_MAP)
    vec4 color = vec4(heat(clamp(surface_color.r, 0.0, 1.0)), 1.0);
#else
    vec4 color = base_color * surface_color;
#endif
#ifdef COLOR_TEXTURE
    color *= texture(color_texture, surface_uv);
#endif
#ifdef LIT
    color.rgb = tone_mapped(shade(color.rgb));
#elif defined(HAZE)
    color.rgb = exposed(color.rgb);
#endif
#ifdef HAZE
    color.rgb = with_haze(color.rgb, surface_position);
#endif
#ifdef ALPHA_TEST
    if (color.a < alpha_range.x || color.a >= alpha_range.y) {
        discard;
    }
#endif
#ifndef BLENDED
    color.a = 1.0;
#endif
    result = vec4(color.rgb * color.a, color.a);
#ifdef SINKING
    result = through_floor(result);
#endif
}
