/* Cuts a range of vertices into the runs of whole blocks that the kernel takes. */
#include "base/maths.h"
#include "base/parallel.h"
#include "skin/kernels.h"

#include <string.h>

enum {
    MOST_VERTEX_FLOATS = LMB_SURFACE_ROWS + LMB_TANGENT_ROWS,
};

typedef struct skinning {
    const lmb_model *model;
    const lmb_skin_desc *desc;
    lmb_streams out; /* at desc->first_vertex */
    lmb_dual_quat_cache *cache;
} skinning;

static lmb_stream make_stream(float *first, size_t stride_bytes, size_t floats) {
    return (lmb_stream){first, stride_bytes ? stride_bytes / sizeof(float) : floats};
}

static lmb_stream advanced(lmb_stream stream, int vertices) {
    stream.first = stream.first ? stream.first + (size_t)vertices * stream.stride : NULL;
    return stream;
}

static lmb_streams streams_at(const skinning *work, int vertex) {
    const int done = vertex - work->desc->first_vertex;
    return (lmb_streams){advanced(work->out.positions, done), advanced(work->out.normals, done),
                         advanced(work->out.tangents, done)};
}

/* `morphed` stands in for the vertices of the tile that the blocks are in, unless it is NULL. */
static void run_kernel(const skinning *work, const lmb_tile *morphed, int block, int block_count,
                       lmb_streams out) {
    const lmb_sections *sections = &work->model->sections;
    const int index = morphed ? block % LMB_TILE_BLOCKS : block;
    lmb_skin_job job = {.block_count = block_count,
                        .surfaces = (morphed ? morphed->surfaces : sections->surfaces) +
                                    index * LMB_SURFACE_ROWS,
                        .block_starts = sections->block_starts + block,
                        .block_binds = sections->block_binds,
                        .weights = sections->weights,
                        .matrices = work->desc->matrices,
                        .cache = work->cache,
                        .has_quick_normals = work->desc->quick_normals,
                        .out = out};
    if (out.tangents.first) {
        job.tangents =
            (morphed ? morphed->tangents : sections->tangents) + index * LMB_TANGENT_ROWS;
    }
    if (work->cache && work->desc->method == LMB_SKINNING_AS_SAVED) {
        job.shares = sections->dual_quaternion_shares + block;
    }
    LMB_KERNEL_FOR(work->model->skeleton.isa, lmb_skin_blocks)(&job);
}

static void copy_vertices(lmb_stream to, const float *from, int count, size_t floats) {
    for (int i = 0; to.first && i < count; i++) {
        memcpy(advanced(to, i).first, from + i * MOST_VERTEX_FLOATS, floats * sizeof(float));
    }
}

/* Skins the whole block aside, and copies the vertices that were asked for. */
static void skin_part_of_block(const skinning *work, const lmb_tile *morphed, int first, int end) {
    float aside[LMB_ROW_LANES * MOST_VERTEX_FLOATS];
    const lmb_streams out = streams_at(work, first);
    run_kernel(work, morphed, first / LMB_ROW_LANES, 1,
               (lmb_streams){{aside, MOST_VERTEX_FLOATS},
                             {aside + 3, MOST_VERTEX_FLOATS},
                             {out.tangents.first ? aside + 6 : NULL, MOST_VERTEX_FLOATS}});
    const float *wanted = aside + first % LMB_ROW_LANES * MOST_VERTEX_FLOATS;
    copy_vertices(out.positions, wanted, end - first, 3);
    copy_vertices(out.normals, wanted + 3, end - first, 3);
    copy_vertices(out.tangents, wanted + 6, end - first, 4);
}

static void skin_range(const skinning *work, const lmb_tile *morphed, int first, int end) {
    const int first_whole = lmb_min_int(lmb_rows_for(first) * LMB_ROW_LANES, end);
    const int whole_blocks = (end - first_whole) / LMB_ROW_LANES;
    const int end_of_whole = first_whole + whole_blocks * LMB_ROW_LANES;
    if (first < first_whole) {
        skin_part_of_block(work, morphed, first, first_whole);
    }
    if (whole_blocks > 0) {
        run_kernel(work, morphed, first_whole / LMB_ROW_LANES, whole_blocks,
                   streams_at(work, first_whole));
    }
    if (end_of_whole < end) {
        skin_part_of_block(work, morphed, end_of_whole, end);
    }
}

