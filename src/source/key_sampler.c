#include "source/key_sampler.h"

#include "base/maths.h"
#include "base/row.h"
#include "source/evaluate.h"

/* A time this near to a key, as a share of itself, is that key: the two were rounded apart. */
static const float ROUNDING = 0x1p-22F;

enum {
    TRANSFORM_FLOATS = sizeof(lmb_transform) / sizeof(float),
    MATRIX_FLOATS = sizeof(lmb_matrix) / sizeof(float),
    TRANSLATION = offsetof(lmb_transform, translation) / sizeof(float),
    ROTATION = offsetof(lmb_transform, rotation) / sizeof(float),
    SCALE = offsetof(lmb_transform, scale) / sizeof(float)
};

typedef struct matrix_rows {
    lmb_row m[3][4];
} matrix_rows;

typedef struct sampler {
    const lmb_source *source;
    const lmb_source_clip *clip; /* NULL for the rest pose */
    lmb_row *locals;             /* TRANSFORM_FLOATS for each joint */
    lmb_row *morph_weights;
    matrix_rows *model_from_joint;
} sampler;

/* Where the times of a row fall among the keys. */
typedef struct key_search {
    const float *times; /* of the keys. Tracks mostly share them, and so the search. */
    int key_count;
    int keys[LMB_ROW_LANES];
    bool is_on_key[LMB_ROW_LANES];
    bool is_run; /* the times are those of keys that follow each other, as a clip's frames are */
} key_search;

static void search_keys(const lmb_curve *curve, const lmb_row *seconds, key_search *search) {
    const float *times = curve->times;
    search->times = times;
    search->key_count = curve->key_count;
    search->is_run = true;
    for (int lane = 0, key = 0; lane < LMB_ROW_LANES; lane++, key++) {
        const float time = seconds->lanes[lane];
        const float latest = time + time * ROUNDING;
        if (!(key + 1 < curve->key_count && times[key] <= latest && latest < times[key + 1])) {
            key = lmb_find_key(times, curve->key_count, latest);
        }
        search->keys[lane] = key;
        search->is_on_key[lane] = time - time * ROUNDING <= times[key];
        search->is_run &= search->is_on_key[lane] && key == search->keys[0] + lane;
    }
}

static void copy_rotations(const float *restrict keys, lmb_row *restrict rows) {
    LMB_FOR_EACH_LANE (lane) {
        for (int i = 0; i < 4; i++) {
            rows[i].lanes[lane] = keys[4 * lane + i];
        }
    }
}

static void sample_curve(const lmb_curve *curve, const lmb_row *seconds, const key_search *search,
                         lmb_row *rows) {
    const int width = lmb_channel_width(curve->channel);
    /* A cubic's keys have tangents, and its rotations need not be of unit length. */
    const bool is_plain = curve->interpolation != LMB_INTERPOLATION_CUBIC;
    if (search->is_run && is_plain && width == 4) {
        copy_rotations(lmb_curve_key(curve, search->keys[0]), rows);
        return;
    }
    for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
        int key = search->keys[lane];
        float between[4];
        const float *value = lmb_curve_key(curve, key);
        if (!search->is_on_key[lane] || !is_plain) {
            const float time = seconds->lanes[lane];
            lmb_curve_advance(curve,
                              search->is_on_key[lane] ? lmb_min(time, curve->times[key]) : time,
                              &key, between);
            value = between;
        }
        for (int i = 0; i < width; i++) {
            rows[i].lanes[lane] = value[i];
        }
    }
}

/* A track of one key stays as lmb_source_sample() left it. */
static void sample_tracks(const sampler *work, const lmb_row *seconds) {
    static const int offsets[] = {TRANSLATION, ROTATION, SCALE};
    key_search search = {0};
    for (int i = 0; work->clip && i < work->clip->track_count; i++) {
        const int target = work->clip->tracks[i].target;
        const lmb_curve *curve = &work->clip->tracks[i].curve;
        if (curve->key_count == 1) {
            continue;
        }
        if (curve->key_count != search.key_count || curve->times != search.times) {
            search_keys(curve, seconds, &search);
        }
        sample_curve(curve, seconds, &search,
                     curve->channel == LMB_CHANNEL_MORPH_WEIGHT
                         ? &work->morph_weights[target]
                         : &work->locals[target * TRANSFORM_FLOATS + offsets[curve->channel]]);
    }
}

/* ---- Forward kinematics ---- */

static void make_matrices(const lmb_row *restrict local, matrix_rows *restrict result) {
    LMB_FOR_EACH_LANE (lane) {
        const float x = local[ROTATION].lanes[lane];
        const float y = local[ROTATION + 1].lanes[lane];
        const float z = local[ROTATION + 2].lanes[lane];
        const float w = local[ROTATION + 3].lanes[lane];
        const float scale_x = local[SCALE].lanes[lane];
        const float scale_y = local[SCALE + 1].lanes[lane];
        const float scale_z = local[SCALE + 2].lanes[lane];
        result->m[0][0].lanes[lane] = (1 - 2 * (y * y + z * z)) * scale_x;
        result->m[1][0].lanes[lane] = 2 * (x * y + z * w) * scale_x;
        result->m[2][0].lanes[lane] = 2 * (x * z - y * w) * scale_x;
        result->m[0][1].lanes[lane] = 2 * (x * y - z * w) * scale_y;
        result->m[1][1].lanes[lane] = (1 - 2 * (x * x + z * z)) * scale_y;
        result->m[2][1].lanes[lane] = 2 * (y * z + x * w) * scale_y;
        result->m[0][2].lanes[lane] = 2 * (x * z + y * w) * scale_z;
        result->m[1][2].lanes[lane] = 2 * (y * z - x * w) * scale_z;
        result->m[2][2].lanes[lane] = (1 - 2 * (x * x + y * y)) * scale_z;
    }
    for (int row = 0; row < 3; row++) {
        result->m[row][3] = local[TRANSLATION + row];
    }
}

