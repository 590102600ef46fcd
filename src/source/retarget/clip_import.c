#include "source/retarget/clip_import.h"

#include "base/path.h"
#include "base/progress.h"
#include "source/match.h"
#include "source/merge.h"
#include "source/retarget/doubts.h"
#include "source/retarget/mapping.h"
#include "source/retarget/same_skeleton.h"

/* A file's body, as the joint map has corrected it. */
typedef struct lmb_mapped_body {
    lmb_source source; /* a view, which the body points to */
    lmb_map_section section;
    lmb_body_hints hints;
    lmb_body body;
    const lmb_rig *rig; /* the character's, once it is needed */
} mapped_body;

/* Being no body is a failure only if the map says that it is one. */
static bool identify(lmb_arena *arena, const lmb_clip_importer *importer, bool is_clip_file,
                     mapped_body *found) {
    const lmb_map_section *section = &found->section;
    if (!lmb_read_map_section(importer->map, &found->source, is_clip_file, &found->section)) {
        return false;
    }
    found->hints = (lmb_body_hints){section->roles, section->body, NULL};
    if (section->has_roles && section->body == LMB_BODY_NONE) {
        found->hints.kind = LMB_BODY_HUMANOID;
    }
    if (!lmb_find_reference_pose(arena, importer->map, section, importer->opener, &found->source,
                                 &found->hints.reference) ||
        !lmb_identify_body(arena, &found->source, &found->hints, &found->body)) {
        return false;
    }
    return lmb_kind_of(&found->body) != LMB_BODY_NONE || found->hints.kind == LMB_BODY_NONE ||
           lmb_fail(found->source.arena.error, found->body.refusal.code, "%s, even with %s",
                    found->body.refusal.message, importer->map->path);
}

/* The character is measured by its own clips alone, so the order of the files does not matter. */
static bool identify_character(lmb_clip_importer *importer) {
    lmb_source *character = importer->character;
    mapped_body *own = LMB_NEW(&character->arena, mapped_body, 1);
    if (!own) {
        return false;
    }
    own->source = *character;
    own->source.clip_count = importer->own_clip_count;
    importer->own = identify(&character->arena, importer, false, own) ? own : NULL;
    return importer->own != NULL;
}

static bool measure_character(const lmb_clip_importer *importer) {
    mapped_body *own = importer->own;
    return own->body.frames ||
           lmb_measure_body(&importer->character->arena, &own->hints, &own->body);
}

bool lmb_begin_clip_import(lmb_clip_importer *importer, lmb_source *character,
                           const lmb_joint_map *map, lmb_source_opener opener) {
    *importer = (lmb_clip_importer){character, map, opener, character->clip_count, NULL};
    character->mapping_count = 0;
    if (!identify_character(importer)) {
        return false;
    }
    /* What the map says of the character is for the model too. */
    const mapped_body *own = importer->own;
    if (own->hints.kind != LMB_BODY_NONE || own->hints.reference) {
        if (!measure_character(importer)) {
            return false;
        }
        lmb_declare_body(character, &own->body.record, own->body.frames);
    }
    return lmb_add_mapping(character, &own->body, LMB_MAPPING_MODEL);
}

/* ---- Retargeting ---- */

static bool copy_morph_tracks(lmb_source *character, const lmb_source_clip *given,
                              const int *morphs, lmb_source_clip *clip) {
    for (int i = 0; i < given->track_count; i++) {
        const lmb_source_track *track = &given->tracks[i];
        if (track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT && morphs[track->target] >= 0 &&
            !lmb_source_copy_track(character, clip, morphs[track->target], track->curve)) {
            return false;
        }
    }
    return true;
}

/* About X, then Y, then Z. */
static lmb_quat rotation_of_degrees(const float degrees[3]) {
    const lmb_quat x = lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, lmb_radians(degrees[0]));
    const lmb_quat y = lmb_quat_from_axis_angle((lmb_vec3){0, 1, 0}, lmb_radians(degrees[1]));
    const lmb_quat z = lmb_quat_from_axis_angle((lmb_vec3){0, 0, 1}, lmb_radians(degrees[2]));
    return lmb_quat_mul(z, lmb_quat_mul(y, x));
}

