/* A .limber file read as a source gives back what was cooked. The glTF tests do that for poses. */
#include "base/limits.h"
#include "cook/cook.h"
#include "formats/limber/clips.h"
#include "formats/limber/meshes.h"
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

static lmb_model *cook(lmb_source *source) {
    lmb_model *model = lmb_source_repair(source) ? lmb_cook(source, 0) : NULL;
    assert_non_null(model);
    return model;
}

/* Releases the original. */
static lmb_source *round_trip(lmb_source *source, test_source *copy) {
    uncook(copy, cook(source));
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

static void expect_facing_z(const lmb_source_mesh *mesh) {
    const lmb_vec3 first = mesh->positions[mesh->indices[0]];
    assert_vec3_near(lmb_vec3_cross(lmb_vec3_sub(mesh->positions[mesh->indices[1]], first),
                                    lmb_vec3_sub(mesh->positions[mesh->indices[2]], first)),
                     vec3(0, 0, 1), 0);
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
        expect_facing_z(round_trip(source, &copy)->meshes);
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
    assert_non_null(lmb_source_add_material(source, name));
    strip.part.material = 0;
    round_trip(source, &copy);
    name[1023] = '\0';
    assert_string_equal(copy.source.joints->name, name);
    assert_string_equal(copy.source.materials->name, name);
    lmb_source_release(&copy.source);
}

static void a_damaged_file_is_refused(void **state) {
    (void)state;
    test_source test;
    lmb_model *model = cook(start_strip(&test, 3));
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

/* As round_trip(), with no allocation failing. */
static lmb_source *round_trip_once(lmb_source *source, test_source *copy) {
    lmb_model *model = cook(source);
    const char *path = write_scratch("once.limber", model->bytes, model->size);
    lmb_model_destroy(model);
    lmb_source_release(source);
    return read_once(copy, path);
}

static void a_later_mesh_keeps_its_own_colours_and_parts(void **state) {
    (void)state;
    static const lmb_part parts[] = {{0, 0, 3}, {1, 3, 6}};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 9);
    assert_true(lmb_source_add_material(source, "first") &&
                lmb_source_add_material(source, "second"));
    lmb_source_mesh later = *source->meshes;
    later.part_count = 2;
    later.parts = parts;
    source->meshes->colors = NULL;
    *lmb_source_add_mesh(source, "") = later;
    const lmb_source_mesh *mesh = &round_trip_once(source, &copy)->meshes[1];
    assert_true(mesh->part_count == 2 && mesh->parts[1].index_count == 6);
    assert_string_equal(copy.source.materials[mesh->parts[1].material].name, "second");
    for (int i = 0; i < 9; i++) {
        assert_near(mesh->colors[i].x, strip.shares[(int)mesh->positions[i].x], 0);
    }
    lmb_source_release(&copy.source);
}

/* The last mesh ends where a chunk of morphs does. */
static void a_morph_keeps_each_kind_of_change_in_every_block(void **state) {
    (void)state;
    enum {
        MOVED = 192
    };
    lmb_vec3 changes[MOVED];
    for (int i = 0; i < MOVED; i++) {
        changes[i] = vec3(0, 0, (float)i + 1);
    }
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, MOVED);
    assert_non_null(lmb_source_add_morph(source, "bulge"));
    source->meshes->shape_count = 1;
    source->meshes->shapes =
        &(lmb_source_shape){0, MOVED, strip.indices, changes, strip.normals, changes};
    for (int i = 1; i < 4; i++) {
        lmb_source_mesh *mesh = lmb_source_add_mesh(source, "");
        *mesh = source->meshes[0];
    }
    source = round_trip_once(source, &copy);
    for (const lmb_source_mesh *mesh = source->meshes; mesh < source->meshes + 4; mesh++) {
        assert_true(mesh->shape_count == 1 && mesh->shapes->count == MOVED);
        for (int i = 0; i < MOVED; i++) {
            const lmb_vec3 change = {0, 0, mesh->positions[mesh->shapes->vertices[i]].x + 1};
            assert_vec3_near(mesh->shapes->positions[i], change, 0);
            assert_vec3_near(mesh->shapes->normals[i], LMB_Z_AXIS, 0);
            assert_vec3_near(mesh->shapes->tangents[i], change, 0);
        }
    }
    lmb_source_release(source);
}

