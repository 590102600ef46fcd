#include "cook/springs.h"

#include "model/springs.h"
#include "source/words.h"

/* For each label, the joint that has it now, or -1. */
typedef struct label_map {
    int *joints;
    int count;
} label_map;

static bool map_labels(lmb_cooking *cooking, label_map *map) {
    const lmb_source *source = cooking->source;
    *map = (label_map){NULL, 1};
    for (int i = 0; i < source->joint_count; i++) {
        map->count = lmb_max_int(source->joints[i].label + 1, map->count);
    }
    map->joints = LMB_NEW(&cooking->arena, int, map->count);
    for (int i = 0; map->joints && i < map->count; i++) {
        map->joints[i] = -1;
    }
    for (int i = source->joint_count - 1; map->joints && i >= 0; i--) {
        map->joints[source->joints[i].label] = source->joints[i].label > 0 ? i : -1;
    }
    return map->joints != NULL;
}

static int32_t joint_of(const label_map *map, int32_t label) {
    return label > 0 && label < map->count ? map->joints[label] : -1;
}

static lmb_spring_record cook_spring(lmb_spring_record spring, const label_map *map, float scale) {
    spring.joint = joint_of(map, spring.joint);
    spring.tail = joint_of(map, spring.tail);
    spring.centre = joint_of(map, spring.centre);
    spring.tail_offset = lmb_vec3_scale(spring.tail_offset, scale);
    spring.gravity = lmb_vec3_scale(spring.gravity, scale);
    spring.radius *= scale;
    return spring;
}

static lmb_collider_record cook_collider(lmb_collider_record collider, const label_map *map,
                                         float scale) {
    return (lmb_collider_record){joint_of(map, collider.joint),
                                 lmb_vec3_scale(collider.from, scale),
                                 lmb_vec3_scale(collider.to, scale), collider.radius * scale};
}

bool lmb_cook_springs(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    const lmb_spring_records *given = &source->springs;
    if (given->spring_count == 0) {
        return true;
    }
    label_map map;
    lmb_spring_record *springs = LMB_NEW(&cooking->arena, lmb_spring_record, given->spring_count);
    lmb_collider_record *colliders =
        LMB_NEW(&cooking->arena, lmb_collider_record, given->collider_count);
    if (!springs || !colliders || !map_labels(cooking, &map)) {
        return false;
    }
    lmb_sections *sections = &cooking->sections;
    for (int i = 0; i < given->collider_count; i++) {
        colliders[i] = cook_collider(given->colliders[i], &map, source->scaled_by);
    }
    int count = 0;
    const bool collides =
        lmb_are_springs(sections, &(lmb_spring_records){NULL, colliders, 0, given->collider_count});
    for (int i = 0; i < given->spring_count; i++) {
        springs[count] = cook_spring(given->springs[i], &map, source->scaled_by);
        count += lmb_are_springs(sections, &(lmb_spring_records){&springs[count], NULL, 1, 0});
    }
    if (count < given->spring_count) {
        const int lost = given->spring_count - count;
        lmb_source_warn(source, "feature-not-read",
                        "%d %s a number out of range, or points at a joint that is not below it",
                        lost,
                        lmb_plural(lost, "joint of its springs is left still: it has",
                                   "joints of its springs are left still: each has"));
    }
    if (!collides) {
        lmb_source_warn(source, "feature-not-read",
                        "its springs' colliders are left out: one has a number out of range, or no "
                        "joint");
    }
    sections->springs = springs;
    sections->counts.springs = count;
    sections->colliders = colliders;
    sections->counts.colliders = collides ? given->collider_count : 0;
    return true;
}
