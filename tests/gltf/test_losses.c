/* What a format other than .glb is said to leave out. */
#include "formats/shortage.h"
#include "gltf/builder.h"
#include "gltf/checks.h"

#include <stdio.h>

/* `losses` is NULL for none. */
static void check_losses(test_source *test, const char *losses) {
    test->warnings = (warning_log){0};
    assert_true(lmb_warn_of_glb_only(&test->source, ".limber"));
    assert_int_equal(test->warnings.count, losses != NULL);
    if (losses) {
        char ending[200];
        snprintf(ending, sizeof ending, ".limber cannot hold these, so they are left out: %s\n",
                 losses);
        assert_contains(test->warnings.text, ending);
    }
    lmb_source_release(&test->source);
}

#define MESH_WITH(attributes)                                                                      \
    "'meshes':[{'primitives':[{'attributes':{" attributes "," TRIANGLE "}}]}]"

static void only_what_the_source_lacks_of_its_original_is_listed(void **state) {
    (void)state;
    static const char *const files[][2] = {
        {MESH_WITH("'TANGENT':2,'TEXCOORD_0':3,'COLOR_0':2,'JOINTS_0':2,'WEIGHTS_0':2"), NULL},
        {MESH_WITH("'A':0"), "A"},
        {MESH_WITH("'TEXCOORD_1':3,'COLOR_1':2,'JOINTS':2,'WEIGHTS':2,'JOINTS`':2,'WEIGHTS`':2"),
         "TEXCOORD_1, COLOR_1, JOINTS, WEIGHTS, JOINTS`, WEIGHTS`"},
        {MESH_WITH("'_UNSEEN':0") ",'nodes':[{}]", NULL},
        {"'extras':{'targetNames':[],'loop':true,'events':[]},'scenes':[{}]", NULL},
        {"'nodes':[{'extras':{'id':1}}]", "extras"},
        {"'extensionsUsed':['KHR_materials_unlit','VRMC_springBone']", "VRMC_springBone"}};
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        gltf_builder b = start_triangle();
        add_accessor_json(&b, "'componentType':5126,'count':3,'type':'VEC4'");
        add_accessor_json(&b, "'componentType':5126,'count':3,'type':'VEC2'");
        test_source test;
        read_gltf_alone(&test, save_gltf(&b, "losses.glb", files[i][0]));
        check_losses(&test, files[i][1]);
    }
}

static void what_only_a_glb_takes_from_a_source_is_listed(void **state) {
    (void)state;
    test_source test;
    lmb_source *source = start_source(&test, "a.fbx");
    lmb_source_joint *joint = lmb_source_add_joint(source, "");
    joint->property_count = 1;
    joint->fixtures = &(lmb_source_fixture){0};
    lmb_source_add_clip(source, "")->extras = "7";
    lmb_source_add_material(source, "")->specular_texture = 0;
    check_losses(&test, "user properties, cameras and lights, extras, specular maps");
}

static bool list_losses(lmb_source *empty, const lmb_import_desc *desc, const void *source) {
    (void)desc;
    const lmb_source view = lend_to(empty, source);
    return lmb_warn_of_glb_only(&view, ".m3d");
}

static void listing_can_run_out_of_memory(void **state) {
    (void)state;
    gltf_builder b = start_triangle();
    test_source test;
    lmb_source *source =
        read_gltf_alone(&test, save_gltf(&b, "losses.glb",
                                         MESH_WITH("'_HEAT':0") ",'extensionsUsed':['ACME_fur']"));
    assert_job_can_run_out(list_losses, source, source->path, NULL);
    check_losses(&test, "ACME_fur, _HEAT");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_what_the_source_lacks_of_its_original_is_listed),
        cmocka_unit_test(what_only_a_glb_takes_from_a_source_is_listed),
        cmocka_unit_test(listing_can_run_out_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
