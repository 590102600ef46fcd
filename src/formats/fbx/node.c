#include "formats/fbx/node.h"

#include "base/maths.h"
#include "formats/degrees.h"

static const char *const placing_names[FBX_PLACING_COUNT] = {
    "Lcl Translation", "Lcl Rotation", "Lcl Scaling", "RotationOffset", "RotationPivot",
    "ScalingOffset",   "ScalingPivot", "PreRotation", "PostRotation"};

/* The axes of each RotationOrder, from the first rotation to the last. */
static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};

/* Larger numbers are mistakes, and would overflow a float on the way. */
static const double largest_number = 1e30;

int lmb_fbx_find_placing(lmb_text name) {
    for (int i = 0; i < FBX_PLACING_COUNT; i++) {
        if (lmb_fbx_is(name, placing_names[i])) {
            return i;
        }
    }
    return -1;
}

/* ---- Transforms ---- */

/* 1 if the axes go round as X, Y, Z do, and else -1. */
static double parity_of(const int axes[3]) {
    return axes[1] == (axes[0] + 1) % 3 ? 1 : -1;
}

lmb_quat lmb_fbx_quat_from_euler(const double degrees[3], int order) {
    const int *axes = orders[order];
    const double parity = parity_of(axes);
    double s[3];
    double c[3];
    for (int i = 0; i < 3; i++) {
        const double half = degrees[axes[i]] * (LMB_RADIANS_PER_DEGREE / 2);
        s[i] = sin(half);
        c[i] = cos(half);
    }
    float xyz[3];
    xyz[axes[0]] = (float)(s[0] * c[1] * c[2] - parity * c[0] * s[1] * s[2]);
    xyz[axes[1]] = (float)(c[0] * s[1] * c[2] + parity * s[0] * c[1] * s[2]);
    xyz[axes[2]] = (float)(c[0] * c[1] * s[2] - parity * s[0] * s[1] * c[2]);
    return (lmb_quat){xyz[0], xyz[1], xyz[2],
                      (float)(c[0] * c[1] * c[2] + parity * s[0] * s[1] * s[2])};
}

/* From the half sum and half difference of the outer angles, which stay precise at gimbal lock. */
void lmb_fbx_euler_from_quat(lmb_quat rotation, int order, double degrees[3]) {
    const int *axes = orders[order];
    const double parity = parity_of(axes);
    const double xyz[3] = {(double)rotation.x, (double)rotation.y, (double)rotation.z};
    const double w = (double)rotation.w;
    const double first = xyz[axes[0]];
    const double middle = xyz[axes[1]];
    const double last = xyz[axes[2]] * parity;
    const double sum = atan2(first + last, w - middle);
    const double difference = atan2(first - last, w + middle);
    const double tilt = atan2(hypot(first - last, w + middle), hypot(first + last, w - middle));
    degrees[axes[0]] = remainder((sum + difference) / LMB_RADIANS_PER_DEGREE, 360);
    degrees[axes[1]] = 2 * tilt / LMB_RADIANS_PER_DEGREE - 90;
    degrees[axes[2]] = remainder(parity * (sum - difference) / LMB_RADIANS_PER_DEGREE, 360);
}

void lmb_fbx_update_rotation_space(fbx_node *node) {
    node->before = node->after = LMB_QUAT_IDENTITY;
    if (node->has_rotation_space) {
        node->before = lmb_fbx_quat_from_euler(node->placing[FBX_PRE_ROTATION], 0);
        node->after =
            lmb_quat_inverse(lmb_fbx_quat_from_euler(node->placing[FBX_POST_ROTATION], 0));
    }
}

static lmb_vec3 to_vec3(const double xyz[3]) {
    return (lmb_vec3){(float)xyz[0], (float)xyz[1], (float)xyz[2]};
}

