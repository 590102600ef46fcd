#include "render/crowd.h"

#include "render/fades.h"
#include "render/lod.h"
#include "render/mirrors.h"

#include "base/assert.h"
#include "base/maths.h"

#define PIXELS_OF_ERROR 1.0F

/* In figures behind the nearest. Further shadows would blur them all. */
#define SHADOW_REACH 36.0F

/* On a figure of fewer pixels, nobody can tell a baked fade from an exact one. */
#define EXACT_FADE_PIXELS 24.0F

/* In a fade, a limb may swing out of both clips' bounds by this share of their size. */
#define FADE_MARGIN 0.2F

/* In this order, both passes draw one run of a level's instances. */
typedef enum visibility {
    ONLY_CASTS,
    SEEN_AND_CASTS,
    ONLY_SEEN,
    VISIBILITY_COUNT
} visibility;

enum {
    /* There is a group for each level and visibility, and then the same again for exact fades. */
    FADING = LMB_LOD_COUNT * VISIBILITY_COUNT,
    CULLED = 2 * FADING
};

typedef struct placed {
    lmb_box bounds; /* in the world */
    float scale, distance;
    int group;
} placed;

static bool upload_bake(lmb_resident *resident, const lmb_bake *bake) {
    if (!resident->baked_texture) {
        resident->baked_texture = lmb_objects_texture(&resident->objects, GL_TEXTURE_2D_ARRAY);
    }
    glBindTexture(GL_TEXTURE_2D_ARRAY, resident->baked_texture);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, bake->half_floats ? GL_RGBA16F : GL_RGBA32F, bake->width,
                 bake->height, bake->layer_count, 0, GL_RGBA,
                 bake->half_floats ? GL_HALF_FLOAT : GL_FLOAT, bake->texels);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    const bool uploaded =
        lmb_objects_check(&resident->objects, "the baked clips", resident->arena.error);
    resident->bake = uploaded ? bake : NULL;
    return uploaded;
}

static lmb_box clip_bounds(const lmb_bake *bake, int clip) {
    return clip < bake->clip_count ? bake->clips[clip].bounds : LMB_BOX_EMPTY;
}

static placed place(const lmb_crowd_member *member, const lmb_bake *bake, lmb_vec3 eye) {
    const lmb_instance *animation = &member->animation;
    lmb_box bounds = clip_bounds(bake, animation->clip);
    if (animation->fade > 0) {
        bounds = lmb_box_union(bounds, clip_bounds(bake, animation->clip_before));
        const float margin = FADE_MARGIN * lmb_box_longest_side(bounds);
        bounds = lmb_box_grown(bounds, margin);
    }
    bounds = lmb_box_transform(&member->world_from_model, bounds);
    return (placed){.bounds = bounds,
                    .scale = lmb_vec3_length(lmb_matrix_column(&member->world_from_model, 1)),
                    .distance = lmb_vec3_distance(lmb_box_center(bounds), eye)};
}

static bool is_in_view(const lmb_frame *frame, lmb_box box) {
    return lmb_frame_sees(frame, lmb_box_center(box), lmb_vec3_length(lmb_box_size(box)) / 2);
}

/* The box with the ground that its shadow falls on. */
static lmb_box with_shadow(lmb_box box, lmb_vec3 to_sun) {
    const float reach = lmb_box_size(box).y / lmb_max(to_sun.y, 0.2F);
    const lmb_vec3 shift = {-to_sun.x * reach, 0, -to_sun.z * reach};
    return lmb_box_union(box,
                         (lmb_box){lmb_vec3_add(box.min, shift), lmb_vec3_add(box.max, shift)});
}

/* With no `lods`, it is the finest. */
static int choose_lod(const lmb_frame *frame, const lmb_lod *lods, const placed *member) {
    const float metres_per_pixel = lmb_frame_pixel_metres(frame, member->distance);
    int level = lods ? LMB_LOD_COUNT - 1 : 0;
    while (level > 0 && lods[level].error * member->scale > PIXELS_OF_ERROR * metres_per_pixel) {
        level--;
    }
    return level;
}

static int choose_group(lmb_frame *frame, const lmb_lod *lods, const placed *member) {
    const bool seen = is_in_view(frame, member->bounds);
    const bool casts =
        member->distance < frame->shadow.distance &&
        (seen ||
         is_in_view(frame, with_shadow(member->bounds, frame->scene->stage.lighting.to_sun)));
    if (!seen && !casts) {
        return CULLED;
    }
    lmb_frame_include(frame, member->bounds,
                      (seen ? LMB_PASS_SOLID : 0U) | (casts ? LMB_PASS_SHADOW : 0U));
    const visibility part = !seen ? ONLY_CASTS : casts ? SEEN_AND_CASTS : ONLY_SEEN;
    return choose_lod(frame, lods, member) * VISIBILITY_COUNT + (int)part;
}

