#include "anim/binding.h"

#include "anim/joints.h"
#include "anim/pose.h"
#include "anim/sample_joint.h"
#include "base/error.h"
#include "base/table.h"
#include "base/text.h"
#include "model/mirror.h"

#include <string.h>

/* Bodies of other proportions share a skeleton. Bones that differ by more than this share of their
 * length have other axes or other units. */
static const float MOST_BONE_DIFFERENCE = 0.6F;

/* ---- Namesakes ---- */

static bool is_bone(const lmb_model *model, int joint) {
    return model->skeleton.joints[joint].kind == LMB_JOINT_BONE;
}

static const char *bare_name(const lmb_model *model, int joint) {
    return lmb_bare_joint_name(model->sections.strings + model->skeleton.joints[joint].name);
}

/* Bones go first, since a mesh's node often has the name of one. Each joint is taken once. */
static bool match_joints(const lmb_binding *self, lmb_arena *scratch, lmb_joint_link *links) {
    const lmb_model *leader = self->leader;
    lmb_table names = {.arena = scratch};
    bool *is_taken = LMB_NEW(scratch, bool, leader->skeleton.joint_count);
    bool ok = is_taken != NULL;
    for (int bones = 1; bones >= 0; bones--) {
        for (int i = 0; ok && i < leader->skeleton.joint_count; i++) {
            const char *name = bare_name(leader, i);
            ok = is_bone(leader, i) != bones || !*name ||
                 lmb_table_add(&names, name, strlen(name), i) >= 0;
        }
    }
    for (int bones = 1; ok && bones >= 0; bones--) {
        for (int i = 0; i < self->follower->skeleton.joint_count; i++) {
            if (is_bone(self->follower, i) == bones) {
                const char *name = bare_name(self->follower, i);
                const int found = lmb_table_find(&names, name, strlen(name));
                links[i].from = found >= 0 && !is_taken[found] ? found : -1;
                is_taken[lmb_max_int(found, 0)] |= found >= 0;
            }
        }
    }
    return ok;
}

static const int *match_morphs(const lmb_binding *self, lmb_arena *arena) {
    const int count = self->follower->skeleton.morph_count;
    int *namesakes = LMB_NEW(arena, int, count);
    for (int i = 0; namesakes && i < count; i++) {
        namesakes[i] = lmb_model_find_morph(self->leader, lmb_model_morph(self->follower, i).name);
    }
    return namesakes;
}

/* ---- Links ---- */

/* False if the two hang from different joints. */
static bool anchor_link(const lmb_binding *self, lmb_joint_link *links, int joint) {
    const lmb_skeleton *own = &self->follower->skeleton;
    const lmb_skeleton *other = &self->leader->skeleton;
    lmb_joint_link *link = &links[joint];
    int above = own->parents[joint];
    while (above >= 0 && links[above].from < 0) {
        above = own->parents[above];
    }
    link->anchor = above >= 0 ? links[above].from : -1;
    link->has_same_parent =
        above == own->parents[joint] && link->anchor == other->parents[link->from];
    const lmb_matrix between = lmb_ancestor_from_joint(own, own->rest, above, own->parents[joint]);
    lmb_matrix_invert(&between, &link->parent_from_anchor);
    return link->anchor < 0 || lmb_descends_from(other, link->from, link->anchor);
}

static bool link_joints(const lmb_binding *self, lmb_joint_link *links, lmb_error *error) {
    for (int joint = 0; joint < self->follower->skeleton.joint_count; joint++) {
        if (links[joint].from < 0 || anchor_link(self, links, joint)) {
            continue;
        }
        if (is_bone(self->follower, joint)) {
            return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                            "lmb_binding_create: \"%.100s\" hangs from \"%.100s\" in the follower, "
                            "and not in the leader",
                            bare_name(self->follower, joint),
                            bare_name(self->leader, links[joint].anchor));
        }
        links[joint].from = -1;
    }
    return true;
}

