/* IQM's rarer arrays and numbers, each made by changing a few words of the arm. */
#include "binary.h"
#include "reading.h"

#include <string.h>

/* Which of the header's numbers says where a list is. The header's own words have none. */
enum {
    HEADER = -1,
    MESHES = 6,
    ARRAYS = 9,
    POSES = 16,
    CLIPS = 18,
    /* An array has five words. The first array has the positions, and the second the coordinates.
     */
    TYPE = 0,
    FORMAT = 2,
    WIDTH = 3,
    SECOND = 5
};

typedef struct change {
    int list, word;
    uint32_t value;
} change;

/* The list of changes ends with zeros. */
static const char *save_changed(const change *changes) {
    lmb_buffer made = make_arm_iqm();
    for (; changes->list != 0; changes++) {
        uint32_t start = 16;
        if (changes->list != HEADER) {
            memcpy(&start, made.data + 16 + 4 * changes->list, 4);
        }
        memcpy(made.data + start + 4 * (size_t)changes->word, &changes->value, 4);
    }
    const char *path = write_scratch("arm.iqm", made.data, made.size);
    lmb_buffer_release(&made);
    return path;
}

#define CHANGED(...) save_changed((const change[]){__VA_ARGS__, {0}})

/* The second vertex has the floats 0.5 and 0.5 there, whose bits are 0x3F000000. */
static void an_array_has_any_of_five_formats_and_seven_meanings(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_and_run_out(&file, CHANGED({ARRAYS, SECOND + TYPE, 6}))->meshes;
    assert_null(mesh->uvs);
    assert_vec3_near(vec3(mesh->colors[1].x, mesh->colors[1].z, mesh->colors[1].w),
                     vec3(0.21404F, 0, 1), 1e-5);
    mesh = read_model(&file, CHANGED({ARRAYS, SECOND + TYPE, 2}))->meshes;
    assert_vec3_near(mesh->normals[1], vec3(sqrtf(0.5F), sqrtf(0.5F), 0), 1e-6);
    assert_near(read_model(&file, CHANGED({ARRAYS, SECOND + FORMAT, 4}))->meshes->uvs[1].x,
                63.0 / 128, 1e-6);
    assert_near(read_model(&file, CHANGED({ARRAYS, SECOND + FORMAT, 5}))->meshes->uvs[1].x,
                63.0 / 256, 1e-6);
    for (uint32_t type = 3; type <= 7; type += 4) {
        assert_null(read_model(&file, CHANGED({ARRAYS, SECOND + TYPE, type}))->meshes->uvs);
        assert_int_equal(strstr(file.warnings.text, "custom vertex arrays") != NULL, type == 7);
    }
    finish(&file);
}

static void a_clip_may_lack_frames_a_name_or_a_rate(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source =
        read_and_run_out(&file, CHANGED({CLIPS, 2, 0}, {CLIPS, 5, 0}, {CLIPS, 8, 0}));
    assert_int_equal(source->clip_count, 1);
    assert_string_equal(source->clips->name, "arm");
    assert_near(source->clips->seconds, 1 / 25.0, 1e-7);
    for (int count = 15; count <= 19; count += 2) { /* of poses, clips and frames */
        assert_int_equal(read_model(&file, CHANGED({HEADER, count, 0}))->clip_count, 0);
    }
    assert_true(read_and_run_out(&file, CHANGED({HEADER, 5, 0}, {HEADER, 13, 0}))->is_only_motion);
    finish(&file);
}

static void what_cannot_be_read_is_named(void **state) {
    (void)state;
    static const struct {
        change changes[6];
        lmb_status code;
        const char *cause;
    } faults[] = {
        {{{ARRAYS, FORMAT, 6}}, LMB_ERROR_UNSUPPORTED, "of 3 numbers in format 6"},
        {{{ARRAYS, WIDTH, 0}}, LMB_ERROR_UNSUPPORTED, "of 0 numbers"},
        {{{ARRAYS, WIDTH, 5}}, LMB_ERROR_UNSUPPORTED, "of 5 numbers"},
        {{{ARRAYS, TYPE, 3}}, LMB_ERROR_DAMAGED, "the vertices have no positions"},
        {{{MESHES, 4, 1}}, LMB_ERROR_DAMAGED, "more triangles than there are"},
        {{{POSES, 0, 2}}, LMB_ERROR_DAMAGED, "parent 2"},
        {{{HEADER, 19, 1 << 20},
          {HEADER, 20, 0},
          {POSES, 1, 0},
          {POSES, 23, 0},
          {CLIPS, 2, 1 << 20}},
         LMB_ERROR_LIMIT,
         "more keys than the limit"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        assert_fails(try_reading(&file, save_changed(faults[i].changes)), &file.error,
                     faults[i].code, faults[i].cause);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_has_any_of_five_formats_and_seven_meanings),
        cmocka_unit_test(a_clip_may_lack_frames_a_name_or_a_rate),
        cmocka_unit_test(what_cannot_be_read_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
