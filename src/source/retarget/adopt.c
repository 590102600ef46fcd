#include "source/retarget/adopt.h"

#include "base/path.h"
#include "source/match.h"
#include "source/merge.h"
#include "source/retarget/record.h"

#include <string.h>

/* It points into itself, so it stays where it was examined. */
typedef struct skeleton {
    lmb_source source; /* a view that reports to `refusal` */
    lmb_survey survey;
    lmb_humanoid humanoid;
    bool is_humanoid;
    lmb_error refusal;
} skeleton;

/* Being no humanoid is a failure only if the map says that it is one. */
static bool examine(lmb_arena *scratch, const lmb_source *source, const lmb_joint_map *map,
                    bool is_clip_file, skeleton *found) {
    found->source = *source;
    const int given = lmb_apply_joint_map(map, source, is_clip_file, &found->humanoid);
    if (given < 0 || !lmb_survey_skeleton(scratch, &found->source, &found->survey)) {
        return false;
    }
    found->source.arena.error = &found->refusal;
    found->is_humanoid = lmb_find_humanoid(&found->survey, &found->humanoid);
    found->source.arena.error = source->arena.error;
    return found->is_humanoid || given == 0 ||
           lmb_fail(source->arena.error, found->refusal.code, "%s, even with %s",
                    found->refusal.message, map->path);
}

static const char *keep(lmb_source *character, const char *text) {
    return lmb_arena_string(&character->arena, text, strlen(text));
}

static bool add_mapping(lmb_source *character, const skeleton *found, lmb_mapping_use use) {
    lmb_mapping mapping = {.path = keep(character, found->source.path), .use = use};
    bool ok = mapping.path != NULL;
    for (int role = 0; ok && found->is_humanoid && role < LMB_ROLE_COUNT; role++) {
        const int joint = found->humanoid.joints[role];
        mapping.names[role] = joint < 0 ? NULL : keep(character, found->source.joints[joint].name);
        mapping.indices[role] = lmb_count_own_joints(&found->source, joint);
        ok = joint < 0 || mapping.names[role];
    }
    if (ok && found->is_humanoid) {
        lmb_buffer text = {.allocator = character->arena.allocator};
        lmb_write_joint_map(&text, &found->survey, use != LMB_MAPPING_MODEL, &found->humanoid);
        lmb_buffer_extend(&text, 1);
        ok = !text.failed || lmb_source_fail(character, LMB_ERROR_MEMORY, "out of memory");
        mapping.section = ok ? keep(character, (const char *)text.data) : NULL;
        ok = mapping.section != NULL;
        lmb_buffer_release(&text);
    }
    lmb_mapping *list = ok ? lmb_arena_grow(&character->arena, character->mappings,
                                            character->mapping_count, sizeof mapping)
                           : NULL;
    if (list) {
        list[character->mapping_count++] = mapping;
        character->mappings = list;
    }
    return list != NULL;
}

bool lmb_begin_adopting(lmb_adopter *adopter, lmb_source *character, const lmb_joint_map *map) {
    *adopter = (lmb_adopter){character, map, character->clip_count};
    lmb_arena scratch = lmb_arena_like(&character->arena);
    skeleton own;
    const bool ok = examine(&scratch, character, map, false, &own) &&
                    add_mapping(character, &own, LMB_MAPPING_MODEL);
    lmb_arena_release(&scratch);
    return ok;
}

/* ---- Whether to copy ---- */

/* From a joint's parent to it, in metres along the parent's axes. */
static lmb_vec3 bone_offset(const lmb_survey *survey, int joint) {
    const int parent = survey->joints[joint].parent;
    const lmb_quat axes = lmb_transform_from_matrix(&survey->rest[parent]).rotation;
    return lmb_quat_rotate(lmb_quat_inverse(axes), lmb_vec3_sub(survey->joints[joint].position,
                                                                survey->joints[parent].position));
}

/* The long bones must agree closely. The others get more room, since rigs such as Biped slide them
 * about, and a file's rest pose can be any frame. */
static bool is_same_bone(const skeleton *own, const skeleton *other, const int *partners,
                         int role) {
    const int *joints = other->humanoid.joints;
    const int left = lmb_role_on_left(role);
    const int joint = joints[role];
    const int partner = partners[joint];
    const bool is_long = left == LMB_ROLE_SHIN || left == LMB_ROLE_FOOT || left == LMB_ROLE_FOREARM;
    if (is_long && partner != own->humanoid.joints[role]) {
        return false;
    }
    if (partner < 0) {
        return left >= LMB_ROLE_HAND || left == LMB_ROLE_TOES;
    }
    const int parent = other->survey.joints[joint].parent;
    const int own_parent = own->survey.joints[partner].parent;
    if (role == LMB_ROLE_HIPS || parent < 0 || own_parent < 0) {
        return true;
    }
    const float thigh =
        lmb_rest_distance(&other->survey, joints[LMB_ROLE_THIGH], joints[LMB_ROLE_SHIN]);
    return partners[parent] == own_parent && lmb_vec3_distance(bone_offset(&other->survey, joint),
                                                               bone_offset(&own->survey, partner)) <
                                                 (is_long ? 0.005F : 0.1F) * thigh;
}

static bool has_same_tree(const lmb_source *own, const lmb_source *other, const int *partners) {
    for (int i = 0; i < other->joint_count; i++) {
        const int parent = other->joints[i].parent;
        if (partners[i] < 0 ||
            (parent >= 0 && own->joints[partners[i]].parent != partners[parent])) {
            return false;
        }
    }
    return true;
}

