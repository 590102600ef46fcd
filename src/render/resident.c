#include "render/resident.h"

#include "base/assert.h"
#include "base/maths.h"
#include "skin/poser.h"

void lmb_resident_bound_binds(const lmb_resident *resident, const lmb_gpu_vertex *vertices,
                              lmb_box *bind_bounds) {
    for (int bind = 0; bind < resident->info.bind_count; bind++) {
        bind_bounds[bind] = LMB_BOX_EMPTY;
    }
    for (int v = 0; v < resident->info.vertex_count; v++) {
        const lmb_gpu_influence *influences =
            resident->mesh->influences + vertices[v].first_influence;
        for (uint32_t i = 0; i < vertices[v].influence_count; i++) {
            lmb_box *box = &bind_bounds[(int)influences[i].bind];
            *box = lmb_box_with_point(*box, vertices[v].position);
        }
    }
}

static lmb_resident_part describe_part(const lmb_resident *self, int index) {
    lmb_resident_part part = {.range = lmb_model_part(self->model, index)};
    const lmb_gpu_mesh *mesh = self->mesh;
    const uint32_t *indices = mesh->indices + part.range.first_index;
    if (part.range.index_count == 0) {
        return part;
    }
    lmb_box bounds = LMB_BOX_EMPTY;
    for (int i = 0; i < part.range.index_count; i++) {
        bounds = lmb_box_with_point(bounds, mesh->vertices[indices[i]].position);
    }
    part.center = lmb_box_center(bounds);
    part.bind = (int)mesh->influences[mesh->vertices[indices[0]].first_influence].bind;
    part.rests_mirrored = lmb_matrix_determinant(&self->rest_matrices[part.bind]) < 0;
    return part;
}

static bool measure_mesh(lmb_resident *self) {
    const lmb_model_info *info = &self->info;
    lmb_poser poser;
    if (lmb_poser_init(&poser, self->model, &self->arena)) {
        self->rest_matrices = lmb_arena_copy(&self->arena, lmb_poser_matrices(&poser, NULL, 0),
                                             (size_t)info->bind_count, sizeof(lmb_matrix));
    }
    lmb_poser_release(&poser);
    self->parts = LMB_NEW(&self->arena, lmb_resident_part, info->part_count);
    self->bind_bounds = LMB_NEW(&self->arena, lmb_box, info->bind_count);
    self->joint_has_skin = LMB_NEW(&self->arena, bool, info->joint_count);
    if (!self->rest_matrices || !self->parts || !self->bind_bounds || !self->joint_has_skin) {
        return false;
    }
    for (int part = 0; part < info->part_count; part++) {
        self->parts[part] = describe_part(self, part);
    }
    lmb_resident_bound_binds(self, self->mesh->vertices, self->bind_bounds);
    for (int bind = 0; bind < info->bind_count; bind++) {
        const int joint = lmb_model_bind(self->model, bind).joint;
        if (joint >= 0 && !lmb_box_is_empty(self->bind_bounds[bind])) {
            self->joint_has_skin[joint] = true;
        }
    }
    return true;
}

/* `uploaded` has two places for each texture, since one can serve as colour and as data. */
static GLuint texture_of(lmb_resident *self, GLuint *uploaded, int index, bool is_srgb) {
    if (index < 0) {
        return 0;
    }
    LMB_ASSERT(index < self->info.texture_count);
    GLuint *texture = &uploaded[2 * index + is_srgb];
    if (!*texture) {
        const lmb_texture image = lmb_model_texture(self->model, index);
        *texture = lmb_objects_image(&self->objects, &image, is_srgb);
    }
    return *texture;
}

static bool upload_mesh(lmb_resident *self) {
    const lmb_gpu_mesh *mesh = self->mesh;
    GLuint *uploaded = LMB_NEW(&self->arena, GLuint, 2 * self->info.texture_count);
    self->surfaces = LMB_NEW(&self->arena, lmb_surface, self->info.material_count);
    if (!uploaded || !self->surfaces) {
        return false;
    }
    for (int i = 0; i < self->info.material_count; i++) {
        lmb_surface *surface = &self->surfaces[i];
        surface->material = lmb_model_material(self->model, i);
        surface->color = texture_of(self, uploaded, surface->material.color_texture, true);
        surface->normal = texture_of(self, uploaded, surface->material.normal_texture, false);
        surface->emission = texture_of(self, uploaded, surface->material.emission_texture, true);
        surface->metal_rough =
            texture_of(self, uploaded, surface->material.metal_rough_texture, false);
        surface->occlusion = texture_of(self, uploaded, surface->material.occlusion_texture, false);
    }
    self->geometry.vertices = lmb_objects_buffer(
        &self->objects, mesh->vertices, (size_t)mesh->vertex_count * sizeof *mesh->vertices);
    self->geometry.indices = lmb_objects_buffer(&self->objects, mesh->indices,
                                                (size_t)mesh->index_count * sizeof *mesh->indices);
    self->influences =
        lmb_objects_buffer_texture(&self->objects, GL_RG32F, mesh->influences,
                                   (size_t)mesh->influence_count * sizeof *mesh->influences);
    return lmb_objects_check(&self->objects, "the model's meshes and textures", self->arena.error);
}

static bool settle(lmb_resident *self, lmb_error *error) {
    if (!lmb_bone_tree_find(&self->bone_tree, self->model, &self->arena)) {
        return false;
    }
    if (self->info.index_count == 0) {
        return true;
    }
    self->mesh = lmb_gpu_mesh_create(self->model, NULL, error);
    return self->mesh && measure_mesh(self) && upload_mesh(self);
}

static lmb_resident **link_to(lmb_resident **list, const lmb_model *model) {
    while (*list && (*list)->model != model) {
        list = &(*list)->next;
    }
    return list;
}

lmb_resident *lmb_resident_of(lmb_resident **list, const lmb_model *model, lmb_error *error) {
    lmb_resident **link = link_to(list, model);
    if (*link) {
        (*link)->arena.error = error;
        return *link;
    }
    lmb_arena arena = {.error = error, .subject = "drawing"};
    *link = LMB_NEW(&arena, lmb_resident, 1);
    if (!*link) {
        return NULL;
    }
    **link = (lmb_resident){.model = model, .info = lmb_model_describe(model), .arena = arena};
    if (!settle(*link, error)) {
        lmb_resident_forget(list, model);
    }
    return *link;
}

void lmb_resident_forget(lmb_resident **list, const lmb_model *model) {
    lmb_resident **link = link_to(list, model);
    if (!*link) {
        return;
    }
    lmb_resident resident = **link; /* it lies in its own arena */
    *link = resident.next;
    lmb_objects_release(&resident.objects);
    lmb_gpu_mesh_destroy(resident.mesh);
    lmb_arena_release(&resident.arena);
}
