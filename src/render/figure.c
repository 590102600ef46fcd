#include "render/figure.h"

#include "base/maths.h"

#define NORMAL_SHARE 0.02F /* the length of a normal's line, as a share of the figure's size */

static const lmb_surface normal_surface = {.material.color = {0.1F, 0.85F, 1, 0.8F}};
static const lmb_surface heat_surface = {
    .material = {.color = {1, 1, 1, 1}, .roughness_factor = 0.8F, .double_sided = true},
    .is_heat_map = true};

typedef struct posed_mesh {
    lmb_geometry geometry;
    const lmb_box *bind_bounds;
    lmb_matrix *model_from_mesh;
} posed_mesh;

static bool morphs_are_at_rest(const lmb_resident *resident, const float *weights) {
    for (int morph = 0; weights && morph < resident->info.morph_count; morph++) {
        if (weights[morph] != lmb_model_morph(resident->model, morph).rest_weight) {
            return false;
        }
    }
    return true;
}

static bool morph(lmb_frame *frame, const lmb_resident *resident, const float *weights,
                  lmb_gpu_vertex *vertices, posed_mesh *posed) {
    lmb_box *bind_bounds = LMB_NEW(&frame->arena, lmb_box, resident->info.bind_count);
    if (!bind_bounds) {
        return false;
    }
    lmb_skin(resident->model, &(lmb_skin_desc){.morph_weights = weights,
                                               .positions = &vertices->position.x,
                                               .normals = &vertices->normal.x,
                                               .tangents = &vertices->tangent.x,
                                               .stride = sizeof *vertices});
    lmb_resident_bound_binds(resident, vertices, bind_bounds);
    posed->bind_bounds = bind_bounds;
    return true;
}

/* Makes each vertex as red as the joint moves it. */
static bool paint_weights(lmb_frame *frame, const lmb_resident *resident, int joint,
                          lmb_gpu_vertex *vertices) {
    bool *is_its = LMB_NEW(&frame->arena, bool, resident->info.bind_count);
    if (!is_its) {
        return false;
    }
    for (int bind = 0; bind < resident->info.bind_count; bind++) {
        is_its[bind] = lmb_model_bind(resident->model, bind).joint == joint;
    }
    for (int i = 0; i < resident->info.vertex_count; i++) {
        const lmb_gpu_influence *own = resident->mesh->influences + vertices[i].first_influence;
        vertices[i].color = (lmb_vec4){0, 0, 0, 1};
        for (uint32_t j = 0; j < vertices[i].influence_count; j++) {
            vertices[i].color.x += is_its[(int)own[j].bind] ? own[j].weight : 0;
        }
    }
    return true;
}

/* Gives the figure vertices of its own for this frame, if the model's will not do. */
static bool alter_vertices(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure,
                           posed_mesh *posed) {
    const bool morphs = !morphs_are_at_rest(resident, figure->morph_weights);
    const bool paints = figure->show & LMB_SHOW_PICKED;
    if (!morphs && !paints) {
        return true;
    }
    const size_t count = (size_t)resident->info.vertex_count;
    lmb_gpu_vertex *vertices =
        lmb_arena_copy(&frame->arena, resident->mesh->vertices, count, sizeof *vertices);
    if (!vertices || (morphs && !morph(frame, resident, figure->morph_weights, vertices, posed)) ||
        (paints && !paint_weights(frame, resident, figure->picked_joint, vertices))) {
        return false;
    }
    posed->geometry.vertices =
        lmb_objects_buffer(&frame->objects, vertices, count * sizeof *vertices);
    return true;
}

/* `batch` is that of the mesh, whose place the lines share. */
static bool add_normals(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure,
                        const posed_mesh *posed, lmb_batch batch) {
    const int count = 2 * resident->info.vertex_count;
    lmb_gpu_vertex *ends = LMB_NEW(&frame->arena, lmb_gpu_vertex, count);
    uint32_t *indices = LMB_NEW(&frame->arena, uint32_t, count);
    if (!ends || !indices) {
        return false;
    }
    lmb_skin(resident->model, &(lmb_skin_desc){.matrices = posed->model_from_mesh,
                                               .morph_weights = figure->morph_weights,
                                               .method = figure->skinning,
                                               .positions = &ends->position.x,
                                               .normals = &ends->normal.x,
                                               .stride = 2 * sizeof *ends});
    const float length = NORMAL_SHARE * lmb_box_longest_side(resident->info.bounds);
    lmb_box bounds = LMB_BOX_EMPTY;
    for (int i = 0; i < count; i++) {
        if (i % 2) {
            ends[i].position =
                lmb_vec3_add(ends[i - 1].position, lmb_vec3_scale(ends[i - 1].normal, length));
        }
        indices[i] = (uint32_t)i;
        bounds = lmb_box_with_point(bounds, ends[i].position);
    }
    batch = (lmb_batch){.passes = LMB_PASS_EDGES,
                        .index_count = count,
                        .first_instance = batch.first_instance,
                        .instance_count = 1,
                        .surface = &normal_surface,
                        .is_lines = true};
    batch.geometry.vertices =
        lmb_objects_buffer(&frame->objects, ends, (size_t)count * sizeof *ends);
    batch.geometry.indices =
        lmb_objects_buffer(&frame->objects, indices, (size_t)count * sizeof *indices);
    lmb_frame_include(frame, lmb_box_transform(&figure->world_from_model, bounds), batch.passes);
    lmb_frame_add_batch(frame, &batch);
    return true;
}

