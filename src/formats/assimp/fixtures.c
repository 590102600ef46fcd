/* Cameras and lights, each of which belongs to the node of its name. */
#include "source/fixtures.h"

#include "base/maths.h"
#include "formats/assimp/parts.h"

#include <stdio.h>

static lmb_transform aim(struct aiVector3D position, struct aiVector3D direction,
                         struct aiVector3D up) {
    const lmb_vec3 back =
        lmb_vec3_normalize(lmb_vec3_scale(lmb_assimp_vec3(direction), -1), (lmb_vec3){0, 0, 1});
    const lmb_vec3 any_right =
        lmb_quat_rotate(lmb_quat_between((lmb_vec3){0, 0, 1}, back), (lmb_vec3){1, 0, 0});
    const lmb_vec3 right = lmb_vec3_normalize(lmb_vec3_cross(lmb_assimp_vec3(up), back), any_right);
    lmb_transform place = LMB_TRANSFORM_IDENTITY;
    place.translation = lmb_assimp_vec3(position);
    place.rotation = lmb_quat_from_axes(right, lmb_vec3_cross(back, right), back);
    return place;
}

/* Readers that set no direction leave Assimp's +Z, though their formats' cameras look along -Z. */
static struct aiVector3D view_direction(const struct aiCamera *camera) {
    const struct aiVector3D given = camera->mLookAt;
    return given.x == 0 && given.y == 0 && given.z == 1 ? (struct aiVector3D){0, 0, -1} : given;
}

/* Assimp's header calls the field of view a half angle, but its readers store the whole. */
static lmb_source_fixture convert_camera(const struct aiCamera *camera) {
    const float aspect = camera->mAspect > 0 ? camera->mAspect : 1;
    return (lmb_source_fixture){
        .kind =
            camera->mOrthographicWidth > 0 ? LMB_FIXTURE_ORTHOGRAPHIC_CAMERA : LMB_FIXTURE_CAMERA,
        .place = aim(camera->mPosition, view_direction(camera), camera->mUp),
        .outer_radians =
            (float)lmb_vertical_view_radians((double)camera->mHorizontalFOV, (double)aspect),
        .aspect = aspect,
        .height_metres = 2 * camera->mOrthographicWidth / aspect,
        .near_metres = camera->mClipPlaneNear,
        .far_metres = camera->mClipPlaneFar};
}

static lmb_source_fixture convert_light(const struct aiLight *light) {
    return (lmb_source_fixture){
        .kind = light->mType == aiLightSource_POINT         ? LMB_FIXTURE_POINT_LIGHT
                : light->mType == aiLightSource_DIRECTIONAL ? LMB_FIXTURE_SUN
                : light->mType == aiLightSource_SPOT        ? LMB_FIXTURE_SPOTLIGHT
                                                            : LMB_FIXTURE_OTHER,
        .place = aim(light->mPosition, light->mDirection, light->mUp),
        .outer_radians = light->mAngleOuterCone,
        .inner_radians = light->mAngleInnerCone,
        .color = {light->mColorDiffuse.r, light->mColorDiffuse.g, light->mColorDiffuse.b},
        .intensity = 1};
}

/* 3ds Max's formats give what it aims at as a node beside it. */
static bool has_target(const lmb_assimp *assimp, const struct aiString *name) {
    char target[sizeof name->data + sizeof ".Target"];
    const int length = snprintf(target, sizeof target, "%.*s.Target",
                                (int)lmb_assimp_name_length(name), name->data);
    return lmb_table_find(&assimp->nodes_by_name, target, (size_t)length) >= 0;
}

/* One with no node has no place, and is noted so that writing can say that it is left out. */
static bool add_fixture(lmb_assimp *assimp, const struct aiString *name,
                        lmb_source_fixture fixture) {
    const int node = lmb_assimp_find_node(assimp, name);
    if (node >= 0) {
        assimp->source->joints[node].is_scenery = true;
    }
    fixture.kind = node >= 0 ? fixture.kind : LMB_FIXTURE_OTHER;
    fixture.moves = has_target(assimp, name);
    fixture.name = lmb_assimp_name(assimp, name);
    return fixture.name && lmb_source_add_fixture(assimp->source, lmb_max_int(node, 0), fixture);
}

bool lmb_assimp_add_fixtures(lmb_assimp *assimp) {
    const struct aiScene *scene = assimp->scene;
    bool ok = true;
    for (unsigned i = 0; ok && assimp->node_count > 0 && i < scene->mNumCameras; i++) {
        ok = add_fixture(assimp, &scene->mCameras[i]->mName, convert_camera(scene->mCameras[i]));
    }
    for (unsigned i = 0; ok && assimp->node_count > 0 && i < scene->mNumLights; i++) {
        ok = add_fixture(assimp, &scene->mLights[i]->mName, convert_light(scene->mLights[i]));
    }
    return ok;
}
