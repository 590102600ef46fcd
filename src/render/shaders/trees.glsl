// Upright cut-outs that face the eye, or with CASTING the sun. It follows stage.glsl.

#ifdef VERTEX_STAGE

uniform samplerBuffer cards;
out vec3 position, tint, facing;
out vec2 corner, uv;
out float sun;

void main() {
    vec4 stem = texelFetch(cards, gl_VertexID / 6 * 2);
    vec4 look = texelFetch(cards, gl_VertexID / 6 * 2 + 1);
    vec3 foot = stem.xyz - eye;
#ifdef CASTING
    facing = normalize(vec3(to_sun.x, 0.0, to_sun.z + 1e-6));
#else
    facing = normalize(vec3(-foot.x, 0.0, 1e-6 - foot.z));
#endif
    corner = card_corner(gl_VertexID);
    uv = 0.5 + 0.5 * corner * vec2(sign(look.w), -1.0);
    // The trunk is sunk a little, so that it meets sloping ground.
    position = foot + vec3(facing.z, 0.0, -facing.x) * corner.x * abs(look.w);
    position.y += stem.w * (0.49 + 0.51 * corner.y);
    tint = look.rgb;
    sun = sun_past_land(vec3(foot.x, position.y + 0.1 * stem.w, foot.z));
    gl_Position = clip_from_position * vec4(position, 1.0);
}

#else

in vec3 position, tint, facing;
in vec2 corner, uv;
in float sun;

uniform sampler2D image;
out vec4 result;

void main() {
    vec4 color = texture(image, uv);
#if defined(CASTING) || defined(DRAFT) // with no samples to share out
    if (color.a < 0.5) {
        discard;
    }
#endif
#ifndef CASTING
    // It is lit as a ball would be, and some sun comes through the leaves.
    vec3 normal = normalize(vec3(facing.z, 0.0, -facing.x) * 1.6 * corner.x + 0.55 * facing +
                            vec3(0.0, 0.25 + 0.6 * corner.y, 0.0));
    vec3 light = sun_light * sun * max(0.38 + 0.7 * dot(normal, to_sun), 0.08) +
                 mix(light_below, light_above, 0.7 + 0.3 * normal.y) + lamp_light(position, normal);
    color.rgb = with_haze(tone_mapped(color.rgb * tint * light), position);
#endif
    result = vec4(color.rgb, clamp(2.0 * color.a - 0.35, 0.0, 1.0));
}

#endif
