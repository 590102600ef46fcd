/* A whole character in a few hundred bytes: skinned, with a morph, a material and a clip.
 *
 * It is a triangle: (0, 0, 0) on the shoulder, (0, 2.5, 0) on the elbow, and (1, 1, 0) half on
 * each. The elbow is at (0, 1, 0), and in half a second turns a quarter about +Z. */
#ifndef LMB_TESTS_GLTF_ARM_H
#define LMB_TESTS_GLTF_ARM_H

/* All are the insides of JSON strings, or NULL. */
typedef struct arm_desc {
    const char *name;    /* of the elbow, the mesh, the material and the morph */
    const char *clip;    /* "bend" by default */
    const char *texture; /* a file to refer to */
} arm_desc;

/* Writes a scratch .gltf or .glb, and returns its path. */
const char *save_arm(const char *file_name, arm_desc desc);

#endif
