#include "render/fades.h"

#include "base/maths.h"

enum {
    MOST_PALETTE_TEXELS = 1 << 22 /* 64 MB */
};

typedef struct fading {
    lmb_batch_skin baked;
    GLuint playheads, palette_buffer;
} fading;

static size_t bytes_per_member(const lmb_batch_skin *baked) {
    return (size_t)baked->bake->bind_count *
           (baked->method == LMB_SKINNING_LINEAR ? sizeof(lmb_matrix) : sizeof(lmb_dual_quat));
}

int lmb_most_fading_members(const lmb_batch_skin *baked) {
    GLint texels = 0;
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &texels);
    const size_t bytes = (size_t)lmb_min_int(texels, MOST_PALETTE_TEXELS) * sizeof(lmb_vec4);
    return baked->bake->exact_fades ? (int)(bytes / bytes_per_member(baked)) : 0;
}

static GLuint use_program(lmb_frame *frame, const lmb_batch_skin *baked) {
    lmb_buffer defines = {0};
    lmb_define_skin(&defines, baked);
    lmb_define(&defines, true, "LMB_EXACT_FADES");
    lmb_program_desc desc = {
        .name = "fades",
        .vertex = {lmb_shader_file("skinning.glsl"), lmb_shader_file("fades.glsl")},
        .captured = {"matrix"}};
    if (baked->method != LMB_SKINNING_LINEAR) { /* in the order of lmb_dual_quat */
        desc.captured[0] = "real";
        desc.captured[1] = "dual";
        desc.captured[2] = "matrix";
    }
    return lmb_frame_use_program(frame, desc, &defines);
}

static bool fill_palette(lmb_frame *frame, const lmb_batch *batch, lmb_pass pass) {
    (void)pass;
    const fading *self = batch->subject;
    const GLuint program = use_program(frame, &self->baked);
    if (!program) {
        return false;
    }
    lmb_set_texture(program, "lmb_baked", LMB_UNIT_PALETTE, GL_TEXTURE_2D_ARRAY,
                    self->baked.palette);
    lmb_set_texture(program, "playheads", LMB_UNIT_INFLUENCES, GL_TEXTURE_BUFFER, self->playheads);
    lmb_set_int(program, "bind_count", batch->index_count);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, self->palette_buffer);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, batch->index_count * batch->instance_count);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
    return true;
}

static lmb_vec4 vector_of(lmb_playhead playhead, float fade) {
    return (lmb_vec4){playhead.frame, playhead.last_frame, playhead.first_frame, fade};
}

bool lmb_frame_add_fades(lmb_frame *frame, const lmb_batch_skin *baked, int first_instance,
                         int count, lmb_batch_skin *faded) {
    fading *self = LMB_NEW(&frame->arena, fading, 1);
    lmb_vec4 *playheads = LMB_NEW(&frame->arena, lmb_vec4, 2 * count);
    if (!self || !playheads) {
        return false;
    }
    const lmb_crowd_member *members = (const lmb_crowd_member *)frame->instances.data;
    for (int i = 0; i < count; i++) {
        const lmb_instance *animation = &members[first_instance + i].animation;
        playheads[2 * i] = vector_of(animation->now, animation->fade);
        playheads[2 * i + 1] = vector_of(animation->before, 0);
    }
    lmb_objects *objects = &frame->objects;
    *self = (fading){*baked,
                     lmb_objects_buffer_texture(objects, GL_RGBA32F, playheads,
                                                2 * (size_t)count * sizeof *playheads),
                     lmb_objects_buffer(objects, NULL, (size_t)count * bytes_per_member(baked))};
    *faded = (lmb_batch_skin){.influences = baked->influences,
                              .palette = lmb_objects_texture(objects, GL_TEXTURE_BUFFER),
                              .method = baked->method,
                              .first_instance = first_instance,
                              .binds_per_instance = baked->bake->bind_count};
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, self->palette_buffer);
    lmb_frame_add_batch(frame, &(lmb_batch){.passes = LMB_PASS_FADES,
                                            .index_count = baked->bake->bind_count,
                                            .instance_count = count,
                                            .draw = fill_palette,
                                            .subject = self});
    return true;
}
