#include "scene/crowd_preview.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/table.h"
#include "scene/bone_tree.h"
#include "scene/facing.h"

#define FOV_RADIANS 0.56F
#define MIXED_SECONDS 6.0F
#define FADE_SECONDS 0.4F

/* What a member does. The rest of it follows from its index, through chance(). */
typedef struct actor {
    lmb_vec3 spot;
    const lmb_baked_clip *clips[2];
} actor;

struct lmb_crowd_preview {
    lmb_crowd_preview_desc desc;
    lmb_arena arena;
    const lmb_baked_clip **clips;
    int clip_count;
    lmb_vec3 *starts,
        *travels; /* for each clip of the bake: where the figure is, and how far it goes */
    lmb_box body; /* the usual room that it takes, around the origin */
    float front_radians;
    actor *actors;
    lmb_crowd_member *members;
    lmb_crowd crowd;
    lmb_scene scene;
};

typedef enum trait {
    ACROSS,
    ALONG,
    HEADING,
    STATURE,
    HUE,
    CLIP,
    OTHER_CLIP,
    PHASE,
    TURN,
    PACE
} trait;

/* From 0 to below 1, and the same on every machine. */
static float chance(int member, trait what) {
    const uint32_t key[] = {(uint32_t)member, what};
    return (float)(lmb_hash(key, sizeof key, 0) >> 40) / (float)(1 << 24);
}

/* ---- The clips ---- */

static void list_clips(lmb_crowd_preview *self) {
    const lmb_bake *bake = self->desc.bake;
    for (int i = 0; i < bake->clip_count; i++) {
        const lmb_baked_clip *clip = &bake->clips[i];
        if (self->desc.clip ? clip == self->desc.clip : clip->frame_count > 0) {
            self->clips[self->clip_count++] = clip;
        }
    }
}

static bool measure_clips(lmb_crowd_preview *self) {
    const lmb_model *model = self->desc.model;
    lmb_bone_tree bone_tree;
    lmb_matrix *joints = LMB_NEW(&self->arena, lmb_matrix, lmb_model_describe(model).joint_count);
    if (!joints || !lmb_bone_tree_find(&bone_tree, model, &self->arena)) {
        return false;
    }
    lmb_pose *pose = lmb_pose_create(model, NULL, self->arena.error);
    lmb_facing facing = {0};
    for (int i = 0; pose && i < self->clip_count; i++) {
        const lmb_baked_clip *clip = self->clips[i];
        lmb_vec3 ends[2];
        for (int end = 0; end < 2; end++) {
            lmb_pose_sample(pose, lmb_model_clip(model, clip->index), (float)end * clip->seconds,
                            LMB_WRAP_CLAMP);
            lmb_pose_joint_matrices(pose, joints);
            lmb_facing_add(&facing, model, joints);
            ends[end] = lmb_box_center(lmb_bone_tree_bounds(&bone_tree, joints));
        }
        const lmb_vec3 travel = lmb_vec3_mul(lmb_vec3_sub(ends[1], ends[0]), (lmb_vec3){1, 0, 1});
        const lmb_vec3 middle = lmb_vec3_mul(lmb_box_center(clip->bounds), (lmb_vec3){1, 0, 1});
        self->travels[clip->index] = travel;
        self->starts[clip->index] = lmb_vec3_sub(middle, lmb_vec3_scale(travel, 0.5F));
    }
    self->front_radians = lmb_facing_radians(&facing);
    lmb_pose_destroy(pose);
    return pose != NULL;
}

static void measure_body(lmb_crowd_preview *self) {
    lmb_vec3 sums = {0}; /* of the widths, the floors and the tops */
    for (int i = 0; i < self->clip_count; i++) {
        const lmb_box bounds = self->clips[i]->bounds;
        const lmb_vec3 size = lmb_box_size(bounds);
        const lmb_vec3 travel = self->travels[self->clips[i]->index];
        const float width = lmb_max(size.x - fabsf(travel.x), size.z - fabsf(travel.z));
        sums = lmb_vec3_add(sums, (lmb_vec3){width, bounds.min.y, bounds.max.y});
    }
    const lmb_vec3 mean = lmb_vec3_scale(sums, 1 / (float)self->clip_count);
    const float half = lmb_max(lmb_max(mean.x, 0.6F * (mean.z - mean.y)), 1e-6F) / 2;
    self->body = (lmb_box){{-half, mean.y, -half}, {half, mean.z, half}};
    if (lmb_has_own_floor(self->desc.model)) {
        self->body.min.y =
            lmb_floor_height(lmb_model_describe(self->desc.model).bounds, self->body);
    }
}

/* ---- The formation ---- */

