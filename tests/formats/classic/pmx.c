/* PMX files, each made from a description of what differs from a plain one. */
#include "binary.h"
#include "samples.h"

#include <string.h>

enum {
    VERTEX,
    TEXTURE,
    MATERIAL,
    BONE,
    MORPH,
    BODY,
    INDEX_KINDS
};

enum {
    SHARED_TOON = -2,
    TAIL_IS_BONE = 0x1,
    IK = 0x20,
    TURNS_WITH = 0x100,
    MOVES_WITH = 0x200,
    FIXED_AXIS = 0x400,
    LOCAL_AXES = 0x800,
    OUTSIDE_PARENT = 0x2000
};

typedef struct weights {
    int kind, bones[4];
    double shares[4];
} weights;

typedef struct material {
    int index_count;
    double opacity;
    int map, sphere_map, toon_map;
} material;

typedef struct bone {
    double y;
    int parent, flags, leader;
    double share;
} bone;

/* Offset i of a morph of vertices moves by (1 + i, 2, 3). With no `vertices`, all are zeros. */
typedef struct morph {
    int kind, count;
    const int *vertices;
} morph;

/* Vertex i is at (i, i * i, 1), and its texture coordinates count up from 100 * i. The bones are
 * named from "a" on. Materials and morphs past the fourth repeat that one. */
typedef struct model {
    int index_bytes[INDEX_KINDS], further_sets, further_settings;
    const char *name, *comment;
    int vertex_count, index_count, path_count, material_count, bone_count, link_count, morph_count;
    weights skin;
    material materials[4];
    bone bones[4];
    morph morphs[4];
} model;

static const int CORNERS[] = {0, 1, 2, 2, 1, 3, 3, 4, 5};

static model plain_model(void) {
    return (model){
        .index_bytes = {1, 1, 1, 1, 1, 1},
        .name = "doll",
        .comment = "",
        .vertex_count = 6,
        .index_count = 9,
        .path_count = 1,
        .material_count = 2,
        .bone_count = 4,
        .link_count = 2,
        .materials = {{6, 1, -1, -1, -1},
                      {3, 1, -1, -1, -1},
                      {0, 1, -1, -1, -1},
                      {0, 1, -1, -1, -1}},
        .bones = {{1, .parent = -1}, {2, .parent = 0}, {4, .parent = 1}, {8, .parent = 2}}};
}

/* Each kind of index gets 1, 2 and 4 bytes in three rounds. Any two differ in one of six. */
static model model_with_sizes(int round) {
    model made = plain_model();
    for (int i = 0; i < INDEX_KINDS; i++) {
        made.index_bytes[i] = 1 << (round + i + round / 3 * (i / 3)) % 3;
    }
    return made;
}

static void put_index(lmb_buffer *out, const model *from, int kind, int index) {
    pack(out, (const char[]){(char)('0' + from->index_bytes[kind]), '\0'}, index);
}

static void put_vertex(lmb_buffer *out, const model *from, int index) {
    const int kind = from->skin.kind;
    const int count = kind == 0 ? 1 : kind == 1 || kind == 3 ? 2 : 4;
    pack(out, "fff fff", (double)index, (double)(index * index), 1.0, 0.6, 0.0, 0.8);
    for (int i = 0; i < 2 + 4 * from->further_sets; i++) {
        pack(out, "f", 100.0 * index + i);
    }
    pack(out, "1", kind);
    for (int i = 0; i < count; i++) {
        put_index(out, from, BONE, from->skin.bones[i]);
    }
    for (int i = 0; i < (count == 4 ? 4 : count - 1); i++) {
        pack(out, "f", from->skin.shares[i]);
    }
    pack(out, "z f", kind == 3 ? 36 : 0, 1.0);
}

static void put_material(lmb_buffer *out, const model *from, int index) {
    const material *own = &from->materials[lmb_min_int(index, 3)];
    pack(out, "tt ffff z 1 z", "肌", index == 0 ? "skin" : "", 1.0, 0.5, 0.0, own->opacity, 28,
         index == 0 ? 0x1 : 0x1E, 20);
    put_index(out, from, TEXTURE, own->map);
    put_index(out, from, TEXTURE, own->sphere_map);
    pack(out, "11", 0, own->toon_map == SHARED_TOON);
    if (own->toon_map == SHARED_TOON) {
        pack(out, "1", 3);
    } else {
        put_index(out, from, TEXTURE, own->toon_map);
    }
    pack(out, "t4", "a note", own->index_count);
}

