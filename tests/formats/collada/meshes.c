#include "fixture.h"
#include "source/evaluate.h"

static void the_arm_is_read_with_the_names_that_users_know(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file, ARM_WITH("</visual_scene>", "<node sid='hook' name='a'><node name='b'/></node>"
                                           "</visual_scene>"));
    assert_arm_is_bent(&file);
    static const char *const names[] = {"scene", "shoulder", "elbow", "hook",
                                        "$ColladaAutoName$_0"};
    assert_int_equal(source->joint_count, LMB_COUNT_OF(names));
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_string_equal(source->joints[i].name, names[i]);
        assert_int_equal(source->joints[i].kind,
                         i == 1 || i == 2 ? LMB_JOINT_BONE : LMB_JOINT_NODE);
    }
    assert_string_equal(source->meshes->name, "arm");
    assert_false(source->is_unitless);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

static void the_scene_is_stood_upright_in_metres(void **state) {
    (void)state;
    reading file = {0};
    read_collada(&file, ARM_WITH("meter='1'", "meter='0,5'", "Y_UP", " Z_UP\n"));
    assert_vec3_near(posed_tip(&file, 0, 0.5F), vec3(-0.75F, 0, -0.5F), 1e-6);
    read_collada(&file, ARM_WITH("Y_UP", "X_UP"));
    assert_vec3_near(posed_tip(&file, 0, 0.5F), vec3(-1, -1.5F, 0), 1e-6);
    finish(&file);
}

static void the_last_step_of_a_transform_acts_first(void **state) {
    (void)state;
    reading file = {0};
    read_collada(&file, ARM_WITH(RIGID, "<node id='body'>",
                                 ("<node id='body'><translate>1 2 3</translate>"
                                  "<rotate>1 0 0 90</rotate><scale>1 -2 1</scale><scale/>")));
    assert_vec3_near(posed_tip(&file, -1, 0), vec3(1, 2, -2), 1e-5);
    /* Looking along -X with Z up, the node's own Y is the scene's Z. */
    read_collada(&file, ARM_WITH(RIGID, "<node id='body'>",
                                 "<node id='body'><lookat>5 0 0 1 0 0 0 0 3</lookat>"));
    assert_vec3_near(posed_tip(&file, -1, 0), vec3(5, 0, 2.5F), 1e-5);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

static void cameras_and_lights_are_kept_in_metres(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file,
        ARM_WITH(
            "meter='1'", "meter='0.5'", "<library_visual_scenes>",
            ("<camera id='lens'><optics><technique_common><perspective><xfov>90</xfov>"
             "<aspect_ratio>2</aspect_ratio><znear>1</znear><zfar>8</zfar></perspective>"
             "</technique_common></optics></camera>"
             "<camera "
             "id='flat'><optics><technique_common><orthographic><xmag>6</xmag><ymag>2</ymag>"
             "</orthographic></technique_common></optics></camera>"
             "<light id='lamp'><technique_common><spot><color>1 0.5 0</color>"
             "<falloff_angle>60</falloff_angle></spot></technique_common></light>"
             "<library_visual_scenes>"),
            "</visual_scene>",
            ("<node id='eye'><translate>1 2 3</translate><instance_camera url='#lens'/>"
             "<node id='torch'><rotate>0 1 0 90</rotate><instance_light url='#lamp'/></node></node>"
             "<node id='plan'><instance_camera url='#flat'/></node></visual_scene>")));
    const lmb_source_fixture *eye = source->joints[0].fixtures;
    const lmb_source_fixture *torch = eye->next;
    const lmb_source_fixture *plan = torch->next;
    assert_true(eye->kind == LMB_FIXTURE_CAMERA && torch->kind == LMB_FIXTURE_SPOTLIGHT &&
                plan->kind == LMB_FIXTURE_ORTHOGRAPHIC_CAMERA);
    assert_vec3_near(vec3(eye->outer_radians, eye->near_metres, eye->far_metres),
                     vec3(2 * atanf(0.5F), 0.5F, 4), 1e-6);
    assert_vec3_near(torch->place.translation, vec3(1, 2, 3), 1e-6);
    assert_vec3_near(lmb_quat_rotate(torch->place.rotation, vec3(0, 0, -1)), vec3(-1, 0, 0), 1e-6);
    assert_vec3_near(torch->color, vec3(1, 0.5F, 0), 0);
    assert_vec3_near(vec3(torch->outer_radians, plan->aspect, plan->height_metres),
                     vec3(LMB_PI / 3, 3, 2), 1e-6);
    finish(&file);
}

