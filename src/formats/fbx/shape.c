#include "formats/fbx/shape.h"

#include "base/maths.h"

#include <stdio.h>
#include <stdlib.h>

/* ---- Channels ---- */

/* The stop beside a shape's, on one side: the next shape, or the plain mesh at 0 percent. NaN if
 * there is neither. */
static double stop_beside(const fbx_channel *channel, int shape, int side) {
    const double own = channel->shapes[shape].full_percent;
    const bool has_next = shape + side >= 0 && shape + side < channel->shape_count;
    const double next = has_next ? channel->shapes[shape + side].full_percent : (double)NAN;
    return own * side < 0 && !(next * side < 0) ? 0 : next;
}

/* Whether no stop lies beyond `percent` on that side, so that the last stretch carries on. */
static bool is_outermost(const fbx_channel *channel, double percent, int side) {
    const double last = channel->shapes[side < 0 ? 0 : channel->shape_count - 1].full_percent;
    return percent * side >= fmax(last * side, 0);
}

float lmb_fbx_shape_weight(const fbx_channel *channel, int shape, double percent) {
    const double own = channel->shapes[shape].full_percent;
    int side = percent < own ? -1 : 1;
    const bool is_past_all = isnan(stop_beside(channel, shape, side));
    side = is_past_all ? -side : side; /* where there is a stop, since no shape is at 0 */
    const double stop = stop_beside(channel, shape, side);
    if (stop == own) {
        return is_past_all ? 1 : 0; /* two shapes at one stop give no stretch to carry on */
    }
    const double weight = (percent - stop) / (own - stop);
    return weight > 0 || is_outermost(channel, stop, side) ? (float)weight : 0;
}

static int by_percent(const void *left, const void *right) {
    const fbx_shape *a = left;
    const fbx_shape *b = right;
    if (a->full_percent != b->full_percent) {
        return a->full_percent < b->full_percent ? -1 : 1;
    }
    return (a->record->name > b->record->name) - (a->record->name < b->record->name);
}

/* The last shape takes the channel's name, and an in-between adds its percentage to it. */
static bool add_morphs(const fbx_scene *scene, lmb_text name, fbx_channel *channel) {
    channel->first_morph = scene->source->morph_count;
    for (int i = 0; i < channel->shape_count; i++) {
        char suffix[16] = "";
        if (i + 1 < channel->shape_count) {
            snprintf(suffix, sizeof suffix, "_%d", (int)lround(channel->shapes[i].full_percent));
        }
        lmb_source_morph *morph =
            lmb_source_add_morph(scene->source, lmb_fbx_name(scene, name, suffix));
        if (!morph) {
            return false;
        }
        morph->rest_weight = lmb_fbx_shape_weight(channel, i, channel->rest_percent);
    }
    return true;
}

static bool read_channel(const fbx_scene *scene, fbx_object *object) {
    fbx_file *file = scene->file;
    int count = 0;
    FBX_EACH_LINK_IN(link, scene, object, FBX_SHAPE) {
        count++;
    }
    fbx_channel *channel = LMB_NEW(file->arena, fbx_channel, 1);
    fbx_shape *shapes = LMB_NEW(file->arena, fbx_shape, count);
    fbx_array full;
    if (!channel || !shapes ||
        !lmb_fbx_child_array(file, object->record, "FullWeights", FBX_FLOATS, file->arena, &full)) {
        return false;
    }
    const double saved = lmb_fbx_child_number(file, object->record, "DeformPercent", 0);
    const fbx_object own = {.properties = object->properties};
    *channel = (fbx_channel){.property = lmb_text_of("DeformPercent"),
                             .rest_percent = lmb_fbx_number(scene, &own, "DeformPercent", saved),
                             .shapes = shapes};
    if (count == 1 && full.count > 1) {
        channel->mask = full;
    }
    FBX_EACH_LINK_IN(link, scene, object, FBX_SHAPE) {
        const int i = channel->shape_count++;
        const bool is_stated =
            full.count == count && full.floats[i] != 0 && fabsf(full.floats[i]) < 1e6F;
        shapes[i] = (fbx_shape){link->from->record,
                                is_stated ? (double)full.floats[i] : 100.0 * (i + 1) / count};
    }
    qsort(shapes, (size_t)channel->shape_count, sizeof *shapes, by_percent);
    object->channels = channel->shape_count > 0 ? channel : NULL;
    return add_morphs(scene, object->name, channel);
}

