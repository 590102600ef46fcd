/* IQM's arrays and numbers, in the arm with a few words changed and in files of random content. */
#include "base/limits.h"
#include "binary.h"
#include "formats/material.h"
#include "samples.h"
#include "source/evaluate.h"

#include <stdlib.h>
#include <string.h>

/* Which of the header's numbers says where a list is. The header's own words have none. */
enum {
    HEADER = -1,
    TEXT = 4,
    MESHES = 6,
    ARRAYS = 9,
    TRIANGLES = 11,
    JOINTS = 14,
    POSES = 16,
    CLIPS = 18,
    FRAMES = 21,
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
        {{{HEADER, 3, 1000}}, LMB_ERROR_DAMAGED, "too short for the 1000 letters"},
        {{{HEADER, 5, 100}}, LMB_ERROR_DAMAGED, "too short for the 100 meshes"},
        {{{HEADER, 7, 100}}, LMB_ERROR_DAMAGED, "too short for the 100 arrays"},
        {{{HEADER, 8, 1000}}, LMB_ERROR_DAMAGED, "byte 0: the file is cut off"},
        {{{HEADER, 8, 100}},
         LMB_ERROR_DAMAGED,
         "byte 124: the file is cut off, or too short for the 100 vertices"},
        {{{HEADER, 8, 1}, {ARRAYS, TYPE, 3}}, LMB_ERROR_DAMAGED, "the vertices have no positions"},
        {{{HEADER, 10, 100}}, LMB_ERROR_DAMAGED, "too short for the 100 triangles"},
        {{{HEADER, 13, 100}}, LMB_ERROR_DAMAGED, "too short for the 100 joints"},
        {{{HEADER, 13, 1}}, LMB_ERROR_DAMAGED, "there are 1 joints, but poses for 2"},
        {{{HEADER, 15, 100}}, LMB_ERROR_DAMAGED, "too short for the 100 poses"},
        {{{HEADER, 17, 100}}, LMB_ERROR_DAMAGED, "too short for the 100 clips"},
        {{{HEADER, 19, 5}}, LMB_ERROR_DAMAGED, "too short for the 5 frames"},
        {{{JOINTS, 1, 2}}, LMB_ERROR_DAMAGED, "no parent 2, of 2"},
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

static void a_name_ends_with_the_text(void **state) {
    (void)state;
    static const char *const names[] = {"", "", "e", "el"};
    reading file = {0};
    for (uint32_t i = 0; i < LMB_COUNT_OF(names); i++) { /* "elbow" starts at 10 */
        assert_string_equal(read_model(&file, CHANGED({HEADER, 3, 9 + i}))->joints[2].name,
                            names[i]);
    }
    finish(&file);
}

/* ---- Files from nothing ---- */

static lmb_buffer start_file(void) {
    lmb_buffer out = {0};
    lmb_buffer_append(&out, "INTERQUAKEMODEL", 16);
    pack(&out, "4 z", 2, 26 * 4);
    return out;
}

/* Arrays and frames have a second number between their count and their offset. */
static void start_list(lmb_buffer *out, int list, int count) {
    set_iqm_number(out, list - (list == ARRAYS || list == FRAMES ? 2 : 1), (size_t)count);
    set_iqm_number(out, list, out->size);
}

static void put_floats(lmb_buffer *out, const float *values, int count) {
    for (int i = 0; i < count; i++) {
        pack(out, "f", (double)values[i]);
    }
}

static void a_header_alone_is_a_root_that_stands_z_upright(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_buffer(&file, "a.iqm", start_file());
    assert_true(source->is_unitless);
    assert_int_equal(source->joints->kind, LMB_JOINT_NODE);
    const lmb_matrix *root = pose_joints(&file, -1, 0);
    assert_vec3_near(lmb_matrix_point(root, vec3(1, 2, 3)), vec3(1, 3, -2), 1e-6);
    finish(&file);
}

enum {
    CHANNELS = 10,
    CHAIN = 3, /* joints */
    FRAME_COUNT = 5
};

typedef struct motion {
    int masks[CHAIN];
    float rest[CHAIN][CHANNELS];
    float frames[FRAME_COUNT][CHAIN][CHANNELS];
} motion;

/* Its clips have frames 0 to 2, 2 to 4, and 3 alone. The second has the flag of a loop. */
static lmb_buffer make_motion(motion *made, int joint_count, test_random *random) {
    lmb_buffer out = start_file();
    start_list(&out, JOINTS, joint_count);
    for (int i = 0; i < joint_count; i++) {
        for (int k = 0; k < CHANNELS; k++) {
            made->rest[i][k] = random_float(random, 0.5F, 1);
        }
        pack(&out, "44", 0, i > 0 ? i - 1 : -7); /* any negative parent is none */
        put_floats(&out, made->rest[i], CHANNELS);
    }
    float ranges[CHAIN][2 * CHANNELS]; /* offsets, then scales */
    start_list(&out, POSES, CHAIN);
    for (int i = 0; i < CHAIN; i++) {
        for (int k = 0; k < 2 * CHANNELS; k++) {
            ranges[i][k] = random_float(random, 0.5F, 1) / (k < CHANNELS ? 1.0F : 65535.0F);
        }
        pack(&out, "44", i - 1, made->masks[i]);
        put_floats(&out, ranges[i], 2 * CHANNELS);
    }
    start_list(&out, CLIPS, 3);
    pack(&out, "444f4 444f4 444f4", 0, 0, 3, 0.5, 2, 0, 2, 3, 0.5, 3, 0, 3, 1, 0.5, 0);
    start_list(&out, FRAMES, FRAME_COUNT);
    const size_t start = out.size;
    for (int i = 0; i < FRAME_COUNT * CHAIN * CHANNELS; i++) {
        const int joint = i / CHANNELS % CHAIN;
        const int k = i % CHANNELS;
        int number = 0;
        if (made->masks[joint] & 1 << k) {
            number = random_int(random, 65536);
            pack(&out, "2", number);
        }
        made->frames[i / CHANNELS / CHAIN][joint][k] =
            ranges[joint][k] + ranges[joint][CHANNELS + k] * (float)number;
    }
    set_iqm_number(&out, FRAMES - 1, (out.size - start) / 2 / FRAME_COUNT);
    return out;
}

static void assert_channels(lmb_transform actual, const float channels[CHANNELS]) {
    lmb_transform expected;
    memcpy(&expected, channels, sizeof expected);
    expected.rotation = lmb_quat_normalize(expected.rotation);
    assert_same_transform(actual, expected);
}

static void assert_clips_play(const lmb_source *source, const motion *made) {
    static const int firsts[] = {0, 2, 3};
    assert_int_equal(source->clip_count, 3);
    for (int i = 0; i < 3; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        assert_near(clip->seconds, i < 2 ? 4 : 0, 0);
        assert_int_equal(clip->looping, i == 1 ? LMB_LOOPING_CYCLE : LMB_LOOPING_UNMARKED);
        for (int frame = 0; frame < (i < 2 ? 3 : 1); frame++) {
            lmb_transform locals[1 + CHAIN];
            lmb_source_sample(source, clip, 2 * (float)frame, locals, NULL);
            for (int joint = 0; joint < CHAIN; joint++) {
                assert_channels(locals[1 + joint], made->frames[firsts[i] + frame][joint]);
            }
        }
    }
}

/* With no joints, the poses stand for them. The mask's bits past the tenth mean nothing. */
static void each_channel_is_its_offset_plus_its_scale_times_its_number(void **state) {
    (void)state;
    test_random random = {3};
    reading file = {0};
    for (int i = 0; i < 2 * CHANNELS; i++) {
        const int moving = i / 2;
        motion made = {.masks = {1 << moving, 0x7FF, random_int(&random, 0x400)}};
        const lmb_source *source =
            read_buffer(&file, "a.iqm", make_motion(&made, i % 2 * CHAIN, &random));
        assert_int_equal(source->joint_count, 1 + CHAIN);
        for (int k = 0; k < CHAIN; k++) {
            assert_int_equal(source->joints[1 + k].parent, k);
            assert_channels(source->joints[1 + k].rest, i % 2 ? made.rest[k] : made.frames[0][k]);
            assert_int_equal(source->clips->tracks[k].curve.key_count,
                             k == (moving >= 3) + (moving >= 7) ? 3 : 1);
        }
        assert_clips_play(source, &made);
    }
    finish(&file);
}

enum {
    POSITION,
    TEXCOORD,
    NORMAL,
    TANGENT,
    BLEND_INDICES,
    BLEND_WEIGHTS,
    COLOR,
    ARRAY_COUNT,
    VERTEX_COUNT = 6
};

typedef struct number_format {
    const char *layout;
    double one;
    int code;
    bool is_signed;
} number_format;

typedef struct geometry {
    number_format format;
    int width, joint_count;
    float values[ARRAY_COUNT][VERTEX_COUNT][4];
} geometry;

/* The first mesh has two triangles, and the second the third. */
static const int CORNERS[] = {0, 1, 2, 5, 2, 3, 4, 3, 1};

/* Fifteenths are exact in each unsigned format. The last vertex repeats the first. */
static void put_array(lmb_buffer *out, geometry *made, int type) {
    for (int i = 0; i < VERTEX_COUNT * made->width; i++) {
        const int vertex = i / made->width % (VERTEX_COUNT - 1);
        const int k = i % made->width;
        const bool is_negative = type <= NORMAL && made->format.is_signed && vertex == k;
        const double value =
            type == BLEND_INDICES
                ? (vertex + k) % lmb_max_int(made->joint_count, 1)
                : (1 + (2 * vertex + k * k + 3 * type) % 14) / (is_negative ? -15.0 : 15.0);
        made->values[type][i / made->width][k] = (float)value;
        if (*made->format.layout == 'f') {
            pack(out, "f", value);
        } else {
            const double one = type == BLEND_INDICES ? 1 : made->format.one;
            pack(out, made->format.layout, (int)(uint32_t)llround(value * one));
        }
    }
}

/* The tangents are said to be halves, which does not matter, since they are made anew. */
static lmb_buffer make_geometry(geometry *made) {
    lmb_buffer out = start_file();
    int starts[ARRAY_COUNT];
    for (int type = 0; type < ARRAY_COUNT; type++) {
        starts[type] = (int)out.size;
        put_array(&out, made, type);
    }
    start_list(&out, ARRAYS, ARRAY_COUNT);
    set_iqm_number(&out, ARRAYS - 1, VERTEX_COUNT);
    for (int type = 0; type < ARRAY_COUNT; type++) {
        pack(&out, "44444", type, 0, type == TANGENT ? 6 : made->format.code, made->width,
             starts[type]);
    }
    start_list(&out, TRIANGLES, 3);
    for (int i = 0; i < LMB_COUNT_OF(CORNERS); i++) {
        pack(&out, "4", CORNERS[i]);
    }
    start_list(&out, MESHES, 2);
    pack(&out, "444444 444444", 0, 0, 0, VERTEX_COUNT, 0, 2, 0, 1, 0, VERTEX_COUNT, 2, 1);
    start_list(&out, JOINTS, made->joint_count);
    for (int i = 0; i < made->joint_count; i++) {
        pack(&out, "44 z ffff", 0, -1, 24, 1.0, 1.0, 1.0, 1.0);
    }
    start_list(&out, TEXT, sizeof "\0red.tga");
    lmb_buffer_append(&out, "\0red.tga", sizeof "\0red.tga");
    return out;
}

static lmb_vec3 vector_in(const geometry *made, int type, int vertex) {
    const float *values = made->values[type][vertex];
    return vec3(values[0], values[1], values[2]);
}

/* The numbers that a narrow array lacks are 0, but for alpha. */
static void assert_vertex(const lmb_source_mesh *mesh, int vertex, const geometry *made,
                          int saved) {
    assert_vec3_near(mesh->positions[vertex], vector_in(made, POSITION, saved), 1e-6);
    assert_vec3_near(mesh->normals[vertex],
                     lmb_vec3_normalize(vector_in(made, NORMAL, saved), vec3(0, 0, 0)), 1e-6);
    assert_near(mesh->uvs[vertex].x, made->values[TEXCOORD][saved][0], 1e-6);
    assert_near(mesh->uvs[vertex].y, made->values[TEXCOORD][saved][1], 1e-6);
    assert_vec3_near(lmb_screen_color(mesh->colors[vertex]), vector_in(made, COLOR, saved), 1e-5);
    assert_near(mesh->colors[vertex].w, made->width == 4 ? made->values[COLOR][saved][3] : 1, 1e-6);
    float weights[4] = {0};
    for (int k = 0; k < 4; k++) {
        weights[(int)made->values[BLEND_INDICES][saved][k]] +=
            made->values[BLEND_WEIGHTS][saved][k];
    }
    const float total = weights[0] + weights[1] + weights[2] + weights[3];
    assert_near(weight_on(mesh, vertex, 0), made->joint_count == 0, 0);
    for (int k = 0; k < made->joint_count; k++) {
        assert_near(weight_on(mesh, vertex, 1 + k), weights[k] / total, 1e-6);
    }
}

static void meshes_have_their_own_vertices_in_every_format_and_width(void **state) {
    (void)state;
    static const number_format formats[] = {{"1", UINT8_MAX, 1, false},
                                            {"2", UINT16_MAX, 3, false},
                                            {"4", INT32_MAX, 4, true},
                                            {"4", UINT32_MAX, 5, false},
                                            {"f", 1, 7, true}};
    static const int joint_counts[] = {4, 0, 4, 1, 4};
    write_scratch("red.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {0};
    for (int i = 0; i < 4 * LMB_COUNT_OF(formats); i++) {
        geometry made = {formats[i / 4], 1 + i % 4, .joint_count = joint_counts[i % 5]};
        const lmb_source *source = read_buffer(&file, "a.iqm", make_geometry(&made));
        const lmb_source_mesh *meshes = source->meshes;
        assert_true(meshes[0].index_count == 6 && meshes[1].index_count == 3);
        assert_int_equal(meshes[0].vertex_count, 4);
        for (int k = 0; k < LMB_COUNT_OF(CORNERS); k++) { /* the file's are clockwise */
            assert_vertex(&meshes[k / 6], (int)meshes[k / 6].indices[k % 6], &made,
                          CORNERS[k / 3 * 3 + (const int[]){0, 2, 1}[k % 3]]);
        }
        assert_int_equal(source->materials[meshes[0].parts->material].color_texture, -1);
        assert_color(source->materials[meshes[1].parts->material].color, vec3(1, 1, 1), 1);
        assert_null(strstr(file.warnings.text, "custom"));
    }
    finish(&file);
}

static void of_two_arrays_with_one_meaning_the_first_counts(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_model(&file, CHANGED({ARRAYS, SECOND + TYPE, POSITION}));
    assert_vec3_near(source->meshes->positions[2], vec3(0, 0, 2.5F), 0);
    assert_contains(file.warnings.text, "vertex arrays are left out");
    finish(&file);
}

static lmb_buffer repeat_mesh(int count) {
    lmb_buffer out = make_arm_iqm();
    start_list(&out, MESHES, count);
    for (int i = 0; i < count; i++) {
        pack(&out, "444444", 0, 0, 0, 3, 0, 1);
    }
    return out;
}

static void meshes_may_use_the_triangles_four_times_over(void **state) {
    (void)state;
    reading file = {0};
    assert_int_equal(read_buffer(&file, "a.iqm", repeat_mesh(4))->mesh_count, 4);
    assert_fails(try_buffer(&file, "a.iqm", repeat_mesh(5)), &file.error, LMB_ERROR_DAMAGED,
                 "more triangles than there are");
    finish(&file);
}

/* One joint that never moves, for 2 to the 20th frames and 8 for each byte, and `more`. */
static lmb_buffer make_long_clip(int more) {
    lmb_buffer out = start_file();
    start_list(&out, POSES, 1);
    pack(&out, "44 z ffff z", -1, 0, 24, 1.0, 1.0, 1.0, 1.0, 40);
    start_list(&out, CLIPS, 1);
    const int count = (1 << 20) + 8 * ((int)out.size + 20) + more;
    pack(&out, "444f4", 0, 0, count, 100.0, 0);
    start_list(&out, FRAMES, count);
    return out;
}

/* A clip counts as 16 frames more than it has. */
static void clips_may_have_about_a_million_poses_and_8_for_each_byte(void **state) {
    (void)state;
    reading file = {0};
    assert_int_equal(read_buffer(&file, "a.iqm", make_long_clip(-16))->clip_count, 1);
    assert_fails(try_buffer(&file, "a.iqm", make_long_clip(-15)), &file.error, LMB_ERROR_LIMIT,
                 "more keys than the limit");
    finish(&file);
}

static void too_many_vertices_are_refused_before_any_is_read(void **state) {
    (void)state;
    lmb_buffer header = start_file();
    set_iqm_number(&header, ARRAYS - 1, LMB_MAX_VERTICES + 1);
    const size_t size = 3 * ((size_t)LMB_MAX_VERTICES + 1);
    uint8_t *zeros = calloc(size, 1);
    assert_non_null(zeros);
    reading file = {.bytes = &(lmb_bytes){memcpy(zeros, header.data, header.size), size}};
    assert_fails(try_reading(&file, "a.iqm"), &file.error, LMB_ERROR_LIMIT, "33554432 vertices");
    finish(&file);
    free(zeros);
    lmb_buffer_release(&header);
}

/* Each pose is three keys. */
static void no_file_is_large_enough_for_more_keys_than_any_may_have(void **state) {
    (void)state;
    lmb_buffer made = make_long_clip(LMB_MAX_KEYS / 3 - (1 << 20));
    pack(&made, "z", 3 << 20);
    reading file = {0};
    assert_fails(try_buffer(&file, "a.iqm", made), &file.error, LMB_ERROR_LIMIT,
                 "more keys than the limit");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_has_any_of_five_formats_and_seven_meanings),
        cmocka_unit_test(a_clip_may_lack_frames_a_name_or_a_rate),
        cmocka_unit_test(what_cannot_be_read_is_named),
        cmocka_unit_test(a_name_ends_with_the_text),
        cmocka_unit_test(a_header_alone_is_a_root_that_stands_z_upright),
        cmocka_unit_test(each_channel_is_its_offset_plus_its_scale_times_its_number),
        cmocka_unit_test(meshes_have_their_own_vertices_in_every_format_and_width),
        cmocka_unit_test(of_two_arrays_with_one_meaning_the_first_counts),
        cmocka_unit_test(meshes_may_use_the_triangles_four_times_over),
        cmocka_unit_test(clips_may_have_about_a_million_poses_and_8_for_each_byte),
        cmocka_unit_test(too_many_vertices_are_refused_before_any_is_read),
        cmocka_unit_test(no_file_is_large_enough_for_more_keys_than_any_may_have),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
