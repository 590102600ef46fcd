// glTF's metal-roughness material, lit by the stage. It follows stage.glsl. A light of 1 shows a
// matt surface that faces it in its own colour, so each BRDF here is pi times the textbook's.

uniform vec3 to_softbox[3], softbox_light[3];

struct Surface {
    vec3 normal, to_eye;
    float facing;  // the cosine between those two
    float alpha;   // the width of the microfacets' distribution: roughness squared
    vec3 diffuse;
    vec3 f0;       // the share that is mirrored head-on
    vec3 mirrored; // the share of an even light that is mirrored towards the eye
    vec3 regained; // scales a highlight, for light that bounces between microfacets
};

// The integral of the specular BRDF over all directions is f0 * x + y. This is Karis's fit to it,
// in place of the split-sum approximation's table.
vec2 integrated_brdf(float roughness, float facing) {
    vec4 fit = roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
    float grazing = min(fit.x * fit.x, exp2(-9.28 * facing)) * fit.x + fit.y;
    return vec2(-1.04, 1.04) * grazing + fit.zw;
}

Surface surface_of(vec3 albedo, float roughness, float metalness, vec3 normal, vec3 to_eye) {
    float facing = clamp(dot(normal, to_eye), 1e-3, 1.0);
    vec3 f0 = mix(vec3(0.04), albedo, metalness);
    vec2 integral = integrated_brdf(roughness, facing);
    vec3 regained = 1.0 + f0 * (1.0 / (integral.x + integral.y) - 1.0);
    vec3 mirrored = max(f0 * integral.x + integral.y, 0.0) * regained;
    return Surface(normal, to_eye, facing, roughness * roughness, albedo * (1.0 - metalness), f0,
                   mirrored, regained);
}

// The share of a small light that goes to the eye, by Cook and Torrance's model: the GGX
// distribution, Smith's height-correlated masking, and Schlick's Fresnel term. The light's own
// radius widens the highlight, which also keeps it from flickering between pixels.
vec3 direct_light(Surface surface, vec3 to_light, float light_radians) {
    float lit = max(dot(surface.normal, to_light), 0.0);
    vec3 halfway = unit(surface.to_eye + to_light);
    float aligned = dot(surface.normal, halfway);
    float alpha2 = min(surface.alpha * surface.alpha + 0.25 * light_radians * light_radians + 1e-4, 1.0);
    float spread = aligned * aligned * (alpha2 - 1.0) + 1.0;
    float masking = lit * sqrt(mix(surface.facing * surface.facing, 1.0, alpha2)) +
                    surface.facing * sqrt(mix(lit * lit, 1.0, alpha2));
    float specular = 0.5 * alpha2 / (spread * spread * masking);

    float slant = 1.0 - dot(surface.to_eye, halfway);
    float schlick = slant * slant * slant * slant * slant;
    vec3 fresnel = mix(surface.f0, vec3(1.0), schlick);
    return lit * (surface.diffuse * 0.96 * (1.0 - schlick) + fresnel * surface.regained * specular);
}

vec3 lamps_light(Surface surface, vec3 position, vec3 smooth_normal) {
    vec3 sum = vec3(0.0);
#ifdef LAMPS
    for (int i = 0; i < LAMPS; i++) {
        vec3 to_lamp = lamp_places[i].xyz - position;
        sum += lamp_reaching(i, to_lamp, smooth_normal) * direct_light(surface, unit(to_lamp), 0.1);
    }
#endif
    return sum;
}

// ---- The environment: a sky over a ground, and round softboxes. It is a formula and not an image,
// since it can then be blurred to any roughness for less than a software renderer's texture costs.

const float softbox_radius2 = 0.14; // in radians, squared

// What a matt surface gets. A softbox is large, so its light wraps a little round the edge.
vec3 irradiance(vec3 normal) {
    vec3 sum = mix(light_below, light_above, 0.5 + 0.5 * normal.y);
    for (int i = 0; i < 3; i++) {
        sum += softbox_light[i] * max(0.87 * dot(normal, to_softbox[i]) + 0.13, 0.0);
    }
    return sum;
}

// What is seen along a ray, through a cone of about `blur` radians.
vec3 radiance(vec3 ray, float blur) {
    vec3 sky = light_above;
#ifdef SKY
    sky = mix(horizon_color, sky, min(2.0 * max(ray.y, 0.0) + blur, 1.0));
#endif
    vec3 sum = mix(light_below, sky, smoothstep(-0.03 - blur, 0.03 + blur, ray.y));
    // A blurred disc is wider and dimmer, and gives as much light in all.
    float radius2 = softbox_radius2 + blur * blur;
    float edge = min(0.15 + 5.0 * blur, 1.0);
    for (int i = 0; i < 3; i++) {
        float away2 = (2.0 - 2.0 * dot(ray, to_softbox[i])) / radius2;
        sum += softbox_light[i] * ((1.0 - smoothstep(1.0 - edge, 1.0 + edge, away2)) / radius2);
    }
    return sum;
}

vec3 environment_light(Surface surface) {
    vec3 matt = irradiance(surface.normal);
    // A rough surface's lobe leans towards its normal, and at last is as wide as a matt one's.
    vec3 ray = unit(mix(reflect(-surface.to_eye, surface.normal), surface.normal, surface.alpha));
    vec3 glossy = mix(radiance(ray, 1.6 * surface.alpha), matt, smoothstep(0.1, 0.8, surface.alpha));
    return surface.diffuse * (1.0 - surface.mirrored) * matt + surface.mirrored * glossy;
}
