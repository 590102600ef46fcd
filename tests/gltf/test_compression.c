/* EXT_meshopt_compression and KHR_draco_mesh_compression. */
#include "gltf/builder.h"
#include "gltf/written.h"

#include <meshoptimizer.h>
#include <stdio.h>

static void add_compressed(gltf_builder *b, const uint8_t *bytes, size_t size,
                           const char *members) {
    add_view_json(b,
                  "'buffer':1,'byteLength':36,'extensions':{'EXT_meshopt_compression':{%s,"
                  "'buffer':0,'byteOffset':%zu,'byteLength':%zu,'count':3}}",
                  members, add_bytes(b, bytes, size), size);
}

static const char *save_meshopt(const char *vertex_members, size_t cut) {
    /* The filter's exponent is the top byte: these are 3 / 2, 2 and 5 x 2. */
    const uint32_t positions[] = {0xFF000003, 0, 0, 0, 2, 0, 0, 0, 0x01000005};
    const unsigned indices[] = {0, 1, 2};
    uint8_t bytes[2048];
    gltf_builder b = {0};
    add_compressed(&b, bytes,
                   meshopt_encodeVertexBuffer(bytes, sizeof bytes, positions, 3, 12) - cut,
                   vertex_members);
    add_compressed(&b, bytes, meshopt_encodeIndexBuffer(bytes, sizeof bytes, indices, 3),
                   "'mode':'TRIANGLES','byteStride':2");
    add_accessor_json(&b, "'bufferView':0,'componentType':5126,'count':3,'type':'VEC3'");
    add_accessor_json(&b, "'bufferView':1,'componentType':5123,'count':3,'type':'SCALAR'");
    return save_gltf(&b, "meshopt.glb",
                     ONE_NODE
                     ",'extensionsRequired':['EXT_meshopt_compression'],"
                     "'meshes':[{'primitives':[{'attributes':{'POSITION':0},'indices':1}]}]");
}

static void meshopt_compression(void **state) {
    (void)state;
    const char *members = "'mode':'ATTRIBUTES','filter':'EXPONENTIAL','byteStride':12";
    CHECK_POSE(save_meshopt(members, 0), -1, 0, {1.5F, 0, 0}, {0, 2, 0}, {0, 0, 10});
    check_refused(save_meshopt(members, 9), LMB_ERROR_DAMAGED, "the compressed data is damaged");
}

/* The extension's own rules, which its decoders only assert. */
static void meshopt_streams_are_checked_before_they_are_decoded(void **state) {
    (void)state;
    static const char unsuited[] =
        "EXT_meshopt_compression: the stride or count does not suit its mode";
    static const char *const faults[][2] = {
        {"'mode':'ATTRIBUTES','byteStride':0", unsuited},
        {"'mode':'ATTRIBUTES','byteStride':6", unsuited},
        {"'mode':'ATTRIBUTES','byteStride':260", unsuited},
        {"'mode':'ATTRIBUTES','byteStride':12,'filter':'OCTAHEDRAL'", unsuited},
        {"'mode':'ATTRIBUTES','byteStride':12,'filter':'QUATERNION'", unsuited},
        {"'mode':'INDICES','byteStride':12", unsuited},
        {"'mode':'INDICES','byteStride':4,'filter':'EXPONENTIAL'", unsuited},
        {"'mode':'TRIANGLES','byteStride':4,'count':4", unsuited},
        {"'mode':'ATTRIBUTES'", "has no \"byteStride\""},
        {"'byteStride':12", "has no \"mode\""},
        {"'mode':'ATTRIBUTES','filter':'BLUR'", ".filter: \"BLUR\" is not one of"},
        {"'mode':'ATTRIBUTES','count':-1", ".count: should be a whole number"},
        {"'buffer':1", ".buffer: index 1 is out of range"}};
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        check_refused(save_meshopt(faults[i][0], 0), LMB_ERROR_DAMAGED, faults[i][1]);
    }
    check_refused(save_meshopt("'mode':'ATTRIBUTES','byteStride':256,'count':2000000000", 0),
                  LMB_ERROR_LIMIT, "unpacks to more than");
}

/* Adds an accessor of three elements, by way of the library's own encoder. */
static void add_encoded(gltf_builder *b, const void *elements, size_t stride, const char *filter,
                        const char *accessor) {
    uint8_t bytes[2048];
    char members[128];
    snprintf(members, sizeof members, "'mode':'ATTRIBUTES','filter':'%s','byteStride':%zu", filter,
             stride);
    add_compressed(b, bytes, meshopt_encodeVertexBuffer(bytes, sizeof bytes, elements, 3, stride),
                   members);
    add_accessor_json(b, "'bufferView':%d,'count':3,%s", b->view_count - 1, accessor);
}

