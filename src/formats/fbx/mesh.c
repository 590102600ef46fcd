/* A mesh is a geometry as one model uses it: with the model's materials and geometric transform.
 * Models that share a geometry share its arrays, if their materials lie on it alike. */
#include "base/limits.h"
#include "base/maths.h"
#include "formats/fbx/element.h"
#include "formats/fbx/material.h"
#include "formats/fbx/node.h"
#include "formats/fbx/shape.h"
#include "source/words.h"

/* A geometry as it was read for one choice of materials. */
typedef struct shared_mesh {
    lmb_source_mesh mesh;
    fbx_uv_choice choice;
    int earlier; /* of the same geometry, or -1 */
} shared_mesh;

typedef struct mesh_reader {
    fbx_scene *scene;
    lmb_arena scratch; /* released after each mesh */
    int shared_count;
    shared_mesh *shared; /* a geometry's `index` is its latest */
    int64_t vertex_count, index_count;
    int surface_count; /* NURBS and patches, which are left out */
} mesh_reader;

/* The materials of a model. One with none has a single empty slot. */
typedef struct slot_list {
    int count;
    fbx_object **materials;
} slot_list;

/* The objects of a class that are linked into a model, with NULL for a first that is missing. */
static fbx_object **list_links(mesh_reader *read, const fbx_object *model, fbx_class type,
                               int *count) {
    *count = 0;
    FBX_EACH_LINK_IN(link, read->scene, model, type) {
        ++*count;
    }
    *count = lmb_max_int(*count, 1);
    fbx_object **objects = LMB_NEW(&read->scratch, fbx_object *, *count);
    if (objects) {
        fbx_object **next = objects;
        FBX_EACH_LINK_IN(link, read->scene, model, type) {
            *next++ = link->from;
        }
    }
    return objects;
}

static bool choose_uvs(mesh_reader *read, const slot_list *slots, fbx_uv_choice *choice) {
    const fbx_scene *scene = read->scene;
    lmb_vec4 *tilings = LMB_NEW(&read->scratch, lmb_vec4, slots->count);
    *choice = (fbx_uv_choice){.slot_count = slots->count, .tilings = tilings};
    for (int i = 0; tilings && i < slots->count; i++) {
        const fbx_object *texture =
            slots->materials[i] ? lmb_fbx_color_texture(scene, slots->materials[i]) : NULL;
        double scale[2] = {1, 1};
        double offset[2] = {0, 0};
        if (texture) {
            fbx_cursor set = lmb_fbx_property(scene, texture, lmb_text_of("UVSet"));
            choice->set = choice->set.length > 0 ? choice->set : lmb_fbx_next(&set).text;
            lmb_fbx_numbers(scene, texture, "Scaling", scale, 2);
            lmb_fbx_numbers(scene, texture, "Translation", offset, 2);
        }
        const bool is_usable =
            scale[0] * scale[1] != 0 &&
            fabs(scale[0]) + fabs(scale[1]) + fabs(offset[0]) + fabs(offset[1]) < 1e9;
        tilings[i] = is_usable ? (lmb_vec4){(float)scale[0], (float)scale[1], (float)offset[0],
                                            (float)offset[1]}
                               : (lmb_vec4){1, 1, 0, 0};
    }
    return tilings != NULL;
}

static bool is_same_choice(const fbx_uv_choice *a, const fbx_uv_choice *b) {
    bool is_same = a->slot_count == b->slot_count && lmb_same_text(a->set, b->set);
    for (int i = 0; is_same && i < a->slot_count; i++) {
        const lmb_vec4 one = a->tilings[i];
        const lmb_vec4 other = b->tilings[i];
        is_same = one.x == other.x && one.y == other.y && one.z == other.z && one.w == other.w;
    }
    return is_same;
}

static const lmb_source_mesh *find_shared(const mesh_reader *read, const fbx_object *geometry,
                                          const fbx_uv_choice *choice) {
    int at = geometry->type == FBX_GEOMETRY ? geometry->index : -1;
    for (; at >= 0 && lmb_fbx_spend(read->scene->file, geometry->record, choice->slot_count);
         at = read->shared[at].earlier) {
        if (is_same_choice(&read->shared[at].choice, choice)) {
            return &read->shared[at].mesh;
        }
    }
    return NULL;
}

static bool share(mesh_reader *read, fbx_object *geometry, fbx_uv_choice choice,
                  const lmb_source_mesh *mesh) {
    lmb_arena *arena = read->scene->file->arena;
    choice.tilings =
        lmb_arena_copy(arena, choice.tilings, (size_t)choice.slot_count, sizeof(lmb_vec4));
    read->shared = lmb_arena_grow(arena, read->shared, read->shared_count, sizeof *read->shared);
    if (!choice.tilings || !read->shared) {
        return false;
    }
    read->shared[read->shared_count] = (shared_mesh){*mesh, choice, geometry->index};
    geometry->index = read->shared_count++;
    return true;
}

