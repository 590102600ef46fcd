/* Skeletal animation as tutorials teach it: a search for the keys of each channel, slerp, 4x4
 * matrices and four weights for each vertex. It is spared their worst habits: the search is binary,
 * no name is looked up, nothing is allocated, and the hierarchy is a flat list. */
#include "peers.h"

#include "base/maths.h"
#include "source/evaluate.h"

#include <string.h>

typedef struct mat4 {
    float m[4][4]; /* m[column][row] */
} mat4;

static mat4 mat4_from_matrix(const lmb_matrix *matrix) {
    mat4 out = {.m[3][3] = 1};
    for (int column = 0; column < 4; column++) {
        for (int row = 0; row < 3; row++) {
            out.m[column][row] = matrix->m[row][column];
        }
    }
    return out;
}

static mat4 mat4_mul(const mat4 *a, const mat4 *b) {
    mat4 out;
    for (int column = 0; column < 4; column++) {
        const float *by = b->m[column];
        for (int row = 0; row < 4; row++) {
            out.m[column][row] = a->m[0][row] * by[0] + a->m[1][row] * by[1] +
                                 a->m[2][row] * by[2] + a->m[3][row] * by[3];
        }
    }
    return out;
}

/* ---- Posing ---- */

typedef struct crowd {
    bool seeking;
    lmb_transform *poses; /* for each character, then for the second clip */
    mat4 *joints, *inverse_binds, *outputs;
} crowd;

static lmb_quat slerp(lmb_quat a, lmb_quat b, float t) {
    const float dot = lmb_quat_dot(a, b);
    float from = 1 - t;
    float to = t;
    if (fabsf(dot) < 0.9995F) {
        const float angle = acosf(fabsf(dot));
        const float sine = sinf(angle);
        from = sinf(from * angle) / sine;
        to = sinf(to * angle) / sine;
    }
    to = dot < 0 ? -to : to;
    return lmb_quat_normalize((lmb_quat){from * a.x + to * b.x, from * a.y + to * b.y,
                                         from * a.z + to * b.z, from * a.w + to * b.w});
}

/* The last key that is not after the time, or else the first. */
static int find_key(const lmb_curve *curve, float seconds) {
    int low = 0;
    for (int high = curve->key_count; high - low > 1;) {
        const int middle = (low + high) / 2;
        if (curve->times[middle] <= seconds) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

static void sample_linear(const lmb_curve *curve, float seconds, lmb_transform *joint) {
    const int key = find_key(curve, seconds);
    const int next = lmb_min_int(key + 1, curve->key_count - 1);
    const float span = curve->times[next] - curve->times[key];
    const float t = span > 0 ? lmb_max((seconds - curve->times[key]) / span, 0) : 0;
    const float *a = lmb_curve_key(curve, key);
    const float *b = lmb_curve_key(curve, next);
    if (curve->channel == LMB_CHANNEL_ROTATION) {
        joint->rotation =
            slerp((lmb_quat){a[0], a[1], a[2], a[3]}, (lmb_quat){b[0], b[1], b[2], b[3]}, t);
    } else {
        *(curve->channel == LMB_CHANNEL_SCALE ? &joint->scale : &joint->translation) =
            lmb_vec3_lerp((lmb_vec3){a[0], a[1], a[2]}, (lmb_vec3){b[0], b[1], b[2]}, t);
    }
}

static void sample(const lmb_source *source, const lmb_source_clip *clip, float seconds,
                   lmb_transform *pose) {
    seconds = clip->seconds > 0 ? fmodf(seconds, clip->seconds) : 0;
    for (int i = 0; i < source->joint_count; i++) {
        pose[i] = source->joints[i].rest;
    }
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        if (curve->channel == LMB_CHANNEL_MORPH_WEIGHT) {
            continue;
        }
        lmb_transform *joint = &pose[clip->tracks[i].target];
        if (curve->interpolation == LMB_INTERPOLATION_LINEAR) {
            sample_linear(curve, seconds, joint);
        } else {
            float value[4];
            lmb_curve_evaluate(curve, seconds, value);
            memcpy(lmb_transform_channel(joint, curve->channel), value,
                   (size_t)lmb_channel_width(curve->channel) * sizeof(float));
        }
    }
}

static void blend(lmb_transform *pose, const lmb_transform *other, int count, float weight) {
    for (int i = 0; i < count; i++) {
        pose[i].translation = lmb_vec3_lerp(pose[i].translation, other[i].translation, weight);
        pose[i].rotation = slerp(pose[i].rotation, other[i].rotation, weight);
        pose[i].scale = lmb_vec3_lerp(pose[i].scale, other[i].scale, weight);
    }
}

static void to_model_space(const lmb_source *source, const lmb_transform *pose, mat4 *joints) {
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_matrix affine = lmb_matrix_from_transform(&pose[i]);
        const mat4 local = mat4_from_matrix(&affine);
        const int parent = source->joints[i].parent;
        joints[i] = parent < 0 ? local : mat4_mul(&joints[parent], &local);
    }
}

static bool run_pose(bench_job *job, int step) {
    const bench_workload *workload = job->workload;
    const lmb_source *source = &workload->source;
    const crowd *state = job->state;
    lmb_transform *pose = state->poses;
    lmb_transform *second = pose + (size_t)source->joint_count * BENCH_CHARACTERS;
    mat4 *output = state->outputs;
    for (int i = 0; i < BENCH_CHARACTERS; i++, pose += source->joint_count) {
        const float seconds = bench_time(workload, state->seeking, i, step);
        sample(source, workload->source_clips[0], seconds, pose);
        sample(source, workload->source_clips[1], seconds, second);
        blend(pose, second, source->joint_count, BENCH_BLEND_WEIGHT);
        to_model_space(source, pose, state->joints);
        for (int bind = 0; bind < workload->output_count; bind++) {
            *output++ = mat4_mul(&state->joints[workload->outputs[bind].joint],
                                 &state->inverse_binds[bind]);
        }
    }
    return true;
}

