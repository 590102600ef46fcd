/* The steps of reading a glTF file, in their order. */
#ifndef LMB_FORMATS_GLTF_STEPS_H
#define LMB_FORMATS_GLTF_STEPS_H

#include "formats/gltf/document.h"

/* Adds each material at its own index, and the textures that they use. */
bool lmb_gltf_read_materials(gltf_document *gltf);

/* Adds a joint for each node, and finds which of them are in the scene. */
bool lmb_gltf_read_nodes(gltf_document *gltf);

/* Adds a mesh, with its skin and morphs, for each node of the scene that shows one. */
bool lmb_gltf_read_instances(gltf_document *gltf);

bool lmb_gltf_read_clips(gltf_document *gltf);

/* The affine part of 16 numbers that go column by column. */
static inline lmb_matrix lmb_gltf_matrix(const float numbers[16]) {
    lmb_matrix matrix;
    for (int i = 0; i < 12; i++) {
        matrix.m[i % 3][i / 3] = numbers[4 * (i / 3) + i % 3];
    }
    return matrix;
}

#endif
