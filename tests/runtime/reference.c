#include "reference.h"

#include "support/support.h"

#include <stdlib.h>

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static void normalize(double *v, int count) {
    const double length = sqrt(dot(v, v, count));
    for (int i = 0; i < count; i++) {
        v[i] /= length;
    }
}

static void cross(const double *a, const double *b, double *out) {
    for (int i = 0; i < 3; i++) {
        out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    }
}

static void widen(const void *floats, int count, double *out) {
    for (int i = 0; i < count; i++) {
        out[i] = (double)((const float *)floats)[i];
    }
}

/* ---- Curves, as the glTF specification gives them ---- */

static void interpolate(const lmb_curve *curve, int key, double seconds, double *value) {
    const int width = lmb_channel_width(curve->channel);
    const double span = (double)curve->times[key + 1] - (double)curve->times[key];
    const double t = (seconds - (double)curve->times[key]) / span;
    double next[4] = {0};
    double out[4] = {0};
    double in[4] = {0};
    double factors[4] = {1 - t, t, 0, 0};
    widen(lmb_curve_key(curve, key + 1), width, next);
    if (curve->interpolation == LMB_INTERPOLATION_CUBIC) {
        widen(lmb_curve_key(curve, key) + width, width, out);
        widen(lmb_curve_key(curve, key + 1) - width, width, in);
        factors[0] = 2 * t * t * t - 3 * t * t + 1;
        factors[1] = -2 * t * t * t + 3 * t * t;
        factors[2] = span * (t * t * t - 2 * t * t + t);
        factors[3] = span * (t * t * t - t * t);
    } else if (width == 4) {
        const double cosine = dot(value, next, 4);
        const double angle = fmax(acos(fmin(fabs(cosine), 1)), 1e-9);
        factors[0] = sin((1 - t) * angle) / sin(angle);
        factors[1] = sin(t * angle) / sin(angle) * (cosine < 0 ? -1 : 1);
    }
    for (int i = 0; i < width; i++) {
        value[i] =
            factors[0] * value[i] + factors[1] * next[i] + factors[2] * out[i] + factors[3] * in[i];
    }
}

static void evaluate(const lmb_curve *curve, float seconds, double *value) {
    int key = 0;
    while (key + 1 < curve->key_count && curve->times[key + 1] <= seconds) {
        key++;
    }
    widen(lmb_curve_key(curve, key), lmb_channel_width(curve->channel), value);
    if (key + 1 < curve->key_count && seconds > curve->times[key] &&
        curve->interpolation != LMB_INTERPOLATION_STEP) {
        interpolate(curve, key, (double)seconds, value);
    }
}

/* ---- Matrices ---- */

static exact_matrix multiply(const exact_matrix *a, const exact_matrix *b) {
    exact_matrix product = {{{0, 0, 0, a->m[0][3]}, {0, 0, 0, a->m[1][3]}, {0, 0, 0, a->m[2][3]}}};
    for (int i = 0; i < 3 * 4 * 3; i++) {
        product.m[i / 12][i / 3 % 4] += a->m[i / 12][i % 3] * b->m[i % 3][i / 3 % 4];
    }
    return product;
}

/* Each axis is turned by q v q*. */
static exact_matrix compose(const double *translation, const double *q, const double *scale) {
    exact_matrix matrix;
    for (int column = 0; column < 3; column++) {
        const double axis[3] = {column == 0, column == 1, column == 2};
        double once[3];
        double twice[3];
        cross(q, axis, once);
        cross(q, once, twice);
        for (int row = 0; row < 3; row++) {
            matrix.m[row][column] =
                (axis[row] + 2 * q[3] * once[row] + 2 * twice[row]) * scale[column];
        }
        matrix.m[column][3] = translation[column];
    }
    return matrix;
}

static double determinant(const exact_matrix *matrix) {
    double across[3];
    cross(matrix->m[0], matrix->m[1], across);
    return dot(across, matrix->m[2], 3);
}

static void add_scaled(exact_matrix *sum, const exact_matrix *matrix, double factor) {
    for (int i = 0; i < 12; i++) {
        sum->m[i / 4][i % 4] += factor * matrix->m[i / 4][i % 4];
    }
}

/* ---- Poses ---- */

