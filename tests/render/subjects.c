#include "render/subjects.h"

#include "cook/cook.h"
#include "source/mannequin/mannequin.h"
#include "source/repair.h"

void subject_cook(subject *self, lmb_source *source) {
    assert_true(lmb_source_repair(source));
    self->model = lmb_cook(source, 0);
    assert_non_null(self->model);
    lmb_source_release(source);
    assert_true(lmb_model_describe(self->model).joint_count <=
                LMB_COUNT_OF(self->model_from_joint));
    self->pose = lmb_pose_create(self->model, NULL, NULL);
    assert_non_null(self->pose);
    self->figure = lmb_figure_of(self->model, self->model_from_joint);
    self->figure.morph_weights = lmb_pose_morph_weights(self->pose);
    subject_update(self);
}

void subject_release(subject *self) {
    lmb_pose_destroy(self->pose);
    lmb_model_destroy(self->model);
}

void subject_update(subject *self) {
    assert_true(lmb_pose_joint_matrices(self->pose, self->model_from_joint));
}

lmb_vec3 *figure_vertices(const lmb_figure *figure) {
    const lmb_model_info info = lmb_model_describe(figure->model);
    lmb_matrix matrices[128];
    lmb_vec3 *vertices = lmb_allocate(NULL, (size_t)info.vertex_count * sizeof *vertices);
    assert_true(vertices && info.bind_count <= LMB_COUNT_OF(matrices));
    lmb_skin_matrices(figure->model, figure->model_from_joint, matrices);
    assert_true(lmb_skin(figure->model, &(lmb_skin_desc){.matrices = matrices,
                                                         .morph_weights = figure->morph_weights,
                                                         .method = figure->skinning,
                                                         .positions = &vertices->x}));
    for (int v = 0; v < info.vertex_count; v++) {
        vertices[v] = lmb_matrix_point(&figure->world_from_model, vertices[v]);
    }
    return vertices;
}

lmb_source mannequin_placed(lmb_transform place) {
    lmb_source source = lmb_source_make("mannequin", NULL, NULL);
    assert_true(lmb_make_mannequin(&source));
    for (int joint = 0; joint < source.joint_count; joint++) {
        if (source.joints[joint].parent < 0) {
            source.joints[joint].parent = source.joint_count;
        }
    }
    lmb_source_joint *stand = lmb_source_add_joint(&source, "stand");
    assert_non_null(stand);
    stand->kind = LMB_JOINT_NODE;
    stand->rest = place;
    return source;
}

lmb_source_mesh *add_card(lmb_source *source, float z) {
    static const lmb_vec3 positions[] = {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}};
    static const lmb_vec2 uvs[] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    lmb_source_joint *joint = lmb_source_add_joint(source, "card");
    lmb_source_material *material = lmb_source_add_material(source, "card");
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "card");
    lmb_part *part = LMB_NEW(&source->arena, lmb_part, 1);
    assert_true(joint && material && mesh && part);
    joint->rest.translation.z = z;
    material->color = (lmb_vec4){1, 1, 1, 1};
    material->roughness = 1;
    material->double_sided = false;
    *part = (lmb_part){source->material_count - 1, 0, 6};
    *mesh = (lmb_source_mesh){.name = "card",
                              .joint = source->joint_count - 1,
                              .vertex_count = 4,
                              .positions = positions,
                              .uvs = uvs,
                              .index_count = 6,
                              .indices = indices,
                              .part_count = 1,
                              .parts = part};
    return mesh;
}