/* Two rigs can have a "root", or even all their names, and nothing else in common. */
static bool check_bones(const lmb_binding *self, lmb_error *error) {
    const lmb_links *links = &self->links;
    int matched = 0;
    int alike = 0;
    int unlike = 0;
    for (int joint = 0; joint < links->to->joint_count; joint++) {
        matched += links->joints[joint].from >= 0;
        if (links->joints[joint].from >= 0 && links->joints[joint].anchor >= 0) {
            const lmb_vec3 own = lmb_read_joint(links->to->rest, joint).translation;
            const lmb_vec3 other = lmb_follow_link(links, joint, links->from->rest).translation;
            const float longer = lmb_max(lmb_vec3_length(own), lmb_vec3_length(other));
            *(lmb_vec3_distance(own, other) > MOST_BONE_DIFFERENCE * longer ? &unlike : &alike) +=
                1;
        }
    }
    const bool both_have_feet =
        self->follower->sections.counts.feet > 0 && self->leader->sections.counts.feet > 0;
    if (both_have_feet && links->joints[self->follower->sections.feet->joint].from < 0) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "lmb_binding_create: the leader has no \"%.100s\", so these are two "
                        "skeletons, which need retargeting",
                        bare_name(self->follower, self->follower->sections.feet->joint));
    }
    if (matched == 0) {
        return lmb_fail(
            error, LMB_ERROR_UNSUPPORTED,
            "lmb_binding_create: no joint of the follower has a namesake in the leader");
    }
    return 2 * unlike <= alike ||
           lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                    "lmb_binding_create: %d of the %d bones that share a name have other axes or "
                    "units, so these are two skeletons, which need retargeting",
                    unlike, alike + unlike);
}

/* ---- Clips ---- */

static bool has_lane(const uint16_t *lanes, const lmb_skeleton *skeleton, lmb_channel channel,
                     int target) {
    return lanes[lmb_channel_row(skeleton, channel, target)] >> target % LMB_ROW_LANES & 1;
}

/* What one of the leader's clips does, for each row that starts a channel. */
typedef struct leader_lanes {
    uint16_t animated[LMB_LIBRARY_ROWS], tracked[LMB_LIBRARY_ROWS];
} leader_lanes;

/* Where joints lie between, any motion of any of them may move every channel. */
static bool moves_link(const lmb_links *links, const leader_lanes *given, lmb_channel channel,
                       int joint) {
    const lmb_joint_link *link = &links->joints[joint];
    bool moves = link->from >= 0 && has_lane(given->tracked, links->from, channel, link->from);
    if (link->from >= 0 && !link->has_same_parent) {
        for (int at = links->from->parents[link->from]; at != link->anchor;
             at = links->from->parents[at]) {
            for (lmb_channel any = LMB_CHANNEL_TRANSLATION; any <= LMB_CHANNEL_SCALE; any++) {
                moves |= has_lane(given->animated, links->from, any, at);
            }
        }
    }
    return moves;
}

static const uint16_t *find_animated_lanes(const lmb_links *links, const lmb_clip *original,
                                           lmb_arena *arena) {
    leader_lanes given;
    for (int row = 0; row < links->from->row_count;
         row += lmb_channel_width(lmb_row_channel(links->from, row))) {
        given.animated[row] = (uint16_t)lmb_animated_lanes(original, row);
        given.tracked[row] = (uint16_t)lmb_tracked_lanes(original, row);
    }
    uint16_t *lanes = LMB_NEW(arena, uint16_t, links->to->row_count);
    for (lmb_channel channel = 0; lanes && channel <= LMB_CHANNEL_MORPH_WEIGHT; channel++) {
        const bool is_morph = channel == LMB_CHANNEL_MORPH_WEIGHT;
        for (int i = 0; i < (is_morph ? links->to->morph_count : links->to->joint_count); i++) {
            if (is_morph ? links->morphs[i] >= 0 &&
                               has_lane(given.tracked, links->from, channel, links->morphs[i])
                         : moves_link(links, &given, channel, i)) {
                lanes[lmb_channel_row(links->to, channel, i)] |=
                    (uint16_t)(1U << i % LMB_ROW_LANES);
            }
        }
    }
    return lanes;
}

/* The furthest that any skin is from its joint. The leader's bounds know nothing of that skin. */
static float skin_margin(const lmb_model *follower) {
    const lmb_skeleton *skeleton = &follower->skeleton;
    float reach = 0;
    for (int joint = 0; joint < skeleton->joint_count; joint++) {
        const lmb_box box = follower->sections.joint_boxes[joint];
        if (!lmb_box_is_empty(box)) {
            const lmb_matrix rest = lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, joint);
            for (int corner = 0; corner < 8; corner++) {
                const lmb_vec3 offset = lmb_matrix_direction(&rest, lmb_box_corner(box, corner));
                reach = lmb_max(lmb_vec3_length(offset), reach);
            }
        }
    }
    return reach;
}