static bool is_same_humanoid(const skeleton *own, const skeleton *other, const int *partners) {
    if (other->source.is_only_motion && has_same_tree(&own->source, &other->source, partners)) {
        return true;
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (other->humanoid.joints[role] >= 0 && !is_same_bone(own, other, partners, role)) {
            return false;
        }
    }
    return true;
}

/* At least half of the smaller one, as with clips for the upper body, or a model of only the arms.
 */
static bool share_most_bones(const lmb_source *own, const lmb_source *other, const int *partners) {
    int own_count = 0;
    int other_count = 0;
    int shared = 0;
    for (int i = 0; i < own->joint_count; i++) {
        own_count += own->joints[i].kind == LMB_JOINT_BONE;
    }
    for (int i = 0; i < other->joint_count; i++) {
        other_count += other->joints[i].kind == LMB_JOINT_BONE;
        shared += other->joints[i].kind == LMB_JOINT_BONE && partners[i] >= 0;
    }
    return 2 * shared >= lmb_min_int(own_count, other_count);
}

/* ---- Retargeting ---- */

static bool copy_morph_tracks(lmb_source *character, const lmb_source_clip *given,
                              const int *morphs, lmb_source_clip *clip) {
    for (int i = 0; i < given->track_count; i++) {
        lmb_curve curve = given->tracks[i].curve;
        if (curve.channel != LMB_CHANNEL_MORPH_WEIGHT || morphs[given->tracks[i].target] < 0) {
            continue;
        }
        const size_t count = (size_t)curve.key_count;
        curve.times = lmb_arena_copy(&character->arena, curve.times, count, sizeof(float));
        curve.values = lmb_arena_copy(&character->arena, curve.values, count,
                                      (size_t)lmb_curve_key_floats(&curve) * sizeof(float));
        if (!curve.times || !curve.values ||
            !lmb_source_add_track(character, clip, morphs[given->tracks[i].target], curve)) {
            return false;
        }
    }
    return true;
}

static bool retarget_clips(lmb_arena *scratch, lmb_source *character, const skeleton *own,
                           const skeleton *other) {
    const lmb_source *from = &other->source;
    const int *morphs = lmb_match_morphs(character, from, scratch);
    lmb_rig *rigs = LMB_NEW(scratch, lmb_rig, 2);
    bool ok = morphs && rigs &&
              lmb_measure_rig(scratch, &other->survey, &other->humanoid, &rigs[0]) &&
              lmb_measure_rig(scratch, &own->survey, &own->humanoid, &rigs[1]) &&
              lmb_check_retarget_size(from, character);
    for (int i = 0; ok && i < from->clip_count; i++) {
        const lmb_source_clip *given = &from->clips[i];
        lmb_source_clip *clip = lmb_source_add_clip(
            character, from->clip_count == 1 ? lmb_path_stem(&character->arena, from->path)
                                             : keep(character, given->name));
        ok = clip && lmb_retarget_clip(&rigs[0], given, &rigs[1], character, clip) &&
             copy_morph_tracks(character, given, morphs, clip);
    }
    return ok;
}

/* ---- Deciding ---- */

typedef struct comparison {
    skeleton own, other;
    bool is_copied; /* or else retargeted, if both are humanoids */
} comparison;

static bool compare(lmb_arena *scratch, const lmb_adopter *adopter, const lmb_source *from,
                    comparison *both) {
    const lmb_source *character = adopter->character;
    const int *partners = lmb_match_joints(character, from, scratch);
    if (!partners || !examine(scratch, character, adopter->map, false, &both->own) ||
        !examine(scratch, from, adopter->map, true, &both->other)) {
        return false;
    }
    both->own.source.clip_count = adopter->own_clip_count;
    const int humanoids = both->own.is_humanoid + both->other.is_humanoid;
    both->is_copied = from->clip_count == 0 || humanoids == 0 ||
                      (humanoids == 1 ? share_most_bones(character, from, partners)
                                      : is_same_humanoid(&both->own, &both->other, partners));
    return true;
}

bool lmb_would_copy_clips(const lmb_adopter *adopter, const lmb_source *from, bool *would) {
    lmb_arena scratch = lmb_arena_like(&adopter->character->arena);
    comparison both;
    const bool compared = compare(&scratch, adopter, from, &both);
    *would = compared && both.is_copied;
    lmb_arena_release(&scratch);
    return compared;
}

static bool adopt(lmb_arena *scratch, lmb_source *character, const comparison *both) {
    const skeleton *own = &both->own;
    const skeleton *other = &both->other;
    if (both->is_copied) {
        return lmb_source_merge_clips(character, &other->source) &&
               add_mapping(character, other, LMB_MAPPING_COPIED);
    }
    if (own->is_humanoid && other->is_humanoid) {
        return retarget_clips(scratch, character, own, other) &&
               add_mapping(character, other, LMB_MAPPING_RETARGETED);
    }
    const lmb_error *refusal = own->is_humanoid ? &other->refusal : &own->refusal;
    return lmb_fail(character->arena.error, refusal->code,
                    "%s, so clips cannot be retargeted %s %s without a joint map", refusal->message,
                    own->is_humanoid ? "onto" : "from",
                    lmb_path_name(own->is_humanoid ? character->path : other->source.path));
}

bool lmb_adopt_clips(const lmb_adopter *adopter, const lmb_source *from) {
    lmb_arena scratch = lmb_arena_like(&adopter->character->arena);
    comparison both;
    const bool adopted =
        compare(&scratch, adopter, from, &both) && adopt(&scratch, adopter->character, &both);
    lmb_arena_release(&scratch);
    return adopted;
}
