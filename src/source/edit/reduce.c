/* Each key is ranked by how far the skin would move without it (Ramer-Douglas-Peucker). Errors add
 * up along a limb, so the rank to keep down to is then searched for, by measuring whole poses. */
#include "source/edit/reduce.h"

#include "base/progress.h"
#include "source/edit/measure.h"
#include "source/edit/tracks.h"
#include "source/evaluate.h"

#include <string.h>

static const float MORPH_SHARE = 0.25F; /* of the tolerance, in a clip that moves morphs */

enum {
    LONGEST_RUN = 256, /* of keys that one line may replace, since ranking can be quadratic */
    SEARCH_ROUNDS = 5, /* each halves the octaves that are left */
    SEARCH_OCTAVES = 8
};

/* ---- How far things move the skin ---- */

typedef struct skin_extent {
    const lmb_matrix *rest;
    lmb_box *boxes;       /* around each joint's skin, in its own space */
    float *reaches;       /* from each joint to the furthest skin that it carries */
    float *morph_reaches; /* at a weight of 1 */
} skin_extent;

static void add_mesh(const lmb_source_mesh *mesh, const skin_extent *skin) {
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const lmb_influence *influences = NULL;
        const int count = lmb_vertex_influences(mesh, vertex, &influences);
        for (int i = 0; i < count; i++) {
            const lmb_bind bind = lmb_mesh_bind(mesh, influences[i].bind);
            const lmb_vec3 point = lmb_matrix_point(&bind.joint_from_mesh, mesh->positions[vertex]);
            skin->boxes[bind.joint] = lmb_box_with_point(skin->boxes[bind.joint], point);
        }
    }
    for (int index = 0; index < mesh->shape_count; index++) {
        const lmb_source_shape *shape = &mesh->shapes[index];
        float *reach = &skin->morph_reaches[shape->morph];
        for (int i = 0; i < shape->count; i++) {
            const lmb_matrix matrix =
                lmb_source_vertex_matrix(mesh, (int)shape->vertices[i], skin->rest);
            *reach = lmb_max(lmb_vec3_length(lmb_matrix_direction(&matrix, shape->positions[i])),
                             *reach);
        }
    }
}

static void find_reaches(const lmb_source *source, float bare_size, const skin_extent *skin) {
    for (int i = source->joint_count - 1; i >= 0; i--) {
        const lmb_matrix *rest = &skin->rest[i];
        if (lmb_box_is_empty(skin->boxes[i])) {
            const float half = bare_size / lmb_max(lmb_matrix_stretch(rest), 1e-6F);
            skin->boxes[i] = (lmb_box){{-half, -half, -half}, {half, half, half}};
        }
        for (int corner = 0; corner < 8; corner++) {
            const lmb_vec3 arm = lmb_matrix_direction(rest, lmb_box_corner(skin->boxes[i], corner));
            skin->reaches[i] = lmb_max(lmb_vec3_length(arm), skin->reaches[i]);
        }
        const int parent = source->joints[i].parent;
        if (parent >= 0) {
            const float bone = lmb_vec3_distance(lmb_matrix_column(rest, 3),
                                                 lmb_matrix_column(&skin->rest[parent], 3));
            skin->reaches[parent] = lmb_max(bone + skin->reaches[i], skin->reaches[parent]);
        }
    }
    for (int i = 0; i < source->morph_count; i++) {
        skin->morph_reaches[i] = skin->morph_reaches[i] > 0 ? skin->morph_reaches[i] : bare_size;
    }
}

/* How far the skin moves for an error of 1 in a track. It is never 0, though a joint be scaled to
 * nothing at rest, since a clip may show it. */
static float sensitivity(const lmb_source *source, const skin_extent *skin,
                         const lmb_source_track *track) {
    if (track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT) {
        return skin->morph_reaches[track->target];
    }
    const int parent = source->joints[track->target].parent;
    const float found = track->curve.channel != LMB_CHANNEL_TRANSLATION
                            ? skin->reaches[track->target]
                        : parent >= 0 ? lmb_matrix_stretch(&skin->rest[parent])
                                      : 1;
    return found > 0 ? found : 1;
}

/* ---- Ranking keys ---- */

/* How far a key is from what its curve would be with no keys between `from` and `to`. */
static float deviation(const lmb_curve *curve, int from, int to, int key) {
    const float span = curve->times[to] - curve->times[from];
    const float t = span > 0 ? (curve->times[key] - curve->times[from]) / span : 0;
    const float *a = lmb_curve_key(curve, from);
    const float *b = curve->interpolation == LMB_INTERPOLATION_STEP ? a : lmb_curve_key(curve, to);
    const float *value = lmb_curve_key(curve, key);
    if (curve->channel == LMB_CHANNEL_ROTATION) {
        return lmb_quat_angle(lmb_quat_slerp(*(const lmb_quat *)a, *(const lmb_quat *)b, t),
                              *(const lmb_quat *)value);
    }
    float squared = 0;
    for (int i = 0; i < lmb_channel_width(curve->channel); i++) {
        const float gap = lmb_lerp(a[i], b[i], t) - value[i];
        squared += gap * gap;
    }
    return sqrtf(squared);
}