/* Fills in what does not depend on where the model is. */
static bool read_shared(mesh_reader *read, fbx_object *geometry, const slot_list *slots,
                        lmb_source_mesh *mesh) {
    const fbx_scene *scene = read->scene;
    fbx_uv_choice choice;
    if (!choose_uvs(read, slots, &choice)) {
        return false;
    }
    const lmb_source_mesh *shared = find_shared(read, geometry, &choice);
    if (shared) {
        const lmb_source_mesh own = *mesh;
        *mesh = *shared;
        mesh->name = own.name;
        mesh->joint = own.joint;
        return true;
    }
    fbx_point_map map;
    return lmb_fbx_read_geometry(scene, geometry->record, &choice, &read->scratch, mesh, &map) &&
           lmb_fbx_read_skin(scene, geometry, &map, &read->scratch, mesh) &&
           lmb_fbx_read_shapes(scene, geometry, &map, &read->scratch, mesh) &&
           (geometry->type != FBX_GEOMETRY || share(read, geometry, choice, mesh));
}

static bool give_materials(fbx_scene *scene, const slot_list *slots, lmb_source_mesh *mesh) {
    lmb_part *parts =
        lmb_arena_copy(&scene->source->arena, mesh->parts, (size_t)mesh->part_count, sizeof *parts);
    for (int i = 0; parts && i < mesh->part_count; i++) {
        fbx_object *material = slots->materials[parts[i].material];
        if (material && !lmb_fbx_use_material(scene, material)) {
            return false;
        }
        parts[i].material = material ? material->index : -1;
    }
    mesh->parts = parts;
    return parts != NULL;
}

/* FBX 6 can link textures to the model, and choose one for each polygon. A material takes that of
 * its first polygon. */
static bool give_old_textures(mesh_reader *read, const fbx_object *model, const slot_list *slots) {
    fbx_scene *scene = read->scene;
    fbx_file *file = scene->file;
    const fbx_corner no_sizes = {{0}};
    int texture_count = 0;
    fbx_object **textures = list_links(read, model, FBX_TEXTURE, &texture_count);
    fbx_element ids;
    fbx_element materials;
    if (!textures || !textures[0]) {
        return textures != NULL;
    }
    if (!lmb_fbx_read_element(file, lmb_fbx_child(file, model->record, "LayerElementTexture"),
                              "TextureId", NULL, 1, &no_sizes, &read->scratch, &ids) ||
        !lmb_fbx_read_element(file, lmb_fbx_child(file, model->record, "LayerElementMaterial"),
                              "Materials", NULL, 1, &no_sizes, &read->scratch, &materials)) {
        return false;
    }
    for (int i = 0; i < lmb_max_int(ids.count, materials.count); i++) {
        const fbx_corner polygon = {.by[FBX_BY_POLYGON] = i};
        const float *id = lmb_fbx_element_at(&ids, &polygon);
        const fbx_object *object =
            slots->materials[lmb_fbx_element_number(&materials, &polygon, slots->count)];
        if (!id || *id < 0 || !object || object->index < 0) {
            continue;
        }
        lmb_source_material *material = &scene->source->materials[object->index];
        fbx_object *texture =
            material->color_texture >= 0
                ? NULL
                : lmb_fbx_image_texture(
                      scene, textures[lmb_fbx_element_number(&ids, &polygon, texture_count)]);
        if (texture && !lmb_fbx_paint_material(scene, texture, material)) {
            return false;
        }
    }
    return true;
}

/* ---- The geometric transform, which is baked into the vertices ---- */

/* Replaces `*vectors`, if there are any, by their images. */
static bool transform_vectors(fbx_scene *scene, const lmb_matrix *matrix, int count,
                              const lmb_vec3 **vectors) {
    if (!*vectors) {
        return true;
    }
    lmb_vec3 *moved = lmb_fbx_spend(scene->file, &scene->file->root, 4 * (int64_t)count + 16)
                          ? LMB_NEW(&scene->source->arena, lmb_vec3, count)
                          : NULL;
    for (int i = 0; moved && i < count; i++) {
        moved[i] = lmb_matrix_point(matrix, (*vectors)[i]);
    }
    *vectors = moved;
    return moved != NULL;
}

/* The inverse transpose, without the size, so that normals and their morphs stay of a size. */
static lmb_matrix normal_matrix(const lmb_transform *transform) {
    const lmb_vec3 s = transform->scale;
    const lmb_vec3 cofactors = {s.y * s.z, s.z * s.x, s.x * s.y};
    const lmb_vec3 unit = lmb_vec3_normalize(cofactors, (lmb_vec3){1, 1, 1});
    const lmb_transform for_normals = {
        .rotation = transform->rotation,
        .scale = lmb_vec3_scale(unit, copysignf(sqrtf(3), s.x * s.y * s.z))};
    return lmb_matrix_from_transform(&for_normals);
}

