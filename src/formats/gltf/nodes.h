#ifndef LMB_FORMATS_GLTF_NODES_H
#define LMB_FORMATS_GLTF_NODES_H

#include "formats/gltf/document.h"

/* Adds a joint for each node, and finds which of them are shown. */
bool lmb_gltf_read_nodes(gltf_document *gltf);

/* A node's transform as the file has it. */
bool lmb_gltf_read_transform(const gltf_document *gltf, lmb_json node, lmb_transform *transform);

/* The affine part of 16 numbers that go column by column. */
static inline lmb_matrix lmb_gltf_matrix(const float numbers[16]) {
    lmb_matrix matrix;
    for (int i = 0; i < 12; i++) {
        matrix.m[i % 3][i / 3] = numbers[4 * (i / 3) + i % 3];
    }
    return matrix;
}

#endif