static lmb_vec3 tint_of(int member) {
    static const lmb_vec3 tints[] = {
        {1.00F, 1.00F, 1.00F}, {1.00F, 0.42F, 0.30F}, {0.32F, 0.58F, 1.00F}, {1.00F, 0.74F, 0.28F},
        {0.36F, 0.82F, 0.70F}, {1.00F, 0.90F, 0.76F}, {0.66F, 0.52F, 0.95F}, {0.62F, 0.70F, 0.82F},
    };
    return tints[(int)(chance(member, HUE) * (float)LMB_COUNT_OF(tints))];
}

static void cast(lmb_crowd_preview *self, int index, lmb_vec3 spot) {
    const int count = self->clip_count;
    const int first = (int)(chance(index, CLIP) * (float)count);
    const int step = 1 + (int)(chance(index, OTHER_CLIP) * (float)(count - 1));
    self->actors[index] =
        (actor){spot, {self->clips[first % count], self->clips[(first + step) % count]}};

    const float heading = -0.45F + 0.5F * (chance(index, HEADING) - 0.5F) - self->front_radians;
    const float scale = 0.94F + 0.12F * chance(index, STATURE);
    const lmb_transform stance = {.rotation =
                                      lmb_quat_from_axis_angle((lmb_vec3){0, 1, 0}, heading),
                                  .scale = {scale, scale, scale}};
    self->members[index].world_from_model = lmb_matrix_from_transform(&stance);
    self->members[index].tint = tint_of(index);
    self->actors[index].spot.y -= scale * self->body.min.y;
}

/* Rows go back along -Z, and widen as fast as the view does. Returns how deep they stand. */
static float line_up(lmb_crowd_preview *self, float widening, lmb_framing *framing) {
    const int count = self->desc.count;
    const float spacing = 1.05F * lmb_box_size(self->body).x;
    const float row_spacing = 1.25F * spacing;
    const float front_width = lmb_min(0.62F * self->desc.aspect * sqrtf((float)count),
                                      2.4F * self->desc.aspect * log10f((float)count));
    int row = 0;
    for (int first = 0; first < count; row++) {
        const float width = lmb_max(front_width + widening * (float)row * row_spacing / spacing, 1);
        const int in_row = lmb_min_int((int)lmb_min(width + 0.5F, LMB_MAX_CROWD), count - first);
        for (int i = 0; i < in_row; i++) {
            const float across = (float)i - (float)(in_row - 1) / 2 +
                                 0.3F * (chance(first + i, ACROSS) - 0.5F) +
                                 0.4F * (float)(row % 2);
            const float back = (float)row + 0.35F * chance(first + i, ALONG);
            const lmb_vec3 spot = {across * spacing, 0, -back * row_spacing};
            cast(self, first + i, spot);
            for (int corner = 0; corner < 4; corner++) {
                const lmb_vec3 offset = {corner & 1 ? self->body.max.x : self->body.min.x,
                                         corner & 2 ? 1.06F * lmb_box_size(self->body).y : 0,
                                         corner & 2 ? 0 : self->body.max.z};
                lmb_framing_add(framing, lmb_vec3_add(spot, offset));
            }
        }
        first += in_row;
    }
    return (float)row * row_spacing;
}

static void stage(lmb_crowd_preview *self) {
    const lmb_vec3 backwards = lmb_direction_from_angles(0, 0.30F);
    const lmb_view view =
        lmb_view_of(&(lmb_camera){backwards, {0, 0, 0}, FOV_RADIANS}, self->desc.aspect);
    lmb_framing framing = lmb_framing_begin(&view, 0.96F);
    const float depth = line_up(self, 2 * framing.view.half_size.x * backwards.z, &framing);
    const float size = lmb_box_longest_side(self->body);

    /* Spare room is better as distance behind the crowd than as bare floor before it. */
    lmb_vec3 eye = lmb_framing_eye(&framing);
    const float room_below = lmb_vec3_dot(framing.outward[2], eye) - framing.reach[2];
    eye = lmb_vec3_add(eye, lmb_vec3_scale(view.up, lmb_max(room_below - 0.2F * size, 0)));

    self->crowd =
        (lmb_crowd){self->desc.model,    self->desc.bake,          self->members, self->desc.count,
                    self->desc.skinning, self->desc.has_wireframe, false};
    self->scene = (lmb_scene){
        .camera = {eye, lmb_vec3_sub(eye, lmb_vec3_scale(backwards, eye.z)), FOV_RADIANS},
        .stage = lmb_studio_stage((lmb_vec3){0, 0, -0.1F * depth}, 2 * size, 0),
        .crowds = &self->crowd,
        .crowd_count = 1,
    };
    self->scene.stage.backdrop.pool_radius = 1.5F * size + 0.8F * eye.z + 0.45F * depth;
    self->scene.stage.backdrop.haze_distance = 3.5F * eye.z + 0.28F * depth;
}

