/* VRM's numbers are for a Verlet step that is taken once a frame. Here they become a frequency, a
 * drag and a gravity, which move the same at any frame rate as VRM's do at 60 frames a second. */
#include "formats/gltf/vrm_springs.h"

#include "base/maths.h"

static const float FRAME_RATE = 60;
static const float TIP_METRES = 0.07F; /* that VRM 0 adds beyond a chain's last joint */

enum {
    MOST_DEPTH = 1024
};

typedef struct reading {
    lmb_source *source;
    bool is_version_0;
    lmb_json collider_list; /* of VRM 1 */
    int *collider_numbers;  /* for each of those: one more than its index here, once it is read */
    lmb_json group_list;
    uint64_t *groups; /* for each, a bit for each of its colliders; 0 until it is read */
    bool *swings;     /* for each node */
    lmb_spring_record *springs;
    lmb_collider_record *colliders;
    int spring_count, collider_count;
    bool has_fault, has_too_many, has_other_shapes;
} reading;

/* ---- Values ---- */

static float read_number(lmb_json object, const char *name, float fallback) {
    double number = (double)fallback;
    lmb_json_number(lmb_json_member(object, name), &number);
    return (float)fmax(fmin(number, 1e9), -1e9);
}

/* An index below `count`, or -1, which VRM 0 also writes for none. */
static int read_index(reading *self, lmb_json value, int count) {
    double index = -1;
    lmb_json_number(value, &index);
    const bool is_valid = index >= 0 && index < count && index == (int)index;
    self->has_fault |= !is_valid && index != -1;
    return is_valid ? (int)index : -1;
}

static lmb_vec3 read_vector(const reading *self, lmb_json object, const char *name,
                            lmb_vec3 fallback) {
    const lmb_json value = lmb_json_member(object, name);
    if (self->is_version_0 && value.type == LMB_JSON_OBJECT) {
        return (lmb_vec3){read_number(value, "x", 0), read_number(value, "y", 0),
                          read_number(value, "z", 0)};
    }
    double parts[3] = {0, 0, 0};
    bool is_vector = value.type == LMB_JSON_ARRAY && lmb_json_count(value) == 3;
    for (int i = 0; is_vector && i < 3; i++) {
        is_vector = lmb_json_number(lmb_json_item(value, i), &parts[i]) && fabs(parts[i]) < 1e9;
    }
    return is_vector ? (lmb_vec3){(float)parts[0], (float)parts[1], (float)parts[2]} : fallback;
}

static int count_items(lmb_json list) {
    return list.type == LMB_JSON_ARRAY ? lmb_json_count(list) : 0;
}

/* ---- Nodes ---- */

static int read_node(reading *self, lmb_json value) {
    return read_index(self, value, self->source->joint_count);
}

/* Springs name joints by labels, since joints are yet to be put in order. */
static int32_t label_of(const reading *self, int node) {
    if (node >= 0) {
        self->source->joints[node].label = node + 1;
        self->source->joints[node].is_scenery = false;
    }
    return node + 1;
}

static lmb_vec3 in_model_space(const reading *self, int node, lmb_vec3 point) {
    for (int depth = 0; node >= 0 && depth < MOST_DEPTH; depth++) {
        const lmb_source_joint *joint = &self->source->joints[node];
        const lmb_matrix parent_from_joint = lmb_matrix_from_transform(&joint->rest);
        point = lmb_matrix_point(&parent_from_joint, point);
        node = joint->parent;
    }
    return point;
}

static float reach_of(const reading *self, int node, int tail, lmb_vec3 tail_offset) {
    return lmb_vec3_distance(in_model_space(self, node, (lmb_vec3){0, 0, 0}),
                             in_model_space(self, tail, tail_offset));
}

/* ---- Colliders. Only those that some spring meets are kept. ---- */

/* Returns its bit, or 0. */
static uint64_t add_collider(reading *self, int node, lmb_json shape) {
    self->has_too_many |= self->collider_count == LMB_MAX_COLLIDERS;
    if (node < 0 || self->collider_count == LMB_MAX_COLLIDERS) {
        return 0;
    }
    lmb_vec3 from = read_vector(self, shape, "offset", (lmb_vec3){0, 0, 0});
    from.z = self->is_version_0 ? -from.z : from.z; /* it has Unity's axes here */
    const float scale = reach_of(self, node, node, (lmb_vec3){1, 0, 0});
    self->colliders[self->collider_count] =
        (lmb_collider_record){label_of(self, node), from, read_vector(self, shape, "tail", from),
                              lmb_max(read_number(shape, "radius", 0), 0) * scale};
    return (uint64_t)1 << self->collider_count++;
}

