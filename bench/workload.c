#define _POSIX_C_SOURCE 200809L

#include "workload.h"

#include "base/maths.h"
#include "base/table.h"
#include "import/gather.h"
#include "limber/skin.h"
#include "model/model.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h> /* where macOS has mkdtemp() */

static void choose_clips(bench_workload *workload) {
    const lmb_source *source = &workload->source;
    float longest = 0;
    for (int i = 0; i < 2 && source->clip_count > 0; i++) {
        const int index = lmb_min_int(source->first_added_clip + i, source->clip_count - 1);
        workload->clips[i] = lmb_model_clip(workload->model, index);
        workload->source_clips[i] = &source->clips[index];
        longest = lmb_max(longest, source->clips[index].seconds);
    }
    for (int i = 0; i < BENCH_TIMES; i++) {
        workload->times[i] = longest * (float)(lmb_hash(&i, sizeof i, 0) % 65536) / 65536;
    }
}

static bool pose_for_skinning(bench_workload *workload) {
    lmb_arena *arena = &workload->source.arena;
    const lmb_model_info *info = &workload->info;
    lmb_matrix *joints = LMB_NEW(arena, lmb_matrix, info->joint_count);
    workload->skinning = LMB_NEW(arena, lmb_matrix, info->bind_count);
    workload->surfaces = LMB_NEW(arena, float, 6 * (size_t)info->vertex_count + 6);
    lmb_pose *pose = lmb_pose_create(workload->model, NULL, arena->error);
    const bool allocated = joints && workload->skinning && workload->surfaces && pose;
    if (allocated) {
        lmb_pose_sample(pose, workload->clips[0], 0.4F, LMB_WRAP_LOOP);
        lmb_pose_joint_matrices(pose, joints);
        lmb_skin_matrices(workload->model, joints, workload->skinning);
        lmb_skin(workload->model, &(lmb_skin_desc){.positions = workload->surfaces,
                                                   .normals = workload->surfaces + 3,
                                                   .stride = 6 * sizeof(float)});
    }
    lmb_pose_destroy(pose);
    return allocated;
}

/* A bind's probe is the vertex that it moves most, and a bare joint's is its origin. */
static bool list_outputs(bench_workload *workload) {
    lmb_arena *arena = &workload->source.arena;
    const lmb_model_info *info = &workload->info;
    const int count = info->bind_count > 0 ? info->bind_count : info->joint_count;
    workload->output_count = count;
    workload->outputs = LMB_NEW(arena, lmb_bind, count);
    workload->probes = LMB_NEW(arena, lmb_vec3, count);
    float *heaviest = LMB_NEW(arena, float, count);
    if (!workload->outputs || !workload->probes || !heaviest) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        workload->outputs[i] = info->bind_count > 0 ? lmb_model_bind(workload->model, i)
                                                    : (lmb_bind){i, LMB_MATRIX_IDENTITY};
    }
    for (int vertex = 0; vertex < info->vertex_count; vertex++) {
        lmb_influence influences[16];
        const int most = LMB_COUNT_OF(influences);
        const int found = lmb_model_influences(workload->model, vertex, influences, most);
        const float *at = workload->surfaces + 6 * vertex;
        for (int i = 0; i < lmb_min_int(found, most); i++) {
            if (influences[i].weight > heaviest[influences[i].bind]) {
                heaviest[influences[i].bind] = influences[i].weight;
                workload->probes[influences[i].bind] = (lmb_vec3){at[0], at[1], at[2]};
            }
        }
    }
    return true;
}

static bool make_folder(bench_workload *workload, lmb_error *error) {
    const char *parent = getenv("TMPDIR");
    char folder[sizeof workload->folder];
    snprintf(folder, sizeof folder, "%s/limber-bench-XXXXXX", parent && *parent ? parent : "/tmp");
    if (!mkdtemp(folder)) {
        return lmb_fail(error, LMB_ERROR_FILE, "%s: %s", folder, strerror(errno));
    }
    memcpy(workload->folder, folder, sizeof folder);
    return true;
}

static const char *scratch_file(bench_workload *workload, const char *name) {
    lmb_arena *arena = &workload->source.arena;
    const size_t size = strlen(workload->folder) + strlen(name) + 2;
    char *path = LMB_NEW(arena, char, size);
    if (path) {
        snprintf(path, size, "%s/%s", workload->folder, name);
    }
    return path;
}

static const char COOKED_NAME[] = "cooked.limber";
static const char MANNEQUIN_NAME[] = "mannequin.glb";

static bool list_files(bench_workload *workload, const char *const *paths, int path_count) {
    lmb_arena *arena = &workload->source.arena;
    if (!make_folder(workload, arena->error)) {
        return false;
    }
    const char *cooked = scratch_file(workload, COOKED_NAME);
    const char *mannequin = scratch_file(workload, MANNEQUIN_NAME);
    workload->files = LMB_NEW(arena, bench_file, path_count);
    if (!cooked || !mannequin || !workload->files) {
        return false;
    }
    for (int i = 0; i < path_count; i++) {
        const bool built_in = lmb_is_built_in(paths[i]);
        if (built_in && !lmb_convert(paths[i], mannequin, NULL, arena->error)) {
            return false;
        }
        workload->files[workload->file_count++] =
            (bench_file){built_in ? mannequin : paths[i], cooked};
    }
    return true;
}

bool bench_workload_load(bench_workload *workload, const char *const *paths, int path_count,
                         float tolerance, lmb_error *error) {
    *workload = (bench_workload){.desc = {.clip_paths = paths + 1,
                                          .clip_path_count = path_count - 1,
                                          .tolerance = tolerance}};
    workload->source = lmb_source_for_import(paths[0], &workload->desc, error);
    workload->model = lmb_import(paths[0], &workload->desc, error);
    if (!workload->model || !lmb_import_source(&workload->source, NULL, &workload->desc)) {
        return false;
    }
    workload->info = lmb_model_describe(workload->model);
    if (workload->source.joint_count != workload->info.joint_count ||
        workload->source.clip_count != workload->info.clip_count) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "%s: its joints or clips change in cooking, so no peer can follow them",
                        paths[0]);
    }
    workload->plain_model =
        lmb_model_load_memory(workload->model->bytes, workload->model->size, NULL, error);
    if (!workload->plain_model) {
        return false;
    }
    workload->plain_model->skeleton.isa = LMB_ISA_PLAIN;
    workload->size = lmb_vec3_length(lmb_box_size(workload->info.bounds));
    choose_clips(workload);
    return pose_for_skinning(workload) && list_outputs(workload) &&
           list_files(workload, paths, path_count);
}

static void remove_scratch_file(const bench_workload *workload, const char *name) {
    char path[sizeof workload->folder + 32];
    snprintf(path, sizeof path, "%s/%s", workload->folder, name);
    remove(path);
}

void bench_workload_release(bench_workload *workload) {
    if (workload->folder[0]) {
        remove_scratch_file(workload, COOKED_NAME);
        remove_scratch_file(workload, MANNEQUIN_NAME);
        remove(workload->folder);
    }
    lmb_source_release(&workload->source);
    lmb_model_destroy(workload->plain_model);
    lmb_model_destroy(workload->model);
}