static void meshopt_filters_give_tangents_and_rotations(void **state) {
    (void)state;
    static const float corners[] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    static const float tangents[] = {0.6F, 0, -0.8F, 1, 0, 0, 1, 1, 1, 0, 0, -1};
    static const float rotations[] = {0, 0, 0, 1, 0, 0, 0.6F, 0.8F, 0, 0, 1, 0};
    static const unsigned indices[] = {0, 1, 2};
    int16_t filtered[12];
    uint8_t bytes[256];
    gltf_builder b = {0};
    add_encoded(&b, corners, 12, "NONE", "'componentType':5126,'type':'VEC3'");
    ADD_FLOATS(&b, "VEC3", 0, 1, 0, 0, 1, 0, 0, 1, 0);
    meshopt_encodeFilterOct(filtered, 3, 8, 16, tangents);
    add_encoded(&b, filtered, 8, "OCTAHEDRAL",
                "'componentType':5122,'type':'VEC4','normalized':true");
    meshopt_encodeFilterQuat(filtered, 3, 8, 16, rotations);
    add_encoded(&b, filtered, 8, "QUATERNION",
                "'componentType':5122,'type':'VEC4','normalized':true");
    add_compressed(&b, bytes, meshopt_encodeIndexSequence(bytes, sizeof bytes, indices, 3),
                   "'mode':'INDICES','byteStride':4");
    add_accessor_json(&b, "'bufferView':4,'componentType':5125,'count':3,'type':'SCALAR'");
    ADD_FLOATS(&b, "SCALAR", 0, 1, 2);
    test_source test;
    lmb_source *source = read_source(
        &test,
        save_gltf(&b, "filters.glb",
                  ONE_NODE ",'meshes':[{'primitives':[{'attributes':{" TRIANGLE
                           ",'TANGENT':2},'indices':4}]}],"
                           "'animations':[{'samplers':[{'input':5,'output':3}],"
                           "'channels':[{'sampler':0,'target':{'node':0,'path':'rotation'}}]}]"));
    assert_memory_equal(source->meshes->positions, corners, sizeof corners);
    assert_memory_equal(source->meshes->indices, indices, sizeof indices);
    for (int i = 0; i < 12; i++) {
        assert_near(((const float *)source->meshes->tangents)[i], tangents[i], 1e-4);
        assert_near(source->clips->tracks->curve.values[i], rotations[i], 1e-4);
    }
    lmb_source_release(source);
}

/* The sum of the triangles' areas, and their box. */
static double measure(const char *path, lmb_box *box) {
    test_source test;
    lmb_source *source = read_source(&test, path);
    int count = 0;
    const lmb_vec3 *points = pose_source(&source->arena, source, -1, 0, &count);
    double area = 0;
    *box = LMB_BOX_EMPTY;
    for (int m = 0; m < source->mesh_count; points += source->meshes[m++].vertex_count) {
        const uint32_t *indices = source->meshes[m].indices;
        for (int i = 0; i < source->meshes[m].index_count; i += 3) {
            const lmb_vec3 first = points[indices[i]];
            area += (double)lmb_vec3_length(
                        lmb_vec3_cross(lmb_vec3_sub(points[indices[i + 1]], first),
                                       lmb_vec3_sub(points[indices[i + 2]], first))) /
                    2;
            *box = lmb_box_with_point(*box, first);
        }
    }
    lmb_source_release(source);
    return area;
}

/* Debian's assimp-testmodels has one engine both plain and compressed. */
static void draco_compression(void **state) {
    (void)state;
    const char *compressed = "/usr/share/assimp/models/glTF2/draco/2CylinderEngine.gltf";
    FILE *file = fopen(compressed, "rb");
    if (!file) {
        skip();
        return;
    }
    fclose(file);
    if (!HAS_DRACO) {
        check_refused(compressed, LMB_ERROR_UNSUPPORTED,
                      "KHR_draco_mesh_compression, which limber was built without");
        return;
    }
    lmb_box box;
    lmb_box plain_box;
    const double plain_area =
        measure("/usr/share/assimp/models/glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb",
                &plain_box);
    assert_near(measure(compressed, &box), plain_area, plain_area / 100);
    const float reach = lmb_vec3_length(lmb_box_size(plain_box)) / 1000;
    assert_vec3_near(box.min, plain_box.min, reach);
    assert_vec3_near(box.max, plain_box.max, reach);
}

static const char *save_draco(const void *bytes, size_t size) {
    gltf_builder b = start_triangle();
    add_view(&b, bytes, size);
    return save_gltf(&b, "draco.gltf",
                     ONE_NODE ",'meshes':[{'primitives':[{'attributes':{'POSITION':0},"
                              "'extensions':{'KHR_draco_mesh_compression':{'bufferView':2,'"
                              "attributes':{'POSITION':0}}}}]}]");
}

