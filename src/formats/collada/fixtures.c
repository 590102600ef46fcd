/* Collada's cameras and lights point along -Z, as the source's do. */
#include "formats/collada/fixtures.h"

#include "base/maths.h"
#include "formats/collada/arrays.h"
#include "formats/degrees.h"
#include "source/fixtures.h"

static double number_in(dae_document *dae, const dae_element *parent, const char *name,
                        double fallback) {
    return lmb_dae_number(lmb_dae_text(lmb_dae_child(dae, parent, name)), fallback);
}

/* A file gives any one or two of the width, the height and their ratio. A perspective lens gives
 * angles, whose half tangents have that ratio. */
static void read_camera(const dae_scene *scene, const dae_element *lens,
                        lmb_source_fixture *camera) {
    dae_document *dae = scene->dae;
    const bool is_perspective = lmb_xml_is(lens, "perspective");
    const double unit = (double)scene->metres_per_unit;
    const double width = is_perspective
                             ? tan(LMB_RADIANS_PER_DEGREE * number_in(dae, lens, "xfov", 0) / 2)
                             : number_in(dae, lens, "xmag", 0);
    double height = is_perspective
                        ? tan(LMB_RADIANS_PER_DEGREE * number_in(dae, lens, "yfov", 0) / 2)
                        : number_in(dae, lens, "ymag", 0);
    const double aspect =
        width > 0 && height > 0 ? width / height : number_in(dae, lens, "aspect_ratio", 1);
    height = height > 0 ? height : width / aspect;
    camera->kind = is_perspective ? LMB_FIXTURE_CAMERA : LMB_FIXTURE_ORTHOGRAPHIC_CAMERA;
    camera->aspect = (float)aspect;
    camera->outer_radians = (float)(2 * atan(height));
    camera->height_metres = (float)(2 * unit * height);
    camera->near_metres = (float)(unit * number_in(dae, lens, "znear", 0));
    camera->far_metres = (float)(unit * number_in(dae, lens, "zfar", 0));
}

static bool read_light(dae_document *dae, const dae_element *lamp, lmb_source_fixture *light) {
    dae_array color;
    if (!lmb_dae_array(dae, lmb_dae_child(dae, lamp, "color"), DAE_FLOATS, &color)) {
        return false;
    }
    light->kind = lmb_xml_is(lamp, "point")         ? LMB_FIXTURE_POINT_LIGHT
                  : lmb_xml_is(lamp, "directional") ? LMB_FIXTURE_SUN
                  : lmb_xml_is(lamp, "spot")        ? LMB_FIXTURE_SPOTLIGHT
                                                    : LMB_FIXTURE_OTHER;
    light->color = color.count >= 3 ? (lmb_vec3){color.floats[0], color.floats[1], color.floats[2]}
                                    : (lmb_vec3){1, 1, 1};
    light->intensity = 1;
    light->outer_radians =
        (float)(LMB_RADIANS_PER_DEGREE * number_in(dae, lamp, "falloff_angle", 180));
    return true;
}

static bool add_fixture(const dae_scene *scene, const dae_element *instance, int joint) {
    dae_document *dae = scene->dae;
    const bool is_camera = lmb_xml_is(instance, "instance_camera");
    const dae_element *common = lmb_dae_descendant(
        dae, lmb_dae_follow(dae, instance, "url", is_camera ? "camera" : "light"),
        "technique_common");
    const dae_element *kind = common ? common->first_child : NULL;
    lmb_source_fixture fixture = {.name = dae->source->joints[joint].name,
                                  .place = LMB_TRANSFORM_IDENTITY};
    if (kind && is_camera) {
        read_camera(scene, kind, &fixture);
    }
    return (!kind || is_camera || read_light(dae, kind, &fixture)) &&
           lmb_dae_spend(dae, instance, (int64_t)sizeof fixture) &&
           lmb_source_add_fixture(dae->source, joint, fixture);
}

bool lmb_dae_read_fixtures(const dae_scene *scene) {
    for (int i = 1; i < scene->dae->source->joint_count; i++) {
        for (const dae_element *child = scene->nodes[i].element->first_child; child;
             child = child->next) {
            if ((lmb_xml_is(child, "instance_camera") || lmb_xml_is(child, "instance_light")) &&
                !add_fixture(scene, child, i)) {
                return false;
            }
        }
    }
    return true;
}
