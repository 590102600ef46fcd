#include "formats/collada/controllers.h"

#include "base/limits.h"
#include "base/maths.h"

#include <string.h>

enum {
    MATRIX_FLOATS = 16,
    MOST_NAME_WORDS = 8,
    SCENE_JOINT = 0,
    NO_JOINT = -1
};

static int point_of(const dae_surface *surface, int vertex) {
    return lmb_dae_corner_index(surface->corners, surface->vertex_corners[vertex], DAE_POSITION);
}

/* ---- Skins ---- */

/* Takes the next joint from a skin's list, in which `word` keeps the place. Autodesk's exporter
 * leaves the spaces in names such as "Bip01 L Foot", so where there are more words than joints, a
 * name is the longest run of words that some joint goes by. */
static int take_joint(dae_scene *scene, const dae_element *instance, int holder,
                      const dae_accessor *names, int *word) {
    const int most = names->stride == 1 && names->word_count > names->count ? MOST_NAME_WORDS : 1;
    const lmb_text *words = names->names + *word;
    for (int count = lmb_min_int(most, names->word_count - *word); count > 0; count--) {
        const lmb_text last = words[count - 1];
        const lmb_text name = {words->data, (size_t)(last.data - words->data) + last.length};
        const int joint = lmb_dae_find_joint(scene, instance, holder, name, names->has_ids);
        if (joint >= 0 || count == 1) {
            *word += count * names->stride;
            return joint;
        }
    }
    return NO_JOINT;
}

/* A vertex goes to the sum of weight * joint * inverse bind * bind shape * position, in the scene's
 * space. The node that holds the skin has no part in it. */
static bool read_binds(dae_scene *scene, const dae_element *element, const dae_element *instance,
                       int holder, lmb_arena *arena, dae_skin *skin) {
    dae_document *dae = scene->dae;
    const dae_element *joints = lmb_dae_child(dae, element, "joints");
    const dae_element *shape_element = lmb_dae_child(dae, element, "bind_shape_matrix");
    float shape_values[MATRIX_FLOATS] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
    dae_accessor names;
    dae_accessor matrices;
    if ((lmb_dae_text(shape_element).length > 0 &&
         !lmb_dae_floats(dae, shape_element, MATRIX_FLOATS, shape_values)) ||
        !lmb_dae_access(dae, lmb_dae_input(dae, joints, "JOINT"), DAE_NAMES, 1, &names) ||
        !lmb_dae_access(dae, lmb_dae_input(dae, joints, "INV_BIND_MATRIX"), DAE_FLOATS,
                        MATRIX_FLOATS, &matrices)) {
        return false;
    }
    const int stride = lmb_max_int(matrices.stride, MATRIX_FLOATS);
    if (matrices.count * matrices.stride / stride < names.count) {
        return lmb_dae_damaged(dae, element, "has %d joints, but %d inverse bind matrices",
                               names.count, matrices.count * matrices.stride / stride);
    }
    skin->bind_count = names.count + 1;
    skin->binds = LMB_NEW(arena, lmb_bind, skin->bind_count);
    if (!skin->binds) {
        return false;
    }
    const lmb_matrix shape = lmb_dae_matrix(shape_values);
    for (int i = 0, word = 0; i < names.count; i++) {
        const lmb_matrix inverse = lmb_dae_matrix(matrices.floats + i * stride);
        const int joint = take_joint(scene, instance, holder, &names, &word);
        skin->binds[i] = joint >= 0 ? (lmb_bind){joint, lmb_matrix_mul(&inverse, &shape)}
                                    : (lmb_bind){NO_JOINT, shape};
        if (!lmb_dae_spend(dae, element, MATRIX_FLOATS)) {
            return false;
        }
    }
    skin->binds[names.count] = (lmb_bind){SCENE_JOINT, shape};
    return true;
}

/* The <v> of a <vertex_weights>: a few indices for each influence. */
typedef struct influence_list {
    dae_array indices;
    int stride, joint_offset, weight_offset;
    dae_accessor weights;
} influence_list;

static bool read_influence_list(dae_document *dae, const dae_element *element,
                                influence_list *list) {
    *list = (influence_list){.weight_offset = 1};
    const dae_element *weights = lmb_dae_input(dae, element, "WEIGHT");
    if (!lmb_dae_array(dae, lmb_dae_child(dae, element, "v"), DAE_INTS, &list->indices) ||
        !lmb_dae_access(dae, weights, DAE_FLOATS, 1, &list->weights) ||
        !lmb_dae_count(dae, lmb_dae_input(dae, element, "JOINT"), "offset", &list->joint_offset) ||
        !lmb_dae_count(dae, weights, "offset", &list->weight_offset)) {
        return false;
    }
    list->stride = lmb_max_int(list->joint_offset, list->weight_offset) + 1;
    return true;
}

