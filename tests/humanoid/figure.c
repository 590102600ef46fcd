#include "humanoid/figure.h"

#include "source/evaluate.h"
#include "source/hierarchy.h"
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

void rotate_joint(posed_figure *figure, const char *name, lmb_vec3 axis, float degrees) {
    figure->locals[joint_named(figure->source, name)].rotation =
        lmb_quat_from_axis_angle(axis, degrees * LMB_PI / 180);
    lmb_source_joint_matrices(figure->source, figure->locals, figure->model_from_joint);
}

void move_joint(posed_figure *figure, const char *name, lmb_vec3 shift) {
    lmb_vec3 *translation = &figure->locals[joint_named(figure->source, name)].translation;
    *translation = lmb_vec3_add(*translation, shift);
    lmb_source_joint_matrices(figure->source, figure->locals, figure->model_from_joint);
}

const lmb_source_clip *add_posed_clip(lmb_source *source, const char *name,
                                      const posed_figure *poses, int count) {
    lmb_source_clip *clip = lmb_source_add_clip(source, name);
    float *times = LMB_NEW(&source->arena, float, count);
    assert_true(clip && times);
    for (int key = 0; key < count; key++) {
        times[key] = (float)key / 30;
    }
    clip->seconds = times[count - 1];
    clip->frame_rate = 30;
    for (int i = 0; i < 2 * source->joint_count; i++) {
        const lmb_channel channel = i % 2 ? LMB_CHANNEL_ROTATION : LMB_CHANNEL_TRANSLATION;
        const int width = lmb_channel_width(channel);
        float *values = LMB_NEW(&source->arena, float, width *count);
        assert_non_null(values);
        for (int key = 0; key < count; key++) {
            lmb_transform local = poses[key].locals[i / 2];
            memcpy(&values[key * width], lmb_transform_channel(&local, channel),
                   (size_t)width * sizeof(float));
        }
        assert_true(lmb_source_add_track(
            source, clip, i / 2,
            (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, count, times, values}));
    }
    return clip;
}

int add_bone(lmb_source *source, const char *name, const char *parent, lmb_vec3 translation) {
    const int above = parent ? joint_named(source, parent) : -1;
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    assert_non_null(joint);
    joint->parent = above;
    joint->rest.translation = translation;
    return source->joint_count - 1;
}

void rehang(lmb_source *source, const char *name, const char *parent) {
    const posed_figure rest = pose_figure(source, NULL, 0);
    const int joint = joint_named(source, name);
    lmb_matrix parent_from_model = LMB_MATRIX_IDENTITY;
    source->joints[joint].parent = parent ? joint_named(source, parent) : -1;
    assert_true(!parent || lmb_matrix_invert(&rest.model_from_joint[joint_named(source, parent)],
                                             &parent_from_model));
    const lmb_matrix local = lmb_matrix_mul(&parent_from_model, &rest.model_from_joint[joint]);
    source->joints[joint].rest = lmb_transform_from_matrix(&local);
    assert_true(lmb_source_order_joints(source, &source->arena));
}

lmb_quat joint_rotation(const posed_figure *figure, const char *name) {
    return lmb_transform_from_matrix(&figure->model_from_joint[joint_named(figure->source, name)])
        .rotation;
}
