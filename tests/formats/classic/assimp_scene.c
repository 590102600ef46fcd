/* Scenes made in memory as Assimp's headers describe them, with the oddities that only some of its
 * readers, in some of its versions, hand over. */
#include "formats/assimp/parts.h"
#include "formats/shortage.h"
#include "samples.h"
#include "source/evaluate.h"
#include "source/repair.h"

#include <assimp/material.h>
#include <string.h>

#define NAME(text) ((struct aiString){sizeof(text) - 1, text})
#define SHIFT(x, y, z) ((struct aiMatrix4x4){1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z, 0, 0, 0, 1})
#define FACE(...)                                                                                  \
    {                                                                                              \
        LMB_COUNT_OF(((unsigned[]){__VA_ARGS__})), (unsigned[]) {                                  \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

enum {
    MOST_PROPERTIES = 12
};

/* A root that holds a triangle, and its child "hand", which is 1 up. */
static struct {
    struct aiScene scene;
    struct aiNode root, hand, *children[2];
    struct aiMesh mesh, *meshes[1];
    struct aiVector3D corners[5];
    struct aiFace face;
    unsigned indices[3], mesh_indices[2];
    struct aiMaterial material, *materials[1];
    struct aiMaterialProperty properties[MOST_PROPERTIES], *property_list[MOST_PROPERTIES];
    struct aiString values[MOST_PROPERTIES];
} the;

static reading file;

static void start_scene(void) {
    memset(&the, 0, sizeof the);
    the.scene = (struct aiScene){.mRootNode = &the.root,
                                 .mNumMeshes = 1,
                                 .mMeshes = the.meshes,
                                 .mNumMaterials = 1,
                                 .mMaterials = the.materials};
    the.root = (struct aiNode){.mName = NAME("root"),
                               .mTransformation = SHIFT(0, 0, 0),
                               .mNumChildren = 1,
                               .mChildren = the.children,
                               .mNumMeshes = 1,
                               .mMeshes = the.mesh_indices};
    the.hand = (struct aiNode){
        .mName = NAME("hand"), .mTransformation = SHIFT(0, 1, 0), .mMeshes = the.mesh_indices};
    the.mesh = (struct aiMesh){
        .mNumVertices = 3, .mVertices = the.corners, .mNumFaces = 1, .mFaces = &the.face};
    the.corners[1].x = the.corners[2].y = 1;
    the.indices[1] = 1;
    the.indices[2] = 2;
    the.face = (struct aiFace){3, the.indices};
    the.material.mProperties = the.property_list;
    the.children[0] = &the.hand;
    the.meshes[0] = &the.mesh;
    the.materials[0] = &the.material;
}

static bool convert(lmb_source *source, const lmb_import_desc *desc, const void *scene) {
    lmb_references references = lmb_references_make(desc, &source->arena);
    lmb_reader reader = {
        .source = source, .scratch = &source->arena, .desc = desc, .references = &references};
    return lmb_assimp_convert(&reader, scene) && lmb_source_repair(source);
}

static bool try_scene(const char *name) {
    start_reading(&file, scratch_path(name));
    return convert(&file.source, &file.desc, &the.scene);
}

static const lmb_source *read_scene(const char *name) {
    if (!try_scene(name)) {
        fail_msg("%s", file.error.message);
    }
    assert_job_can_run_out(convert, &the.scene, file.source.path, NULL);
    return &file.source;
}

static void assert_scene_refused(lmb_status code, const char *cause) {
    assert_false(try_scene("bad.x"));
    assert_int_equal(file.error.code, code);
    assert_contains(file.error.message, "bad.x: ");
    assert_contains(file.error.message, cause);
}

/* ---- Meshes ---- */

/* The pentagon is the triangle and a square of 1 below it. */
static void faces_are_cut_and_the_rest_is_left_out_with_a_warning(void **state) {
    (void)state;
    start_scene();
    the.corners[3] = (struct aiVector3D){0, -1, 0};
    the.corners[4] = (struct aiVector3D){1, -1, 0};
    the.mesh.mNumVertices = 5;
    the.mesh.mNumFaces = 3;
    the.mesh.mFaces = (struct aiFace[]){FACE(0), FACE(3, 4, 1, 2, 0), FACE(0, 1)};
    the.mesh.mMaterialIndex = 7;
    const lmb_source_mesh *mesh = read_scene("a.x")->meshes;
    assert_int_equal(mesh->index_count, 9);
    assert_near(triangle_facing(mesh, 0).z + triangle_facing(mesh, 1).z +
                    triangle_facing(mesh, 2).z,
                3, 1e-6);
    assert_contains(file.warnings.text, "a.x: 2 points or lines are left out");
    the.mesh.mNumFaces = 1;
    the.root.mNumChildren = 0;
    assert_scene_refused(LMB_ERROR_UNSUPPORTED, "holds no faces and no skeleton");
}

static void a_mesh_that_makes_no_sense_is_refused(void **state) {
    (void)state;
    start_scene();
    the.indices[2] = 3;
    assert_scene_refused(LMB_ERROR_DAMAGED, "mesh \"root\": a face uses vertex 3, but there are 3");
    the.mesh.mNumVertices = 1U << 30;
    assert_scene_refused(LMB_ERROR_LIMIT, "more vertices or triangles than the limit");
    the.mesh.mNumVertices = 3;
    the.face.mNumIndices = 1U << 30;
    assert_scene_refused(LMB_ERROR_LIMIT, "more vertices or triangles than the limit");
    the.scene = (struct aiScene){0};
    assert_scene_refused(LMB_ERROR_UNSUPPORTED, "holds no faces and no skeleton");
}

static void instances_share_a_mesh_and_gaps_in_the_lists_are_passed_over(void **state) {
    (void)state;
    start_scene();
    the.root.mNumChildren = the.hand.mNumMeshes = 2;
    the.mesh_indices[1] = 9;
    const lmb_source *source = read_scene("a.smd");
    assert_int_equal(source->mesh_count, 2);
    assert_ptr_equal(source->meshes[0].positions, source->meshes[1].positions);
    assert_vec3_near(posed_box(&file, -1, 0).min, vec3(0, 0, -2), 1e-6); /* SMD has Z up */
}

/* Vertex 1 follows the hand, and vertex 2 a bone that is not there. */
static void weights_and_bones_that_name_nothing_move_nothing(void **state) {
    (void)state;
    start_scene();
    struct aiBone hand = {.mName = NAME("hand"),
                          .mOffsetMatrix = SHIFT(0, 0, 5),
                          .mNumWeights = 3,
                          .mWeights = (struct aiVertexWeight[]){{0, 0}, {1, 1}, {3, 1}}};
    struct aiBone lost = {.mName = NAME("lost"),
                          .mOffsetMatrix = SHIFT(9, 9, 9),
                          .mNumWeights = 1,
                          .mWeights = &(struct aiVertexWeight){2, 1}};
    the.mesh.mNumBones = 2;
    the.mesh.mBones = (struct aiBone *[]){&hand, &lost};
    const lmb_source_mesh *mesh = read_scene("a.x")->meshes;
    const lmb_matrix *joints = pose_joints(&file, -1, 0);
    assert_vec3_near(posed_vertex(mesh, 0, joints), vec3(0, 0, 0), 0);
    assert_vec3_near(posed_vertex(mesh, 1, joints), vec3(1, 1, 5), 0);
    assert_vec3_near(posed_vertex(mesh, 2, joints), vec3(0, 1, 0), 0);
}

/* Only the first of these targets has a place for every vertex. */
static void a_target_is_the_whole_mesh_or_else_relative_to_it(void **state) {
    (void)state;
    start_scene();
    struct aiVector3D places[] = {{0, 0, 0}, {1, 0, 2}, {0, 1, 0}};
    struct aiAnimMesh whole = {
        .mName = NAME("smile"), .mVertices = places, .mNumVertices = 3, .mWeight = 0.25F};
    the.mesh.mNumAnimMeshes = 4;
    the.mesh.mAnimMeshes =
        (struct aiAnimMesh *[]){&whole, NULL, &(struct aiAnimMesh){.mNumVertices = 3},
                                &(struct aiAnimMesh){.mVertices = places, .mNumVertices = 2}};
    const lmb_source *source = read_scene("a.x");
    assert_true(source->meshes->shape_count == 1 && source->meshes->shapes->count == 1);
    assert_vec3_near(source->meshes->shapes->positions[0], vec3(0, 0, 2), 0);
    assert_near(source->morphs->rest_weight, 0.25, 0);

    the.mesh.mNormals = (struct aiVector3D[]){{0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    assert_null(read_scene("a.x")->meshes->shapes->normals);
    whole.mNormals = (struct aiVector3D[]){{0, 0, 1}, {2, 0, 0}, {0, 0, 1}};
    assert_vec3_near(read_scene("a.x")->meshes->shapes->normals[0], vec3(1, 0, -1), 0);
    the.mesh.mMethod = aiMorphingMethod_MORPH_RELATIVE;
    assert_vec3_near(read_scene("a.x")->meshes->shapes->positions[0], vec3(1, 0, 2), 0);
}

/* ---- Clips ---- */

static void time_starts_at_the_first_key_below_zero_at_25_ticks_a_second(void **state) {
    (void)state;
    start_scene();
    struct aiNodeAnim hand = {.mNodeName = NAME("hand"),
                              .mNumPositionKeys = 2,
                              .mPositionKeys = (struct aiVectorKey[]){
                                  {.mTime = -25}, {.mTime = 25, .mValue = {4, 0, 0}}}};
    struct aiAnimation wave = {.mName = NAME("wave"),
                               .mNumChannels = 2,
                               .mChannels = (struct aiNodeAnim *[]){
                                   &hand, &(struct aiNodeAnim){.mNodeName = NAME("lost")}}};
    the.scene.mNumAnimations = 2;
    the.scene.mAnimations =
        (struct aiAnimation *[]){&(struct aiAnimation){.mName = NAME("empty")}, &wave};
    const lmb_source *source = read_scene("a.md3");
    assert_int_equal(source->clip_count, 1);
    assert_string_equal(source->clips->name, "wave");
    assert_near(source->clips->seconds, 2, 0);
    assert_vec3_near(posed_joint(&file, 0, 0.5F, "hand"), vec3(1, 0, 0), 1e-6);
    assert_string_equal(file.warnings.text, "");
}

static void a_morph_key_that_omits_a_target_gives_it_no_weight(void **state) {
    (void)state;
    start_scene();
    the.mesh.mNumAnimMeshes = 1;
    the.mesh.mAnimMeshes = (struct aiAnimMesh *[]){
        &(struct aiAnimMesh){.mVertices = the.corners + 1, .mNumVertices = 3}};
    struct aiMeshMorphKey keys[] = {{.mTime = -1}, {1, (unsigned[]){5, 0}, (double[]){9, 1}, 2}};
    struct aiAnimation smile = {.mTicksPerSecond = 1,
                                .mNumMorphMeshChannels = 2,
                                .mMorphMeshChannels = (struct aiMeshMorphAnim *[]){
                                    &(struct aiMeshMorphAnim){NAME("root"), 2, keys},
                                    &(struct aiMeshMorphAnim){.mName = NAME("lost")}}};
    the.scene.mNumAnimations = 1;
    the.scene.mAnimations = (struct aiAnimation *[]){&smile};
    const lmb_source *source = read_scene("a.x");
    float weight = 0;
    lmb_source_sample(source, source->clips, 0.5F, NULL, &weight);
    assert_near(weight, 0.25, 1e-6);
    assert_near(source->clips->frame_rate, 0, 0);
}

/* This is what Assimp makes of a mirror in a binary file, whose keys cannot be mended first. */
static void a_mirrored_key_that_assimp_has_mangled_is_refused(void **state) {
    (void)state;
    start_scene();
    struct aiQuatKey key = {.mValue = {.w = 0.7071F}};
    struct aiNodeAnim *hand = &(struct aiNodeAnim){
        .mNodeName = NAME("hand"), .mNumRotationKeys = 1, .mRotationKeys = &key};
    the.scene.mNumAnimations = 1;
    the.scene.mAnimations =
        &(struct aiAnimation *){&(struct aiAnimation){.mNumChannels = 1, .mChannels = &hand}};
    assert_fails(try_scene("a.x"), &file.error, LMB_ERROR_UNSUPPORTED, "\"hand\" are mirrored");
}

static void with_no_mesh_and_no_clip_all_but_cameras_are_bones(void **state) {
    (void)state;
    start_scene();
    struct aiNode finger = {.mName = NAME("finger"), .mTransformation = SHIFT(1, 0, 0)};
    struct aiNode eye = {.mName = NAME("eye"), .mTransformation = SHIFT(0, 0, 9)};
    the.root.mNumMeshes = 0;
    the.hand.mNumChildren = 2;
    the.hand.mChildren = (struct aiNode *[]){&eye, &finger};
    the.scene.mNumCameras = 2;
    the.scene.mCameras = (struct aiCamera *[]){&(struct aiCamera){.mName = NAME("eye")},
                                               &(struct aiCamera){.mName = NAME("lost")}};
    const lmb_source *source = read_scene("a.x");
    assert_int_equal(source->joint_count, 3);
    assert_string_equal(source->joints[2].name, "finger");
    assert_true(source->joints[1].kind == LMB_JOINT_BONE &&
                source->joints[2].kind == LMB_JOINT_BONE);
}

/* A view twice as wide as high, and a right angle wide, is 2 atan(1/2) high. */
static void cameras_lights_and_further_sets_are_kept(void **state) {
    (void)state;
    start_scene();
    struct aiNode eye = {.mName = NAME("eye"), .mTransformation = SHIFT(0, 0, 9)};
    the.hand.mNumChildren = 1;
    the.hand.mChildren = (struct aiNode *[]){&eye};
    the.scene.mNumCameras = the.scene.mNumLights = 1;
    the.scene.mCameras = &(struct aiCamera *){&(struct aiCamera){.mName = NAME("eye"),
                                                                 .mPosition = {1, 0, 0},
                                                                 .mUp = {0, 0, 1},
                                                                 .mLookAt = {1, 0, 0},
                                                                 .mHorizontalFOV = LMB_PI / 2,
                                                                 .mAspect = 2}};
    the.scene.mLights = &(struct aiLight *){&(struct aiLight){.mName = NAME("eye"),
                                                              .mType = aiLightSource_DIRECTIONAL,
                                                              .mDirection = {0, -3, 0},
                                                              .mColorDiffuse = {4, 2, 0}}};
    struct aiVector3D uvs[8] = {{0.25F, 0.25F, 0}};
    the.mesh.mTextureCoords[0] = the.mesh.mTextureCoords[1] = uvs;
    const lmb_source *source = read_scene("a.x");
    const lmb_source_fixture *camera = source->joints[source->joint_count - 1].fixtures;
    const lmb_source_fixture *light = camera->next;
    assert_vec3_near(camera->place.translation, vec3(1, 0, 9), 1e-6);
    assert_vec3_near(lmb_quat_rotate(camera->place.rotation, vec3(0, 2, -1)), vec3(1, 0, 2), 1e-6);
    assert_near(camera->outer_radians, 2 * atan(0.5), 1e-6);
    assert_vec3_near(lmb_quat_rotate(light->place.rotation, vec3(0, 0, -1)), vec3(0, -1, 0), 1e-6);
    assert_vec3_near(lmb_vec3_scale(light->color, light->intensity), vec3(4, 2, 0), 1e-6);
    assert_near(light->color.x, 1, 0);
    assert_int_equal(source->meshes->vertex_set_count, 1);
    assert_near(source->meshes->vertex_sets->uvs[0].y, 0.75, 0);
}

/* ---- Materials ---- */

/* The three arguments after `size` are those of an AI_MATKEY. A key may be given again. */
static void set_property(enum aiPropertyTypeInfo type, const void *value, size_t size,
                         const char *key, unsigned semantic, unsigned index) {
    unsigned at = 0;
    while (at < the.material.mNumProperties && (strcmp(the.properties[at].mKey.data, key) != 0 ||
                                                the.properties[at].mSemantic != semantic)) {
        at++;
    }
    assert_true(at < MOST_PROPERTIES);
    the.material.mNumProperties += at == the.material.mNumProperties;
    the.properties[at] = (struct aiMaterialProperty){
        {(unsigned)strlen(key), ""},         semantic, index, (unsigned)size, type,
        memcpy(&the.values[at], value, size)};
    memcpy(the.properties[at].mKey.data, key, strlen(key));
    the.property_list[at] = &the.properties[at];
}

static void set_map(enum aiTextureType slot, struct aiString path, int wrap_u, int wrap_v) {
    set_property(aiPTI_String, &path, sizeof path.length + path.length + 1,
                 AI_MATKEY_TEXTURE(slot, 0));
    set_property(aiPTI_Integer, &wrap_u, sizeof wrap_u, AI_MATKEY_MAPPINGMODE_U(slot, 0));
    set_property(aiPTI_Integer, &wrap_v, sizeof wrap_v, AI_MATKEY_MAPPINGMODE_V(slot, 0));
}

static void an_embedded_image_is_named_by_its_index_or_its_file(void **state) {
    (void)state;
    start_scene();
    struct aiTexel texel = {.b = 3, .g = 2, .r = 1, .a = 4};
    the.scene.mNumTextures = 5;
    the.scene.mTextures = (struct aiTexture *[]){
        &(struct aiTexture){.mWidth = 1, .mHeight = 1}, &(struct aiTexture){.pcData = &texel},
        &(struct aiTexture){.mWidth = 99999, .mHeight = 1, .pcData = &texel},
        &(struct aiTexture){.mWidth = 1, .mHeight = 99999, .pcData = &texel},
        &(struct aiTexture){
            .mWidth = 1, .mHeight = 1, .pcData = &texel, .mFilename = NAME("maps/dot.png")}};
    const struct aiString found[] = {NAME("*4"), NAME("C:\\art\\dot.png")};
    for (int i = 0; i < LMB_COUNT_OF(found); i++) {
        set_map(aiTextureType_DIFFUSE, found[i], 0, 0);
        assert_memory_equal(read_scene("a.x")->textures->image.pixels, "\1\2\3\4", 4);
        assert_near(file.source.materials->color.x, 1, 0);
    }
    const struct aiString lost[] = {NAME("*0"), NAME("*1"),  NAME("*2"), NAME("*3"),
                                    NAME("*5"), NAME("*-1"), NAME("*x")};
    for (int i = 0; i < LMB_COUNT_OF(lost); i++) {
        set_map(aiTextureType_DIFFUSE, lost[i], 0, 0);
        assert_true(try_scene("a.x"));
        assert_null(file.source.textures->image.pixels);
        assert_contains(file.warnings.text, "was not found");
    }
    the.scene.mTextures = NULL; /* they end with this function */
}

static void an_image_is_one_texture_for_each_way_that_it_wraps(void **state) {
    (void)state;
    start_scene();
    the.scene.mNumTextures = 1;
    the.scene.mTextures =
        (struct aiTexture *[]){&(struct aiTexture){.mWidth = 4, .pcData = &(struct aiTexel){0}}};
    set_map(aiTextureType_BASE_COLOR, NAME("*0"), aiTextureMapMode_Clamp, aiTextureMapMode_Mirror);
    set_map(aiTextureType_DIFFUSE, NAME("outranked.png"), 0, 0);
    set_map(aiTextureType_NORMALS, NAME("*0"), aiTextureMapMode_Decal, aiTextureMapMode_Mirror);
    set_map(aiTextureType_EMISSIVE, NAME("*0"), aiTextureMapMode_Wrap, aiTextureMapMode_Wrap);
    const lmb_source *source = read_scene("a.x");
    const lmb_source_sampler *color = &source->textures[source->materials->color_texture].sampler;
    const lmb_source_sampler *glow = &source->textures[source->materials->emission_texture].sampler;
    assert_int_equal(source->texture_count, 2);
    assert_true(color->wrap_u == LMB_TEXTURE_CLAMP && color->wrap_v == LMB_TEXTURE_MIRROR);
    assert_true(glow->wrap_u == LMB_TEXTURE_REPEAT && glow->wrap_v == LMB_TEXTURE_REPEAT);
    assert_vec3_near(source->materials->emission, vec3(1, 1, 1), 0);
}

static void stand_ins_are_no_maps_and_wholly_clear_is_solid(void **state) {
    (void)state;
    start_scene();
    set_map(aiTextureType_DIFFUSE, NAME("$texture_dummy.bmp"), 0, 0);
    set_map(aiTextureType_NORMALS, NAME(""), 0, 0);
    set_property(aiPTI_Float, &(float){0.25F}, sizeof(float), AI_MATKEY_OPACITY);
    const lmb_source *source = read_scene("a.x");
    assert_int_equal(source->texture_count, 0);
    assert_true(source->materials->alpha_mode == LMB_ALPHA_BLEND &&
                source->materials->color.w == 0.25F);
    set_property(aiPTI_Float, &(float){0}, sizeof(float), AI_MATKEY_OPACITY);
    assert_int_equal(read_scene("a.x")->materials->alpha_mode, LMB_ALPHA_OPAQUE);
    set_map(aiTextureType_OPACITY, NAME("holes.png"), 0, 0);
    assert_int_equal(read_scene("a.x")->materials->alpha_mode, LMB_ALPHA_CUTOUT);
}

static int release(void **state) {
    (void)state;
    finish(&file);
    return 0;
}

static void keys_for_a_node_that_is_not_there_get_a_warning(void **state) {
    (void)state;
    start_scene();
    struct aiNodeAnim *lost = &(struct aiNodeAnim){.mNodeName = NAME("lost"),
                                                   .mNumPositionKeys = 1,
                                                   .mPositionKeys = &(struct aiVectorKey){0}};
    the.scene.mNumAnimations = 1;
    the.scene.mAnimations =
        &(struct aiAnimation *){&(struct aiAnimation){.mNumChannels = 1, .mChannels = &lost}};
    read_scene("a.x");
    assert_contains(file.warnings.text, "\"lost\" is not in the file, so its keys are left out");
}

static void colours_become_linear_and_further_sets_are_kept(void **state) {
    (void)state;
    start_scene();
    struct aiColor4D colors[3] = {[2] = {0.5F, 1, 0, 0.25F}};
    for (int i = 0; i < AI_MAX_NUMBER_OF_COLOR_SETS; i++) {
        the.mesh.mColors[i] = colors;
    }
    for (int i = 0; i < AI_MAX_NUMBER_OF_TEXTURECOORDS; i++) {
        the.mesh.mTextureCoords[i] = the.corners;
    }
    const lmb_source_mesh *mesh = read_scene("a.x")->meshes;
    const int count = AI_MAX_NUMBER_OF_COLOR_SETS + AI_MAX_NUMBER_OF_TEXTURECOORDS - 2;
    assert_int_equal(mesh->vertex_set_count, count);
    assert_near(mesh->vertex_sets[0].uvs[1].x, 1, 0);
    const lmb_vec4 found[] = {mesh->colors[2], mesh->vertex_sets[count - 1].colors[2]};
    for (int i = 0; i < LMB_COUNT_OF(found); i++) {
        assert_vec3_near(vec3(found[i].x, found[i].y, found[i].w), vec3(0.21404F, 1, 0.25F), 1e-5);
    }
}

static void each_kind_of_light_and_camera_is_known(void **state) {
    (void)state;
    static const lmb_fixture_kind kinds[] = {[aiLightSource_DIRECTIONAL] = LMB_FIXTURE_SUN,
                                             [aiLightSource_POINT] = LMB_FIXTURE_POINT_LIGHT,
                                             [aiLightSource_SPOT] = LMB_FIXTURE_SPOTLIGHT,
                                             [aiLightSource_AMBIENT] = LMB_FIXTURE_OTHER};
    start_scene();
    struct aiLight light = {.mName = NAME("hand")};
    the.scene.mNumLights = 1;
    the.scene.mLights = &(struct aiLight *){&light};
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        light.mType = (enum aiLightSourceType)i;
        assert_int_equal(read_scene("a.x")->joints[0].fixtures->kind, kinds[i]);
    }
    struct aiCamera camera = {.mName = NAME("hand"),
                              .mLookAt = {0, 0, 1},
                              .mUp = {0, 1, 0},
                              .mAspect = 2,
                              .mOrthographicWidth = 3};
    the.scene.mNumLights = 0;
    the.scene.mNumCameras = 1;
    the.scene.mCameras = &(struct aiCamera *){&camera};
    const lmb_source_fixture *fixture = read_scene("a.x")->joints[0].fixtures;
    assert_int_equal(fixture->kind, LMB_FIXTURE_ORTHOGRAPHIC_CAMERA);
    assert_near(fixture->height_metres, 3, 0);
    assert_near(lmb_quat_angle(fixture->place.rotation, LMB_QUAT_IDENTITY), 0, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faces_are_cut_and_the_rest_is_left_out_with_a_warning),
        cmocka_unit_test(a_mesh_that_makes_no_sense_is_refused),
        cmocka_unit_test(instances_share_a_mesh_and_gaps_in_the_lists_are_passed_over),
        cmocka_unit_test(weights_and_bones_that_name_nothing_move_nothing),
        cmocka_unit_test(a_target_is_the_whole_mesh_or_else_relative_to_it),
        cmocka_unit_test(time_starts_at_the_first_key_below_zero_at_25_ticks_a_second),
        cmocka_unit_test(a_morph_key_that_omits_a_target_gives_it_no_weight),
        cmocka_unit_test(a_mirrored_key_that_assimp_has_mangled_is_refused),
        cmocka_unit_test(cameras_lights_and_further_sets_are_kept),
        cmocka_unit_test(with_no_mesh_and_no_clip_all_but_cameras_are_bones),
        cmocka_unit_test(an_embedded_image_is_named_by_its_index_or_its_file),
        cmocka_unit_test(an_image_is_one_texture_for_each_way_that_it_wraps),
        cmocka_unit_test(stand_ins_are_no_maps_and_wholly_clear_is_solid),
        cmocka_unit_test(keys_for_a_node_that_is_not_there_get_a_warning),
        cmocka_unit_test(colours_become_linear_and_further_sets_are_kept),
        cmocka_unit_test(each_kind_of_light_and_camera_is_known),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
