#include "source/merge.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/path.h"
#include "source/evaluate.h"
#include "source/hierarchy.h"
#include "source/transfer.h"

#include <stdio.h>
#include <string.h>

/* ---- Messages ---- */

enum {
    MOST_NAMES = 6,
    NAME_BYTES = 40
};

/* As in `"a", "b" and 3 more`. Start one as `{.most = ...}`. */
typedef struct name_list {
    int most, count;
    char text[MOST_NAMES * (NAME_BYTES + 4) + 32];
} name_list;

static void list_name(name_list *list, const char *name) {
    const size_t length = strlen(list->text);
    if (list->count++ < list->most) {
        snprintf(list->text + length, sizeof list->text - length, "%s\"%.*s\"", length ? ", " : "",
                 NAME_BYTES, name);
    }
}

static const char *finish_list(name_list *list) {
    const size_t length = strlen(list->text);
    if (list->count > list->most) {
        snprintf(list->text + length, sizeof list->text - length, " and %d more",
                 list->count - list->most);
    }
    return list->text;
}

/* Bones if there are any, since groups are called the same everywhere. */
static name_list list_joints(const lmb_source *source) {
    name_list bones = {.most = 3};
    name_list all = {.most = 3};
    for (int i = 0; i < source->joint_count; i++) {
        list_name(source->joints[i].kind == LMB_JOINT_BONE ? &bones : &all, source->joints[i].name);
    }
    return bones.count > 0 ? bones : all;
}

static bool has_common_ground(const lmb_source *from, const lmb_pairing *pairing) {
    bool has_bones = false;
    bool has_matched_node = false;
    for (int i = 0; i < from->joint_count; i++) {
        const lmb_joint_kind kind = from->joints[i].kind;
        const bool is_matched = pairing->from[i].partner >= 0;
        if (kind == LMB_JOINT_BONE && is_matched) {
            return true;
        }
        has_bones |= kind == LMB_JOINT_BONE;
        has_matched_node |= kind == LMB_JOINT_NODE && is_matched;
    }
    for (int i = 0; i < from->morph_count; i++) {
        if (pairing->morphs[i] >= 0) {
            return true;
        }
    }
    return has_matched_node && !has_bones;
}

static bool refuse(const lmb_source *into, const lmb_source *from) {
    name_list own = list_joints(from);
    name_list other = list_joints(into);
    return lmb_fail(into->arena.error, LMB_ERROR_UNSUPPORTED,
                    "%s: none of its joints (%s) matches one of %s (%s)", from->path,
                    finish_list(&own), lmb_path_name(into->path), finish_list(&other));
}

/* The motion of a group above matched joints is not lost: they take it on. Beside a skeleton,
 * plain nodes are markers such as Biped's footsteps, which nobody misses. */
static bool warn_of_strays(const lmb_source *speaker, const lmb_source *from, const char *character,
                           const lmb_pairing *pairing, lmb_arena *scratch) {
    name_list strays = {.most = MOST_NAMES};
    bool has_bones = false;
    for (int i = 0; i < from->joint_count; i++) {
        has_bones |= from->joints[i].kind == LMB_JOINT_BONE;
    }
    for (int i = 0; i < from->joint_count; i++) {
        const lmb_paired_joint *joint = &pairing->from[i];
        const lmb_joint_kind kind = from->joints[i].kind;
        if (joint->partner < 0 && joint->is_animated &&
            (kind == LMB_JOINT_BONE ||
             (kind == LMB_JOINT_NODE && !has_bones && !joint->has_partnered_descendant))) {
            list_name(&strays, from->joints[i].name);
        }
    }
    const int joint_count = strays.count;
    bool *is_listed = LMB_NEW(scratch, bool, from->morph_count);
    for (int clip = 0; is_listed && clip < from->clip_count; clip++) {
        for (int i = 0; i < from->clips[clip].track_count; i++) {
            const lmb_source_track *track = &from->clips[clip].tracks[i];
            if (track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT &&
                pairing->morphs[track->target] < 0 && !is_listed[track->target] &&
                lmb_curve_changes(&track->curve)) {
                is_listed[track->target] = true;
                list_name(&strays, from->morphs[track->target].name);
            }
        }
    }
    if (strays.count > 0) {
        const char *what = joint_count == strays.count ? "joints"
                           : joint_count == 0          ? "morphs"
                                                       : "joints and morphs";
        lmb_source_warn(speaker, "tracks-unmatched", "animates %s that match nothing in %s: %s",
                        what, character, finish_list(&strays));
    }
    return is_listed != NULL;
}

