/* Scenes made in memory as Assimp's headers describe them, with the oddities that only some of its
 * readers, in some of its versions, hand over. */
#include "made_scene.h"
#include "source/evaluate.h"

#include <string.h>

#define FACE(...)                                                                                  \
    {                                                                                              \
        LMB_COUNT_OF(((unsigned[]){__VA_ARGS__})), (unsigned[]) {                                  \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

/* Gives the scene one clip, with these keys. */
static void animate(struct aiNodeAnim keys) {
    the.keys = keys;
    the.channels[0] = &the.keys;
    the.animation = (struct aiAnimation){.mNumChannels = 1, .mChannels = the.channels};
    the.animations[0] = &the.animation;
    the.scene.mNumAnimations = 1;
    the.scene.mAnimations = the.animations;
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
    struct aiQuatKey key = {.mValue = {0.5F, 0.5F, 0.5F, 0.5F}};
    animate((struct aiNodeAnim){
        .mNodeName = NAME("hand"), .mNumRotationKeys = 1, .mRotationKeys = &key});
    assert_true(try_scene("a.x"));
    key.mValue = (struct aiQuaternion){.w = 0.92F};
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

static void keys_for_a_node_that_is_not_there_get_a_warning(void **state) {
    (void)state;
    start_scene();
    struct aiVectorKey key = {0};
    const struct aiNodeAnim lost[] = {
        {.mNodeName = NAME("lost"), .mNumPositionKeys = 1, .mPositionKeys = &key},
        {.mNodeName = NAME("lost"), .mNumScalingKeys = 1, .mScalingKeys = &key},
        {.mNodeName = NAME("lost"),
         .mNumRotationKeys = 1,
         .mRotationKeys = &(struct aiQuatKey){0}}};
    for (int i = 0; i < LMB_COUNT_OF(lost); i++) {
        animate(lost[i]);
        read_unrepaired("a.x");
        assert_contains(file.warnings.text,
                        "\"lost\" is not in the file, so its keys are left out");
    }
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

/* Vertex 3 is where vertex 0 is, and differs from it in one other way at a time. */
static void vertices_become_one_only_if_they_are_alike_in_every_way(void **state) {
    (void)state;
    struct aiVector3D same[4] = {0};
    struct aiVector3D other[4] = {[3] = {0, 1, 0}};
    struct aiColor4D colors[4] = {[3] = {0, 0, 0, 1}};
    struct aiAnimMesh *target = &(struct aiAnimMesh){.mVertices = other, .mNumVertices = 4};
    struct aiBone *bone =
        &(struct aiBone){.mName = NAME("hand"),
                         .mNumWeights = 2,
                         .mWeights = (struct aiVertexWeight[]){{0, 1}, {3, 0.5F}}};
    const struct aiMesh meshes[] = {{.mNormals = same, .mTextureCoords = {same}},
                                    {.mNormals = other},
                                    {.mTextureCoords = {other}},
                                    {.mTextureCoords = {same, other}},
                                    {.mColors = {colors}},
                                    {.mNumAnimMeshes = 1, .mAnimMeshes = &target},
                                    {.mNumBones = 1, .mBones = &bone}};
    for (int i = 0; i < LMB_COUNT_OF(meshes); i++) {
        start_scene();
        the.mesh = meshes[i];
        the.mesh.mNumVertices = 4;
        the.mesh.mVertices = the.corners;
        the.mesh.mNumFaces = 2;
        the.mesh.mFaces = (struct aiFace[]){FACE(1, 2, 3), FACE(2, 1, 0)};
        const lmb_source_mesh *mesh = read_unrepaired("a.x")->meshes;
        const uint32_t indices[] = {1, 2, i == 0 ? 0 : 3, 2, 1, 0};
        assert_int_equal(mesh->vertex_count, i == 0 ? 3 : 4);
        assert_memory_equal(mesh->indices, indices, sizeof indices);
        assert_true(the.mesh.mNumBones > 0 || (!mesh->binds && !mesh->influences));
        assert_true(!the.mesh.mColors[0] || (mesh->colors && mesh->vertex_set_count == 0));
    }
}

static void each_vertex_gets_its_weights_from_all_the_bones(void **state) {
    (void)state;
    start_scene();
    struct aiBone root = {.mName = NAME("root"),
                          .mOffsetMatrix = SHIFT(0, 0, 5),
                          .mNumWeights = 4,
                          .mWeights =
                              (struct aiVertexWeight[]){{2, 0.25F}, {3, 1}, {1, 0}, {0, 1}}};
    struct aiBone hand = {.mName = NAME("hand"),
                          .mNumWeights = 2,
                          .mWeights = (struct aiVertexWeight[]){{1, 1}, {2, 0.75F}}};
    struct aiBone lost = {.mName = NAME("lost"), .mWeights = &(struct aiVertexWeight){0, 1}};
    the.mesh.mNumBones = 3;
    the.mesh.mBones = (struct aiBone *[]){&root, &hand, &lost};
    const lmb_source_mesh *mesh = read_unrepaired("a.x")->meshes;
    static const uint32_t starts[] = {0, 1, 2, 4};
    static const lmb_influence influences[] = {{0, 1}, {1, 1}, {0, 0.25F}, {1, 0.75F}};
    assert_memory_equal(mesh->influence_starts, starts, sizeof starts);
    assert_memory_equal(mesh->influences, influences, sizeof influences);
    assert_vec3_near(posed_vertex(mesh, 0, pose_joints(&file, -1, 0)), vec3(0, 0, 5), 0);
    assert_string_equal(file.warnings.text, "");
    lost.mNumWeights = 1;
    read_unrepaired("a.x");
    assert_contains(file.warnings.text, "its bone \"lost\" is not in the file");
}

static void an_index_just_past_its_list_names_nothing(void **state) {
    (void)state;
    start_scene();
    the.mesh.mName = NAME("m");
    the.mesh.mMaterialIndex = 1;
    the.mesh.mNumFaces = 2;
    the.mesh.mFaces = (struct aiFace[]){FACE(0, 1, 2), FACE(0)};
    the.mesh.mColors[0] = (struct aiColor4D[3]){{1, 0, 1, 1}};
    the.scene.mMeshes = &(struct aiMesh *){&the.mesh};
    the.root.mNumMeshes = 2;
    the.mesh_indices[1] = 1;
    const lmb_source *source = read_unrepaired("a.x");
    assert_true(source->mesh_count == 1 && source->meshes->parts->material == -1);
    assert_color(source->meshes->colors[0], vec3(1, 0, 1), 1);
    assert_contains(file.warnings.text, "1 point or line is left out");
    the.mesh.mFaces[0].mIndices[0] = 3;
    assert_scene_refused(LMB_ERROR_DAMAGED, "mesh \"m\": a face uses vertex 3");
}

/* Vertex 0 moves as far as its normal does. */
static void each_node_has_morphs_of_its_own(void **state) {
    (void)state;
    start_scene();
    struct aiAnimMesh smile = {.mVertices = (struct aiVector3D[]){{1, 1, 0}, {1, 0, 0}, {0, 1, 0}},
                               .mNormals = (struct aiVector3D[]){{1, 0, 0}, {0, 0, 1}, {0, 0, 1}},
                               .mNumVertices = 3};
    the.mesh.mNormals = (struct aiVector3D[]){{0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    the.mesh.mNumAnimMeshes = 2;
    the.mesh.mAnimMeshes = (struct aiAnimMesh *[]){NULL, &smile};
    the.hand.mNumMeshes = 1;
    animate((struct aiNodeAnim){0});
    the.animation.mNumMorphMeshChannels = 1;
    the.animation.mMorphMeshChannels = &(struct aiMeshMorphAnim *){&(struct aiMeshMorphAnim){
        NAME("hand"), 1, &(struct aiMeshMorphKey){0, (unsigned[]){1}, (double[]){0.5}, 1}}};
    const lmb_source *source = read_unrepaired("a.x");
    assert_true(source->meshes[0].shapes->morph == 1 && source->meshes[1].shapes->morph == 3);
    assert_true(source->meshes->shapes->count == 1 && source->meshes->shapes->vertices[0] == 0);
    assert_int_equal(source->morph_count, 4);
    float weights[4];
    lmb_source_sample(source, source->clips, 0, NULL, weights);
    assert_true(weights[0] == 0 && weights[1] == 0 && weights[2] == 0 && weights[3] == 0.5F);
    the.mesh.mMethod = aiMorphingMethod_MORPH_RELATIVE;
    assert_null(read_unrepaired("a.x")->meshes->shapes->normals);
}

static void time_is_the_files_own_unless_any_key_is_below_zero(void **state) {
    (void)state;
    /* The first rotation's tick, the scale's, and the length in seconds. */
    static const double ticks[][3] = {{50, 75, 3}, {-25, 75, 4}, {50, -50, 5}};
    for (int i = 0; i < LMB_COUNT_OF(ticks); i++) {
        start_scene();
        struct aiQuatKey turns[] = {{.mTime = ticks[i][0], .mValue = {.w = 1}},
                                    {.mTime = 75, .mValue = {.w = 1}}};
        animate((struct aiNodeAnim){.mNodeName = NAME("root"),
                                    .mNumRotationKeys = 2,
                                    .mRotationKeys = turns,
                                    .mNumScalingKeys = 1,
                                    .mScalingKeys = &(struct aiVectorKey){.mTime = ticks[i][1]}});
        the.animation.mName = NAME("w");
        const lmb_source_clip *clip = read_unrepaired("a.x")->clips;
        assert_true(clip->track_count == 2 && clip->tracks->target == 0);
        assert_near(clip->seconds, ticks[i][2], 0);
        assert_string_equal(clip->name, "w");
    }
}

/* The hand has an empty child. */
static void bones_are_what_a_skin_names_or_with_no_mesh_what_moves(void **state) {
    (void)state;
    static const struct {
        bool has_mesh, has_skin, has_clip, are_bones;
    } cases[] = {{true, false, false, false},
                 {true, false, true, false},
                 {true, true, false, true},
                 {false, false, true, true}};
    struct aiBone *bone = &(struct aiBone){.mName = NAME("hand")};
    struct aiNode *finger = &(struct aiNode){.mName = NAME("finger")};
    struct aiNode other = {.mName = NAME("other")};
    struct aiVectorKey key = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        start_scene();
        animate((struct aiNodeAnim){
            .mNodeName = NAME("hand"), .mNumPositionKeys = 1, .mPositionKeys = &key});
        the.children[the.root.mNumChildren++] = &other;
        the.hand.mNumChildren = 1;
        the.hand.mChildren = &finger;
        the.mesh.mBones = &bone;
        the.root.mNumMeshes = cases[i].has_mesh;
        the.mesh.mNumBones = cases[i].has_skin;
        the.scene.mNumAnimations = cases[i].has_clip;
        const lmb_source_joint *joints = read_unrepaired("a.x")->joints;
        for (int k = 0; k < 4; k++) { /* the root, the hand, the other and the finger */
            assert_int_equal(joints[k].kind,
                             k % 2 && cases[i].are_bones ? LMB_JOINT_BONE : LMB_JOINT_NODE);
        }
    }
}

static void each_format_has_its_own_way_up_and_unit(void **state) {
    (void)state;
    static const struct {
        const char *name;
        bool is_z_up, is_in_metres, loses_motion;
    } formats[] = {{"a.3mf", true, false, false},  {"a.amf", true, false, false},
                   {"a.blend", true, true, true},  {"a.cob", true, false, false},
                   {"a.csm", true, false, false},  {"a.ifc", false, true, false},
                   {"a.md2", false, false, true},  {"a.md3", false, false, true},
                   {"a.ogex", true, false, false}, {"a.smd", true, false, false},
                   {"a.vta", true, false, false},  {"a.x3d", false, true, false},
                   {"a.ply", false, false, false}};
    start_scene();
    for (int i = 0; i < LMB_COUNT_OF(formats); i++) {
        const lmb_source *source = read_unrepaired(formats[i].name);
        assert_int_equal(source->joints[0].parent, formats[i].is_z_up ? 2 : -1);
        assert_int_equal(source->joints[1].parent, 0);
        assert_true(!formats[i].is_z_up || source->joints[2].kind == LMB_JOINT_HELPER);
        assert_int_equal(source->is_unitless, !formats[i].is_in_metres);
        assert_int_equal(strstr(file.warnings.text, "reads no skeleton or clips") != NULL,
                         formats[i].loses_motion);
    }
}

/* With no way up, a camera takes the shortest turn from -Z to its direction. */
static void a_camera_may_lack_a_direction_a_way_up_a_shape_or_a_node(void **state) {
    (void)state;
    start_scene();
    struct aiCamera camera = {.mName = NAME("root")};
    the.scene.mNumCameras = 1;
    the.scene.mCameras = &(struct aiCamera *){&camera};
    the.hand.mName = NAME("root.Target");
    const lmb_source_fixture *fixture = read_unrepaired("a.x")->joints->fixtures;
    assert_true(fixture->kind == LMB_FIXTURE_CAMERA && fixture->aspect == 1 && fixture->moves &&
                file.source.joints->is_scenery);
    assert_near(lmb_quat_angle(fixture->place.rotation, LMB_QUAT_IDENTITY), 0, 1e-6);

    the.root.mNumChildren = 0;
    camera = (struct aiCamera){.mName = NAME("lost"), .mLookAt = {-1, 0, 0}, .mAspect = 0.5F};
    fixture = read_unrepaired("a.x")->joints->fixtures;
    assert_true(fixture->kind == LMB_FIXTURE_OTHER && fixture->aspect == 0.5F && !fixture->moves &&
                !file.source.joints->is_scenery);
    assert_vec3_near(lmb_quat_rotate(fixture->place.rotation, vec3(1, 2, -3)), vec3(-3, 2, -1),
                     1e-5);

    camera = (struct aiCamera){.mName = NAME("root"), .mOrthographicWidth = 0.5F};
    assert_int_equal(read_unrepaired("a.x")->joints->fixtures->kind,
                     LMB_FIXTURE_ORTHOGRAPHIC_CAMERA);
    camera.mName = NAME("hand");
    the.root.mName = NAME("hand.Target");
    assert_true(read_unrepaired("a.x")->joints->fixtures->moves);
    the.scene.mNumLights = 1;
    the.scene.mLights = &(struct aiLight *){&(struct aiLight){.mName = NAME("lost")}};
    assert_non_null(read_unrepaired("a.x")->joints->fixtures->next);
    the.scene.mRootNode = NULL;
    assert_scene_refused(LMB_ERROR_UNSUPPORTED, "holds no faces and no skeleton");
}

static void the_triangles_of_a_polygon_use_its_own_corners(void **state) {
    (void)state;
    start_scene();
    the.corners[0].z = 9;
    the.corners[3] = (struct aiVector3D){-1, 0, 0};
    the.corners[4] = (struct aiVector3D){0, -1, 0};
    the.mesh.mNumVertices = 5;
    the.face = (struct aiFace)FACE(1, 2, 3, 4);
    const lmb_source_mesh *mesh = read_unrepaired("a.x")->meshes;
    assert_vec3_near(triangle_facing(mesh, 0), vec3(0, 0, 2), 0);
    assert_vec3_near(triangle_facing(mesh, 1), vec3(0, 0, 2), 0);
}

static void a_mesh_of_only_points_is_left_out_with_a_warning(void **state) {
    (void)state;
    start_scene();
    struct aiMesh points = the.mesh;
    points.mFaces = (struct aiFace[]){FACE(0)};
    the.scene.mNumMeshes = the.root.mNumMeshes = 2;
    the.scene.mMeshes = (struct aiMesh *[]){&the.mesh, &points};
    the.mesh_indices[1] = 1;
    assert_int_equal(read_unrepaired("a.x")->mesh_count, 1);
    assert_contains(file.warnings.text, "1 point or line is left out");
}

static void a_camera_of_the_longest_name_finds_its_target(void **state) {
    (void)state;
    start_scene();
    struct aiString *target = &the.hand.mName;
    target->length = sizeof target->data - 1;
    struct aiCamera camera = {.mName.length = target->length - (uint32_t)strlen(".Target")};
    memset(camera.mName.data, 'a', camera.mName.length);
    memset(target->data, 'a', camera.mName.length);
    memcpy(target->data + camera.mName.length, ".Target", sizeof ".Target");
    the.scene.mNumCameras = 1;
    the.scene.mCameras = &(struct aiCamera *){&camera};
    assert_true(read_unrepaired("a.x")->joints->fixtures->moves);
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
        cmocka_unit_test(keys_for_a_node_that_is_not_there_get_a_warning),
        cmocka_unit_test(colours_become_linear_and_further_sets_are_kept),
        cmocka_unit_test(each_kind_of_light_and_camera_is_known),
        cmocka_unit_test(vertices_become_one_only_if_they_are_alike_in_every_way),
        cmocka_unit_test(each_vertex_gets_its_weights_from_all_the_bones),
        cmocka_unit_test(an_index_just_past_its_list_names_nothing),
        cmocka_unit_test(each_node_has_morphs_of_its_own),
        cmocka_unit_test(time_is_the_files_own_unless_any_key_is_below_zero),
        cmocka_unit_test(bones_are_what_a_skin_names_or_with_no_mesh_what_moves),
        cmocka_unit_test(each_format_has_its_own_way_up_and_unit),
        cmocka_unit_test(a_camera_may_lack_a_direction_a_way_up_a_shape_or_a_node),
        cmocka_unit_test(the_triangles_of_a_polygon_use_its_own_corners),
        cmocka_unit_test(a_mesh_of_only_points_is_left_out_with_a_warning),
        cmocka_unit_test(a_camera_of_the_longest_name_finds_its_target),
    };
    return cmocka_run_group_tests(tests, NULL, release_scene);
}