/* The two triangles meet in the first set, and lie apart in the second. */
static void further_sets_split_vertices_and_are_kept(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file,
        ARM_WITH(THE_POLYGONS,
                 (FLOATS("first", 2, "0 0") FLOATS(
                     "second", 2,
                     "2 0.25 3 0.25") "<triangles>" BY_POINT
                                      "<input semantic='TEXCOORD' source='#first' offset='1'/>"
                                      "<input semantic='TEXCOORD' source='#second' offset='2'/>"
                                      "<p>0 0 0 1 0 0 2 0 0 2 0 1 1 0 1 0 0 1</p></triangles>")));
    const lmb_source_mesh *mesh = source->meshes;
    assert_true(mesh->vertex_count == 6 && mesh->vertex_set_count == 1);
    for (int corner = 0; corner < 6; corner++) {
        const lmb_vec2 uv = mesh->vertex_sets->uvs[mesh->indices[corner]];
        assert_vec3_near(vec3(uv.x, uv.y, 0), vec3(corner < 3 ? 2 : 3, 0.75F, 0), 0);
    }
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

/* The square (0, 0), (2, 0), (2, 2), (0, 2), and a dent at (1, 1). */
static void every_kind_of_polygon_covers_its_area(void **state) {
    (void)state;
    static const struct {
        const char *polygons;
        float area;
    } cases[] = {
        {"<triangles>" BY_POINT "<p>0 1 2</p><p>0 2 3</p></triangles>", 4},
        {"<polylist>" BY_POINT "<vcount>2 5</vcount><p>0 1 0 1 4 2 3</p></polylist>", 3},
        {"<polygons>" BY_POINT "<p>0 1 4</p><p/><ph><p>0 2 3</p></ph></polygons>", 3},
        {"<tristrips>" BY_POINT "<p>0 1 3 2</p></tristrips>", 4},
        {"<triangles count='0'><p> </p></triangles><trifans>" BY_POINT "<p>4 0 1 2 3</p></trifans>",
         3},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source *source = read_collada_hard(
            &file, ARM_WITH(RIGID, "0 0 0 1 1 0 0 2.5 0", "0 0 0 2 0 0 2 2 0 0 2 0 1 1 0",
                            "count='3'", "count='5'", THE_POLYGONS, cases[i].polygons));
        assert_int_equal(source->mesh_count, 1);
        float area = 0;
        for (int k = 0; k < source->meshes->index_count / 3; k++) {
            assert_true(triangle_facing(source->meshes, k).z >= 0);
            area += triangle_facing(source->meshes, k).z / 2;
        }
        assert_near(area, cases[i].area, 1e-6);
    }
    finish(&file);
}

static void inputs_come_by_corner_or_by_point_through_their_accessors(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_collada_hard(
            &file,
            ARM_WITH("0 0 0 1 1 0 0 2.5 0", "9 0 9 0 0 1 9 1 0 0 9 2.5 0",
                     "stride='3'><param name='X'/>",
                     "offset='1' stride='4'><param name='X'/><param/>", "<vertices id='vertices'>",
                     FLOATS("n", 3, "0 3 4 -1.#IND 0 0")
                         FLOATS("c", 3, "1 0.5 0 1 1 1 0 0 0") "<vertices id='vertices'>" INPUT(
                             "COLOR", "c"),
                     "<p>0 0 1 1 2 2</p>",
                     "<input semantic='NORMAL' source='#n' offset='2'/>"
                     "<p>0 0 0 1 1 1 2 2 -1 0 0 0 1 1 1 2 2 -1</p>"))
            ->meshes;
    assert_arm_is_bent(&file);
    assert_vec3_near(mesh->normals[0], vec3(0, 0.6F, 0.8F), 1e-6);
    assert_vec3_near(mesh->normals[1], vec3(0, 0, 1), 1e-6);
    assert_near(mesh->colors[0].y, 0.21404, 1e-5);
    assert_near(mesh->colors[0].w, 1, 0);
    finish(&file);
}

