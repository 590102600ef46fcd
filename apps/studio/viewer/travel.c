#include "viewer/travel.h"

#include "base/maths.h"

#define FAR_SHARE 0.6F /* of the figure's size: a way that is worth following */
#define STEADYING_SECONDS 0.6F

enum {
    CLIP_SAMPLES = 32,
    STEADYING_SAMPLES = 5 /* on each side */
};

static lmb_vec3 middle_of(const viewer_travel *self, const lmb_matrix *model_from_joint) {
    const lmb_bone_tree *bone_tree = &self->document->bone_tree;
    lmb_vec3 sum = {0};
    for (int i = 0; i < bone_tree->bone_count; i++) {
        sum = lmb_vec3_add(sum, lmb_bone_position(bone_tree->bones[i], model_from_joint));
    }
    sum.y = 0;
    return lmb_vec3_scale(sum, 1 / (float)lmb_max_int(bone_tree->bone_count, 1));
}

static const lmb_matrix *pose_at(const viewer_travel *self, float seconds) {
    lmb_pose_sample(self->pose, self->clip, seconds, LMB_WRAP_CLAMP);
    lmb_pose_joint_matrices(self->pose, self->model_from_joint);
    return self->model_from_joint;
}

static lmb_vec3 way_at(const viewer_travel *self, float seconds) {
    return lmb_vec3_sub(middle_of(self, pose_at(self, seconds)), self->home);
}

static float sample_seconds(const viewer_travel *self, int sample) {
    return lmb_clip_describe(self->clip).seconds * (float)sample / CLIP_SAMPLES;
}

bool viewer_travel_begin(viewer_travel *travel, const viewer_document *document, lmb_error *error) {
    *travel = (viewer_travel){
        .document = document,
        .pose = lmb_pose_create(document->model, NULL, error),
        .model_from_joint = g_malloc0_n((gsize)document->info.joint_count + 1, sizeof(lmb_matrix)),
    };
    travel->home = middle_of(travel, document->bind_pose);
    return travel->pose != NULL;
}

void viewer_travel_end(viewer_travel *travel) {
    lmb_pose_destroy(travel->pose);
    g_free(travel->model_from_joint);
}

void viewer_travel_set_clip(viewer_travel *travel, const lmb_clip *clip) {
    travel->clip = clip;
    lmb_box ground = LMB_BOX_EMPTY;
    for (int i = 0; i <= CLIP_SAMPLES; i++) {
        ground = lmb_box_with_point(ground, clip ? way_at(travel, sample_seconds(travel, i))
                                                 : (lmb_vec3){0});
    }
    const viewer_document *document = travel->document;
    const float far =
        FAR_SHARE * lmb_box_longest_side(viewer_document_bounds(document, document->bind_pose));
    const lmb_vec3 center = lmb_box_center(ground);
    travel->travels = lmb_box_longest_side(ground) > far;
    travel->stay = lmb_vec3_length(center) > far ? center : (lmb_vec3){0};
}

/* The window narrows towards the clip's ends, to stay centred: an average that is cut short on one
 * side would lag. */
lmb_vec3 viewer_travel_offset(const viewer_travel *travel, float seconds) {
    if (!travel->travels) {
        return travel->stay;
    }
    const float left = lmb_clip_describe(travel->clip).seconds - seconds;
    const float reach = lmb_clamp(lmb_min(seconds, left), 0, STEADYING_SECONDS);
    lmb_vec3 sum = {0};
    for (int i = -STEADYING_SAMPLES; i <= STEADYING_SAMPLES; i++) {
        sum = lmb_vec3_add(sum, way_at(travel, seconds + reach * (float)i / STEADYING_SAMPLES));
    }
    return lmb_vec3_scale(sum, 1.0F / (2 * STEADYING_SAMPLES + 1));
}

static lmb_box moved_back(lmb_box box, lmb_vec3 way) {
    return lmb_box_move(box, lmb_vec3_scale(way, -1));
}

lmb_box viewer_travel_bounds(const viewer_travel *travel, bool follows) {
    const viewer_document *document = travel->document;
    if (document->info.index_count > 0 && !(follows && travel->travels)) { /* cooking knows best */
        return moved_back(travel->clip ? lmb_clip_describe(travel->clip).bounds
                                       : document->info.bounds,
                          follows ? travel->stay : (lmb_vec3){0});
    }
    if (!travel->clip) {
        return viewer_document_bounds(document, document->bind_pose);
    }
    lmb_box all = LMB_BOX_EMPTY;
    for (int i = 0; i <= CLIP_SAMPLES; i++) {
        const float seconds = sample_seconds(travel, i);
        const lmb_vec3 offset = follows ? viewer_travel_offset(travel, seconds) : (lmb_vec3){0};
        all = lmb_box_union(
            all, moved_back(viewer_document_bounds(document, pose_at(travel, seconds)), offset));
    }
    return all;
}
