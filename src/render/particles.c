#include "render/particles.h"

#include "base/maths.h"
#include "render/mirrors.h"

#include <stdlib.h>

typedef struct placed_particle {
    lmb_particle particle;
    float distance;
    int number;
    bool begins_batch;
} placed_particle;

typedef struct swarm {
    GLuint particles, noise;
} swarm;

static int further_first(const void *left, const void *right) {
    const placed_particle *a = left;
    const placed_particle *b = right;
    return a->distance != b->distance ? (a->distance < b->distance ? 1 : -1)
                                      : a->number - b->number;
}

static int count_of(const lmb_emitter *emitter) {
    return emitter->life_seconds > 0
               ? lmb_max_int(lmb_min_int(emitter->count, LMB_MAX_PARTICLES), 0)
               : 0;
}

/* Returns the new count of `placed`. */
static int place(lmb_frame *frame, const lmb_emitter *emitter, placed_particle *placed, int count) {
    const lmb_lighting *lighting = &frame->scene->stage.lighting;
    const lmb_vec3 light = emitter->kind == LMB_EMITTER_FIRE
                               ? (lmb_vec3){1, 1, 1}
                               : lmb_vec3_add(lighting->above, lmb_vec3_scale(lighting->sun, 0.5F));
    for (int i = 0; i < count_of(emitter); i++) {
        lmb_particle particle = lmb_emitter_particle(emitter, i);
        const float reach = particle.radius + lmb_vec3_length(particle.stretch);
        const float distance = lmb_vec3_distance(particle.position, frame->lens.view.eye);
        if (reach > 0 && isfinite(distance) && lmb_frame_sees(frame, particle.position, reach)) {
            const lmb_vec3 corner = {1.5F * reach, 1.5F * reach, 1.5F * reach};
            lmb_frame_include(frame,
                              (lmb_box){lmb_vec3_sub(particle.position, corner),
                                        lmb_vec3_add(particle.position, corner)},
                              LMB_PASS_BLENDED);
            particle.color.x *= light.x;
            particle.color.y *= light.y;
            particle.color.z *= light.z;
            placed[count] = (placed_particle){particle, distance, count, false};
            count++;
        }
    }
    return count;
}

static void mark_cuts(const lmb_frame *frame, placed_particle *placed, int count) {
    const lmb_batch *batches = (const lmb_batch *)frame->batches.data;
    for (size_t b = 0; b < frame->batches.size / sizeof *batches; b++) {
        for (int i = 0; batches[b].passes & LMB_PASS_BLENDED && i < count; i++) {
            if (placed[i].distance <= batches[b].distance) {
                placed[i].begins_batch = true;
                break;
            }
        }
    }
}

static bool draw_swarm(lmb_frame *frame, const lmb_batch *batch, lmb_pass pass) {
    const swarm *self = batch->subject;
    const GLuint program = lmb_frame_use_scenery(frame, "particles.glsl", pass, false);
    if (program) {
        lmb_set_texture(program, "particles", LMB_UNIT_PALETTE, GL_TEXTURE_BUFFER, self->particles);
        lmb_set_texture(program, "noise", LMB_UNIT_COLOR, GL_TEXTURE_2D, self->noise);
        lmb_set_float(program, "pixel_per_metre", lmb_frame_pixel_metres(frame, 1));
        lmb_set_vec3(program, "view_up", frame->lens.view.up);
        glDrawArrays(GL_TRIANGLES, batch->first_index, batch->index_count);
    }
    return program != 0;
}

static bool add_batches(lmb_frame *frame, const placed_particle *placed, int count) {
    swarm *self = LMB_NEW(&frame->arena, swarm, 1);
    lmb_particle *particles = LMB_NEW(&frame->arena, lmb_particle, count);
    if (!self || !particles) {
        return false;
    }
    for (int i = 0, first = 0; i < count; i++) {
        particles[i] = placed[i].particle;
        if (i + 1 == count || placed[i + 1].begins_batch) {
            lmb_frame_add_batch(frame, &(lmb_batch){.passes = LMB_PASS_BLENDED,
                                                    .first_index = 6 * first,
                                                    .index_count = 6 * (i + 1 - first),
                                                    .instance_count = 1,
                                                    .distance = placed[first].distance,
                                                    .draw = draw_swarm,
                                                    .subject = self});
            first = i + 1;
        }
    }
    self->particles = lmb_objects_buffer_texture(&frame->objects, GL_RGBA32F, particles,
                                                 (size_t)count * sizeof *particles);
    self->noise = lmb_paintings_get(frame->paintings, LMB_PAINTING_NOISE, &frame->arena);
    return self->noise != 0;
}

bool lmb_frame_add_particles(lmb_frame *frame) {
    const lmb_scene *scene = frame->scene;
    size_t most = 0;
    for (int i = 0; i < scene->emitter_count; i++) {
        most += (size_t)count_of(&scene->emitters[i]);
    }
    if (most == 0) {
        return true;
    }
    placed_particle *placed = LMB_NEW(&frame->arena, placed_particle, most);
    if (!placed) {
        return false;
    }
    int count = 0;
    for (int i = 0; i < scene->emitter_count; i++) {
        count = place(frame, &scene->emitters[i], placed, count);
    }
    qsort(placed, (size_t)count, sizeof *placed, further_first);
    mark_cuts(frame, placed, count);
    return count == 0 || add_batches(frame, placed, count);
}
