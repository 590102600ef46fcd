#include "source/weights.h"

#include "base/maths.h"

#include <stdlib.h>
#include <string.h>

static const double ROUNDING_ERROR = 1e-6;

enum {
    FEW_INFLUENCES = 16
};

int lmb_count_unweighted_vertices(const lmb_source_mesh *mesh) {
    if (mesh->bind_count == 0) {
        return mesh->vertex_count;
    }
    int count = 0;
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        uint32_t i = mesh->influence_starts[vertex];
        const uint32_t end = mesh->influence_starts[vertex + 1];
        while (i < end && mesh->influences[i].weight <= 0) {
            i++;
        }
        count += i == end;
    }
    return count;
}

static int heavier_first(const void *left, const void *right) {
    const lmb_influence *a = left;
    const lmb_influence *b = right;
    return a->weight != b->weight ? (a->weight < b->weight ? 1 : -1) : a->bind - b->bind;
}

static void sort_influences(lmb_influence *influences, int count) {
    if (count > FEW_INFLUENCES) {
        qsort(influences, (size_t)count, sizeof *influences, heavier_first);
        return;
    }
    for (int i = 1; i < count; i++) {
        const lmb_influence moving = influences[i];
        int at = i;
        for (; at > 0 && heavier_first(&moving, &influences[at - 1]) < 0; at--) {
            influences[at] = influences[at - 1];
        }
        influences[at] = moving;
    }
}

/* Writes a vertex's repaired weights and returns their number. `bind_sums` has a zero for each
 * bind, before and after. */
static int repair_vertex(const lmb_source_mesh *mesh, int vertex, double *bind_sums,
                         lmb_influence *out, int *wrong_count) {
    int count = 0;
    double sum = 0;
    bool has_negative = false;
    for (uint32_t i = mesh->influence_starts[vertex]; i < mesh->influence_starts[vertex + 1]; i++) {
        const lmb_influence influence = mesh->influences[i];
        has_negative |= (double)influence.weight < -LMB_HARMLESS_WEIGHT_ERROR;
        if (influence.weight > 0) {
            if (bind_sums[influence.bind] == 0) {
                out[count++].bind = influence.bind;
            }
            bind_sums[influence.bind] += (double)influence.weight;
            sum += (double)influence.weight;
        }
    }
    *wrong_count += count > 0 && (has_negative || fabs(sum - 1) > LMB_HARMLESS_WEIGHT_ERROR);
    const double divisor = fabs(sum - 1) > ROUNDING_ERROR ? sum : 1;
    for (int i = 0; i < count; i++) {
        out[i].weight = (float)(bind_sums[out[i].bind] / divisor);
        bind_sums[out[i].bind] = 0;
    }
    sort_influences(out, count);
    while (count > 0 && out[count - 1].weight == 0) {
        count--;
    }
    return count;
}

static bool add_bind_to_own_joint(lmb_source *source, lmb_source_mesh *mesh) {
    lmb_bind *binds = LMB_NEW(&source->arena, lmb_bind, mesh->bind_count + 1);
    if (!binds) {
        return false;
    }
    memcpy(binds, mesh->binds, (size_t)mesh->bind_count * sizeof *binds);
    binds[mesh->bind_count++] = (lmb_bind){mesh->joint, LMB_MATRIX_IDENTITY};
    mesh->binds = binds;
    return true;
}

bool lmb_repair_weights(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch) {
    const int unweighted = lmb_count_unweighted_vertices(mesh);
    const size_t most = (size_t)mesh->influence_starts[mesh->vertex_count] + (size_t)unweighted;
    uint32_t *starts = LMB_NEW(&source->arena, uint32_t, mesh->vertex_count + 1);
    lmb_influence *influences = LMB_NEW(&source->arena, lmb_influence, most);
    double *bind_sums = LMB_NEW(scratch, double, mesh->bind_count);
    if (!starts || !influences || !bind_sums ||
        (unweighted > 0 && !add_bind_to_own_joint(source, mesh))) {
        return false;
    }
    int wrong = 0;
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        lmb_influence *out = &influences[starts[vertex]];
        int count = repair_vertex(mesh, vertex, bind_sums, out, &wrong);
        if (count == 0) {
            out[count++] = (lmb_influence){mesh->bind_count - 1, 1};
        }
        starts[vertex + 1] = starts[vertex] + (uint32_t)count;
    }
    if (wrong > 0) {
        lmb_source_warn(source, "weights-repaired",
                        "mesh \"%s\": the weights of %d of its %d vertices were negative or did "
                        "not add up to 1, and were repaired",
                        mesh->name, wrong, mesh->vertex_count);
    }
    if (unweighted > 0) {
        lmb_source_warn(source, "weights-missing",
                        "mesh \"%s\": %d of its %d vertices have no weights, and will not follow "
                        "the skeleton",
                        mesh->name, unweighted, mesh->vertex_count);
    }
    mesh->influence_starts = starts;
    mesh->influences = influences;
    mesh->joint = -1;
    return true;
}