static void collect_pose(bench_job *job) {
    const mat4 *outputs = ((const crowd *)job->state)->outputs;
    lmb_matrix *result = job->result;
    for (int i = 0; i < job->workload->output_count * BENCH_CHARACTERS; i++) {
        for (int at = 0; at < 12; at++) {
            result[i].m[at / 4][at % 4] = outputs[i].m[at % 4][at / 4];
        }
    }
}

static bool prepare_pose(bench_job *job, bool seeking) {
    const bench_workload *workload = job->workload;
    const size_t joints = (size_t)workload->info.joint_count;
    const size_t outputs = (size_t)workload->output_count;
    const crowd state = {
        seeking, bench_allocate(job, joints * (BENCH_CHARACTERS + 1), sizeof(lmb_transform)),
        bench_allocate(job, joints, sizeof(mat4)), bench_allocate(job, outputs, sizeof(mat4)),
        bench_allocate(job, outputs * BENCH_CHARACTERS, sizeof(mat4))};
    for (size_t i = 0; state.inverse_binds && i < outputs; i++) {
        state.inverse_binds[i] = mat4_from_matrix(&workload->outputs[i].joint_from_mesh);
    }
    job->state = lmb_arena_copy(&job->arena, &state, 1, sizeof state);
    job->run = run_pose;
    job->collect = collect_pose;
    job->result = bench_allocate(job, outputs * BENCH_CHARACTERS, sizeof(lmb_matrix));
    return state.poses && state.joints && state.inverse_binds && state.outputs && job->state &&
           job->result;
}

bool textbook_prepare_pose(bench_job *job) {
    return prepare_pose(job, false);
}

bool textbook_prepare_pose_seek(bench_job *job) {
    return prepare_pose(job, true);
}

/* ---- Skinning ---- */

typedef struct vertex {
    float position[3], normal[3];
    int binds[TEXTBOOK_INFLUENCES];
    float weights[TEXTBOOK_INFLUENCES];
} vertex;

typedef struct mesh {
    vertex *vertices;
    mat4 *matrices;
} mesh;

static void skin_vertex(const vertex *in, const mat4 *matrices, float *out) {
    mat4 sum = {0};
    for (int i = 0; i < TEXTBOOK_INFLUENCES; i++) {
        const mat4 *matrix = &matrices[in->binds[i]];
        for (int column = 0; column < 4; column++) {
            for (int row = 0; row < 4; row++) {
                sum.m[column][row] += in->weights[i] * matrix->m[column][row];
            }
        }
    }
    const float *p = in->position;
    const float *n = in->normal;
    float position[4];
    float normal[4];
    for (int row = 0; row < 4; row++) {
        position[row] =
            sum.m[0][row] * p[0] + sum.m[1][row] * p[1] + sum.m[2][row] * p[2] + sum.m[3][row];
        normal[row] = sum.m[0][row] * n[0] + sum.m[1][row] * n[1] + sum.m[2][row] * n[2];
    }
    const lmb_vec3 unit =
        lmb_vec3_normalize((lmb_vec3){normal[0], normal[1], normal[2]}, (lmb_vec3){0, 1, 0});
    memcpy(out, position, 3 * sizeof(float));
    memcpy(out + 3, &unit, sizeof unit);
}

static bool run_skin(bench_job *job, int step) {
    (void)step;
    const mesh *state = job->state;
    float *out = job->result;
    for (int i = 0; i < job->workload->info.vertex_count; i++) {
        skin_vertex(&state->vertices[i], state->matrices, out + 6 * i);
    }
    return true;
}

static vertex make_vertex(const bench_workload *workload, int index) {
    lmb_influence influences[TEXTBOOK_INFLUENCES] = {0};
    lmb_model_influences(workload->model, index, influences, TEXTBOOK_INFLUENCES);
    float total = 0;
    for (int i = 0; i < TEXTBOOK_INFLUENCES; i++) {
        total += influences[i].weight;
    }
    vertex out;
    memcpy(out.position, workload->surfaces + 6 * index, sizeof out.position);
    memcpy(out.normal, workload->surfaces + 6 * index + 3, sizeof out.normal);
    for (int i = 0; i < TEXTBOOK_INFLUENCES; i++) {
        out.binds[i] = influences[i].bind;
        out.weights[i] = influences[i].weight / total;
    }
    return out;
}

bool textbook_prepare_skin(bench_job *job) {
    const bench_workload *workload = job->workload;
    const lmb_model_info *info = &workload->info;
    const mesh state = {bench_allocate(job, (size_t)info->vertex_count, sizeof(vertex)),
                        bench_allocate(job, (size_t)info->bind_count, sizeof(mat4))};
    for (int i = 0; state.vertices && i < info->vertex_count; i++) {
        state.vertices[i] = make_vertex(workload, i);
    }
    for (int i = 0; state.matrices && i < info->bind_count; i++) {
        state.matrices[i] = mat4_from_matrix(&workload->skinning[i]);
    }
    job->state = lmb_arena_copy(&job->arena, &state, 1, sizeof state);
    job->run = run_skin;
    job->result = bench_allocate(job, (size_t)info->vertex_count, 6 * sizeof(float));
    return state.vertices && state.matrices && job->state && job->result;
}