/* No key outranks the one whose keeping split its run, so every threshold gives a whole result. */
static void rank_run(const lmb_curve *curve, int first, int last, float *ranks) {
    struct {
        int from, to;
    } runs[LONGEST_RUN] = {{first, last}};
    ranks[first] = ranks[last] = FLT_MAX;
    for (int count = 1; count > 0;) {
        const int from = runs[--count].from;
        const int to = runs[count].to;
        int worst = -1;
        float widest = 0;
        for (int key = from + 1; key < to; key++) {
            const float gap = deviation(curve, from, to, key);
            worst = gap > widest ? key : worst;
            widest = lmb_max(gap, widest);
        }
        if (worst >= 0) {
            ranks[worst] = lmb_min(widest, lmb_min(ranks[from], ranks[to]));
            runs[count].from = from;
            runs[count++].to = worst;
            runs[count].from = worst;
            runs[count++].to = to;
        }
    }
}

static float *rank_keys(const lmb_curve *curve, lmb_arena *arena) {
    float *ranks = LMB_NEW(arena, float, curve->key_count);
    if (!ranks) {
        return NULL;
    }
    ranks[0] = FLT_MAX;
    const int last = lmb_curve_moves(curve) ? curve->key_count - 1 : 0;
    const int run = curve->interpolation == LMB_INTERPOLATION_CUBIC ? 1 : LONGEST_RUN;
    for (int first = 0; first < last; first += run) {
        rank_run(curve, first, lmb_min_int(first + run, last), ranks);
    }
    return ranks;
}

static bool keep_keys(lmb_arena *arena, lmb_curve *curve, const float *ranks, float threshold) {
    int count = 0;
    for (int key = 0; key < curve->key_count; key++) {
        count += ranks[key] > threshold;
    }
    const size_t floats = (size_t)lmb_curve_key_floats(curve);
    /* Fewer keys need times of their own, where the tracks of a file share theirs. */
    if (count > 2 && (size_t)count * (1 + floats) >= (size_t)curve->key_count * floats) {
        return true;
    }
    float *times = LMB_NEW(arena, float, (size_t)count *(1 + floats));
    if (!times) {
        return false;
    }
    float *values = times + count;
    for (int key = 0, kept = 0; key < curve->key_count; key++) {
        if (ranks[key] > threshold) {
            times[kept] = curve->times[key];
            memcpy(values + (size_t)kept++ * floats, curve->values + (size_t)key * floats,
                   floats * sizeof(float));
        }
    }
    *curve = (lmb_curve){curve->channel, curve->interpolation, count, times, values};
    return true;
}

/* ---- Searching ---- */

typedef struct reduction {
    const lmb_source *source;
    const skin_extent *skin;
    const lmb_source_clip *clip;
    lmb_times times;
    const float **ranks;   /* for each track */
    float morph_allowance; /* for each track of a morph */
    lmb_transform *locals;
    lmb_matrix *exact, *reduced;
} reduction;

/* `tracks` become the clip's, with only the keys that move the skin by more than `allowance`. */
static bool reduce_tracks(const reduction *work, float allowance, lmb_arena *arena,
                          lmb_source_track *tracks) {
    bool ok = true;
    for (int i = 0; ok && i < work->clip->track_count; i++) {
        tracks[i] = work->clip->tracks[i];
        const bool is_morph = tracks[i].curve.channel == LMB_CHANNEL_MORPH_WEIGHT;
        const float threshold = (is_morph ? work->morph_allowance : allowance) /
                                sensitivity(work->source, work->skin, &tracks[i]);
        ok = keep_keys(arena, &tracks[i].curve, work->ranks[i], lmb_min(threshold, FLT_MAX / 2));
    }
    return ok;
}

/* A skinned vertex is a weighted mean of points in the boxes, so their corners bound its error. */
static bool is_within(const reduction *work, const lmb_source_clip *trial, float tolerance) {
    const lmb_source *source = work->source;
    for (int frame = 0; frame < work->times.count; frame++) {
        lmb_source_sample(source, work->clip, work->times.seconds[frame], work->locals, NULL);
        lmb_source_joint_matrices(source, work->locals, work->exact);
        lmb_source_sample(source, trial, work->times.seconds[frame], work->locals, NULL);
        lmb_source_joint_matrices(source, work->locals, work->reduced);
        for (int i = 0; i < 8 * source->joint_count; i++) {
            const lmb_vec3 corner = lmb_box_corner(work->skin->boxes[i / 8], i % 8);
            if (lmb_vec3_distance(lmb_matrix_point(&work->exact[i / 8], corner),
                                  lmb_matrix_point(&work->reduced[i / 8], corner)) > tolerance) {
                return false;
            }
        }
    }
    return true;
}

