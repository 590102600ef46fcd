/* MS3D files, each made from a description of what differs from a plain one. */
#include "binary.h"
#include "samples.h"

typedef struct material {
    double shininess, opacity;
    const char *map, *alpha_map;
} material;

/* Point i is at (i, i * i, 1), on the first joint. The joints are named from "a" on, and each but
 * the last hangs on the next. Each group but the first has the same triangle. */
typedef struct model {
    int version, shared_triangle, group_materials[3], material_count, joint_count;
    material paint;
    const char *last_parent;
} model;

static const int CORNERS[3][3] = {{0, 1, 2}, {4, 3, 1}, {2, 1, 3}};

static model plain_model(void) {
    return (model){4, 1, {0, 0, 0}, 1, 4, {0, 1, "", ""}, ""};
}

static lmb_vec3 normal_at(int point) {
    return vec3(cosf((float)point), sinf((float)point), 0);
}

static void put_triangle(lmb_buffer *out, const int corners[3]) {
    pack(out, "2 222", 0, corners[0], corners[1], corners[2]);
    for (int i = 0; i < 3; i++) {
        pack(out, "fff", (double)normal_at(corners[i]).x, (double)normal_at(corners[i]).y, 0.0);
    }
    for (int i = 0; i < 6; i++) {
        pack(out, "f", corners[i % 3] + (i < 3 ? 0.25 : 0.5));
    }
    pack(out, "11", 0, 0);
}

/* The first joint moves 2 along Z in 1.5 seconds, and has its last rotation before that. */
static void put_joint(lmb_buffer *out, const model *from, int index) {
    const char names[2][2] = {{(char)('a' + index)}, {(char)('b' + index)}};
    pack(out, "1nn z fff 22", 0, names[0],
         index + 1 < from->joint_count ? names[1] : from->last_parent, 12, 0.0, 1.0, 0.0,
         index == 0, index == 0 ? 2 : 0);
    if (index == 0) {
        pack(out, "fz z ffff", 0.5, 12, 16, 1.5, 0.0, 0.0, 2.0);
    }
}

static lmb_buffer make_file(const model *from) {
    lmb_buffer out = {0};
    lmb_buffer_text(&out, "MS3D000000");
    pack(&out, "4 2", from->version, 5);
    for (int i = 0; i < 5; i++) {
        pack(&out, "1fff11", 0, (double)i, (double)(i * i), 1.0, 0, 0);
    }
    pack(&out, "2", 3);
    for (int i = 0; i < 3; i++) {
        put_triangle(&out, CORNERS[i]);
    }
    pack(&out, "2 1n 2 22 1", 3, 0, "first", 2, 2, 0, from->group_materials[0]);
    for (int i = 1; i < 3; i++) {
        pack(&out, "1n 2 2 1", 0, "other", 1, from->shared_triangle, from->group_materials[i]);
    }
    pack(&out, "2", from->material_count);
    for (int i = 0; i < from->material_count; i++) {
        pack(&out, "n z ffff z ffff ff1pp", "paint", 16, 1.0, 0.5, 0.0, 0.25, 16, 0.0, 1.0, 0.5,
             1.0, from->paint.shininess, from->paint.opacity, 0, from->paint.map,
             from->paint.alpha_map);
    }
    pack(&out, "ff4 2", 24.0, 1.0, 36, from->joint_count);
    for (int i = 0; i < from->joint_count; i++) {
        put_joint(&out, from, i);
    }
    return out;
}

static const lmb_source *read_made(reading *file, const model *from) {
    return read_buffer(file, "doll.ms3d", make_file(from));
}

static void each_group_is_a_mesh_whose_equal_corners_are_one_vertex(void **state) {
    (void)state;
    static const int triangles[] = {2, 0, 1};
    reading file = {0};
    for (int version = 3; version <= 4; version++) {
        model made = plain_model();
        made.version = version;
        made.joint_count = 0;
        const lmb_source *source = read_made(&file, &made);
        assert_true(source->is_unitless && source->mesh_count == 3 && source->joint_count == 1);
        assert_int_equal(source->meshes->vertex_count, 4);
        for (int i = 0; i < 9; i++) {
            const lmb_source_mesh *mesh = &source->meshes[i / 6];
            const uint32_t vertex = mesh->indices[i % 6];
            const int point = CORNERS[triangles[i / 3]][i % 3];
            assert_vec3_near(mesh->positions[vertex], vec3((float)point, (float)(point * point), 1),
                             0);
            assert_vec3_near(mesh->normals[vertex], normal_at(point), 1e-6);
            assert_near(mesh->uvs[vertex].x, point + 0.25, 0);
            assert_near(mesh->uvs[vertex].y, point + 0.5, 0);
            assert_int_equal(mesh->joint, 0);
        }
    }
    finish(&file);
}

