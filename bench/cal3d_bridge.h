/* The little of Cal3D's C++ that the benchmark needs. Cal3D has no scale, so that is ignored. */
#ifndef LMB_BENCH_CAL3D_BRIDGE_H
#define LMB_BENCH_CAL3D_BRIDGE_H

#include "limber/mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cal3d_rig cal3d_rig;

cal3d_rig *cal3d_create(void);
void cal3d_destroy(cal3d_rig *rig);

/* Returns the bone's index. */
int cal3d_add_bone(cal3d_rig *rig, int parent, const lmb_transform *rest);
void cal3d_set_bind(cal3d_rig *rig, int bone, const lmb_transform *bone_from_mesh);

/* `clip` is 0 or 1. */
void cal3d_add_key(cal3d_rig *rig, int clip, int bone, float seconds, const lmb_transform *key);

void cal3d_add_vertex(cal3d_rig *rig, lmb_vec3 position, lmb_vec3 normal,
                      const lmb_influence *influences, int count);

/* Makes the characters, at rest, once all of the above has been added. */
void cal3d_add_characters(cal3d_rig *rig, int count);

void cal3d_pose(cal3d_rig *rig, int character, const float seconds[2], float weight);
lmb_matrix cal3d_skinning_matrix(const cal3d_rig *rig, int character, int bone);

/* Writes the first character's positions and normals, interleaved. */
void cal3d_skin(cal3d_rig *rig, float *vertices);

#ifdef __cplusplus
}
#endif
#endif