/* ---- The preview ---- */

static bool prepare(lmb_crowd_preview *self) {
    const int clip_count = self->desc.bake->clip_count;
    self->clips = LMB_NEW(&self->arena, const lmb_baked_clip *, clip_count);
    self->starts = LMB_NEW(&self->arena, lmb_vec3, clip_count);
    self->travels = LMB_NEW(&self->arena, lmb_vec3, clip_count);
    self->actors = LMB_NEW(&self->arena, actor, self->desc.count);
    self->members = LMB_NEW(&self->arena, lmb_crowd_member, self->desc.count);
    if (!self->clips || !self->starts || !self->travels || !self->actors || !self->members) {
        return false;
    }
    list_clips(self);
    if (!measure_clips(self)) {
        return false;
    }
    measure_body(self);
    stage(self);
    return true;
}

lmb_crowd_preview *lmb_crowd_preview_create(const lmb_crowd_preview_desc *desc, lmb_error *error) {
    if (desc->count < 1 || desc->count > LMB_MAX_CROWD) {
        lmb_set_error(error, LMB_ERROR_LIMIT, "a crowd has 1 to %d characters, not %d",
                      LMB_MAX_CROWD, desc->count);
        return NULL;
    }
    lmb_arena arena = {.error = error, .subject = "the crowd"};
    lmb_crowd_preview *self = LMB_NEW(&arena, lmb_crowd_preview, 1);
    if (!self) {
        return NULL;
    }
    *self = (lmb_crowd_preview){.desc = *desc, .arena = arena};
    if (!prepare(self)) {
        lmb_crowd_preview_destroy(self);
        return NULL;
    }
    return self;
}

void lmb_crowd_preview_destroy(lmb_crowd_preview *preview) {
    if (preview) {
        lmb_arena arena = preview->arena; /* it holds the preview itself */
        lmb_arena_release(&arena);
    }
}

float lmb_crowd_preview_seconds(const lmb_crowd_preview *preview) {
    return preview->clip_count > 1 ? MIXED_SECONDS : preview->clips[0]->seconds;
}

/* Each clip has half of the preview, from a moment of the member's own. */
static lmb_instance animation_at(const lmb_crowd_preview *self, int index, float seconds) {
    const lmb_baked_clip *const *clips = self->actors[index].clips;
    const float phase = chance(index, PHASE);
    lmb_instance animation = {0};
    if (self->clip_count == 1) {
        lmb_instance_play(
            &animation, clips[0],
            &(lmb_instance_desc){.start_seconds = phase * clips[0]->seconds + seconds});
        return animation;
    }
    const float half = MIXED_SECONDS / 2;
    const float turns = seconds / half + 2 * chance(index, TURN);
    const bool is_second = fmodf(floorf(turns), 2) != 0;
    const lmb_baked_clip *before = clips[!is_second];
    const lmb_baked_clip *now = clips[is_second];
    const float speed = 0.9F + 0.2F * chance(index, PACE);
    lmb_instance_play(&animation, before,
                      &(lmb_instance_desc){.start_seconds = phase * before->seconds + half * speed,
                                           .speed = speed});
    lmb_instance_play(&animation, now,
                      &(lmb_instance_desc){.start_seconds = phase * now->seconds,
                                           .speed = speed,
                                           .fade_seconds = FADE_SECONDS});
    lmb_instance_update_many(&animation, 1, (turns - floorf(turns)) * half);
    return animation;
}

static lmb_vec3 strayed(const lmb_crowd_preview *self, int clip, const lmb_playhead *playhead) {
    const float done = playhead->frame / lmb_max(playhead->last_frame, 1);
    return lmb_vec3_add(self->starts[clip], lmb_vec3_scale(self->travels[clip], done));
}

/* A clip that travels is held on its spot, or the rows would run through each other. */
lmb_scene lmb_crowd_preview_scene(lmb_crowd_preview *preview, float seconds) {
    for (int i = 0; i < preview->desc.count; i++) {
        lmb_crowd_member *member = &preview->members[i];
        const lmb_instance animation = animation_at(preview, i, seconds);
        const lmb_vec3 stray = lmb_vec3_lerp(
            strayed(preview, animation.clip, &animation.now),
            strayed(preview, animation.clip_before, &animation.before), animation.fade);
        const lmb_vec3 origin = lmb_vec3_sub(
            preview->actors[i].spot, lmb_matrix_direction(&member->world_from_model, stray));
        member->animation = animation;
        member->world_from_model.m[0][3] = origin.x;
        member->world_from_model.m[1][3] = origin.y;
        member->world_from_model.m[2][3] = origin.z;
    }
    return preview->scene;
}
