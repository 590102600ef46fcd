#include "cook/cook.h"

#include "base/assert.h"
#include "cook/body.h"
#include "cook/bounds.h"
#include "cook/clips.h"
#include "cook/events.h"
#include "cook/materials.h"
#include "cook/mirror.h"
#include "cook/morphs.h"
#include "cook/skeleton.h"
#include "cook/springs.h"
#include "cook/triangles.h"
#include "cook/vertices.h"
#include "model/chunks.h"
#include "source/edit/measure.h"

#include <string.h>

static const float USUAL_TOLERANCE = 0.0001F;

static void choose_tolerance(lmb_cooking *cooking, float metres) {
    const bool is_unitless = cooking->source->is_unitless;
    const float height = cooking->height > 0 ? cooking->height : LMB_USUAL_HEIGHT;
    cooking->height = height;
    cooking->facts.is_unitless = is_unitless;
    cooking->facts.metres_per_unit = is_unitless ? LMB_USUAL_HEIGHT / height : 1;
    cooking->tolerance = metres > 0 ? metres / cooking->facts.metres_per_unit
                                    : USUAL_TOLERANCE * height / LMB_USUAL_HEIGHT;
}

static lmb_model *assemble(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    if (cooking->strings.failed || cooking->clip_data.failed) {
        lmb_source_set_error(source, LMB_ERROR_MEMORY, "out of memory");
        return NULL;
    }
    if (cooking->strings.size > INT32_MAX || cooking->clip_data.size > INT32_MAX) {
        lmb_source_set_error(source, LMB_ERROR_LIMIT,
                             "its names or clips are past the limit of 2 GB");
        return NULL;
    }
    lmb_sections *sections = &cooking->sections;
    sections->strings = (const char *)cooking->strings.data;
    sections->counts.strings = (int)cooking->strings.size;
    sections->clip_data = cooking->clip_data.data;
    sections->counts.clip_data = (int)cooking->clip_data.size;
    const lmb_arena *arena = &source->arena;
    size_t size = 0;
    uint8_t *bytes = lmb_model_assemble(&cooking->facts, sections, &size, source->path,
                                        arena->allocator, arena->error);
    if (!bytes) {
        return NULL;
    }
    /* Pixels are most of a model, so they go straight to their place. */
    const lmb_chunk_record *pixels = lmb_find_chunk(bytes, "PIXL");
    for (int i = 0; !sections->pixels && i < sections->counts.textures; i++) {
        const lmb_texture_record *texture = &sections->textures[i];
        memcpy(bytes + pixels->offset + texture->offset, cooking->images[i]->pixels, texture->size);
    }
    lmb_model_seal(bytes, size);
    return lmb_model_open(bytes, size, source->path, arena->allocator, arena->error);
}

static lmb_cooking begin(const lmb_source *source) {
    return (lmb_cooking){.source = source,
                         .arena = lmb_arena_like(&source->arena),
                         .strings = {.allocator = source->arena.allocator},
                         .clip_data = {.allocator = source->arena.allocator}};
}

static lmb_model *finish(lmb_cooking *cooking, bool cooked) {
    lmb_model *model = cooked ? assemble(cooking) : NULL;
    lmb_buffer_release(&cooking->clip_data);
    lmb_buffer_release(&cooking->strings);
    lmb_arena_release(&cooking->arena);
    return model;
}

lmb_model *lmb_cook(const lmb_source *source, float tolerance) {
    lmb_cooking cooking = begin(source);
    const bool measured =
        lmb_cook_skeleton(&cooking) && lmb_cook_binds(&cooking) && lmb_cook_bounds(&cooking);
    choose_tolerance(&cooking, tolerance);
    const bool cooked = measured && lmb_cook_vertices(&cooking) && lmb_cook_triangles(&cooking) &&
                        lmb_cook_morphs(&cooking) && lmb_cook_materials(&cooking) &&
                        lmb_cook_clips(&cooking) && lmb_cook_events(&cooking) &&
                        lmb_cook_body(&cooking) && lmb_cook_mirror(&cooking) &&
                        lmb_cook_springs(&cooking);
    return finish(&cooking, cooked);
}

static lmb_cooking begin_again(const lmb_model *model, const lmb_source *source) {
    const lmb_sections *sections = &model->sections;
    lmb_cooking cooking = begin(source);
    cooking.facts = model->facts;
    cooking.sections = *sections;
    cooking.skeleton = model->skeleton;
    lmb_buffer_append(&cooking.strings, sections->strings, (size_t)sections->counts.strings);
    lmb_buffer_append(&cooking.clip_data, sections->clip_data, (size_t)sections->counts.clip_data);
    return cooking;
}

lmb_model *lmb_recook_materials(const lmb_model *model, const lmb_source *source) {
    LMB_ASSERT(source->material_count == model->sections.counts.materials);
    lmb_cooking cooking = begin_again(model, source);
    cooking.sections.pixels = NULL;
    return finish(&cooking, lmb_cook_materials(&cooking));
}

lmb_model *lmb_recook_body(const lmb_model *model, const lmb_source *source) {
    LMB_ASSERT(source->joint_count == model->sections.counts.joints);
    lmb_cooking cooking = begin_again(model, source);
    return finish(&cooking, lmb_cook_body(&cooking) && lmb_cook_mirror(&cooking));
}