static bool find_offset_joint(const lmb_clip_importer *importer, const lmb_joint_map_entry *entry,
                              int *joint) {
    const mapped_body *own = importer->own;
    const int role = entry->name ? lmb_find_role(entry->name) : -1;
    *joint = role < 0 ? LMB_NO_JOINT : own->body.record.roles.joints[role];
    if (role < 0 && !lmb_resolve_map_entry(importer->map, entry, &own->source, joint)) {
        return false;
    }
    if (*joint < 0 || own->rig->bone_of[*joint] < 0) {
        lmb_report_map_fault(own->source.arena.error, importer->map->path, entry->line,
                             "the body of %s has no such joint to offset", own->source.path);
        return false;
    }
    return true;
}

static bool gather_offsets(lmb_arena *scratch, const lmb_clip_importer *importer, const char *path,
                           lmb_retargeter *retargeter) {
    enum {
        MOST_OFFSETS = 256
    };
    const lmb_joint_map *map = importer->map;
    lmb_joint_offset *offsets =
        LMB_NEW(scratch, lmb_joint_offset, lmb_min_int(map->entry_count, MOST_OFFSETS));
    retargeter->offsets = offsets;
    for (int i = 0; offsets && i < map->entry_count; i++) {
        const lmb_joint_map_entry *entry = &map->entries[i];
        if (entry->key != LMB_MAP_OFFSET || !lmb_map_entry_applies(entry, path)) {
            continue;
        }
        if (retargeter->offset_count == MOST_OFFSETS) {
            lmb_report_map_fault(scratch->error, map->path, entry->line,
                                 "a clip file takes at most %d offsets", MOST_OFFSETS);
            return false;
        }
        lmb_joint_offset *offset = &offsets[retargeter->offset_count++];
        offset->rotation = rotation_of_degrees(entry->numbers);
        if (!find_offset_joint(importer, entry, &offset->joint)) {
            return false;
        }
    }
    return offsets != NULL;
}

static bool make_character_rig(const lmb_clip_importer *importer) {
    lmb_arena *arena = &importer->character->arena;
    mapped_body *own = importer->own;
    if (!own->rig) {
        lmb_rig *rig = LMB_NEW(arena, lmb_rig, 1);
        own->rig =
            rig && measure_character(importer) && lmb_make_rig(arena, &own->body, rig) ? rig : NULL;
    }
    return own->rig != NULL;
}

static bool retarget_clips(lmb_arena *scratch, const lmb_clip_importer *importer,
                           mapped_body *other) {
    lmb_source *character = importer->character;
    const lmb_source *from = &other->source;
    const int first_clip = character->clip_count;
    const int *morphs = lmb_match_morphs(character, from, scratch);
    lmb_retargeter retargeter;
    bool ok = morphs && lmb_check_retarget_size(from, character) && make_character_rig(importer) &&
              lmb_measure_body(scratch, &other->hints, &other->body) &&
              lmb_make_retargeter(scratch, &other->body, importer->own->rig, &retargeter) &&
              gather_offsets(scratch, importer, from->path, &retargeter);
    for (int i = 0; ok && i < from->clip_count; i++) {
        const lmb_source_clip *given = &from->clips[i];
        lmb_source_clip *clip = lmb_source_add_namesake(character, from, given);
        ok = clip && lmb_begin_item(scratch, "retargeting", clip->name, i, from->clip_count) &&
             lmb_retarget_clip(&retargeter, given, character, clip) &&
             copy_morph_tracks(character, given, morphs, clip);
    }
    if (ok) {
        lmb_warn_of_doubts(character, first_clip, &retargeter);
    }
    return ok;
}

/* ---- Deciding ---- */

