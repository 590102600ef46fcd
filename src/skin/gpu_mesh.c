/* A model's meshes as plain vertex buffers, and what keeping fewer weights costs. */
#include "limber/gpu.h"

#include "base/error.h"
#include "base/maths.h"
#include "limber/mesh.h"
#include "limber/skin.h"
#include "skin/poser.h"

#include <limits.h>

enum {
    MAX_MEASURED_INTERVALS = 255
};

/* The public struct comes first, so that a pointer to it is a pointer to this. */
typedef struct owned_mesh {
    lmb_gpu_mesh mesh;
    lmb_arena arena; /* holds the arrays, and this struct too */
} owned_mesh;

typedef struct builder {
    const lmb_model *model;
    lmb_gpu_mesh *mesh;
    lmb_arena *arena;
    lmb_arena scratch;
    lmb_poser poser;
    lmb_gpu_vertex *vertices;
    lmb_influence *influences; /* room for those of any one vertex */
    int most_influences;
    int *trimmed_vertices;
} builder;

static bool build_vertices(builder *b) {
    const int count = b->mesh->vertex_count;
    b->mesh->vertices = b->vertices = LMB_NEW(b->arena, lmb_gpu_vertex, count);
    b->mesh->indices = lmb_arena_copy(b->arena, lmb_model_indices(b->model),
                                      (size_t)b->mesh->index_count, sizeof(uint32_t));
    if (!b->vertices || !b->mesh->indices) {
        return false;
    }
    const lmb_vec2 *uvs = lmb_model_uvs(b->model);
    const lmb_vec4 *colors = lmb_model_colors(b->model);
    const float *shares = lmb_model_dual_quaternion_shares(b->model);
    for (int v = 0; v < count; v++) {
        b->vertices[v].uv = uvs ? uvs[v] : (lmb_vec2){0, 0};
        b->vertices[v].color = colors ? colors[v] : (lmb_vec4){1, 1, 1, 1};
        b->vertices[v].dual_quaternion_share = shares ? shares[v] : 0;
    }
    if (count > 0) {
        lmb_skin(b->model, &(lmb_skin_desc){.morph_weights = b->poser.rest_morph_weights,
                                            .positions = &b->vertices->position.x,
                                            .normals = &b->vertices->normal.x,
                                            .tangents = &b->vertices->tangent.x,
                                            .stride = sizeof(lmb_gpu_vertex)});
    }
    return true;
}

/* Gives each vertex its range of the list, and notes those that lose weights. */
static bool count_influences(builder *b) {
    lmb_gpu_mesh *mesh = b->mesh;
    b->trimmed_vertices = LMB_NEW(&b->scratch, int, mesh->vertex_count);
    if (!b->trimmed_vertices) {
        return false;
    }
    size_t total = 0;
    for (int v = 0; v < mesh->vertex_count; v++) {
        lmb_influence heaviest;
        const int count = lmb_model_influences(b->model, v, &heaviest, 1);
        const int kept = mesh->weight_count ? lmb_min_int(count, mesh->weight_count) : count;
        if (kept < count) {
            b->trimmed_vertices[mesh->trimmed_vertex_count++] = v;
        }
        b->most_influences = lmb_max_int(b->most_influences, count);
        b->vertices[v].first_influence = (uint32_t)total;
        b->vertices[v].influence_count = (uint32_t)kept;
        total += (size_t)kept;
    }
    total = lmb_align_up(total ? total : 1, LMB_GPU_ROW_TEXELS);
    if (total > INT_MAX) {
        return lmb_fail(b->arena->error, LMB_ERROR_LIMIT,
                        "the model's %zu weights are too many for one buffer", total);
    }
    mesh->influence_count = (int)total;
    return true;
}

static bool build_influences(builder *b) {
    lmb_gpu_influence *list = LMB_NEW(b->arena, lmb_gpu_influence, b->mesh->influence_count);
    b->influences = LMB_NEW(&b->scratch, lmb_influence, b->most_influences);
    if (!list || !b->influences) {
        return false;
    }
    for (int v = 0; v < b->mesh->vertex_count; v++) {
        const int kept = (int)b->vertices[v].influence_count;
        const bool is_trimmed = lmb_model_influences(b->model, v, b->influences, kept) > kept;
        float sum = 0;
        for (int i = 0; i < kept; i++) {
            sum += b->influences[i].weight;
        }
        lmb_gpu_influence *own = list + b->vertices[v].first_influence;
        for (int i = 0; i < kept; i++) {
            own[i].bind = (float)b->influences[i].bind;
            own[i].weight = b->influences[i].weight / (is_trimmed ? sum : 1);
        }
    }
    b->mesh->influences = list;
    return true;
}