/* In FBX 6 a model holds its shapes, and has a property named after each. */
static bool read_old_channels(const fbx_scene *scene, fbx_object *model) {
    fbx_file *file = scene->file;
    fbx_channel **end = &model->channels;
    for (const fbx_record *record = lmb_fbx_child(file, model->record, "Shape"); record;
         record = lmb_fbx_sibling(file, record)) {
        fbx_channel *channel = LMB_NEW(file->arena, fbx_channel, 1);
        fbx_shape *shape = LMB_NEW(file->arena, fbx_shape, 1);
        if (!channel || !shape) {
            return false;
        }
        const lmb_text name = lmb_fbx_string(file, record);
        fbx_cursor values = lmb_fbx_property(scene, model, name);
        *shape = (fbx_shape){record, 100};
        *channel = (fbx_channel){.property = name,
                                 .rest_percent = lmb_fbx_next(&values).number,
                                 .shape_count = 1,
                                 .shapes = shape};
        *end = channel;
        end = &channel->next;
        if (!add_morphs(scene, name, channel)) {
            return false;
        }
    }
    return true;
}

bool lmb_fbx_read_channels(fbx_scene *scene) {
    for (int i = 0; i < scene->object_count; i++) {
        fbx_object *object = &scene->objects[i];
        const bool can_hold = object->type == FBX_MODEL || object->type == FBX_GEOMETRY;
        if ((object->type == FBX_BLEND_CHANNEL && !read_channel(scene, object)) ||
            (can_hold && !read_old_channels(scene, object))) {
            return false;
        }
    }
    return true;
}

/* ---- Shapes ---- */

typedef struct shape_reader {
    const fbx_scene *scene;
    const fbx_point_map *map;
    lmb_source_mesh *mesh;
    lmb_source_shape *shapes;
    int *last_shape; /* for each point, 1 more than the last shape that listed it */
    bool *has_morph;
} shape_reader;

typedef struct offsets {
    fbx_array points, positions, normals;
    const float *mask;
} offsets;

static bool is_zero(const float xyz[3]) {
    return xyz[0] == 0 && xyz[1] == 0 && xyz[2] == 0;
}

/* Strikes out the entries that move nothing or repeat a point, and counts the vertices of the rest.
 */
static int count_moved(const shape_reader *read, offsets *given) {
    const int stamp = read->mesh->shape_count + 1;
    int count = 0;
    bool has_normals = false;
    for (int i = 0; i < given->points.count; i++) {
        const int point = given->points.ints[i];
        const bool moves_normal =
            given->normals.count > 0 && !is_zero(&given->normals.floats[3 * i]);
        if (point < 0 || point >= read->map->point_count || read->last_shape[point] == stamp ||
            (!moves_normal && is_zero(&given->positions.floats[3 * i]))) {
            given->points.ints[i] = -1;
            continue;
        }
        read->last_shape[point] = stamp;
        has_normals |= moves_normal;
        for (int at = read->map->first_vertex[point]; at >= 0; at = read->map->next_vertex[at]) {
            count++;
        }
    }
    given->normals.count = has_normals ? given->normals.count : 0;
    return count;
}