static bool make_clips(lmb_binding *self, lmb_arena *arena) {
    const int count = self->leader->sections.counts.clips;
    const float margin = skin_margin(self->follower);
    self->clips = LMB_NEW(arena, lmb_viewing_clip, 2 * count);
    bool ok = self->clips != NULL;
    for (int i = 0; ok && i < count; i++) {
        const lmb_clip *original = &self->leader->clips[i];
        lmb_viewing_clip *made = &self->clips[i];
        lmb_view_clip(made, original);
        made->clip.skeleton = self->links.to;
        made->view.links = &self->links;
        made->view.animated_lanes = find_animated_lanes(&self->links, original, arena);
        made->record.bounds = lmb_box_grow(made->record.bounds, margin);
        if (original->mirrored && self->follower->mirror_images) {
            lmb_make_mirror_image(made + count, &made->clip, &self->follower->sections,
                                  original->mirrored);
        }
        ok = made->view.animated_lanes != NULL;
    }
    return ok;
}

/* ---- The binding ---- */

static bool check_models(const lmb_model *follower, const lmb_model *leader, lmb_error *error) {
    if (!follower || !leader) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_binding_create: a model is NULL");
    }
    return leader->sections.counts.clips == 0 || leader->skeleton.row_count <= LMB_LIBRARY_ROWS ||
           lmb_fail(error, LMB_ERROR_LIMIT,
                    "lmb_binding_create: a leader with clips is past the limit of %d joints and %d "
                    "morphs",
                    LMB_MAX_LIBRARY_JOINTS, LMB_MAX_LIBRARY_MORPHS);
}

static bool fill(lmb_binding *self, lmb_arena *arena) {
    lmb_arena scratch = lmb_arena_like(arena);
    lmb_joint_link *joints = LMB_NEW(arena, lmb_joint_link, self->follower->skeleton.joint_count);
    self->links = (lmb_links){&self->follower->skeleton, &self->leader->skeleton, joints,
                              match_morphs(self, arena)};
    const bool matched = joints && self->links.morphs && match_joints(self, &scratch, joints);
    lmb_arena_release(&scratch);
    return matched && link_joints(self, joints, arena->error) && check_bones(self, arena->error) &&
           make_clips(self, arena);
}

lmb_binding *lmb_binding_create(const lmb_model *follower, const lmb_model *leader,
                                const lmb_allocator *allocator, lmb_error *error) {
    lmb_arena arena = {.allocator = allocator, .error = error};
    lmb_binding *self =
        check_models(follower, leader, error) ? LMB_NEW(&arena, lmb_binding, 1) : NULL;
    if (!self) {
        return NULL;
    }
    *self = (lmb_binding){.follower = follower, .leader = leader};
    if (!fill(self, &arena)) {
        lmb_arena_release(&arena);
        return NULL;
    }
    self->arena = (lmb_arena){.chunks = arena.chunks};
    return self;
}

void lmb_binding_destroy(lmb_binding *binding) {
    if (binding) {
        lmb_arena_release(&binding->arena);
    }
}

const lmb_clip *lmb_binding_clip(const lmb_binding *binding, int index) {
    return binding && lmb_model_clip(binding->leader, index) ? &binding->clips[index].clip : NULL;
}

const lmb_clip *lmb_binding_find_clip(const lmb_binding *binding, const char *name) {
    const lmb_clip *original = binding ? lmb_model_find_clip(binding->leader, name) : NULL;
    return original ? &binding->clips[original - binding->leader->clips].clip : NULL;
}

bool lmb_binding_follow(const lmb_binding *binding, lmb_pose *follower, const lmb_pose *leader) {
    if (!binding || !follower || !leader ||
        !lmb_skeletons_match(follower->skeleton, binding->links.to) ||
        !lmb_skeletons_match(leader->skeleton, binding->links.from)) {
        return false;
    }
    const lmb_links *links = &binding->links;
    for (int joint = 0; joint < links->to->joint_count; joint++) {
        if (links->joints[joint].from >= 0) {
            const lmb_transform local = lmb_follow_link(links, joint, leader->rows);
            lmb_pose_set_joint(follower, joint, &local);
        }
    }
    for (int morph = 0; morph < links->to->morph_count; morph++) {
        if (links->morphs[morph] >= 0) {
            lmb_pose_set_morph_weight(follower, morph,
                                      lmb_pose_morph_weights(leader)[links->morphs[morph]]);
        }
    }
    return true;
}