static void a_skin_finds_its_joints_however_they_are_listed(void **state) {
    (void)state;
    static const char *const cases[][7] = {
        {"<skeleton>#shoulder</skeleton>", ""},
        {"#shoulder", "#elbow"},
        {"upper lower", "shoulder elbow"},
        {"sid='upper'", "sid='upper' name='lower'", "sid='lower'", "sid='lower' name='upper'"},
        {"sid='upper'", "name='upper'", "sid='lower'", "name='lower'"},
        {THE_NAMES, "<IDREF_array>shoulder elbow</IDREF_array>", "sid='upper'", "sid='elbow'"},
        {THE_NAMES,
         ("<Name_array>Bip01 Arm\nBip01 Arm 2</Name_array><technique_common><accessor count='2'/>"
          "</technique_common>"),
         "sid='upper'", "sid='Bip01 Arm'", "sid='lower'", "sid='Bip01 Arm 2'"},
        /* Another rig with the same sids comes first. */
        {"<node id='shoulder'", "<node sid='upper'><node sid='lower'/></node><node id='shoulder'"},
        {"<node id='shoulder'",
         "<node sid='upper'><node sid='lower'/></node><node><node id='shoulder'", "</visual_scene>",
         "</node></visual_scene>", "<skeleton>#shoulder</skeleton>", ""},
        /* The node that holds a skin does not move it. */
        {"<node id='body'>", "<node id='body'><translate>5 5 5</translate>"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, arm_with(cases[i]));
        assert_arm_is_bent(&file);
        assert_int_equal(file.warnings.count, 0);
    }
    finish(&file);
}

static void the_bind_shape_comes_first_and_can_be_weighted(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada(
        &file, ARM_WITH("<source id='names'>",
                        ("<bind_shape_matrix>2 0 0 0 0 2 0 0 0 0 2 1 0 0 0 1</bind_shape_matrix>"
                         "<source id='names'>"),
                        "0 0 0 1 1 1 1 0", "0 0 0 1 -1 1 1 0"));
    assert_vec3_near(posed_tip(&file, 0, 0.5F), vec3(-4, 1, 1), 1e-5);
    assert_vec3_near(posed_vertex(source->meshes, 1, pose_joints(&file, 0, 0.5F)), vec3(2, 2, 1),
                     1e-5);
    finish(&file);
}

#define MORPH(method)                                                                              \
    "</library_geometries>",                                                                       \
        "<geometry id='far' name='reach'><mesh>" FLOATS("f", 3, "0 0 0 1 1 0 0 2.5 4")             \
            FLOATS("fn", 3, "1 0 0") "<vertices>" INPUT(                                           \
                "POSITION",                                                                        \
                "f") "</vertices><triangles>" BY_POINT                                             \
                     "<input semantic='NORMAL' source='#fn' offset='1'/>"                          \
                     "<p>0 0 1 0 2 0</p></triangles></mesh></geometry></library_geometries>",      \
        "</library_controllers>",                                                                  \
        "<controller id='morph'><morph source='#arm' method='" method "'>" NAMES("m", "arm far")   \
            FLOATS("w", 1, "0 0.25") "<targets>" INPUT("MORPH_TARGET", "m")                        \
                INPUT("MORPH_WEIGHT", "w") "</targets></morph></controller></library_controllers>"
#define UNDER_THE_SKIN "<skin source='#arm'>", "<skin source='#morph'>"

static float weight_at(const lmb_source *source, float seconds) {
    float weights[2];
    lmb_source_sample(source, source->clips, seconds, NULL, weights);
    return weights[1];
}