static bool read_influence(dae_document *dae, const dae_element *element,
                           const influence_list *list, int index, dae_skin *skin) {
    const int joint = list->indices.ints[index * list->stride + list->joint_offset];
    const int weight = list->indices.ints[index * list->stride + list->weight_offset];
    const int joint_count = skin->bind_count - 1;
    if (joint < -1 || joint >= joint_count || weight < 0 || weight >= list->weights.count) {
        return lmb_dae_damaged(dae, element, "uses joint %d of %d, with weight %d of %d", joint,
                               joint_count, weight, list->weights.count);
    }
    lmb_influence *influence = &skin->influences[index];
    influence->bind = joint < 0 ? joint_count : joint; /* -1 stands for the bind shape */
    lmb_dae_item(&list->weights, weight, 1, &influence->weight);
    return true;
}

static bool read_weights(dae_document *dae, const dae_element *element, lmb_arena *arena,
                         dae_skin *skin) {
    dae_array counts;
    influence_list list;
    if (!lmb_dae_array(dae, lmb_dae_child(dae, element, "vcount"), DAE_INTS, &counts) ||
        !read_influence_list(dae, element, &list) ||
        !lmb_dae_spend(dae, element, (int64_t)counts.count + list.indices.count)) {
        return false;
    }
    const int most = list.indices.count / list.stride;
    skin->point_count = counts.count;
    skin->starts = LMB_NEW(arena, uint32_t, counts.count + 1);
    skin->influences = LMB_NEW(arena, lmb_influence, most);
    if (!skin->starts || !skin->influences) {
        return false;
    }
    int used = 0;
    for (int point = 0; point < counts.count; point++) {
        if (counts.ints[point] < 0 || counts.ints[point] > most - used) {
            return lmb_dae_damaged(dae, element, "counts more than the %d weights that it has",
                                   most);
        }
        for (int i = 0; i < counts.ints[point]; i++) {
            if (!read_influence(dae, element, &list, used++, skin)) {
                return false;
            }
        }
        skin->starts[point + 1] = (uint32_t)used;
    }
    return true;
}

/* What hangs on a joint that is not there stays as it was bound. */
static void mend_lost_joints(dae_document *dae, const dae_element *element, dae_skin *skin) {
    bool is_felt = false;
    for (uint32_t i = 0; skin->starts && i < skin->starts[skin->point_count]; i++) {
        lmb_influence *influence = &skin->influences[i];
        if (skin->binds[influence->bind].joint == NO_JOINT) {
            is_felt |= influence->weight != 0;
            influence->bind = skin->bind_count - 1;
        }
    }
    if (is_felt) {
        lmb_source_warn(dae->source, "weights-missing",
                        "skin \"%s\" names joints that are not in the scene, so part of it will "
                        "not follow the skeleton",
                        lmb_dae_attribute(element->parent, "id"));
    }
}

bool lmb_dae_read_skin(dae_scene *scene, const dae_element *element, const dae_element *instance,
                       int holder, lmb_arena *arena, dae_skin *skin) {
    *skin = (dae_skin){0};
    const dae_element *weights = lmb_dae_child(scene->dae, element, "vertex_weights");
    if (!read_binds(scene, element, instance, holder, arena, skin) ||
        (weights && !read_weights(scene->dae, weights, arena, skin))) {
        return false;
    }
    mend_lost_joints(scene->dae, element, skin);
    return true;
}

static uint32_t influence_count(const dae_skin *skin, int point) {
    return point < skin->point_count ? skin->starts[point + 1] - skin->starts[point] : 0;
}