static uint64_t read_listed_collider(reading *self, lmb_json value) {
    const int index = read_index(self, value, count_items(self->collider_list));
    if (index < 0) {
        return 0;
    }
    if (self->collider_numbers[index] > 0) {
        return (uint64_t)1 << (self->collider_numbers[index] - 1);
    }
    const lmb_json collider = lmb_json_item(self->collider_list, index);
    const lmb_json shape = lmb_json_member(collider, "shape");
    const lmb_json capsule = lmb_json_member(shape, "capsule");
    self->has_other_shapes |=
        lmb_json_exists(lmb_gltf_extension(collider, "VRMC_springBone_extended_collider"));
    const uint64_t bit =
        add_collider(self, read_node(self, lmb_json_member(collider, "node")),
                     lmb_json_exists(capsule) ? capsule : lmb_json_member(shape, "sphere"));
    self->collider_numbers[index] = bit ? self->collider_count : 0;
    return bit;
}

static uint64_t read_group(reading *self, lmb_json value) {
    const int index = read_index(self, value, count_items(self->group_list));
    if (index < 0 || self->groups[index] != 0) {
        return index < 0 ? 0 : self->groups[index];
    }
    const lmb_json group = lmb_json_item(self->group_list, index);
    const lmb_json list = lmb_json_member(group, "colliders");
    for (int i = 0; i < count_items(list) && i <= LMB_MAX_COLLIDERS; i++) {
        const lmb_json item = lmb_json_item(list, i);
        self->groups[index] |=
            self->is_version_0
                ? add_collider(self, read_node(self, lmb_json_member(group, "node")), item)
                : read_listed_collider(self, item);
    }
    return self->groups[index];
}

/* ---- Springs ---- */

/* What the joints of a spring have in common. */
static lmb_spring_record read_shared(reading *self, lmb_json spring) {
    const lmb_json list = lmb_json_member(spring, "colliderGroups");
    uint64_t bits = 0;
    for (int i = 0; i < count_items(list); i++) {
        bits |= read_group(self, lmb_json_item(list, i));
    }
    return (lmb_spring_record){
        .centre = label_of(self, read_node(self, lmb_json_member(spring, "center"))),
        .follows_parent = 1,
        .colliders = {(uint32_t)bits, (uint32_t)(bits >> 32)}};
}

/* With the step h, VRM moves a tail by x' - x = (1 - drag) (x - x") + h (stiffness u + gravity),
 * where u is the bone's direction at rest. In central differences that is a mass of 1 - drag / 2,
 * with the friction drag / h and the force (stiffness u + gravity) / h. */
static void add_spring(reading *self, lmb_spring_record spring, lmb_json settings, int node,
                       int tail) {
    self->has_too_many |= self->spring_count == LMB_MAX_SPRINGS;
    const float length = reach_of(self, node, tail, spring.tail_offset);
    if (self->swings[node] || self->spring_count == LMB_MAX_SPRINGS || !(length > 1e-6F)) {
        return;
    }
    const float drag = lmb_clamp(read_number(settings, "dragForce", 0.5F), 0, 1);
    const float per_mass = FRAME_RATE / (1 - drag / 2);
    const float stiffness =
        lmb_max(read_number(settings, self->is_version_0 ? "stiffiness" : "stiffness", 1), 0);
    spring.joint = label_of(self, node);
    spring.tail = label_of(self, tail);
    spring.frequency =
        lmb_min(sqrtf(per_mass * stiffness / length) / (2 * LMB_PI), LMB_HIGHEST_SPRING_FREQUENCY);
    spring.drag = per_mass * drag;
    spring.radius = lmb_max(read_number(settings, "hitRadius", 0), 0);
    spring.gravity = lmb_vec3_scale(read_vector(self, settings, "gravityDir", (lmb_vec3){0, -1, 0}),
                                    per_mass * read_number(settings, "gravityPower", 0));
    self->swings[node] = true;
    self->springs[self->spring_count++] = spring;
}

static void read_version_1(reading *self, lmb_json spring) {
    const lmb_spring_record shared = read_shared(self, spring);
    const lmb_json joints = lmb_json_member(spring, "joints");
    for (int i = 0; i + 1 < count_items(joints); i++) {
        const lmb_json joint = lmb_json_item(joints, i);
        const int node = read_node(self, lmb_json_member(joint, "node"));
        const int tail = read_node(self, lmb_json_member(lmb_json_item(joints, i + 1), "node"));
        if (node >= 0 && tail >= 0) {
            add_spring(self, shared, joint, node, tail);
        }
    }
}

