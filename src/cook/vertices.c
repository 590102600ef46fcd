#include "cook/vertices.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/table.h"
#include "source/evaluate.h"

#include <stdlib.h>
#include <string.h>

typedef struct sort_key {
    uint64_t binds;  /* its lowest few, in order, so that similar sets end up side by side */
    uint32_t morphs; /* a hash of the morphs that move it, or 0 */
    uint32_t vertex;
} sort_key;

/* Which vertex of which mesh has a place in the model. */
typedef struct origin {
    int mesh, vertex;
} origin;

/* Morphed vertices go together, so that morphs touch few blocks. */
static bool goes_before(const sort_key *a, const sort_key *b) {
    if ((a->morphs != 0) != (b->morphs != 0)) {
        return b->morphs != 0;
    }
    return a->binds != b->binds ? a->binds < b->binds : a->morphs < b->morphs;
}

/* A merge sort, which keeps the file's own order among equals: that is good for the GPU's vertex
 * cache. Neighbours mostly share their binds, so many halves need no merging. */
/* NOLINTNEXTLINE(misc-no-recursion): each level halves the count */
static void sort_keys(sort_key *keys, int count, sort_key *spare) {
    const int half = count / 2;
    if (half == 0) {
        return;
    }
    sort_keys(keys, half, spare);
    sort_keys(keys + half, count - half, spare);
    if (!goes_before(&keys[half], &keys[half - 1])) {
        return;
    }
    memcpy(spare, keys, (size_t)half * sizeof *keys);
    for (int left = 0, right = half; left < half;) {
        sort_key *next = &keys[left + right - half];
        *next = right < count && goes_before(&keys[right], &spare[left]) ? keys[right++]
                                                                         : spare[left++];
    }
}

static int compare_binds(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left;
    const uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static uint64_t bind_key(const lmb_source_mesh *mesh, const int *binds, int vertex, int bits) {
    const lmb_influence *influences = NULL;
    const int count = lmb_vertex_influences(mesh, vertex, &influences);
    uint64_t key = 0;
    int last = -1;
    for (int taken = 0; taken < count && (taken + 1) * bits <= 64; taken++) {
        int next = INT32_MAX;
        for (int i = 0; i < count; i++) {
            const int bind = binds[influences[i].bind];
            next = bind > last && bind < next ? bind : next;
        }
        if (next == INT32_MAX) {
            break;
        }
        key |= (uint64_t)(next + 1) << (64 - (taken + 1) * bits);
        last = next;
    }
    return key;
}

/* `keys` has room for half as many again as the mesh has vertices. */
static void sort_mesh(const lmb_cooking *cooking, int index, sort_key *keys) {
    const lmb_source_mesh *mesh = &cooking->source->meshes[index];
    int bits = 1;
    while (cooking->sections.counts.bind_joints >> bits) {
        bits++;
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        keys[i] = (sort_key){bind_key(mesh, cooking->meshes[index].binds, i, bits), 0, (uint32_t)i};
    }
    for (int i = 0; i < mesh->shape_count; i++) {
        const uint32_t mark = (uint32_t)lmb_hash(&i, sizeof i, 0);
        for (int moved = 0; moved < mesh->shapes[i].count; moved++) {
            sort_key *key = &keys[mesh->shapes[i].vertices[moved]];
            key->morphs = (key->morphs + mark) | 1;
        }
    }
    if (mesh->bind_count > 0 || mesh->shape_count > 0) {
        sort_keys(keys, mesh->vertex_count, keys + mesh->vertex_count);
    }
}

static const origin *order_vertices(lmb_cooking *cooking, lmb_arena *scratch) {
    const int total = (int)cooking->facts.vertex_count;
    const int padded = lmb_rows_for(total) * LMB_ROW_LANES;
    origin *origins = LMB_NEW(scratch, origin, padded);
    sort_key *keys = LMB_NEW(scratch, sort_key, total + total / 2);
    uint32_t *places = LMB_NEW(&cooking->arena, uint32_t, total);
    if (!origins || !keys || !places) {
        return NULL;
    }
    int next = 0;
    for (int mesh = 0; mesh < cooking->source->mesh_count; mesh++) {
        const int first = next;
        cooking->meshes[mesh].first_vertex = first;
        cooking->meshes[mesh].places = places + first;
        sort_mesh(cooking, mesh, keys);
        for (int i = 0; i < cooking->source->meshes[mesh].vertex_count; i++) {
            places[(uint32_t)first + keys[i].vertex] = (uint32_t)next;
            origins[next++] = (origin){mesh, (int)keys[i].vertex};
        }
    }
    /* The last block is filled up with copies, so that the kernels meet only real vertices. */
    for (; next < padded; next++) {
        origins[next] = origins[total - 1];
    }
    return origins;
}

typedef struct attributes {
    lmb_row *surfaces, *tangents, *shares;
    lmb_vec2 *uvs;
    lmb_vec4 *colors;
} attributes;

static void count_attributes(const lmb_source *source, int total, lmb_sections *sections) {
    const int blocks = lmb_rows_for(total);
    sections->counts.surfaces = blocks * LMB_SURFACE_ROWS;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        sections->counts.tangents |= mesh->tangents ? blocks * LMB_TANGENT_ROWS : 0;
        sections->counts.dual_quaternion_shares |= mesh->dual_quaternion_shares ? blocks : 0;
        sections->counts.uvs |= mesh->uvs ? total : 0;
        sections->counts.colors |= mesh->colors ? total : 0;
    }
}