/* Puts a whole triangle on the child, by one bind. */
static lmb_source *start_on_one_bind(test_source *test, const lmb_bind *bind) {
    lmb_source *source = start_strip(test, 3);
    for (int i = 0; i < 3; i++) {
        strip.starts[i + 1] = (uint32_t)i + 1;
        strip.influences[i] = (lmb_influence){0, 1};
    }
    source->meshes->bind_count = 1;
    source->meshes->binds = bind;
    return source;
}

/* The reader alone is run, since repairing would tidy up after it. */
static lmb_source uncook_meshes(lmb_source *original, const lmb_model *model) {
    lmb_source copy = lmb_source_like(original, "copy");
    copy.joints = original->joints;
    copy.joint_count = original->joint_count;
    assert_true(lmb_uncook_meshes(&copy, model, &original->arena));
    return copy;
}

static void only_a_mesh_whose_one_bind_changes_nothing_is_rigid(void **state) {
    (void)state;
    for (int changed = 0; changed <= 12; changed++) {
        lmb_bind bind = {1, LMB_MATRIX_IDENTITY};
        if (changed < 12) {
            bind.joint_from_mesh.m[changed / 4][changed % 4] += 0.5F;
        }
        test_source test;
        lmb_model *model = cook(start_on_one_bind(&test, &bind));
        lmb_source copy = uncook_meshes(&test.source, model);
        const lmb_source_mesh *mesh = copy.meshes;
        assert_int_equal(mesh->bind_count, changed < 12);
        assert_true(changed < 12 || (mesh->joint == 1 && !mesh->binds && !mesh->influence_starts &&
                                     !mesh->influences && !mesh->dual_quaternion_shares));
        lmb_source_release(&copy);
        lmb_model_destroy(model);
        lmb_source_release(&test.source);
    }
}

static void a_triangle_keeps_its_winding_if_its_bind_shrinks_or_mirrors(void **state) {
    (void)state;
    for (int i = 0; i < 2; i++) {
        lmb_bind bind = {1, LMB_MATRIX_IDENTITY};
        bind.joint_from_mesh.m[0][0] = i ? -0.5F : 0.5F;
        test_source test;
        test_source copy;
        expect_facing_z(round_trip_once(start_on_one_bind(&test, &bind), &copy)->meshes);
        lmb_source_release(&copy.source);
    }
}

static void a_skeleton_keeps_its_kinds_its_springs_and_its_lack_of_a_unit(void **state) {
    (void)state;
    static const lmb_spring_record spring = {.joint = 2, .tail = 3, .centre = 1, .frequency = 2};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 3);
    lmb_source_add_joint(source, "tip")->parent = 1;
    lmb_source_add_joint(source, "end")->parent = 2;
    for (int i = 0; i < 3; i++) {
        source->joints[i].label = i + 1;
        source->joints[i].kind = (lmb_joint_kind)(LMB_JOINT_HELPER - i);
        source->joints[i].rest.translation.y = 1;
    }
    source->springs = (lmb_spring_records){&spring, NULL, 1, 0};
    source->is_unitless = true;
    source = round_trip_once(source, &copy);
    assert_true(source->is_unitless);
    assert_int_equal(source->springs.spring_count, 1);
    const lmb_spring_record *read = source->springs.springs;
    const int labels[] = {read->centre, read->joint, read->tail};
    for (int i = 0; i < 3; i++) {
        assert_int_equal(source->joints[i].kind, LMB_JOINT_HELPER - i);
        assert_int_equal(source->joints[i].label, labels[i]);
    }
    assert_null(strstr(copy.warnings.text, "graph"));
    lmb_source_release(source);
}

static void a_body_is_declared_as_it_was_cooked(void **state) {
    (void)state;
    test_source test;
    lmb_model *model = cook(start_strip(&test, 3));
    lmb_sections sections = model->sections;
    sections.body = &(lmb_body_record){LMB_BODY_ANIMAL, .model_from_stage = LMB_QUAT_IDENTITY};
    sections.joint_frames = (const lmb_quat[]){LMB_QUAT_IDENTITY, LMB_QUAT_IDENTITY};
    sections.counts.body = 1;
    sections.counts.joint_frames = 2;
    size_t size = 0;
    uint8_t *bytes = lmb_model_assemble(&model->facts, &sections, &size, "animal", NULL, NULL);
    assert_non_null(bytes);
    lmb_model_seal(bytes, size);
    test_source copy;
    assert_true(read_once(&copy, write_scratch("animal.limber", bytes, size))->is_declared_animal);
    lmb_source_release(&copy.source);
    lmb_release(bytes);
    lmb_model_destroy(model);
    lmb_source_release(&test.source);
}