static const char *describe_kind(const lmb_body *body) {
    static const char *const animals[] = {"an animal with no legs", "an animal on two legs",
                                          "an animal on four legs", "an animal on six legs",
                                          "an animal on eight legs or more"};
    return body->animal ? animals[lmb_min_int(body->animal->leg_count / 2, 4)] : "a humanoid";
}

static bool refuse(const lmb_source *character, const lmb_body *own, const lmb_body *other) {
    const char *path = other->topology.source->path;
    if (lmb_kind_of(own) != LMB_BODY_NONE && lmb_kind_of(other) != LMB_BODY_NONE) {
        return lmb_fail(
            character->arena.error, LMB_ERROR_UNSUPPORTED,
            "%s: is %s, and %s is %s, so its clips cannot be retargeted. If one of them is "
            "taken wrongly, give its roles or its body in a joint map",
            path, describe_kind(other), lmb_path_name(character->path), describe_kind(own));
    }
    const bool is_other = lmb_kind_of(other) == LMB_BODY_NONE;
    const lmb_error *refusal = is_other ? &other->refusal : &own->refusal;
    return lmb_fail(character->arena.error, refusal->code,
                    "%s, so clips cannot be retargeted %s %s without a joint map", refusal->message,
                    is_other ? "onto" : "from", lmb_path_name(is_other ? character->path : path));
}

/* Copying may have given the character helper joints since it was looked at. */
static bool compare(lmb_arena *scratch, lmb_clip_importer *importer, const lmb_source *from,
                    mapped_body *other, bool *is_copied) {
    *other = (mapped_body){.source = *from};
    const bool is_known =
        importer->own && importer->own->source.joint_count == importer->character->joint_count;
    if (!(is_known || identify_character(importer)) || !identify(scratch, importer, true, other)) {
        return false;
    }
    *is_copied = from->clip_count == 0 || other->section.use == LMB_MAPPING_COPIED;
    return *is_copied || other->section.use == LMB_MAPPING_RETARGETED ||
           lmb_would_copy_by_name(scratch, &importer->own->body, &other->body, is_copied);
}

bool lmb_would_copy_clips(lmb_clip_importer *importer, const lmb_source *from, bool *would) {
    lmb_arena scratch = lmb_arena_like(&importer->character->arena);
    mapped_body other;
    const bool compared = compare(&scratch, importer, from, &other, would);
    lmb_arena_release(&scratch);
    return compared;
}

/* Offsets correct retargeting, so on clips that are copied they would do nothing in silence. */
static void warn_of_unused_offsets(const lmb_clip_importer *importer, const lmb_source *from) {
    for (int i = 0; i < importer->map->entry_count; i++) {
        const lmb_joint_map_entry *entry = &importer->map->entries[i];
        if (entry->key == LMB_MAP_OFFSET && entry->clip_file &&
            lmb_map_entry_applies(entry, from->path)) {
            lmb_source_warn(
                importer->character, "offset-not-used",
                "the clips of %s are copied, so line %d of %s does nothing; add \"use = retarget\"",
                lmb_path_name(from->path), entry->line, importer->map->path);
            return;
        }
    }
}

bool lmb_import_clips(lmb_clip_importer *importer, const lmb_source *from) {
    lmb_source *character = importer->character;
    lmb_arena scratch = lmb_arena_like(&character->arena);
    mapped_body other;
    bool is_copied = false;
    bool ok = compare(&scratch, importer, from, &other, &is_copied);
    if (ok && is_copied) {
        warn_of_unused_offsets(importer, from);
        ok = lmb_source_merge_clips(character, from);
    } else if (ok) {
        const lmb_body *own = &importer->own->body;
        ok = lmb_can_retarget(&other.body, own) ? retarget_clips(&scratch, importer, &other)
                                                : refuse(character, own, &other.body);
    }
    ok = ok && lmb_add_mapping(character, &other.body,
                               is_copied ? LMB_MAPPING_COPIED : LMB_MAPPING_RETARGETED);
    lmb_arena_release(&scratch);
    return ok;
}
