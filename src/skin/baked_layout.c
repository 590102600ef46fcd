/* Fits the clips into a texture that every graphics API accepts. */
#include "skin/baked_texture.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/maths.h"
#include "skin/baked_joints.h"

enum {
    MAX_FRAMES = 1 << 24 /* the shaders count frames in floats */
};

static int64_t divide_up(int64_t count, int64_t each) {
    return (count + each - 1) / each;
}

static int skeleton_frames(const lmb_bake *bake) {
    return bake->exact_fades ? 1 : 0;
}

/* Lays the clips end to end, each starting at a multiple of `alignment` frames. Returns false if
 * that takes too many layers or bytes. */
static bool place_clips(lmb_bake *bake, lmb_baked_clip *clips, int frames_per_layer, int alignment,
                        int max_layers) {
    int64_t next = 0;
    for (int i = 0; i < bake->clip_count; i++) {
        if (clips[i].frame_count == 0) {
            continue;
        }
        const int64_t first = divide_up(next, alignment) * alignment;
        next = first + clips[i].frame_count;
        if (next > MAX_FRAMES) {
            return false;
        }
        clips[i].first_frame = (int)first;
        clips[i].layer = (int)(first / frames_per_layer);
    }
    bake->layout.frames_per_layer = frames_per_layer;
    bake->height = frames_per_layer * bake->layout.rows_per_frame;
    bake->layer_count = (int)divide_up(next + skeleton_frames(bake), frames_per_layer);
    const uint64_t size = (uint64_t)bake->width * (uint64_t)bake->height *
                          (uint64_t)bake->layer_count * lmb_texel_bytes(bake);
    bake->size = (size_t)size;
    return bake->layer_count <= max_layers && size <= LMB_MAX_FILE_BYTES;
}

bool lmb_lay_out_bake(lmb_bake *bake, lmb_baked_clip *clips, int joint_count, int max_side,
                      int max_layers, lmb_error *error) {
    lmb_bake_layout *layout = &bake->layout;
    /* Joints follow the binds, so to shaders that know nothing of them they are further binds. */
    const int64_t slot_count =
        bake->exact_fades
            ? divide_up(lmb_exact_frame_texels(bake, joint_count), layout->texels_per_bind)
            : bake->bind_count;
    layout->rows_per_frame = (int)divide_up(slot_count, max_side / layout->texels_per_bind);
    layout->binds_per_row = (int)divide_up(slot_count, layout->rows_per_frame);
    bake->width = layout->binds_per_row * layout->texels_per_bind;
    const int most_frames = max_side / layout->rows_per_frame;
    if (most_frames == 0) {
        return lmb_fail(error, LMB_ERROR_LIMIT,
                        "one frame of %d binds does not fit a texture of %d texels a side: allow a "
                        "larger side",
                        bake->bind_count, max_side);
    }
    int longest = 1;
    int64_t total = skeleton_frames(bake);
    for (int i = 0; i < bake->clip_count; i++) {
        longest = lmb_max_int(longest, clips[i].frame_count);
        total += clips[i].frame_count;
    }
    const int apart = lmb_min_int(longest, most_frames);
    const int full = total < most_frames ? lmb_max_int((int)total, 1) : most_frames;
    const int64_t fewest_layers = total > most_frames ? divide_up(total, most_frames) : 1;
    const int even = (int)divide_up(total, fewest_layers);
    /* Exact fades give some clips many more frames, so a layer for each would be mostly empty. */
    if ((!bake->exact_fades && place_clips(bake, clips, apart, apart, max_layers)) ||
        place_clips(bake, clips, bake->exact_fades ? even : full, 1, max_layers)) {
        return true;
    }
    return lmb_fail(error, LMB_ERROR_LIMIT,
                    "%lld frames of %d binds do not fit %d layers of %d texels a side, within %zu "
                    "MB: lower the frame rate, bake fewer clips at a time, or allow a larger side",
                    (long long)total, bake->bind_count, max_layers, max_side,
                    LMB_MAX_FILE_BYTES >> 20);
}