/* The header states 2^27 vertices and 2^28 - 1 triangles, which Draco itself would allocate for. */
static void draco_counts_are_checked_first(void **state) {
    (void)state;
    static const char huge[] =
        "DRACO\2\2\1\1\0\0\0\x80\x80\x80\x40\xFF\xFF\xFF\x7F\0\xFF\xFF\xFF\x7F";
    static const char cut_off[] = "DRACO\2\2\1\1\0\0\0\3\1";
    if (!HAS_DRACO) {
        CHECK_POSE(save_draco(huge, sizeof huge), -1, 0, {1, 0, 0}, {0, 1, 0}, {0, 0, 1});
        return;
    }
    check_refused(save_draco(huge, sizeof huge), LMB_ERROR_LIMIT, "unpacks to more than");
    check_refused(save_draco(cut_off, sizeof cut_off), LMB_ERROR_DAMAGED,
                  "compressed data is damaged");
    check_refused(save_draco(huge, 4), LMB_ERROR_DAMAGED, "not a Draco 2.2 mesh");
}

/* In Draco's sequential encoding, after the header: 1 triangle, 3 points, and plain indices; then
 * one decoder, of one attribute: a position of 3 bytes, with the id 0, stored as it is. */
#define DRACO_TRIANGLE                                                                             \
    "\1\3\1\0\1\2"                                                                                 \
    "\1\1"                                                                                         \
    "\0\2\3\0\0"                                                                                   \
    "\0"                                                                                           \
    "\2\0\0\0\3\0\0\0\4"
#define SAVE_DRACO(bytes) save_draco(bytes, sizeof(bytes) - 1)

static void draco_attributes_take_their_accessors_type(void **state) {
    (void)state;
    static const char *const types[] = {"5120", "5121", "5122", "5123", "5125", "5126"};
    if (!HAS_DRACO) {
        skip();
    }
    const char *path = SAVE_DRACO("DRACO\2\2\1\0\0\0" DRACO_TRIANGLE);
    for (int i = 0; i < LMB_COUNT_OF(types); i++) {
        CHECK_POSE(edit_gltf(path, "5126", types[i]), -1, 0, {2, 0, 0}, {0, 3, 0}, {0, 0, 4});
    }
    const char *with_metadata = SAVE_DRACO("DRACO\2\2\1\0\0\x80\0\0\0" DRACO_TRIANGLE);
    CHECK_POSE(with_metadata, -1, 0, {2, 0, 0}, {0, 3, 0}, {0, 0, 4});
}

static void draco_faults_are_named(void **state) {
    (void)state;
    static const char *const faults[][3] = {
        {"'POSITION':0}}", "'POSITION':7}}",
         "compression.attributes: the compressed data has no usable POSITION"},
        {"'POSITION':0}}", "'POSITION':-1}}", "attributes.POSITION: should be a whole number"},
        {"'bufferView':2,'attr", "'attr", "KHR_draco_mesh_compression: has no \"bufferView\""},
        {"VEC3", "VEC2", "accessors[0]: is of type VEC2, where VEC3 is needed"}};
    if (!HAS_DRACO) {
        skip();
    }
    const char *path = SAVE_DRACO("DRACO\2\2\1\0\0\0" DRACO_TRIANGLE);
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        check_refused(edit_gltf(path, faults[i][0], faults[i][1]), LMB_ERROR_DAMAGED, faults[i][2]);
    }
    /* Another major and minor version, a point cloud, and headers that end early. */
    const char *cause = "not a Draco 2.2 mesh";
    check_refused(SAVE_DRACO("DRACO\3\2\1\0\0\0" DRACO_TRIANGLE), LMB_ERROR_DAMAGED, cause);
    check_refused(SAVE_DRACO("DRACO\2\1\1\0\0\0" DRACO_TRIANGLE), LMB_ERROR_DAMAGED, cause);
    check_refused(SAVE_DRACO("DRACO\2\2\0\0\0\0" DRACO_TRIANGLE), LMB_ERROR_DAMAGED, cause);
    check_refused(SAVE_DRACO("DRACO\2\2\1\0\0\x80"), LMB_ERROR_DAMAGED, cause);
    check_refused(SAVE_DRACO("DRACO\2\2\1\1\0\0"), LMB_ERROR_DAMAGED, cause);
    check_refused(SAVE_DRACO("DRACO\2\2\1\0\0\0"), LMB_ERROR_DAMAGED, cause);
    check_refused(SAVE_DRACO("DRACO\2\2\1\0\0\0\1"), LMB_ERROR_DAMAGED, cause);
}