static bool build_attributes(const builder *b) {
    lmb_gpu_mesh *mesh = b->mesh;
    const size_t each = (size_t)mesh->weight_count;
    uint16_t *binds = LMB_NEW(b->arena, uint16_t, each * (size_t)mesh->vertex_count);
    float *weights = LMB_NEW(b->arena, float, each *(size_t)mesh->vertex_count);
    if (!binds || !weights) {
        return false;
    }
    for (size_t v = 0; v < (size_t)mesh->vertex_count; v++) {
        const lmb_gpu_influence *own = mesh->influences + b->vertices[v].first_influence;
        for (size_t i = 0; i < b->vertices[v].influence_count; i++) {
            binds[v * each + i] = (uint16_t)own[i].bind;
            weights[v * each + i] = own[i].weight;
        }
    }
    mesh->binds = binds;
    mesh->weights = weights;
    return true;
}

/* How far a vertex is from where all its weights would put it. */
static float trimming_error(const builder *b, int v, const lmb_matrix *matrices) {
    const lmb_gpu_vertex *vertex = &b->vertices[v];
    const lmb_gpu_influence *kept = b->mesh->influences + vertex->first_influence;
    const int count = lmb_model_influences(b->model, v, b->influences, b->most_influences);
    lmb_vec3 offset = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        const lmb_influence influence = b->influences[i];
        const float lost = influence.weight - (i < b->mesh->weight_count ? kept[i].weight : 0);
        const lmb_vec3 moved = lmb_matrix_point(&matrices[influence.bind], vertex->position);
        offset = lmb_vec3_add(offset, lmb_vec3_scale(moved, lost));
    }
    return lmb_vec3_length(offset);
}

static void measure_pose(const builder *b, const lmb_clip *clip, float seconds) {
    const lmb_matrix *matrices = lmb_poser_matrices(&b->poser, clip, seconds);
    for (int i = 0; i < b->mesh->trimmed_vertex_count; i++) {
        const float error = trimming_error(b, b->trimmed_vertices[i], matrices);
        b->mesh->max_error = lmb_max(error, b->mesh->max_error);
    }
}

static void measure_trimming(const builder *b) {
    measure_pose(b, NULL, 0);
    const int clip_count = lmb_model_describe(b->model).clip_count;
    for (int c = 0; c < clip_count; c++) {
        const lmb_clip *clip = lmb_model_clip(b->model, c);
        const lmb_clip_info info = lmb_clip_describe(clip);
        const int intervals = lmb_min_int(lmb_frame_intervals(&info, 0), MAX_MEASURED_INTERVALS);
        for (int frame = 0; frame <= intervals; frame++) {
            measure_pose(b, clip, info.seconds * (float)frame / (float)lmb_max_int(intervals, 1));
        }
    }
}

static bool build(builder *b) {
    if (!lmb_poser_init(&b->poser, b->model, &b->scratch) || !build_vertices(b) ||
        !count_influences(b) || !build_influences(b)) {
        return false;
    }
    if (b->mesh->trimmed_vertex_count > 0) {
        measure_trimming(b);
    }
    return b->mesh->weight_count == 0 || build_attributes(b);
}

static bool check_request(const lmb_model *model, int weight_count, lmb_error *error) {
    if (!model) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_gpu_mesh_create: there is no model");
    }
    if (weight_count != 0 && weight_count != 4 && weight_count != 8) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_gpu_mesh_create: weight_count is %d, but must be 4, 8, or 0 for all",
                        weight_count);
    }
    const int bind_count = lmb_model_describe(model).bind_count;
    if (weight_count != 0 && bind_count > UINT16_MAX + 1) {
        return lmb_fail(error, LMB_ERROR_LIMIT,
                        "the model's %d binds do not fit 16-bit indices; leave weight_count at 0",
                        bind_count);
    }
    return true;
}

lmb_gpu_mesh *lmb_gpu_mesh_create(const lmb_model *model, const lmb_gpu_mesh_desc *desc,
                                  lmb_error *error) {
    const lmb_gpu_mesh_desc options = desc ? *desc : (lmb_gpu_mesh_desc){0};
    if (!check_request(model, options.weight_count, error)) {
        return NULL;
    }
    lmb_arena arena = {.allocator = &options.allocator, .error = error};
    owned_mesh *owned = LMB_NEW(&arena, owned_mesh, 1);
    if (!owned) {
        return NULL;
    }
    const lmb_model_info info = lmb_model_describe(model);
    owned->mesh = (lmb_gpu_mesh){.vertex_count = info.vertex_count,
                                 .index_count = info.index_count,
                                 .weight_count = options.weight_count};
    builder b = {
        .model = model, .mesh = &owned->mesh, .arena = &arena, .scratch = lmb_arena_like(&arena)};
    const bool built = build(&b);
    lmb_poser_release(&b.poser);
    lmb_arena_release(&b.scratch);
    if (!built) {
        lmb_arena_release(&arena);
        return NULL;
    }
    owned->arena = (lmb_arena){.chunks = arena.chunks};
    return &owned->mesh;
}

void lmb_gpu_mesh_destroy(lmb_gpu_mesh *mesh) {
    if (mesh) {
        lmb_arena_release(&((owned_mesh *)mesh)->arena);
    }
}
