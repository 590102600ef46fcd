#include "render/trees.h"

#include "base/maths.h"
#include "render/mirrors.h"

#include <stdlib.h>

/* As trees.glsl reads it. */
typedef struct card {
    lmb_vec3 foot;
    float height;
    lmb_vec3 tint;
    float half_width; /* negative turns the picture over */
} card;

typedef struct placed_tree {
    const lmb_tree *tree;
    float distance;
} placed_tree;

typedef struct wood {
    GLuint cards, texture;
} wood;

static bool look_alike(const lmb_tree *a, const lmb_tree *b) {
    return a->texture == b->texture && (a->texture || a->kind == b->kind);
}

static int nearer_first(const void *left, const void *right) {
    const placed_tree *a = left;
    const placed_tree *b = right;
    return a->distance != b->distance ? (a->distance > b->distance ? 1 : -1)
                                      : (a->tree > b->tree) - (a->tree < b->tree);
}

static card card_of(const lmb_frame *frame, const lmb_tree *tree) {
    const lmb_texture *image = tree->texture;
    const float aspect = image ? (float)image->width / (float)image->height : 1;
    const float side = !image && (tree - frame->scene->trees) % 2 ? -0.5F : 0.5F;
    return (card){tree->foot, tree->height, tree->tint, side * aspect * tree->height};
}

static lmb_box bounds_of(card tree) {
    const float half = fabsf(tree.half_width);
    return (lmb_box){lmb_vec3_sub(tree.foot, (lmb_vec3){half, 0.05F * tree.height, half}),
                     lmb_vec3_add(tree.foot, (lmb_vec3){half, tree.height, half})};
}

static bool draw_wood(lmb_frame *frame, const lmb_batch *batch, lmb_pass pass) {
    const wood *self = batch->subject;
    const GLuint program = lmb_frame_use_scenery(frame, "trees.glsl", pass, false);
    if (!program) {
        return false;
    }
    lmb_set_texture(program, "cards", LMB_UNIT_PALETTE, GL_TEXTURE_BUFFER, self->cards);
    lmb_set_texture(program, "image", LMB_UNIT_COLOR, GL_TEXTURE_2D, self->texture);
    if (pass == LMB_PASS_SOLID) {
        glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
        glEnable(GL_SAMPLE_ALPHA_TO_ONE);
    }
    glDrawArrays(GL_TRIANGLES, batch->first_index, batch->index_count);
    glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    glDisable(GL_SAMPLE_ALPHA_TO_ONE);
    return true;
}

/* Appends the card of a tree that matters to the pass, and makes room for it. */
static void offer(lmb_frame *frame, const placed_tree *placed, lmb_pass pass, card **next) {
    const card tree = card_of(frame, placed->tree);
    const lmb_box bounds = bounds_of(tree);
    const float radius = lmb_box_longest_side(bounds);
    if (pass == LMB_PASS_SOLID && lmb_frame_sees(frame, lmb_box_center(bounds), 0.75F * radius)) {
        lmb_frame_include(frame, bounds, pass);
        *(*next)++ = tree;
    }
    const float shadow = tree.height / lmb_max(frame->scene->stage.lighting.to_sun.y, 0.2F);
    if (pass == LMB_PASS_CANOPY && isfinite(radius + lmb_vec3_length(tree.foot))) {
        /* The map holds them all, so that shadows keep still as the camera moves. */
        frame->trees = lmb_box_union(frame->trees, bounds);
        if (lmb_frame_sees(frame, tree.foot, 3 * shadow)) {
            *(*next)++ = tree;
        }
    }
}

/* Adds all the trees that look like `placed[0]`, and moves the others to the front. */
static bool add_wood(lmb_frame *frame, placed_tree *placed, int *count, card *cards) {
    const lmb_tree *model = placed[0].tree;
    wood *self = LMB_NEW(&frame->arena, wood, 1);
    const lmb_painting painting =
        model->kind == LMB_TREE_CONIFER ? LMB_PAINTING_CONIFER : LMB_PAINTING_BROADLEAF;
    if (!self) {
        return false;
    }
    self->texture = model->texture ? lmb_objects_image(&frame->objects, model->texture, true)
                                   : lmb_paintings_get(frame->paintings, painting, &frame->arena);
    card *next = cards;
    for (int casts = 0; casts < 2; casts++) {
        const lmb_pass pass = casts ? LMB_PASS_CANOPY : LMB_PASS_SOLID;
        const int first = (int)(next - cards);
        for (int i = 0; i < *count; i++) {
            if (look_alike(placed[i].tree, model)) {
                offer(frame, &placed[i], pass, &next);
            }
        }
        lmb_frame_add_batch(frame, &(lmb_batch){.passes = pass,
                                                .first_index = 6 * first,
                                                .index_count = 6 * ((int)(next - cards) - first),
                                                .instance_count = 1,
                                                .draw = draw_wood,
                                                .subject = self});
    }
    self->cards = lmb_objects_buffer_texture(&frame->objects, GL_RGBA32F, cards,
                                             (size_t)(next - cards) * sizeof *cards);
    int left = 0;
    for (int i = 0; i < *count; i++) {
        if (!look_alike(placed[i].tree, model)) {
            placed[left++] = placed[i];
        }
    }
    *count = left;
    return self->texture || model->texture;
}

bool lmb_frame_add_trees(lmb_frame *frame) {
    const lmb_scene *scene = frame->scene;
    int count = scene->tree_count;
    if (count <= 0) {
        return true;
    }
    placed_tree *placed = LMB_NEW(&frame->arena, placed_tree, count);
    card *cards = LMB_NEW(&frame->arena, card, 2 * (size_t)count);
    if (!placed || !cards) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const float distance = lmb_vec3_distance(scene->trees[i].foot, scene->camera.eye);
        placed[i] = (placed_tree){&scene->trees[i], lmb_min(distance, FLT_MAX)};
    }
    qsort(placed, (size_t)count, sizeof *placed, nearer_first);
    while (count > 0) {
        if (!add_wood(frame, placed, &count, cards)) {
            return false;
        }
    }
    return true;
}