static void write_rows(const lmb_sections *sections, const attributes *out, int place,
                       const lmb_source_mesh *mesh, int vertex) {
    const int block = place / LMB_ROW_LANES;
    const int lane = place % LMB_ROW_LANES;
    const lmb_vec3 p = mesh->positions[vertex];
    const lmb_vec3 n = mesh->normals[vertex];
    const float surface[LMB_SURFACE_ROWS] = {p.x, p.y, p.z, n.x, n.y, n.z};
    lmb_write_lane(out->surfaces + block * LMB_SURFACE_ROWS, lane, LMB_SURFACE_ROWS, surface);
    if (sections->counts.tangents > 0) {
        const lmb_vec3 any = lmb_vec3_perpendicular(n);
        const lmb_vec4 t =
            mesh->tangents ? mesh->tangents[vertex] : (lmb_vec4){any.x, any.y, any.z, 1};
        const float tangent[LMB_TANGENT_ROWS] = {t.x, t.y, t.z, t.w};
        lmb_write_lane(out->tangents + block * LMB_TANGENT_ROWS, lane, LMB_TANGENT_ROWS, tangent);
    }
    if (mesh->dual_quaternion_shares) {
        out->shares[block].lanes[lane] = lmb_clamp(mesh->dual_quaternion_shares[vertex], 0, 1);
    }
}

static bool cook_attributes(lmb_cooking *cooking, const origin *origins) {
    const int total = (int)cooking->facts.vertex_count;
    lmb_arena *arena = &cooking->arena;
    lmb_sections *sections = &cooking->sections;
    count_attributes(cooking->source, total, sections);
    const attributes out = {lmb_new_rows(arena, (size_t)sections->counts.surfaces),
                            lmb_new_rows(arena, (size_t)sections->counts.tangents),
                            lmb_new_rows(arena, (size_t)sections->counts.dual_quaternion_shares),
                            LMB_NEW(arena, lmb_vec2, sections->counts.uvs),
                            LMB_NEW(arena, lmb_vec4, sections->counts.colors)};
    if (!out.surfaces || !out.tangents || !out.shares || !out.uvs || !out.colors) {
        return false;
    }
    for (int place = 0; place < lmb_rows_for(total) * LMB_ROW_LANES; place++) {
        const lmb_source_mesh *mesh = &cooking->source->meshes[origins[place].mesh];
        const int vertex = origins[place].vertex;
        write_rows(sections, &out, place, mesh, vertex);
        if (place < sections->counts.uvs && mesh->uvs) {
            out.uvs[place] = mesh->uvs[vertex];
        }
        if (place < sections->counts.colors) {
            out.colors[place] = mesh->colors ? mesh->colors[vertex] : (lmb_vec4){1, 1, 1, 1};
        }
    }
    sections->surfaces = out.surfaces;
    sections->tangents = out.tangents;
    sections->dual_quaternion_shares = out.shares;
    sections->uvs = out.uvs;
    sections->colors = out.colors;
    return true;
}