static void put_bone(lmb_buffer *out, const model *from, int index) {
    const bone *own = &from->bones[index];
    const int index_bytes = from->index_bytes[BONE];
    pack(out, "tt fff", (const char[]){(char)('a' + index), '\0'}, "bone", 0.0, own->y, 0.0);
    put_index(out, from, BONE, own->parent);
    pack(out, "42 z", 0, own->flags, own->flags & TAIL_IS_BONE ? index_bytes : 12);
    if (own->flags & (TURNS_WITH | MOVES_WITH)) {
        put_index(out, from, BONE, own->leader);
        pack(out, "f", own->share);
    }
    pack(out, "zzz", own->flags & FIXED_AXIS ? 12 : 0, own->flags & LOCAL_AXES ? 24 : 0,
         own->flags & OUTSIDE_PARENT ? 4 : 0);
    if (own->flags & IK) {
        pack(out, "z 4f 4", index_bytes, 40, 2.0, from->link_count);
        for (int i = 0; i < from->link_count; i++) { /* the first has limits */
            pack(out, "z 1 z", index_bytes, i == 0, i == 0 ? 24 : 0);
        }
    }
}

static void put_morph(lmb_buffer *out, const model *from, const morph *own) {
    static const int layouts[][2] = {{MORPH, 4},      {VERTEX, 12}, {BONE, 28},   {VERTEX, 16},
                                     {VERTEX, 16},    {VERTEX, 16}, {VERTEX, 16}, {VERTEX, 16},
                                     {MATERIAL, 113}, {MORPH, 4},   {BODY, 25},   {BODY, 0}};
    const int *layout = layouts[own->kind];
    pack(out, "tt 11 4", own->count > 0 ? "morph" : "", "", 4, own->kind, own->count);
    pack(out, "z", own->vertices ? 0 : own->count * (from->index_bytes[layout[0]] + layout[1]));
    for (int i = 0; own->vertices && i < own->count; i++) {
        put_index(out, from, VERTEX, own->vertices[i]);
        pack(out, "fff", 1.0 + i, 2.0, 3.0);
    }
}

static lmb_buffer make_file(const model *from) {
    lmb_buffer out = {0};
    lmb_buffer_text(&out, "PMX ");
    pack(&out, "f 1 11", 2.1, 8 + from->further_settings, 1, from->further_sets);
    for (int i = 0; i < INDEX_KINDS + from->further_settings; i++) {
        pack(&out, "1", i < INDEX_KINDS ? from->index_bytes[i] : 99);
    }
    pack(&out, "tttt 4", from->name, "name", from->comment, "comment", from->vertex_count);
    for (int i = 0; i < from->vertex_count; i++) {
        put_vertex(&out, from, i);
    }
    pack(&out, "4", from->index_count);
    for (int i = 0; i < from->index_count; i++) {
        put_index(&out, from, VERTEX, CORNERS[i]);
    }
    pack(&out, "4t z 4", from->path_count, "red.tga", 4 * (from->path_count - 1),
         from->material_count);
    for (int i = 0; i < from->material_count; i++) {
        put_material(&out, from, i);
    }
    pack(&out, "4", from->bone_count);
    for (int i = 0; i < from->bone_count; i++) {
        put_bone(&out, from, i);
    }
    pack(&out, "4", from->morph_count);
    for (int i = 0; i < from->morph_count; i++) {
        put_morph(&out, from, &from->morphs[lmb_min_int(i, 3)]);
    }
    pack(&out, "z", 12); /* no panels, rigid bodies or joints between them */
    return out;
}

static const lmb_source *read_made(reading *file, const model *from) {
    return read_buffer(file, "doll.pmx", make_file(from));
}

