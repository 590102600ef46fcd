/* A source's joints and clips as numbers, straight from its keys. A .limber file that is still a
 * model has no keys, and answers through the runtime. */
#include "base/maths.h"
#include "import/handle.h"
#include "source/edit/tracks.h"
#include "source/key_sampler.h"

static const lmb_model *cooked_of(const lmb_source *source) {
    return ((const lmb_handle *)source)->cooked;
}

lmb_joint lmb_source_joint_info(const lmb_source *source, int index) {
    if (index < 0 || index >= lmb_source_describe(source).joint_count) {
        return (lmb_joint){0};
    }
    if (cooked_of(source)) {
        return lmb_model_joint(cooked_of(source), index);
    }
    const lmb_source_joint *joint = &source->joints[index];
    return (lmb_joint){joint->name, joint->parent, joint->kind, joint->rest};
}

lmb_morph lmb_source_morph_info(const lmb_source *source, int index) {
    if (index < 0 || index >= lmb_source_describe(source).morph_count) {
        return (lmb_morph){0};
    }
    if (cooked_of(source)) {
        return lmb_model_morph(cooked_of(source), index);
    }
    return (lmb_morph){source->morphs[index].name, source->morphs[index].rest_weight};
}

lmb_clip_info lmb_source_clip_info(const lmb_source *source, int index) {
    if (index < 0 || index >= lmb_source_describe(source).clip_count) {
        return (lmb_clip_info){0};
    }
    if (cooked_of(source)) {
        const lmb_clip_info info = lmb_clip_describe(lmb_model_clip(cooked_of(source), index));
        return (lmb_clip_info){
            .name = info.name, .seconds = info.seconds, .frame_rate = info.frame_rate};
    }
    const lmb_source_clip *clip = &source->clips[index];
    return (lmb_clip_info){
        .name = clip->name, .seconds = clip->seconds, .frame_rate = lmb_clip_frame_rate(clip)};
}

/* ---- Sampling ---- */

/* `matrices` is room for one pose's. */
static void store_pose(const lmb_pose *pose, const lmb_model_info *info,
                       const lmb_sample_desc *desc, size_t time, lmb_matrix *matrices) {
    const size_t first = time * (size_t)info->joint_count;
    for (int i = 0; desc->locals && i < info->joint_count; i++) {
        desc->locals[first + (size_t)i] = lmb_pose_joint(pose, i);
    }
    matrices = desc->model_from_joint ? desc->model_from_joint + first : matrices;
    lmb_pose_joint_matrices(pose, matrices);
    for (int i = 0; desc->positions && i < info->joint_count; i++) {
        desc->positions[first + (size_t)i] = lmb_matrix_column(&matrices[i], 3);
    }
    for (int i = 0; desc->morph_weights && i < info->morph_count; i++) {
        desc->morph_weights[time * (size_t)info->morph_count + (size_t)i] =
            lmb_pose_morph_weights(pose)[i];
    }
}

static bool sample_model(const lmb_model *model, const lmb_sample_desc *desc, lmb_arena *scratch) {
    const lmb_model_info info = lmb_model_describe(model);
    const lmb_clip *clip = lmb_model_clip(model, desc->clip);
    const float seconds = lmb_clip_describe(clip).seconds;
    lmb_matrix *matrices = LMB_NEW(scratch, lmb_matrix, info.joint_count);
    lmb_pose *pose = matrices ? lmb_pose_create(model, scratch->allocator, scratch->error) : NULL;
    for (int i = 0; pose && i < desc->time_count; i++) {
        if (clip) {
            lmb_pose_sample(pose, clip, lmb_clamp(desc->times[i], 0, seconds), LMB_WRAP_CLAMP);
        }
        store_pose(pose, &info, desc, (size_t)i, matrices);
    }
    const bool sampled = pose != NULL;
    lmb_pose_destroy(pose);
    return sampled;
}

bool lmb_source_sample_clip(const lmb_source *source, const lmb_sample_desc *desc,
                            lmb_error *error) {
    if (!lmb_check_handle(source, error)) {
        return false;
    }
    const lmb_source_info info = lmb_source_describe(source);
    if (!desc || desc->time_count < 0 || (desc->time_count > 0 && !desc->times)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: sampling needs times", source->path);
    }
    if (desc->clip < -1 || desc->clip >= info.clip_count) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: has %d clips, so no clip %d", source->path,
                        info.clip_count, desc->clip);
    }
    /* Not like the source's arena, whose error other threads would share. */
    lmb_arena scratch = {
        .allocator = source->arena.allocator, .error = error, .subject = source->path};
    const bool sampled = cooked_of(source) ? sample_model(cooked_of(source), desc, &scratch)
                                           : lmb_sample_keys(source, desc, &scratch);
    lmb_arena_release(&scratch);
    return sampled;
}