static const lmb_curve *curve_of(const lmb_source_clip *clip, int target, lmb_channel channel) {
    for (int i = 0; i < clip->track_count; i++) {
        if (clip->tracks[i].target == target && clip->tracks[i].curve.channel == channel) {
            return &clip->tracks[i].curve;
        }
    }
    return NULL;
}

/* Every channel has a track: those of the first joint and morph move, and the others hold still. */
static void a_clip_keeps_its_rate_its_events_and_a_track_for_each_that_it_had(void **state) {
    (void)state;
    static const float times[] = {0, 0.04F, 0.08F};
    static const float values[] = {0.5F, 0.5F, 0.5F, 0.5F, 0.6F, 0.8F,
                                   0,    0,    0.5F, 0.5F, 0.5F, 0.5F};
    static const lmb_source_event events[] = {{"start", 0}, {"end", 0.08F}};
    test_source test;
    test_source copy;
    lmb_source *source = start_strip(&test, 3);
    assert_true(lmb_source_add_morph(source, "a") && lmb_source_add_morph(source, "b"));
    lmb_source_clip *clip = lmb_source_add_clip(source, "clip");
    clip->seconds = 0.08F;
    clip->frame_rate = 50;
    clip->event_count = 2;
    clip->events = events;
    for (int i = 0; i < 8; i++) {
        const lmb_curve curve = {(lmb_channel)(i / 2), LMB_INTERPOLATION_LINEAR, i % 2 ? 1 : 3,
                                 times, i / 2 == LMB_CHANNEL_MORPH_WEIGHT ? values + 3 : values};
        assert_true(lmb_source_add_track(source, clip, i % 2, curve));
    }
    clip = round_trip(source, &copy)->clips;
    assert_true(clip->frame_rate == 50 && clip->event_count == 2 && clip->track_count == 8);
    assert_string_equal(clip->events[0].name, "start");
    for (int i = 0; i < 8; i++) {
        const lmb_curve *curve = curve_of(clip, i % 2, (lmb_channel)(i / 2));
        assert_non_null(curve);
        assert_int_equal(curve->key_count == 1, i % 2);
        assert_near(curve->values[0], 0.5, 1e-3);
    }
    lmb_source_release(&copy.source);
}

/* Frames in which nothing moves take no room in a file. Each counts once for every 16 joints. */
static void more_frames_than_the_limit_of_keys_are_refused(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = start_strip(&test, 3);
    while (source->joint_count <= 4 * 16) {
        lmb_source_add_joint(source, "joint")->parent = 0;
    }
    assert_non_null(lmb_source_add_clip(source, "still"));
    lmb_model *model = cook(source);
    lmb_clip_record record = *model->clips->record;
    record.frame_count = LMB_MAX_FRAMES;
    model->clips->record = &record;
    lmb_source copy = lmb_source_like(source, "copy");
    assert_fails(lmb_uncook_clips(&copy, model, &source->arena), &test.error, LMB_ERROR_LIMIT,
                 "the limit of 67108864 keys");
    lmb_source_release(&copy);
    lmb_model_destroy(model);
    lmb_source_release(source);
}

static void a_mesh_with_no_vertices_is_left_out(void **state) {
    (void)state;
    test_source test;
    lmb_model *model = cook(start_strip(&test, 3));
    const lmb_mesh_record meshes[] = {{0}, *model->sections.meshes};
    model->sections.meshes = meshes;
    model->sections.counts.meshes = 2;
    lmb_source copy = uncook_meshes(&test.source, model);
    assert_true(copy.mesh_count == 1 && copy.meshes->vertex_count == 3);
    lmb_source_release(&copy);
    lmb_model_destroy(model);
    lmb_source_release(&test.source);
}