static void assert_made_is_refused(const model *from, lmb_status code, const char *cause) {
    reading file = {0};
    assert_fails(try_buffer(&file, "doll.pmx", make_file(from)), &file.error, code, cause);
    finish(&file);
}

static void assert_vertex(const lmb_source_mesh *mesh, uint32_t vertex, float saved) {
    assert_vec3_near(mesh->positions[vertex], vec3(saved, saved * saved, -1), 0);
    assert_vec3_near(mesh->normals[vertex], vec3(0.6F, 0, -0.8F), 1e-6);
    for (int set = 0; set <= mesh->vertex_set_count; set++) {
        const lmb_vec2 *uvs = set == 0 ? mesh->uvs : mesh->vertex_sets[set - 1].uvs;
        assert_non_null(uvs);
        assert_near(uvs[vertex].x, 100 * saved + (float)(2 * set), 0);
        assert_near(uvs[vertex].y, 100 * saved + (float)(2 * set + 1), 0);
    }
}

static void each_material_is_a_mesh_of_the_next_triangles_reversed(void **state) {
    (void)state;
    reading file = {0};
    for (int round = 0; round < 6; round++) {
        model made = model_with_sizes(round);
        made.further_sets = round % 5;
        made.further_settings = round % 2;
        made.material_count = 3; /* the last has no triangles */
        const lmb_source *source = read_made(&file, &made);
        assert_true(source->is_unitless && source->mesh_count == 2);
        for (int i = 0; i < LMB_COUNT_OF(CORNERS); i++) {
            const lmb_source_mesh *mesh = &source->meshes[i / 6];
            assert_int_equal(mesh->parts->material, i / 6);
            assert_int_equal(mesh->vertex_set_count, 2 * made.further_sets);
            const int saved = CORNERS[i / 3 * 3 + 2 - i % 3];
            assert_vertex(mesh, mesh->indices[i % 6], (float)saved);
        }
        assert_string_equal(file.warnings.text, "");
    }
    finish(&file);
}

/* The weights are those of the root, and then of each bone. */
static void each_kind_of_weights_is_skinned_linearly(void **state) {
    (void)state;
    static const struct {
        weights saved;
        double weights[5];
    } cases[] = {{{0, {2}, {0}}, {0, 0, 0, 1, 0}},
                 {{0, {-1}, {0}}, {1, 0, 0, 0, 0}},
                 {{1, {3, 0}, {0.25}}, {0, 0.75, 0, 0, 0.25}},
                 {{1, {-1, 1}, {0.25}}, {0, 0, 1, 0, 0}},
                 {{2, {3, 2, 1, 0}, {0.1, 0.2, 0.3, 0.4}}, {0, 0.4, 0.3, 0.2, 0.1}},
                 {{3, {1, 2}, {0.25}}, {0, 0, 0.25, 0.75, 0}},
                 {{4, {0, 1, 2, 3}, {0.1, 0.2, 0.3, 0.4}}, {0, 0.1, 0.2, 0.3, 0.4}}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        model made = model_with_sizes(i);
        made.skin = cases[i].saved;
        const lmb_source *source = read_made(&file, &made);
        assert_int_equal(source->joints->kind, LMB_JOINT_NODE);
        for (int joint = 0; joint < 5; joint++) {
            assert_near(weight_on(source->meshes, 1, joint), cases[i].weights[joint], 1e-6);
        }
        assert_int_equal(strstr(file.warnings.text, "SDEF or QDEF") != NULL, made.skin.kind >= 3);
    }
    finish(&file);
}

static void a_map_replaces_the_colour_and_its_alpha_always_counts(void **state) {
    (void)state;
    static const struct {
        double opacity;
        int map;
        lmb_alpha_mode mode;
    } cases[] = {{1, -1, LMB_ALPHA_OPAQUE},  {1.5, 1, LMB_ALPHA_OPAQUE}, {1, 0, LMB_ALPHA_CUTOUT},
                 {0.5, -1, LMB_ALPHA_BLEND}, {0.5, 0, LMB_ALPHA_BLEND},  {0, -1, LMB_ALPHA_CUTOUT},
                 {-1, 0, LMB_ALPHA_CUTOUT}};
    write_scratch("red.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        model made = model_with_sizes(i);
        made.materials[0].opacity = cases[i].opacity;
        made.materials[0].map = cases[i].map;
        const lmb_source_material *read = read_made(&file, &made)->materials;
        assert_int_equal(read->alpha_mode, cases[i].mode);
        assert_color(read->color, cases[i].map == 0 ? vec3(1, 1, 1) : vec3(1, 0.21404F, 0),
                     lmb_clamp((float)cases[i].opacity, 0, 1));
        assert_true(read[0].double_sided && !read[1].double_sided);
        assert_string_equal(read[0].name, "skin");
        assert_string_equal(read[1].name, "肌");
    }
    finish(&file);
}