static lmb_transform convert(const fbx_space *space, lmb_vec3 translation, lmb_quat rotation,
                             lmb_vec3 scale) {
    return (lmb_transform){
        lmb_fbx_point(space, (const float[]){translation.x, translation.y, translation.z}),
        space->is_mirrored ? (lmb_quat){rotation.x, -rotation.y, -rotation.z, rotation.w}
                           : rotation,
        scale};
}

/* The chain is T Roff Rp Rpre R Rpost' Rp' Soff Sp S Sp', where ' is the inverse. All its shifts
 * gather into one translation. */
lmb_transform lmb_fbx_node_transform(const fbx_scene *scene, const fbx_node *node) {
    const double(*p)[3] = node->placing;
    const lmb_quat own = lmb_fbx_quat_from_euler(p[FBX_ROTATION], node->rotation_order);
    const lmb_quat rotation = lmb_quat_mul(lmb_quat_mul(node->before, own), node->after);
    double outer[3];
    double inner[3];
    for (int i = 0; i < 3; i++) {
        outer[i] = p[FBX_TRANSLATION][i] + p[FBX_ROTATION_OFFSET][i] + p[FBX_ROTATION_PIVOT][i];
        inner[i] = p[FBX_SCALING_PIVOT][i] * (1 - p[FBX_SCALING][i]) + p[FBX_SCALING_OFFSET][i] -
                   p[FBX_ROTATION_PIVOT][i];
    }
    const lmb_vec3 translation =
        lmb_vec3_add(to_vec3(outer), lmb_quat_rotate(rotation, to_vec3(inner)));
    lmb_transform local = convert(&scene->space, translation, rotation, to_vec3(p[FBX_SCALING]));
    if (node->parent < 0) {
        local.translation = lmb_quat_rotate(scene->space.upright, local.translation);
        local.rotation = lmb_quat_mul(scene->space.upright, local.rotation);
    }
    return local;
}

lmb_transform lmb_fbx_geometric_transform(const fbx_scene *scene, const fbx_object *model) {
    double move[3] = {0, 0, 0};
    double degrees[3] = {0, 0, 0};
    double scale[3] = {1, 1, 1};
    lmb_fbx_numbers(scene, model, "GeometricTranslation", move, 3);
    lmb_fbx_numbers(scene, model, "GeometricRotation", degrees, 3);
    lmb_fbx_numbers(scene, model, "GeometricScaling", scale, 3);
    return convert(&scene->space, to_vec3(move), lmb_fbx_quat_from_euler(degrees, 0),
                   to_vec3(scale));
}

/* ---- Joints ---- */

/* A link into a property, such as a camera's target, is not a place in the hierarchy. */
static fbx_object *parent_of(const fbx_object *model) {
    for (const fbx_link *link = model->links_out; link; link = link->next_out) {
        if (link->to->type == FBX_MODEL && link->property.length == 0) {
            return link->to;
        }
    }
    return NULL;
}

static bool is_camera_or_light(const fbx_object *model) {
    return lmb_fbx_is(model->subtype, "Camera") || lmb_fbx_is(model->subtype, "CameraSwitcher") ||
           lmb_fbx_is(model->subtype, "CameraStereo") || lmb_fbx_is(model->subtype, "Light");
}

static bool is_scenery(const fbx_object *model) {
    bool is_target = false;
    for (const fbx_link *link = model->links_out; link; link = link->next_out) {
        is_target |= link->property.length > 0 && is_camera_or_light(link->to);
    }
    return is_target || is_camera_or_light(model);
}

static bool is_bone(const fbx_scene *scene, const fbx_object *model) {
    return lmb_fbx_is(model->subtype, "LimbNode") || lmb_fbx_is(model->subtype, "Limb") ||
           lmb_fbx_is(model->subtype, "Root") ||
           lmb_fbx_link_out(scene, model->links_out, FBX_CLUSTER);
}