/* Bisects for the largest allowance that holds. It is 0 if none does. */
static bool find_allowance(const reduction *work, float tolerance, float *allowance) {
    float too_much = 0; /* in octaves below the tolerance */
    float enough = SEARCH_OCTAVES;
    bool ok = true;
    *allowance = 0;
    for (int round = 0; ok && round < SEARCH_ROUNDS; round++) {
        const float octaves = (too_much + enough) / 2;
        const float tried = tolerance * exp2f(-octaves);
        lmb_arena scratch = lmb_arena_like(&work->source->arena);
        lmb_source_clip trial = *work->clip;
        trial.tracks = LMB_NEW(&scratch, lmb_source_track, trial.track_count);
        ok = trial.tracks && reduce_tracks(work, tried, &scratch, trial.tracks);
        if (ok && is_within(work, &trial, tolerance)) {
            enough = octaves;
            *allowance = tried;
        } else {
            too_much = octaves;
        }
        lmb_arena_release(&scratch);
    }
    return ok;
}

static bool reduce_clip(lmb_source *source, lmb_source_clip *clip, reduction work, float tolerance,
                        lmb_arena *scratch) {
    lmb_curve *curves = LMB_NEW(scratch, lmb_curve, clip->track_count);
    work.clip = clip;
    work.ranks = LMB_NEW(scratch, const float *, clip->track_count);
    bool ok = curves && work.ranks;
    int morph_count = 0;
    for (int i = 0; ok && i < clip->track_count; i++) {
        curves[i] = clip->tracks[i].curve;
        morph_count += curves[i].channel == LMB_CHANNEL_MORPH_WEIGHT && lmb_curve_moves(&curves[i]);
        work.ranks[i] = rank_keys(&curves[i], scratch);
        ok = work.ranks[i] != NULL;
    }
    if (morph_count > 0) {
        work.morph_allowance = MORPH_SHARE * tolerance / (float)morph_count;
        tolerance *= 1 - MORPH_SHARE;
    }
    float allowance = 0;
    return ok &&
           lmb_corner_times(source, scratch, clip->seconds, curves, clip->track_count,
                            &work.times) &&
           lmb_check_key_count(source, (double)work.times.count * source->joint_count) &&
           find_allowance(&work, tolerance, &allowance) &&
           reduce_tracks(&work, allowance, &source->arena, clip->tracks);
}

/* ---- Tracks that say nothing ---- */

static int slot_of(const lmb_source *source, const lmb_source_track *track) {
    return lmb_track_slot(source, track->target, track->curve.channel);
}

/* A track at rest stays if any clip moves the same thing, since some engines leave what has no
 * track as the last clip left it. Each clip keeps one, which gives it its length in glTF. */
static bool drop_unused_tracks(lmb_source *source, lmb_arena *scratch) {
    bool *is_used = LMB_NEW(scratch, bool, lmb_count_track_slots(source));
    for (int i = 0; is_used && i < source->clip_count; i++) {
        for (int index = 0; index < source->clips[i].track_count; index++) {
            const lmb_source_track *track = &source->clips[i].tracks[index];
            is_used[slot_of(source, track)] |=
                !lmb_is_at_rest(source, track->target, &track->curve);
        }
    }
    for (int i = 0; is_used && i < source->clip_count; i++) {
        lmb_source_clip *clip = &source->clips[i];
        int kept = 0;
        for (int index = 0; index < clip->track_count; index++) {
            if (is_used[slot_of(source, &clip->tracks[index])]) {
                clip->tracks[kept++] = clip->tracks[index];
            }
        }
        clip->track_count = kept > 0 ? kept : lmb_min_int(clip->track_count, 1);
    }
    return is_used != NULL;
}

bool lmb_reduce_keys(lmb_source *source, float metres, lmb_arena *scratch) {
    const int count = source->joint_count;
    const skin_extent skin = {lmb_rest_matrices(source, scratch), LMB_NEW(scratch, lmb_box, count),
                              LMB_NEW(scratch, float, count),
                              LMB_NEW(scratch, float, source->morph_count)};
    const reduction work = {.source = source,
                            .skin = &skin,
                            .locals = LMB_NEW(scratch, lmb_transform, count),
                            .exact = LMB_NEW(scratch, lmb_matrix, count),
                            .reduced = LMB_NEW(scratch, lmb_matrix, count)};
    if (!skin.rest || !skin.boxes || !skin.reaches || !skin.morph_reaches || !work.locals ||
        !work.exact || !work.reduced) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        skin.boxes[i] = LMB_BOX_EMPTY;
    }
    for (int i = 0; i < source->mesh_count; i++) {
        add_mesh(&source->meshes[i], &skin);
    }
    const float unit = lmb_units_per_metre(source, skin.rest);
    find_reaches(source, LMB_BARE_JOINT_METRES * unit, &skin);
    bool ok = true;
    for (int i = 0; ok && i < source->clip_count; i++) {
        lmb_arena clip_scratch = lmb_arena_like(scratch);
        ok = lmb_begin_item(scratch, "reducing", source->clips[i].name, i, source->clip_count) &&
             reduce_clip(source, &source->clips[i], work, metres * unit, &clip_scratch);
        lmb_arena_release(&clip_scratch);
    }
    return ok && drop_unused_tracks(source, scratch);
}
