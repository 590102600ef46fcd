/* The command line outlives a file that crashes Assimp 5.2, wherever that file is named. */
#include "cli/program.h"

static int write_files(void **state) {
    (void)state;
    write_scratch_text("bad.ase", "*3DSMAX_ASCIIEXPORT 200\n*GEOMOBJECT {\n*NODE_NAME \"a\"\n"
                                  "*MESH {\n*MESH_NUMFACES 1\n*MESH_FACE_LIST {\n"
                                  "*MESH_FACE 0: A: 0 B: 900000000 C: 2\n}\n}\n}\n");
    write_scratch_text("role.xml", "<movie><role model='bad.ase'/></movie>");
    write_scratch_text("clips.xml", "<movie><role><clips file='bad.ase'/></role></movie>");
    return 0;
}

static void assert_refused(outcome result) {
    assert_status(result, 1);
    assert_contains(result.err, "bad.ase: ");
    assert_int_equal(count_lines(result.err), 1);
}

static void as_a_model_or_a_clip_file(void **state) {
    (void)state;
    assert_refused(LIMBER("info", "bad.ase"));
    assert_refused(LIMBER("info", "mannequin", "bad.ase"));
}

static void in_a_movie(void **state) {
    (void)state;
    assert_refused(LIMBER("info", "role.xml"));
    assert_refused(LIMBER("info", "clips.xml"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(as_a_model_or_a_clip_file),
        cmocka_unit_test(in_a_movie),
    };
    return cmocka_run_group_tests(tests, write_files, NULL);
}
