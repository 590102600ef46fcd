#include "show.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CROWD_FADE_SECONDS 0.5F
#define SECONDS_BETWEEN_CHANGES 5.0F

enum {
    SKIP_STEPS = 120
};

static void advance_track(const show *s, show_track *track, float seconds) {
    const lmb_clip *clip = lmb_model_clip(s->model, track->clip);
    if (clip) {
        const float length = lmb_clip_describe(clip).seconds;
        track->seconds = length > 0 ? fmodf(track->seconds + seconds, length) : 0;
        lmb_pose_sample(track->pose, clip, track->seconds, LMB_WRAP_LOOP);
    }
}

static void advance_single(show *s, float seconds) {
    advance_track(s, &s->now, seconds);
    if (s->fade > 0) {
        s->fade = fmaxf(s->fade - seconds / s->fade_seconds, 0);
        advance_track(s, &s->before, seconds);
        lmb_pose_blend(s->now.pose, s->before.pose, s->fade);
    }
    lmb_pose_joint_matrices(s->now.pose, s->model_from_joint);
    lmb_skin_matrices(s->model, s->model_from_joint, s->model_from_mesh);
}

bool show_open(show *s, const char *path, int crowd_count, lmb_error *error) {
    *s = (show){.speed = 1, .turn_radians = 0.5F, .crowd_count = crowd_count};
    s->model = lmb_model_load(path, NULL, error);
    if (!s->model) {
        return false;
    }
    s->info = lmb_model_describe(s->model);
    s->now.pose = lmb_pose_create(s->model, NULL, NULL);
    s->before.pose = lmb_pose_create(s->model, NULL, NULL);
    s->model_from_joint = calloc((size_t)s->info.joint_count + 1, sizeof(lmb_matrix));
    s->model_from_mesh = calloc((size_t)s->info.bind_count + 1, sizeof(lmb_matrix));
    if (!s->now.pose || !s->before.pose || !s->model_from_joint || !s->model_from_mesh) {
        *error = (lmb_error){LMB_ERROR_MEMORY, "not enough memory"};
        return false;
    }
    advance_single(s, 0);
    return true;
}

void show_close(show *s) {
    free(s->places);
    free(s->instances);
    lmb_bake_destroy(s->bake);
    free(s->model_from_mesh);
    free(s->model_from_joint);
    lmb_pose_destroy(s->before.pose);
    lmb_pose_destroy(s->now.pose);
    lmb_model_destroy(s->model);
}

static int wrap_index(int index, int count) {
    return (index % count + count) % count;
}

static void change_clip(show *s, int member, int step, float fade_seconds) {
    lmb_instance *instance = &s->instances[member];
    const int clip = wrap_index(instance->clip + step, s->bake->clip_count);
    lmb_instance_play(instance, &s->bake->clips[clip],
                      &(lmb_instance_desc){.speed = instance->speed, .fade_seconds = fade_seconds});
}

void show_play(show *s, int clip, float fade_seconds) {
    if (s->info.clip_count == 0) {
        return;
    }
    for (int i = 0; s->has_crowd && i < s->crowd_count; i++) {
        change_clip(s, i, clip - s->now.clip, fade_seconds);
    }
    /* A fade that is under way freezes, and fades out as a whole, so that nothing jumps. */
    s->before.clip = s->fade > 0 ? -1 : s->now.clip;
    s->before.seconds = s->now.seconds;
    lmb_pose_copy(s->before.pose, s->now.pose);
    s->now.clip = wrap_index(clip, s->info.clip_count);
    s->now.seconds = 0;
    s->fade = fade_seconds > 0 ? 1 : 0;
    s->fade_seconds = fade_seconds;
    advance_single(s, 0);
}

/* From 0 to 1, and the same on every machine. */
static float next_random(uint32_t *state) {
    *state = *state * 1664525U + 1013904223U;
    return (float)(*state >> 8) / (float)(1 << 24);
}

static float diagonal(lmb_box box) {
    const lmb_vec3 size = {box.max.x - box.min.x, box.max.y - box.min.y, box.max.z - box.min.z};
    return fmaxf(sqrtf(size.x * size.x + size.y * size.y + size.z * size.z), 1e-6F);
}

static int crowd_side(const show *s) {
    return (int)ceil(sqrt(s->crowd_count));
}

static float crowd_spacing(const show *s) {
    return 0.7F * diagonal(s->info.bounds);
}

