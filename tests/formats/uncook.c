/* A .limber file read as a source gives back what was cooked. The glTF tests do that for poses. */
#include "cook/cook.h"
#include "formats/shortage.h"
#include "gltf/checks.h"
#include "model/model.h"
#include "source/repair.h"

#include <string.h>

enum {
    VERTICES = 300 /* more than a chunk of morphs */
};

/* All that a vertex holds follows from its X, since cooking changes the order. */
static struct {
    lmb_vec3 positions[VERTICES], normals[VERTICES];
    lmb_vec4 tangents[VERTICES], colors[VERTICES];
    lmb_vec2 uvs[VERTICES];
    float shares[VERTICES];
    uint32_t indices[VERTICES], starts[VERTICES + 1];
    lmb_influence influences[2 * VERTICES];
    lmb_part part;
} strip;

/* Triangles along X that face +Z, on a root and its child. */
static lmb_source *start_strip(test_source *test, int count) {
    static const lmb_bind binds[] = {{0, {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
                                     {1, {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}}};
    for (int i = 0; i < count; i++) {
        const float share = (float)(i + 1) / 512;
        strip.positions[i] = vec3((float)i, (float)(i % 3 == 2), 0);
        strip.normals[i] = vec3(0, 0, 1);
        strip.tangents[i] = (lmb_vec4){0, 1, 0, i % 2 ? -1 : 1};
        strip.colors[i] = (lmb_vec4){share, 0, 0, 1};
        strip.uvs[i] = (lmb_vec2){0, share};
        strip.shares[i] = share;
        strip.indices[i] = (uint32_t)i;
        strip.starts[i + 1] = 2 * (uint32_t)(i + 1);
        strip.influences[2 * i] = (lmb_influence){0, 1 - share};
        strip.influences[2 * i + 1] = (lmb_influence){1, share};
    }
    strip.part = (lmb_part){-1, 0, count};
    lmb_source *source = start_source(test, "strip");
    assert_true(lmb_source_add_joint(source, "root") && lmb_source_add_joint(source, "child"));
    source->joints[1].parent = 0;
    *lmb_source_add_mesh(source, "") = (lmb_source_mesh){.name = "strip",
                                                         .joint = -1,
                                                         .vertex_count = count,
                                                         .positions = strip.positions,
                                                         .normals = strip.normals,
                                                         .tangents = strip.tangents,
                                                         .uvs = strip.uvs,
                                                         .colors = strip.colors,
                                                         .index_count = count,
                                                         .indices = strip.indices,
                                                         .part_count = 1,
                                                         .parts = &strip.part,
                                                         .bind_count = 2,
                                                         .binds = binds,
                                                         .influence_starts = strip.starts,
                                                         .influences = strip.influences,
                                                         .dual_quaternion_shares = strip.shares};
    return source;
}

/* Releases the original. */
static lmb_source *round_trip(lmb_source *source, test_source *copy) {
    assert_true(lmb_source_repair(source));
    uncook(copy, lmb_cook(source, 0));
    lmb_source_release(source);
    if (!is_small_file(copy->source.path)) {
        assert_import_can_run_out(copy->source.path, NULL, NULL);
    }
    return &copy->source;
}

static float weight_on(const lmb_source_mesh *mesh, int vertex, int joint) {
    float weight = 0;
    for (uint32_t i = mesh->influence_starts[vertex]; i < mesh->influence_starts[vertex + 1]; i++) {
        weight +=
            mesh->binds[mesh->influences[i].bind].joint == joint ? mesh->influences[i].weight : 0;
    }
    return weight;
}

static void every_attribute_stays_with_its_vertex(void **state) {
    (void)state;
    test_source test;
    test_source copy;
    const lmb_source_mesh *mesh = round_trip(start_strip(&test, VERTICES), &copy)->meshes;
    assert_string_equal(mesh->name, "strip");
    assert_int_equal(mesh->vertex_count, VERTICES);
    for (int i = 0; i < VERTICES; i++) {
        const int original = (int)mesh->positions[i].x;
        assert_vec3_near(mesh->positions[i], strip.positions[original], 0);
        assert_vec3_near(mesh->normals[i], vec3(0, 0, 1), 1e-6);
        assert_near(mesh->tangents[i].w, strip.tangents[original].w, 0);
        assert_near(mesh->colors[i].x, strip.shares[original], 0);
        assert_near(mesh->uvs[i].y, strip.shares[original], 0);
        assert_near(mesh->dual_quaternion_shares[i], strip.shares[original], 0);
        assert_near(weight_on(mesh, i, 1), strip.shares[original], 1e-6);
    }
    lmb_source_release(&copy.source);
}

/* The second mesh starts in the middle of a chunk, and has none of the first one's morph. */
static void a_morph_lists_only_what_it_moves_in_each_mesh(void **state) {
    (void)state;
    static const uint32_t moved[] = {1, 100, 299};
    static const lmb_vec3 changes[] = {{0, 0, 1}, {0, 0, 100}, {0, 0, 299}};
    static const lmb_vec3 turns[] = {{0.5F, 0, 0}, {0.5F, 0, 0}, {0.5F, 0, 0}};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, VERTICES);
    const lmb_source_mesh plain = *source->meshes;
    *lmb_source_add_mesh(source, "") = plain;
    lmb_source_add_morph(source, "bulge")->rest_weight = 0.25F;
    source->meshes->shape_count = 1;
    source->meshes->shapes = &(lmb_source_shape){0, 3, moved, changes, turns, turns};
    const lmb_source_mesh *meshes = round_trip(source, &copy)->meshes;
    assert_string_equal(copy.source.morphs->name, "bulge");
    assert_near(copy.source.morphs->rest_weight, 0.25, 0);
    assert_true(meshes[0].shape_count == 1 && meshes[1].shape_count == 0);
    const lmb_source_shape *shape = meshes->shapes;
    assert_int_equal(shape->count, 3);
    for (int i = 0; i < 3; i++) {
        assert_vec3_near(shape->positions[i], vec3(0, 0, meshes->positions[shape->vertices[i]].x),
                         0);
        assert_vec3_near(shape->normals[i], turns[0], 0);
        assert_vec3_near(shape->tangents[i], turns[0], 0);
    }
    lmb_source_release(&copy.source);
}

/* Cooking turns the triangles of a mirrored mesh over, and a second cooking would do so again. */
static void triangles_keep_their_winding_under_any_mirrors(void **state) {
    (void)state;
    for (int mirrors = 0; mirrors < 4; mirrors++) {
        test_source test;
        test_source copy;
        lmb_source *source = start_strip(&test, 3);
        source->joints[0].rest.scale.x = mirrors & 1 ? -1 : 1;
        source->joints[1].rest.scale.y = mirrors & 2 ? -1 : 1;
        strip.influences[1].weight = strip.influences[3].weight = strip.influences[5].weight = 9;
        const lmb_source_mesh *mesh = round_trip(source, &copy)->meshes;
        const lmb_vec3 first = mesh->positions[mesh->indices[0]];
        assert_vec3_near(lmb_vec3_cross(lmb_vec3_sub(mesh->positions[mesh->indices[1]], first),
                                        lmb_vec3_sub(mesh->positions[mesh->indices[2]], first)),
                         vec3(0, 0, 1), 0);
        lmb_source_release(&copy.source);
    }
}

static void materials_keep_their_textures(void **state) {
    (void)state;
    static const uint8_t pixels[] = {1, 2, 3, 4};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 3);
    *lmb_source_add_texture(source, "") =
        (lmb_source_texture){"dot", .image = {LMB_TEXTURE_RGBA8, 1, 1, 1, pixels, 4},
                             .sampler = {.wrap_v = LMB_TEXTURE_MIRROR}};
    lmb_source_add_material(source, "paint")->color_texture = 0;
    strip.part.material = 0;
    const lmb_source_material *material = round_trip(source, &copy)->materials;
    const lmb_source_texture *texture = &copy.source.textures[material->color_texture];
    assert_string_equal(material->name, "paint");
    assert_string_equal(texture->name, "dot");
    assert_int_equal(texture->sampler.wrap_v, LMB_TEXTURE_MIRROR);
    assert_memory_equal(texture->image.pixels, pixels, sizeof pixels);
    lmb_source_release(&copy.source);
}

