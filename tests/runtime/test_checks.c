/* Each rule of the .limber format, broken alone in a file whose checksum is right. */
#include "support/support.h"

#include "base/arena.h"
#include "base/file.h"
#include "base/limits.h"
#include "model/model.h"

#include <string.h>

/* The stored file has one of each. */
enum {
    UNIFORM_CLIP,
    KEYED_CLIP,
    LISTED_CLIP
};

/* A new value for a field of the good model. */
typedef struct edit {
    const char *text;
    const void *field;
    size_t size;
    uint32_t bits;
} edit;

static uint32_t float_bits(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

#define SET(field, value)                                                                          \
    { #field " = " #value, &(field), sizeof(field), (uint32_t)(value) }
#define ADD(field, amount) SET(field, (int64_t)(field) + (amount))
#define SET_FLOAT(field, value) SET(field, float_bits(value))

static const lmb_version_1_header *header_of(const lmb_model *model) {
    return (const lmb_version_1_header *)model->bytes;
}

static void expect_damage(const lmb_model *model, const edit *change, const char *cause) {
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    uint8_t *bytes = lmb_allocate(&allocator, model->size);
    assert_non_null(bytes);
    memcpy(bytes, model->bytes, model->size);
    memcpy(bytes + ((const uint8_t *)change->field - model->bytes), &change->bits, change->size);
    lmb_model_seal(bytes, model->size);
    lmb_error error = {0};
    lmb_model *loaded = lmb_model_open(bytes, model->size, "hero", &allocator, &error);
    if (loaded || !strstr(error.message, cause)) {
        fail_msg("%s gives \"%s\", not \"%s\"", change->text, error.message, cause);
    }
    assert_int_equal(error.code, LMB_ERROR_DAMAGED);
    assert_contains(error.message, "hero: is damaged: ");
    assert_int_equal(counter.live_bytes, 0);
}

static void expect_each(const lmb_model *model, const char *cause, const edit *edits) {
    for (; edits->field; edits++) {
        expect_damage(model, edits, cause);
    }
}

/* Each of the edits, alone, makes the model fail to load for that cause. */
#define EXPECT(model, cause, ...) expect_each(model, cause, (const edit[]){__VA_ARGS__, {0}})

static void sections_lie_within_the_file(void **state) {
    const lmb_model *model = *state;
    const lmb_version_1_header *header = header_of(model);
#define EXPECT_OUTSIDE(type, name, tag, mark)                                                      \
    EXPECT(model, "\"" #name "\" lies outside the file", SET(header->name.count, model->size));
    LMB_VERSION_1_SECTIONS(EXPECT_OUTSIDE)
    EXPECT(model, "\"pixels\" lies outside", ADD(header->pixels.offset, 4),
           SET(header->pixels.offset, 64), SET(header->pixels.offset, model->size - 64));
    EXPECT(model, "bytes, and says", ADD(header->preamble.size, -64));
    EXPECT(model, "checksum", SET(header->preamble.zeros[39], 1));
}

static void names_are_in_the_strings(void **state) {
    const lmb_model *model = *state;
    const lmb_sections *s = &model->sections;
    const int end = s->counts.strings;
    EXPECT(model, "names are not terminated", SET(s->strings[end - 1], 'x'),
           SET(header_of(model)->strings.count, 0));
    EXPECT(model, "a name is out of range", SET(s->joints[17].name, end),
           SET(s->morph_names[1], end), SET(s->meshes[2].name, end), SET(s->materials[0].name, end),
           SET(s->textures[0].name, end), SET(s->clips[2].name, -1));
}

static void the_skeleton_is_a_tree_in_order(void **state) {
    const lmb_model *model = *state;
    const lmb_version_1_header *header = header_of(model);
    const lmb_sections *s = &model->sections;
    int leaf = 0;
    while (s->parents[leaf + 1] == leaf) {
        leaf++;
    }
    EXPECT(model, "skeleton's counts", SET(header->joints.count, 0), ADD(header->parents.count, -1),
           ADD(header->joint_boxes.count, -1), ADD(header->rest.count, -1));
    EXPECT(model, "parent or kind", SET(s->parents[0], 0), SET(s->parents[3], 4),
           SET(s->parents[3], -2), SET(s->parents[leaf + 2], leaf),
           SET(s->joints[1].kind, LMB_JOINT_HELPER + 1));
    EXPECT(model, "a bind is not valid", ADD(header->inverse_binds.count, -1),
           SET(s->bind_joints[1], s->counts.joints));
    EXPECT(model, "not finite", SET_FLOAT(s->rest[s->counts.rest - 1].lanes[15], NAN),
           SET_FLOAT(header->facts.bounds.max.z, INFINITY),
           SET_FLOAT(header->facts.metres_per_unit, INFINITY),
           SET_FLOAT(header->facts.metres_per_unit, 0));
}

static void vertices_have_their_rows_and_binds(void **state) {
    const lmb_model *model = *state;
    const lmb_version_1_header *header = header_of(model);
    const lmb_sections *s = &model->sections;
    EXPECT(model, "too many vertices", SET(header->facts.vertex_count, LMB_MAX_VERTICES + 1));
    EXPECT(model, "vertex counts", ADD(header->surfaces.count, -1), ADD(header->tangents.count, -1),
           ADD(header->dual_quaternion_shares.count, -1), ADD(header->uvs.count, -1),
           SET(header->colors.count, 1), ADD(header->weights.count, -1));
    EXPECT(model, "binds that do not exist", ADD(header->block_starts.count, -1),
           SET(s->block_starts[0], 1), SET(s->block_starts[1], 0),
           ADD(s->block_starts[s->counts.block_starts - 1], 1),
           SET(s->block_binds[s->counts.block_binds - 1], s->counts.bind_joints));
}

static void morphs_stay_within_their_tiles(void **state) {
    const lmb_model *model = *state;
    const lmb_version_1_header *header = header_of(model);
    const lmb_sections *s = &model->sections;
    const lmb_patch *last = &s->patches[s->counts.patches - 1];
    EXPECT(model, "morph counts", SET(header->facts.delta_rows, 4), SET(header->tangents.count, 0),
           ADD(header->patch_starts.count, 1), ADD(header->patches.count, -1));
    EXPECT(model, "patch is out of range", SET(last->morph, s->counts.morph_names),
           SET(s->patches[0].blocks, 1 << 4), /* its 63 vertices are four blocks */
           ADD(last->first_delta_row, 1), SET(last->first_delta_row, -1));
}

static void meshes_share_out_the_vertices_and_triangles(void **state) {
    const lmb_model *model = *state;
    const lmb_version_1_header *header = header_of(model);
    const lmb_sections *s = &model->sections;
    EXPECT(model, "vertices, parts or indices are out of range", ADD(s->meshes[1].first_vertex, -1),
           SET(s->meshes[1].first_part, 0), ADD(s->meshes[2].vertex_count, 1),
           SET(s->meshes[2].part_count, 2), SET(s->parts[0].material, s->counts.materials),
           ADD(s->parts[1].first_index, 3), ADD(s->parts[2].index_count, -1),
           ADD(s->parts[2].index_count, 3), SET(s->indices[0], s->meshes[1].first_vertex),
           SET(s->indices[s->counts.indices - 1], s->meshes[2].first_vertex - 1));
    EXPECT(model, "in no mesh", ADD(header->meshes.count, -1), ADD(header->parts.count, 1),
           ADD(header->indices.count, 1));
}

static void materials_and_textures_make_sense(void **state) {
    const lmb_model *model = *state;
    const lmb_material_record *material = model->sections.materials;
    const lmb_texture_record *texture = model->sections.textures;
    EXPECT(model, "a material is not valid", SET(material->alpha_mode, LMB_ALPHA_BLEND + 1),
           SET(material->color_texture, 1), SET(material->normal_texture, -2),
           SET(material->emission_texture, INT32_MAX));
    EXPECT(model, "texture's size or format", SET(texture->format, LMB_TEXTURE_ENCODED + 1),
           SET(texture->format, LMB_TEXTURE_BC3), SET(texture->wrap_u, LMB_TEXTURE_MIRROR + 1),
           SET(texture->wrap_v, LMB_TEXTURE_MIRROR + 1), SET(texture->width, 0),
           SET(texture->height, 0), SET(texture->height, LMB_MAX_TEXTURE_SIDE + 1),
           SET(texture->level_count, 0), SET(texture->level_count, 2), SET(texture->level_count, 3),
           ADD(texture->size, -4), SET(texture->offset, model->sections.counts.pixels - 7));

    /* Two texels have a level of one, and no third level, even with the bytes for it. */
    lmb_texture_record mipped = *texture;
    lmb_sections sections = model->sections;
    sections.textures = &mipped;
    sections.counts.pixels = 16;
    for (mipped.level_count = 2; mipped.level_count <= 3; mipped.level_count++) {
        mipped.size = 4 * (mipped.level_count + 1);
        assert_int_equal(lmb_check_sections(&model->facts, &sections) == NULL,
                         mipped.level_count == 2);
    }
}

static void clips_have_a_place_a_length_and_a_rate(void **state) {
    const lmb_model *model = *state;
    const lmb_clip_record *clips = model->sections.clips;
    EXPECT(model, "data or bounds", ADD(clips[1].offset, -4), SET(clips[0].offset, 2),
           ADD(clips[2].size, 64), SET_FLOAT(clips[0].bounds.max.z, NAN));
    EXPECT(model, "clip \"listed\": its length, rate or frames", SET_FLOAT(clips[2].seconds, -1),
           SET_FLOAT(clips[2].seconds, NAN), SET_FLOAT(clips[2].seconds, LMB_MAX_CLIP_SECONDS + 1),
           SET_FLOAT(clips[2].frame_rate, -1), SET_FLOAT(clips[2].frame_rate, INFINITY),
           SET_FLOAT(clips[2].source_frame_rate, 0), SET_FLOAT(clips[2].max_error, -1),
           SET(clips[2].frame_count, 0), SET(clips[2].frame_count, LMB_MAX_FRAMES + 1),
           SET(clips[2].segment_shift, LMB_MAX_SEGMENT_SHIFT + 1));
}

static void a_clips_data_fits_its_skeleton_and_its_counts(void **state) {
    const lmb_model *model = *state;
    const lmb_clip *uniform = &model->clips[UNIFORM_CLIP];
    const lmb_bundle *morphs = &uniform->bundles[uniform->record->bundle_count - 1];
    EXPECT(model, "a bundle does not fit", ADD(uniform->bundles[0].row, 1),
           SET(uniform->bundles[1].row, uniform->bundles[0].row), ADD(morphs->row, 1),
           SET(morphs->masks[1], 1), SET(morphs->masks[2], 1));
    EXPECT(model, "a field is too wide", SET(uniform->anchor_widths[0], LMB_MAX_FIELD_BITS + 1));
    EXPECT(model, "a segment is not valid", ADD(uniform->segments[0].offset, 1),
           ADD(uniform->segments[0].frame_bytes, 1),
           SET(uniform->data[uniform->segments[0].offset], LMB_MAX_FIELD_BITS + 1));

    const lmb_clip *keyed = &model->clips[KEYED_CLIP];
    const lmb_keyed_track *last = &keyed->keyed[keyed->record->keyed_count - 1];
    EXPECT(model, "a keyed track is not valid", SET(keyed->keyed->target, 18),
           SET(last->channel, LMB_CHANNEL_MORPH_WEIGHT),
           SET(last->channel, LMB_CHANNEL_MORPH_WEIGHT + 1),
           SET(last->interpolation, LMB_INTERPOLATION_CUBIC + 1), SET(last->key_count, 0),
           ADD(last->offset, 4));

    const lmb_clip *listed = &model->clips[LISTED_CLIP];
    EXPECT(model, "do not rise", SET_FLOAT(listed->times[0], 1e-6F), SET_FLOAT(listed->times[1], 0),
           SET_FLOAT(listed->record->seconds, 1));
    EXPECT(model, "shorter than its counts say", SET(uniform->record->bundle_count, -1),
           SET(keyed->record->keyed_count, -1), SET(last->key_count, -1),
           SET(listed->record->frame_count, LMB_MAX_FRAMES), ADD(uniform->record->size, -4),
           SET(uniform->record->size, uniform->anchor_widths - uniform->data));
}

/* These would be files of many megabytes. */
static void the_largest_texture_and_the_last_of_each_choice_are_allowed(void **state) {
    const lmb_model *model = *state;
    lmb_texture_record texture = model->sections.textures[0];
    lmb_sections sections = model->sections;
    sections.textures = &texture;
    texture.offset = 0;
    texture.level_count = 1;
    texture.format = LMB_TEXTURE_BC3; /* 16 bytes for 4 by 4 texels */
    texture.wrap_u = texture.wrap_v = LMB_TEXTURE_MIRROR;
    for (int i = 0; i < 4; i++) {
        const uint32_t side = LMB_MAX_TEXTURE_SIDE + (i < 2 ? 0 : 1);
        texture.width = i % 2 ? side : 1;
        texture.height = i % 2 ? 1 : side;
        texture.size = (side + 3) / 4 * 16;
        sections.counts.pixels = (int)texture.size;
        assert_int_equal(lmb_check_sections(&model->facts, &sections) == NULL, i < 2);
    }
}

static void counts_keep_to_the_limits(void **state) {
    const lmb_model *model = *state;
    lmb_arena arena = {0};
    const void *zeros = LMB_NEW(&arena, lmb_clip_record, LMB_MAX_CLIPS + 1);
    lmb_sections large[] = {model->sections, model->sections, model->sections, model->sections};
    large[0].joints = zeros;
    large[0].counts.joints = LMB_MAX_JOINTS + 1;
    large[1].morph_names = zeros;
    large[1].counts.morph_names = LMB_MAX_MORPHS + 1;
    large[2].counts.bind_joints = large[2].counts.inverse_binds = LMB_MAX_BINDS + 1;
    large[3].clips = zeros;
    large[3].counts.clips = LMB_MAX_CLIPS + 1;
    static const char *const causes[] = {"counts", "counts", "bind", "too many clips"};
    for (int i = 0; i < LMB_COUNT_OF(large); i++) {
        assert_contains(lmb_check_sections(&model->facts, &large[i]), causes[i]);
    }
    lmb_error error = {0};
    large[0].counts.pixels = INT32_MAX;
    assert_null(lmb_model_assemble(&model->facts, &large[0], &(size_t){0}, "hero", NULL, &error));
    assert_int_equal(error.code, LMB_ERROR_LIMIT);
    lmb_arena_release(&arena);
}

static const char *stored_path(void) {
    return STORED_FOLDER "/version-1.limber";
}

static bool load_from_file(void *model, const lmb_allocator *allocator, lmb_error *error) {
    (void)model;
    lmb_model *loaded = lmb_model_load(stored_path(), allocator, error);
    const bool is_loaded = loaded != NULL;
    lmb_model_destroy(loaded);
    return is_loaded;
}

static bool load_from_memory(void *model, const lmb_allocator *allocator, lmb_error *error) {
    size_t size = 0;
    const void *bytes = lmb_model_bytes(model, &size);
    lmb_model *loaded = lmb_model_load_memory(bytes, size, allocator, error);
    const bool is_loaded = loaded != NULL;
    lmb_model_destroy(loaded);
    return is_loaded;
}

static void loading_survives_lack_of_memory_and_of_a_file(void **state) {
    fail_each_allocation(load_from_file, *state);
    fail_each_allocation(load_from_memory, *state);
    lmb_error error = {0};
    assert_fails(lmb_model_load(NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    assert_fails(lmb_model_load_memory(NULL, 999, NULL, &error), &error, LMB_ERROR_DAMAGED,
                 "is empty");
}

static int set_up(void **state) {
    *state = lmb_model_load(stored_path(), NULL, NULL);
    return *state ? 0 : -1;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sections_lie_within_the_file),
        cmocka_unit_test(names_are_in_the_strings),
        cmocka_unit_test(the_skeleton_is_a_tree_in_order),
        cmocka_unit_test(vertices_have_their_rows_and_binds),
        cmocka_unit_test(morphs_stay_within_their_tiles),
        cmocka_unit_test(meshes_share_out_the_vertices_and_triangles),
        cmocka_unit_test(materials_and_textures_make_sense),
        cmocka_unit_test(clips_have_a_place_a_length_and_a_rate),
        cmocka_unit_test(a_clips_data_fits_its_skeleton_and_its_counts),
        cmocka_unit_test(the_largest_texture_and_the_last_of_each_choice_are_allowed),
        cmocka_unit_test(counts_keep_to_the_limits),
        cmocka_unit_test(loading_survives_lack_of_memory_and_of_a_file),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