static void multiply(const matrix_rows *restrict a, const matrix_rows *restrict b,
                     matrix_rows *restrict product) {
    for (int row = 0; row < 3; row++) {
        const lmb_row *left = a->m[row];
        for (int column = 0; column < 4; column++) {
            LMB_FOR_EACH_LANE (lane) {
                product->m[row][column].lanes[lane] =
                    left[0].lanes[lane] * b->m[0][column].lanes[lane] +
                    left[1].lanes[lane] * b->m[1][column].lanes[lane] +
                    left[2].lanes[lane] * b->m[2][column].lanes[lane];
            }
        }
        LMB_FOR_EACH_LANE (lane) {
            product->m[row][3].lanes[lane] += left[3].lanes[lane];
        }
    }
}

static void walk_hierarchy(const sampler *work) {
    for (int i = 0; i < work->source->joint_count; i++) {
        const int parent = work->source->joints[i].parent;
        matrix_rows local;
        make_matrices(&work->locals[i * TRANSFORM_FLOATS],
                      parent < 0 ? &work->model_from_joint[i] : &local);
        if (parent >= 0) {
            multiply(&work->model_from_joint[parent], &local, &work->model_from_joint[i]);
        }
    }
}

/* ---- Into rows and out of them ---- */

static lmb_row *spread(lmb_arena *scratch, const float *values, size_t count) {
    lmb_row *rows = lmb_arena_allocate_block(scratch, count * sizeof *rows);
    for (size_t i = 0; rows && i < count; i++) {
        LMB_FOR_EACH_LANE (lane) {
            rows[i].lanes[lane] = values[i];
        }
    }
    return rows;
}

/* `table` has `width` floats for each time, and may be NULL. */
static void store(float *table, size_t width, int first_time, int time_count, const lmb_row *rows) {
    for (int lane = 0; table && lane < time_count; lane++) {
        float *to = table + (size_t)(first_time + lane) * width;
        for (size_t i = 0; i < width; i++) {
            to[i] = rows[i].lanes[lane];
        }
    }
}

static void store_positions(lmb_vec3 *table, size_t joint_count, int first_time, int time_count,
                            const matrix_rows *matrices) {
    for (int lane = 0; table && lane < time_count; lane++) {
        lmb_vec3 *to = table + (size_t)(first_time + lane) * joint_count;
        for (size_t i = 0; i < joint_count; i++) {
            const lmb_row(*m)[4] = matrices[i].m;
            to[i] = (lmb_vec3){m[0][3].lanes[lane], m[1][3].lanes[lane], m[2][3].lanes[lane]};
        }
    }
}

static void sample_row(const sampler *work, const lmb_sample_desc *desc, int first, int count) {
    lmb_row seconds = {0};
    for (int lane = 0; work->clip && lane < count; lane++) {
        seconds.lanes[lane] = lmb_clamp(desc->times[first + lane], 0, work->clip->seconds);
    }
    sample_tracks(work, &seconds);
    if (desc->model_from_joint || desc->positions) {
        walk_hierarchy(work);
    }
    const size_t joints = (size_t)work->source->joint_count;
    const lmb_row *matrices = (const lmb_row *)work->model_from_joint;
    store((float *)desc->locals, joints * TRANSFORM_FLOATS, first, count, work->locals);
    store((float *)desc->model_from_joint, joints * MATRIX_FLOATS, first, count, matrices);
    store_positions(desc->positions, joints, first, count, work->model_from_joint);
    store(desc->morph_weights, (size_t)work->source->morph_count, first, count,
          work->morph_weights);
}

bool lmb_sample_keys(const lmb_source *source, const lmb_sample_desc *desc, lmb_arena *scratch) {
    const size_t joints = (size_t)source->joint_count;
    sampler work = {.source = source, .clip = desc->clip < 0 ? NULL : &source->clips[desc->clip]};
    lmb_transform *locals = LMB_NEW(scratch, lmb_transform, joints);
    float *morph_weights = LMB_NEW(scratch, float, source->morph_count);
    if (!locals || !morph_weights) {
        return false;
    }
    lmb_source_sample(source, work.clip, 0, locals, morph_weights);
    work.locals = spread(scratch, (const float *)locals, joints * TRANSFORM_FLOATS);
    work.morph_weights = spread(scratch, morph_weights, (size_t)source->morph_count);
    work.model_from_joint = lmb_arena_allocate_block(scratch, joints * sizeof(matrix_rows));
    if (!work.locals || !work.morph_weights || !work.model_from_joint) {
        return false;
    }
    for (int first = 0, count = 0; first < desc->time_count; first += count) {
        count = lmb_min_int(desc->time_count - first, LMB_ROW_LANES);
        sample_row(&work, desc, first, count);
    }
    return true;
}