static bool upload_palette(lmb_frame *frame, const lmb_matrix *matrices, int count,
                           lmb_batch_skin *skin) {
    const void *palette = matrices;
    size_t item_size = sizeof *matrices;
    if (skin->method != LMB_SKINNING_LINEAR) {
        lmb_dual_quat *dual_quats = LMB_NEW(&frame->arena, lmb_dual_quat, count);
        if (!dual_quats) {
            return false;
        }
        lmb_skin_dual_quats(matrices, count, dual_quats);
        palette = dual_quats;
        item_size = sizeof *dual_quats;
    }
    skin->palette =
        lmb_objects_buffer_texture(&frame->objects, GL_RGBA32F, palette, (size_t)count * item_size);
    return true;
}

/* A linearly skinned vertex lies between the places that its binds would each give it. Dual
 * quaternions swing it outside them, so they get a margin. */
static lmb_box skin_bounds(const posed_mesh *posed, int bind_count, lmb_skinning method) {
    lmb_box bounds = LMB_BOX_EMPTY;
    for (int bind = 0; bind < bind_count; bind++) {
        if (!lmb_box_is_empty(posed->bind_bounds[bind])) {
            bounds = lmb_box_union(
                bounds, lmb_box_transform(&posed->model_from_mesh[bind], posed->bind_bounds[bind]));
        }
    }
    const float margin =
        method == LMB_SKINNING_LINEAR ? 0 : 0.25F * lmb_vec3_length(lmb_box_size(bounds));
    return lmb_box_grown(bounds, margin);
}

static void add_part(lmb_frame *frame, lmb_batch batch, const lmb_resident_part *part,
                     const lmb_matrix *world_from_mesh) {
    if (batch.surface->material.alpha_mode == LMB_ALPHA_BLEND && batch.passes & LMB_PASS_SOLID) {
        batch.passes |= LMB_PASS_BLENDED;
    }
    batch.first_index = part->range.first_index;
    batch.index_count = part->range.index_count;
    batch.is_mirrored = (lmb_matrix_determinant(world_from_mesh) < 0) != part->rests_mirrored;
    batch.distance =
        lmb_vec3_distance(lmb_matrix_point(world_from_mesh, part->center), frame->lens.view.eye);
    lmb_frame_add_batch(frame, &batch);
}

static void add_parts(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure,
                      const posed_mesh *posed, lmb_mesh mesh, lmb_batch batch) {
    for (int i = mesh.first_part; i < mesh.first_part + mesh.part_count; i++) {
        const lmb_resident_part *part = &resident->parts[i];
        const lmb_matrix world_from_mesh =
            lmb_matrix_mul(&figure->world_from_model, &posed->model_from_mesh[part->bind]);
        batch.surface = figure->show & LMB_SHOW_PICKED ? &heat_surface
                                                       : &resident->surfaces[part->range.material];
        add_part(frame, batch, part, &world_from_mesh);
    }
}

bool lmb_frame_add_mesh(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure) {
    const int bind_count = resident->info.bind_count;
    posed_mesh posed = {resident->geometry, resident->bind_bounds,
                        LMB_NEW(&frame->arena, lmb_matrix, bind_count)};
    if (!posed.model_from_mesh || !alter_vertices(frame, resident, figure, &posed)) {
        return false;
    }
    lmb_skin_matrices(figure->model, figure->model_from_joint, posed.model_from_mesh);
    lmb_batch batch = {
        .passes = (figure->show & LMB_SHOW_MESH ? LMB_PASS_SHADOW | LMB_PASS_SOLID : 0U) |
                  (figure->show & LMB_SHOW_WIREFRAME ? LMB_PASS_EDGES : 0U),
        .geometry = posed.geometry,
        .first_instance = lmb_frame_instance_count(frame),
        .instance_count = 1,
        .skin = {.influences = resident->influences,
                 .method = lmb_batch_skinning(figure->model, figure->skinning)},
    };
    if (!upload_palette(frame, posed.model_from_mesh, bind_count, &batch.skin)) {
        return false;
    }
    const lmb_crowd_member instance = {.world_from_model = figure->world_from_model,
                                       .tint = figure->tint};
    lmb_buffer_append(&frame->instances, &instance, sizeof instance);
    const lmb_box bounds = lmb_box_transform(&figure->world_from_model,
                                             skin_bounds(&posed, bind_count, batch.skin.method));
    lmb_frame_include(frame, bounds, batch.passes);
    batch.center = lmb_box_center(bounds);
    batch.radius = lmb_vec3_length(lmb_box_size(bounds)) / 2;

    for (int mesh = 0; mesh < resident->info.mesh_count; mesh++) {
        if (!figure->hidden_meshes || !figure->hidden_meshes[mesh]) {
            add_parts(frame, resident, figure, &posed, lmb_model_mesh(figure->model, mesh), batch);
        }
    }
    return !(figure->show & LMB_SHOW_NORMALS) ||
           add_normals(frame, resident, figure, &posed, batch);
}
