#include "source/mannequin/cage.h"

#include "base/maths.h"
#include "base/table.h"

bool lmb_cage_begin(lmb_arena *arena, lmb_cage *cage) {
    *cage = (lmb_cage){.vertices = LMB_NEW(arena, lmb_cage_vertex, CAGE_CAPACITY),
                       .quads = LMB_NEW(arena, lmb_cage_quad, CAGE_CAPACITY)};
    return cage->vertices && cage->quads;
}

static void accumulate(lmb_cage_vertex *restrict sum, const lmb_cage_vertex *restrict vertex,
                       float share) {
    sum->position = lmb_vec3_add(sum->position, lmb_vec3_scale(vertex->position, share));
    for (int i = 0; i < JOINT_COUNT; i++) {
        sum->weights[i] += vertex->weights[i] * share;
    }
}

/* ---- Modelling ---- */

void lmb_cage_add_vertex(lmb_cage *cage, lmb_cage_loop *loop, lmb_vec3 position,
                         lmb_cage_skin skin) {
    lmb_cage_vertex *vertex = &cage->vertices[cage->vertex_count];
    vertex->position = lmb_mannequin_mirror(position, cage->side);
    vertex->weights[lmb_mannequin_joint(skin.joint, cage->side)] += 1 - skin.share;
    vertex->weights[lmb_mannequin_joint(skin.other, cage->side)] += skin.share;
    loop->vertices[loop->count++] = cage->vertex_count++;
}

typedef struct corner {
    int vertex;
    lmb_vec2 uv;
} corner;

/* `row` is 0 at the top of the row of quads being added, and 1 at its bottom. */
static corner loop_corner(const lmb_cage *cage, const lmb_cage_loop *loop, int column, float row) {
    const lmb_cage_chart *chart = &cage->chart;
    const float u = chart->left + chart->width * (float)column / (float)loop->count;
    return (corner){loop->vertices[column % loop->count],
                    {cage->side == LEFT ? u : 1 - u, chart->top + chart->row_height * row}};
}

static void add_quad(lmb_cage *cage, const corner corners[4], bool reversed,
                     lmb_cage_material material) {
    lmb_cage_quad *quad = &cage->quads[cage->quad_count++];
    quad->material = material;
    for (int i = 0; i < 4; i++) {
        const corner *from = &corners[reversed == (cage->side == RIGHT) ? i : 3 - i];
        quad->corners[i] = from->vertex;
        quad->uvs[i] = from->uv;
    }
}

void lmb_cage_bridge(lmb_cage *cage, const lmb_cage_loop *from, const lmb_cage_loop *to,
                     lmb_cage_material material, unsigned gaps) {
    for (int i = 0; i < from->count; i++) {
        const corner corners[4] = {loop_corner(cage, from, i, 0), loop_corner(cage, from, i + 1, 0),
                                   loop_corner(cage, to, i + 1, 1), loop_corner(cage, to, i, 1)};
        if (!(gaps >> i & 1)) {
            add_quad(cage, corners, false, material);
        }
    }
    cage->chart.top += cage->chart.row_height;
}

/* A fan of quads around the loop's centre. */
static void cap(lmb_cage *cage, const lmb_cage_loop *loop, bool is_start,
                lmb_cage_material material) {
    const float row = is_start ? 1 : 0;
    corner centre = loop_corner(cage, loop, loop->count / 2, 1 - row);
    centre.vertex = cage->vertex_count++;
    for (int i = 0; i < loop->count; i++) {
        accumulate(&cage->vertices[centre.vertex], &cage->vertices[loop->vertices[i]],
                   1 / (float)loop->count);
    }
    for (int i = 0; i < loop->count; i += 2) {
        const corner corners[4] = {loop_corner(cage, loop, i, row),
                                   loop_corner(cage, loop, i + 1, row),
                                   loop_corner(cage, loop, i + 2, row), centre};
        add_quad(cage, corners, is_start, material);
    }
    cage->chart.top += cage->chart.row_height;
}

void lmb_cage_cap_start(lmb_cage *cage, const lmb_cage_loop *loop, lmb_cage_material material) {
    cap(cage, loop, true, material);
}

void lmb_cage_cap_end(lmb_cage *cage, const lmb_cage_loop *loop, lmb_cage_material material) {
    cap(cage, loop, false, material);
}

/* ---- Subdivision ---- */