static void a_sphere_or_toon_map_of_the_models_own_gets_a_warning(void **state) {
    (void)state;
    static const int maps[][2] = {{0, -1}, {-1, 0}, {-1, SHARED_TOON}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(maps); i++) {
        model made = model_with_sizes(i);
        made.materials[0].sphere_map = maps[i][0];
        made.materials[0].toon_map = maps[i][1];
        read_made(&file, &made);
        assert_int_equal(strstr(file.warnings.text, "toon and sphere maps") != NULL, i < 2);
    }
    finish(&file);
}

static void the_bones_stand_where_they_are_saved_whatever_their_flags(void **state) {
    (void)state;
    static const int flags[] = {0,          TAIL_IS_BONE,   IK,
                                TURNS_WITH, MOVES_WITH,     FIXED_AXIS,
                                LOCAL_AXES, OUTSIDE_PARENT, 0x3FFF};
    reading file = {0};
    for (int i = 0; i < 3 * LMB_COUNT_OF(flags); i++) {
        model made = model_with_sizes(i % 3);
        made.bones[1].flags = flags[i / 3];
        made.bones[3].parent = -1 - i % 2;
        read_made(&file, &made);
        for (int k = 0; k < 4; k++) {
            assert_vec3_near(posed_joint(&file, -1, 0, (const char[]){(char)('a' + k), '\0'}),
                             vec3(0, (float)made.bones[k].y, 0), 0);
        }
        assert_int_equal(file.warnings.count, (flags[i / 3] & IK) != 0);
    }
    finish(&file);
}

static const char *parent_of(const lmb_source *source, const char *name) {
    int joint = 0;
    while (strcmp(source->joints[joint].name, name) != 0) {
        assert_true(++joint < source->joint_count);
    }
    return source->joints[source->joints[joint].parent].name;
}

/* "a" is a thigh at 1, and "b" its shin at 2. Each case gives "c" and "d", and then their parents.
 */
