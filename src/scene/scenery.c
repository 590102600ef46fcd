#include "scene/scenery.h"

#include "scene/noise.h"

lmb_point_light lmb_point_light_at(lmb_vec3 position) {
    return (lmb_point_light){.position = position, .color = {3.0F, 2.3F, 1.4F}, .reach = 10};
}

/* The colour for the sun's height. */
static lmb_vec3 by_hour(lmb_vec3 to_sun, lmb_vec3 night, lmb_vec3 sunset, lmb_vec3 day) {
    return lmb_vec3_lerp(lmb_vec3_lerp(night, sunset, lmb_ramp(-0.2F, 0.05F, to_sun.y)), day,
                         lmb_ramp(0.08F, 0.36F, to_sun.y));
}

lmb_sky lmb_sky_under(lmb_vec3 to_sun) {
    return (lmb_sky){
        .kind = LMB_SKY_GENERATED,
        .zenith = by_hour(to_sun, (lmb_vec3){0.003F, 0.006F, 0.02F},
                          (lmb_vec3){0.06F, 0.12F, 0.33F}, (lmb_vec3){0.08F, 0.25F, 0.68F}),
        .horizon = by_hour(to_sun, (lmb_vec3){0.02F, 0.03F, 0.06F}, (lmb_vec3){0.80F, 0.46F, 0.28F},
                           (lmb_vec3){0.58F, 0.71F, 0.84F}),
        .cloud_cover = 0.4F,
    };
}

lmb_lighting lmb_daylight(lmb_vec3 to_sun) {
    return (lmb_lighting){
        .to_sun = to_sun,
        .sun = lmb_vec3_scale(by_hour(to_sun, (lmb_vec3){0}, (lmb_vec3){1.9F, 1.0F, 0.45F},
                                      (lmb_vec3){1.4F, 1.27F, 1}),
                              lmb_ramp(-0.02F, 0.05F, to_sun.y)),
        .sun_radians = 0.02F,
        .above = by_hour(to_sun, (lmb_vec3){0.04F, 0.06F, 0.12F}, (lmb_vec3){0.33F, 0.33F, 0.45F},
                         (lmb_vec3){0.33F, 0.42F, 0.58F}),
        .below = by_hour(to_sun, (lmb_vec3){0.01F, 0.015F, 0.02F}, (lmb_vec3){0.13F, 0.11F, 0.08F},
                         (lmb_vec3){0.18F, 0.19F, 0.13F}),
        .softboxes[LMB_SOFTBOX_RIM] = {0.10F, 0.12F, 0.16F},
    };
}

lmb_fog lmb_fog_under(const lmb_sky *sky, float distance) {
    return (lmb_fog){sky->kind ? sky->horizon : (lmb_vec3){0.45F, 0.48F, 0.52F}, distance};
}

void lmb_grove_plant(const lmb_grove *grove, const lmb_terrain *terrain, lmb_tree *trees,
                     int count) {
    for (int i = 0; i < count; i++) {
        const uint32_t seed = lmb_scramble(grove->seed, (uint32_t)i);
        const lmb_vec3 offset = lmb_chance_in_ring(seed, grove->clearing_radius, grove->radius);
        lmb_vec3 foot = lmb_vec3_add(grove->center, offset);
        foot.y = lmb_terrain_height(terrain, foot.x, foot.z);
        const bool is_conifer = lmb_chance(seed, 0) < 0.55F;
        const float warmth = lmb_chance(seed, 1);
        trees[i] = (lmb_tree){
            .foot = foot,
            .height = grove->tree_height * (0.65F + 0.6F * lmb_chance(seed, 2)) *
                      (is_conifer ? 1.15F : 0.9F),
            .tint = lmb_vec3_lerp((lmb_vec3){0.75F, 0.9F, 0.95F}, (lmb_vec3){1.5F, 1.15F, 0.8F},
                                  warmth * warmth),
            .kind = is_conifer ? LMB_TREE_CONIFER : LMB_TREE_BROADLEAF,
        };
    }
}

lmb_mirror lmb_standing_mirror(lmb_vec3 foot, float heading_radians, float width, float height) {
    const float frame_width = 0.03F * lmb_min(width, height);
    return (lmb_mirror){
        .center = {foot.x, foot.y + height / 2 + frame_width, foot.z},
        .right = {cosf(heading_radians) * width / 2, 0, -sinf(heading_radians) * width / 2},
        .up = {0, height / 2, 0},
        .tint = {0.70F, 0.80F, 0.88F},
        .frame_width = frame_width,
    };
}
