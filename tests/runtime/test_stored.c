/* .limber files that users have stored keep working, and can be taken apart again.
 *
 * stored/ has a file of each released version of the format, never to be changed. Each is the
 * source below, as that version cooked it; `test_stored FILE` writes the one for a new version. */
#include "reference.h"
#include "rig.h"

#include "base/file.h"
#include "formats/formats.h"
#include "model/model.h"

#include <stdio.h>

static const int LAST_RELEASED_VERSION = 2;
static const float TOLERANCE = 1e-3F;
static const uint8_t PIXELS[] = {255, 0, 0, 255, 0, 0, 255, 128};

/* With a clip of each kind: frames at a rate, keys, and listed frames. */
static lmb_source stored_source(void) {
    lmb_source source = make_full_rig();
    lmb_source_clip *clip =
        add_motion(&source, (motion_desc){3, 12, 30, LMB_INTERPOLATION_LINEAR, 0.1F});
    static const float times[] = {0,     0.011F, 0.05F,  0.07F, 0.13F, 0.14F,
                                  0.19F, 0.23F,  0.237F, 0.3F,  0.33F, 0.36F};
    clip->name = "listed";
    for (int i = 0; i < clip->track_count; i++) {
        clip->tracks[i].curve.times = times;
    }
    lmb_source_texture *texture = lmb_source_add_texture(&source, "flag");
    assert_non_null(texture);
    texture->image = (lmb_source_image){LMB_TEXTURE_RGBA8, 2, 1, 1, PIXELS, sizeof PIXELS};
    texture->sampler.wrap_v = LMB_TEXTURE_MIRROR;
    source.materials[0].color_texture = 0;
    return source;
}

static void check_stored(const lmb_source *source, const lmb_model *model) {
    posed state = posed_make(model);
    assert_int_equal(state.info.vertex_count, 3 * 21);
    assert_int_equal(state.info.clip_count, 3);
    for (int i = 0; i < 3 * 8; i++) {
        const float seconds = source->clips[i % 3].seconds * (float)i / (3 * 8);
        exact_pose exact = exact_sample(source, &source->clips[i % 3], seconds);
        assert_true(
            lmb_pose_sample(state.pose, lmb_model_clip(model, i % 3), seconds, LMB_WRAP_CLAMP));
        posed_skin(&state, LMB_SKINNING_AS_SAVED);
        for (int vertex = 0; vertex < state.info.vertex_count; vertex++) {
            const exact_vertex expected =
                exact_skin(&exact, lmb_model_uvs(model)[vertex], LMB_SKINNING_AS_SAVED);
            assert_vec3_near(state.positions[vertex], expected.position, 5 * TOLERANCE);
        }
        exact_release(&exact);
    }
    const lmb_texture texture =
        lmb_model_texture(model, lmb_model_material(model, 0).color_texture);
    assert_string_equal(texture.name, "flag");
    assert_int_equal(texture.wrap_v, LMB_TEXTURE_MIRROR);
    assert_memory_equal(texture.pixels, PIXELS, sizeof PIXELS);
    const lmb_material material = lmb_model_material(model, 0);
    assert_true(material.metal_rough_texture == -1 && material.occlusion_texture == -1);
    assert_true(material.roughness_factor == material.roughness && material.normal_scale == 1);
    assert_ptr_equal(lmb_model_find_clip(model, "listed"), lmb_model_clip(model, 2));
    posed_release(&state);
}

static void a_file_of_every_version_plays(void **unused) {
    (void)unused;
    lmb_source source = stored_source();
    for (int version = 1; version <= LAST_RELEASED_VERSION; version++) {
        char path[LMB_MAX_PATH];
        snprintf(path, sizeof path, "%s/version-%d.limber", STORED_FOLDER, version);
        lmb_error error;
        lmb_model *model = lmb_model_load(path, NULL, &error);
        if (!model) {
            fail_msg("%s", error.message);
        }
        check_stored(&source, model);
        lmb_model_destroy(model);
    }
    lmb_model *current = cook_rig(&source, TOLERANCE);
    check_stored(&source, current);
    lmb_model_destroy(current);
    lmb_source_release(&source);
}

static void a_model_read_back_into_a_source_poses_the_same(void **unused) {
    (void)unused;
    lmb_source first = make_full_rig();
    lmb_model *model = cook_rig(&first, 1e-3F);
    lmb_error error;
    lmb_source source = lmb_source_make("rig.limber", NULL, &error);
    assert_true(lmb_read_source(&source, (lmb_bytes){model->bytes, model->size},
                                &(lmb_import_desc){0}, false));
    lmb_model *again = cook_rig(&source, 1e-5F);
    posed both[2] = {posed_make(model), posed_make(again)};
    for (int i = 0; i < 8; i++) {
        for (int side = 0; side < 2; side++) {
            lmb_pose_sample(both[side].pose, lmb_model_clip(both[side].model, i % 2), (float)i / 10,
                            LMB_WRAP_CLAMP);
            posed_skin(&both[side], LMB_SKINNING_AS_SAVED);
        }
        assert_int_equal(both[0].info.index_count, both[1].info.index_count);
        for (int corner = 0; corner < both[0].info.index_count; corner++) {
            const uint32_t a = lmb_model_indices(model)[corner];
            const uint32_t b = lmb_model_indices(again)[corner];
            assert_vec3_near(both[0].positions[a], both[1].positions[b], 1e-4F);
            assert_memory_equal(&lmb_model_uvs(model)[a], &lmb_model_uvs(again)[b],
                                sizeof(lmb_vec2));
        }
    }
    posed_release(&both[0]);
    posed_release(&both[1]);
    lmb_model_destroy(again);
    lmb_source_release(&source);
    lmb_model_destroy(model);
    lmb_source_release(&first);
}

static bool write_stored(const char *path) {
    lmb_source source = stored_source();
    lmb_model *model = cook_rig(&source, TOLERANCE);
    const bool written = lmb_write_file(path, (lmb_bytes){model->bytes, model->size}, NULL);
    lmb_model_destroy(model);
    lmb_source_release(&source);
    return written;
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_of_every_version_plays),
        cmocka_unit_test(a_model_read_back_into_a_source_poses_the_same),
    };
    return argc > 1 ? !write_stored(argv[1]) : cmocka_run_group_tests(tests, NULL, NULL);
}