/* Appends a block's binds to `list`, once each and in order, and returns the new length. `marks`
 * has, for each bind, one more than its last place in the list. */
static uint32_t list_block_binds(const lmb_cooking *cooking, const origin *block, uint32_t *marks,
                                 uint32_t *list, uint32_t length) {
    const uint32_t first = length;
    for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
        const lmb_influence *influences = NULL;
        const int count = lmb_vertex_influences(&cooking->source->meshes[block[lane].mesh],
                                                block[lane].vertex, &influences);
        for (int i = 0; i < count; i++) {
            const int bind = cooking->meshes[block[lane].mesh].binds[influences[i].bind];
            if (marks[bind] <= first) {
                list[length++] = (uint32_t)bind;
                marks[bind] = length;
            }
        }
    }
    qsort(list + first, length - first, sizeof *list, compare_binds);
    return length;
}

/* `places` has each of the block's binds' row of weights. */
static void write_block_weights(const lmb_cooking *cooking, const origin *block,
                                const uint32_t *places, lmb_row *weights) {
    for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
        const lmb_influence *influences = NULL;
        const int count = lmb_vertex_influences(&cooking->source->meshes[block[lane].mesh],
                                                block[lane].vertex, &influences);
        for (int i = 0; i < count; i++) {
            const int bind = cooking->meshes[block[lane].mesh].binds[influences[i].bind];
            weights[places[bind]].lanes[lane] += influences[i].weight;
        }
    }
}

static bool cook_blocks(lmb_cooking *cooking, const origin *origins, lmb_arena *scratch) {
    const lmb_source *source = cooking->source;
    const int blocks = lmb_rows_for((int)cooking->facts.vertex_count);
    size_t most = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        most += mesh->bind_count > 0 ? mesh->influence_starts[mesh->vertex_count]
                                     : (size_t)lmb_rows_for(mesh->vertex_count) + 1;
    }
    uint32_t *starts = LMB_NEW(&cooking->arena, uint32_t, blocks + 1);
    uint32_t *binds = LMB_NEW(&cooking->arena, uint32_t, most);
    uint32_t *places = LMB_NEW(scratch, uint32_t, cooking->sections.counts.bind_joints);
    if (!starts || !binds || !places) {
        return false;
    }
    for (int i = 0; i < blocks; i++) {
        starts[i + 1] =
            list_block_binds(cooking, origins + i * LMB_ROW_LANES, places, binds, starts[i]);
    }
    if (starts[blocks] > LMB_MAX_FILE_BYTES / sizeof(lmb_row)) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT, "its weights are past the limit of 2 GB");
    }
    lmb_row *weights = lmb_new_rows(&cooking->arena, starts[blocks]);
    for (int i = 0; weights && i < blocks; i++) {
        for (uint32_t place = starts[i]; place < starts[i + 1]; place++) {
            places[binds[place]] = place;
        }
        write_block_weights(cooking, origins + i * LMB_ROW_LANES, places, weights);
    }
    lmb_sections *sections = &cooking->sections;
    sections->block_starts = starts;
    sections->block_binds = binds;
    sections->weights = weights;
    sections->counts.block_starts = blocks + 1;
    sections->counts.block_binds = sections->counts.weights = (int)starts[blocks];
    return weights != NULL;
}

bool lmb_cook_vertices(lmb_cooking *cooking) {
    for (int i = 0; i < cooking->source->mesh_count; i++) {
        cooking->facts.vertex_count += (uint32_t)cooking->source->meshes[i].vertex_count;
    }
    lmb_arena scratch = lmb_arena_like(&cooking->arena);
    const origin *origins = order_vertices(cooking, &scratch);
    const bool cooked =
        origins && cook_attributes(cooking, origins) && cook_blocks(cooking, origins, &scratch);
    lmb_arena_release(&scratch);
    return cooked;
}