static void copy_tile(const lmb_sections *sections, int tile, lmb_tile *copy) {
    const size_t first = (size_t)tile * LMB_TILE_BLOCKS;
    const size_t count = (size_t)lmb_min_int(
        sections->counts.surfaces / LMB_SURFACE_ROWS - (int)first, LMB_TILE_BLOCKS);
    memcpy(copy->surfaces, sections->surfaces + first * LMB_SURFACE_ROWS,
           count * sizeof(lmb_row[LMB_SURFACE_ROWS]));
    if (sections->counts.tangents > 0) {
        memcpy(copy->tangents, sections->tangents + first * LMB_TANGENT_ROWS,
               count * sizeof(lmb_row[LMB_TANGENT_ROWS]));
    }
}

/* Returns false, and leaves `morphed` alone, if no morph with a weight moves the tile. */
static bool morph_tile(const skinning *work, int tile, lmb_tile *morphed) {
    const lmb_sections *sections = &work->model->sections;
    bool is_moved = false;
    for (uint32_t i = sections->patch_starts[tile]; i < sections->patch_starts[tile + 1]; i++) {
        const lmb_patch *patch = &sections->patches[i];
        const float weight = work->desc->morph_weights[patch->morph];
        if (weight == 0) {
            continue;
        }
        if (!is_moved) {
            copy_tile(sections, tile, morphed);
            is_moved = true;
        }
        LMB_KERNEL_FOR(work->model->skeleton.isa, lmb_add_patch)
        (work->model, patch, weight, morphed);
    }
    return is_moved;
}

static void skin_with_morphs(const skinning *work, int first, int end) {
    lmb_tile morphed;
    int done = first;
    for (int tile = first / LMB_TILE_VERTICES; tile * LMB_TILE_VERTICES < end; tile++) {
        if (morph_tile(work, tile, &morphed)) {
            const int start = lmb_max_int(tile * LMB_TILE_VERTICES, first);
            skin_range(work, NULL, done, start);
            done = lmb_min_int((tile + 1) * LMB_TILE_VERTICES, end);
            skin_range(work, &morphed, start, done);
        }
    }
    skin_range(work, NULL, done, end);
}

static void skin_vertices(const skinning *work, int first, int end) {
    if (work->desc->morph_weights && work->model->sections.counts.patches > 0) {
        skin_with_morphs(work, first, end);
    } else {
        skin_range(work, NULL, first, end);
    }
}

static void skin_with_dual_quats(skinning work, int first, int end) {
    lmb_dual_quat_cache cache;
    memset(cache.binds, 0xFF, sizeof cache.binds);
    work.cache = &cache;
    skin_vertices(&work, first, end);
}

static bool is_valid(const lmb_model *model, const lmb_skin_desc *desc) {
    return model && desc && desc->first_vertex >= 0 && desc->vertex_count >= 0 &&
           desc->vertex_count <= (int)model->facts.vertex_count - desc->first_vertex &&
           desc->stride % sizeof(float) == 0;
}

bool lmb_skin(const lmb_model *model, const lmb_skin_desc *desc) {
    if (!is_valid(model, desc)) {
        return false;
    }
    const int first = desc->first_vertex;
    const int end =
        desc->vertex_count ? first + desc->vertex_count : (int)model->facts.vertex_count;
    skinning work = {.model = model,
                     .desc = desc,
                     .out = {make_stream(desc->positions, desc->stride, 3),
                             make_stream(desc->normals, desc->stride, 3),
                             make_stream(desc->tangents, desc->stride, 4)}};
    if (desc->tangents && model->sections.counts.tangents == 0) {
        for (int i = 0; i < end - first; i++) {
            memset(advanced(work.out.tangents, i).first, 0, sizeof(lmb_vec4));
        }
        work.out.tangents.first = NULL;
    }
    const bool was_saved_so = model->sections.counts.dual_quaternion_shares > 0;
    if (desc->method == LMB_SKINNING_DUAL_QUATERNION ||
        (desc->method == LMB_SKINNING_AS_SAVED && was_saved_so)) {
        skin_with_dual_quats(work, first, end);
    } else {
        skin_vertices(&work, first, end);
    }
    return true;
}

static void skin_items(void *task, int first, int end) {
    const lmb_skin_item *items = *(const lmb_skin_item **)task;
    for (int i = first; i < end; i++) {
        lmb_skin(items[i].model, &items[i].desc);
    }
}

bool lmb_skin_many(const lmb_skin_item *items, int count, const lmb_parallel *parallel) {
    bool valid = count == 0 || (items && count > 0);
    for (int i = 0; valid && i < count; i++) {
        valid = is_valid(items[i].model, &items[i].desc);
    }
    if (valid) {
        lmb_run_parallel(parallel, skin_items, &items, count);
    }
    return valid;
}