static void morphs_are_whole_meshes_or_differences(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file,
        ARM_WITH(
            MORPH("NORMALIZED"), UNDER_THE_SKIN, "</animation>",
            CURVE("a", "w(1)", "0 1", 1, "0 0.8") "</animation>", "<vertices id='vertices'>",
            FLOATS("n", 3, "0 0 1 0 0 1 0 0 1") "<vertices id='vertices'>" INPUT("NORMAL", "n")));
    assert_arm_is_bent(&file);
    assert_string_equal(source->morphs[1].name, "reach");
    assert_near(source->morphs[1].rest_weight, 0.25, 0);
    assert_near(weight_at(source, 0.5F), 0.4, 1e-6);
    assert_vec3_near(source->meshes->shapes[1].positions[2], vec3(0, 0, 4), 0);
    assert_vec3_near(source->meshes->shapes[1].normals[2], vec3(1, 0, -1), 0);

    /* Nothing refers to this morph, as Blender writes it. */
    read_collada(&file, ARM_WITH(MORPH("RELATIVE"), "</animation>",
                                 CURVE("a", "w", "0 1", 2, "0 0 1 0.6") "</animation>"));
    assert_near(weight_at(source, 0.5F), 0.3, 1e-6);
    assert_int_equal(source->meshes->shapes[1].count, 2);
    assert_vec3_near(source->meshes->shapes[1].positions[1], vec3(0, 2.5F, 4), 0);

    /* One that is referred to leaves the geometry's other instances plain. */
    read_collada(&file, ARM_WITH(MORPH("RELATIVE"), UNDER_THE_SKIN, "</visual_scene>",
                                 "<node><instance_geometry url='#arm'/></node></visual_scene>"));
    assert_int_equal(source->meshes[0].shape_count, 2);
    assert_int_equal(source->meshes[1].shape_count, 0);
    finish(&file);
    assert_refused("a.dae", ARM_WITH(MORPH("RELATIVE"), " 0 2.5 4", ""),
                   "with 2 points, for a mesh with 3");
}

static void instanced_nodes_share_their_meshes_and_their_motion(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file, ARM_WITH("</rotate>", "</rotate><instance_geometry url='#arm'/>",
                        "<node id='body'>...</node>",
                        "<node><translate>0 0 7</translate><instance_node url='#elbow'/></node>"));
    assert_int_equal(source->mesh_count, 2);
    assert_ptr_equal(source->meshes[0].positions, source->meshes[1].positions);
    assert_vec3_near(posed_vertex(&source->meshes[1], 2, pose_joints(&file, 0, 0.5F)),
                     vec3(-2.5F, 1, 7), 1e-5);
    finish(&file);
}

static void cameras_lights_and_their_targets_are_no_bones(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada(
        &file,
        ARM_WITH(
            " type='JOINT'", "", " type='JOINT'", "", "<node id='body'>...</node>",
            "<node><instance_camera/><extra><technique><target>#aim</target></technique></extra>"
            "</node><node id='aim'><translate sid='t'>0 0 0</translate></node>"
            "<node><instance_light/></node><node name='Spot01.Target'/>",
            "</animation>", CURVE("a", "aim/t.X", "0 1", 1, "0 1") "</animation>"));
    assert_int_equal(source->joint_count, 3);
    assert_int_equal(source->joints[2].kind, LMB_JOINT_BONE);
    finish(&file);
}

static void what_is_left_out_gets_a_warning(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"</mesh>", "<lines/></mesh>", "1 list of lines is"},
        {"</mesh>", "<polygons>" BY_POINT "<ph><p>0 1 2</p><h>0 1 2</h></ph></polygons></mesh>",
         "holes"},
        {THE_POLYGONS,
         FLOATS("a", 4, "1 1 1 1") "<triangles>" BY_POINT FOUR(
             FOUR(INPUT("COLOR", "a"))) "<p>0 0 0</p></triangles>",
         "only 14 of its further sets"},
        {"url='#skin'", "url='other.dae#skin'", "such as \"other.dae#skin\""},
        {"</rotate>", "</rotate><instance_node url='#gone'/>", "\"#gone\" is not in this file"},
        {"</rotate>", "</rotate><scale>1 3 1</scale><rotate>0 0 1 45</rotate>", "shear of nodes"},
        {"</rotate>", "</rotate><skew>45 0 1 0 1 0 0</skew>", "shear of nodes such as \"elbow\""},
        {"upper lower", "upper knee", "names joints that are not in the scene"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, ARM_WITH(cases[i][0], cases[i][1]));
        assert_contains(file.warnings.text, cases[i][2]);
    }
    assert_vec3_near(posed_tip(&file, 0, 0.5F), vec3(0, 2.5F, 0), 1e-6);
    finish(&file);
}