static bool read_node(const fbx_scene *scene, fbx_node *node) {
    const fbx_object *model = node->object;
    for (int i = 0; i < FBX_PLACING_COUNT; i++) {
        double *xyz = node->placing[i];
        xyz[0] = xyz[1] = xyz[2] = i == FBX_SCALING;
        lmb_fbx_numbers(scene, model, placing_names[i], xyz, 3);
        if (!(fabs(xyz[0]) + fabs(xyz[1]) + fabs(xyz[2]) < largest_number)) {
            return lmb_fbx_damaged(scene->file, model->record->name,
                                   "the %s of \"%.*s\" is not finite", placing_names[i],
                                   FBX_TEXT(model->name));
        }
    }
    node->has_rotation_space = lmb_fbx_number(scene, model, "RotationActive", 1) != 0 &&
                               lmb_fbx_number(scene, model, "RotationSpaceForLimitOnly", 0) == 0;
    const double order = lmb_fbx_number(scene, model, "RotationOrder", 0);
    node->rotation_order = node->has_rotation_space && order > 0 && order < 6 ? (int)order : 0;
    const double type = lmb_fbx_number(scene, model, "InheritType", FBX_SCALE_AS_MATRIX);
    node->inheritance = node->parent >= 0 && type >= 0 && type <= FBX_SCALE_IGNORED
                            ? (fbx_inheritance)type
                            : FBX_SCALE_AS_MATRIX;
    lmb_fbx_update_rotation_space(node);
    return true;
}

static bool add_node(fbx_scene *scene, fbx_object *model) {
    lmb_source_joint *joint =
        lmb_source_add_joint(scene->source, lmb_fbx_name(scene, model->name, ""));
    if (!joint) {
        return false;
    }
    const fbx_object *parent = model->type == FBX_MODEL ? parent_of(model) : NULL;
    model->index = scene->node_count++;
    fbx_node *node = &scene->nodes[model->index];
    *node = (fbx_node){.object = model, .parent = parent ? parent->index : -1};
    if (!read_node(scene, node)) {
        return false;
    }
    joint->parent = node->parent;
    joint->kind = model->type == FBX_ROOT ? LMB_JOINT_HELPER
                  : is_bone(scene, model) ? LMB_JOINT_BONE
                                          : LMB_JOINT_NODE;
    joint->is_scenery = joint->kind == LMB_JOINT_NODE && is_scenery(model);
    joint->rest = lmb_fbx_node_transform(scene, node);
    return true;
}

/* Adds a model after those of its ancestors that are still missing. */
static bool add_with_ancestors(fbx_scene *scene, fbx_object *model, int *waiting) {
    enum {
        WAITING = -2
    };
    int count = 0;
    for (; model && model->index < 0; model = parent_of(model)) {
        if (model->index == WAITING) {
            return lmb_fbx_damaged(scene->file, model->record->name,
                                   "\"%.*s\" is its own ancestor: the hierarchy has a cycle",
                                   FBX_TEXT(model->name));
        }
        model->index = WAITING;
        waiting[count++] = (int)(model - scene->objects);
    }
    while (count > 0) {
        if (!add_node(scene, &scene->objects[waiting[--count]])) {
            return false;
        }
    }
    return true;
}

bool lmb_fbx_read_nodes(fbx_scene *scene) {
    size_t count = 1;
    for (int i = 0; i < scene->object_count; i++) {
        count += scene->objects[i].type == FBX_MODEL;
    }
    scene->nodes = LMB_NEW(scene->file->arena, fbx_node, count);
    int *waiting = LMB_NEW(scene->file->arena, int, count);
    if (!scene->nodes || !waiting) {
        return false;
    }
    for (int i = 0; i < scene->object_count; i++) {
        fbx_object *object = &scene->objects[i];
        if (object->type == FBX_MODEL && !add_with_ancestors(scene, object, waiting)) {
            return false;
        }
    }
    /* The scene itself needs a joint only if a skin is bound to it. */
    fbx_object *root = scene->objects;
    return !lmb_fbx_link_out(scene, root->links_out, FBX_CLUSTER) || add_node(scene, root);
}
