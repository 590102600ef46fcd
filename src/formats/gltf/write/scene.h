/* Nodes and skins. */
#ifndef LMB_FORMATS_GLTF_WRITE_SCENE_H
#define LMB_FORMATS_GLTF_WRITE_SCENE_H

#include "formats/gltf/write/output.h"

/* Gives each joint and each mesh its node, and writes the meshes that are not in the original.
 * `materials` is as lmb_glb_write_materials() gives it. */
bool lmb_glb_write_scene(glb_output *output, const int *materials);

/* Readies a node to be animated, which one with a matrix may not be. */
bool lmb_glb_free_node(glb_output *output, int node);

/* For a node of the original that is no joint: whether the source's `rotated_by` applies to it, and
 * a transform of it after that and `scaled_by`. */
bool lmb_glb_is_rotated(const glb_output *output, int node);
lmb_transform lmb_glb_move_transform(const glb_output *output, int node, lmb_transform transform);

/* Whether a rotation of the original is one that glTF allows, and only the same as the source's
 * made of unit length. */
bool lmb_glb_rotations_match(lmb_quat saved, lmb_quat rotation);

#endif
