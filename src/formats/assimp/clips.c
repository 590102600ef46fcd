#include "base/maths.h"
#include "base/path.h"
#include "formats/assimp/parts.h"

enum {
    UNSTATED_TICKS_PER_SECOND = 25 /* Assimp's convention */
};

typedef struct clip_builder {
    lmb_assimp *assimp;
    lmb_source_clip *clip;
    double ticks_per_second;
    double first_tick; /* becomes time 0 */
    bool is_x;         /* where Assimp makes a quaternion of the wrong length from a mirror */
} clip_builder;

typedef struct key_room {
    float *times, *values;
} key_room;

static bool add_track(const clip_builder *builder, int target, lmb_channel channel, unsigned count,
                      key_room *room) {
    lmb_source *source = builder->assimp->source;
    room->times = LMB_NEW(&source->arena, float, count);
    room->values =
        LMB_NEW(&source->arena, float, (size_t)count *(size_t)lmb_channel_width(channel));
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, (int)count, room->times,
                             room->values};
    return room->times && room->values &&
           (count == 0 || lmb_source_add_track(source, builder->clip, target, curve));
}

static void set_time(const clip_builder *builder, key_room room, unsigned key, double tick) {
    room.times[key] = (float)((tick - builder->first_tick) / builder->ticks_per_second);
    builder->clip->seconds = lmb_max(room.times[key], builder->clip->seconds);
}

static bool add_vector_track(const clip_builder *builder, int joint, lmb_channel channel,
                             const struct aiVectorKey *keys, unsigned count) {
    key_room room;
    if (!add_track(builder, joint, channel, count, &room)) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        set_time(builder, room, i, keys[i].mTime);
        ((lmb_vec3 *)room.values)[i] = lmb_assimp_vec3(keys[i].mValue);
    }
    return true;
}

static bool add_joint_tracks(const clip_builder *builder, const struct aiNodeAnim *from) {
    const int joint = lmb_assimp_find_node(builder->assimp, &from->mNodeName);
    if (joint < 0) {
        if (from->mNumPositionKeys > 0 || from->mNumRotationKeys > 0 || from->mNumScalingKeys > 0) {
            lmb_source_warn(builder->assimp->source, "keys-dropped",
                            "clip \"%s\": \"%.100s\" is not in the file, so its keys are left out",
                            builder->clip->name, from->mNodeName.data);
        }
        return true;
    }
    key_room room;
    if (!add_track(builder, joint, LMB_CHANNEL_ROTATION, from->mNumRotationKeys, &room)) {
        return false;
    }
    for (unsigned i = 0; i < from->mNumRotationKeys; i++) {
        const struct aiQuaternion q = from->mRotationKeys[i].mValue;
        set_time(builder, room, i, from->mRotationKeys[i].mTime);
        ((lmb_quat *)room.values)[i] = (lmb_quat){q.x, q.y, q.z, q.w};
        if (builder->is_x && fabsf(q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w - 1) > 0.1F) {
            return lmb_source_fail(
                builder->assimp->source, LMB_ERROR_UNSUPPORTED,
                "clip \"%s\": the keys of \"%s\" are mirrored or flattened matrices, which Assimp "
                "misreads; save the file as text, or with separate keys",
                builder->clip->name, builder->assimp->source->joints[joint].name);
        }
    }
    return add_vector_track(builder, joint, LMB_CHANNEL_TRANSLATION, from->mPositionKeys,
                            from->mNumPositionKeys) &&
           add_vector_track(builder, joint, LMB_CHANNEL_SCALE, from->mScalingKeys,
                            from->mNumScalingKeys);
}

/* A key lists the targets that it weighs. */
static float weight_in_key(const struct aiMeshMorphKey *key, unsigned target) {
    for (unsigned i = 0; i < key->mNumValuesAndWeights; i++) {
        if (key->mValues[i] == target) {
            return (float)key->mWeights[i];
        }
    }
    return 0;
}

static bool add_morph_tracks(const clip_builder *builder, const struct aiMeshMorphAnim *from) {
    const int holder = lmb_assimp_find_node(builder->assimp, &from->mName);
    for (int i = 0; holder >= 0 && i < builder->assimp->nodes[holder].morph_count; i++) {
        key_room room;
        if (!add_track(builder, builder->assimp->nodes[holder].first_morph + i,
                       LMB_CHANNEL_MORPH_WEIGHT, from->mNumKeys, &room)) {
            return false;
        }
        for (unsigned key = 0; key < from->mNumKeys; key++) {
            set_time(builder, room, key, from->mKeys[key].mTime);
            room.values[key] = weight_in_key(&from->mKeys[key], (unsigned)i);
        }
    }
    return true;
}

/* Time is the file's own, unless it starts below zero. */
static double first_tick(const struct aiAnimation *from) {
    double first = 0;
    for (unsigned i = 0; i < from->mNumChannels; i++) {
        const struct aiNodeAnim *keys = from->mChannels[i];
        first = keys->mNumPositionKeys ? fmin(first, keys->mPositionKeys[0].mTime) : first;
        first = keys->mNumRotationKeys ? fmin(first, keys->mRotationKeys[0].mTime) : first;
        first = keys->mNumScalingKeys ? fmin(first, keys->mScalingKeys[0].mTime) : first;
    }
    for (unsigned i = 0; i < from->mNumMorphMeshChannels; i++) {
        const struct aiMeshMorphAnim *keys = from->mMorphMeshChannels[i];
        first = keys->mNumKeys ? fmin(first, keys->mKeys[0].mTime) : first;
    }
    return first;
}

static bool add_animation(lmb_assimp *assimp, const struct aiAnimation *from,
                          lmb_source_clip *clip) {
    const double rate =
        from->mTicksPerSecond > 0 ? from->mTicksPerSecond : UNSTATED_TICKS_PER_SECOND;
    const clip_builder builder = {assimp, clip, rate, first_tick(from),
                                  lmb_path_has_extension(assimp->source->path, ".x")};
    clip->frame_rate = lmb_stated_frame_rate(rate); /* ticks may be seconds, or some fine unit */
    for (unsigned i = 0; i < from->mNumChannels; i++) {
        if (!add_joint_tracks(&builder, from->mChannels[i])) {
            return false;
        }
    }
    for (unsigned i = 0; i < from->mNumMorphMeshChannels; i++) {
        if (!add_morph_tracks(&builder, from->mMorphMeshChannels[i])) {
            return false;
        }
    }
    return true;
}

bool lmb_assimp_add_clips(lmb_assimp *assimp) {
    lmb_source *source = assimp->source;
    for (unsigned i = 0; i < assimp->scene->mNumAnimations; i++) {
        const struct aiAnimation *from = assimp->scene->mAnimations[i];
        if (from->mNumChannels == 0 && from->mNumMorphMeshChannels == 0) {
            continue;
        }
        lmb_source_clip *clip = lmb_source_add_clip(
            source, from->mName.data[0] ? lmb_assimp_name(assimp, &from->mName)
                                        : lmb_path_stem(&source->arena, source->path));
        if (!clip || !add_animation(assimp, from, clip)) {
            return false;
        }
    }
    return true;
}
