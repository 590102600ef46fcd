/* What the edits of clips share: finding, mapping and resampling tracks. Curves may be shared
 * between clips, so each function makes new keys. */
#ifndef LMB_SOURCE_EDIT_TRACKS_H
#define LMB_SOURCE_EDIT_TRACKS_H

#include "base/maths.h"
#include "source/source.h"

/* The clip's frames a second. Where its file states none, as glTF never does, it is the rate that
 * its keys keep to, or else the usual one. */
float lmb_clip_frame_rate(const lmb_source_clip *clip);

/* How often to sample it. Sparse keys may have curves between them, so a low rate that is only
 * guessed is multiplied. */
float lmb_clip_sample_rate(const lmb_source_clip *clip);

/* One key of a joint's channel or of a morph, at rest. It points into the source's lists, so it is
 * for reading or mapping, and not for keeping. */
lmb_curve lmb_rest_curve(const lmb_source *source, int target, lmb_channel channel);

/* The clip's curve for that, or else that one. It searches all the tracks. */
lmb_curve lmb_find_curve(const lmb_source *source, const lmb_source_clip *clip, int target,
                         lmb_channel channel);

/* Numbers the channels of the joints and the morphs from 0, up to lmb_count_track_slots(). */
static inline int lmb_track_slot(const lmb_source *source, int target, lmb_channel channel) {
    return (int)channel * source->joint_count + target;
}

static inline int lmb_count_track_slots(const lmb_source *source) {
    return lmb_track_slot(source, source->morph_count, LMB_CHANNEL_MORPH_WEIGHT);
}

/* Replaces the track of that target and channel, or adds one. */
bool lmb_set_curve(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve);

/* Whether a curve is one key that its joint or morph holds anyway. */
bool lmb_is_at_rest(const lmb_source *source, int target, const lmb_curve *curve);

/* Both are linear, so they hold between keys as they do at them, with every interpolation. */
bool lmb_map_vectors(lmb_arena *arena, lmb_curve *curve, const lmb_matrix *matrix);
bool lmb_map_rotations(lmb_arena *arena, lmb_curve *curve, lmb_quat before, lmb_quat after);

/* Rising times within a clip. */
typedef struct lmb_times {
    int count;
    const float *seconds;
} lmb_times;

/* From 0 to the clip's end, which may cut the last frame short. `arena` may be the source's. */
bool lmb_frame_times(const lmb_source *source, lmb_arena *arena, float seconds, float rate,
                     lmb_times *times);

/* Times between which all the curves are straight lines, or nearly so if they are cubic: the clip's
 * ends, each key, and the instant before each jump. */
bool lmb_corner_times(const lmb_source *source, lmb_arena *arena, float seconds,
                      const lmb_curve *curves, int curve_count, lmb_times *times);

/* How many of those times one curve has, or somewhat more. */
int64_t lmb_count_corners(const lmb_curve *curve, float seconds);

/* Fails if an edit that makes or looks at that many keys is past the limit. Two keys can span
 * hours, so a small file may ask for that. */
bool lmb_check_key_count(const lmb_source *source, double count);

/* Makes `curve` linear, with a key at each time, and returns its values for changing; or NULL. The
 * times are not copied. */
float *lmb_resample_curve(lmb_arena *arena, lmb_curve *curve, lmb_times times);

#endif