static void place_member(show *s, int member, uint32_t *random) {
    const int side = crowd_side(s);
    const int row = member / side;
    const float x = ((float)(member % side) - (float)(side - 1) / 2) * crowd_spacing(s);
    const float z = ((float)(side - 1) / 2 - (float)row) * crowd_spacing(s);
    const float turn = next_random(random) - 0.5F;
    const float hue = 6.28F * next_random(random);
    s->places[member] = (show_place){
        {{{cosf(turn), 0, sinf(turn), x}, {0, 1, 0, 0}, {-sinf(turn), 0, cosf(turn), z}}},
        {0.7F + 0.3F * cosf(hue), 0.7F + 0.3F * cosf(hue + 2.1F), 0.7F + 0.3F * cosf(hue + 4.2F),
         1}};
    const int clip = (int)(next_random(random) * (float)s->bake->clip_count);
    lmb_instance_desc start = {.start_seconds = next_random(random) * s->bake->clips[clip].seconds};
    start.speed = 0.85F + 0.3F * next_random(random);
    lmb_instance_play(&s->instances[member], &s->bake->clips[clip], &start);
}

static void print_warning(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "warning: %s\n", message);
}

static bool make_crowd(show *s, lmb_error *error) {
    s->instances =
        s->instances ? s->instances : calloc((size_t)s->crowd_count, sizeof(lmb_instance));
    s->places = s->places ? s->places : calloc((size_t)s->crowd_count, sizeof(show_place));
    if (!s->instances || !s->places) {
        *error = (lmb_error){LMB_ERROR_MEMORY, "not enough memory for so large a crowd"};
        return false;
    }
    /* Direct3D 11 allows larger textures than the defaults. */
    const lmb_bake_desc desc = {.max_side = 8192, .max_layers = 512, .warn = print_warning};
    s->bake = lmb_bake_create(s->model, &desc, error);
    uint32_t random = 1;
    for (int i = 0; s->bake && i < s->crowd_count; i++) {
        place_member(s, i, &random);
    }
    return s->bake != NULL;
}

bool show_crowd(show *s, bool has_crowd, lmb_error *error) {
    if (has_crowd && !s->bake && !make_crowd(s, error)) {
        return false;
    }
    s->has_crowd = has_crowd;
    return true;
}

void show_advance(show *s, float seconds) {
    seconds *= s->is_paused ? 0 : s->speed;
    if (!s->has_crowd) {
        advance_single(s, seconds);
        return;
    }
    lmb_instance_update_many(s->instances, s->crowd_count, seconds);
    s->changes_due += (float)s->crowd_count * fminf(seconds / SECONDS_BETWEEN_CHANGES, 1);
    const int changes = (int)s->changes_due;
    s->changes_due -= (float)changes;
    for (int i = 0; i < changes; i++) {
        /* A step by a large prime visits everyone, in an order that does not show. */
        s->next_to_change = (s->next_to_change + 1000003) % s->crowd_count;
        change_clip(s, s->next_to_change, 1, CROWD_FADE_SECONDS);
    }
}

void show_skip(show *s, float seconds) {
    for (int step = 0; step < SKIP_STEPS; step++) {
        show_advance(s, seconds / SKIP_STEPS);
    }
}

/* One box for every clip, so that the camera stands still when they change. */
static lmb_box motion_bounds(const show *s) {
    lmb_box box = s->info.bounds;
    for (int i = 0; i < s->info.clip_count; i++) {
        const lmb_box clip = lmb_clip_describe(lmb_model_clip(s->model, i)).bounds;
        box.min = (lmb_vec3){fminf(box.min.x, clip.min.x), fminf(box.min.y, clip.min.y),
                             fminf(box.min.z, clip.min.z)};
        box.max = (lmb_vec3){fmaxf(box.max.x, clip.max.x), fmaxf(box.max.y, clip.max.y),
                             fmaxf(box.max.z, clip.max.z)};
    }
    return box;
}

show_camera show_look(const show *s, float aspect) {
    const lmb_box box = motion_bounds(s);
    const lmb_vec3 target = {(box.min.x + box.max.x) / 2, (box.min.y + box.max.y) / 2,
                             (box.min.z + box.max.z) / 2};
    const float across = s->has_crowd ? (float)(crowd_side(s) - 1) * crowd_spacing(s) : 0;
    const float radius = 0.45F * diagonal(box) + across * fmaxf(0.47F, 0.75F / fmaxf(aspect, 1));
    const float distance = radius / tanf(SHOW_FOV_RADIANS / 2) / fminf(aspect, 1);
    const float rise = s->has_crowd ? 0.45F : 0.15F;
    const lmb_vec3 eye = {target.x + distance * cosf(rise) * sinf(s->turn_radians),
                          target.y + distance * sinf(rise),
                          target.z + distance * cosf(rise) * cosf(s->turn_radians)};
    return (show_camera){eye, target, diagonal(box) + across};
}