static void update_matrices(exact_pose *pose) {
    for (int i = 0; i < pose->source->joint_count; i++) {
        exact_joint *joint = &pose->joints[i];
        const int parent = pose->source->joints[i].parent;
        normalize(joint->channels[LMB_CHANNEL_ROTATION], 4);
        const exact_matrix local =
            compose(joint->channels[0], joint->channels[1], joint->channels[2]);
        joint->model_from_joint =
            parent < 0 ? local : multiply(&pose->joints[parent].model_from_joint, &local);
    }
}

exact_pose exact_sample(const lmb_source *source, const lmb_source_clip *clip, float seconds) {
    exact_pose pose = {source, calloc((size_t)source->joint_count, sizeof(exact_joint)),
                       calloc((size_t)source->morph_count + 1, sizeof(double))};
    assert_true(pose.joints && pose.morph_weights);
    for (int i = 0; i < source->joint_count; i++) {
        widen(&source->joints[i].rest.translation, 3, pose.joints[i].channels[0]);
        widen(&source->joints[i].rest.rotation, 4, pose.joints[i].channels[1]);
        widen(&source->joints[i].rest.scale, 3, pose.joints[i].channels[2]);
    }
    for (int i = 0; i < source->morph_count; i++) {
        pose.morph_weights[i] = (double)source->morphs[i].rest_weight;
    }
    for (int i = 0; clip && i < clip->track_count; i++) {
        const lmb_source_track *track = &clip->tracks[i];
        evaluate(&track->curve, seconds,
                 track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT
                     ? &pose.morph_weights[track->target]
                     : pose.joints[track->target].channels[track->curve.channel]);
    }
    update_matrices(&pose);
    return pose;
}

void exact_release(exact_pose *pose) {
    free(pose->joints);
    free(pose->morph_weights);
}

void exact_blend(exact_pose *pose, const exact_pose *other, double weight) {
    for (int joint = 0; joint < pose->source->joint_count; joint++) {
        for (int channel = 0; channel < 3; channel++) {
            double *a = pose->joints[joint].channels[channel];
            const double *b = other->joints[joint].channels[channel];
            const double sign = channel == LMB_CHANNEL_ROTATION && dot(a, b, 4) < 0 ? -1 : 1;
            for (int i = 0; i < 4; i++) {
                a[i] += (sign * b[i] - a[i]) * weight;
            }
        }
    }
    for (int i = 0; i < pose->source->morph_count; i++) {
        pose->morph_weights[i] += (other->morph_weights[i] - pose->morph_weights[i]) * weight;
    }
    update_matrices(pose);
}

/* ---- Skinning ---- */

typedef struct dual_quat {
    double real[4], dual[4];
    exact_matrix stretch;
} dual_quat;

/* The rotation is that of the X column, and then of the Y column. */
static dual_quat split(const exact_matrix *matrix) {
    const double mirror = determinant(matrix) < 0 ? -1 : 1;
    exact_matrix axes = {
        {{mirror * matrix->m[0][0], mirror * matrix->m[1][0], mirror * matrix->m[2][0]}}};
    const double y[3] = {matrix->m[0][1], matrix->m[1][1], matrix->m[2][1]};
    double(*a)[4] = axes.m;
    normalize(a[0], 3);
    cross(a[0], y, a[2]);
    normalize(a[2], 3);
    cross(a[2], a[0], a[1]);
    dual_quat result = {.real = {a[1][2] - a[2][1], a[2][0] - a[0][2], a[0][1] - a[1][0],
                                 1 + a[0][0] + a[1][1] + a[2][2]},
                        .stretch = multiply(&axes, matrix)};
    normalize(result.real, 4);
    const double half[3] = {matrix->m[0][3] / 2, matrix->m[1][3] / 2, matrix->m[2][3] / 2};
    cross(half, result.real, result.dual);
    for (int i = 0; i < 3; i++) {
        result.dual[i] += half[i] * result.real[3];
        result.stretch.m[i][3] = 0;
    }
    result.dual[3] = -dot(half, result.real, 3);
    return result;
}

static exact_matrix join(dual_quat sum) {
    const double squared_length = dot(sum.real, sum.real, 4);
    double translation[3];
    cross(sum.real, sum.dual, translation);
    for (int i = 0; i < 3; i++) {
        translation[i] += sum.real[3] * sum.dual[i] - sum.dual[3] * sum.real[i];
        translation[i] *= 2 / squared_length;
    }
    normalize(sum.real, 4);
    const exact_matrix rigid = compose(translation, sum.real, (const double[]){1, 1, 1});
    return multiply(&rigid, &sum.stretch);
}

