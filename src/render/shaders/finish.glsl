// The passes of finish.c, each under its own macro. CONTACTS, BLUR and BLOOM say which effects the
// picture has. The fragment stage follows stage.glsl.

#ifdef VERTEX_STAGE

out vec2 uv;

void main() {
    vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    uv = 0.5 + 0.5 * corner;
    gl_Position = vec4(corner, 0.0, 1.0);
}

#else

in vec2 uv;
out vec4 result;

uniform vec2 picture_size; // in pixels
uniform int shrink;        // pixels along the side of a small texel
uniform vec2 half_size;    // of the picture, one metre ahead
uniform sampler2D source;
uniform sampler2D distances; // ahead of the eye, for each pixel

const float far_away = 1e7;

vec4 clamped_texel(sampler2D image, ivec2 texel) {
    return texelFetch(image, clamp(texel, ivec2(0), textureSize(image, 0) - 1), 0);
}

// In view space, one metre ahead.
vec3 ray_through(vec2 pixel) {
    return vec3((2.0 * pixel / picture_size - 1.0) * half_size, 1.0);
}

// Whether two distances are those of one surface, from 1 down to nearly 0.
float likeness(float a, float b) {
    return max(1.0 - 12.0 * abs(a - b) / a, 1e-3);
}

// ---- Contact shadows: ambient occlusion in screen space ----

uniform sampler2D contacts; // how much is hidden, and the distance for which that was found
uniform float contact_strength;

float light_past(float occlusion) {
    return 1.0 - 0.8 * contact_strength * occlusion / (0.1 + occlusion); // never quite black
}

// ---- Depth of field ----

uniform vec3 blur; // the aperture's radius in pixel metres, one over the focus, and the widest blur

// The radius of the circle of confusion in pixels, below 0 in front of the focus.
float confusion(float distance) {
    return clamp(blur.x * (blur.y - 1.0 / distance), -blur.z, blur.z);
}

#if defined(MEASURE)

uniform sampler2DMS depths;
uniform int sample_count;
uniform vec2 depth_range;
uniform vec3 view_y; // the world's up, in view space

// An edge counts as its nearer side. The studio's floor is painted and has no depth, so it is found
// here.
void main() {
    float depth = 1.0;
    for (int i = 0; i < sample_count; i++) {
        depth = min(depth, texelFetch(depths, ivec2(gl_FragCoord.xy), i).r);
    }
    float mesh = depth_range.x * depth_range.y / mix(depth_range.y, depth_range.x, depth);
    float behind = far_away;
#ifndef SKY
    float rise = dot(ray_through(gl_FragCoord.xy), view_y);
    behind = rise * floor_y > 0.0 ? min(floor_y / rise, far_away) : far_away;
#endif
    result = vec4(depth < 0.999999 ? mesh : behind);
}

#elif defined(OCCLUDE)

const float reach_metres = 0.5;
const int taps = 12;

vec3 point_at(ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), ivec2(picture_size) - 1);
    return ray_through(vec2(pixel) + 0.5) * texelFetch(distances, pixel, 0).r;
}

// Towards the neighbour that is more likely to be of the same surface.
vec3 tangent_along(ivec2 pixel, vec3 point, ivec2 way) {
    vec3 ahead = point_at(pixel + way) - point;
    vec3 behind = point - point_at(pixel - way);
    bool takes_ahead = dot(behind, behind) == 0.0 || (dot(ahead, ahead) > 0.0 && abs(ahead.z) < abs(behind.z));
    return takes_ahead ? ahead : behind;
}

// As in McGuire's Alchemy: what rises above the surface nearby hides the sky from it. Each texel of
// a tile of 4x4 turns its spiral another way, and the next pass takes their mean.
void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    ivec2 pixel = texel * shrink + shrink / 2;
    vec3 point = point_at(pixel);
    vec3 normal = unit(cross(tangent_along(pixel, point, ivec2(0, 2)), tangent_along(pixel, point, ivec2(2, 0))));
    float radius = min(reach_metres / (2.0 * half_size.y * point.z), 0.12) * picture_size.y;
    int place = (texel.x & 3) + 4 * (texel.y & 3);
    float angle = 6.283185 * float(place * 7 & 15) / 16.0;
    float start = (float(place * 5 & 15) + 0.5) / 16.0;
    vec2 arm = radius * vec2(cos(angle), sin(angle));
    float sum = 0.0;
    for (int i = 0; i < (radius > 1.5 ? taps : 0); i++) {
        vec3 to = point_at(pixel + ivec2(round(arm * (float(i) + start) / float(taps)))) - point;
        float square = dot(to, to);
        float rise = (dot(to, normal) - 0.0015 * point.z) * inversesqrt(square + 1e-8);
        sum += max(rise - 0.1, 0.0) * max(1.0 - square / (reach_metres * reach_metres), 0.0);
        arm = golden_rotation * arm;
    }
    float trust = smoothstep(0.0, 0.2, -dot(normal, unit(point))); // little, along an outline
    result = vec4(sum / float(taps) * trust * clarity(point), point.z, 0.0, 0.0);
}

#elif defined(SMOOTH)

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    float own = texelFetch(source, texel, 0).y;
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 16; i++) {
        vec2 other = clamped_texel(source, texel + ivec2(i & 3, i >> 2) - 2).xy;
        sum += vec2(other.x, 1.0) * likeness(own, other.y);
    }
    result = vec4(sum.x / sum.y, own, 0.0, 0.0);
}

