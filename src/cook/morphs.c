#include "cook/morphs.h"

#include "base/limits.h"
#include "base/maths.h"

/* The shapes are walked three times, always in the same order. */
typedef enum pass {
    COUNT_PATCHES,
    MARK_BLOCKS,
    WRITE_DELTAS
} pass;

typedef struct tile_state {
    const lmb_source_shape *shape; /* the last that was met here */
    uint32_t patch_count;
} tile_state;

typedef struct patching {
    const lmb_cooking *cooking;
    int tile_count;
    tile_state *tiles;
    uint32_t *starts;
    lmb_patch *patches;
    lmb_row *deltas;
} patching;

static uint32_t count_blocks(uint32_t mask) {
    return (uint32_t)lmb_count_lanes(mask);
}

static void add_delta(lmb_row *rows, uint32_t lane, const lmb_vec3 *deltas, int index) {
    if (deltas) {
        rows[0].lanes[lane] += deltas[index].x;
        rows[1].lanes[lane] += deltas[index].y;
        rows[2].lanes[lane] += deltas[index].z;
    }
}

static void visit_shape(const patching *work, pass step, const uint32_t *places,
                        const lmb_source_shape *shape) {
    const uint32_t row_count = work->cooking->facts.delta_rows;
    for (int i = 0; i < shape->count; i++) {
        const uint32_t place = places[shape->vertices[i]];
        tile_state *tile = &work->tiles[place / LMB_TILE_VERTICES];
        tile->patch_count += tile->shape != shape;
        tile->shape = shape;
        if (step == COUNT_PATCHES) {
            continue;
        }
        lmb_patch *patch =
            &work->patches[work->starts[place / LMB_TILE_VERTICES] + tile->patch_count - 1];
        const uint32_t block = 1U << place % LMB_TILE_VERTICES / LMB_ROW_LANES;
        if (step == MARK_BLOCKS) {
            patch->morph = (uint32_t)shape->morph;
            patch->blocks |= block;
            continue;
        }
        lmb_row *rows = work->deltas + patch->first_delta_row +
                        count_blocks(patch->blocks & (block - 1)) * row_count;
        add_delta(rows, place % LMB_ROW_LANES, shape->positions, i);
        add_delta(rows + 3, place % LMB_ROW_LANES, shape->normals, i);
        if (row_count > 6) {
            add_delta(rows + 6, place % LMB_ROW_LANES, shape->tangents, i);
        }
    }
}

static void visit_shapes(const patching *work, pass step) {
    const lmb_source *source = work->cooking->source;
    for (int i = 0; i < work->tile_count; i++) {
        work->tiles[i] = (tile_state){0};
    }
    for (int i = 0; i < source->mesh_count; i++) {
        /* Instances share their shapes, and may share a tile, and then share the patch too. */
        for (int shape = 0; shape < source->meshes[i].shape_count; shape++) {
            visit_shape(work, step, work->cooking->meshes[i].places,
                        &source->meshes[i].shapes[shape]);
        }
    }
}

static uint32_t delta_rows_for(const lmb_source *source) {
    int rows = 3;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        for (int shape = 0; shape < mesh->shape_count; shape++) {
            rows = lmb_max_int(rows, mesh->shapes[shape].normals ? 6 : 3);
            rows = lmb_max_int(rows, mesh->shapes[shape].tangents && mesh->tangents ? 9 : 3);
        }
    }
    return (uint32_t)rows;
}

static bool make_patches(lmb_cooking *cooking, patching *work) {
    visit_shapes(work, COUNT_PATCHES);
    for (int i = 0; i < work->tile_count; i++) {
        work->starts[i + 1] = work->starts[i] + work->tiles[i].patch_count;
    }
    const uint32_t patch_count = work->starts[work->tile_count];
    work->patches = LMB_NEW(&cooking->arena, lmb_patch, patch_count);
    if (!work->patches) {
        return false;
    }
    visit_shapes(work, MARK_BLOCKS);
    uint32_t row_count = 0;
    for (uint32_t i = 0; i < patch_count; i++) {
        work->patches[i].first_delta_row = row_count;
        row_count += count_blocks(work->patches[i].blocks) * cooking->facts.delta_rows;
    }
    if (row_count > LMB_MAX_FILE_BYTES / sizeof(lmb_row)) {
        return lmb_source_fail(cooking->source, LMB_ERROR_LIMIT,
                               "its morphs are past the limit of 2 GB");
    }
    cooking->sections.counts.patches = (int)patch_count;
    cooking->sections.counts.deltas = (int)row_count;
    work->deltas = lmb_new_rows(&cooking->arena, row_count);
    return work->deltas != NULL;
}

bool lmb_cook_morphs(lmb_cooking *cooking) {
    const int tile_count =
        ((int)cooking->facts.vertex_count + LMB_TILE_VERTICES - 1) / LMB_TILE_VERTICES;
    cooking->facts.delta_rows = delta_rows_for(cooking->source);
    patching work = {.cooking = cooking,
                     .tile_count = tile_count,
                     .tiles = LMB_NEW(&cooking->arena, tile_state, tile_count),
                     .starts = LMB_NEW(&cooking->arena, uint32_t, tile_count + 1)};
    if (!work.tiles || !work.starts || !make_patches(cooking, &work)) {
        return false;
    }
    visit_shapes(&work, WRITE_DELTAS);
    cooking->sections.patch_starts = work.starts;
    cooking->sections.patches = work.patches;
    cooking->sections.deltas = work.deltas;
    cooking->sections.counts.patch_starts = tile_count + 1;
    return true;
}