static void only_a_true_double_hangs_under_its_leader(void **state) {
    (void)state;
    static const struct {
        bone c, d;
        const char *c_parent, *d_parent;
    } cases[] = {
        {{1, -1, TURNS_WITH, 0, 1}, {2, 2, TURNS_WITH, 1, 1}, "a", "b"},
        {{1, -1, 0, 0, 0}, {2, 2, TURNS_WITH, 1, 1}, "doll", "c"},
        {{1, -1, TURNS_WITH, 1, 1}, {2, 2, TURNS_WITH, 1, 1}, "doll", "c"},
        {{1, -1, TURNS_WITH, 0, 0.5}, {2, 0, MOVES_WITH, 1, 1}, "doll", "a"},
        {{1.005, -1, TURNS_WITH, 0, 1}, {2.015, 0, TURNS_WITH, 1, 1}, "a", "a"},
        {{2, -1, TURNS_WITH, 1, 1}, {1, 2, TURNS_WITH, 0, 1}, "doll", "c"},
        {{1, -1, 0, 0, 0}, {1, 2, TURNS_WITH, 0, 1}, "doll", "c"},
        {{2, 0, TURNS_WITH, 3, 1}, {2, 0, TURNS_WITH, 3, 1}, "a", "a"},
        {{2, 0, TURNS_WITH, -1, 1}, {2, 0, TURNS_WITH, 4, 1}, "a", "a"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        model made = plain_model();
        made.bones[2] = cases[i].c;
        made.bones[3] = cases[i].d;
        const lmb_source *source = read_made(&file, &made);
        assert_string_equal(parent_of(source, "c"), cases[i].c_parent);
        assert_string_equal(parent_of(source, "d"), cases[i].d_parent);
        assert_near(posed_joint(&file, -1, 0, "d").y, cases[i].d.y, 1e-6);
    }
    finish(&file);
}

static void every_other_kind_of_morph_is_passed_over_with_a_warning(void **state) {
    (void)state;
    reading file = {0};
    for (int i = 0; i < 11 * 6; i++) {
        const int kind = i / 6;
        model made = model_with_sizes(i % 6);
        made.morph_count = 2;
        made.morphs[0] = (morph){kind, 2, NULL};
        made.morphs[1] = (morph){1, 1, (const int[]){5}};
        const lmb_source *source = read_made(&file, &made);
        assert_int_equal(source->morph_count, kind == 1 ? 2 : 1);
        assert_int_equal(source->meshes[1].shape_count, 1);
        assert_vec3_near(*source->meshes[1].shapes->positions, vec3(1, 2, -3), 0);
        assert_int_equal(file.warnings.count, kind != 1);
    }
    finish(&file);
}

static void assert_shape(const lmb_source_mesh *mesh, const lmb_source_shape *shape,
                         const morph *saved) {
    int moved_count = 0;
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        lmb_vec3 missing = {0};
        for (int i = 0; i < saved->count; i++) {
            if ((float)saved->vertices[i] == mesh->positions[vertex].x) {
                missing = lmb_vec3_add(missing, vec3(1 + (float)i, 2, -3));
            }
        }
        moved_count += !lmb_vec3_is_zero(missing);
        for (int i = 0; i < shape->count; i++) {
            if (shape->vertices[i] == (uint32_t)vertex) {
                missing = lmb_vec3_sub(missing, shape->positions[i]);
            }
        }
        assert_vec3_near(missing, vec3(0, 0, 0), 0);
    }
    assert_int_equal(shape->count, moved_count);
}

/* The first mesh has vertices 0 to 3, and the second 3 to 5. */
static void a_morph_moves_each_mesh_by_the_sum_of_its_offsets(void **state) {
    (void)state;
    static const int morphs_of_mesh[2][3] = {{0, 1, 3}, {0, 2, 3}};
    model made = plain_model();
    made.morph_count = 4;
    made.morphs[0] = (morph){1, 8, (const int[]){2, 5, 3, 2, 0, 1, 4, 1}};
    made.morphs[1] = (morph){1, 2, (const int[]){0, 2}};
    made.morphs[2] = (morph){1, 3, (const int[]){4, 5, 5}};
    made.morphs[3] = (morph){1, 1, (const int[]){3}};
    reading file = {0};
    const lmb_source *source = read_made(&file, &made);
    for (int i = 0; i < 2; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        assert_int_equal(mesh->shape_count, 3);
        for (int k = 0; k < 3; k++) {
            assert_int_equal(mesh->shapes[k].morph, morphs_of_mesh[i][k]);
            assert_shape(mesh, &mesh->shapes[k], &made.morphs[morphs_of_mesh[i][k]]);
        }
    }
    finish(&file);
}

static void a_file_may_be_nearly_all_one_list_of_the_smallest_items(void **state) {
    (void)state;
    char text[2000] = "";
    memset(text, 'a', sizeof text - 1);
    reading file = {0};
    for (int i = 0; i < 6; i++) {
        model made = plain_model();
        made.name = i == 0 ? text : "";
        made.comment = i == 1 ? text : "";
        made.vertex_count = i == 2 ? 1000 : 6;
        made.path_count = i == 3 ? 1000 : 1;
        made.bones[3].flags = i == 4 ? IK : 0;
        made.link_count = 1000;
        made.morph_count = i == 5 ? 100 : 0;
        assert_string_equal(read_made(&file, &made)->joints->name, made.name);
    }
    finish(&file);
}

#define ASSERT_CHANGE_IS_REFUSED(field, value, cause)                                              \
    do {                                                                                           \
        model made = plain_model();                                                                \
        made.morph_count = 1;                                                                      \
        made.field = (value);                                                                      \
        assert_made_is_refused(&made, LMB_ERROR_DAMAGED, cause);                                   \
    } while (0)