static exact_matrix blend(const exact_pose *pose, const lmb_source_mesh *mesh, int vertex,
                          double share) {
    if (mesh->bind_count == 0) {
        return pose->joints[mesh->joint].model_from_joint;
    }
    exact_matrix result = {0};
    dual_quat sum = {0};
    dual_quat heaviest = {0};
    for (uint32_t at = mesh->influence_starts[vertex]; at < mesh->influence_starts[vertex + 1];
         at++) {
        const lmb_bind *bind = &mesh->binds[mesh->influences[at].bind];
        const double weight = (double)mesh->influences[at].weight;
        exact_matrix matrix;
        widen(&bind->joint_from_mesh, 12, (double *)&matrix);
        matrix = multiply(&pose->joints[bind->joint].model_from_joint, &matrix);
        add_scaled(&result, &matrix, weight * (1 - share));
        if (share > 0) {
            const dual_quat own = split(&matrix);
            heaviest = at == mesh->influence_starts[vertex] ? own : heaviest;
            const double signed_weight = dot(own.real, heaviest.real, 4) < 0 ? -weight : weight;
            for (int i = 0; i < 4; i++) {
                sum.real[i] += signed_weight * own.real[i];
                sum.dual[i] += signed_weight * own.dual[i];
            }
            add_scaled(&sum.stretch, &own.stretch, weight);
        }
    }
    if (share > 0) {
        const exact_matrix joined = join(sum);
        add_scaled(&result, &joined, share);
    }
    return result;
}

static void add_delta(double *v, const lmb_vec3 *deltas, int index, double weight) {
    double delta[3];
    widen(deltas ? &deltas[index] : &(lmb_vec3){0}, 3, delta);
    for (int i = 0; i < 3; i++) {
        v[i] += weight * delta[i];
    }
}

/* Position, normal and tangent. */
static void morph(const exact_pose *pose, const lmb_source_mesh *mesh, int vertex,
                  double out[3][4]) {
    widen(&mesh->positions[vertex], 3, out[0]);
    widen(&mesh->normals[vertex], 3, out[1]);
    widen(mesh->tangents ? &mesh->tangents[vertex] : &(lmb_vec4){1, 0, 0, 1}, 4, out[2]);
    for (const lmb_source_shape *shape = mesh->shapes; shape < mesh->shapes + mesh->shape_count;
         shape++) {
        for (int i = 0; i < shape->count; i++) {
            if (shape->vertices[i] == (uint32_t)vertex) {
                add_delta(out[0], shape->positions, i, pose->morph_weights[shape->morph]);
                add_delta(out[1], shape->normals, i, pose->morph_weights[shape->morph]);
                add_delta(out[2], shape->tangents, i, pose->morph_weights[shape->morph]);
            }
        }
    }
}

static lmb_vec3 narrow(const double *v) {
    return vec3((float)v[0], (float)v[1], (float)v[2]);
}

exact_vertex exact_skin(const exact_pose *pose, lmb_vec2 where, lmb_skinning method) {
    const lmb_source_mesh *mesh = &pose->source->meshes[(int)where.x];
    const int vertex = (int)where.y;
    const bool as_saved = method == LMB_SKINNING_AS_SAVED && mesh->dual_quaternion_shares;
    const exact_matrix matrix = blend(pose, mesh, vertex,
                                      as_saved ? (double)mesh->dual_quaternion_shares[vertex]
                                               : method == LMB_SKINNING_DUAL_QUATERNION);
    const double volume = determinant(&matrix);
    double in[3][4];
    double out[4][3];
    morph(pose, mesh, vertex, in);
    for (int row = 0; row < 3; row++) {
        double of_inverse[3];
        cross(matrix.m[(row + 1) % 3], matrix.m[(row + 2) % 3], of_inverse);
        out[0][row] = dot(matrix.m[row], in[0], 3) + matrix.m[row][3];
        out[1][row] = dot(of_inverse, in[1], 3) / volume;
        out[2][row] = dot(matrix.m[row], in[2], 3);
        out[3][row] = dot(matrix.m[row], in[1], 3);
    }
    normalize(out[1], 3);
    normalize(out[2], 3);
    return (exact_vertex){narrow(out[0]),
                          narrow(out[1]),
                          narrow(out[2]),
                          narrow(out[3]),
                          (float)(volume < 0 ? -in[2][3] : in[2][3]),
                          (float)volume};
}
