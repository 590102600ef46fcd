/* Assimp at its fastest: it reads the file with no post-processing, and decodes no texture. */
#include "peers.h"

#include <assimp/cimport.h>
#include <assimp/scene.h>

static bool run(bench_job *job, int step) {
    (void)step;
    const struct aiScene *scene = aiImportFile(job->file->path, 0);
    aiReleaseImport(scene);
    return scene != NULL;
}

static long count_mesh_triangles(const struct aiMesh *mesh) {
    long count = 0;
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        count += mesh->mFaces[i].mNumIndices > 2 ? mesh->mFaces[i].mNumIndices - 2 : 0;
    }
    return count;
}

/* A mesh counts once for each node that shows it. */
static bool count_triangles(bench_job *job, const struct aiScene *scene, long *count) {
    typedef const struct aiNode *node_pointer;
    node_pointer *queue = NULL;
    int length = 0;
    node_pointer node = scene->mRootNode;
    for (int next = 0; node; node = next < length ? queue[next++] : NULL) {
        for (unsigned i = 0; i < node->mNumMeshes; i++) {
            *count += count_mesh_triangles(scene->mMeshes[node->mMeshes[i]]);
        }
        for (unsigned i = 0; i < node->mNumChildren; i++) {
            queue = lmb_arena_grow(&job->arena, queue, length, sizeof(node_pointer));
            if (!queue) {
                return false;
            }
            queue[length++] = node->mChildren[i];
        }
    }
    return true;
}

bool assimp_prepare_read(bench_job *job) {
    const struct aiScene *scene = aiImportFile(job->file->path, 0);
    if (!scene) {
        return bench_skip(job, "it cannot read the file");
    }
    job->run = run;
    job->result = LMB_NEW(&job->arena, long, 1);
    const bool counted = job->result && count_triangles(job, scene, job->result);
    aiReleaseImport(scene);
    return counted;
}
