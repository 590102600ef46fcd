#include "source/repair.h"
#include "support/support.h"

enum {
    VERTEX_COUNT = 7,
    CORNER_COUNT = 15
};

/* A bent patch whose texture is mirrored along the edge from vertex 0 to vertex 1. */
static const lmb_vec3 POSITIONS[VERTEX_COUNT] = {
    {0, 0, 0},        {0, 1, 0.2F},  {1, -0.1F, 0.3F}, {1.4F, 1.2F, 0},
    {-1, 0.2F, 0.5F}, {-0.7F, 1, 0}, {0.3F, 2, 0.6F}};
static const lmb_vec2 UVS[VERTEX_COUNT] = {{0, 1},       {0.1F, 0.5F}, {0.6F, 0.9F}, {0.5F, 0.2F},
                                           {0.4F, 1.1F}, {0.7F, 0.4F}, {0.2F, 0}};
static const uint32_t INDICES[CORNER_COUNT] = {0, 2, 1, 2, 3, 1, 1, 3, 6, 0, 1, 4, 4, 1, 5};

/* For each corner, from npm's mikktspace 1.1.1, with v turned to run up as it expects. */
static const lmb_vec4 EXPECTED[CORNER_COUNT] = {
    {0.95783F, -0.28735F, 0.00000F, 1},   {0.84571F, -0.31503F, -0.43073F, 1},
    {0.96400F, -0.25796F, 0.06449F, 1},   {0.84571F, -0.31503F, -0.43073F, 1},
    {0.80466F, -0.39249F, -0.44551F, 1},  {0.96400F, -0.25796F, 0.06449F, 1},
    {0.96400F, -0.25796F, 0.06449F, 1},   {0.80466F, -0.39249F, -0.44551F, 1},
    {0.98343F, -0.17017F, -0.06243F, 1},  {-0.92848F, 0.37139F, 0.00000F, -1},
    {-0.99658F, 0.08020F, -0.02005F, -1}, {-0.86384F, 0.23830F, -0.44384F, -1},
    {-0.86384F, 0.23830F, -0.44384F, -1}, {-0.99658F, 0.08020F, -0.02005F, -1},
    {-0.94164F, -0.17972F, -0.28464F, -1}};

/* Each vertex follows a joint of its own, and a morph moves it by its position. `picks` gives the
 * vertex of the patch for each of the mesh's. */
static lmb_source make_patch(const uint32_t *picks, int count, const uint32_t *indices) {
    static const lmb_part part = {0, 0, CORNER_COUNT};
    lmb_source source = lmb_source_make("patch", NULL, NULL);
    lmb_arena *arena = &source.arena;
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, count);
    lmb_vec2 *uvs = LMB_NEW(arena, lmb_vec2, count);
    uint32_t *numbers = LMB_NEW(arena, uint32_t, count + 1);
    lmb_influence *influences = LMB_NEW(arena, lmb_influence, count);
    lmb_bind *binds = LMB_NEW(arena, lmb_bind, count);
    lmb_source_shape *shape = LMB_NEW(arena, lmb_source_shape, 1);
    assert_true(positions && normals && uvs && numbers && influences && binds && shape);
    for (int i = 0; i < count; i++) {
        positions[i] = POSITIONS[picks[i]];
        normals[i] = vec3(positions[i].x / 2, positions[i].y / 4, 1);
        uvs[i] = UVS[picks[i]];
        numbers[i + 1] = (uint32_t)i + 1;
        influences[i] = (lmb_influence){(int)picks[i], 1};
        binds[i] = (lmb_bind){0, LMB_MATRIX_IDENTITY};
    }
    *shape = (lmb_source_shape){.count = count, .vertices = numbers, .positions = positions};
    assert_true(lmb_source_add_joint(&source, "root") && lmb_source_add_morph(&source, "swell") &&
                lmb_source_add_texture(&source, "bumps"));
    lmb_source_add_material(&source, "bumpy")->normal_texture = 0;
    *lmb_source_add_mesh(&source, "") = (lmb_source_mesh){.name = "patch",
                                                          .vertex_count = count,
                                                          .positions = positions,
                                                          .normals = normals,
                                                          .uvs = uvs,
                                                          .index_count = CORNER_COUNT,
                                                          .indices = indices,
                                                          .part_count = 1,
                                                          .parts = &part,
                                                          .bind_count = count,
                                                          .binds = binds,
                                                          .influence_starts = numbers,
                                                          .influences = influences,
                                                          .shape_count = 1,
                                                          .shapes = shape};
    return source;
}

static void check_patch(lmb_source *source, int vertex_count) {
    assert_true(lmb_source_repair(source) && lmb_source_repair(source));
    const lmb_source_mesh *mesh = source->meshes;
    assert_int_equal(mesh->vertex_count, vertex_count);
    for (int corner = 0; corner < CORNER_COUNT; corner++) {
        const uint32_t vertex = mesh->indices[corner];
        const lmb_vec4 made = mesh->tangents[vertex];
        const lmb_vec4 wanted = EXPECTED[corner];
        assert_vec3_near(vec3(made.x, made.y, made.z), vec3(wanted.x, wanted.y, wanted.z), 2e-5);
        assert_near(made.w, wanted.w, 0);
        assert_vec3_near(mesh->positions[vertex], POSITIONS[INDICES[corner]], 0);
        assert_int_equal(mesh->influences[mesh->influence_starts[vertex]].bind, INDICES[corner]);
    }
    assert_int_equal(mesh->shapes->count, vertex_count);
    for (int i = 0; i < vertex_count; i++) {
        assert_vec3_near(mesh->shapes->positions[i], mesh->positions[mesh->shapes->vertices[i]], 0);
    }
    lmb_source_release(source);
}

static const uint32_t IN_ORDER[CORNER_COUNT] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};

static void a_mirrored_seam_is_split(void **state) {
    (void)state;
    lmb_source source = make_patch(IN_ORDER, VERTEX_COUNT, INDICES);
    check_patch(&source, VERTEX_COUNT + 2);
}

static void triangles_with_vertices_of_their_own_get_the_same(void **state) {
    (void)state;
    lmb_source source = make_patch(INDICES, CORNER_COUNT, IN_ORDER);
    check_patch(&source, CORNER_COUNT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mirrored_seam_is_split),
        cmocka_unit_test(triangles_with_vertices_of_their_own_get_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
