/* Makes another body from the mannequin: its skeleton is given new proportions, and then it wears
 * the mannequin's skin, rigid blocks, or both. */
#ifndef LMB_TOOLS_PICTURES_FIGURE_H
#define LMB_TOOLS_PICTURES_FIGURE_H

#include "source/mannequin/cage.h"

/* Scales what a joint carries, along the model's axes in the T-pose. The joints below it take the
 * same scale, unless they have their own. */
typedef struct proportion {
    int joint;
    lmb_vec3 scale;
} proportion;

/* A rounded block on a joint, in metres. One on the left of the body is mirrored to the right. */
typedef struct block {
    int joint;
    lmb_cage_material material;
    lmb_vec3 centre, radii;
    float roundness; /* 1 is an ellipsoid, and near 0 is a box */
} block;

enum {
    MAX_PROPORTIONS = 12,
    MAX_BLOCKS = 24
};

/* Each list ends at its first item of zeros. */
typedef struct figure {
    const char *name;
    bool has_skin;
    lmb_vec3 colors[MATERIAL_COUNT]; /* in linear light */
    proportion proportions[MAX_PROPORTIONS];
    block blocks[MAX_BLOCKS];
} figure;

/* Writes it as glTF, with no clips. */
bool write_figure(const figure *it, const char *path, lmb_error *error);

#endif