/* The mesh gets only the binds that its own vertices use, in the skin's order. */
static bool keep_used_binds(dae_document *dae, const dae_skin *skin, lmb_influence *influences,
                            uint32_t count, lmb_arena *arena, lmb_source_mesh *mesh) {
    int *numbers = LMB_NEW(arena, int, skin->bind_count);
    if (!numbers) {
        return false;
    }
    int used = 0;
    for (uint32_t i = 0; i < count; i++) {
        used += !numbers[influences[i].bind];
        numbers[influences[i].bind] = 1;
    }
    lmb_bind *binds = LMB_NEW(&dae->source->arena, lmb_bind, used);
    if (!binds) {
        return false;
    }
    for (int i = 0; i < skin->bind_count; i++) {
        if (numbers[i]) {
            numbers[i] = mesh->bind_count;
            binds[mesh->bind_count++] = skin->binds[i];
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        influences[i].bind = numbers[influences[i].bind];
    }
    mesh->binds = binds;
    return true;
}

bool lmb_dae_apply_skin(dae_document *dae, const dae_skin *skin, const dae_surface *surface,
                        lmb_arena *arena) {
    lmb_source_mesh *mesh = surface->mesh;
    int64_t total = 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        total += influence_count(skin, point_of(surface, i));
    }
    if (total == 0) {
        return true;
    }
    if (!lmb_dae_spend(dae, surface->corners->element, 4 * total + skin->bind_count)) {
        return false;
    }
    if (total > LMB_MAX_INDICES) {
        return lmb_dae_fail(dae, surface->corners->element, LMB_ERROR_LIMIT,
                            "has more than the limit of %d weights", LMB_MAX_INDICES);
    }
    uint32_t *starts = LMB_NEW(&dae->source->arena, uint32_t, mesh->vertex_count + 1);
    lmb_influence *influences = LMB_NEW(&dae->source->arena, lmb_influence, total);
    if (!starts || !influences) {
        return false;
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const int point = point_of(surface, i);
        const uint32_t count = influence_count(skin, point);
        if (count > 0) {
            memcpy(influences + starts[i], skin->influences + skin->starts[point],
                   count * sizeof *influences);
        }
        starts[i + 1] = starts[i] + count;
    }
    mesh->influence_starts = starts;
    mesh->influences = influences;
    return keep_used_binds(dae, skin, influences, (uint32_t)total, arena, mesh);
}

/* ---- Morphs ---- */

static bool add_target(dae_document *dae, dae_morph *morph, int index, lmb_text id, float weight) {
    lmb_source *source = dae->source;
    const dae_element *geometry = lmb_dae_find(dae, morph->element, id, "geometry");
    morph->targets[index] = lmb_dae_child(dae, geometry, "mesh");
    lmb_source_morph *added = lmb_source_add_morph(
        source, geometry ? lmb_dae_copy_name(dae, geometry)
                         : lmb_arena_string(&source->arena, id.data, id.length));
    if (!added) {
        return false;
    }
    added->rest_weight = weight;
    if (!morph->targets[index]) {
        lmb_source_warn(source, "geometry-dropped",
                        "morph \"%s\" has no mesh in this file, and moves nothing", added->name);
    }
    return lmb_dae_spend(dae, morph->element, 1);
}

bool lmb_dae_read_morph(dae_document *dae, dae_morphs *morphs, const dae_element *element,
                        dae_morph *morph) {
    const int known = lmb_table_find(&morphs->by_element, DAE_KEY(element));
    if (known >= 0) {
        *morph = morphs->items[known];
        return true;
    }
    const dae_element *inputs = lmb_dae_child(dae, element, "targets");
    dae_accessor ids;
    dae_accessor weights;
    if (!lmb_dae_access(dae, lmb_dae_input(dae, inputs, "MORPH_TARGET"), DAE_NAMES, 1, &ids) ||
        !lmb_dae_access(dae, lmb_dae_input(dae, inputs, "MORPH_WEIGHT"), DAE_FLOATS, 1, &weights)) {
        return false;
    }
    *morph = (dae_morph){element, weights.source, dae->source->morph_count, ids.count,
                         LMB_NEW(dae->scratch, const dae_element *, ids.count)};
    const int count = (int)morphs->by_element.count;
    morphs->by_element.arena = dae->scratch;
    morphs->items = lmb_arena_grow(dae->scratch, morphs->items, count, sizeof *morphs->items);
    if (!morph->targets || !morphs->items) {
        return false;
    }
    for (int i = 0; i < ids.count; i++) {
        const float weight = i < weights.count ? weights.floats[i * weights.stride] : 0;
        if (!add_target(dae, morph, i, ids.names[i * ids.stride], weight)) {
            return false;
        }
    }
    morphs->items[count] = *morph;
    return lmb_table_add(&morphs->by_element, DAE_KEY(element), count) >= 0;
}

/* The corners of the target's own copy of the surface's primitive. They are left with no normals
 * unless they are the same corners. */