static void says_why_a_file_is_refused(void **state) {
    (void)state;
    ASSERT_CHANGE_IS_REFUSED(further_settings, -1, "sizes of indices are not 1, 2 or 4");
    ASSERT_CHANGE_IS_REFUSED(further_sets, 5, "over 4 further sets");
    ASSERT_CHANGE_IS_REFUSED(skin.kind, 5, "no kind of weights 5");
    ASSERT_CHANGE_IS_REFUSED(vertex_count, 5, "no vertex 5, of 5");
    ASSERT_CHANGE_IS_REFUSED(index_count, 8, "do not come in threes");
    ASSERT_CHANGE_IS_REFUSED(materials[1].index_count, 6, "has 6 indices, of 3 that are left");
    ASSERT_CHANGE_IS_REFUSED(materials[1].index_count, 2, "has 2 indices");
    ASSERT_CHANGE_IS_REFUSED(materials[1].index_count, -3, "has -3 indices");
    ASSERT_CHANGE_IS_REFUSED(bones[1].parent, 4, "no bone 4, of 4");
    ASSERT_CHANGE_IS_REFUSED(morphs[0].kind, 11, "no kind of morph 11");
}

/* A morph counts as 16 vertices more than it has. Within the limit, the first material is what
 * stops the reading, so that the work is not done. */
static void materials_times_morphed_vertices_have_a_limit(void **state) {
    (void)state;
    model made = plain_model();
    made.material_count = 1 << 11;
    made.materials[0].index_count = 1;
    made.morph_count = 1;
    made.morphs[0] = (morph){1, (1 << 17) - 16, NULL};
    assert_made_is_refused(&made, LMB_ERROR_DAMAGED, "has 1 indices");
    made.morphs[0].count++;
    assert_made_is_refused(&made, LMB_ERROR_LIMIT, "past the limit of 268435456");
}

static void a_list_that_is_cut_off_is_named(void **state) {
    (void)state;
    model made = plain_model();
    made.morph_count = 1;
    made.morphs[0] = (morph){1, 2, NULL};
    lmb_buffer cut = make_file(&made);
    cut.size -= 12 + 1;
    reading file = {0};
    assert_fails(try_buffer(&file, "doll.pmx", cut), &file.error, LMB_ERROR_DAMAGED,
                 "too short for the 2 offsets");
    finish(&file);
}

/* "d" stands for "c" as its parent "a" does for "b". */
static void the_first_bone_may_be_the_double_that_another_hangs_from(void **state) {
    (void)state;
    model made = plain_model();
    made.bones[0] = (bone){1, -1, TURNS_WITH, 1, 1};
    made.bones[1] = (bone){1, .parent = -1};
    made.bones[3] = (bone){4, 0, TURNS_WITH, 2, 1};
    reading file = {0};
    assert_string_equal(parent_of(read_made(&file, &made), "d"), "c");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_material_is_a_mesh_of_the_next_triangles_reversed),
        cmocka_unit_test(each_kind_of_weights_is_skinned_linearly),
        cmocka_unit_test(a_map_replaces_the_colour_and_its_alpha_always_counts),
        cmocka_unit_test(a_sphere_or_toon_map_of_the_models_own_gets_a_warning),
        cmocka_unit_test(the_bones_stand_where_they_are_saved_whatever_their_flags),
        cmocka_unit_test(only_a_true_double_hangs_under_its_leader),
        cmocka_unit_test(every_other_kind_of_morph_is_passed_over_with_a_warning),
        cmocka_unit_test(a_morph_moves_each_mesh_by_the_sum_of_its_offsets),
        cmocka_unit_test(a_file_may_be_nearly_all_one_list_of_the_smallest_items),
        cmocka_unit_test(says_why_a_file_is_refused),
        cmocka_unit_test(materials_times_morphed_vertices_have_a_limit),
        cmocka_unit_test(a_list_that_is_cut_off_is_named),
        cmocka_unit_test(the_first_bone_may_be_the_double_that_another_hangs_from),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
