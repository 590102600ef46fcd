/* A flattened source reads back as the same, and one that has been changed does no harm. */
#include "cook/cook.h"
#include "formats/classic/samples.h"
#include "gltf/arm.h"
#include "import/gather.h"
#include "model/model.h"
#include "robustness/use.h"
#include "source/flat.h"
#include "source/repair.h"

#include <string.h>

static const lmb_import_desc DEFAULTS = {0};

static const char *textured_arm(void) {
    write_scratch("red.tga", RED_TGA, sizeof RED_TGA - 1);
    return save_arm("arm.gltf", (arm_desc){.texture = "red.tga"});
}

static lmb_source import_and_flatten(const char *path, lmb_buffer *flat) {
    lmb_source source = lmb_source_make(path, NULL, NULL);
    assert_true(lmb_import_source(&source, NULL, &DEFAULTS) && lmb_source_flatten(&source, flat));
    return source;
}

static void assert_cooks_alike(const char *path) {
    lmb_buffer flat = {0};
    lmb_source original = import_and_flatten(path, &flat);
    lmb_source copy = lmb_source_make(path, NULL, NULL);
    assert_true(lmb_source_unflatten(&copy, lmb_buffer_bytes(&flat)));
    lmb_model *expected = lmb_cook(&original, 0);
    lmb_source_release(&original);
    lmb_model *model = lmb_cook(&copy, 0);
    assert_true(expected && model);
    assert_int_equal(model->size, expected->size);
    assert_memory_equal(model->bytes, expected->bytes, model->size);
    lmb_model_destroy(model);
    lmb_model_destroy(expected);
    lmb_source_release(&copy);
    lmb_buffer_release(&flat);
}

static void a_copy_cooks_to_the_same_bytes(void **state) {
    (void)state;
    assert_cooks_alike(textured_arm());
    assert_cooks_alike("mannequin");
}

static void instances_still_share_their_arrays(void **state) {
    (void)state;
    lmb_buffer flat = {0};
    lmb_source source = import_and_flatten(textured_arm(), &flat);
    lmb_buffer_release(&flat);
    const lmb_source_mesh first = source.meshes[0];
    *lmb_source_add_mesh(&source, "") = first;
    lmb_source copy = lmb_source_make("copy", NULL, NULL);
    assert_true(lmb_source_flatten(&source, &flat));
    assert_true(lmb_source_unflatten(&copy, lmb_buffer_bytes(&flat)));
    assert_int_equal(copy.mesh_count, 2);
    assert_ptr_equal(copy.meshes[0].positions, copy.meshes[1].positions);
    lmb_source_release(&copy);
    lmb_source_release(&source);
    lmb_buffer_release(&flat);
}

static bool is_accepted(lmb_bytes bytes) {
    lmb_error error = {0};
    lmb_source source = lmb_source_make("copy", NULL, &error);
    lmb_model *model = lmb_source_unflatten(&source, bytes) && lmb_source_repair(&source)
                           ? lmb_cook(&source, 0)
                           : NULL;
    if (model) {
        use_model(model);
    } else {
        assert_contains(error.message, "copy: ");
    }
    lmb_model_destroy(model);
    lmb_source_release(&source);
    return model != NULL;
}

static void no_change_of_a_number_does_harm(void **state) {
    (void)state;
    static const uint32_t words[] = {0, 1, 2, 3, 9, 100, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};
    lmb_buffer flat = {0};
    lmb_source source = import_and_flatten(textured_arm(), &flat);
    int accepted = 0;
    for (size_t at = 0; at + 4 <= flat.size; at++) {
        assert_false(is_accepted((lmb_bytes){flat.data, at}));
        uint32_t before = 0;
        memcpy(&before, flat.data + at, 4);
        for (int i = 0; i < LMB_COUNT_OF(words); i++) {
            memcpy(flat.data + at, &words[i], 4);
            accepted += is_accepted(lmb_buffer_bytes(&flat));
        }
        memcpy(flat.data + at, &before, 4);
    }
    assert_true(accepted > 0);
    lmb_source_release(&source);
    lmb_buffer_release(&flat);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_copy_cooks_to_the_same_bytes),
        cmocka_unit_test(instances_still_share_their_arrays),
        cmocka_unit_test(no_change_of_a_number_does_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
