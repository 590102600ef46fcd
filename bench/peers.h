/* The subjects that limber is compared with.
 *
 * Posing gives `output_count` lmb_matrix for each character. Skinning gives a position and a normal
 * for each vertex. Reading a file gives its number of triangles, as a long. */
#ifndef LMB_BENCH_PEERS_H
#define LMB_BENCH_PEERS_H

#include "bench.h"

enum {
    TEXTBOOK_INFLUENCES = 4
};

bool textbook_prepare_pose(bench_job *job);
bool textbook_prepare_pose_seek(bench_job *job);
bool textbook_prepare_skin(bench_job *job);

/* A peer that was not built skips every case. */
static inline bool bench_prepare_absent(bench_job *job) {
    return bench_skip(job, "its library was not found when limber-bench was built");
}

#ifdef LMB_BENCH_CAL3D
bool cal3d_prepare_pose(bench_job *job);
bool cal3d_prepare_pose_seek(bench_job *job);
bool cal3d_prepare_skin(bench_job *job);
#else
#define cal3d_prepare_pose bench_prepare_absent
#define cal3d_prepare_pose_seek bench_prepare_absent
#define cal3d_prepare_skin bench_prepare_absent
#endif

#ifdef LMB_BENCH_ASSIMP
bool assimp_prepare_read(bench_job *job);
#else
#define assimp_prepare_read bench_prepare_absent
#endif

#endif
