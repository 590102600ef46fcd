#include "scene/crowd_bake.h"

#include "base/maths.h"
#include "limber/events.h"
#include "skin/poser.h"

#include <string.h>

#define SHORTEST_SECONDS 0.25F /* of a clip that is more than a pose */
#define LOOP_GAP 0.005F        /* between a loop's ends, as a share of the figure's size */

typedef enum fitness {
    STILL,
    MOVING,
    LOOPING,
    FITNESS_COUNT
} fitness;

typedef struct loop_test {
    lmb_model_info info;
    lmb_poser poser;
    lmb_matrix *first; /* the joints at a clip's start */
} loop_test;

static bool ends_as_it_starts(const loop_test *self, const lmb_clip *clip) {
    const lmb_matrix *joints = self->poser.model_from_joint;
    lmb_poser_matrices(&self->poser, clip, 0);
    memcpy(self->first, joints, (size_t)self->info.joint_count * sizeof *joints);
    lmb_poser_matrices(&self->poser, clip, lmb_clip_describe(clip).seconds);
    float gap = 0;
    for (int i = 0; i < self->info.joint_count; i++) {
        gap = lmb_max(gap, lmb_vec3_distance(lmb_matrix_column(&joints[i], 3),
                                             lmb_matrix_column(&self->first[i], 3)));
    }
    return gap <= LOOP_GAP * lmb_vec3_length(lmb_box_size(self->info.bounds));
}

static fitness fitness_of(const loop_test *self, const lmb_clip *clip) {
    if (!(lmb_clip_describe(clip).seconds > SHORTEST_SECONDS)) {
        return STILL;
    }
    return lmb_clip_looping(clip) != LMB_LOOPING_ONCE && ends_as_it_starts(self, clip) ? LOOPING
                                                                                       : MOVING;
}

/* Of too many, it takes some from all through the list, in which like clips often lie together. */
static void choose(const fitness *fitnesses, int clip_count, int most, bool *wanted) {
    int at_least[FITNESS_COUNT] = {0};
    for (int i = 0; i < clip_count; i++) {
        for (fitness level = STILL; level <= fitnesses[i]; level++) {
            at_least[level]++;
        }
    }
    const fitness demand = at_least[LOOPING] > 1 ? LOOPING : at_least[MOVING] > 0 ? MOVING : STILL;
    for (int i = 0, rank = 0; i < clip_count; i++) {
        if (fitnesses[i] >= demand) {
            wanted[i] = rank++ * most % at_least[demand] < most;
        }
    }
}

static bool choose_mix(const lmb_model *model, int most, bool *wanted, lmb_arena *arena) {
    loop_test self = {.info = lmb_model_describe(model)};
    self.first = LMB_NEW(arena, lmb_matrix, self.info.joint_count);
    fitness *fitnesses = LMB_NEW(arena, fitness, self.info.clip_count);
    const bool is_ready = lmb_poser_init(&self.poser, model, arena) && self.first && fitnesses;
    if (is_ready) {
        for (int i = 0; i < self.info.clip_count; i++) {
            fitnesses[i] = fitness_of(&self, lmb_model_clip(model, i));
        }
        choose(fitnesses, self.info.clip_count, most, wanted);
    }
    lmb_poser_release(&self.poser);
    return is_ready;
}

lmb_bake *lmb_bake_for_crowd(const lmb_model *model, const lmb_clip *clip, int member_count,
                             lmb_bake_desc desc, lmb_error *error) {
    lmb_arena arena = {.error = error, .subject = "the crowd"};
    const int clip_count = lmb_model_describe(model).clip_count;
    bool *wanted = LMB_NEW(&arena, bool, clip_count);
    for (int i = 0; wanted && i < clip_count; i++) {
        wanted[i] = lmb_model_clip(model, i) == clip;
    }
    const int most = lmb_min_int(2 * member_count, LMB_MOST_MIXED_CLIPS); /* each plays two */
    const bool is_chosen = wanted && (clip || choose_mix(model, most, wanted, &arena));
    desc.wanted_clips = wanted;
    desc.skip_measuring = true;
    desc.exact_fades = !clip;
    lmb_bake *bake = is_chosen ? lmb_bake_create(model, &desc, error) : NULL;
    lmb_arena_release(&arena);
    return bake;
}