static void says_where_and_why_a_mesh_is_refused(void **state) {
    (void)state;
    static const char *const faults[][3] = {
        {"0 0 1 1 2 2", "0 0 1 1 3 2", "line 12: <triangles> uses POSITION 3, but there are 3"},
        {"0 0 1 1 2 2", "0 0 1 1 -1 2", "uses POSITION -1"},
        {"0 0 1 1 2 2", "0 0 1 1 2 99999999999", "uses TEXCOORD 2147483647"},
        {"0 0 1 1 2 2", "0 0 1 1 2", "do not come in sets of 2"},
        {"0 0 1 1 2 2", "0 0 1 1", "do not come in threes"},
        {"0 0 1 1 2 2", "0 0 1 1 2 2.5", "\"2.5\", which is not a whole number"},
        {"1 1 0 0 2.5 0<", "1 1 0<", "uses POSITION 2, but there are 2"},
        {"2.5", "two", "line 9: <float_array> holds \"two\""},
        {"2.5", "1e99", "a position that is not finite"},
        {"stride='3'", "stride='-3'", "which is not a count"},
        {"source='#uvs'", "source='#gone'", "\"#gone\", which is no <source>"},
        {"'VERTEX'", "'OTHER'", "needs a VERTEX input"},
        {"'POSITION'", "'OTHER'", "has no <vertices> with a POSITION"},
        {THE_POLYGONS, "<polylist>" BY_POINT "<vcount>4</vcount><p>0 1 2</p></polylist>",
         "does not add up"},
        {"upper lower", "upper lower body", "has 3 joints, but 2 inverse bind matrices"},
        {"<vcount>1 2 1", "<vcount>1 2 2", "counts more than the 4 weights"},
        {"1 1 1 0</v>", "1 1 2 0</v>", "uses joint 2 of 2"},
        {"1 1 1 0</v>", "1 1 1 2</v>", "with weight 2 of 2"},
        {"<skin source='#arm'>", "<skin source='#skin'>", "cycle of controllers"},
        {"</rotate>", "</rotate><instance_node url='#shoulder'/>", "\"shoulder\" its own ancestor"},
        {">0 1 0<", ">0 1<", "<translate> must hold 3 finite numbers"},
        {"meter='1'", "meter='0'", "which is no length"},
    };
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        assert_refused("bad.dae", ARM_WITH(faults[i][0], faults[i][1]), faults[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_arm_is_read_with_the_names_that_users_know),
        cmocka_unit_test(the_scene_is_stood_upright_in_metres),
        cmocka_unit_test(the_last_step_of_a_transform_acts_first),
        cmocka_unit_test(cameras_and_lights_are_kept_in_metres),
        cmocka_unit_test(further_sets_split_vertices_and_are_kept),
        cmocka_unit_test(every_kind_of_polygon_covers_its_area),
        cmocka_unit_test(inputs_come_by_corner_or_by_point_through_their_accessors),
        cmocka_unit_test(a_skin_finds_its_joints_however_they_are_listed),
        cmocka_unit_test(the_bind_shape_comes_first_and_can_be_weighted),
        cmocka_unit_test(morphs_are_whole_meshes_or_differences),
        cmocka_unit_test(instanced_nodes_share_their_meshes_and_their_motion),
        cmocka_unit_test(cameras_lights_and_their_targets_are_no_bones),
        cmocka_unit_test(what_is_left_out_gets_a_warning),
        cmocka_unit_test(says_where_and_why_a_mesh_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