/* ---- Merging ---- */

static const char *copy_text(lmb_source *into, const char *text) {
    return lmb_arena_string(&into->arena, text, strlen(text));
}

/* A helper is there because one transform was not enough, so `into` needs it too. It does nothing
 * there at rest. */
static bool graft_helpers(lmb_source *into, const lmb_source *from, lmb_pairing *pairing,
                          lmb_arena *scratch) {
    const int old_count = into->joint_count;
    for (int i = 0; i < from->joint_count; i++) {
        const int above = from->joints[i].parent;
        const int partner = pairing->from[i].partner;
        if (partner < 0 || above < 0 || from->joints[above].kind != LMB_JOINT_HELPER ||
            pairing->from[above].partner >= 0 || pairing->from[above].is_frame) {
            continue;
        }
        lmb_source_joint *helper =
            lmb_source_add_joint(into, copy_text(into, from->joints[above].name));
        if (!helper) {
            return false;
        }
        helper->kind = LMB_JOINT_HELPER;
        helper->parent = into->joints[partner].parent;
        into->joints[partner].parent = pairing->from[above].partner = into->joint_count - 1;
    }
    return into->joint_count == old_count || (lmb_source_order_joints(into, scratch) &&
                                              lmb_pair_sources(into, from, scratch, pairing));
}

static bool copy_events(lmb_source *source, lmb_source_clip *clip, const lmb_source_clip *from) {
    lmb_source_event *events = LMB_NEW(&source->arena, lmb_source_event, from->event_count);
    bool ok = events != NULL;
    for (int i = 0; ok && i < from->event_count; i++) {
        events[i] = (lmb_source_event){copy_text(source, from->events[i].name),
                                       lmb_min(from->events[i].seconds, clip->seconds)};
        ok = events[i].name != NULL;
    }
    clip->events = events;
    clip->event_count = ok ? from->event_count : 0;
    return ok;
}

lmb_source_clip *lmb_source_add_namesake(lmb_source *into, const lmb_source *from,
                                         const lmb_source_clip *clip) {
    const char *name = from->clip_count == 1 ? lmb_path_stem(&into->arena, from->path)
                                             : copy_text(into, clip->name);
    lmb_source_clip *copy = lmb_source_add_clip(into, name);
    if (copy) {
        copy->seconds = clip->seconds;
        copy->frame_rate = clip->frame_rate;
        copy->is_fallback = clip->is_fallback;
        copy->looping = clip->looping;
        copy->extras = clip->extras ? copy_text(into, clip->extras) : NULL;
    }
    return copy && (copy->extras || !clip->extras) && copy_events(into, copy, clip) ? copy : NULL;
}

static bool copy_clips(lmb_source *into, const lmb_source *from, const lmb_pairing *pairing) {
    int64_t allowance = LMB_MAX_KEYS;
    for (int i = 0; i < from->clip_count; i++) {
        const lmb_source_clip *clip = &from->clips[i];
        lmb_source_clip *copy = lmb_source_add_namesake(into, from, clip);
        if (!copy) {
            return false;
        }
        copy->between_keys = clip->between_keys;
        if (!lmb_transfer_clip(into, from, pairing, clip, copy, &allowance)) {
            return false;
        }
    }
    return true;
}

bool lmb_source_merge_clips(lmb_source *into, const lmb_source *from) {
    const lmb_source speaker = lmb_source_like(into, from->path);
    if (from->clip_count == 0) {
        lmb_source_warn(&speaker, "no-clips", "has no clips");
        return true;
    }
    lmb_arena scratch = lmb_arena_like(&into->arena);
    lmb_pairing pairing;
    const bool ok = lmb_pair_sources(into, from, &scratch, &pairing) &&
                    (has_common_ground(from, &pairing) || refuse(into, from)) &&
                    warn_of_strays(&speaker, from, lmb_path_name(into->path), &pairing, &scratch) &&
                    graft_helpers(into, from, &pairing, &scratch) &&
                    copy_clips(into, from, &pairing);
    lmb_arena_release(&scratch);
    return ok;
}