static void groups_with_no_material_share_a_grey_one(void **state) {
    (void)state;
    reading file = {0};
    for (int count = 0; count < 3; count++) {
        model made = plain_model();
        made.material_count = count;
        made.group_materials[1] = -1;
        made.group_materials[2] = count;
        const lmb_source *source = read_made(&file, &made);
        assert_int_equal(source->material_count, count + 1);
        for (int i = 0; i < 3; i++) {
            assert_int_equal(source->meshes[i].parts->material, i == 0 ? 0 : count);
        }
        const lmb_source_material *grey = &source->materials[count];
        assert_string_equal(grey->name, count > 0 ? "<MS3D_DefaultMat>" : "DefaultMaterial");
        assert_color(grey->color, vec3(0.318547F, 0.318547F, 0.318547F), 1); /* sRGB's 0.6 */
    }
    model whole = plain_model();
    assert_int_equal(read_made(&file, &whole)->material_count, 1);
    whole.material_count = 0;
    lmb_buffer made = make_file(&whole);
    read_and_run_out(&file, write_scratch("doll.ms3d", made.data, made.size));
    lmb_buffer_release(&made);
    finish(&file);
}

static void a_material_has_its_colours_its_shine_and_its_maps(void **state) {
    (void)state;
    write_scratch("red.tga", RED_TGA, sizeof RED_TGA - 1);
    model made = plain_model();
    reading file = {0};
    const lmb_source_material *paint = read_made(&file, &made)->materials;
    assert_color(paint->color, vec3(1, 0.21404F, 0), 1);
    assert_vec3_near(paint->emission, vec3(0, 1, 0.21404F), 1e-5);
    assert_near(paint->roughness, 0.6, 1e-6); /* no shininess leaves the usual one */
    assert_int_equal(paint->alpha_mode, LMB_ALPHA_OPAQUE);
    made.paint = (material){0.5, 0.25, "red.tga", ""};
    paint = read_made(&file, &made)->materials;
    assert_color(paint->color, vec3(1, 1, 1), 0.25F);
    assert_near(paint->roughness, pow(2 / 2.5, 0.25), 1e-6);
    made.paint = (material){0, 1, "", "red.tga"};
    assert_int_equal(read_made(&file, &made)->materials->alpha_mode, LMB_ALPHA_CUTOUT);
    finish(&file);
}

static void the_joints_hang_by_name_under_two_nodes(void **state) {
    (void)state;
    reading file = {0};
    for (int count = 1; count <= 3; count++) {
        model made = plain_model();
        made.joint_count = count;
        const lmb_source *source = read_made(&file, &made);
        assert_int_equal(source->joint_count, 2 + count);
        assert_string_equal(source->joints[0].name, "<MS3DRoot>");
        assert_string_equal(source->joints[1].name, "<MS3DJointRoot>");
        for (int i = 0; i < source->joint_count; i++) {
            assert_int_equal(source->joints[i].parent, i - 1);
            assert_int_equal(source->joints[i].kind, i < 2 ? LMB_JOINT_NODE : LMB_JOINT_BONE);
        }
        assert_string_equal(source->clips->name, "<MS3DMasterAnim>");
        assert_near(source->clips->seconds, 1.5, 0);
        assert_vec3_near(posed_joint(&file, 0, 0.75F, "a"), vec3(0, (float)count, 1), 1e-6);
    }
    finish(&file);
}

/* Each point has the four joints in their order. */
static lmb_buffer with_weights(int comments_version, int version, const int shares[3]) {
    const model made = plain_model();
    lmb_buffer out = make_file(&made);
    pack(&out, "4 44t 44t 44t4t 4t 4", comments_version, 1, 0, "group", 1, 0, "material", 2, 0,
         "joint", 1, "", 1, "model", version);
    for (int i = 0; i < 5; i++) {
        pack(&out, "111 111 z", 1, 2, 3, shares[0], shares[1], shares[2],
             4 * lmb_max_int(version - 1, 0));
    }
    return out;
}

