#include "cook/mirror.h"

#include "model/mirror.h"
#include "source/edit/mirror.h"
#include "source/sides.h"

/* The affine map that reflects in a plane. */
static lmb_matrix reflection_in(lmb_plane plane) {
    return lmb_matrix_from_columns(lmb_reflect_direction(plane, (lmb_vec3){1, 0, 0}),
                                   lmb_reflect_direction(plane, (lmb_vec3){0, 1, 0}),
                                   lmb_reflect_direction(plane, (lmb_vec3){0, 0, 1}),
                                   lmb_reflect_point(plane, (lmb_vec3){0, 0, 0}));
}

static const uint32_t *pair_names(lmb_cooking *cooking, const uint32_t *offsets, int count) {
    const char **names = LMB_NEW(&cooking->arena, const char *, count);
    for (int i = 0; names && i < count; i++) {
        names[i] = (const char *)cooking->strings.data + offsets[i];
    }
    return names ? (const uint32_t *)lmb_pair_names(names, count, &cooking->arena) : NULL;
}

bool lmb_cook_mirror(lmb_cooking *cooking) {
    lmb_sections *sections = &cooking->sections;
    lmb_symmetry symmetry;
    if (cooking->strings.failed) {
        return lmb_source_fail(cooking->source, LMB_ERROR_MEMORY, "out of memory");
    }
    if (!lmb_find_symmetry(cooking->source, &cooking->arena, &symmetry)) {
        return false;
    }
    lmb_matrix *mirror = LMB_NEW(&cooking->arena, lmb_matrix, 1);
    lmb_sections mirrored = *sections;
    mirrored.mirror = mirror;
    mirrored.mirror_joints = lmb_map_mirror(cooking->source, &symmetry, &cooking->arena);
    mirrored.mirror_morphs =
        pair_names(cooking, sections->morph_names, sections->counts.morph_names);
    mirrored.mirror_events =
        pair_names(cooking, sections->event_names, sections->counts.event_names);
    if (!mirror || !mirrored.mirror_joints || !mirrored.mirror_morphs || !mirrored.mirror_events) {
        return false;
    }
    *mirror = reflection_in(symmetry.plane);
    mirrored.counts.mirror = 1;
    mirrored.counts.mirror_joints = sections->counts.joints;
    mirrored.counts.mirror_morphs = sections->counts.morph_names;
    mirrored.counts.mirror_events = sections->counts.event_names;
    /* Joints at the ends of the range of floats have no image. */
    if (!lmb_check_mirror(&cooking->facts, &mirrored)) {
        *sections = mirrored;
    }
    return true;
}