/* The tip carries on from the joint as the joint does from its parent. */
static lmb_vec3 tip_of(const reading *self, int node) {
    const lmb_transform *rest = &self->source->joints[node].rest;
    const lmb_vec3 way = lmb_quat_rotate(lmb_quat_inverse(rest->rotation), rest->translation);
    const float length = reach_of(self, node, node, way);
    return lmb_vec3_scale(way, length > 1e-6F ? TIP_METRES / length : 0);
}

/* In VRM 0 all that is below a bone swings, and each node points at its first child. `pending` has
 * room for every node. */
static void add_branch(reading *self, const gltf_document *gltf, lmb_spring_record shared,
                       lmb_json group, int *pending) {
    const lmb_json nodes = lmb_json_member(gltf->root, "nodes");
    for (int count = 1; count > 0;) {
        const int node = pending[--count];
        const lmb_json children = lmb_json_member(lmb_json_item(nodes, node), "children");
        int tail = node;
        for (int i = count_items(children) - 1; i >= 0 && !self->swings[node]; i--) {
            const int child = read_node(self, lmb_json_item(children, i));
            if (child >= 0 && count < self->source->joint_count) {
                tail = pending[count++] = child;
            }
        }
        shared.tail_offset = tail == node ? tip_of(self, node) : (lmb_vec3){0, 0, 0};
        add_spring(self, shared, group, node, tail);
        self->swings[node] = true;
    }
}

static void read_version_0(reading *self, const gltf_document *gltf, lmb_json group, int *pending) {
    const lmb_spring_record shared = read_shared(self, group);
    const lmb_json bones = lmb_json_member(group, "bones");
    for (int i = 0; i < count_items(bones); i++) {
        pending[0] = read_node(self, lmb_json_item(bones, i));
        if (pending[0] >= 0) {
            add_branch(self, gltf, shared, group, pending);
        }
    }
}

static bool warn_of_losses(const reading *self) {
    if (self->has_fault) {
        lmb_source_warn(self->source, "feature-not-read",
                        "VRM's springs name a node or a collider that does not exist, which is "
                        "ignored");
    }
    return (!self->has_too_many ||
            lmb_source_omit(self->source, "feature-not-read",
                            "its springs are past the limit of %d joints or %d colliders, and the "
                            "rest are left out",
                            LMB_MAX_SPRINGS, LMB_MAX_COLLIDERS)) &&
           (!self->has_other_shapes ||
            lmb_source_omit(self->source, "feature-not-read",
                            "its springs meet the plain shapes that stand in for VRM's planes and "
                            "hollow colliders"));
}

bool lmb_gltf_read_vrm_springs(const gltf_document *gltf) {
    lmb_source *source = gltf->source;
    const lmb_json current = lmb_gltf_extension(gltf->root, "VRMC_springBone");
    const bool is_version_0 = !lmb_json_exists(current);
    const lmb_json all =
        is_version_0 ? lmb_json_member(lmb_gltf_extension(gltf->root, "VRM"), "secondaryAnimation")
                     : current;
    const lmb_json list = lmb_json_member(all, is_version_0 ? "boneGroups" : "springs");
    if (count_items(list) == 0) {
        return true;
    }
    reading self = {.source = source,
                    .is_version_0 = is_version_0,
                    .collider_list = lmb_json_member(all, "colliders"),
                    .group_list = lmb_json_member(all, "colliderGroups")};
    self.collider_numbers = LMB_NEW(gltf->scratch, int, count_items(self.collider_list));
    self.groups = LMB_NEW(gltf->scratch, uint64_t, count_items(self.group_list));
    self.swings = LMB_NEW(gltf->scratch, bool, source->joint_count);
    self.springs = LMB_NEW(&source->arena, lmb_spring_record,
                           lmb_min_int(source->joint_count, LMB_MAX_SPRINGS));
    self.colliders = LMB_NEW(&source->arena, lmb_collider_record, LMB_MAX_COLLIDERS);
    int *pending = LMB_NEW(gltf->scratch, int, source->joint_count + 1);
    if (!self.collider_numbers || !self.groups || !self.swings || !self.springs ||
        !self.colliders || !pending) {
        return false;
    }
    for (int i = 0; i < count_items(list); i++) {
        if (is_version_0) {
            read_version_0(&self, gltf, lmb_json_item(list, i), pending);
        } else {
            read_version_1(&self, lmb_json_item(list, i));
        }
    }
    source->springs =
        (lmb_spring_records){self.springs, self.colliders, self.spring_count, self.collider_count};
    return warn_of_losses(&self);
}
