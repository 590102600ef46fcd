#include "formats/fbx/fixtures.h"

#include "base/maths.h"
#include "formats/degrees.h"
#include "formats/scanner.h"
#include "source/fixtures.h"

#include <string.h>

static const double MILLIMETRES_PER_INCH = 25.4;

enum {
    APERTURE_BOTH,
    APERTURE_HORIZONTAL,
    APERTURE_VERTICAL,
    APERTURE_FOCAL_LENGTH
};

/* ---- Cameras and lights ---- */

static double vertical_radians(const fbx_scene *scene, const fbx_object *camera, double aspect) {
    const double mode = lmb_fbx_number(scene, camera, "ApertureMode", APERTURE_VERTICAL);
    const double angle =
        LMB_RADIANS_PER_DEGREE *
        lmb_fbx_number(scene, camera, mode == APERTURE_BOTH ? "FieldOfViewY" : "FieldOfView", 40);
    if (mode == APERTURE_FOCAL_LENGTH) {
        const double height =
            MILLIMETRES_PER_INCH * lmb_fbx_number(scene, camera, "FilmHeight", 0.612);
        return 2 * atan2(height / 2, lmb_fbx_number(scene, camera, "FocalLength", 35));
    }
    return mode == APERTURE_HORIZONTAL ? lmb_vertical_view_radians(angle, aspect) : angle;
}

/* It looks along its X. */
static void read_camera(const fbx_scene *scene, const fbx_object *camera,
                        lmb_source_fixture *fixture) {
    const double unit = (double)scene->space.metres_per_unit;
    const float sine = sqrtf(0.5F);
    fixture->kind = lmb_fbx_number(scene, camera, "CameraProjectionType", 0) == 0
                        ? LMB_FIXTURE_CAMERA
                        : LMB_FIXTURE_OTHER;
    fixture->place.rotation = (lmb_quat){0, scene->space.is_mirrored ? sine : -sine, 0, sine};
    fixture->aspect = (float)(lmb_fbx_number(scene, camera, "FilmWidth", 0.816) /
                              lmb_fbx_number(scene, camera, "FilmHeight", 0.612));
    fixture->outer_radians = (float)vertical_radians(scene, camera, (double)fixture->aspect);
    fixture->near_metres = (float)(unit * lmb_fbx_number(scene, camera, "NearPlane", 10));
    fixture->far_metres = (float)(unit * lmb_fbx_number(scene, camera, "FarPlane", 4000));
}

/* It shines down its Y, and 100 is its plain intensity. */
static void read_light(const fbx_scene *scene, const fbx_object *light,
                       lmb_source_fixture *fixture) {
    const double type = lmb_fbx_number(scene, light, "LightType", 0);
    const double cone =
        lmb_fbx_number(scene, light, "OuterAngle", lmb_fbx_number(scene, light, "Cone angle", 45));
    double color[3] = {1, 1, 1};
    lmb_fbx_numbers(scene, light, "Color", color, 3);
    fixture->kind = type == 0   ? LMB_FIXTURE_POINT_LIGHT
                    : type == 1 ? LMB_FIXTURE_SUN
                    : type == 2 ? LMB_FIXTURE_SPOTLIGHT
                                : LMB_FIXTURE_OTHER;
    fixture->place.rotation = (lmb_quat){-sqrtf(0.5F), 0, 0, sqrtf(0.5F)};
    fixture->color = (lmb_vec3){(float)color[0], (float)color[1], (float)color[2]};
    fixture->intensity = (float)(lmb_fbx_number(scene, light, "Intensity", 100) / 100);
    fixture->outer_radians = (float)(LMB_RADIANS_PER_DEGREE * cone);
    fixture->inner_radians =
        (float)(LMB_RADIANS_PER_DEGREE * lmb_fbx_number(scene, light, "InnerAngle", 0));
}

/* In FBX 6 the model has the properties itself. */
static const fbx_object *attribute_of(const fbx_scene *scene, const fbx_object *model) {
    const fbx_object *attribute = lmb_fbx_first_in(scene, model, FBX_ATTRIBUTE);
    return attribute && attribute->properties ? attribute : model;
}

