#include "humanoid/figure.h"

#include "source/evaluate.h"
#include "source/mannequin/mannequin.h"

#include <string.h>

lmb_source make_mannequin(void) {
    lmb_source source = lmb_source_make("mannequin", NULL, NULL);
    assert_true(lmb_make_mannequin(&source));
    return source;
}

int joint_named(const lmb_source *source, const char *name) {
    for (int i = 0; i < source->joint_count; i++) {
        if (strcmp(source->joints[i].name, name) == 0) {
            return i;
        }
    }
    fail_msg("no joint named %s", name);
    return 0;
}

const lmb_source_clip *clip_named(const lmb_source *source, const char *name) {
    for (int i = 0; i < source->clip_count; i++) {
        if (strcmp(source->clips[i].name, name) == 0) {
            return &source->clips[i];
        }
    }
    fail_msg("no clip named %s", name);
    return source->clips;
}

posed_figure pose_figure(const lmb_source *source, const lmb_source_clip *clip, float seconds) {
    posed_figure figure = {.source = source};
    assert_true(source->joint_count <= MAX_FIGURE_JOINTS);
    lmb_source_sample(source, clip, seconds, figure.locals, NULL);
    lmb_source_joint_matrices(source, figure.locals, figure.model_from_joint);
    return figure;
}

lmb_vec3 joint_position(const posed_figure *figure, const char *name) {
    return lmb_matrix_column(&figure->model_from_joint[joint_named(figure->source, name)], 3);
}

lmb_vec3 vertex_position(const posed_figure *figure, int vertex) {
    const lmb_source_mesh *mesh = figure->source->meshes;
    const lmb_matrix matrix = lmb_source_vertex_matrix(mesh, vertex, figure->model_from_joint);
    return lmb_matrix_point(&matrix, mesh->positions[vertex]);
}

lmb_box skin_bounds(const posed_figure *figure) {
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < figure->source->meshes->vertex_count; i++) {
        box = lmb_box_with_point(box, vertex_position(figure, i));
    }
    return box;
}