static bool transform_mesh(fbx_scene *scene, lmb_transform transform, lmb_source_mesh *mesh) {
    const lmb_matrix for_points = lmb_matrix_from_transform(&transform);
    const lmb_matrix for_normals = normal_matrix(&transform);
    transform.translation = (lmb_vec3){0};
    const lmb_matrix for_offsets = lmb_matrix_from_transform(&transform);
    lmb_source_shape *shapes = lmb_arena_copy(&scene->source->arena, mesh->shapes,
                                              (size_t)mesh->shape_count, sizeof *shapes);
    mesh->shapes = shapes;
    bool ok = shapes &&
              transform_vectors(scene, &for_points, mesh->vertex_count, &mesh->positions) &&
              transform_vectors(scene, &for_normals, mesh->vertex_count, &mesh->normals);
    for (int i = 0; ok && i < mesh->shape_count; i++) {
        ok = transform_vectors(scene, &for_offsets, shapes[i].count, &shapes[i].positions) &&
             transform_vectors(scene, &for_normals, shapes[i].count, &shapes[i].normals);
    }
    return ok;
}

static bool reverse_triangles(lmb_source *source, lmb_source_mesh *mesh) {
    uint32_t *indices = LMB_NEW(&source->arena, uint32_t, mesh->index_count);
    for (int i = 0; indices && i < mesh->index_count; i++) {
        indices[i] = mesh->indices[i + 2 - 2 * (i % 3)];
    }
    mesh->indices = indices;
    return indices != NULL;
}

static bool place_mesh(fbx_scene *scene, const fbx_object *model, lmb_source_mesh *mesh) {
    const lmb_transform transform = lmb_fbx_geometric_transform(scene, model);
    const lmb_vec3 s = transform.scale;
    const lmb_quat r = transform.rotation;
    const bool is_identity = lmb_vec3_length(transform.translation) == 0 && r.x == 0 && r.y == 0 &&
                             r.z == 0 && s.x == 1 && s.y == 1 && s.z == 1;
    const bool is_mirrored = (s.x * s.y * s.z < 0) != scene->space.is_mirrored;
    return (is_identity || transform_mesh(scene, transform, mesh)) &&
           (!is_mirrored || reverse_triangles(scene->source, mesh));
}

/* ---- Models ---- */

/* Instances cost little here, but whoever takes the source goes through each. */
static bool count_mesh(mesh_reader *read, const fbx_object *model, const lmb_source_mesh *mesh) {
    read->vertex_count += mesh->vertex_count;
    read->index_count += mesh->index_count;
    if (read->vertex_count > LMB_MAX_VERTICES || read->index_count > LMB_MAX_INDICES) {
        return lmb_fbx_fail(read->scene->file, model->record->name, LMB_ERROR_LIMIT,
                            "the meshes come to more than the limit of %d vertices or %d triangles",
                            LMB_MAX_VERTICES, LMB_MAX_INDICES / 3);
    }
    int64_t size = (int64_t)mesh->index_count + 16 * ((int64_t)mesh->part_count + mesh->bind_count);
    size += mesh->bind_count > 0 ? mesh->influence_starts[mesh->vertex_count] : 0;
    for (int i = 0; i < mesh->shape_count; i++) {
        size += 16 + mesh->shapes[i].count;
    }
    return lmb_fbx_spend(read->scene->file, model->record, size);
}

static bool add_mesh(mesh_reader *read, const fbx_object *model, fbx_object *geometry) {
    fbx_scene *scene = read->scene;
    slot_list slots;
    slots.materials = list_links(read, model, FBX_MATERIAL, &slots.count);
    lmb_source_mesh *mesh =
        lmb_source_add_mesh(scene->source, scene->source->joints[model->index].name);
    if (!slots.materials || !mesh) {
        return false;
    }
    mesh->joint = model->index;
    return read_shared(read, geometry, &slots, mesh) && count_mesh(read, model, mesh) &&
           give_materials(scene, &slots, mesh) && give_old_textures(read, model, &slots) &&
           place_mesh(scene, model, mesh);
}

/* In FBX 6 a model is its own geometry. */
static bool read_model(mesh_reader *read, fbx_object *model) {
    fbx_object *geometry = lmb_fbx_first_in(read->scene, model, FBX_GEOMETRY);
    geometry = geometry ? geometry : model;
    if (lmb_fbx_child(read->scene->file, geometry->record, "PolygonVertexIndex")) {
        return add_mesh(read, model, geometry);
    }
    const lmb_text kind = model->subtype;
    read->surface_count += lmb_fbx_is(kind, "NurbsSurface") || lmb_fbx_is(kind, "Nurb") ||
                           lmb_fbx_is(kind, "TrimNurbsSurface") || lmb_fbx_is(kind, "Patch");
    return true;
}

bool lmb_fbx_read_meshes(fbx_scene *scene) {
    mesh_reader read = {.scene = scene, .scratch = lmb_arena_like(scene->file->arena)};
    bool ok = true;
    for (int i = 0; ok && i < scene->object_count; i++) {
        ok = scene->objects[i].type != FBX_MODEL || read_model(&read, &scene->objects[i]);
        lmb_arena_release(&read.scratch);
    }
    if (ok && read.surface_count > 0) {
        lmb_source_warn(scene->source, "geometry-dropped",
                        "%d NURBS or patch %s left out; export polygons instead",
                        read.surface_count,
                        lmb_plural(read.surface_count, "surface is", "surfaces are"));
    }
    return ok;
}