static bool has_target(const fbx_scene *scene, const fbx_object *model) {
    FBX_EACH_LINK_IN(link, scene, model, FBX_MODEL) {
        if (link->property.length > 0) {
            return true;
        }
    }
    return false;
}

/* Older files also list the authoring program's own views, such as "Producer Top". */
static bool is_fixture(const fbx_object *model) {
    const bool is_view = model->name.length > 9 && memcmp(model->name.data, "Producer ", 9) == 0;
    return (lmb_fbx_is(model->subtype, "Camera") && !is_view) ||
           lmb_fbx_is(model->subtype, "Light");
}

static bool add_fixture(const fbx_scene *scene, const fbx_object *model) {
    lmb_source_fixture fixture = {.name = scene->source->joints[model->index].name,
                                  .place = LMB_TRANSFORM_IDENTITY,
                                  .moves = has_target(scene, model)};
    (lmb_fbx_is(model->subtype, "Camera") ? read_camera : read_light)(
        scene, attribute_of(scene, model), &fixture);
    return lmb_source_add_fixture(scene->source, model->index, fixture);
}

/* ---- User properties ---- */

static bool has_flag(lmb_text flags, char flag) {
    return flags.length > 0 && memchr(flags.data, flag, flags.length) != NULL;
}

/* Maya and 3ds Max flag some of their own as the user's. */
static bool is_users(lmb_text name, lmb_text flags) {
    return has_flag(flags, 'U') && !has_flag(flags, 'H') && !lmb_fbx_is(name, "currentUVSet") &&
           !lmb_fbx_is(name, "lockInfluenceWeights") && !lmb_fbx_is(name, "MaxHandle") &&
           !lmb_fbx_is(name, "DefaultAttributeIndex") &&
           !(name.length > 3 && memcmp(name.data, "mr ", 3) == 0);
}

static bool read_property(const fbx_scene *scene, const fbx_record *record,
                          lmb_source_joint *joint) {
    if (!has_flag((lmb_text){record->values, record->values_size}, 'U')) {
        return true; /* as most are, without decoding them */
    }
    fbx_cursor values = lmb_fbx_values(scene->file, record);
    const lmb_text name = lmb_fbx_next(&values).text;
    const lmb_text type = lmb_fbx_next(&values).text;
    if (lmb_fbx_is_named(record, "P")) {
        lmb_fbx_next(&values); /* a second name for the type */
    }
    if (!is_users(name, lmb_fbx_next(&values).text)) {
        return true;
    }
    fbx_value value = lmb_fbx_next(&values);
    lmb_source_property property = {.name = lmb_fbx_name(scene, name, ""),
                                    .is_boolean = lmb_text_is(type, "bool")};
    /* A single number may be followed by its limits. */
    const int most = type.length >= 5 && (memcmp(type.data, "Color", 5) == 0 ||
                                          memcmp(type.data, "Vecto", 5) == 0)
                         ? 3
                         : 1;
    for (; property.count < most && lmb_fbx_is_number(value) && isfinite(value.number);
         value = lmb_fbx_next(&values)) {
        property.numbers[property.count++] = value.number;
    }
    property.text =
        property.count > 0
            ? ""
            : lmb_fbx_name(scene, value.type == FBX_STRING ? value.text : lmb_text_of(""), "");
    joint->properties = lmb_arena_grow(&scene->source->arena, joint->properties,
                                       joint->property_count, sizeof property);
    if (!property.name || !property.text || !joint->properties) {
        return false;
    }
    joint->properties[joint->property_count++] = property;
    return true;
}

bool lmb_fbx_read_fixtures(const fbx_scene *scene) {
    bool ok = true;
    for (int i = 0; ok && i < scene->object_count; i++) {
        const fbx_object *model = &scene->objects[i];
        if (model->type != FBX_MODEL) {
            continue;
        }
        ok = !is_fixture(model) || add_fixture(scene, model);
        for (const fbx_record *record = model->properties ? model->properties->children : NULL;
             ok && record; record = record->next) {
            ok = read_property(scene, record, &scene->source->joints[model->index]);
        }
    }
    return ok;
}