#elif defined(REDUCE)

// A block of pixels stands for its most blurred ones. The sharp ones are drawn from the picture
// itself, and here they would give a fringe to what lies beside them.
void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 sum = vec4(0.0);
    float widest = 0.0;
    for (int i = 0; i < shrink * shrink; i++) {
        ivec2 pixel = texel * shrink + ivec2(i % shrink, i / shrink);
        float radius = 0.0;
#ifdef BLUR
        radius = confusion(clamped_texel(distances, pixel).r) / float(shrink);
#endif
        sum += vec4(clamped_texel(source, pixel).rgb, 1.0) * (radius * radius + 0.01);
        widest = abs(radius) > abs(widest) ? radius : widest;
    }
#ifdef CONTACTS
    sum.rgb *= light_past(texelFetch(contacts, texel, 0).x);
#endif
    result = vec4(sum.rgb / sum.a, widest);
}

#elif defined(DEFOCUS)

const int taps = 64;

// Scatter as gather: a texel takes from each neighbour whose circle of confusion reaches it. What
// lies behind it cannot spread over it by more than it is blurred itself. Alpha is how much of the
// result came from blurred things in front.
void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 own = texelFetch(source, texel, 0);
    vec4 mean = vec4(own.rgb, 0.0);
    vec2 arm = vec2(1.0, 0.0);
    for (int i = 1; i <= taps; i++) {
        float away = blur.z / float(shrink) * sqrt(float(i) / float(taps));
        vec4 other = clamped_texel(source, texel + ivec2(round(arm * away)));
        float radius = other.a > own.a ? min(abs(other.a), abs(own.a)) : abs(other.a);
        float reaches = clamp(radius - away + 0.5, 0.0, 1.0);
        float is_in_front = step(other.a, min(own.a - 0.5, 0.0));
        mean = mix(mean, vec4(other.rgb, is_in_front), reaches / float(i + 1));
        arm = golden_rotation * arm;
    }
    result = mean;
}

#elif defined(BRIGHT)

// Undoes tone mapping, and keeps the light beyond what a white surface gives.
vec3 excess(vec3 color) {
    float eased = clamp(max(max(color.r, color.g), color.b), tone_knee, 0.985);
    float peak = (1.0 - tone_knee) * (1.0 - tone_knee) / (1.0 - eased) - 1.0 + 2.0 * tone_knee;
    return color * color * ((peak - tone_knee) * smoothstep(0.8, 1.6, peak));
}

void main() {
    ivec2 first = 2 * ivec2(gl_FragCoord.xy);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        sum += excess(clamped_texel(source, first + ivec2(i & 1, i >> 1)).rgb);
    }
    result = vec4(sum / 4.0, 0.0);
}

#elif defined(SPREAD)

// Four bilinear taps make a wide, smooth filter, for halving and for doubling alike.
void main() {
    vec3 offset = vec3(0.85 / vec2(textureSize(source, 0)), 0.0);
    result = 0.25 * (textureLod(source, uv + offset.xy, 0.0) + textureLod(source, uv - offset.xy, 0.0) +
                     textureLod(source, uv + offset.xz - offset.zy, 0.0) +
                     textureLod(source, uv - offset.xz + offset.zy, 0.0));
}

#elif defined(COMBINE)

uniform sampler2D reduced, blurred, glow;
uniform float bloom_strength;

// One of the four small texels around this pixel, and its bilinear weight.
ivec2 texel_around(int index, out float weight) {
    vec2 place = gl_FragCoord.xy / float(shrink) - 0.5;
    ivec2 corner = ivec2(index & 1, index >> 1);
    vec2 near = mix(1.0 - fract(place), fract(place), vec2(corner));
    weight = near.x * near.y + 1e-3;
    return ivec2(floor(place)) + corner;
}

// These two upsample bilaterally: they favour texels that are like the pixel, so that nothing spills
// over an outline.
float occlusion_at(float distance) {
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 4; i++) {
        float weight;
        vec2 other = clamped_texel(contacts, texel_around(i, weight)).xy;
        sum += vec2(other.x, 1.0) * weight * likeness(distance, other.y);
    }
    return sum.x / sum.y;
}

vec4 blurred_at(float radius) {
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int i = 0; i < 4; i++) {
        float weight;
        ivec2 texel = texel_around(i, weight);
        float unlike = min(abs(clamped_texel(reduced, texel).a), 2.0) - min(abs(radius), 2.0);
        weight /= 0.1 + unlike * unlike;
        sum += clamped_texel(blurred, texel) * weight;
        total += weight;
    }
    return sum / total;
}

void main() {
    vec3 color = texelFetch(source, ivec2(gl_FragCoord.xy), 0).rgb;
#if defined(CONTACTS) || defined(BLUR)
    float distance = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
#endif
#ifdef CONTACTS
    color *= light_past(occlusion_at(distance));
#endif
#ifdef BLUR
    float radius = confusion(distance) / float(shrink);
    vec4 soft = blurred_at(radius);
    float share = smoothstep(0.3, 1.2, abs(radius));
    color = mix(color, soft.rgb, max(share, min(6.0 * soft.a, 1.0)));
#endif
#ifdef BLOOM
    // Laid over as a screen, glow cannot clip.
    vec3 glare = 0.2 * bloom_strength * textureLod(glow, uv, 0.0).rgb;
    color = mix(color, vec3(1.0), glare / (1.0 + glare));
#endif
    result = encoded(color, gl_FragCoord.xy);
}

#endif
#endif