static bool fill_shape(const shape_reader *read, offsets *given, lmb_source_shape *shape) {
    const fbx_space *space = &read->scene->space;
    lmb_arena *arena = &read->scene->source->arena;
    const int count = count_moved(read, given);
    if (!lmb_fbx_spend(read->scene->file, &read->scene->file->root, 8 * (int64_t)count)) {
        return false;
    }
    const bool has_normals = given->normals.count > 0;
    uint32_t *vertices = LMB_NEW(arena, uint32_t, count);
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, has_normals ? count : 0);
    if (!vertices || !positions || !normals) {
        return false;
    }
    *shape = (lmb_source_shape){
        .vertices = vertices, .positions = positions, .normals = has_normals ? normals : NULL};
    for (int i = 0; i < given->points.count; i++) {
        const int point = given->points.ints[i];
        const float share = given->mask ? given->mask[i] / 100 : 1;
        int vertex = point < 0 ? -1 : read->map->first_vertex[point];
        for (; vertex >= 0; vertex = read->map->next_vertex[vertex], shape->count++) {
            vertices[shape->count] = (uint32_t)vertex;
            positions[shape->count] =
                lmb_vec3_scale(lmb_fbx_point(space, &given->positions.floats[3 * i]), share);
            if (has_normals) {
                normals[shape->count] =
                    lmb_vec3_scale(lmb_fbx_direction(space, &given->normals.floats[3 * i]), share);
            }
        }
    }
    return true;
}

static bool read_offsets(fbx_file *file, const fbx_record *record, lmb_arena *arena,
                         offsets *given) {
    if (!lmb_fbx_child_array(file, record, "Indexes", FBX_INTS, arena, &given->points) ||
        !lmb_fbx_child_array(file, record, "Vertices", FBX_FLOATS, arena, &given->positions) ||
        !lmb_fbx_child_array(file, record, "Normals", FBX_FLOATS, arena, &given->normals)) {
        return false;
    }
    if (given->positions.count / 3 < given->points.count ||
        !lmb_all_finite(given->positions.floats, (size_t)given->positions.count)) {
        return lmb_fbx_damaged(
            file, record->name,
            "a shape does not have three finite numbers for each of its vertices");
    }
    if (given->normals.count != given->positions.count ||
        !lmb_all_finite(given->normals.floats, (size_t)given->normals.count)) {
        given->normals.count = 0;
    }
    return true;
}

static bool add_shape(shape_reader *read, const fbx_channel *channel, int index, lmb_arena *arena) {
    lmb_source_mesh *mesh = read->mesh;
    offsets given = {0};
    if (!read_offsets(read->scene->file, channel->shapes[index].record, arena, &given)) {
        return false;
    }
    given.mask = channel->mask.count == given.points.count ? channel->mask.floats : NULL;
    read->shapes = lmb_arena_grow(&read->scene->source->arena, read->shapes, mesh->shape_count,
                                  sizeof *read->shapes);
    if (!read->shapes || !fill_shape(read, &given, &read->shapes[mesh->shape_count])) {
        return false;
    }
    read->shapes[mesh->shape_count++].morph = channel->first_morph + index;
    mesh->shapes = read->shapes;
    return true;
}

/* A channel that is linked twice counts once. */
static bool add_shapes(shape_reader *read, const fbx_channel *channel) {
    lmb_arena arena = lmb_arena_like(read->scene->file->arena);
    bool ok = true;
    for (; ok && channel && !read->has_morph[channel->first_morph]; channel = channel->next) {
        read->has_morph[channel->first_morph] = true;
        for (int i = 0; ok && i < channel->shape_count; i++) {
            ok = lmb_fbx_spend(read->scene->file, channel->shapes[i].record, 64) &&
                 add_shape(read, channel, i, &arena);
            lmb_arena_release(&arena);
        }
    }
    return ok;
}

bool lmb_fbx_read_shapes(const fbx_scene *scene, const fbx_object *geometry,
                         const fbx_point_map *map, lmb_arena *scratch, lmb_source_mesh *mesh) {
    shape_reader read = {.scene = scene,
                         .map = map,
                         .mesh = mesh,
                         .last_shape = LMB_NEW(scratch, int, map->point_count),
                         .has_morph = LMB_NEW(scratch, bool, scene->source->morph_count)};
    if (!read.last_shape || !read.has_morph || !add_shapes(&read, geometry->channels)) {
        return false;
    }
    FBX_EACH_LINK_IN(deformer, scene, geometry, FBX_BLEND_SHAPE) {
        FBX_EACH_LINK_IN(link, scene, deformer->from, FBX_BLEND_CHANNEL) {
            if (!add_shapes(&read, link->from->channels)) {
                return false;
            }
        }
    }
    return true;
}
