#include "source/edit/measure.h"

#include "source/evaluate.h"

lmb_box lmb_rest_bounds(const lmb_source *source, const lmb_matrix *rest) {
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < source->mesh_count; i++) {
        const lmb_source_mesh *mesh = &source->meshes[i];
        for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
            const lmb_matrix matrix = lmb_source_vertex_matrix(mesh, vertex, rest);
            box = lmb_box_with_point(box, lmb_matrix_point(&matrix, mesh->positions[vertex]));
        }
    }
    for (int i = 0; source->mesh_count == 0 && i < source->joint_count; i++) {
        box = lmb_box_with_point(box, lmb_matrix_column(&rest[i], 3));
    }
    return box;
}

lmb_box lmb_branch_bounds(const lmb_source *source, const lmb_matrix *rest, int joint) {
    lmb_box box = lmb_box_with_point(LMB_BOX_EMPTY, lmb_matrix_column(&rest[joint], 3));
    for (int i = joint + 1; i < source->joint_count && source->joints[i].parent >= joint; i++) {
        box = lmb_box_with_point(box, lmb_matrix_column(&rest[i], 3));
    }
    return box;
}

float lmb_matrix_stretch(const lmb_matrix *matrix) {
    float most = 0;
    for (int axis = 0; axis < 3; axis++) {
        most = lmb_max(lmb_vec3_length(lmb_matrix_column(matrix, axis)), most);
    }
    return most;
}

float lmb_units_per_metre(const lmb_source *source, const lmb_matrix *rest) {
    const float height = source->is_unitless ? lmb_figure_height(lmb_rest_bounds(source, rest)) : 0;
    return height > 0 ? height / LMB_USUAL_HEIGHT : 1;
}