/* Names are cut at 1,024 bytes, which here is within a character of three. */
static void a_long_name_is_cut_between_characters(void **state) {
    (void)state;
    static char name[1201];
    for (size_t i = 0; i + 1 < sizeof name; i++) {
        name[i] = "\xE8\x85\xB0"[i % 3];
    }
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 3);
    source->joints->name = name;
    round_trip(source, &copy);
    name[1023] = '\0';
    assert_string_equal(copy.source.joints->name, name);
    lmb_source_release(&copy.source);
}

static void a_damaged_file_is_refused(void **state) {
    (void)state;
    test_source test;
    assert_true(lmb_source_repair(start_strip(&test, 3)));
    lmb_model *model = lmb_cook(&test.source, 0);
    assert_non_null(model);
    check_refused(write_scratch("cut.limber", model->bytes, model->size / 2), LMB_ERROR_DAMAGED,
                  "cut off");
    lmb_model_destroy(model);
    lmb_source_release(&test.source);
}

/* Each keeps only the binds that it uses. */
static void meshes_that_share_binds_keep_their_own_weights(void **state) {
    (void)state;
    static const lmb_influence on_child[] = {{1, 1}, {1, 1}, {1, 1}};
    static const uint32_t starts[] = {0, 1, 2, 3};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 3);
    for (int i = 1; i < 3; i++) {
        lmb_source_mesh *mesh = lmb_source_add_mesh(source, "");
        *mesh = source->meshes[0];
    }
    source->meshes[1].influences = on_child;
    source->meshes[1].influence_starts = starts;
    source = round_trip(source, &copy);
    assert_int_equal(source->mesh_count, 3);
    for (int i = 0; i < 9; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i / 3];
        const float share = i / 3 == 1 ? 1 : (mesh->positions[i % 3].x + 1) / 512;
        assert_int_equal(mesh->bind_count, i / 3 == 1 ? 1 : 2);
        assert_near(weight_on(mesh, i % 3, 1), share, 1e-4);
    }
    lmb_source_release(source);
}

