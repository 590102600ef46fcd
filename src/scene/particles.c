/* Each particle is born again and again, and all about one life follows from its number. */
#include "scene/particles.h"

#include "scene/noise.h"

lmb_emitter lmb_emitter_of(lmb_emitter_kind kind, lmb_vec3 position, float scale) {
    static const lmb_emitter kinds[] = {
        [LMB_EMITTER_FIRE] = {.count = 110,
                              .life_seconds = 0.9F,
                              .radius = 0.24F,
                              .size = 0.17F,
                              .velocity = {0, 1.25F, 0},
                              .color = {1, 0.30F, 0.04F, 1}},
        [LMB_EMITTER_SMOKE] = {.count = 48,
                               .life_seconds = 5,
                               .radius = 0.15F,
                               .size = 0.6F,
                               .velocity = {0.2F, 0.75F, 0.05F},
                               .color = {0.33F, 0.32F, 0.32F, 0.35F}},
        [LMB_EMITTER_RAIN] = {.count = 8000,
                              .life_seconds = 1.1F,
                              .radius = 12,
                              .size = 0.16F,
                              .velocity = {0.9F, -8, 0.3F},
                              .color = {1.3F, 1.35F, 1.4F, 0.6F}},
    };
    lmb_emitter emitter = kinds[kind];
    emitter.kind = kind;
    emitter.position = position;
    emitter.radius *= scale;
    if (kind != LMB_EMITTER_RAIN) {
        emitter.size *= scale;
        emitter.velocity = lmb_vec3_scale(emitter.velocity, scale);
    }
    return emitter;
}

lmb_point_light lmb_fire_light(const lmb_emitter *fire) {
    const float flicker = lmb_noise(fire->seed, (float)fmod(9 * fire->seconds, 1024), 0, 1024);
    const float strength = 10 * fire->size * (0.75F + 0.5F * flicker);
    const lmb_vec3 color = {fire->color.x, fire->color.y + 0.05F, fire->color.z + 0.07F};
    const lmb_vec3 rise = lmb_vec3_scale(fire->velocity, 0.45F * fire->life_seconds);
    return (lmb_point_light){.position = lmb_vec3_add(fire->position, rise),
                             .color = lmb_vec3_scale(color, strength),
                             .reach = 45 * fire->size};
}

typedef struct life {
    uint32_t seed;
    float age;       /* from 0 to 1 */
    lmb_vec3 spot;   /* where it began, from the middle of the source */
    lmb_vec3 travel; /* over its whole life */
} life;

static lmb_vec4 faded(lmb_vec4 color, float light, float cover) {
    light *= color.w;
    return (lmb_vec4){color.x * light, color.y * light, color.z * light, color.w * cover};
}

static lmb_vec3 sway(const life *self, float reach) {
    const float angle = 2 * LMB_PI * lmb_chance(self->seed, 0) + 4 * self->age;
    return (lmb_vec3){reach * self->age * cosf(angle), 0, reach * self->age * sinf(angle)};
}

/* Flames gather to a tip as they speed up, and cool from yellow to red. A few are sparks. */
static lmb_particle flame(const lmb_emitter *emitter, const life *self) {
    const bool is_spark = lmb_chance(self->seed, 1) < 0.08F;
    const float age = self->age;
    const float rise = age * (0.5F + 0.5F * age) * (0.55F + 0.6F * lmb_chance(self->seed, 2));
    const lmb_vec3 aside = lmb_vec3_add(lmb_vec3_scale(self->spot, 1 - 0.8F * age),
                                        sway(self, emitter->size * (is_spark ? 2 : 0.4F)));
    const float radius = emitter->size * (is_spark ? 0.07F : 1 - 0.7F * age);
    const float strength = lmb_ramp(0, 0.12F, age) * lmb_ramp(1, 0.45F, age);
    lmb_vec4 color = emitter->color;
    color.y *= 1.5F - 1.3F * age;
    color.z *= 1.5F - 1.4F * age;
    return (lmb_particle){
        .position = lmb_vec3_add(aside, lmb_vec3_scale(self->travel, rise * (is_spark ? 2.F : 1))),
        .radius = radius,
        .stretch = {0, radius * (0.3F + 1.5F * age), 0},
        .color = faded(color, strength * (is_spark ? 3 : 0.8F), 0.4F * strength)};
}

static lmb_particle puff(const lmb_emitter *emitter, const life *self) {
    const float cover = lmb_ramp(0, 0.15F, self->age) * lmb_ramp(1, 0.2F, self->age);
    const lmb_vec3 aside = lmb_vec3_add(self->spot, sway(self, 0.7F * emitter->size));
    return (lmb_particle){
        .position = lmb_vec3_add(aside, lmb_vec3_scale(self->travel, self->age)),
        .radius = emitter->size * (0.3F + 1.2F * self->age),
        .color = faded(emitter->color, cover * (0.7F + 0.6F * lmb_chance(self->seed, 1)), cover)};
}

static lmb_particle drop(const lmb_emitter *emitter, const life *self) {
    const lmb_vec3 along = lmb_vec3_normalize(self->travel, (lmb_vec3){0, -1, 0});
    const float cover = lmb_ramp(0, 0.1F, self->age) * (0.4F + 0.6F * lmb_chance(self->seed, 1));
    return (lmb_particle){.position =
                              lmb_vec3_add(self->spot, lmb_vec3_scale(self->travel, self->age - 1)),
                          .radius = 0.04F * emitter->size,
                          .stretch = lmb_vec3_scale(along, emitter->size),
                          .color = faded(emitter->color, cover, cover)};
}

static lmb_vec3 source_at_birth(const lmb_emitter *emitter, float age) {
    const float place = lmb_clamp(age, 0, 1) * (LMB_TRAIL_POINTS - 1);
    const int point = lmb_min_int((int)place, LMB_TRAIL_POINTS - 2);
    return lmb_vec3_add(
        emitter->position,
        lmb_vec3_lerp(emitter->trail[point], emitter->trail[point + 1], place - (float)point));
}

lmb_particle lmb_emitter_particle(const lmb_emitter *emitter, int index) {
    const double lives =
        emitter->seconds / (double)emitter->life_seconds + (double)index / emitter->count;
    if (!(fabs(lives) < 1e15)) {
        return (lmb_particle){0};
    }
    life self = {.seed = lmb_scramble(lmb_scramble(emitter->seed, (uint32_t)index),
                                      (uint32_t)(int64_t)floor(lives)),
                 .age = (float)(lives - floor(lives)),
                 .travel = lmb_vec3_scale(emitter->velocity, emitter->life_seconds)};
    self.spot = lmb_chance_in_ring(self.seed, 0, emitter->radius);
    lmb_particle particle = emitter->kind == LMB_EMITTER_FIRE    ? flame(emitter, &self)
                            : emitter->kind == LMB_EMITTER_SMOKE ? puff(emitter, &self)
                                                                 : drop(emitter, &self);
    particle.position = lmb_vec3_add(particle.position, source_at_birth(emitter, self.age));
    particle.variety = lmb_chance(self.seed, 3);
    return particle;
}