static bool read_target_corners(dae_document *dae, const dae_element *target,
                                const dae_surface *surface, lmb_arena *arena,
                                dae_corners *corners) {
    const dae_element *primitive = lmb_dae_next_primitive(dae, target->first_child);
    for (int i = 0; primitive && i < surface->ordinal; i++) {
        primitive = lmb_dae_next_primitive(dae, primitive->next);
    }
    if (primitive && !lmb_dae_read_corners(dae, primitive, -1, arena, corners)) {
        return false;
    }
    bool is_same = corners->count == surface->corners->count;
    for (int i = 0; is_same && i < corners->count; i++) {
        is_same = lmb_dae_corner_index(corners, i, DAE_POSITION) ==
                  lmb_dae_corner_index(surface->corners, i, DAE_POSITION);
    }
    corners->inputs[DAE_NORMAL].count = is_same ? corners->inputs[DAE_NORMAL].count : 0;
    return true;
}

/* A NORMALIZED target is the whole mesh again, and a RELATIVE one is what to add to it. */
static bool fill_shape(dae_document *dae, const dae_element *target, bool is_relative,
                       const dae_surface *surface, lmb_arena *arena, lmb_source_shape *shape) {
    const lmb_source_mesh *mesh = surface->mesh;
    dae_accessor points;
    dae_corners corners = {0};
    if (!lmb_dae_spend(dae, target, 4 * (int64_t)mesh->vertex_count) ||
        !lmb_dae_read_points(dae, target, &points) ||
        (mesh->normals && !is_relative &&
         !read_target_corners(dae, target, surface, arena, &corners))) {
        return false;
    }
    if (points.count < surface->corners->inputs[DAE_POSITION].count) {
        return lmb_dae_damaged(dae, target, "is a morph target with %d points, for a mesh with %d",
                               points.count, surface->corners->inputs[DAE_POSITION].count);
    }
    const bool has_normals = mesh->normals && corners.inputs[DAE_NORMAL].count > 0;
    uint32_t *vertices = LMB_NEW(arena, uint32_t, mesh->vertex_count);
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, mesh->vertex_count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, mesh->vertex_count);
    if (!vertices || !positions || !normals) {
        return false;
    }
    size_t count = 0;
    for (int i = 0; i < mesh->vertex_count; i++) {
        float at[3] = {0};
        lmb_dae_item(&points, point_of(surface, i), 3, at);
        const lmb_vec3 move = lmb_vec3_sub((lmb_vec3){at[0], at[1], at[2]},
                                           is_relative ? (lmb_vec3){0} : mesh->positions[i]);
        const lmb_vec3 tilt =
            has_normals ? lmb_vec3_sub(lmb_dae_corner_normal(&corners, surface->vertex_corners[i]),
                                       mesh->normals[i])
                        : (lmb_vec3){0};
        positions[count] = move;
        normals[count] = tilt;
        vertices[count] = (uint32_t)i;
        count += lmb_vec3_dot(move, move) + lmb_vec3_dot(tilt, tilt) != 0;
    }
    lmb_arena *kept = &dae->source->arena;
    shape->count = (int)count;
    shape->vertices = lmb_arena_copy(kept, vertices, count, sizeof *vertices);
    shape->positions = lmb_arena_copy(kept, positions, count, sizeof *positions);
    shape->normals = has_normals ? lmb_arena_copy(kept, normals, count, sizeof *normals) : NULL;
    return shape->vertices && shape->positions && (shape->normals || !has_normals);
}

bool lmb_dae_apply_morph(dae_document *dae, const dae_morph *morph, const dae_surface *surface) {
    lmb_source_mesh *mesh = surface->mesh;
    lmb_source_shape *shapes =
        lmb_dae_spend(dae, morph->element, 64 * (int64_t)morph->target_count)
            ? LMB_NEW(&dae->source->arena, lmb_source_shape, morph->target_count)
            : NULL;
    const bool is_relative = lmb_dae_attribute_is(morph->element, "method", "RELATIVE");
    lmb_arena arena = lmb_arena_like(dae->scratch);
    bool is_filled = shapes != NULL;
    mesh->shapes = shapes;
    for (int i = 0; is_filled && i < morph->target_count; i++) {
        if (morph->targets[i]) {
            lmb_source_shape *shape = &shapes[mesh->shape_count++];
            shape->morph = morph->first_morph + i;
            is_filled = fill_shape(dae, morph->targets[i], is_relative, surface, &arena, shape);
            lmb_arena_release(&arena);
        }
    }
    return is_filled;
}