static void a_material_keeps_every_number_and_map(void **state) {
    (void)state;
    static const uint8_t pixels[5][4] = {{1}, {128, 128, 255, 255}, {3}, {4}, {5}};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 3);
    for (int i = 0; i < LMB_COUNT_OF(pixels); i++) {
        lmb_source_add_texture(source, "dot")->image =
            (lmb_source_image){LMB_TEXTURE_RGBA8, 1, 1, 1, pixels[i], 4};
    }
    const lmb_source_material made = {"paint",   {0.1F, 0.2F, 0.3F, 0.4F},
                                      {1, 2, 3}, 0.25F,
                                      0.75F,     2,
                                      0.5F,      LMB_ALPHA_CUTOUT,
                                      0.125F,    true,
                                      true,      0,
                                      1,         2,
                                      3,         4,
                                      -1,        -1,
                                      -1,        -1,
                                      false};
    *lmb_source_add_material(source, "") = made;
    strip.part.material = 0;
    const lmb_source_material *read = round_trip(source, &copy)->materials;
    const size_t numbers =
        offsetof(lmb_source_material, double_sided) - offsetof(lmb_source_material, color);
    assert_memory_equal(&read->color, &made.color, numbers);
    assert_true(read->double_sided && read->is_unlit);
    const int maps[] = {read->color_texture, read->normal_texture, read->emission_texture,
                        read->metal_rough_texture, read->occlusion_texture};
    for (int i = 0; i < LMB_COUNT_OF(maps); i++) {
        assert_in_range(maps[i], 0, copy.source.texture_count - 1);
        assert_memory_equal(copy.source.textures[maps[i]].image.pixels, pixels[i], 4);
    }
    lmb_source_release(&copy.source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_attribute_stays_with_its_vertex),
        cmocka_unit_test(a_morph_lists_only_what_it_moves_in_each_mesh),
        cmocka_unit_test(triangles_keep_their_winding_under_any_mirrors),
        cmocka_unit_test(materials_keep_their_textures),
        cmocka_unit_test(a_long_name_is_cut_between_characters),
        cmocka_unit_test(a_damaged_file_is_refused),
        cmocka_unit_test(meshes_that_share_binds_keep_their_own_weights),
        cmocka_unit_test(a_material_keeps_every_number_and_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