/* Draco's data alone says how many vertices there are, and every attribute here is its positions.
 */
static lmb_source *open_draco(conversion *test, const char *members) {
    static const char first[] = "DRACO\2\2\1\0\0\0" DRACO_TRIANGLE;
    static const char turned[] = "DRACO\2\2\1\0\0\0\1\3\1\2\0\1\1\1\0\2\3\0\0\0\5\0\0\0\6\0\0\0\7";
    gltf_builder b = {0};
    add_view(&b, first, sizeof first - 1);
    add_view(&b, turned, sizeof turned - 1);
    add_accessor_json(&b, "'componentType':5126,'count':1,'type':'VEC3'");
    add_accessor_json(&b, "'componentType':5121,'count':1,'type':'VEC4'");
    return read_once(&test->before, save_gltf(&b, "draco.glb", members));
}

#define DRACO "extensions/KHR_draco_mesh_compression"
#define DRACO_PRIMITIVE(view, attributes, ids)                                                     \
    "{'attributes':{'POSITION':0,'NORMAL':0" attributes                                            \
    "},'extensions':{'KHR_draco_mesh_compression':"                                                \
    "{'bufferView':" #view ",'attributes':{'POSITION':0,'NORMAL':0" ids "}}}}"
#define TWO_DRACO_PRIMITIVES                                                                       \
    ONE_NODE ",'meshes':[{'primitives':[" DRACO_PRIMITIVE(0, "", "") "," DRACO_PRIMITIVE(1, "",    \
                                                                                         "") "]}]"

static void draco_primitives_have_their_own_vertices_and_triangles(void **state) {
    (void)state;
    if (!HAS_DRACO) {
        skip();
    }
    conversion test;
    const lmb_source_mesh *mesh = open_draco(&test, TWO_DRACO_PRIMITIVES)->meshes;
    assert_true(mesh->vertex_count == 6 && mesh->index_count == 6);
    assert_memory_equal(mesh->indices, ((uint32_t[]){0, 1, 2, 5, 3, 4}), 24);
    assert_vec3_near(mesh->positions[5], vec3(0, 0, 7), 0);
    lmb_source_release(&test.before.source);
}

static void scaled_positions_leave_draco_and_the_rest_stays(void **state) {
    (void)state;
    if (!HAS_DRACO) {
        skip();
    }
    conversion test;
    open_draco(&test, TWO_DRACO_PRIMITIVES)->scaled_by = 2;
    lmb_source *copy = convert(&test);
    EXPECT_FLOATS(copy, "meshes/0/primitives/0/attributes/POSITION", 4, 0, 0, 0, 6, 0, 0, 0, 8);
    EXPECT_FLOATS(copy, "meshes/0/primitives/1/attributes/POSITION", 10, 0, 0, 0, 12, 0, 0, 0, 14);
    expect(copy, "meshes/0/primitives/1/" DRACO, "{'bufferView':1,'attributes':{'NORMAL':0}}");
    finish(&test);
}

/* Its weights add up to 2, 3 and 4. */
static void mended_weights_leave_draco_and_the_rest_stays(void **state) {
    (void)state;
    if (!HAS_DRACO) {
        skip();
    }
    conversion test;
    open_draco(&test, "'nodes':[{'mesh':0,'skin':0},{},{},{},{}],'skins':[{'joints':[0,1,2,3,4]}],'"
                      "meshes':[{'primitives':[" DRACO_PRIMITIVE(
                          0, ",'JOINTS_0':1,'WEIGHTS_0':1", ",'JOINTS_0':0,'WEIGHTS_0':0") "]}]");
    lmb_source *copy = convert_once(&test);
    expect(copy, "meshes/0/primitives/0/" DRACO "/attributes", "{'POSITION':0,'NORMAL':0}");
    expect_data(copy, "meshes/0/primitives/0/attributes/JOINTS_0",
                (const uint8_t[12]){2, [4] = 3, [8] = 4}, 12);
    finish(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(meshopt_compression),
        cmocka_unit_test(meshopt_streams_are_checked_before_they_are_decoded),
        cmocka_unit_test(meshopt_filters_give_tangents_and_rotations),
        cmocka_unit_test(draco_compression),
        cmocka_unit_test(draco_counts_are_checked_first),
        cmocka_unit_test(draco_attributes_take_their_accessors_type),
        cmocka_unit_test(draco_faults_are_named),
        cmocka_unit_test(draco_primitives_have_their_own_vertices_and_triangles),
        cmocka_unit_test(scaled_positions_leave_draco_and_the_rest_stays),
        cmocka_unit_test(mended_weights_leave_draco_and_the_rest_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
