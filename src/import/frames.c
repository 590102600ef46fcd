#include "import/frames.h"

#include "base/limits.h"
#include "base/text.h"
#include "source/repair.h"

#include <math.h>
#include <string.h>

/* Repairing checks the rest, as it does for a file. */
static bool check_frames(const lmb_source *source, const lmb_frames_desc *frames) {
    if (!frames || !frames->joints || !frames->rotations || frames->joint_count < 1 ||
        frames->frame_count < 1) {
        return lmb_source_fail(source, LMB_ERROR_ARGUMENT,
                               "needs joints, and a frame of rotations");
    }
    if (!(frames->frame_rate > 0 && isfinite(frames->frame_rate))) {
        return lmb_source_fail(source, LMB_ERROR_ARGUMENT, "needs a frame rate above 0");
    }
    return 2 * (int64_t)frames->frame_count * frames->joint_count <= LMB_MAX_KEYS ||
           lmb_source_fail(source, LMB_ERROR_LIMIT, "has more than the limit of %d keys",
                           LMB_MAX_KEYS);
}

static bool add_joint(lmb_source *source, const lmb_joint *given) {
    const char *name = given->name ? given->name : "";
    lmb_source_joint *joint =
        lmb_source_add_joint(source, lmb_decode_name(&source->arena, name, strlen(name)));
    if (!joint) {
        return false;
    }
    const lmb_vec3 scale = given->rest.scale;
    joint->parent = given->parent;
    joint->kind = (unsigned)given->kind <= LMB_JOINT_HELPER ? given->kind : LMB_JOINT_BONE;
    joint->rest = given->rest; /* a rotation of zeros is repaired to none */
    if (scale.x == 0 && scale.y == 0 && scale.z == 0) {
        joint->rest.scale = (lmb_vec3){1, 1, 1};
    }
    return true;
}

/* One joint's column of a table that has a row for each frame. `curve` lacks only its values. What
 * never changes gets one key. */
static bool add_track(lmb_source *source, int joint, lmb_curve curve, const float *table) {
    const size_t width = (size_t)lmb_channel_width(curve.channel);
    const size_t row = (size_t)source->joint_count * width;
    const float *column = table + (size_t)joint * width;
    bool moves = false;
    for (size_t key = 1; key < (size_t)curve.key_count && !moves; key++) {
        moves = memcmp(column + key * row, column, width * sizeof *column) != 0;
    }
    curve.key_count = moves ? curve.key_count : 1;
    float *values =
        lmb_arena_allocate(&source->arena, (size_t)curve.key_count, width * sizeof *values);
    for (size_t key = 0; values && key < (size_t)curve.key_count; key++) {
        memcpy(values + key * width, column + key * row, width * sizeof *values);
    }
    curve.values = values;
    return values && lmb_source_add_track(source, &source->clips[0], joint, curve);
}

bool lmb_read_frames(lmb_source *source, const lmb_frames_desc *frames) {
    bool ok = check_frames(source, frames);
    for (int i = 0; ok && i < frames->joint_count; i++) {
        ok = add_joint(source, &frames->joints[i]);
    }
    lmb_arena *arena = &source->arena;
    lmb_source_clip *clip =
        ok ? lmb_source_add_clip(source, lmb_decode_name(arena, source->path, strlen(source->path)))
           : NULL;
    float *times = clip ? LMB_NEW(arena, float, frames->frame_count) : NULL;
    if (!times) {
        return false;
    }
    for (int i = 0; i < frames->frame_count; i++) {
        times[i] = (float)i / frames->frame_rate;
    }
    clip->seconds = times[frames->frame_count - 1];
    clip->frame_rate = frames->frame_rate;
    const lmb_curve rotation = {LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, frames->frame_count,
                                times, NULL};
    lmb_curve translation = rotation;
    translation.channel = LMB_CHANNEL_TRANSLATION;
    for (int i = 0; ok && i < frames->joint_count; i++) {
        ok = add_track(source, i, rotation, (const float *)frames->rotations) &&
             (!frames->translations ||
              add_track(source, i, translation, (const float *)frames->translations));
    }
    return ok && lmb_source_repair(source);
}
