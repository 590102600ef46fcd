#include "formats/gltf/write/fixtures.h"

#include "base/maths.h"

#define LIGHTS "KHR_lights_punctual"

static void write_camera(const glb_output *output, lmb_dom *node,
                         const lmb_source_fixture *camera) {
    const double scale = (double)output->source->scaled_by;
    lmb_dom *cameras = lmb_dom_array(output->root, "cameras");
    lmb_dom_put_number(node, "camera", lmb_dom_count(cameras));
    lmb_dom *json = lmb_dom_object(cameras, NULL);
    lmb_dom_put_string(json, "name", camera->name);
    const char *type = camera->kind == LMB_FIXTURE_CAMERA ? "perspective" : "orthographic";
    lmb_dom_put_string(json, "type", type);
    lmb_dom *lens = lmb_dom_object(json, type);
    if (camera->kind == LMB_FIXTURE_CAMERA) {
        lmb_dom_put_number(lens, "aspectRatio", (double)camera->aspect);
        lmb_dom_put_number(lens, "yfov", (double)camera->outer_radians);
    } else {
        const double half_height = scale * (double)camera->height_metres / 2;
        lmb_dom_put_number(lens, "xmag", (double)camera->aspect * half_height);
        lmb_dom_put_number(lens, "ymag", half_height);
    }
    lmb_dom_put_number(lens, "znear", scale * (double)camera->near_metres);
    lmb_dom_put_number(lens, "zfar", scale * (double)camera->far_metres);
}

static void write_light(glb_output *output, lmb_dom *node, const lmb_source_fixture *light) {
    static const char *const types[] = {[LMB_FIXTURE_POINT_LIGHT] = "point",
                                        [LMB_FIXTURE_SUN] = "directional",
                                        [LMB_FIXTURE_SPOTLIGHT] = "spot"};
    lmb_dom *lights = lmb_dom_array(lmb_glb_extend(output, output->root, LIGHTS, false), "lights");
    lmb_dom_put_number(lmb_glb_extend(output, node, LIGHTS, false), "light", lmb_dom_count(lights));
    lmb_dom *json = lmb_dom_object(lights, NULL);
    lmb_dom_put_string(json, "name", light->name);
    lmb_dom_put_string(json, "type", types[light->kind]);
    lmb_dom_put_floats(json, "color",
                       (const float[]){light->color.x, light->color.y, light->color.z}, 3);
    lmb_dom_put_number(json, "intensity", (double)light->intensity);
    if (light->kind == LMB_FIXTURE_SPOTLIGHT) { /* glTF measures from the cone's axis */
        lmb_dom_put_number(lmb_dom_object(json, "spot"), "innerConeAngle",
                           (double)light->inner_radians / 2);
        lmb_dom_put_number(lmb_dom_object(json, "spot"), "outerConeAngle",
                           (double)light->outer_radians / 2);
    }
}

/* `list` is the member of `holder` that names its nodes. */
static void write_fixture(glb_output *output, const lmb_source_fixture *fixture, lmb_dom *holder,
                          const char *list, lmb_quat rotation) {
    if (fixture->kind == LMB_FIXTURE_OTHER) {
        lmb_source_warn(output->source, "feature-not-written",
                        "the camera or light \"%s\" is left out: glTF has none of its kind, or "
                        "limber does not read it",
                        fixture->name);
        return;
    }
    if (fixture->moves) {
        lmb_source_warn(
            output->source, "feature-not-written",
            "the camera or light \"%s\" is written as it rests, without its own motion or target",
            fixture->name);
    }
    lmb_transform place = fixture->place;
    place.translation =
        lmb_quat_rotate(rotation, lmb_vec3_scale(place.translation, output->source->scaled_by));
    place.rotation = lmb_quat_normalize(lmb_quat_mul(rotation, place.rotation));
    lmb_dom_put_number(lmb_dom_array(holder, list), NULL, lmb_glb_count(output, GLB_NODES));
    lmb_dom *node = lmb_glb_add(output, GLB_NODES, fixture->name);
    lmb_glb_put_transform(node, place);
    if (fixture->kind == LMB_FIXTURE_CAMERA || fixture->kind == LMB_FIXTURE_ORTHOGRAPHIC_CAMERA) {
        write_camera(output, node, fixture);
    } else {
        write_light(output, node, fixture);
    }
}

static void write_property(lmb_dom *extras, const lmb_source_property *property) {
    if (property->count == 0) {
        lmb_dom_put_string(extras, property->name, property->text);
    } else if (property->is_boolean) {
        lmb_dom_put_boolean(extras, property->name, property->numbers[0] != 0);
    } else if (property->count == 1) {
        lmb_dom_put_number(extras, property->name, property->numbers[0]);
    }
    for (int i = 0; property->count > 1 && i < property->count; i++) {
        lmb_dom_put_number(lmb_dom_array(extras, property->name), NULL, property->numbers[i]);
    }
}

bool lmb_glb_write_fixtures(glb_output *output) {
    const lmb_source *source = output->source;
    for (const lmb_source_fixture *fixture = source->fixtures; fixture; fixture = fixture->next) {
        write_fixture(output, fixture, lmb_glb_item(output, GLB_SCENES, 0), "nodes",
                      source->rotated_by);
    }
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        lmb_dom *node = lmb_glb_item(output, GLB_NODES, output->joint_nodes[i]);
        for (const lmb_source_fixture *fixture = joint->fixtures; fixture;
             fixture = fixture->next) {
            write_fixture(output, fixture, node, "children", LMB_QUAT_IDENTITY);
        }
        for (int k = 0; k < lmb_min_int(joint->property_count, GLTF_MOST_MEMBERS); k++) {
            write_property(lmb_dom_object(node, "extras"), &joint->properties[k]);
        }
        if (joint->property_count > GLTF_MOST_MEMBERS) {
            lmb_source_warn(source, "feature-not-written",
                            "only the first %d properties of \"%s\" are written", GLTF_MOST_MEMBERS,
                            joint->name);
        }
    }
    return !output->pool.failed;
}