/* Each corner is on the root, on the child, or evenly on both, with either of them first. */
static void a_triangle_keeps_its_winding_if_its_corners_differ_or_are_flattened(void **state) {
    (void)state;
    static const lmb_influence weights[][2] = {{{0, 0.75F}, {1, 0.25F}},
                                               {{1, 0.75F}, {0, 0.25F}},
                                               {{0, 0.5F}, {1, 0.5F}},
                                               {{1, 0.5F}, {0, 0.5F}}};
    static const lmb_vec3 scales[] = {{1, -1, 1}, {1, 1, 1}, {1, -1, 0}, {0, 0, 0}};
    for (int i = 0; i < 2 * 4 * 4 * 2; i++) {
        test_source test;
        lmb_source *source = start_strip(&test, 3);
        source->joints[0].rest.scale.x = i % 2 ? -1 : 1;
        source->joints[1].rest.scale = scales[i / 2 % 4];
        for (int corner = 0; corner < 3; corner++) {
            memcpy(&strip.influences[2 * corner], weights[corner ? i / 32 : i / 8 % 4],
                   sizeof *weights);
        }
        lmb_model *model = cook(source);
        lmb_source copy = uncook_meshes(&test.source, model);
        expect_facing_z(copy.meshes);
        lmb_source_release(&copy);
        lmb_model_destroy(model);
        lmb_source_release(source);
    }
}

/* A file may mark rotations and weights in lanes that lie past the last joint or morph. */
static void a_marked_lane_with_no_frames_has_one_key_if_it_has_a_target(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = start_strip(&test, 3);
    assert_true(lmb_source_add_morph(source, "a") && lmb_source_add_clip(source, "still"));
    lmb_model *model = cook(source);
    lmb_clip_record record = *model->clips->record;
    record.frame_count = 2;
    model->clips->record = &record;
    model->clips->tracked_lanes = (const uint16_t[]){0xFFFF, 0xFFFF};
    lmb_source copy = lmb_source_like(source, "copy");
    assert_true(lmb_uncook_clips(&copy, model, &source->arena));
    assert_int_equal(copy.clips->track_count, 2 + 1);
    for (int i = 0; i < copy.clips->track_count; i++) {
        assert_int_equal(copy.clips->tracks[i].curve.key_count, 1);
    }
    lmb_source_release(&copy);
    lmb_model_destroy(model);
    lmb_source_release(source);
}

/* A mesh pays for each patch in its tiles, and for each of its vertices there. It may spend the
 * limit of vertices, and 8 for each byte of the file. */
static void meshes_that_would_go_through_too_many_patches_are_refused(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = start_strip(&test, 255);
    assert_non_null(lmb_source_add_morph(source, "bulge"));
    lmb_model *model = cook(source);
    const uint32_t count = (uint32_t)(LMB_MAX_VERTICES + 8 * model->size) / 256;
    model->sections.patches = LMB_NEW(&source->arena, lmb_patch, count + 1);
    model->sections.patch_starts = (const uint32_t[]){0, count};
    assert_true(lmb_uncook_meshes(source, model, &source->arena));
    model->sections.patch_starts = (const uint32_t[]){0, count + 1};
    assert_fails(lmb_uncook_meshes(source, model, &source->arena), &test.error, LMB_ERROR_LIMIT,
                 "share too many morphs");
    lmb_model_destroy(model);
    lmb_source_release(source);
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
        cmocka_unit_test(a_later_mesh_keeps_its_own_colours_and_parts),
        cmocka_unit_test(a_morph_keeps_each_kind_of_change_in_every_block),
        cmocka_unit_test(only_a_mesh_whose_one_bind_changes_nothing_is_rigid),
        cmocka_unit_test(a_triangle_keeps_its_winding_if_its_bind_shrinks_or_mirrors),
        cmocka_unit_test(a_skeleton_keeps_its_kinds_its_springs_and_its_lack_of_a_unit),
        cmocka_unit_test(a_body_is_declared_as_it_was_cooked),
        cmocka_unit_test(a_clip_keeps_its_rate_its_events_and_a_track_for_each_that_it_had),
        cmocka_unit_test(more_frames_than_the_limit_of_keys_are_refused),
        cmocka_unit_test(a_mesh_with_no_vertices_is_left_out),
        cmocka_unit_test(a_triangle_keeps_its_winding_if_its_corners_differ_or_are_flattened),
        cmocka_unit_test(a_marked_lane_with_no_frames_has_one_key_if_it_has_a_target),
        cmocka_unit_test(meshes_that_would_go_through_too_many_patches_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
