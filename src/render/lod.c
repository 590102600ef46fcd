#include "render/lod.h"

#include "base/assert.h"
#include "base/maths.h"
#include "limber/skin.h"
#include "render/lod_pose.h"

#include <meshoptimizer.h>
#include <string.h>

/* Older versions take no options, and we give none. */
#if MESHOPTIMIZER_VERSION < 180
#define meshopt_simplify(out, indices, count, points, point_count, stride, target, error, options, \
                         result)                                                                   \
    meshopt_simplify(out, indices, count, points, point_count, stride, target, error, result)
#endif

#define FIRST_ERROR (1.0F / 640) /* as a share of the model's size */

typedef struct simplifier {
    lmb_resident *resident;
    lmb_vec3 *positions; /* at rest in model space, since each mesh has a space of its own */
    lmb_vec3 *bent;      /* the same with the joints bent */
    uint32_t *welded;    /* the indices, with vertices that differ only in their normals as one */
    uint32_t *indices;   /* of the level in hand */
    uint32_t *local, *sloppy; /* room for one part's */
    lmb_gpu_vertex *vertices;
} simplifier;

static bool prepare(simplifier *self, lmb_arena *scratch) {
    const lmb_gpu_mesh *mesh = self->resident->mesh;
    self->positions = LMB_NEW(scratch, lmb_vec3, mesh->vertex_count);
    self->bent = LMB_NEW(scratch, lmb_vec3, mesh->vertex_count);
    self->vertices = LMB_NEW(scratch, lmb_gpu_vertex, mesh->vertex_count);
    self->welded = LMB_NEW(scratch, uint32_t, mesh->index_count);
    self->indices = LMB_NEW(scratch, uint32_t, mesh->index_count);
    self->local = LMB_NEW(scratch, uint32_t, mesh->index_count);
    self->sloppy = LMB_NEW(scratch, uint32_t, mesh->index_count);
    if (!self->positions || !self->bent || !self->vertices || !self->welded || !self->indices ||
        !self->local || !self->sloppy) {
        return false;
    }
    lmb_skin(self->resident->model, &(lmb_skin_desc){.matrices = self->resident->rest_matrices,
                                                     .positions = &self->positions->x});
    return lmb_lod_pose_positions(self->resident->model, self->bent, scratch);
}

/* meshoptimizer takes an error as a share of the size of the mesh. */
static float share_of(float error, const float *positions, size_t vertex_count) {
    return error / lmb_max(meshopt_simplifyScale(positions, vertex_count, sizeof(lmb_vec3)), error);
}

/* Writes a part's triangles at an error in metres, and returns how many indices that is. */
static size_t simplify_part(const simplifier *self, lmb_mesh mesh, lmb_part part, float error,
                            uint32_t *out) {
    const lmb_gpu_mesh *whole = self->resident->mesh;
    const size_t count = (size_t)part.index_count;
    const size_t vertex_count = (size_t)mesh.vertex_count;
    const float *positions = &self->positions[mesh.first_vertex].x;
    for (size_t i = 0; i < count; i++) {
        self->local[i] = whole->indices[(size_t)part.first_index + i] - (uint32_t)mesh.first_vertex;
    }
    /* Seams are never collapsed, so hard edges would stop a faceted model from simplifying. */
    const struct meshopt_Stream streams[] = {
        {positions, sizeof(lmb_vec3), sizeof(lmb_vec3)},
        {&whole->vertices[mesh.first_vertex].uv, sizeof(lmb_vec2), sizeof(lmb_gpu_vertex)},
    };
    meshopt_generateShadowIndexBufferMulti(self->welded, self->local, count, vertex_count, streams,
                                           2);

    const float *bent = &self->bent[mesh.first_vertex].x;
    size_t kept = meshopt_simplify(out, self->welded, count, bent, vertex_count, sizeof(lmb_vec3),
                                   0, share_of(error, bent, vertex_count), 0, NULL);
    /* Many small pieces only simplify by merging, which is rougher: it must earn its place. It
     * works at rest, where limbs do not cross. */
    const size_t merged =
        meshopt_simplifySloppy(self->sloppy, self->local, count, positions, vertex_count,
                               sizeof(lmb_vec3), 0, share_of(error, positions, vertex_count), NULL);
    if (merged > 0 && 3 * merged < 2 * kept) {
        memcpy(out, self->sloppy, merged * sizeof *out);
        kept = merged;
    }
    meshopt_optimizeVertexCache(out, out, kept, vertex_count);
    for (size_t i = 0; i < kept; i++) {
        out[i] += (uint32_t)mesh.first_vertex;
    }
    return kept;
}

static void simplify_lod(const simplifier *self, lmb_lod *lod) {
    lmb_resident *resident = self->resident;
    size_t index_count = 0;
    for (int m = 0; m < resident->info.mesh_count; m++) {
        const lmb_mesh mesh = lmb_model_mesh(resident->model, m);
        for (int p = mesh.first_part; p < mesh.first_part + mesh.part_count; p++) {
            const lmb_part part = resident->parts[p].range;
            const size_t kept = part.index_count > 0 ? simplify_part(self, mesh, part, lod->error,
                                                                     self->indices + index_count)
                                                     : 0;
            LMB_ASSERT(kept <= (size_t)part.index_count && kept % 3 == 0);
            lod->parts[p] = (lmb_part){part.material, (int)index_count, (int)kept};
            index_count += kept;
        }
    }
    const size_t vertex_count = meshopt_optimizeVertexFetch(
        self->vertices, self->indices, index_count, resident->mesh->vertices,
        (size_t)resident->mesh->vertex_count, sizeof *self->vertices);
    lod->geometry.vertices = lmb_objects_buffer(&resident->objects, self->vertices,
                                                vertex_count * sizeof *self->vertices);
    lod->geometry.indices =
        lmb_objects_buffer(&resident->objects, self->indices, index_count * sizeof *self->indices);
}

bool lmb_resident_make_lods(lmb_resident *resident) {
    const int part_count = resident->info.part_count;
    lmb_lod *lods = LMB_NEW(&resident->arena, lmb_lod, LMB_LOD_COUNT);
    lmb_part *parts =
        LMB_NEW(&resident->arena, lmb_part, (size_t)LMB_LOD_COUNT * (size_t)part_count);
    lmb_arena scratch = lmb_arena_like(&resident->arena);
    simplifier self = {.resident = resident};
    if (lods && parts && prepare(&self, &scratch)) {
        lods[0] = (lmb_lod){resident->geometry, parts, 0};
        for (int p = 0; p < part_count; p++) {
            parts[p] = resident->parts[p].range;
        }
        float error = lmb_max(FIRST_ERROR * lmb_box_longest_side(resident->info.bounds), FLT_MIN);
        for (int level = 1; level < LMB_LOD_COUNT; level++) {
            lods[level] = (lmb_lod){.parts = parts + level * part_count, .error = error};
            simplify_lod(&self, &lods[level]);
            error *= 2;
        }
        resident->lods = lods;
    }
    lmb_arena_release(&scratch);
    return resident->lods != NULL;
}
