#include "source/edit/max_weights.h"

#include "base/assert.h"
#include "source/edit/measure.h"
#include "source/edit/tracks.h"
#include "source/evaluate.h"
#include "source/words.h"

enum {
    MOST_POSES = 240 /* that the error is measured at in one clip */
};

static int count_weights(const lmb_source_mesh *mesh, int vertex) {
    return (int)(mesh->influence_starts[vertex + 1] - mesh->influence_starts[vertex]);
}

static int count_overweighted(const lmb_source_mesh *mesh, int most) {
    int count = 0;
    for (int vertex = 0; mesh->bind_count > 0 && vertex < mesh->vertex_count; vertex++) {
        count += count_weights(mesh, vertex) > most;
    }
    return count;
}

/* ---- The error ---- */

typedef struct gauge {
    const lmb_source *source;
    int most;
    lmb_transform *locals;
    lmb_matrix *joints, *skinning;
    float worst;
    const lmb_source_clip *worst_clip; /* NULL for the rest pose */
} gauge;

static float vertex_error(const gauge *work, const lmb_source_mesh *mesh, int vertex) {
    const lmb_influence *influences = &mesh->influences[mesh->influence_starts[vertex]];
    lmb_vec3 whole = {0, 0, 0};
    lmb_vec3 limited = whole;
    float weight = 0;
    for (int i = 0; i < count_weights(mesh, vertex); i++) {
        const lmb_vec3 point =
            lmb_matrix_point(&work->skinning[influences[i].bind], mesh->positions[vertex]);
        whole = lmb_vec3_add(whole, lmb_vec3_scale(point, influences[i].weight));
        weight += influences[i].weight;
        limited = i + 1 == work->most ? lmb_vec3_scale(whole, 1 / weight) : limited;
    }
    return lmb_vec3_distance(whole, limited);
}

static void measure_pose(gauge *work, const lmb_source_mesh *mesh, const lmb_source_clip *clip,
                         float seconds) {
    lmb_source_sample(work->source, clip, seconds, work->locals, NULL);
    lmb_source_joint_matrices(work->source, work->locals, work->joints);
    for (int i = 0; i < mesh->bind_count; i++) {
        const lmb_bind *bind = &mesh->binds[i];
        work->skinning[i] = lmb_matrix_mul(&work->joints[bind->joint], &bind->joint_from_mesh);
    }
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const float error =
            count_weights(mesh, vertex) > work->most ? vertex_error(work, mesh, vertex) : 0;
        if (error > work->worst) {
            work->worst = error;
            work->worst_clip = clip;
        }
    }
}

static bool measure_mesh(gauge *work, const lmb_source_mesh *mesh, lmb_arena *scratch) {
    work->skinning = LMB_NEW(scratch, lmb_matrix, mesh->bind_count);
    if (!work->skinning) {
        return false;
    }
    measure_pose(work, mesh, NULL, 0);
    for (int i = 0; i < work->source->clip_count; i++) {
        const lmb_source_clip *clip = &work->source->clips[i];
        const float steps =
            lmb_clamp(roundf(clip->seconds * lmb_clip_sample_rate(clip)), 1, MOST_POSES);
        for (int step = 0; step <= (int)steps; step++) {
            measure_pose(work, mesh, clip, clip->seconds * (float)step / steps);
        }
    }
    return true;
}

/* ---- The edit ---- */

/* Weights come heaviest first. */
static bool limit_mesh(lmb_arena *arena, lmb_source_mesh *mesh, int most) {
    uint32_t *starts = LMB_NEW(arena, uint32_t, mesh->vertex_count + 1);
    lmb_influence *kept = LMB_NEW(arena, lmb_influence, mesh->influence_starts[mesh->vertex_count]);
    if (!starts || !kept) {
        return false;
    }
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const lmb_influence *old = &mesh->influences[mesh->influence_starts[vertex]];
        const int count = lmb_min_int(count_weights(mesh, vertex), most);
        float sum = 0;
        for (int i = 0; i < count; i++) {
            sum += old[i].weight;
        }
        for (int i = 0; i < count; i++) {
            kept[starts[vertex] + (uint32_t)i] = (lmb_influence){old[i].bind, old[i].weight / sum};
        }
        starts[vertex + 1] = starts[vertex] + (uint32_t)count;
    }
    mesh->influence_starts = starts;
    mesh->influences = kept;
    return true;
}

static void report(const gauge *work, int vertex_count, float metres) {
    /* In whole numbers, since printf writes fractions in the host program's locale. */
    const int hundredths = (int)lmb_min(ceilf(metres * 1e5F), 1e9F);
    const lmb_source_clip *clip = work->worst_clip;
    lmb_source_warn(work->source, "weights-limited",
                    "%d %s had more than %d %s, and %s by up to %d.%02d mm %s%s%s", vertex_count,
                    lmb_plural(vertex_count, "vertex", "vertices"), work->most,
                    lmb_plural(work->most, "weight", "weights"),
                    lmb_plural(vertex_count, "moves", "move"), hundredths / 100, hundredths % 100,
                    clip ? "in clip \"" : "at rest", clip ? clip->name : "", clip ? "\"" : "");
}

bool lmb_limit_weights(lmb_source *source, int most, lmb_arena *scratch, float *error_metres) {
    LMB_ASSERT(most >= 1);
    const lmb_matrix *rest = lmb_rest_matrices(source, scratch);
    gauge work = {.source = source,
                  .most = most,
                  .locals = LMB_NEW(scratch, lmb_transform, source->joint_count),
                  .joints = LMB_NEW(scratch, lmb_matrix, source->joint_count)};
    bool ok = rest && work.locals && work.joints;
    int vertex_count = 0;
    for (int i = 0; ok && i < source->mesh_count; i++) {
        lmb_source_mesh *mesh = &source->meshes[i];
        const int count = count_overweighted(mesh, most);
        ok = count == 0 ||
             (measure_mesh(&work, mesh, scratch) && limit_mesh(&source->arena, mesh, most));
        vertex_count += count;
    }
    *error_metres = ok ? work.worst / lmb_units_per_metre(source, rest) : 0;
    if (ok && vertex_count > 0) {
        report(&work, vertex_count, *error_metres);
    }
    return ok;
}
