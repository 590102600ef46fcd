#include "scene/detach.h"

typedef struct copier {
    lmb_arena *arena;
    bool failed;
} copier;

/* NULL stays NULL, since a scene gives that a meaning. */
static void *copy(copier *self, const void *items, size_t count, size_t item_size) {
    void *copied = items ? lmb_arena_copy(self->arena, items, count, item_size) : NULL;
    self->failed |= items && !copied;
    return copied;
}

#define COPY(self, items, count) copy((self), (items), (size_t)(count), sizeof *(items))

static const lmb_texture *copy_texture(copier *self, const lmb_texture *texture) {
    lmb_texture *copied = COPY(self, texture, 1);
    if (copied) {
        copied->name = "";
        copied->pixels = copy(self, texture->pixels, texture->size, 1);
    }
    return copied;
}

static void detach_stage(copier *self, lmb_stage *stage) {
    for (int i = 0; i < LMB_COUNT_OF(stage->sky.faces); i++) {
        stage->sky.faces[i] = copy_texture(self, stage->sky.faces[i]);
    }
    lmb_terrain *terrain = &stage->terrain;
    terrain->heights = COPY(self, terrain->heights, terrain->columns * terrain->rows);
    terrain->texture = copy_texture(self, terrain->texture);
}

static const lmb_figure *copy_figures(copier *self, const lmb_figure *figures, int count) {
    lmb_figure *copied = COPY(self, figures, count);
    for (int i = 0; copied && i < count; i++) {
        const lmb_model_info info = lmb_model_describe(figures[i].model);
        copied[i].model_from_joint = COPY(self, figures[i].model_from_joint, info.joint_count);
        copied[i].morph_weights = COPY(self, figures[i].morph_weights, info.morph_count);
        copied[i].hidden_meshes = COPY(self, figures[i].hidden_meshes, info.mesh_count);
    }
    return copied;
}

static const lmb_crowd *copy_crowds(copier *self, const lmb_crowd *crowds, int count) {
    lmb_crowd *copied = COPY(self, crowds, count);
    for (int i = 0; copied && i < count; i++) {
        copied[i].members = COPY(self, crowds[i].members, crowds[i].member_count);
    }
    return copied;
}

/* The trees of a grove follow one another, and share one texture. */
static const lmb_tree *copy_trees(copier *self, const lmb_tree *trees, int count) {
    lmb_tree *copied = COPY(self, trees, count);
    for (int i = 0; copied && i < count; i++) {
        const bool shares = i > 0 && trees[i].texture == trees[i - 1].texture;
        copied[i].texture = shares ? copied[i - 1].texture : copy_texture(self, trees[i].texture);
    }
    return copied;
}

bool lmb_scene_detach(lmb_scene *scene, lmb_arena *arena) {
    copier self = {.arena = arena};
    detach_stage(&self, &scene->stage);
    scene->figures = copy_figures(&self, scene->figures, scene->figure_count);
    scene->crowds = copy_crowds(&self, scene->crowds, scene->crowd_count);
    scene->trees = copy_trees(&self, scene->trees, scene->tree_count);
    scene->lights = COPY(&self, scene->lights, scene->light_count);
    scene->mirrors = COPY(&self, scene->mirrors, scene->mirror_count);
    scene->emitters = COPY(&self, scene->emitters, scene->emitter_count);
    return !self.failed;
}