static void further_weights_count_to_255_or_100_by_their_version(void **state) {
    (void)state;
    static const struct {
        int comments_version, version, shares[3];
        double weights[4];
    } cases[] = {
        {1, 1, {51, 102, 0}, {0.2, 0.4, 0, 0.4}}, {1, 2, {10, 20, 30}, {0.1, 0.2, 0.3, 0.4}},
        {1, 3, {0, 75, 25}, {0, 0.75, 0.25, 0}},  {1, 2, {90, 30, 0}, {0.75, 0.25, 0, 0}},
        {1, 2, {0, 0, 0}, {1, 0, 0, 0}},          {1, 0, {10, 20, 30}, {1, 0, 0, 0}},
        {1, 4, {10, 20, 30}, {1, 0, 0, 0}},       {2, 2, {10, 20, 30}, {1, 0, 0, 0}}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_buffer made =
            with_weights(cases[i].comments_version, cases[i].version, cases[i].shares);
        const lmb_source_mesh *mesh = read_buffer(&file, "doll.ms3d", made)->meshes;
        for (int k = 0; k < 4 * mesh->vertex_count; k++) { /* the first joint ends up last */
            assert_near(weight_on(mesh, k / 4, 5 - k % 4), cases[i].weights[k % 4], 1e-6);
        }
    }
    finish(&file);
}

/* The additions are a version, four counts of comments, and the version of the weights. */
static void the_additions_may_end_before_the_comments_or_the_weights(void **state) {
    (void)state;
    const model made = plain_model();
    reading file = {0};
    for (size_t size = 0; size <= 25; size++) {
        lmb_buffer out = make_file(&made);
        pack(&out, "4 z 4 1", 1, 16, 2, 0);
        out.size -= 25 - size;
        assert_int_equal(try_buffer(&file, "doll.ms3d", out),
                         size <= 4 || (size >= 20 && size <= 24));
    }
    finish(&file);
}

static void says_why_a_file_is_refused(void **state) {
    (void)state;
    model made[] = {plain_model(), plain_model(), plain_model()};
    made[0].version = 2;
    made[1].shared_triangle = 3;
    made[2].last_parent = "hip";
    reading file = {0};
    assert_fails(try_buffer(&file, "a.ms3d", make_file(&made[0])), &file.error,
                 LMB_ERROR_UNSUPPORTED, "version 2");
    assert_fails(try_buffer(&file, "a.ms3d", make_file(&made[1])), &file.error, LMB_ERROR_DAMAGED,
                 "no triangle 3, of 3");
    assert_fails(try_buffer(&file, "a.ms3d", make_file(&made[2])), &file.error, LMB_ERROR_DAMAGED,
                 "joint \"d\" hangs on \"hip\", which is not there");
    finish(&file);
}

/* Only counts of no materials and no joints follow, so the triangles' numbers are most of the rest.
 */
static void a_group_needs_two_bytes_for_each_triangle(void **state) {
    (void)state;
    lmb_buffer out = {0};
    lmb_buffer_text(&out, "MS3D000000");
    pack(&out, "4 2 z", 4, 3, 3 * 15);
    for (int i = 0; i < 3; i++) { /* on no joint */
        out.data[16 + 15 * i + 13] = 0xFF;
    }
    pack(&out, "2 2 222 z", 1, 0, 0, 1, 2, 62);
    pack(&out, "2 1n 2 z 1 2 z 2", 1, 0, "all", 40, 2 * 40, -1, 0, 12, 0);
    reading file = {0};
    assert_int_equal(read_buffer(&file, "a.ms3d", out)->meshes->index_count, 3 * 40);
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_group_is_a_mesh_whose_equal_corners_are_one_vertex),
        cmocka_unit_test(groups_with_no_material_share_a_grey_one),
        cmocka_unit_test(a_material_has_its_colours_its_shine_and_its_maps),
        cmocka_unit_test(the_joints_hang_by_name_under_two_nodes),
        cmocka_unit_test(further_weights_count_to_255_or_100_by_their_version),
        cmocka_unit_test(the_additions_may_end_before_the_comments_or_the_weights),
        cmocka_unit_test(says_why_a_file_is_refused),
        cmocka_unit_test(a_group_needs_two_bytes_for_each_triangle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