static void place_members(lmb_frame *frame, const lmb_resident *resident, const lmb_crowd *crowd,
                          int most_fading, placed *members) {
    const float size = lmb_box_longest_side(resident->info.bounds);
    for (int i = 0; i < crowd->member_count; i++) {
        members[i] = place(&crowd->members[i], crowd->bake, frame->lens.view.eye);
        const float reach = members[i].distance + SHADOW_REACH * size * members[i].scale;
        if (reach < frame->shadow.distance && is_in_view(frame, members[i].bounds)) {
            frame->shadow.distance = reach;
        }
    }
    for (int i = 0; i < crowd->member_count; i++) {
        members[i].group =
            choose_group(frame, crowd->has_full_detail ? NULL : resident->lods, &members[i]);
        const float pixels =
            size * members[i].scale / lmb_frame_pixel_metres(frame, members[i].distance);
        if (members[i].group != CULLED && crowd->members[i].animation.fade > 0 &&
            pixels >= EXACT_FADE_PIXELS && most_fading-- > 0) {
            members[i].group += FADING;
        }
    }
}

/* A counting sort: adds the instances group by group, and writes where each group starts. */
static void add_instances(lmb_frame *frame, const lmb_crowd *crowd, const placed *members,
                          int starts[CULLED + 1]) {
    int next[CULLED + 1] = {0};
    for (int i = 0; i < crowd->member_count; i++) {
        LMB_ASSERT(members[i].group >= 0 && members[i].group <= CULLED);
        next[members[i].group]++;
    }
    for (int group = 0, start = lmb_frame_instance_count(frame); group <= CULLED; group++) {
        starts[group] = start;
        start += next[group];
        next[group] = starts[group];
    }
    if (!lmb_buffer_extend(&frame->instances,
                           (size_t)(starts[CULLED] - starts[0]) * sizeof *crowd->members)) {
        return;
    }
    lmb_crowd_member *instances = (lmb_crowd_member *)frame->instances.data;
    for (int i = 0; i < crowd->member_count; i++) {
        if (members[i].group != CULLED) {
            instances[next[members[i].group]++] = crowd->members[i];
        }
    }
}

static void add_lod(lmb_frame *frame, const lmb_resident *resident, const lmb_lod *lod,
                    lmb_batch batch) {
    batch.geometry = lod->geometry;
    for (int p = 0; p < resident->info.part_count; p++) {
        batch.first_index = lod->parts[p].first_index;
        batch.index_count = lod->parts[p].index_count;
        batch.surface = &resident->surfaces[lod->parts[p].material];
        lmb_frame_add_batch(frame, &batch);
    }
}

static void add_groups(lmb_frame *frame, const lmb_resident *resident, const lmb_crowd *crowd,
                       lmb_batch_skin skin, const int *starts) {
    lmb_batch batch = {.skin = skin};
    for (int level = 0; level < LMB_LOD_COUNT; level++) {
        const int *start = &starts[level * VISIBILITY_COUNT];
        batch.passes = LMB_PASS_SHADOW;
        batch.first_instance = start[ONLY_CASTS];
        batch.instance_count = start[ONLY_SEEN] - start[ONLY_CASTS];
        add_lod(frame, resident, &resident->lods[level], batch);
        batch.passes = LMB_PASS_SOLID | (crowd->has_wireframe ? LMB_PASS_EDGES : 0U);
        batch.first_instance = start[SEEN_AND_CASTS];
        batch.instance_count = start[VISIBILITY_COUNT] - start[SEEN_AND_CASTS];
        add_lod(frame, resident, &resident->lods[level], batch);
    }
}

bool lmb_frame_add_crowd(lmb_frame *frame, lmb_resident *resident, const lmb_crowd *crowd) {
    if (!resident->mesh || crowd->bake->bind_count != resident->info.bind_count) {
        return lmb_fail(frame->arena.error, LMB_ERROR_ARGUMENT,
                        "a crowd needs a model with a mesh, and that model's bake");
    }
    placed *members = LMB_NEW(&frame->arena, placed, crowd->member_count);
    if (!members || !(resident->lods || lmb_resident_make_lods(resident)) ||
        !(resident->bake == crowd->bake || upload_bake(resident, crowd->bake))) {
        return false;
    }
    const lmb_batch_skin baked = {.influences = resident->influences,
                                  .palette = resident->baked_texture,
                                  .bake = crowd->bake,
                                  .method = lmb_batch_skinning(crowd->model, crowd->skinning)};
    int starts[CULLED + 1];
    place_members(frame, resident, crowd, lmb_most_fading_members(&baked), members);
    add_instances(frame, crowd, members, starts);
    add_groups(frame, resident, crowd, baked, starts);

    const int fading_count = starts[CULLED] - starts[FADING];
    if (fading_count > 0 && !frame->instances.failed) {
        lmb_batch_skin faded;
        if (!lmb_frame_add_fades(frame, &baked, starts[FADING], fading_count, &faded)) {
            return false;
        }
        add_groups(frame, resident, crowd, faded, starts + FADING);
    }
    return true;
}