/* The smooth cage has the old vertices, then one for each quad, then one for each edge. */
typedef struct subdivision {
    const lmb_cage *cage;
    lmb_cage *smooth;
    int *valences;     /* for each old vertex */
    int *edge_middles; /* for each corner of each quad, the new vertex on the edge after it */
} subdivision;

static bool number_edges(lmb_arena *arena, const subdivision *work) {
    const lmb_cage *cage = work->cage;
    lmb_table edges = {.arena = arena};
    int *keys = LMB_NEW(arena, int, 8 * cage->quad_count);
    if (!keys) {
        return false;
    }
    for (int i = 0; i < 4 * cage->quad_count; i++) {
        const int from = cage->quads[i / 4].corners[i % 4];
        const int to = cage->quads[i / 4].corners[(i + 1) % 4];
        keys[2 * i] = lmb_min_int(from, to);
        keys[2 * i + 1] = lmb_max_int(from, to);
        const int next = cage->vertex_count + cage->quad_count + (int)edges.count;
        work->edge_middles[i] = lmb_table_add(&edges, &keys[2 * i], 2 * sizeof(int), next);
        if (work->edge_middles[i] < 0) {
            return false;
        }
        work->valences[from]++;
    }
    work->smooth->vertex_count = cage->vertex_count + cage->quad_count + (int)edges.count;
    return true;
}

/* Adds a quad's share to every new vertex on it. In a closed surface each edge has two quads, which
 * run along it in opposite directions, so each end is counted once. */
static void spread_quad(const subdivision *work, int index) {
    const lmb_cage_vertex *old = work->cage->vertices;
    const int *corners = work->cage->quads[index].corners;
    lmb_cage_vertex *vertices = work->smooth->vertices;
    lmb_cage_vertex *centre = &vertices[work->cage->vertex_count + index];
    for (int i = 0; i < 4; i++) {
        accumulate(centre, &old[corners[i]], 0.25F);
    }
    for (int i = 0; i < 4; i++) {
        lmb_cage_vertex *middle = &vertices[work->edge_middles[4 * index + i]];
        accumulate(middle, centre, 0.25F);
        accumulate(middle, &old[corners[i]], 0.25F);

        const float valence = (float)work->valences[corners[i]];
        const float share = 1 / (valence * valence);
        accumulate(&vertices[corners[i]], centre, share);
        accumulate(&vertices[corners[i]], &old[corners[(i + 1) % 4]], share);
        accumulate(&vertices[corners[i]], &old[corners[i]], (valence - 2) * share);
    }
}

static lmb_vec2 halfway(lmb_vec2 a, lmb_vec2 b) {
    return (lmb_vec2){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static void split_quad(const subdivision *work, int index) {
    const lmb_cage_quad *quad = &work->cage->quads[index];
    const int *middles = &work->edge_middles[4 * index];
    const lmb_vec2 *uvs = quad->uvs;
    const lmb_vec2 centre = halfway(halfway(uvs[0], uvs[1]), halfway(uvs[2], uvs[3]));
    for (int i = 0; i < 4; i++) {
        const int before = (i + 3) % 4;
        work->smooth->quads[4 * index + i] = (lmb_cage_quad){
            {quad->corners[i], middles[i], work->cage->vertex_count + index, middles[before]},
            {uvs[i], halfway(uvs[i], uvs[(i + 1) % 4]), centre, halfway(uvs[i], uvs[before])},
            quad->material};
    }
}

bool lmb_cage_subdivide(lmb_arena *arena, const lmb_cage *cage, lmb_cage *smooth) {
    *smooth = (lmb_cage){.quad_count = 4 * cage->quad_count};
    const subdivision work = {cage, smooth, LMB_NEW(arena, int, cage->vertex_count),
                              LMB_NEW(arena, int, 4 * cage->quad_count)};
    if (!work.valences || !work.edge_middles || !number_edges(arena, &work)) {
        return false;
    }
    smooth->vertices = LMB_NEW(arena, lmb_cage_vertex, smooth->vertex_count);
    smooth->quads = LMB_NEW(arena, lmb_cage_quad, smooth->quad_count);
    if (!smooth->vertices || !smooth->quads) {
        return false;
    }
    for (int i = 0; i < cage->quad_count; i++) {
        spread_quad(&work, i);
        split_quad(&work, i);
    }
    return true;
}
